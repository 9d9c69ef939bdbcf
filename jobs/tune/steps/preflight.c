#include "jobs/tune/steps/preflight.h"

#include "base/memory.h"
#include "runtime/tune/reference.h"

#include <math.h>

enum { MOST_FIRST_BLOW_UPS = 10 };

/* The reference's steps over the user's. */
enum { FIRST_MULTIPLE = 4 };

/* Where no higher order can be run, the first guess at how much more accurate it must be. */
static const double first_gain = 2000;

/* Of the first run's error: a difference that is no fault. */
static const double harmless_share = 0.02;

/* A scheme may fail where the next one does not, and Strang's is the most stable for its cost. */
static bool run_first_baseline(sg_first_runs *runs, const sg_variants *variants,
                               const sg_workload *workload) {
    sg_queue *queue = workload->evaluator->queue;
    const sg_simulation *failed = NULL;
    for (int i = 0, failures = 0; i < MOST_FIRST_BLOW_UPS && failures < SG_MOST_FIRST_FAILURES;
         i++) {
        const bool is_last = i == MOST_FIRST_BLOW_UPS - 1 && variants->request->baseline == NULL;
        sg_variant *variant = is_last ? sg_strang_variant(variants)
                                      : sg_variants_nearest(variants, sg_distance_if_untried,
                                                            variants->request->problem.order);
        if (variant == NULL) {
            break;
        }
        runs->candidate = sg_variant_candidate(variants, variant);
        runs->first =
            sg_queue_run(queue, runs->candidate, sg_nearest_steps(workload, runs->candidate, 0), 1);
        if (runs->first == NULL) {
            break;
        }
        if (runs->first->values != NULL) {
            return true;
        }
        variant->is_tried = true;
        failed = failed != NULL ? failed : runs->first;
        failures += !sg_simulation_blew_up(runs->first);
    }
    sg_preflight_refuse(queue, failed, "; if the step is too large, raise --steps");
    return false;
}

/* A power of two times the user's steps, so that other stage counts come to the same runs. */
static long first_reference_steps(const sg_tune_candidate *reference, const sg_workload *workload,
                                  int problem_order) {
    const int order = reference->scheme.order;
    long multiple = FIRST_MULTIPLE;
    while (order <= problem_order && multiple < 1024 &&
           pow((double)multiple * reference->step_cost / workload->step_cost, order) < first_gain) {
        multiple *= 2;
    }
    return multiple * sg_workload_most_steps(workload);
}

/* Runs the reference on the fitted cases. If the simulator fails on it, the first scheme that
 * worked serves, with more steps. */
static void establish(sg_reference_runs *reference, const sg_workload *workload,
                      const sg_tune_candidate *fallback, int order) {
    const sg_evaluator *evaluator = workload->evaluator;
    const long steps = first_reference_steps(reference->candidate, workload, order);
    reference->of_case[1].steps = steps;
    for (int number = 1; number <= evaluator->cases; number++) {
        sg_queue_add(evaluator->queue, reference->candidate, steps, number);
    }
    sg_queue_flush(evaluator->queue);
    for (int number = 1; number <= evaluator->cases; number++) {
        const sg_simulation *run =
            sg_queue_find(evaluator->queue, reference->candidate, steps, number);
        if (run != NULL && run->values != NULL) {
            continue;
        }
        if (reference->candidate != fallback) {
            reference->candidate = fallback;
            establish(reference, workload, fallback, order);
        } else if (run == NULL) {
            sg_preflight_refuse(evaluator->queue, NULL, "");
        } else {
            sg_queue_fault(evaluator->queue, run, "%s on the reference, which takes %ld steps%s",
                           run->failure, run->key.steps, number > 1 ? "; lower --cases" : "");
        }
        return;
    }
}

static int distance_as_second(const sg_variant *variant, const sg_tune_request *request,
                              int order) {
    const int distance = sg_distance_if_untried(variant, request, order);
    return distance < INT_MAX ? distance + 100 * (variant->arrangement > 0) : INT_MAX;
}

/* The next baseline that is no near copy of the first; or else the reference's scheme. */
static const sg_tune_candidate *second_table(const sg_variants *variants,
                                             const sg_tune_candidate *first,
                                             const sg_tune_candidate *reference) {
    sg_variant *skipped[MOST_FIRST_BLOW_UPS];
    int count = 0;
    const sg_tune_candidate *second = NULL;
    while (second == NULL && count < SG_COUNT(skipped) &&
           (skipped[count] = sg_variants_nearest(variants, distance_as_second,
                                                 variants->request->problem.order)) != NULL) {
        const sg_tune_candidate *other = sg_variant_candidate(variants, skipped[count]);
        skipped[count++]->is_tried = true;
        second =
            sg_table_distance(&other->scheme.table, &first->scheme.table) > 1e-3 ? other : NULL;
    }
    while (count > 0) {
        skipped[--count]->is_tried = false;
    }
    return second != NULL ? second : reference != first ? reference : NULL;
}

void sg_preflight_at_steps(sg_evaluator *evaluator, sg_reference_runs *reference,
                           const sg_variants *variants, const sg_workload *workload) {
    sg_queue *queue = evaluator->queue;
    const sg_tune_request *request = variants->request;
    sg_first_runs runs = {0};
    queue->regular_steps = request->steps[0];
    if (!run_first_baseline(&runs, variants, workload)) {
        return;
    }
    const long steps = runs.first->key.steps;
    sg_check_noise(queue, runs.first);
    sg_preflight_check_cases(evaluator, &runs);
    reference->candidate = sg_usual_reference(variants);
    establish(reference, workload, runs.candidate, request->problem.order);
    const sg_tune_candidate *second = second_table(variants, runs.candidate, reference->candidate);
    runs.second = second != NULL ? sg_queue_run(queue, second, steps, 1) : NULL;
    runs.finer = sg_reference_run(evaluator, 1);
    if (!sg_queue_is_open(queue)) {
        return;
    }
    sg_preflight_learn_values(evaluator, &runs);
    sg_check_table_is_used(queue, &runs);
    sg_check_precision(queue, &runs);

    sg_budget_begin(queue->budget, SG_PHASE_CHECKING);
    sg_check_shared_error(evaluator, &runs);
    for (int number = 1; number <= evaluator->cases; number++) {
        sg_reference_refine(reference, evaluator, number, INFINITY, 0);
    }
    if (sg_reference_error(reference) == 0) {
        sg_check_steps_are_used(queue, runs.candidate, steps);
    }
    const double error = fmin(sg_simulation_distance(runs.first, runs.finer), evaluator->size);
    const long regular =
        (long)n_gcd((ulong)request->steps[0], (ulong)sg_workload_most_steps(workload));
    if (evaluator->step_unit == 0) {
        evaluator->step_unit = sg_find_step_unit(evaluator, regular, harmless_share * error);
    }
    sg_preflight_conclude(evaluator, error);
}
