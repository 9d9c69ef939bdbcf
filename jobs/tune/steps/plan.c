#include "jobs/tune/steps/plan.h"

#include "base/memory.h"
#include "jobs/tune/plot.h"
#include "jobs/tune/report.h"
#include "jobs/tune/steps/baselines.h"
#include "jobs/tune/steps/doubts.h"
#include "jobs/tune/steps/fitting.h"
#include "jobs/tune/steps/preflight.h"
#include "jobs/tune/validation.h"
#include "runtime/tune/reference.h"
#include "scheme/cost.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A scheme must beat the baseline by more than the digits of a published table explain. */
static const double least_gain = 1e-4;

/* The baseline gets up to so many times the work to reach the result's error. */
enum { MOST_WORK = 100 };

static double step_cost_of(const sg_system *system, const sg_costs *costs) {
    const sg_problem *problem = &system->problem;
    sg_table table;
    sg_table_init_under(&table, problem->operators, problem->stages, &problem->structure);
    for (int i = 0; i < system->coefficients; i++) {
        sg_number_set_double(&table.coefficients[i], !sg_system_is_zero(system, i), 0);
    }
    const double cost = sg_table_cost(&table, costs);
    sg_table_clear(&table);
    return cost > 0 ? cost : 1;
}

/* A baseline of a lower order is no answer to the request, however well it does. */
static const sg_tune_candidate *choose_winner(const sg_variants *variants,
                                              const sg_workload *workload) {
    const sg_tune_candidate *published = sg_best_published_of_order(variants, workload)->candidate;
    const sg_tune_candidate *own = sg_workload_best_own(workload, variants->candidates, published);
    return own != NULL && sg_workload_ratio(workload, own, published) < 1 - least_gain ? own
                                                                                       : published;
}

static double measure_ratio(const sg_workload *workload, const sg_tune_candidate *winner,
                            const sg_tune_candidate *baseline, bool both_sides) {
    sg_workload_request(workload, winner, false);
    sg_workload_request(workload, baseline, both_sides);
    sg_queue_flush(workload->evaluator->queue);
    return sg_workload_ratio(workload, winner, baseline);
}

static bool is_above_noise(const sg_workload *workload, const sg_tune_candidate *candidate) {
    const sg_evaluator *evaluator = workload->evaluator;
    return sg_workload_error(workload, candidate, 0) >
           2 * sg_evaluator_scale(evaluator, evaluator->noise);
}

/* Returns the case on which the figures are stated. */
static int hold_out(sg_tuning *tuning, bool *ignores_case, sg_reference_runs *reference,
                    const sg_workload *fitted, const sg_tune_candidate *winner,
                    const sg_tune_candidate *baseline) {
    sg_workload workload = *fitted;
    workload.cases = (sg_cases){fitted->cases.count + 1, 1};
    *ignores_case = sg_ignores_case(fitted->evaluator, winner, sg_nearest_steps(fitted, winner, 0));
    if (!*ignores_case) {
        const sg_evaluator *evaluator = fitted->evaluator;
        if (!sg_budget_is_scarce(evaluator->queue->budget)) {
            const double least = sg_workload_error(fitted, winner, fitted->step_count - 1);
            sg_reference_refine(reference, evaluator, workload.cases.first,
                                fmax(SG_REFERENCE_SHARE * least, 3 * sg_reference_error(reference)),
                                4 * sg_reference_steps(reference, 1));
        }
        tuning->ratios.held_out = measure_ratio(&workload, winner, baseline, false);
    }
    return isfinite(tuning->ratios.held_out) ? workload.cases.first : 1;
}

