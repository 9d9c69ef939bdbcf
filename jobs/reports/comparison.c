#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

static json_t *outcome_json(const sg_outcome *outcome, const char *name, bool has_curve) {
    json_t *object =
        json_pack("{ss si sf so so so sb}", "name", name, "exponentials", outcome->exponentials,
                  "step", outcome->step, "error", sg_json_figure(outcome->error), "ratio",
                  sg_json_figure(outcome->ratio), "observed_order", sg_json_figure(outcome->order),
                  "rounding", outcome->is_rounding);
    if (has_curve) {
        json_t *curve = json_array();
        for (int i = 0; i < outcome->curve_count; i++) {
            json_array_append_new(curve, json_pack("{sf sf}", "cost", outcome->curve[i].cost,
                                                   "error", outcome->curve[i].error));
        }
        json_object_set_new(object, "curve", curve);
    }
    return object;
}

json_t *sg_contest_to_json(const sg_contest *contest) {
    const sg_comparison *comparison = &contest->comparison;
    json_t *results = json_array();
    for (const sg_trial *trial = contest->trials; trial < contest->trials + contest->trial_count;
         trial++) {
        json_t *schemes = json_array();
        for (int i = 0; i < comparison->scheme_count; i++) {
            json_array_append_new(schemes,
                                  outcome_json(&trial->outcomes[i], comparison->schemes[i].name,
                                               comparison->wants_curves));
        }
        json_array_append_new(results,
                              json_pack("{ss sf sf so}", "problem", trial->testbed->name, "t_end",
                                        trial->t_end, "cost", trial->cost, "schemes", schemes));
    }
    return json_pack("{sI so}", "seed", (json_int_t)comparison->seed, "results", results);
}
