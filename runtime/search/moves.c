#include "runtime/search/moves.h"

#include "base/memory.h"
#include "runtime/search/chain.h"
#include "runtime/search/surface.h"

#include <complex.h>
#include <stdlib.h>
#include <string.h>

/* Sizes are those for ten stages, and shrink with this power of the stage count. */
static const double size_power = 0.62;
static const double inserted_size = 0.47;

static const double parent_bias = 1.7; /* towards the best */
enum { INSERTION_DRAWS = 5 };

const double *sg_mover_pick_parent(sg_mover *made) {
    const double draw = pow(sg_random_uniform(&made->random), parent_bias);
    return sg_pool_member(made->parents, (int)(draw * made->parents->count))->point;
}

static void add_noise(sg_mover *made, int first, int count, double size) {
    for (int i = first; i < first + count; i++) {
        made->point[i] += size * made->size * sg_random_normal(&made->random);
    }
}

static void shake(sg_mover *made) {
    add_noise(made, 0, made->variables, sg_random_log_uniform(&made->random, 0.04, 0.35));
}

/* Harder, on a few neighbours. */
static void kick(sg_mover *made) {
    int count = 1 + sg_random_below(&made->random, 2 * made->period);
    count = count < made->variables ? count : made->variables;
    const int first = sg_random_below(&made->random, made->variables - count + 1);
    add_noise(made, first, count, sg_random_log_uniform(&made->random, 0.15, 0.9));
}

/* Takes one period out and puts it back elsewhere. Every value stays in its row, so the row sums,
 * and for a composition all sums of powers, still hold. */
static void move_period(sg_mover *made) {
    const int period = made->period;
    const int places = made->variables - period + 1;
    const int from = sg_random_below(&made->random, places);
    const int to = (from + 1 + sg_random_below(&made->random, places - 1)) % places;
    const int span = abs(to - from) + period;
    double *values = made->point + (from < to ? from : to);
    double old[SG_MAX_VARIABLES];
    memcpy(old, values, (size_t)span * sizeof(double));
    for (int i = 0; i < span; i++) {
        const int next = from < to ? i + period : i - period;
        const int last_of_row = i + (span - 1 - i) / period * period;
        values[i] = old[next >= span ? i % period : next < 0 ? last_of_row : next];
    }
}

/* Merges two periods where that changes little, and splits one step elsewhere into two that nearly
 * cancel. Around a small step of another operator such a pair acts as a commutator, and many of the
 * best schemes have some. */
static void regraft(sg_mover *made) {
    const int period = made->period;
    const int kept = made->variables - period;
    double *point = made->point;
    int cut = sg_random_below(&made->random, kept - period + 1);
    for (int draw = 1; draw < INSERTION_DRAWS; draw++) {
        const int other = sg_random_below(&made->random, kept - period + 1);
        cut = fabs(point[other + period - 1]) < fabs(point[cut + period - 1]) ? other : cut;
    }
    for (int i = cut; i < kept; i++) {
        point[i] = point[i + period] + (i < cut + period ? point[i] : 0);
    }
    const int inserted = sg_random_below(&made->random, kept);
    memmove(point + inserted + period, point + inserted,
            (size_t)(kept - inserted) * sizeof(double));
    memset(point + inserted, 0, (size_t)period * sizeof(double));
    point[inserted] = inserted_size * made->size * sg_random_normal(&made->random);
    point[inserted + period] -= point[inserted];
}

static void swap_in_row(sg_mover *made) {
    const int periods = made->variables / made->period;
    const int first = sg_random_below(&made->random, periods * made->period);
    const int distance = made->period * (1 + sg_random_below(&made->random, periods - 1));
    const int second = (first + distance) % (periods * made->period);
    const double value = made->point[first];
    made->point[first] = made->point[second];
    made->point[second] = value;
}

/* The head of the point and the tail of another parent. */
static void cross(sg_mover *made) {
    const double *other = sg_mover_pick_parent(made);
    if (made->substeps == 0) {
        const int cut = 1 + sg_random_below(&made->random, made->variables - 1);
        memcpy(made->point + cut, other + cut, (size_t)(made->variables - cut) * sizeof(double));
        return;
    }
    sg_chain head;
    sg_chain tail;
    sg_chain_read(&head, made->model, made->point);
    sg_chain_read(&tail, made->model, other);
    const int cut = 1 + sg_random_below(&made->random, made->substeps - 1);
    memcpy(tail.substeps, head.substeps, (size_t)cut * sizeof(sg_complex));
    sg_chain_write(made->point, made->model, &tail);
}

/* Of two operators. Lets an exponential act earlier or later in the order, but at the same time of
 * the other operator. That keeps the quadrature rule whose nodes are those times. */
