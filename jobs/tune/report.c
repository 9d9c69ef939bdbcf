#include "jobs/tune/report.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/plain_text.h"
#include "jobs/search/naming.h"
#include "jobs/tune/doubts.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/surrogate.h"
#include "scheme/scheme_json.h"

#include <math.h>
#include <stdlib.h>

enum { NAME_LIMIT = 200 };

typedef struct {
    const sg_entrant *entrant;
    double ratio;
} placing;

static int compare_placings(const void *first_entry, const void *second_entry) {
    const placing *first = first_entry;
    const placing *second = second_entry;
    if (first->ratio != second->ratio) {
        return first->ratio < second->ratio ? -1 : 1;
    }
    return (first->entrant->key > second->entrant->key) -
           (first->entrant->key < second->entrant->key);
}

static json_t *purpose_json(const sg_tuning *tuning, double ratio, bool is_winner) {
    json_t *steps = json_array();
    for (int i = 0; i < tuning->step_count; i++) {
        json_array_append_new(steps, json_integer(tuning->steps[i]));
    }
    json_t *purpose = json_pack("{s:s, s:o, s:i, s:s, s:o}", "simulator", tuning->simulator,
                                "steps", steps, "cases", tuning->verdict.cases, "baseline",
                                tuning->baseline, "ratio", sg_json_figure(ratio));
    if (is_winner) {
        json_object_set_new(purpose, "held_out_ratio",
                            sg_json_figure(tuning->verdict.held_out_ratio));
        json_object_set_new(purpose, "trusted", json_boolean(sg_tuning_is_trusted(tuning)));
    }
    return purpose;
}

static char *tuned_name(const sg_tune_request *request, int rank) {
    sg_text name = {0};
    sg_name_problem(&name, &request->problem, &request->wish);
    sg_text_printf(&name, rank > 0 ? "-tuned-no%d" : "-tuned", rank + 1);
    return sg_text_take(&name);
}

/* The credit is what exported code shows. */
static void label(sg_scheme *scheme, const sg_tuning *tuning, const sg_tune_request *request,
                  int rank) {
    sg_text credit = {0};
    sg_text_printf(&credit, "tuned with splitgen for %s at %ld", tuning->simulator,
                   tuning->steps[0]);
    if (tuning->step_count > 1) {
        sg_text_printf(&credit, " and %ld", tuning->steps[1]);
    }
    sg_text_add(&credit, " steps; it may be poor on other problems");
    sg_free(scheme->name);
    sg_free(scheme->credit);
    scheme->name = tuned_name(request, rank);
    scheme->credit = sg_text_take(&credit);
}

static void init_result(sg_result *result, const placing *placed, int rank, const sg_tuning *tuning,
                        const sg_lab *lab) {
    const sg_entrant *entrant = placed->entrant;
    *result =
        (sg_result){.objective = placed->ratio, .hits = entrant->hits, .islands = entrant->islands};
    sg_scheme *scheme = &result->scheme;
    sg_scheme_init_copy(scheme, &entrant->scheme);
    if (entrant != lab->baseline) {
        label(scheme, tuning, lab->request, rank);
    }
    scheme->extra = scheme->extra != NULL ? scheme->extra : json_object();
    json_object_set_new(scheme->extra, "tuned_for", purpose_json(tuning, placed->ratio, rank == 0));
    sg_result_measure(result);
}

static void rank_schemes(sg_tuning *tuning, const sg_lab *lab) {
    const sg_entrant *winner = sg_winner(lab);
    placing *placings = SG_NEW(placing, lab->entrants.count);
    placings[0] = (placing){winner, sg_fitted_ratio(lab, winner)};
    int count = 1;
    for (int i = 0; i < lab->entrants.count; i++) {
        const sg_entrant *entrant = lab->entrants.items[i];
        const double ratio = entrant->role != SG_STRANGER ? sg_fitted_ratio(lab, entrant) : NAN;
        tuning->dropped += isinf(ratio) != 0;
        if (isfinite(ratio) && entrant != winner) {
            placings[count++] = (placing){entrant, ratio};
        }
    }
    qsort(placings + 1, (size_t)count - 1, sizeof *placings, compare_placings);
    sg_results *results = &tuning->results;
    *results = (sg_results){.title = sg_strdup(lab->title),
                            .starts = lab->starts,
                            .islands = lab->islands,
                            .distinct = count,
                            .count = FLINT_MIN(count, lab->request->effort.top)};
    results->items = SG_NEW(sg_result, results->count);
    for (int rank = 0; rank < results->count; rank++) {
        init_result(&results->items[rank], &placings[rank], rank, tuning, lab);
    }
    sg_free(placings);
}

/* The next stage count takes best.json, so each problem also has a file of its own. */
static sg_status write_winner(const sg_tuning *tuning, const sg_tune_request *request,
                              sg_error *error) {
    json_t *object = sg_result_to_file(tuning->results.items);
    sg_text content = {0};
    sg_json_format(&content, object);
    char *name = tuned_name(request, 0);
    char *path = sg_format("%s/%s.json", tuning->directory, name);
    const sg_status status = sg_file_write(path, &content, error);
    sg_free(path);
    sg_free(name);
    sg_text_clear(&content);
    json_decref(object);
    return status == SG_OK ? sg_result_write_best(tuning->directory, tuning->results.items, error)
                           : status;
}

static char *name_of(const sg_entrant *entrant) {
    return sg_plain_text(entrant->scheme.name != NULL ? entrant->scheme.name : "", NAME_LIMIT);
}

sg_status sg_outcome_record(sg_tuning *tuning, const sg_scout *scout, sg_error *error) {
    const sg_lab *lab = scout->lab;
    sg_forecast forecast;
    sg_forecast_init(&forecast, scout);
    tuning->features = scout->features;
    tuning->fitted_schemes = forecast.schemes;
    tuning->misfit = forecast.schemes > 2 ? forecast.fit.misfit : NAN;
    sg_forecast_clear(&forecast);
    tuning->baseline = name_of(lab->baseline);
    tuning->baseline_order = lab->baseline->scheme.order;
    tuning->reference = name_of(lab->reference);
    tuning->reference_steps = lab->reference_steps;
    tuning->reference_error = lab->reference_error;
    tuning->noise = lab->noise;
    tuning->runs = lab->started;
    tuning->run_seconds = lab->pace.run_seconds;
    tuning->runs_kept = lab->journal.count;
    sg_doubts_raise(tuning, lab);
    rank_schemes(tuning, lab);
    return tuning->directory != NULL ? write_winner(tuning, lab->request, error) : SG_OK;
}
