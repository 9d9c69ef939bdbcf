#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

#include <math.h>

static void set_figure(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, sg_json_figure(value));
}

static json_t *doubts_json(const sg_tuning *tuning) {
    json_t *doubts = json_array();
    for (int i = 0; i < tuning->doubt_count; i++) {
        const sg_doubt *doubt = &tuning->doubts[i];
        json_array_append_new(doubts, json_pack("{s:s, s:b, s:s}", "kind", doubt->kind, "grave",
                                                doubt->is_grave, "message", doubt->message));
    }
    return doubts;
}

/* A whole number stays one. */
static void set_count(json_t *object, const char *key, double value) {
    json_object_set_new(object, key,
                        value == round(value) && value < 1e15 ? json_integer((json_int_t)value)
                                                              : sg_json_figure(value));
}

static json_t *standing_json(const sg_scheme_standing *standing) {
    json_t *object = json_pack("{s:s, s:s, s:b, s:i, s:b}", "name", standing->name, "operators",
                               standing->operators.text, "published", standing->is_published,
                               "order", standing->order, "measured", standing->is_measured);
    set_count(object, "cost", standing->cost);
    set_count(object, "steps", standing->steps);
    return object;
}

static void add_tolerance(json_t *object, const sg_tuning *tuning) {
    const sg_reach *reach = &tuning->reach;
    json_object_update_new(object, json_pack("{s:f, s:b, s:s?}", "tolerance", tuning->tolerance,
                                             "met", tuning->cause == NULL, "cause", tuning->cause));
    set_count(object, "baseline_cost", tuning->baseline.cost);
    set_count(object, "baseline_steps", tuning->baseline.steps);
    set_count(object, "strang_cost", tuning->strang.cost);
    json_object_set_new(object, "strang_estimated", json_boolean(!tuning->strang.is_measured));
    json_object_set_new(object, "held_out_cases", json_integer(reach->held_out_cases));
    set_figure(object, "worst_error", reach->worst_error);
    set_figure(object, "step_margin", reach->step_margin);
    json_t *nearby = json_array();
    for (int i = 0; i < reach->nearby_count; i++) {
        json_array_append_new(nearby,
                              json_pack("{s:I, s:o}", "steps", (json_int_t)reach->nearby[i].steps,
                                        "error", sg_json_figure(reach->nearby[i].error)));
    }
    json_t *ranking = json_array();
    for (int i = 0; i < tuning->ranking_count; i++) {
        json_array_append_new(ranking, standing_json(&tuning->ranking[i]));
    }
    json_object_update_new(object, json_pack("{s:o, s:o}", "nearby", nearby, "ranking", ranking));
}

static void add_ratios(json_t *object, const sg_tuning *tuning) {
    const sg_ratios *ratios = &tuning->ratios;
    set_figure(object, "held_out_ratio", ratios->held_out);
    set_figure(object, "steps_saved", 1 - tuning->result.cost / tuning->equal_error_cost);
    set_count(object, "baseline_cost", tuning->equal_error_cost);
    set_figure(object, "baseline_steps", tuning->baseline.steps);
    set_figure(object, "ratio", ratios->fitted);
    set_figure(object, "untuned_ratio", ratios->untuned);
    set_figure(object, "half_step_ratio", ratios->half_step);
    set_figure(object, "double_step_ratio", ratios->double_step);
    set_figure(object, "misfit", tuning->fit.misfit);
    json_object_update_new(object, json_pack("{s:i, s:i}", "features", tuning->fit.features,
                                             "dropped", tuning->fit.dropped));
}

json_t *sg_tuning_to_json(const sg_tuning *tuning) {
    json_t *object = json_object();
    set_count(object, "steps", tuning->result.steps);
    set_count(object, "cost", tuning->result.cost);
    set_figure(object, "error", tuning->result.error);
    json_object_update_new(
        object, json_pack("{s:s, s:b, s:s?, s:s?, s:b}", "norm", sg_error_norm_names[tuning->norm],
                          "fitted", tuning->is_fitted, "baseline", tuning->baseline.name,
                          "baseline_operators",
                          tuning->baseline.name != NULL ? tuning->baseline.operators.text : NULL,
                          "baseline_wins", tuning->is_baseline_best));
    set_figure(object, "baseline_error", tuning->baseline.error);
    (tuning->tolerance > 0 ? add_tolerance : add_ratios)(object, tuning);
    json_object_set_new(object, "order_check",
                        isnan(tuning->observed_order)
                            ? json_null()
                            : json_pack("{s:s, s:i, s:f}", "scheme", tuning->order_witness.name,
                                        "order", tuning->order_witness.order, "observed",
                                        tuning->observed_order));
    json_object_update_new(
        object, json_pack("{s:b, s:o, s:s, s:I}", "trusted", sg_tuning_is_trusted(tuning), "doubts",
                          doubts_json(tuning), "reference", tuning->reference, "reference_steps",
                          (json_int_t)tuning->reference_steps));
    set_figure(object, "reference_error", tuning->reference_error);
    set_figure(object, "noise", tuning->noise);
    set_figure(object, "run_seconds", tuning->run_seconds);
    json_object_update_new(object, json_pack("{s:i, s:i, s:o?}", "runs", tuning->runs, "runs_kept",
                                             tuning->runs_kept, "directory",
                                             json_string(tuning->directory)));
    json_object_update_new(object, sg_results_to_json(&tuning->results));
    return object;
}