/* Each ratio gets its two runs before any gets the baseline's run on the other side. */
static void measure_ratios(sg_ratios *ratios, const sg_workload *workload, int number,
                           const sg_tune_candidate *winner, const sg_tune_candidate *baseline) {
    const long unit = workload->evaluator->step_unit;
    const long fewer = workload->steps[0] / 2;
    const bool can_halve = fewer > 0 && unit > 0 && fewer % unit == 0;
    const sg_workload fine = sg_workload_at(workload, 2 * sg_workload_most_steps(workload), number);
    const sg_workload coarse = sg_workload_at(workload, fewer, number);
    sg_workload held_out = *workload;
    held_out.cases = (sg_cases){number, 1};
    for (int pass = 0; pass < 2; pass++) {
        if (number > 1) {
            ratios->held_out = measure_ratio(&held_out, winner, baseline, pass == 1);
        }
        const double half_step = measure_ratio(&fine, winner, baseline, pass == 1);
        ratios->half_step = is_above_noise(&fine, winner) ? half_step : NAN;
        ratios->double_step = can_halve ? measure_ratio(&coarse, winner, baseline, pass == 1) : NAN;
    }
}

static void set_figures(sg_scheme_standing *standing, const sg_workload *workload,
                        const sg_tune_candidate *candidate) {
    standing->steps = sg_equal_steps(workload, candidate, 0);
    standing->cost = candidate->step_cost * standing->steps + candidate->processing_cost;
    standing->error = sg_workload_error(workload, candidate, 0);
    standing->is_measured = standing->steps == round(standing->steps);
}

/* The error is jagged in the steps, so a saving that is converted by the order can be far off. */
static double equal_error_cost(const sg_tuning *tuning, const sg_workload *workload,
                               const sg_tune_candidate *baseline) {
    const sg_evaluator *evaluator = workload->evaluator;
    if (tuning->is_baseline_best) {
        return tuning->result.cost;
    }
    if (evaluator->step_unit == 0 || !isfinite(tuning->result.error) ||
        !isfinite(tuning->baseline.error)) {
        return NAN;
    }
    const double steps = tuning->baseline.steps;
    const sg_step_result found = sg_least_steps(
        evaluator, baseline,
        &(sg_steps_request){.target = tuning->result.error,
                            .cases = workload->cases,
                            .first = steps * pow(tuning->baseline.error / tuning->result.error,
                                                 1.0 / baseline->scheme.order),
                            .most = (long)fmin(MOST_WORK * steps, SG_MOST_STEPS),
                            .tries_neighbours = true});
    return found.is_met && !sg_budget_is_spent(evaluator->queue->budget)
               ? sg_step_result_cost(&found)
               : NAN;
}

typedef struct {
    const sg_tune_candidate *candidate;
    double ratio;
} ranked_scheme;

static int compare_ranked(const void *first_entry, const void *second_entry) {
    const ranked_scheme *first = first_entry;
    const ranked_scheme *second = second_entry;
    if (first->ratio != second->ratio) {
        return first->ratio < second->ratio ? -1 : 1;
    }
    return (first->candidate->key > second->candidate->key) -
           (first->candidate->key < second->candidate->key);
}

static void list_schemes(sg_tuning *tuning, const sg_variants *variants,
                         const sg_workload *workload, const sg_tune_candidate *winner,
                         const sg_tune_candidate *baseline) {
    const sg_tune_candidates *candidates = variants->candidates;
    ranked_scheme *ranking = SG_NEW(ranked_scheme, candidates->count);
    ranking[0] = (ranked_scheme){winner, sg_workload_ratio(workload, winner, baseline)};
    int count = 1;
    for (int i = 0; i < candidates->count; i++) {
        const sg_tune_candidate *candidate = candidates->items[i];
        const double ratio = candidate->origin.kind != SG_EXTERNAL
                                 ? sg_workload_ratio(workload, candidate, baseline)
                                 : NAN;
        if (isfinite(ratio) && candidate != winner) {
            ranking[count++] = (ranked_scheme){candidate, ratio};
        }
    }
    qsort(ranking + 1, (size_t)count - 1, sizeof *ranking, compare_ranked);
    tuning->results.distinct = count;
    for (int rank = 0; rank < count && rank < variants->request->effort.top; rank++) {
        sg_report_add_scheme(tuning, variants, ranking[rank].candidate, 0, ranking[rank].ratio);
    }
    sg_free(ranking);
}

