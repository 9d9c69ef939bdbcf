/* Looks for the best scheme: runs the untuned optimum and the probes, and then in rounds fits the
 * surrogate and runs the schemes that minimize it. */
#include "jobs/tune/plan.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "jobs/search/naming.h"
#include "jobs/search/results.h"

#include <math.h>
#include <string.h>

enum { NORMS = 24, KEPT_OF_EACH = 6, POOL = NORMS * KEPT_OF_EACH };
enum { MOST_HEAVY_ROWS = 6, SPARE_PROBES = 4, MOST_PROBES = 80 };

/* The searches of all norms together, in rounds. */
static const double probe_effort = 2;

/* A probe with a large error mostly shows the degrees that the fit lacks. */
static const double most_size = 8; /* over the median of the norms' best */

static const double least_leverage = 2;

typedef struct {
    sg_finding *finding;
    double *features;
    double size;
    bool is_taken;
} probe_choice;

typedef struct {
    probe_choice items[POOL];
    int count;
    double largest; /* that may be run */
} probe_pool;

int sg_probes_most(const sg_surrogate_search *search) {
    return FLINT_MIN(search->map.count + SPARE_PROBES, MOST_PROBES);
}

/* As a real problem's: a few combinations of the features matter much, and the rest a little. */
static void init_random_norm(sg_matrix *norm, const sg_surrogate_search *search, sg_random random) {
    const int count = search->map.count;
    const int heavy = 1 + sg_random_below(&random, MOST_HEAVY_ROWS);
    const double next_weight = sg_random_log_uniform(&random, 0.03, 3);
    const double rest = sg_random_log_uniform(&random, 0.01, 0.5);
    sg_matrix_init(norm, heavy + count, count);
    for (int k = 0; k < count; k++) {
        const double weight = k < search->map.leading ? 1 : next_weight;
        for (int row = 0; row < heavy; row++) {
            sg_matrix_row(norm, row)[k] = weight * sg_random_normal(&random);
        }
        sg_matrix_row(norm, heavy + k)[k] = weight * rest * exp(sg_random_normal(&random));
    }
}

static void add_to_pool(probe_pool *pool, const sg_surrogate_search *search,
                        const sg_finding *finding) {
    const size_t bytes = sg_finding_bytes(search->task.system.coefficients);
    sg_table table;
    sg_finding_table(&table, finding, &search->task);
    double *features = sg_features_of(&search->map, &table);
    pool->items[pool->count++] =
        (probe_choice){.finding = memcpy(sg_alloc(1, bytes), finding, bytes),
                       .features = features,
                       .size = sqrt(sg_dot(features, features, search->map.count))};
    sg_table_clear(&table);
}

static sg_status gather(probe_pool *pool, sg_surrogate_search *search, const sg_table *known,
                        sg_error *error) {
    const sg_random random = {(uint64_t)search->request->effort.seed};
    double sizes[NORMS];
    int count = 0;
    sg_status status = SG_OK;
    for (int i = 0; i < NORMS && status == SG_OK; i++) {
        sg_matrix norm;
        init_random_norm(&norm, search, sg_random_branch(random, (uint64_t)i));
        char name[32];
        snprintf(name, sizeof name, "norm %d", i);
        sg_findings findings;
        const sg_norm_request request = {&norm, name, probe_effort / NORMS,
                                         i % 2 == 0 ? known : NULL, false};
        status = sg_surrogate_search_run(&findings, search, &request, error);
        for (int rank = 0; status == SG_OK && rank < findings.count && rank < KEPT_OF_EACH;
             rank++) {
            add_to_pool(pool, search, sg_findings_at(&findings, rank));
            if (rank == 0) {
                sizes[count++] = pool->items[pool->count - 1].size;
            }
        }
        sg_findings_clear(&findings);
        sg_matrix_clear(&norm);
    }
    pool->largest = count > 0 ? most_size * sg_median(sizes, count) : 0;
    return status;
}

