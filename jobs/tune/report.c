/* Turns a finished tuning into its outcome: the figures, the doubts about them, the ranked schemes
 * and the files of the best. */
#include "jobs/tune/plan.h"

#include "base/memory.h"
#include "base/text.h"
#include "jobs/search/naming.h"
#include "scheme/scheme_json.h"

#include <math.h>
#include <stdlib.h>

/* An error is not known where the reference's own, or the noise, is more than this share of it. */
static const double most_uncertainty = 0.3;

static const double most_misfit = 0.3;

/* Of the held-out ratio over the fitted one. */
static const double most_loss = 5;

/* Of the size of the values: differences below this may be rounding. */
static const double rounding = 3e-13;

SG_PRINTF(4)
static void add_doubt(sg_tuning *tuning, const char *kind, bool is_grave, const char *format, ...) {
    sg_text message = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&message, format, values);
    va_end(values);
    tuning->doubts[tuning->doubt_count++] = (sg_doubt){kind, is_grave, sg_text_take(&message)};
}

static double baseline_error(const sg_tune_state *state) {
    return sg_error_at_cost(state, state->baseline,
                            sg_fitted_workload(state, state->settings->step_count - 1));
}

bool sg_reference_is_lost(const sg_tune_state *state) {
    return state->reference_error > most_uncertainty * baseline_error(state);
}

static double rounding_of(const sg_tune_state *state) {
    return rounding *
           sg_simulation_size(sg_state_find(state, state->reference, state->reference_steps, 1));
}

/* Returns whether there is one. It then explains any misfit. */
static bool doubt_measurement(sg_tuning *tuning, const sg_tune_state *state) {
    const double least = sg_least_error(state);
    const bool is_lost = sg_reference_is_lost(state);
    const bool is_uncertain = fmax(state->reference_error, state->noise) > most_uncertainty * least;
    if (least < rounding_of(state) && (is_uncertain || !(tuning->misfit < most_misfit))) {
        add_doubt(tuning, "rounding", is_lost || baseline_error(state) < rounding_of(state),
                  "The errors, down to %.1e, are near rounding. Take fewer --steps.", least);
    } else if (state->noise > most_uncertainty * least) {
        add_doubt(
            tuning, "noise", false,
            "The best error, %.1e, is near the simulator's noise or last digit, %.1e, so the true "
            "ratio may be another. Take fewer --steps.",
            least, state->noise);
    } else if (is_lost) {
        add_doubt(
            tuning, "chaos", true,
            "The reference does not converge: with %ld steps it is still unsure by %.1e, and the "
            "baseline's error is %.1e. The run is chaotic and too long, or its times depend on "
            "STEPS. Tune on a shorter time.",
            state->reference_steps, state->reference_error, baseline_error(state));
    } else if (is_uncertain) {
        add_doubt(
            tuning, "reference", false,
            "The best error, %.1e, is near that of the reference, %.1e, so the true ratio may be "
            "another.",
            least, state->reference_error);
    } else {
        return false;
    }
    return true;
}

static const char *structure_advice(const sg_structure *structure) {
    if (!sg_kind_traits(structure->kind)->takes_gradients) {
        return "";
    }
    return structure->has_gradient
               ? " Or the flows are others than rkn needs: A is the drift, B the kick, and a "
                 "gradient g adds 2 g h^3 f'(q) M f(q) to p."
               : " Or the flows are others than rkn needs: A is the drift, and B the kick.";
}

static void doubt_fit(sg_tuning *tuning, const sg_tune_state *state) {
    const sg_validation *validation = &tuning->validation;
    const bool is_short_of_runs = state->settings->runs > 0 && sg_budget_left(state) < 8 &&
                                  tuning->fitted_schemes < tuning->features;
    const bool is_unsettled = validation->baseline_order < 0.7 && validation->baseline_error > 0;
    if (is_unsettled || (tuning->misfit > most_misfit && !is_short_of_runs &&
                         tuning->fitted_schemes >= FLINT_MIN(tuning->features, 12))) {
        add_doubt(
            tuning, "chaos", true,
            "The errors do not follow the leading error terms: %s. The run is chaotic and too "
            "long, or the step is too large. Tune on a shorter time, or with more --steps.%s",
            is_unsettled ? "the baseline's hardly falls at half the step"
                         : "the fit misses a typical run by much of its error",
            structure_advice(&state->problem->structure));
    } else if (is_short_of_runs) {
        add_doubt(tuning, "few-runs", false,
                  "Only %d schemes were run for %d features%s, so more --runs may gain more.",
                  tuning->fitted_schemes, tuning->features,
                  isnan(state->reference_error) ? ", and the reference was not checked" : "");
    }
}

static void add_failure(sg_tuning *tuning, const sg_tune_state *state) {
    const int number = state->cases + 1;
    const sg_simulation *run =
        sg_state_find(state, sg_winner(state), state->settings->steps[0], number);
    char *failure =
        sg_plain_text(run != NULL && run->failure != NULL ? run->failure : "failed", 200);
    add_doubt(
        tuning, "overfit", true,
        "With the tuned scheme on case %d, which is held out, the simulator %s. Fit more --cases, "
        "or raise --steps.",
        number, failure);
    sg_free(failure);
}

