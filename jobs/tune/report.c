#include "jobs/tune/report.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/search/naming.h"
#include "scheme/scheme_json.h"

#include <math.h>

static char *tuned_name(const sg_tune_request *request, int rank) {
    sg_text name = {0};
    if (request->tolerance > 0) {
        sg_text_add_size(&name, "tolerance-", request->tolerance);
    } else {
        sg_name_problem(&name, &request->problem, &request->wanted);
    }
    sg_text_printf(&name, rank > 0 ? "-tuned-no%d" : "-tuned", rank + 1);
    return sg_text_take(&name);
}

static bool is_from_catalog(const sg_variants *variants, const sg_tune_candidate *candidate) {
    const sg_variant *variant = sg_variants_find(variants, candidate);
    return variant != NULL && (variant->is_tried || candidate->origin.kind < SG_PROBE);
}

void sg_report_name_result(sg_tuning *tuning, const sg_variants *variants,
                           const sg_tune_candidate *result) {
    tuning->is_fitted = !is_from_catalog(variants, result);
    tuning->result = tuning->is_fitted
                         ? (sg_scheme_standing){.name = tuned_name(variants->request, 0),
                                                .order = result->scheme.order}
                         : sg_variant_standing(variants, sg_variants_find(variants, result));
}

void sg_report_figures(sg_scheme_standing *standing, const sg_step_result *result, double error) {
    standing->steps = (double)result->steps;
    standing->cost = sg_run_cost(result->candidate, result->steps);
    standing->error = error;
    standing->is_measured = true;
}

static json_t *purpose_json(const sg_tuning *tuning, long own_steps, double objective,
                            bool is_first) {
    json_t *steps = json_array();
    for (int i = 0; i < FLINT_MAX(tuning->step_count, 1); i++) {
        json_array_append_new(steps, json_integer(own_steps > 0 ? own_steps : tuning->steps[i]));
    }
    json_t *purpose =
        json_pack("{s:s, s:o, s:i, s:s?, s:o}", "simulator", tuning->simulator, "steps", steps,
                  "cases", tuning->cases, "baseline", tuning->baseline.name,
                  own_steps > 0 ? "cost" : "ratio", sg_json_figure(objective));
    if (tuning->tolerance > 0) {
        json_object_update_new(purpose, json_pack("{s:f, s:s}", "tolerance", tuning->tolerance,
                                                  "norm", sg_error_norm_names[tuning->norm]));
    }
    if (is_first) {
        json_object_set_new(
            purpose, own_steps > 0 ? "error" : "held_out_ratio",
            sg_json_figure(own_steps > 0 ? tuning->result.error : tuning->ratios.held_out));
        json_object_set_new(purpose, "trusted", json_boolean(sg_tuning_is_trusted(tuning)));
    }
    return purpose;
}

/* The credit is what exported code shows. */
static void label(sg_scheme *scheme, const sg_tuning *tuning, const sg_tune_request *request,
                  long steps, int rank) {
    sg_text credit = {0};
    sg_text_printf(&credit, "tuned with splitgen for %s at %ld", tuning->simulator,
                   steps > 0 ? steps : tuning->steps[0]);
    sg_text_add_size(&credit, " and ", tuning->step_count > 1 ? (double)tuning->steps[1] : 0);
    sg_text_add(&credit, " steps; it may be poor on other problems");
    sg_free(scheme->name);
    sg_free(scheme->credit);
    scheme->name = tuned_name(request, rank);
    scheme->credit = sg_text_take(&credit);
}

void sg_report_add_scheme(sg_tuning *tuning, const sg_variants *variants,
                          const sg_tune_candidate *candidate, long steps, double objective) {
    sg_results *results = &tuning->results;
    const int rank = results->count++;
    results->items = SG_RESIZE(sg_result, results->items, results->count);
    sg_result *result = &results->items[rank];
    *result = (sg_result){.objective = objective,
                          .hits = candidate->origin.hits,
                          .islands = candidate->origin.islands};
    sg_scheme *scheme = &result->scheme;
    sg_scheme_init_copy(scheme, &candidate->scheme);
    json_t *purpose = purpose_json(tuning, steps, objective, rank == 0);
    if (!is_from_catalog(variants, candidate)) {
        json_object_set_new(purpose, "direct", json_boolean(candidate->origin.kind < SG_PROBE));
        label(scheme, tuning, variants->request, steps, rank);
    }
    scheme->extra = scheme->extra != NULL ? scheme->extra : json_object();
    json_object_set_new(scheme->extra, "tuned_for", purpose);
    sg_result_measure(result);
    if (rank == 0) {
        tuning->result.order = result->order;
    }
}

static sg_status write_scheme(const sg_tuning *tuning, const sg_tune_request *request,
                              const sg_journal *journal, sg_error *error) {
    json_t *object = sg_result_to_file(tuning->results.items);
    char *name = tuned_name(request, 0);
    const sg_status status = sg_journal_write(journal, name, object, error);
    sg_free(name);
    json_decref(object);
    return status == SG_OK ? sg_result_write_best(tuning->directory, tuning->results.items, error)
                           : status;
}

sg_status sg_report_write(const sg_tuning *tuning, const sg_tune_request *request,
                          const sg_journal *journal, sg_error *error) {
    SG_TRY(tuning->directory != NULL ? write_scheme(tuning, request, journal, error) : SG_OK);
    return request->plot != NULL ? sg_file_write(request->plot, &tuning->diagram, error) : SG_OK;
}