static void init_design(sg_matrix *design, sg_surrogate_search *search) {
    const sg_tune_state *state = search->state;
    sg_matrix_init_identity(design, search->map.count);
    for (int i = 0; i < state->candidates.count; i++) {
        sg_tune_candidate *candidate = state->candidates.items[i];
        bool is_run = true;
        for (int k = 0; k < state->settings->step_count; k++) {
            is_run =
                is_run && isfinite(sg_plain_error(state, candidate, sg_fitted_workload(state, k)));
        }
        if (is_run && sg_features_examine(&search->map, candidate)) {
            sg_design_add(design, candidate->features);
        }
    }
}

/* Of two that teach as much, the one with the smaller error teaches it more exactly. */
static probe_choice *most_informative(probe_pool *pool, const sg_matrix *design) {
    probe_choice *best = NULL;
    double most = 0;
    for (probe_choice *item = pool->items; item < pool->items + pool->count; item++) {
        if (item->is_taken || item->size > pool->largest) {
            continue;
        }
        const double leverage = sg_design_leverage(design, item->features);
        if (leverage > least_leverage && leverage / item->size > most) {
            most = leverage / item->size;
            best = item;
        }
    }
    return best;
}

/* Returns how many it has queued. */
static int queue_probes(probe_pool *pool, sg_surrogate_search *search, int most) {
    sg_tune_state *state = search->state;
    sg_matrix design;
    init_design(&design, search);
    int count = 0;
    for (probe_choice *item = NULL; count < most && !sg_progress_tell(state) &&
                                    (item = most_informative(pool, &design)) != NULL;) {
        item->is_taken = true;
        const sg_tune_candidate *probe = sg_surrogate_search_add(search, item->finding, SG_PROBE);
        if (probe != NULL && isnan(sg_fitted_ratio(state, probe))) {
            sg_queue_fitted(state, probe, false);
            sg_design_add(&design, item->features);
            count++;
        }
    }
    sg_matrix_clear(&design);
    return count;
}

/* Where runs are short, about half are kept for the rounds, which probe where it matters. */
static int affordable(const sg_surrogate_search *search) {
    const sg_tune_state *state = search->state;
    const int done = sg_state_count_kind(state, SG_PROBE);
    const int schemes = done + sg_state_count_kind(state, SG_PROPOSAL) +
                        sg_budget_left(state) / sg_state_runs_each(state);
    const int share = FLINT_MAX(schemes / 2, schemes - 10);
    return FLINT_MIN(FLINT_MIN(share, sg_probes_most(search)) - done,
                     sg_budget_left(state) / sg_state_runs_each(state));
}

/* A probe that fails leaves a gap, which the next batch fills. */
static sg_status run_batches(probe_pool *pool, sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    for (int count = 0; (count = queue_probes(pool, search, affordable(search))) > 0;) {
        sg_progress_expect(state, (count + 6) * sg_state_runs_each(state), 4);
        sg_progress_say(state, "Running %d probe%s", count, count == 1 ? "" : "s");
        SG_TRY(sg_queue_run(state, error));
    }
    return SG_OK;
}

static sg_status run_probes(sg_surrogate_search *search, sg_error *error) {
    if (affordable(search) <= 0) {
        return SG_OK;
    }
    const sg_tune_candidate *best = sg_best_own(search->state);
    probe_pool pool = {0};
    sg_status status = gather(&pool, search, best != NULL ? &best->scheme.table : NULL, error);
    if (status == SG_OK) {
        status = run_batches(&pool, search, error);
    }
    for (int i = 0; i < pool.count; i++) {
        sg_free(pool.items[i].finding);
        sg_free(pool.items[i].features);
    }
    return status;
}

enum { MOST_ROUNDS = 10, MOST_IDLE_ROUNDS = 3 };
enum { PROPOSALS = 3, EXAMINED_FINDINGS = 12 };

