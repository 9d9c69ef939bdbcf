#include "jobs/tune/tolerance/doubts.h"

#include "runtime/tune/reference.h"

#include <math.h>

/* A step that is larger by less than the first, with an error of more than so many tolerances. */
static const double slightly_larger = 1.26;
static const double failing = 100;

static const double notable_overfit = 3;

/* Of the tolerance, for the least error that can be measured. */
static const double notable_limit = 0.1;

void sg_doubt_reach(sg_tuning *tuning) {
    const sg_reach *reach = &tuning->reach;
    const double steps = tuning->result.steps;
    const sg_nearby_run *edge = NULL;
    const sg_nearby_run *finer = NULL;
    for (const sg_nearby_run *run = reach->nearby; run < reach->nearby + reach->nearby_count;
         run++) {
        const double ratio = steps / (double)run->steps;
        edge = ratio > 1 && ratio < slightly_larger && run->error > failing * tuning->tolerance
                   ? run
                   : edge;
        finer = ratio < 1 && run->error > tuning->tolerance ? run : finer;
    }
    if (edge != NULL) {
        sg_tuning_doubt(tuning, "edge", false,
                        "The result is near the edge of stability: with %ld steps, which are "
                        "%.0f%% larger, %s. A stiffer problem needs more steps.",
                        edge->steps, 100 * (steps / (double)edge->steps - 1),
                        isinf(edge->error) ? "the run fails"
                                           : "the error is over 100 times the tolerance");
    }
    if (finer != NULL) {
        sg_tuning_doubt(tuning, "step", false,
                        "More steps are not safer here: with %ld the error is %.1e. Keep to the "
                        "result's steps%s.",
                        finer->steps, finer->error,
                        tuning->is_fitted && tuning->result.order < 4
                            ? ", or ask for a higher order with -p"
                            : "");
    }
}

void sg_doubt_search(sg_tuning *tuning, const sg_evaluator *evaluator,
                     const sg_search_facts *facts) {
    const sg_queue *queue = evaluator->queue;
    if (!sg_queue_is_open(queue)) {
        sg_tuning_doubt(tuning, "stopped", false,
                        "The tuning was stopped, so a cheaper scheme may exist%s.",
                        tuning->directory != NULL ? "; the same command resumes" : "");
    } else if (facts->is_cut_short && queue->budget->is_given) {
        sg_tuning_doubt(tuning, "few-runs", false,
                        "--runs ended the search while other schemes still had a chance, so more "
                        "runs may save more.");
    }
    if (facts->worst_overfit > notable_overfit && !tuning->is_fitted) {
        sg_tuning_doubt(
            tuning, "overfit", false,
            "A fitted scheme did %.2g times worse on a held-out case than the catalog's best, and "
            "was not taken. Fit more --cases, or print more numbers.",
            facts->worst_overfit);
    } else if (facts->lacks_values && !tuning->is_fitted && sg_queue_is_open(queue)) {
        sg_tuning_doubt(tuning, "few-values", false,
                        "The fitted cases give %d number%s, too few to fit the longer schemes. Fit "
                        "more --cases, or print more numbers.",
                        evaluator->cases * evaluator->values,
                        evaluator->cases * evaluator->values == 1 ? "" : "s");
    }
}

void sg_doubt_accuracy(sg_tuning *tuning, const sg_evaluator *evaluator,
                       sg_tune_candidates *candidates) {
    const double limit = sg_least_known_error(evaluator);
    if (limit <= notable_limit * tuning->tolerance) {
        return;
    }
    const sg_accuracy_limit found = sg_accuracy_limit_find(evaluator, candidates);
    sg_tuning_doubt(
        tuning, found.kind, false,
        "Errors are known only to %.1e, and the result keeps that much below the tolerance. %s",
        limit, found.evidence);
}

void sg_doubt_outputs(sg_tuning *tuning, const sg_evaluator *evaluator,
                      const sg_step_result *result) {
    const double inverse = result->candidate->processing_cost / 2;
    if (inverse > 0 && evaluator->step_unit > 1) {
        sg_tuning_doubt(tuning, "outputs", false,
                        "The cost counts the processor and one inverse. Each further output takes "
                        "another, so with %ld outputs it is %g.",
                        evaluator->step_unit,
                        tuning->result.cost + inverse * (double)(evaluator->step_unit - 1));
    }
}