static void doubt_transfer(sg_tuning *tuning, const sg_tune_state *state) {
    const sg_validation *validation = &tuning->validation;
    const double held_out = validation->held_out_ratio;
    if (validation->ignores_case) {
        add_doubt(
            tuning, "no-held-out", false,
            "The simulator ignores CASE, so nothing shows whether the gain holds on other data.");
    } else if (isnan(held_out)) {
        add_doubt(tuning, "no-held-out", false,
                  "%s case %d, so nothing shows whether the gain holds on other data.",
                  sg_budget_left(state) > 0 ? "The baseline or the reference failed on"
                                            : "--runs left too few runs for",
                  validation->cases + 1);
    } else if (isinf(held_out)) {
        add_failure(tuning, state);
    } else if (held_out > 1 || held_out > most_loss * validation->ratio) {
        add_doubt(
            tuning, "overfit", held_out > 1,
            "The ratio is %.2g on the fitted data and %.2g on the held-out case, so the scheme is "
            "fitted to the particular data. Fit more --cases, or print more numbers.",
            validation->ratio, held_out);
    }
}

static void doubt_steps(sg_tuning *tuning) {
    const sg_validation *validation = &tuning->validation;
    const bool is_half = !(validation->double_step_ratio > 1);
    if (validation->half_step_ratio > 1 || validation->double_step_ratio > 1) {
        const long steps = is_half ? tuning->steps[tuning->step_count - 1] : tuning->steps[0] / 2;
        add_doubt(
            tuning, "step", false,
            "At %s the step the baseline is better. To run there too, tune with --steps %ld,%ld.",
            is_half ? "half" : "twice", is_half ? tuning->steps[0] : steps,
            is_half ? 2 * steps : tuning->steps[tuning->step_count - 1]);
    }
}

/* Returns whether it names a failure that is no blow-up, and so may not be the scheme's fault. */
static bool name_failure(sg_text *text, const sg_tune_state *state,
                         const sg_tune_candidate *candidate) {
    const sg_simulation *run = sg_failed_run(state, candidate);
    if (run == NULL) {
        return false;
    }
    char *name = sg_plain_text(candidate->scheme.name, 200);
    char *failure = sg_plain_text(run->failure, 200);
    sg_text_printf(text, "With %s at %ld steps on case %d, the simulator %s. ", name,
                   run->key.steps, run->key.case_number, failure);
    sg_free(failure);
    sg_free(name);
    return !sg_simulation_blew_up(run);
}

static void doubt_published(sg_tuning *tuning, const sg_tune_state *state) {
    sg_text lost = {0};
    sg_text others = {0};
    bool is_grave = false;
    const sg_tune_candidate *reference = state->published_reference;
    for (int i = 0; i < state->published.count; i++) {
        const sg_tune_candidate *published = state->published.items[i];
        const bool is_lost = isinf(sg_fitted_ratio(state, published));
        is_grave |= name_failure(is_lost ? &lost : &others, state, published) && is_lost;
        reference = published == reference ? NULL : reference;
    }
    if (reference != NULL) {
        name_failure(&others, state, reference);
    }
    if (lost.length > 0) {
        add_doubt(tuning, "baseline-lost", is_grave,
                  "%sThe baseline, %s, is only the best of the rest%s.", lost.bytes,
                  tuning->baseline,
                  is_grave ? ", so the gain may be overstated. Resuming tries the failed runs again"
                           : "");
    }
    if (others.length > 0) {
        add_doubt(tuning, "failed-run", false, "%sThe figures rest on the other runs.",
                  others.bytes);
    }
    sg_text_clear(&others);
    sg_text_clear(&lost);
}

static void raise_doubts(sg_tuning *tuning, const sg_tune_state *state) {
    if (!doubt_measurement(tuning, state)) {
        doubt_fit(tuning, state);
    }
    if (!tuning->validation.is_baseline_best && sg_tuning_is_trusted(tuning)) {
        doubt_transfer(tuning, state);
        doubt_steps(tuning);
    }
    doubt_published(tuning, state);
    if (tuning->baseline_order != state->problem->order && state->settings->baseline == NULL) {
        add_doubt(
            tuning, "baseline-order", false,
            "The catalog has no published scheme of this order that the simulator can run, so the "
            "baseline has order %d.",
            tuning->baseline_order);
    }
}

enum { NAME_LIMIT = 200 };

typedef struct {
    const sg_tune_candidate *candidate;
    double ratio;
} ranked_scheme;

static int compare_ranked(const void *first_entry, const void *second_entry) {
    const ranked_scheme *first = first_entry;
    const ranked_scheme *second = second_entry;
    if (first->ratio != second->ratio) {
        return first->ratio < second->ratio ? -1 : 1;
    }
    return (first->candidate->key > second->candidate->key) -
           (first->candidate->key < second->candidate->key);
}

