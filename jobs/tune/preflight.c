#include "jobs/tune/preflight.h"

#include "base/memory.h"
#include "runtime/tune/reference.h"
#include "runtime/tune/simulator_checks.h"

#include <math.h>

/* So many runs may fail before one has worked. A blow-up shows a working simulator. */
enum { MOST_FIRST_FAILURES = 3, MOST_FIRST_BLOW_UPS = 10 };

/* Under --steps, the reference's over the user's. */
enum { FIRST_MULTIPLE = 4 };

/* Where no higher order can be run, the first guess at how much more accurate it must be. */
static const double first_gain = 2000;

/* Under --tolerance. Their doublings suit 2, 4, 5, 10 and 20 output times. */
enum { FIRST_STEPS = 20 };

/* Of the reference. A run of a built-in problem cannot be stopped. */
enum { MOST_REFERENCE_STEPS = 20 << 16, MOST_BUILTIN_STEPS = 20 << 12 };

/* Of the tolerance: the reference's own error, and a difference that is no fault. */
static const double reference_share = 0.004;
static const double harmless_share = 0.2;

static void refuse_first(sg_queue *queue, const sg_simulation *failed, const char *if_unstable) {
    if (failed == NULL) {
        sg_error error;
        sg_queue_fail(queue,
                      SG_FAIL(&error, SG_INVALID, "--runs leaves no run to compare with; raise it"),
                      &error);
        return;
    }
    sg_queue_fault(queue, failed, "%s%s", failed->failure,
                   failed->end == SG_SIMULATION_TIMED_OUT ? "; raise that"
                   : failed->end == SG_SIMULATION_FAILED  ? if_unstable
                                                          : "");
}

static const sg_tune_candidate *reference_of_order(const sg_variants *variants, int order) {
    return sg_variant_candidate(variants,
                                sg_variants_nearest(variants, sg_distance_as_reference, order));
}

static const sg_tune_candidate *usual_reference(const sg_variants *variants) {
    return reference_of_order(variants, FLINT_MAX(8, variants->request->problem.order + 2));
}

static void learn_values(sg_evaluator *evaluator, const sg_first_runs *runs) {
    evaluator->values = runs->finer->count;
    evaluator->size = sg_simulation_size(runs->finer);
    evaluator->noise =
        fmax(evaluator->queue->journal->notes.noise,
             fmin(sg_simulation_coarseness(runs->first), sg_simulation_coarseness(runs->finer)));
}

static void check_cases(sg_evaluator *evaluator, const sg_first_runs *runs) {
    sg_queue *queue = evaluator->queue;
    if (evaluator->cases > 1 &&
        sg_runs_agree(&queue->journal->notes, runs->first,
                      sg_queue_run(queue, runs->candidate, runs->first->key.steps, 2))) {
        sg_observer_warn(queue->progress->observer,
                         "The simulator ignores CASE, so one case is fitted.");
        evaluator->ignores_case = true;
        evaluator->cases = 1;
    }
}

static void conclude(const sg_evaluator *evaluator, double first_error) {
    sg_journal *journal = evaluator->queue->journal;
    if (sg_queue_is_open(evaluator->queue) && !journal->notes.is_checked) {
        journal->notes.is_checked = true;
        journal->notes.first_error = first_error;
        sg_queue_save_notes(evaluator->queue);
    }
}

/* A scheme may fail where the next one does not, and Strang's is the most stable for its cost. */
static bool run_first_baseline(sg_first_runs *runs, const sg_variants *variants,
                               const sg_workload *workload) {
    sg_queue *queue = workload->evaluator->queue;
    const sg_simulation *failed = NULL;
    for (int i = 0, failures = 0; i < MOST_FIRST_BLOW_UPS && failures < MOST_FIRST_FAILURES; i++) {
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
    refuse_first(queue, failed, "; if the step is too large, raise --steps");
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
            refuse_first(evaluator->queue, NULL, "");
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
    check_cases(evaluator, &runs);
    reference->candidate = usual_reference(variants);
    establish(reference, workload, runs.candidate, request->problem.order);
    const sg_tune_candidate *second = second_table(variants, runs.candidate, reference->candidate);
    runs.second = second != NULL ? sg_queue_run(queue, second, steps, 1) : NULL;
    runs.finer = sg_reference_run(evaluator, 1);
    if (!sg_queue_is_open(queue)) {
        return;
    }
    learn_values(evaluator, &runs);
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
        evaluator->step_unit = sg_find_step_unit(evaluator, regular, harmless_share * error / 10);
    }
    conclude(evaluator, error);
}

