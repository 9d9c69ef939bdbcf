#include "jobs/tune/plot.h"

#include "base/memory.h"
#include "runtime/diagram.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Errors are shown so many times above and below the result's. */
static const double shown_range = 1000;

static int compare_marks(const void *first, const void *second) {
    const double difference = ((const sg_mark *)first)->cost - ((const sg_mark *)second)->cost;
    return (difference > 0) - (difference < 0);
}

/* A mark for each number of steps, with the largest error of the cases that were run. */
static void add_marks(sg_curve *curve, const sg_evaluator *evaluator,
                      const sg_tune_candidate *candidate, double lowest, double highest) {
    const sg_journal *journal = evaluator->queue->journal;
    const int first = curve->count;
    for (int i = 0; i < journal->count; i++) {
        const sg_run_key key = journal->runs[i]->key;
        if (key.table != candidate->key || key.steps % FLINT_MAX(evaluator->step_unit, 1) != 0) {
            continue;
        }
        const sg_mark mark = {
            sg_run_cost(candidate, key.steps),
            sg_error_known(evaluator, candidate, key.steps, (sg_cases){key.case_number, 1})};
        int place = first;
        while (place < curve->count && curve->marks[place].cost != mark.cost) {
            place++;
        }
        if (mark.value > lowest && mark.value < highest &&
            (place == curve->count || mark.value > curve->marks[place].value)) {
            curve->marks[place] = mark;
            curve->count += place == curve->count;
        }
    }
    qsort(curve->marks + first, (size_t)(curve->count - first), sizeof(sg_mark), compare_marks);
}

void sg_tuning_plot(sg_tuning *tuning, const sg_variants *variants, const sg_evaluator *evaluator,
                    sg_plotted_schemes plotted) {
    if (variants->request->plot == NULL) {
        return;
    }
    const sg_standing_text result = sg_standing_label(&tuning->result);
    const sg_standing_text baseline =
        plotted.baseline != NULL ? sg_standing_label(&tuning->baseline) : result;
    const sg_tune_candidate *schemes[] = {plotted.result, plotted.baseline, plotted.strang};
    const char *labels[] = {tuning->is_fitted ? "the fitted scheme" : result.text, baseline.text,
                            "Strang"};
    const char *names[SG_COUNT(schemes) + 1];
    const double level = tuning->tolerance > 0 ? tuning->tolerance
                                               : fmin(tuning->result.error, tuning->baseline.error);
    const double lowest = fmax(level / shown_range, 3 * sg_reference_error(evaluator->reference));
    const double highest = fmax(level, tuning->baseline.error) * shown_range;
    sg_panel panel;
    sg_panel_init(&panel, SG_COUNT(names), evaluator->queue->journal->count);
    panel.level = tuning->tolerance;
    snprintf(panel.title, sizeof panel.title,
             tuning->tolerance > 0 ? "tolerance %g" : "the runs of the tuning", tuning->tolerance);
    snprintf(panel.cost_label, sizeof panel.cost_label, "cost of a run");
    snprintf(panel.value_label, sizeof panel.value_label, "error (%s)",
             sg_error_norm_names[tuning->norm]);
    snprintf(panel.if_empty, sizeof panel.if_empty, "no error could be measured");
    int count = 0;
    for (int i = 0; i < SG_COUNT(schemes); i++) {
        if (schemes[i] != NULL &&
            (i == 0 || (schemes[i] != schemes[0] && schemes[i] != schemes[i - 1]))) {
            add_marks(&panel.curves[count], evaluator, schemes[i], lowest, highest);
            names[count++] = labels[i];
        }
    }
    for (const sg_variant *item = variants->items; item < variants->items + variants->count;
         item++) {
        if (item->is_tried && item->candidate != NULL &&
            sg_variants_find(variants, item->candidate) == item) {
            add_marks(&panel.curves[count], evaluator, item->candidate, lowest, highest);
        }
    }
    panel.curves[count].is_scattered = true;
    names[count++] = "the catalog's schemes";
    sg_diagram_format(&tuning->diagram, &panel, 1, names, count);
    sg_panel_clear(&panel, SG_COUNT(names));
}