/* A scheme is worth its runs if it is foreseen to have at most this share of the best error. */
static const double worthwhile = 0.98;

/* Tables that differ by less are one scheme. */
static const double same_table = 1e-7;

/* The search is at home with objectives of the size of the natural measure. */
static void init_norm(sg_matrix *norm, const sg_fit *fit, const sg_tune_candidate *best) {
    const int count = fit->mean.rows;
    sg_matrix form;
    sg_matrix_init(&form, count, count);
    sg_add_scaled(form.entries, 1, fit->mean.entries, count * count);
    sg_add_scaled(form.entries, 1, fit->uncertainty.entries, count * count);
    const double scale =
        sqrt(sg_dot(best->features, best->features, count)) / sg_form_size(&form, best->features);
    sg_matrix_init_root(norm, &form);
    for (int i = 0; isnormal(scale) && i < norm->rows * count; i++) {
        norm->entries[i] *= scale;
    }
    sg_matrix_clear(&form);
}

static bool has_run(const sg_tune_state *state, const sg_table *table) {
    for (int i = 0; i < state->candidates.count; i++) {
        const sg_tune_candidate *candidate = state->candidates.items[i];
        if (candidate->kind != SG_EXTERNAL &&
            sg_table_distance(&candidate->scheme.table, table) < same_table &&
            !isnan(sg_fitted_ratio(state, candidate))) {
            return true;
        }
    }
    return false;
}

static bool is_promising(const sg_surrogate_search *search, const sg_finding *finding,
                         const sg_fit *fit, double best) {
    sg_table table;
    sg_finding_table(&table, finding, &search->task);
    double *features = sg_features_of(&search->map, &table);
    const bool is_worth_it =
        sg_form_size(&fit->mean, features) < worthwhile * best && !has_run(search->state, &table);
    sg_free(features);
    sg_table_clear(&table);
    return is_worth_it;
}

/* With few runs left, one at a time learns most from each. */
static void queue_proposals(sg_surrogate_search *search, const sg_findings *findings,
                            const sg_fit *fit, double best) {
    sg_tune_state *state = search->state;
    const int affordable = sg_budget_left(state) / sg_state_runs_each(state);
    const int most = FLINT_MIN(PROPOSALS, (affordable + 3) / 4);
    for (int rank = 0, count = 0;
         rank < findings->count && rank < EXAMINED_FINDINGS && count < most; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        const sg_tune_candidate *candidate =
            is_promising(search, finding, fit, best)
                ? sg_surrogate_search_add(search, finding, SG_PROPOSAL)
                : NULL;
        if (candidate != NULL) {
            sg_queue_fitted(state, candidate, false);
            count++;
        }
    }
}

static sg_status propose(sg_surrogate_search *search, sg_tune_candidate *best, int round,
                         sg_error *error) {
    sg_surrogate surrogate;
    sg_surrogate_init(&surrogate, search->state, &search->map);
    sg_features_examine(&search->map, best);
    sg_matrix norm;
    init_norm(&norm, &surrogate.fit, best);
    char name[32];
    snprintf(name, sizeof name, "round %d", round);
    sg_findings findings;
    const sg_status status = sg_surrogate_search_run(
        &findings, search, &(sg_norm_request){&norm, name, 1, &best->scheme.table, round == 1},
        error);
    if (status == SG_OK) {
        queue_proposals(search, &findings, &surrogate.fit, sg_fitted_ratio(search->state, best));
    }
    sg_findings_clear(&findings);
    sg_matrix_clear(&norm);
    sg_fit_clear(&surrogate.fit);
    return status;
}

