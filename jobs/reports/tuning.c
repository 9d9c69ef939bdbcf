#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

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

json_t *sg_tuning_to_json(const sg_tuning *tuning) {
    const sg_validation *validation = &tuning->validation;
    json_t *object = json_object();
    set_figure(object, "held_out_ratio", validation->held_out_ratio);
    set_figure(object, "steps_saved", 1 - 1 / validation->work_ratio);
    set_figure(object, "ratio", validation->ratio);
    set_figure(object, "untuned_ratio", validation->untuned_ratio);
    set_figure(object, "half_step_ratio", validation->half_step_ratio);
    set_figure(object, "double_step_ratio", validation->double_step_ratio);
    json_object_update_new(object,
                           json_pack("{s:s, s:b, s:b, s:o}", "baseline", tuning->baseline,
                                     "baseline_wins", validation->is_baseline_best, "trusted",
                                     sg_tuning_is_trusted(tuning), "doubts", doubts_json(tuning)));
    set_figure(object, "error", validation->error);
    set_figure(object, "baseline_error", validation->baseline_error);
    set_figure(object, "baseline_steps", validation->baseline_steps);
    json_object_update_new(object,
                           json_pack("{s:s, s:I}", "reference", tuning->reference,
                                     "reference_steps", (json_int_t)tuning->reference_steps));
    set_figure(object, "reference_error", tuning->reference_error);
    set_figure(object, "noise", tuning->noise);
    set_figure(object, "misfit", tuning->misfit);
    set_figure(object, "run_seconds", tuning->run_seconds);
    json_object_update_new(object, json_pack("{s:i, s:i, s:i, s:i, s:o?}", "features",
                                             tuning->features, "runs", tuning->runs, "runs_kept",
                                             tuning->runs_kept, "dropped", tuning->dropped,
                                             "directory", json_string(tuning->directory)));
    json_object_update_new(object, sg_results_to_json(&tuning->results));
    return object;
}
