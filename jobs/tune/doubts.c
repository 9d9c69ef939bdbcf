#include "jobs/tune/doubts.h"

#include "base/memory.h"
#include "jobs/tune/validation.h"

#include <math.h>

enum { MOST_NAMED = 3 };

/* Best is one that has the order only through all that was claimed of the simulator. */
static int distance_as_witness(const sg_variant *variant, const sg_tune_request *request,
                               int order) {
    const sg_structure *structure = &variant->adapted->scheme.table.structure;
    if (structure->is_processed || variant->arrangement > 0 || variant->adapted->index < 0) {
        return INT_MAX;
    }
    return 4 * abs(variant->order - order) +
           2 * (request->problem.structure.has_gradient && !structure->has_gradient) +
           (variant->order == variant->adapted->general_order);
}

/* A fitted scheme's error terms cancel, so its slopes can settle anywhere. The catalog's do not. */
void sg_doubt_order(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    const sg_step_result *result, int case_number) {
    const sg_problem *problem = &variants->request->problem;
    const sg_structure *structure = &problem->structure;
    const bool has_trees = sg_kind_traits(structure->kind)->has_trees;
    const int wanted = tuning->tolerance > 0
                           ? FLINT_MAX(result->candidate->scheme.order, has_trees ? 6 : 4)
                           : problem->order;
    sg_variant *witness = sg_variants_nearest(variants, distance_as_witness, wanted);
    const sg_tune_candidate *candidate = sg_variant_candidate(variants, witness);
    const long unit =
        evaluator->step_unit > 0 ? evaluator->step_unit : evaluator->queue->regular_steps;
    const double steps =
        sg_steps_at_cost(candidate, sg_run_cost(result->candidate, result->steps)) / 2;
    const double order = sg_observe_scheme_order(
        evaluator, candidate, unit * (long)ceil(steps / (double)unit), case_number, has_trees);
    tuning->order_witness = sg_variant_standing(variants, witness);
    tuning->observed_order = order;
    if (order < candidate->scheme.order - SG_ORDER_SHORTFALL) {
        sg_tuning_doubt(
            tuning, "order", false,
            "As the step is halved, the simulator shows order %.1f for %s, which has order %d. %s",
            order, tuning->order_witness.name, candidate->scheme.order,
            !has_trees ? "Each flow must be exact, with the time advanced in one of them; a stiff "
                         "problem also lowers the order."
            : structure->has_gradient
                ? "Under rkn, A must be the drift and advance the time, B must be the kick, and a "
                  "gradient g adds 2 g h^3 f'(q) M f(q) to p."
                : "Under rkn, A must be the drift and advance the time, and B must be the kick.");
    }
}

/* A run at other steps than the simulator takes is expected to fail. */
static const sg_simulation *failed_run(const sg_evaluator *evaluator,
                                       const sg_tune_candidate *candidate, bool counts_blow_ups) {
    const sg_queue *queue = evaluator->queue;
    const long unit = evaluator->step_unit > 0 ? evaluator->step_unit : queue->regular_steps;
    const sg_simulation *failed = NULL;
    for (int i = 0; i < queue->journal->count; i++) {
        const sg_simulation *run = queue->journal->runs[i];
        if (run->is_used && run->values == NULL && run->key.table == candidate->key &&
            run->key.steps % unit == 0 && (counts_blow_ups || !sg_simulation_blew_up(run)) &&
            (failed == NULL || run->key.case_number < failed->key.case_number)) {
            failed = run;
        }
    }
    return failed;
}

typedef struct {
    sg_text text;
    int count;
} failure_list;

static void name_failure(failure_list *list, const sg_standing_text *label,
                         const sg_simulation *run) {
    if (list->count++ < MOST_NAMED) {
        char *failure = sg_plain_text(run->failure, 200);
        sg_text_printf(&list->text, "With %s at %ld steps on case %d, the simulator %s. ",
                       label->text, run->key.steps, run->key.case_number, failure);
        sg_free(failure);
    }
}

static void raise_failures(sg_tuning *tuning, failure_list *list, const char *kind, bool is_grave,
                           const char *ending) {
    if (list->count > MOST_NAMED) {
        sg_text_printf(&list->text, "It failed with %d more. ", list->count - MOST_NAMED);
    }
    if (list->count > 0) {
        sg_tuning_doubt(tuning, kind, is_grave, "%s%s", list->text.bytes, ending);
    }
    sg_text_clear(&list->text);
}

/* Under --tolerance, schemes are run until they blow up, and that is no news. */
void sg_doubt_failures(sg_tuning *tuning, const sg_variants *variants,
                       const sg_evaluator *evaluator, const sg_workload *workload) {
    failure_list lost = {0};
    failure_list others = {0};
    bool is_grave = false;
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        const sg_simulation *run = item->candidate != NULL
                                       ? failed_run(evaluator, item->candidate, workload != NULL)
                                       : NULL;
        if (run == NULL || (workload != NULL && 3 * sg_run_cost(item->candidate, run->key.steps) <
                                                    2 * sg_workload_cost(workload, 0))) {
            continue;
        }
        const bool is_lost = workload != NULL && item->is_baseline && item->is_tried &&
                             run->key.case_number <= evaluator->cases &&
                             !isfinite(sg_workload_mean_error(workload, item->candidate));
        const sg_standing_text label = sg_variant_label(variants, item);
        name_failure(is_lost ? &lost : &others, &label, run);
        is_grave = is_grave || (is_lost && !sg_simulation_blew_up(run));
    }
    raise_failures(tuning, &lost, "baseline-lost", is_grave,
                   "The baseline is only the best of the others.");
    raise_failures(tuning, &others, "failed-run", false,
                   workload != NULL ? "The tuning went on without that."
                                    : "That was taken for too large a step.");
}

void sg_doubt_no_held_out(sg_tuning *tuning, const sg_evaluator *evaluator, bool ignores_case) {
    const sg_queue *queue = evaluator->queue;
    const sg_simulation *reference = sg_queue_find(
        queue, evaluator->reference->candidate,
        sg_reference_steps(evaluator->reference, evaluator->cases + 1), evaluator->cases + 1);
    const char *reason = ignores_case ? "The simulator ignores CASE"
                         : reference != NULL && reference->values == NULL
                             ? "The reference failed on the held-out case"
                         : !sg_queue_is_open(queue)
                             ? "The tuning was stopped before a case was held out"
                         : queue->budget->is_given && sg_budget_is_short(queue->budget)
                             ? "--runs left too few runs for a held-out case"
                             : "The baseline failed on the held-out case";
    sg_tuning_doubt(tuning, "no-held-out", false,
                    "%s, so nothing shows whether the result holds on other data.", reason);
}
