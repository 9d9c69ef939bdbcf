#include "jobs/reports/reports.h"

#include "scheme/scheme_json.h"

#include <math.h>

json_t *sg_observation_to_json(const sg_observation *observation) {
    json_t *runs = json_array();
    for (int i = 0; i < observation->count; i++) {
        const sg_observed_run *run = &observation->runs[i];
        json_array_append_new(runs, json_pack("{s:I, s:b, s:o, s:o}", "steps",
                                              (json_int_t)run->steps, "blew_up", run->blew_up,
                                              "difference", sg_json_figure(run->difference),
                                              "slope", sg_json_figure(run->slope)));
    }
    const double order = observation->order;
    return json_pack(
        "{s:b, s:o, s:s?, s:s?, s:o}", "passed", observation->is_passed, "observed_order",
        order == round(order) ? json_integer((json_int_t)order) : sg_json_figure(order), "cause",
        observation->cause, "message",
        observation->cause != NULL ? observation->complaint.message : NULL, "runs", runs);
}
