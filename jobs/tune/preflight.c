#include "jobs/tune/preflight.h"

#include <math.h>

void sg_preflight_refuse(sg_queue *queue, const sg_simulation *failed, const char *if_unstable) {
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

const sg_tune_candidate *sg_reference_of_order(const sg_variants *variants, int order) {
    return sg_variant_candidate(variants,
                                sg_variants_nearest(variants, sg_distance_as_reference, order));
}

const sg_tune_candidate *sg_usual_reference(const sg_variants *variants) {
    return sg_reference_of_order(variants, FLINT_MAX(8, variants->request->problem.order + 2));
}

void sg_preflight_learn_values(sg_evaluator *evaluator, const sg_first_runs *runs) {
    evaluator->values = runs->finer->count;
    evaluator->size = sg_simulation_size(runs->finer);
    evaluator->noise = fmax(evaluator->queue->journal->notes.noise, sg_first_runs_coarseness(runs));
}

void sg_preflight_check_cases(sg_evaluator *evaluator, const sg_first_runs *runs) {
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

void sg_preflight_conclude(const sg_evaluator *evaluator, double first_error) {
    sg_journal *journal = evaluator->queue->journal;
    if (sg_queue_is_open(evaluator->queue) && !journal->notes.is_checked) {
        journal->notes.is_checked = true;
        journal->notes.first_error = first_error;
        sg_queue_save_notes(evaluator->queue);
    }
}
