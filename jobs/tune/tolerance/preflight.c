#include "jobs/tune/tolerance/preflight.h"

#include "base/memory.h"
#include "runtime/tune/reference.h"

#include <math.h>

/* Their doublings suit 2, 4, 5, 10 and 20 output times. */
enum { FIRST_STEPS = 20 };

/* Of the reference. A run of a built-in problem cannot be stopped. */
enum { MOST_REFERENCE_STEPS = 20 << 16, MOST_BUILTIN_STEPS = 20 << 12 };

/* Of the tolerance: the reference's own error, and a difference that is no fault. */
static const double reference_share = 0.004;
static const double harmless_share = 0.2;

/* A simulator may exit when it blows up, so even a crash is tried again with more steps. */
static const sg_simulation *run_first_steps(const sg_simulation **failed, sg_queue *queue,
                                            const sg_tune_candidate *candidate, long most_steps) {
    int failures = 0;
    for (long steps = queue->regular_steps;
         steps <= most_steps && failures < SG_MOST_FIRST_FAILURES;) {
        const sg_simulation *run = sg_queue_run(queue, candidate, steps, 1);
        if (run == NULL || run->values != NULL) {
            return run;
        }
        *failed = *failed != NULL ? *failed : run;
        failures +=
            run->end == SG_SIMULATION_FAILED ? !sg_simulation_blew_up(run) : SG_MOST_FIRST_FAILURES;
        steps *= sg_simulation_blew_up(run) ? 4 : 8;
    }
    return NULL;
}

static bool run_first_reference(sg_first_runs *runs, sg_queue *queue, const sg_variants *variants,
                                long most_steps) {
    const sg_tune_candidate *choices[] = {sg_usual_reference(variants),
                                          sg_reference_of_order(variants, 4)};
    const sg_simulation *failed = NULL;
    for (int i = 0; i < SG_COUNT(choices) && runs->first == NULL; i++) {
        runs->candidate = choices[i];
        runs->first = run_first_steps(&failed, queue, choices[i], most_steps);
    }
    if (runs->first == NULL) {
        sg_preflight_refuse(
            queue, failed,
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
    sg_preflight_check_cases(evaluator, &runs);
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
    sg_preflight_learn_values(evaluator, &runs);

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
    sg_preflight_conclude(evaluator, fmin(tolerance, evaluator->size));
}
