#include "runtime/search/chain.h"

#include <complex.h>
#include <string.h>

enum { FEWEST_LINKS = 5 };

static bool is_composition(const sg_model *model) {
    return model->system->problem.ansatz == SG_COMPOSITION;
}

static int step_unknowns(const sg_model *model) {
    return model->slots[model->step_variables - 1] / model->parts + 1;
}

int sg_chain_length(const sg_model *model) {
    const sg_problem *problem = &model->system->problem;
    if (model->step_variables == 0 || sg_problem_fixed_steps(problem) > 0 ||
        model->restrictions.real_rows != 0 ||
        (problem->operators > 2 && !sg_problem_is_symmetric(problem))) {
        return 0;
    }
    const int unknowns = step_unknowns(model);
    const int substeps =
        is_composition(model) ? unknowns : (unknowns - 1) / (problem->operators - 1);
    return substeps >= FEWEST_LINKS ? substeps : 0;
}

static sg_complex get(const sg_model *model, const double *point, int unknown) {
    return model->parts == 1 ? point[unknown] : point[2 * unknown] + I * point[2 * unknown + 1];
}

static void set(double *point, const sg_model *model, int unknown, sg_complex value) {
    point[unknown * model->parts] = creal(value);
    if (model->parts == 2) {
        point[2 * unknown + 1] = cimag(value);
    }
}

void sg_chain_read(sg_chain *chain, const sg_model *model, const double *point) {
    const int span = model->system->problem.operators - 1;
    chain->count = sg_chain_length(model);
    sg_complex substep = 0;
    for (int i = 0; i < chain->count; i++) {
        substep = is_composition(model) ? get(model, point, i)
                  : span > 1            ? get(model, point, i * span + 1)
                                        : get(model, point, i) - substep;
        chain->substeps[i] = substep;
    }
    chain->rest = get(model, point, step_unknowns(model) - 1) - substep;
}

void sg_chain_write(double *point, const sg_model *model, const sg_chain *chain) {
    if (is_composition(model)) {
        for (int i = 0; i < chain->count; i++) {
            set(point, model, i, chain->substeps[i]);
        }
        return;
    }
    const int span = model->system->problem.operators - 1;
    sg_complex before = 0;
    for (int i = 0; i < chain->count; i++) {
        for (int place = 0; place < span; place++) {
            set(point, model, i * span + place, chain->substeps[i] + (place == 0 ? before : 0));
        }
        before = chain->substeps[i];
    }
    const bool is_mirrored = model->system->problem.ansatz == SG_SYMMETRIC;
    set(point, model, chain->count * span, before + (is_mirrored ? before : chain->rest));
}

static void take_out(sg_chain *chain, int first, int count) {
    chain->count -= count;
    memmove(chain->substeps + first, chain->substeps + first + count,
            (size_t)(chain->count - first) * sizeof(sg_complex));
}

/* At any place but `avoided`. */
static void put_in(sg_chain *chain, const sg_complex *substeps, int count, int avoided,
                   sg_random *random) {
    int first = sg_random_below(random, chain->count + (avoided < 0));
    first += avoided >= 0 && first >= avoided;
    memmove(chain->substeps + first + count, chain->substeps + first,
            (size_t)(chain->count - first) * sizeof(sg_complex));
    memcpy(chain->substeps + first, substeps, (size_t)count * sizeof(sg_complex));
    chain->count += count;
}

static sg_complex sum_of(const sg_chain *chain, int first, int count) {
    sg_complex sum = 0;
    for (int i = first; i < first + count; i++) {
        sum += chain->substeps[i];
    }
    return sum;
}

static double size_of(sg_complex value) {
    return fabs(creal(value)) + fabs(cimag(value));
}

/* Of a few draws of `count` neighbours, those whose sum is least: the scheme misses them least. */
static int pick_least(const sg_chain *chain, int count, int draws, sg_random *random) {
    int best = sg_random_below(random, chain->count - count + 1);
    for (int draw = 1; draw < draws; draw++) {
        const int other = sg_random_below(random, chain->count - count + 1);
        if (size_of(sum_of(chain, other, count)) < size_of(sum_of(chain, best, count))) {
            best = other;
        }
    }
    return best;
}

static void move_one(sg_chain *chain, int draws, sg_random *random) {
    const int from = pick_least(chain, 1, draws, random);
    const sg_complex substep = chain->substeps[from];
    take_out(chain, from, 1);
    put_in(chain, &substep, 1, from, random);
}

void sg_chain_move_substep(sg_chain *chain, sg_complex inserted, sg_random *random) {
    (void)inserted;
    move_one(chain, 1, random);
}

void sg_chain_move_short_substep(sg_chain *chain, sg_complex inserted, sg_random *random) {
    (void)inserted;
    move_one(chain, 4, random);
}

void sg_chain_move_pair(sg_chain *chain, sg_complex inserted, sg_random *random) {
    (void)inserted;
    const int from = pick_least(chain, 2, 1, random);
    const int turn = sg_random_below(random, 2);
    const sg_complex pair[] = {chain->substeps[from + turn], chain->substeps[from + 1 - turn]};
    take_out(chain, from, 2);
    put_in(chain, pair, 2, from, random);
}

void sg_chain_shuffle(sg_chain *chain, sg_complex inserted, sg_random *random) {
    (void)inserted;
    const int count = 3 + sg_random_below(random, FEWEST_LINKS - 2);
    sg_complex *substeps = chain->substeps + pick_least(chain, count, 1, random);
    for (int i = count - 1; i > 0; i--) {
        const int other = sg_random_below(random, i + 1);
        const sg_complex substep = substeps[i];
        substeps[i] = substeps[other];
        substeps[other] = substep;
    }
}

void sg_chain_reinsert(sg_chain *chain, sg_complex inserted, sg_random *random) {
    const int cut = pick_least(chain, 2, 5, random);
    const sg_complex half = sum_of(chain, cut, 2) / 2;
    take_out(chain, cut, 2);
    put_in(chain, (sg_complex[]){half + inserted, half - inserted}, 2, -1, random);
}

void sg_chain_merge_and_insert(sg_chain *chain, sg_complex inserted, sg_random *random) {
    const int cut = pick_least(chain, 3, 1, random);
    chain->substeps[cut] = sum_of(chain, cut, 3);
    take_out(chain, cut + 1, 2);
    put_in(chain, (sg_complex[]){inserted, -inserted}, 2, -1, random);
}

void sg_chain_rescale_inserted(sg_chain *chain, sg_complex inserted, sg_random *random) {
    (void)inserted;
    sg_complex *pair = chain->substeps + pick_least(chain, 2, 4, random);
    const double sign = sg_random_below(random, 2) == 0 ? -1 : 1;
    const sg_complex mean = (pair[0] + pair[1]) / 2;
    const sg_complex swing = (pair[0] - mean) * sign * sg_random_log_uniform(random, 0.4, 2.5);
    pair[0] = mean + swing;
    pair[1] = mean - swing;
}