static json_t *purpose_json(const sg_tuning *tuning, double ratio, bool is_winner) {
    json_t *steps = json_array();
    for (int i = 0; i < tuning->step_count; i++) {
        json_array_append_new(steps, json_integer(tuning->steps[i]));
    }
    json_t *purpose = json_pack("{s:s, s:o, s:i, s:s, s:o}", "simulator", tuning->simulator,
                                "steps", steps, "cases", tuning->validation.cases, "baseline",
                                tuning->baseline, "ratio", sg_json_figure(ratio));
    if (is_winner) {
        json_object_set_new(purpose, "held_out_ratio",
                            sg_json_figure(tuning->validation.held_out_ratio));
        json_object_set_new(purpose, "trusted", json_boolean(sg_tuning_is_trusted(tuning)));
    }
    return purpose;
}

static char *tuned_name(const sg_tune_request *request, int rank) {
    sg_text name = {0};
    sg_name_problem(&name, &request->problem, &request->wanted);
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

static void init_result(sg_result *result, const ranked_scheme *ranked, int rank,
                        const sg_tuning *tuning, const sg_surrogate_search *search) {
    const sg_tune_candidate *candidate = ranked->candidate;
    *result = (sg_result){
        .objective = ranked->ratio, .hits = candidate->hits, .islands = candidate->islands};
    sg_scheme *scheme = &result->scheme;
    sg_scheme_init_copy(scheme, &candidate->scheme);
    if (candidate != search->state->baseline) {
        label(scheme, tuning, search->request, rank);
    }
    scheme->extra = scheme->extra != NULL ? scheme->extra : json_object();
    json_object_set_new(scheme->extra, "tuned_for", purpose_json(tuning, ranked->ratio, rank == 0));
    sg_result_measure(result);
}

static void rank_schemes(sg_tuning *tuning, const sg_surrogate_search *search) {
    const sg_tune_state *state = search->state;
    const sg_tune_candidate *winner = sg_winner(state);
    ranked_scheme *ranking = SG_NEW(ranked_scheme, state->candidates.count);
    ranking[0] = (ranked_scheme){winner, sg_fitted_ratio(state, winner)};
    int count = 1;
    for (int i = 0; i < state->candidates.count; i++) {
        const sg_tune_candidate *candidate = state->candidates.items[i];
        const double ratio =
            candidate->kind != SG_EXTERNAL ? sg_fitted_ratio(state, candidate) : NAN;
        tuning->dropped += isinf(ratio) != 0;
        if (isfinite(ratio) && candidate != winner) {
            ranking[count++] = (ranked_scheme){candidate, ratio};
        }
    }
    qsort(ranking + 1, (size_t)count - 1, sizeof *ranking, compare_ranked);
    sg_results *results = &tuning->results;
    *results = (sg_results){.title = sg_strdup(state->title),
                            .starts = state->starts,
                            .islands = state->islands,
                            .distinct = count,
                            .count = FLINT_MIN(count, search->request->effort.top)};
    results->items = SG_NEW(sg_result, results->count);
    for (int rank = 0; rank < results->count; rank++) {
        init_result(&results->items[rank], &ranking[rank], rank, tuning, search);
    }
    sg_free(ranking);
}

/* The next stage count takes best.json, so each problem also has a file of its own. */
static sg_status write_winner(const sg_tuning *tuning, const sg_surrogate_search *search,
                              sg_error *error) {
    json_t *object = sg_result_to_file(tuning->results.items);
    char *name = tuned_name(search->request, 0);
    const sg_status status = sg_journal_write(&search->state->journal, name, object, error);
    sg_free(name);
    json_decref(object);
    return status == SG_OK ? sg_result_write_best(tuning->directory, tuning->results.items, error)
                           : status;
}

static char *name_of(const sg_tune_candidate *candidate) {
    return sg_plain_text(candidate->scheme.name != NULL ? candidate->scheme.name : "", NAME_LIMIT);
}

sg_status sg_report_tuning(sg_tuning *tuning, const sg_surrogate_search *search, sg_error *error) {
    const sg_tune_state *state = search->state;
    sg_surrogate surrogate;
    sg_surrogate_init(&surrogate, search->state, &search->map);
    tuning->features = search->map.count;
    tuning->fitted_schemes = surrogate.schemes;
    tuning->misfit = surrogate.schemes > 2 ? surrogate.fit.misfit : NAN;
    sg_fit_clear(&surrogate.fit);
    tuning->baseline = name_of(state->baseline);
    tuning->baseline_order = state->baseline->scheme.order;
    tuning->reference = name_of(state->reference);
    tuning->reference_steps = state->reference_steps;
    tuning->reference_error = state->reference_error;
    tuning->noise = state->noise;
    tuning->runs = state->started;
    tuning->run_seconds = state->timing.run_seconds;
    tuning->runs_kept = state->journal.count;
    raise_doubts(tuning, state);
    rank_schemes(tuning, search);
    return tuning->directory != NULL ? write_winner(tuning, search, error) : SG_OK;
}
