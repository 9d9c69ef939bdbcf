#include "runtime/search/propose.h"

#include "base/memory.h"
#include "runtime/search/surface.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double low;
    double high;
} range;

/* Sizes and weights are drawn from wide ranges, because no one value suits all problems. Sizes are
 * those for ten stages, and shrink with this power of the stage count. */
static const double size_power = 0.62;
static const range fresh_sizes = {0.22, 0.7};
static const range shake_sizes = {0.04, 0.35};
static const range kick_sizes = {0.15, 0.9};
static const double graft_size = 0.45;
static const double jitter_size = 0.01;
static const double gradient_size = 0.1; /* in units of a step cubed */
static const range fresh_weights = {5e-6, 3e-2};
static const range varied_weights = {5e-7, 1.5e-3};

static const double fresh_share = 0.15;
static const double parent_bias = 2.2; /* towards the best */
enum { GRAFT_DRAWS = 5 };

/* Many valleys lead to infinity, with large steps that cancel. Most starts give those up a little
 * beyond where they began; a few go far, for the problems whose solutions are all large. */
static const range near_reaches = {1.4, 3};
static const double reach_growth = 1.15;
static const double far_share = 0.05;
static const double far_reach = 100;
static const range far_sizes = {0.22, 10};

typedef struct {
    const sg_model *model;
    const sg_pool *parents;
    sg_random random;
    double *point;
    int variables; /* those of steps: gradients are nearly linear, so the descent finds them */
    double size;   /* of a typical variable */
    int period;    /* the variables of one stage, or of one step of a composition */
} proposal;

void sg_propose_near_even(double *point, const sg_model *model, double spread, sg_random *random) {
    const double even = 1.0 / model->system->problem.stages;
    for (int i = 0; i < model->variables; i++) {
        const bool is_real_part = model->slots[i] % model->parts == 0;
        const double noise = spread * sg_random_normal(random);
        point[i] = i < model->step_variables ? (is_real_part ? even : 0) + noise
                                             : gradient_size * even * even * noise;
    }
}

static double draw_from(proposal *made, range values) {
    return sg_random_log_uniform(&made->random, values.low, values.high);
}

static const double *pick_parent(proposal *made) {
    const double draw = pow(sg_random_uniform(&made->random), parent_bias);
    return sg_pool_member(made->parents, (int)(draw * made->parents->count))->point;
}

static void add_noise(proposal *made, int first, int count, double size) {
    for (int i = first; i < first + count; i++) {
        made->point[i] += size * made->size * sg_random_normal(&made->random);
    }
}

static void shake(proposal *made) {
    add_noise(made, 0, made->variables, draw_from(made, shake_sizes));
}

/* Harder, on a few neighbours. */
static void kick(proposal *made) {
    int count = 1 + sg_random_below(&made->random, 2 * made->period);
    count = count < made->variables ? count : made->variables;
    const int first = sg_random_below(&made->random, made->variables - count + 1);
    add_noise(made, first, count, draw_from(made, kick_sizes));
}

/* Takes one period out and puts it back elsewhere. Every value stays in its row, so the row sums,
 * and for a composition all sums of powers, still hold. */
static void move_period(proposal *made) {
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
static void regraft(proposal *made) {
    const int period = made->period;
    const int kept = made->variables - period;
    double *point = made->point;
    int cut = sg_random_below(&made->random, kept - period + 1);
    for (int draw = 1; draw < GRAFT_DRAWS; draw++) {
        const int other = sg_random_below(&made->random, kept - period + 1);
        cut = fabs(point[other + period - 1]) < fabs(point[cut + period - 1]) ? other : cut;
    }
    for (int i = cut; i < kept; i++) {
        point[i] = point[i + period] + (i < cut + period ? point[i] : 0);
    }
    const int graft = sg_random_below(&made->random, kept);
    memmove(point + graft + period, point + graft, (size_t)(kept - graft) * sizeof(double));
    memset(point + graft, 0, (size_t)period * sizeof(double));
    point[graft] = graft_size * made->size * sg_random_normal(&made->random);
    point[graft + period] -= point[graft];
}

static void swap_in_row(proposal *made) {
    const int periods = made->variables / made->period;
    const int first = sg_random_below(&made->random, periods * made->period);
    const int distance = made->period * (1 + sg_random_below(&made->random, periods - 1));
    const int second = (first + distance) % (periods * made->period);
    const double value = made->point[first];
    made->point[first] = made->point[second];
    made->point[second] = value;
}

static void cross(proposal *made) {
    const int cut = 1 + sg_random_below(&made->random, made->variables - 1);
    memcpy(made->point + cut, pick_parent(made) + cut,
           (size_t)(made->variables - cut) * sizeof(double));
}

/* Read backwards, a general scheme has the same order but in most measures another error. So a
 * poor parent is as promising as a good one. */
static void mirror(proposal *made) {
    const sg_model *model = made->model;
    if (model->variables != model->system->coefficients * model->parts ||
        model->system->problem.structure.kind != SG_ANY_OPERATORS) {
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

static void vary(proposal *made) {
    /* The first two need no whole periods. */
    static const struct {
        void (*make)(proposal *);
        double share;
    } moves[] = {{shake, 0.4},       {kick, 0.8},  {move_period, 3}, {regraft, 3.5},
                 {swap_in_row, 0.6}, {cross, 0.3}, {mirror, 1}};
    const int choices = made->variables >= 2 * made->period ? SG_COUNT(moves) : 2;
    double total = 0;
    for (int i = 0; i < choices; i++) {
        total += moves[i].share;
    }
    int move = 0;
    for (double draw = total * sg_random_uniform(&made->random);
         move + 1 < choices && draw >= moves[move].share; move++) {
        draw -= moves[move].share;
    }
    memcpy(made->point, pick_parent(made), (size_t)made->model->variables * sizeof(double));
    moves[move].make(made);
    add_noise(made, 0, made->variables, jitter_size);
}

void sg_propose(sg_start *start, const sg_model *model, const sg_pool *parents, sg_random random) {
    proposal made = {.model = model,
                     .parents = parents,
                     .random = random,
                     .point = start->point,
                     .variables = model->step_variables,
                     .size = pow(10.0 / model->system->problem.stages, size_power),
                     .period = period_of(model)};
    const bool is_fresh = parents->count == 0 || sg_random_uniform(&made.random) < fresh_share;
    const bool is_far = sg_random_uniform(&made.random) < far_share;
    if (is_fresh || made.variables == 0) {
        const double spread = made.size * draw_from(&made, is_far ? far_sizes : fresh_sizes);
        sg_propose_near_even(start->point, model, spread, &made.random);
    } else {
        vary(&made);
    }
    start->weight = draw_from(&made, is_fresh ? fresh_weights : varied_weights);
    start->reach = fmax(is_far ? far_reach : made.size * draw_from(&made, near_reaches),
                        reach_growth * sg_max_norm(start->point, model->variables));
}
