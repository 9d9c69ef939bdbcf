#include "runtime/search/propose.h"

#include "runtime/search/chain.h"
#include "runtime/search/moves.h"
#include "runtime/search/surface.h"

#include <string.h>

typedef struct {
    double low;
    double high;
} range;

/* Sizes and weights are drawn from wide ranges, because no one value suits all problems. Sizes are
 * in units of a typical variable. */
static const range fresh_sizes = {0.22, 0.7};
static const double substep_size = 0.7; /* of that of a variable */
static const double jitter_size = 0.015;
static const double gradient_size = 0.1; /* in units of a step cubed */
static const range fresh_weights = {5e-6, 3e-2};
static const range varied_weights = {1e-6, 1e-2};

static const double fresh_share = 0.15;

/* A move that changes less only leads back to the parent, yet would win among the candidates. */
static const double least_change = 0.17;
enum { MOST_ATTEMPTS = 4 };

/* Many valleys lead to infinity, with large steps that cancel. Most starts give those up a little
 * beyond where they began; a few go far, for the problems whose solutions are all large. */
static const range near_reaches = {1.4, 3};
static const double reach_growth = 1.15;
static const double far_share = 0.05;
static const double far_reach = 100;
static const range far_sizes = {0.22, 10};

void sg_propose_near_even(double *point, const sg_model *model, double spread, sg_random *random) {
    const double even = 1.0 / model->system->problem.stages;
    for (int i = 0; i < model->variables; i++) {
        const bool is_real_part = model->slots[i] % model->parts == 0;
        const double noise = spread * sg_random_normal(random);
        point[i] = i < model->step_variables ? (is_real_part ? even : 0) + noise
                                             : gradient_size * even * even * noise;
    }
}

static double draw_from(sg_mover *made, range values) {
    return sg_random_log_uniform(&made->random, values.low, values.high);
}

/* What the candidates for one descent have in common. */
typedef struct {
    const double *parent; /* NULL for a fresh start, which the last two describe */
    int move;
    double spread;
    bool is_chain;
} recipe;

static void make_fresh(sg_mover *made, const recipe *kind) {
    const sg_model *model = made->model;
    sg_propose_near_even(made->point, model, kind->spread, &made->random);
    if (kind->is_chain) {
        sg_chain chain = {.count = made->substeps};
        const double even =
            0.5 * (model->system->problem.operators - 1) / model->system->problem.stages;
        for (int i = 0; i < chain.count; i++) {
            chain.substeps[i] =
                even + substep_size * kind->spread * sg_random_normal(&made->random);
        }
        chain.rest = even;
        sg_chain_write(made->point, model, &chain);
    }
}

static void make_varied(sg_mover *made, const recipe *kind) {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        memcpy(made->point, kind->parent, (size_t)made->model->variables * sizeof(double));
        sg_mover_move(made, kind->move);
        for (int i = 0; i < made->variables; i++) {
            if (fabs(made->point[i] - kind->parent[i]) > least_change * made->size) {
                return;
            }
        }
    }
}

static void make(sg_mover *made, const recipe *kind) {
    if (kind->parent == NULL) {
        make_fresh(made, kind);
    } else {
        make_varied(made, kind);
    }
}

/* The rows of a candidate cost a hundredth of a descent, and tell much about where that ends. */
static void screen(sg_start *start, sg_mover *made, const recipe *kind, sg_lanes *lanes,
                   int candidates) {
    const sg_model *model = made->model;
    double best[SG_MAX_VARIABLES];
    double least = INFINITY;
    for (int first = 0; first < candidates; first += model->lanes) {
        for (int lane = 0; lane < model->lanes; lane++) {
            make(made, kind);
            sg_lane_set(lanes->points, start->point, model->variables, lane, model->lanes);
        }
        lanes->code->assess(lanes);
        for (int lane = 0; lane < model->lanes; lane++) {
            const double merit = sg_lane_merit_at(&lanes->merit, lane, start->weight);
            if (merit < least || first + lane == 0) {
                least = merit;
                sg_lane_get(best, lanes->points, model->variables, lane, model->lanes);
            }
        }
    }
    memcpy(start->point, best, (size_t)model->variables * sizeof(double));
}

void sg_propose(sg_start *start, sg_lanes *lanes, const sg_pool *parents, int candidates,
                sg_random random) {
    const sg_model *model = lanes->model;
    sg_mover made;
    sg_mover_init(&made, model, parents, random);
    made.point = start->point;
    const bool is_fresh =
        parents->count == 0 || made.variables == 0 || sg_random_uniform(&made.random) < fresh_share;
    const bool is_far = sg_random_uniform(&made.random) < far_share;
    recipe kind = {0};
    if (is_fresh) {
        kind.spread = made.size * draw_from(&made, is_far ? far_sizes : fresh_sizes);
        kind.is_chain = made.substeps > 0 && model->parts == 1 &&
                        model->system->problem.ansatz != SG_COMPOSITION &&
                        sg_random_below(&made.random, 2) == 0;
    } else {
        kind.parent = sg_mover_pick_parent(&made);
        kind.move = sg_mover_pick_move(&made);
    }
    start->weight = draw_from(&made, is_fresh ? fresh_weights : varied_weights);
    if (candidates > 1) {
        screen(start, &made, &kind, lanes, candidates);
    } else {
        make(&made, &kind);
    }
    for (int i = 0; !is_fresh && i < made.variables; i++) {
        start->point[i] += jitter_size * made.size * (2 * sg_random_uniform(&made.random) - 1);
    }
    start->reach = fmax(is_far ? far_reach : made.size * draw_from(&made, near_reaches),
                        reach_growth * sg_max_norm(start->point, model->variables));
}
