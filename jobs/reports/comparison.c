#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

static json_t *kicks_json(const sg_trial *trial, double cost) {
    return trial->kick_cost > 0 ? json_real(sg_trial_in_unit(trial, cost)) : json_null();
}

static void add_acceptance(json_t *object, const sg_trial *trial, sg_work_point point) {
    if (sg_trial_is_monte_carlo(trial)) {
        json_object_update_new(object, json_pack("{sf sf}", "acceptance", point.errors.acceptance,
                                                 "rate", sg_trial_rate(trial, point)));
    }
}

static json_t *point_json(const sg_trial *trial, const sg_outcome *outcome, sg_work_point point) {
    json_t *object =
        json_pack("{sf so sf so so}", "cost", point.cost, "kicks", kicks_json(trial, point.cost),
                  "step", outcome->cost / point.cost, "error", sg_json_figure(point.errors.state),
                  "energy_error", sg_json_figure(point.errors.energy));
    add_acceptance(object, trial, point);
    return object;
}

static json_t *curve_json(const sg_trial *trial, const sg_outcome *outcome) {
    json_t *curve = json_array();
    for (int i = 0; i < outcome->curve_count; i++) {
        json_array_append_new(curve, point_json(trial, outcome, outcome->curve[i]));
    }
    return curve;
}

static json_t *best_json(const sg_trial *trial, const sg_outcome *outcome) {
    if (outcome->best.errors.acceptance == 0) {
        return json_null();
    }
    json_t *best = point_json(trial, outcome, outcome->best);
    json_object_set_new(best, "gain",
                        sg_json_figure(sg_trial_rate(trial, outcome->best) /
                                       sg_trial_rate(trial, trial->outcomes->best)));
    return best;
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
    json_object_set_new(object, "cost", json_real(outcome->cost));
    add_acceptance(object, trial, (sg_work_point){trial->cost, outcome->errors});
    if (sg_trial_is_monte_carlo(trial)) {
        json_object_set_new(object, "best", best_json(trial, outcome));
    }
    if (outcome->curve_count > 0 || comparison->wants_curves) {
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