static void move_node(sg_mover *made) {
    if (made->substeps != made->variables - 1 || made->variables < 6) {
        move_period(made);
        return;
    }
    double *point = made->point;
    const int inner = made->variables - 2;
    int from = 1 + sg_random_below(&made->random, inner);
    const int other = 1 + sg_random_below(&made->random, inner);
    from = fabs(point[other]) < fabs(point[from]) ? other : from;
    const int places = (inner + from % 2) / 2;
    const int shift = 1 + sg_random_below(&made->random, places - 1);
    const int to = 2 - from % 2 + 2 * (((from - 1) / 2 + shift) % places);

    const double weight = point[from];
    double time = 0;
    for (int i = from - 1; i >= 0; i -= 2) {
        time += point[i];
    }
    point[from - 1] += point[from + 1];
    memmove(point + from, point + from + 2, (size_t)(inner - from) * sizeof(double));
    memmove(point + to + 2, point + to, (size_t)(inner - to) * sizeof(double));
    for (int i = to - 3; i >= 0; i -= 2) {
        time -= point[i];
    }
    point[to + 1] = point[to - 1] - time;
    point[to] = weight;
    point[to - 1] = time;
}

/* Read backwards, a general scheme has the same order but in most measures another error. So a
 * poor parent is as promising as a good one. */
static void mirror(sg_mover *made) {
    const sg_model *model = made->model;
    if (model->variables != model->system->coefficients * model->parts ||
        sg_kind_traits(model->system->problem.structure.kind)->has_roles) {
        move_period(made);
        return;
    }
    const int rank = sg_random_below(&made->random, made->parents->count);
    const double *parent = sg_pool_member(made->parents, rank)->point;
    for (int i = 0; i < made->variables; i++) {
        made->point[i] = parent[(made->variables - 1 - i) ^ (model->parts - 1)];
    }
}

static int period_of(const sg_model *model) {
    const sg_problem *problem = &model->system->problem;
    const int unknowns = problem->ansatz == SG_COMPOSITION ? 1
                         : problem->ansatz == SG_SYMMETRIC ? 2 * (problem->operators - 1)
                                                           : problem->operators;
    int period = 1;
    while (period < model->step_variables && model->slots[period] < unknowns * model->parts) {
        period++;
    }
    return period;
}

void sg_mover_init(sg_mover *made, const sg_model *model, const sg_pool *parents,
                   sg_random random) {
    *made = (sg_mover){.model = model,
                       .parents = parents,
                       .random = random,
                       .variables = model->step_variables,
                       .size = model->scale * pow(10.0 / model->system->problem.stages, size_power),
                       .period = period_of(model),
                       .substeps = sg_chain_length(model)};
}

/* The first two need no whole periods, and those of a chain come last. */
static const struct {
    double share;
    void (*of_point)(sg_mover *);
    sg_chain_move *of_chain;
} moves[] = {{0.3, shake, NULL},
             {0.6, kick, NULL},
             {1.2, move_period, NULL},
             {2.5, regraft, NULL},
             {0.3, swap_in_row, NULL},
             {1, cross, NULL},
             {0.7, mirror, NULL},
             {2, move_node, NULL},
             {0.7, NULL, sg_chain_move_substep},
             {1, NULL, sg_chain_move_short_substep},
             {2, NULL, sg_chain_move_pair},
             {0.6, NULL, sg_chain_shuffle},
             {1.2, NULL, sg_chain_reinsert},
             {0.8, NULL, sg_chain_merge_and_insert},
             {0.8, NULL, sg_chain_rescale_inserted}};

static double share_of(const sg_mover *made, int move) {
    const bool is_possible = moves[move].of_chain != NULL
                                 ? made->substeps > 0
                                 : move < 2 || made->variables >= 2 * made->period;
    return is_possible ? moves[move].share : 0;
}

int sg_mover_pick_move(sg_mover *made) {
    double total = 0;
    for (int move = 0; move < SG_COUNT(moves); move++) {
        total += share_of(made, move);
    }
    double draw = total * sg_random_uniform(&made->random);
    for (int move = SG_COUNT(moves) - 1; move > 0; move--) {
        draw -= share_of(made, move);
        if (draw < 0) {
            return move;
        }
    }
    return 0;
}

void sg_mover_move(sg_mover *made, int move) {
    if (moves[move].of_point != NULL) {
        moves[move].of_point(made);
        return;
    }
    sg_complex inserted = sg_random_normal(&made->random);
    if (made->model->parts == 2) {
        inserted += I * sg_random_normal(&made->random);
    }
    sg_chain chain;
    sg_chain_read(&chain, made->model, made->point);
    moves[move].of_chain(&chain, inserted_size * made->size * inserted, &made->random);
    sg_chain_write(made->point, made->model, &chain);
}