static sg_status run_rounds(sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    for (int round = 1, idle = 0; round <= MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
        SG_TRY(sg_reference_refine(state, error));
        sg_tune_candidate *best = sg_best_own(state);
        if (best == NULL || sg_budget_left(state) < sg_state_runs_each(state) ||
            sg_fitted_ratio(state, best) <= search->request->effort.target) {
            break;
        }
        const int ahead = FLINT_MAX(4 - round, 1);
        sg_progress_expect(state, 2 * ahead * sg_state_runs_each(state), ahead + 1);
        SG_TRY(propose(search, best, round, error));
        if (state->queued == 0) {
            break;
        }
        SG_TRY(sg_queue_run(state, error));
        const double ratio = sg_fitted_ratio(state, sg_best_own(state));
        idle = ratio < worthwhile * sg_fitted_ratio(state, best) ? 0 : idle + 1;
        state->observer->progress.best = ratio;
        sg_progress_say(state, "Round %d: the best has %.3g times the baseline's error", round,
                        ratio);
    }
    return SG_OK;
}

/* With all that could make it go further. A new string. */
static char *describe_effort(const sg_tune_request *request, const sg_tune_state *state) {
    const sg_effort *effort = &request->effort;
    sg_text text = {0};
    sg_text_printf(&text, "%s --seed %ld --shard %d/%d", state->purpose, effort->seed,
                   effort->shard, effort->shards);
    sg_text_add_size(&text, " --runs ", request->settings.runs);
    sg_text_add_size(&text, " --timeout ", request->settings.timeout);
    sg_text_add_size(&text, " --starts ", (double)effort->starts);
    sg_text_add_size(&text, " --time ", effort->seconds);
    sg_text_add_size(&text, " --target ", effort->target);
    if (effort->from != NULL) {
        sg_text_add(&text, " --from ");
        sg_name_text(&text, effort->from);
    }
    return sg_text_take(&text);
}

static sg_status run_untuned(sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    sg_tune_candidate *untuned = NULL;
    for (int i = 0; i < state->candidates.count && search->request->effort.from == NULL; i++) {
        untuned =
            state->candidates.items[i]->kind == SG_UNTUNED ? state->candidates.items[i] : untuned;
    }
    SG_TRY(untuned == NULL ? sg_surrogate_search_untuned(&untuned, search, error) : SG_OK);
    sg_queue_fitted(state, untuned, false);
    return sg_queue_run(state, error);
}

static sg_status improve(sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    SG_TRY(sg_reference_refine(state, error));
    sg_progress_say(state, "Searching for probes, to beat %.60s", state->baseline->scheme.name);
    state->reserved -= sg_state_runs_each(state);
    SG_TRY(run_untuned(search, error));
    if (sg_reference_is_lost(state)) {
        return SG_OK;
    }
    SG_TRY(run_probes(search, error));
    if (sg_budget_left(state) >= 12 * sg_state_runs_each(state)) {
        SG_TRY(sg_baseline_revise(state, &search->map, error));
    }
    SG_TRY(run_rounds(search, error));
    SG_TRY(sg_baseline_revise(state, &search->map, error));
    return sg_reference_refine(state, error);
}

/* A tuning that has come to its end is not searched again: it would spend runs on what is left to
 * chance. */
sg_status sg_fitting_run(sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    json_t *finished = sg_journal_section(state->journal.notes, "finished");
    char *effort = describe_effort(search->request, state);
    json_int_t starts = 0;
    json_int_t islands = 0;
    sg_status status = SG_OK;
    if (json_unpack(json_object_get(finished, effort), "{s:I, s:I}", "starts", &starts, "islands",
                    &islands) == 0 &&
        sg_state_count_kind(state, SG_UNTUNED) > 0) {
        state->starts = starts;
        state->islands = islands;
    } else if ((status = improve(search, error)) == SG_OK && !state->observer->is_stopped) {
        json_object_set_new(finished, effort,
                            json_pack("{s:I, s:I}", "starts", (json_int_t)state->starts, "islands",
                                      (json_int_t)state->islands));
        status = sg_journal_save_notes(&state->journal, error);
    }
    sg_free(effort);
    return status;
}