/* A simulator may exit when it blows up, so even a crash is tried again with more steps. */
static const sg_simulation *run_first_steps(const sg_simulation **failed, sg_queue *queue,
                                            const sg_tune_candidate *candidate, long most_steps) {
    int failures = 0;
    for (long steps = queue->regular_steps;
         steps <= most_steps && failures < MOST_FIRST_FAILURES;) {
        const sg_simulation *run = sg_queue_run(queue, candidate, steps, 1);
        if (run == NULL || run->values != NULL) {
            return run;
        }
        *failed = *failed != NULL ? *failed : run;
        failures +=
            run->end == SG_SIMULATION_FAILED ? !sg_simulation_blew_up(run) : MOST_FIRST_FAILURES;
        steps *= sg_simulation_blew_up(run) ? 4 : 8;
    }
    return NULL;
}

static bool run_first_reference(sg_first_runs *runs, sg_queue *queue, const sg_variants *variants,
                                long most_steps) {
    const sg_tune_candidate *choices[] = {usual_reference(variants),
                                          reference_of_order(variants, 4)};
    const sg_simulation *failed = NULL;
    for (int i = 0; i < SG_COUNT(choices) && runs->first == NULL; i++) {
        runs->candidate = choices[i];
        runs->first = run_first_steps(&failed, queue, choices[i], most_steps);
    }
    if (runs->first == NULL) {
        refuse_first(queue, failed,
                     ", and did no better with more steps or a shorter scheme; if STEPS must be a "
                     "multiple of N, give --multiple-of N");
    }
    return runs->first != NULL;
}

static long most_steps_of(const sg_tune_request *request) {
    return request->testbed != NULL ? MOST_BUILTIN_STEPS : MOST_REFERENCE_STEPS;
}

void sg_preflight_case(sg_reference_runs *reference, const sg_evaluator *evaluator,
                       const sg_tune_request *request, int number) {
    sg_reference_refine(reference, evaluator, number, reference_share * request->tolerance,
                        most_steps_of(request));
}

void sg_preflight_to_tolerance(sg_evaluator *evaluator, sg_reference_runs *reference,
                               const sg_variants *variants) {
    sg_queue *queue = evaluator->queue;
    const sg_tune_request *request = variants->request;
    const long most_steps = most_steps_of(request);
    queue->regular_steps = request->multiple_of > 0 ? request->multiple_of : FIRST_STEPS;
    while (queue->regular_steps < FIRST_STEPS * 3 / 4) {
        queue->regular_steps *= 2;
    }
    sg_first_runs runs = {0};
    if (!run_first_reference(&runs, queue, variants, most_steps)) {
        return;
    }
    const long steps = runs.first->key.steps;
    const sg_tune_candidate *strang = sg_variant_candidate(variants, sg_strang_variant(variants));
    sg_check_noise(queue, runs.first);
    sg_budget_fit_values(queue->budget, runs.first->count);
    check_cases(evaluator, &runs);
    runs.second = sg_queue_run(queue, strang, steps, 1);
    runs.finer = sg_queue_run(queue, runs.candidate, 2 * steps, 1);
    if (runs.finer != NULL && runs.finer->values != NULL) {
        sg_check_table_is_used(queue, &runs);
        if (sg_simulation_distance(runs.first, runs.finer) == 0) {
            sg_check_steps_are_used(queue, strang, steps);
        }
    }
    evaluator->values = runs.first->count;
    evaluator->noise = queue->journal->notes.noise;
    *reference = (sg_reference_runs){.candidate = runs.candidate, .of_case[1] = {steps, NAN}};
    sg_preflight_case(reference, evaluator, request, 1);
    runs.first = runs.finer = sg_reference_run(evaluator, 1);
    learn_values(evaluator, &runs);

    const double tolerance = request->tolerance / sg_evaluator_scale(evaluator, 1);
    for (int number = 2;
         number <= evaluator->cases && sg_least_known_error(evaluator) < request->tolerance;
         number++) {
        sg_preflight_case(reference, evaluator, request, number);
        const sg_simulation *run =
            sg_queue_find(queue, runs.candidate, sg_reference_steps(reference, number), number);
        if (run != NULL && run->values == NULL) {
            sg_queue_fault(queue, run, "%s on the reference of case %d; lower --cases",
                           run->failure, number);
        }
    }
    sg_budget_begin(queue->budget, SG_PHASE_CHECKING);
    if (sg_least_known_error(evaluator) < request->tolerance) {
        const double harmless = harmless_share * tolerance;
        const long more = FLINT_MIN(4 * sg_reference_steps(reference, 1), most_steps);
        if (evaluator->step_unit == 0) {
            evaluator->step_unit = sg_find_step_unit(evaluator, FIRST_STEPS, harmless);
        }
        if (evaluator->step_unit > 1) {
            sg_check_step_unit(evaluator, harmless);
        }
        sg_check_all_stages_are_used(evaluator, strang, more, 2 * more,
                                     fmax(harmless, 1e-9 * evaluator->size));
    }
    evaluator->step_unit = FLINT_MAX(evaluator->step_unit, 1);
    conclude(evaluator, fmin(tolerance, evaluator->size));
}