static double untuned_ratio(const sg_tune_candidates *candidates, const sg_workload *workload,
                            const sg_tune_candidate *baseline) {
    double ratio = NAN;
    for (int i = 0; i < candidates->count; i++) {
        if (candidates->items[i]->origin.kind == SG_UNTUNED) {
            ratio = fmin(ratio, sg_workload_ratio(workload, candidates->items[i], baseline));
        }
    }
    return ratio;
}

static void validate(sg_tuning *tuning, sg_reference_runs *reference, const sg_variants *variants,
                     sg_workload workload) {
    const sg_evaluator *evaluator = workload.evaluator;
    const sg_variant *published = sg_baseline(variants, &workload);
    const sg_tune_candidate *baseline = published->candidate;
    const sg_tune_candidate *winner = choose_winner(variants, &workload);
    sg_budget_begin(evaluator->queue->budget, SG_PHASE_VALIDATING);
    sg_progress_expect(evaluator->queue->progress, 0, 0);
    tuning->is_baseline_best = winner == baseline;
    tuning->ratios =
        (sg_ratios){sg_workload_ratio(&workload, winner, baseline),
                    untuned_ratio(variants->candidates, &workload, baseline), NAN, NAN, NAN};
    bool ignores_case = false;
    const int number = hold_out(tuning, &ignores_case, reference, &workload, winner, baseline);
    measure_ratios(&tuning->ratios, &workload, number, winner, baseline);

    const sg_workload stated = sg_workload_at(&workload, sg_workload_most_steps(&workload), number);
    sg_report_name_result(tuning, variants, winner);
    tuning->baseline = sg_variant_standing(variants, published);
    set_figures(&tuning->result, &stated, winner);
    set_figures(&tuning->baseline, &stated, baseline);
    if (sg_doubt_measurement(tuning, variants, &workload, number, winner)) {
        tuning->equal_error_cost = equal_error_cost(tuning, &stated, baseline);
        sg_doubt_order(tuning, variants, evaluator,
                       &(sg_step_result){winner, sg_nearest_steps(&stated, winner, 0), 0, false},
                       number);
        sg_doubt_fit(tuning, &workload, winner, ignores_case);
        sg_doubt_baseline(tuning, variants, &workload, winner);
    }
    sg_doubt_failures(tuning, variants, evaluator, &workload);
    list_schemes(tuning, variants, &workload, winner, baseline);
    sg_tuning_plot(tuning, variants, evaluator,
                   (sg_plotted_schemes){winner, baseline, sg_strang_variant(variants)->candidate});
}

void sg_tune_at_steps(sg_tuning *tuning, sg_evaluator *evaluator, sg_reference_runs *reference,
                      const sg_variants *variants, sg_surrogate_search *search) {
    const sg_tune_request *request = variants->request;
    sg_queue *queue = evaluator->queue;
    sg_workload workload = {.evaluator = evaluator,
                            .step_count = request->step_count,
                            .step_cost = step_cost_of(&search->task.system, &request->costs),
                            .cases = {1, request->cases}};
    memcpy(workload.steps, request->steps, sizeof workload.steps);
    sg_progress_expect(queue->progress, (search->map.count + 20) * queue->budget->each, 8);
    sg_preflight_at_steps(evaluator, reference, variants, &workload);
    workload.cases = sg_fitted_cases(evaluator);
    tuning->cases = evaluator->cases;
    const sg_tune_candidate *untuned =
        request->problem.structure.is_processed && sg_queue_is_open(queue)
            ? sg_surrogate_search_untuned(search)
            : NULL;
    workload.processing_cost = untuned != NULL ? untuned->processing_cost : 0;
    if (sg_queue_is_open(queue)) {
        sg_baselines_begin(variants, &workload);
    }
    if (sg_queue_is_open(queue)) {
        tuning->fit = sg_fitting_run(search, reference, variants, &workload);
    }
    if (sg_queue_is_open(queue)) {
        tuning->results.starts = search->starts;
        tuning->results.islands = search->islands;
        validate(tuning, reference, variants, workload);
    }
}
