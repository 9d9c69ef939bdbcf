#include "jobs/tune/ranking.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ARRANGEMENTS = 24, SWEEPS = 4 };

/* An order is given up after so many unstable runs and no other. */
enum { MOST_UNSTABLE_RUNS = 4 };

/* An error so many times both the values and the goal tells nothing but instability. */
static const double blow_up = 1e3;

/* All in the logarithm of the cost. A prediction is taken to miss by the first until runs show
 * more, and a scheme has a chance within so many of those misses. */
static const double first_scatter = 0.25;
static const double chance = 3.5;

typedef struct {
    double factor;
    double squares;
    int runs; /* that were stable */
    int tried;
} group;

typedef struct {
    group orders[SG_MAX_ORDER + 1];
    group arrangements[MOST_ARRANGEMENTS];
} cost_model;

double sg_variant_estimate(const sg_variant *variant, const sg_evaluator *evaluator, double error) {
    const sg_step_result *last = &variant->last;
    if (last->candidate == NULL ||
        !(last->error < blow_up * fmax(sg_evaluator_scale(evaluator, evaluator->size), error))) {
        return NAN;
    }
    return variant->step_cost * sg_steps_for_error(last, error, variant->order) +
           last->candidate->processing_cost;
}

static double predicted(const cost_model *model, const sg_variants *variants, sg_variant *variant) {
    return log(sg_variant_unit_cost(variants, variant)) + model->orders[variant->order].factor +
           model->arrangements[variant->arrangement].factor;
}

/* Moves the factors of the orders, or of the arrangements, to the means of what is left. */
static void sweep(cost_model *model, const sg_variants *variants, const sg_evaluator *evaluator,
                  double error, bool of_orders) {
    group *groups = of_orders ? model->orders : model->arrangements;
    group sums[MOST_ARRANGEMENTS] = {{0}};
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        group *sum = &sums[of_orders ? item->order : item->arrangement];
        const double estimate = sg_variant_estimate(item, evaluator, error);
        sum->tried += item->is_tried || item->last.candidate != NULL;
        if (!isnan(estimate)) {
            const double miss = log(estimate) - predicted(model, variants, item);
            sum->factor += miss;
            sum->squares += miss * miss;
            sum->runs++;
        }
    }
    for (int k = 0; k < (of_orders ? SG_MAX_ORDER + 1 : MOST_ARRANGEMENTS); k++) {
        sums[k].factor = groups[k].factor + sums[k].factor / FLINT_MAX(sums[k].runs, 1);
        groups[k] = sums[k];
    }
}

/* The logarithm of its least plausible cost over the one to beat. Each order is run once before all
 * else, the usual ones first. */
static double prospect(const cost_model *model, const sg_variants *variants, sg_variant *variant,
                       double bound) {
    const group *order = &model->orders[variant->order];
    if (order->runs == 0) {
        const int turn = abs(2 * variant->order - 9) + 100 * (variant->order % 2);
        const double within = 1e-3 * log(sg_variant_unit_cost(variants, variant));
        return order->tried == 0 ? turn + within - 1000
                                 : (order->tried < MOST_UNSTABLE_RUNS ? within - 0.1 : INFINITY);
    }
    const double scatter =
        sqrt((order->squares + 2 * first_scatter * first_scatter) / (order->runs + 1));
    const double novelty = first_scatter / (1 + model->arrangements[variant->arrangement].runs);
    return predicted(model, variants, variant) - log(bound) - chance * (scatter + novelty);
}

sg_variant *sg_ranking_next(const sg_variants *variants, const sg_evaluator *evaluator,
                            const sg_ranking_goal *goal) {
    cost_model model = {0};
    for (int i = 0; i <= 2 * SWEEPS; i++) {
        sweep(&model, variants, evaluator, goal->error, i % 2 == 0);
    }
    sg_variant *best = NULL;
    double least = 0;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        const double bound = item->is_baseline ? goal->baseline_cost : goal->other_cost;
        const bool is_open = item->is_allowed && !item->is_tried &&
                             item->step_cost * (double)FLINT_MAX(evaluator->step_unit, 1) < bound;
        const double value = is_open ? prospect(&model, variants, item, bound) : INFINITY;
        if (value < least) {
            least = value;
            best = item;
        }
    }
    if (best != NULL) {
        best->is_tried = true;
    }
    return best;
}
