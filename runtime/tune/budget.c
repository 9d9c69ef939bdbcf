#include "runtime/tune/budget.h"

#include "base/flint.h"

enum { NO_LIMIT = 1 << 24, USUAL_TOLERANCE_RUNS = 1000, LEAST_TOLERANCE_RUNS = 8 };

/* All runs are kept, in memory and on disk. */
enum { MOST_KEPT_VALUES = 50000000 };

/* Under --steps: half and twice the step; then the baseline's steps at equal error, and the order.
 */
enum { OTHER_STEP_RUNS = 4, FURTHER_VALIDATION_RUNS = 12 };

/* Under --tolerance: Strang's steps, other steps of the result, and the order. */
enum { TOLERANCE_VALIDATION_RUNS = 40 };

/* A phase gets its share of the runs that are left beside the validation's, but no more than so
 * many schemes take. */
static const struct {
    double share_at_steps;
    double share_at_tolerance;
    int most_schemes;
} phases[SG_PHASES] = {
    [SG_PHASE_CHECKING] = {0.25, 0.2, 40},       [SG_PHASE_RANKING] = {0.25, 0.45, 360},
    [SG_PHASE_SURVEYING] = {0, 0.2, 30},         [SG_PHASE_HOLDING_OUT] = {0, 0.6, 100},
    [SG_PHASE_PROBING] = {0.55, 0, 100},         [SG_PHASE_FITTING] = {0.95, 0, 200},
    [SG_PHASE_DIRECT_FITTING] = {1, 1, NO_LIMIT}};

int sg_budget_least(int cases, int step_count) {
    /* A repeat and a second table, the reference, the baseline and the untuned optimum. */
    return step_count > 0 ? 2 + cases * (1 + 2 * step_count)
                          : LEAST_TOLERANCE_RUNS + 2 * (cases - 1);
}

static int kept_at_steps(int spare, int each, int step_count) {
    const int held_out = 1 + 2 * step_count;
    const int extras[] = {OTHER_STEP_RUNS + FURTHER_VALIDATION_RUNS, OTHER_STEP_RUNS};
    for (int i = 0; i < 2; i++) {
        if (spare >= held_out + extras[i] + 3 * extras[i] * each) {
            return held_out + extras[i];
        }
    }
    return spare >= held_out ? held_out : 0;
}

static void set_tolerance_limit(sg_budget *budget, int limit) {
    budget->limit = limit;
    budget->kept = FLINT_MIN(TOLERANCE_VALIDATION_RUNS, limit / 7);
    budget->ceiling = FLINT_MIN(budget->ceiling, limit);
}

void sg_budget_init(sg_budget *budget, int runs, int cases, int step_count) {
    *budget = (sg_budget){.has_tolerance = step_count == 0,
                          .is_given = runs > 0,
                          .limit = runs > 0 ? runs : NO_LIMIT,
                          .each = cases * FLINT_MAX(step_count, 1)};
    budget->ceiling = budget->limit;
    if (budget->has_tolerance) {
        set_tolerance_limit(budget, runs > 0 ? runs : USUAL_TOLERANCE_RUNS * cases);
    } else {
        budget->kept = kept_at_steps(budget->limit - sg_budget_least(cases, step_count),
                                     budget->each, step_count);
    }
}

void sg_budget_fit_values(sg_budget *budget, int values) {
    if (budget->has_tolerance && !budget->is_given && MOST_KEPT_VALUES / values < budget->limit) {
        set_tolerance_limit(budget, FLINT_MAX(MOST_KEPT_VALUES / values, 30 * budget->each));
    }
}

void sg_budget_begin(sg_budget *budget, sg_tune_phase phase) {
    if (phase == SG_PHASE_ESSENTIAL || phase == SG_PHASE_VALIDATING) {
        budget->ceiling = budget->limit;
        return;
    }
    const double share =
        budget->has_tolerance ? phases[phase].share_at_tolerance : phases[phase].share_at_steps;
    const double runs = FLINT_MIN(share * (budget->limit - budget->kept - budget->used),
                                  (double)phases[phase].most_schemes * budget->each);
    budget->ceiling = budget->used + (int)FLINT_MAX(runs, 0);
}

bool sg_budget_take(sg_budget *budget) {
    return budget->used < budget->ceiling && sg_budget_take_extra(budget);
}

bool sg_budget_take_extra(sg_budget *budget) {
    const bool is_left = budget->used < budget->limit;
    budget->used += is_left;
    return is_left;
}

bool sg_budget_is_scarce(const sg_budget *budget) {
    return budget->kept < OTHER_STEP_RUNS + FURTHER_VALIDATION_RUNS;
}

int sg_budget_held_out_cases(const sg_budget *budget) {
    return FLINT_MAX(1, FLINT_MIN(SG_MOST_HELD_OUT_CASES, budget->limit / budget->each / 40));
}

int sg_budget_expected(const sg_budget *budget, int planned) {
    const int left = budget->limit - budget->used;
    return planned < left - budget->kept ? planned + budget->kept : left;
}
