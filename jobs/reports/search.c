#include "jobs/reports/reports.h"
#include "scheme/cost.h"
#include "scheme/scheme_json.h"

#include <math.h>

static json_t *result_json(const sg_result *result) {
    json_t *object = sg_result_to_file(result);
    json_t *pair = json_object_get(object, "pair");
    json_t *searched = pair != NULL ? pair : object;
    json_object_set_new(searched, "next_term", sg_json_figure(result->next_term));
    json_object_set_new(searched, "largest_step", sg_json_figure(result->largest_step));
    json_object_set_new(searched, "stability_limit", sg_json_figure(result->stability_limit));
    json_object_set_new(object, "hits", json_integer(result->hits));
    json_object_set_new(object, "islands", json_integer(result->islands));
    return object;
}

json_t *sg_results_to_json(const sg_results *results) {
    json_t *schemes = json_array();
    for (int i = 0; i < results->count; i++) {
        json_array_append_new(schemes, result_json(&results->items[i]));
    }
    return json_pack("{s:s, s:I, s:I, s:i, s:o}", "problem", results->title, "starts",
                     (json_int_t)results->starts, "islands", (json_int_t)results->islands,
                     "distinct", results->distinct, "schemes", schemes);
}

static const sg_result *best_of(const sg_sweep_case *item) {
    return item->results.count > 0 ? item->results.items : NULL;
}

static json_t *case_json(const sg_sweep *sweep, const sg_sweep_case *item) {
    json_t *object =
        json_pack("{s:i, s:i, s:o*, s:I, s:s*}", "order", item->order, "stages", item->stages,
                  "directory", json_sprintf("%s/%s", sweep->directory, item->name), "starts",
                  (json_int_t)item->results.starts, "remark", item->remark);
    const sg_result *best = best_of(item);
    if (best != NULL) {
        json_object_set_new(object, sweep->is_of_pairs ? "extra_cost" : "cost",
                            json_integer(sg_result_cost(best)));
        json_object_set_new(object, "objective", json_real(best->objective));
        const sg_table *table = sg_result_table(best);
        json_object_set_new(object, sg_structure_traits(&table->structure).measure_key,
                            json_real(best->lem));
        const bool is_energy = item->results.measure.kind == SG_ENERGY;
        if (is_energy) {
            json_object_set_new(object, "stability_limit", sg_json_figure(best->stability_limit));
        }
        if ((is_energy || sg_kind_traits(table->structure.kind)->has_roles) &&
            !sweep->is_of_pairs) {
            json_object_set_new(object, "kicks", json_integer(sg_table_kicks(table)));
        }
        if (!sweep->is_of_pairs && isfinite(sg_sweep_efficiency(item))) {
            json_object_set_new(object, "efficiency", json_real(sg_sweep_efficiency(item)));
        }
    }
    return object;
}

static json_t *sweep_json(const sg_sweep *sweep) {
    json_t *cases = json_array();
    json_t *schemes = json_array();
    json_int_t starts = 0;
    for (int i = 0; i < sweep->count; i++) {
        const sg_result *best = best_of(&sweep->cases[i]);
        json_array_append_new(cases, case_json(sweep, &sweep->cases[i]));
        starts += sweep->cases[i].results.starts;
        size_t place = 0;
        for (int earlier = 0; best != NULL && earlier < i; earlier++) {
            const sg_result *other = best_of(&sweep->cases[earlier]);
            place += other != NULL && !sg_result_is_better(best, other);
        }
        if (best != NULL) {
            json_array_insert_new(schemes, place, result_json(best));
        }
    }
    return json_pack("{s:I, s:o, s:o}", "starts", starts, "cases", cases, "schemes", schemes);
}

json_t *sg_search_outcome_to_json(const sg_search_outcome *outcome) {
    if (outcome->sweep.is_complete) {
        return sweep_json(&outcome->sweep);
    }
    return outcome->results.title != NULL ? sg_results_to_json(&outcome->results) : NULL;
}

json_t *sg_generated_kernel_to_json(const sg_generated_kernel *kernel) {
    /* JSON has no way to give a folder whose name is not UTF-8. */
    return json_pack("{s:o*, s:i, s:i, s:i}", "directory", json_string(kernel->directory),
                     "unknowns", kernel->unknowns, "conditions", kernel->conditions,
                     "leading_terms", kernel->leading_terms);
}
