#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

static json_t *kicks_json(const sg_trial *trial, double cost) {
    return sg_trial_has_kicks(trial) ? json_real(sg_trial_in_unit(trial, cost)) : json_null();
}

static json_t *curve_json(const sg_trial *trial, const sg_outcome *outcome) {
    json_t *curve = json_array();
    for (const sg_work_point *at = outcome->curve; at < outcome->curve + outcome->curve_count;
         at++) {
        json_array_append_new(curve,
                              json_pack("{sf so sf so}", "cost", at->cost, "kicks",
                                        kicks_json(trial, at->cost), "error", at->errors.state,
                                        "energy_error", sg_json_figure(at->errors.energy)));
    }
    return curve;
}

static json_t *outcome_json(const sg_trial *trial, const sg_comparison *comparison, int index) {
    const sg_outcome *outcome = &trial->outcomes[index];
    json_t *object = json_pack(
        "{ss si so si sf so so so so sb}", "name", comparison->schemes[index].name, "exponentials",
        outcome->exponentials, "kicks",
        sg_trial_has_kicks(trial) ? json_integer(outcome->kicks) : json_null(),
        "processor_exponentials", outcome->processor_exponentials, "step", outcome->step, "error",
        sg_json_figure(outcome->errors.state), "energy_error",
        sg_json_figure(outcome->errors.energy), "ratio", sg_json_figure(outcome->ratio),
        "observed_order", sg_json_figure(outcome->order), "rounding", outcome->is_rounding);
    if (comparison->wants_curves) {
        json_object_set_new(object, "curve", curve_json(trial, outcome));
    }
    return object;
}

json_t *sg_compare_job_to_json(const sg_compare_job *compared) {
    const sg_comparison *comparison = &compared->comparison;
    json_t *results = json_array();
    for (const sg_trial *trial = compared->trials; trial < compared->trials + compared->trial_count;
         trial++) {
        json_t *schemes = json_array();
        for (int i = 0; i < comparison->scheme_count; i++) {
            json_array_append_new(schemes, outcome_json(trial, comparison, i));
        }
        json_array_append_new(results,
                              json_pack("{ss sf sf so so}", "problem", trial->testbed->name,
                                        "t_end", trial->t_end, "cost", trial->cost, "kicks",
                                        kicks_json(trial, trial->cost), "schemes", schemes));
    }
    return json_pack("{sI so}", "seed", (json_int_t)comparison->seed, "results", results);
}
