/* Keeps the schemes that take part in a tuning, and loads them again from its folder. */
#include "runtime/tune/state.h"

#include "base/memory.h"
#include "scheme/cost.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* As tuning.json has them. */
static const char *const kind_names[] = {"external", "probe", "candidate", "untuned"};

void sg_tune_candidates_add(sg_tune_candidates *candidates, sg_tune_candidate *candidate) {
    candidates->items = sg_resize(candidates->items, (size_t)candidates->count + 1, sizeof(void *));
    candidates->items[candidates->count++] = candidate;
}

int sg_state_cost_of(const sg_tune_state *state, const sg_table *table) {
    const int cost =
        (int)sg_table_cost(table, &sg_kind_traits(state->problem->structure.kind)->costs);
    return cost > 0 ? cost : 1;
}

static int cost_of_system(const sg_tune_state *state, const sg_system *system) {
    const sg_problem *problem = &system->problem;
    sg_table table;
    sg_table_init_under(&table, problem->operators, problem->stages, &problem->structure);
    for (int i = 0; i < system->coefficients; i++) {
        sg_number_set_double(&table.coefficients[i], !sg_system_is_zero(system, i), 0);
    }
    const int cost = sg_state_cost_of(state, &table);
    sg_table_clear(&table);
    return cost;
}

static sg_phrase key_text(const sg_tune_candidate *candidate) {
    sg_phrase key;
    snprintf(key.text, sizeof key.text, "%016" PRIx64, candidate->key);
    return key;
}

static json_t *stored_kinds(const sg_tune_state *state) {
    return sg_journal_section(sg_journal_section(state->journal.notes, "problems"), state->title);
}

static void load_kind(const sg_tune_state *state, sg_tune_candidate *candidate) {
    const char *name = "";
    json_int_t hits = 0;
    json_int_t islands = 0;
    json_unpack(json_object_get(stored_kinds(state), key_text(candidate).text), "{s:s, s:I, s:I}",
                "role", &name, "hits", &hits, "islands", &islands);
    for (sg_tune_candidate_kind kind = SG_PROBE; kind <= SG_UNTUNED; kind++) {
        candidate->kind = strcmp(name, kind_names[kind]) == 0 ? kind : candidate->kind;
    }
    candidate->hits = hits;
    candidate->islands = islands;
    candidate->cost = candidate->kind != SG_EXTERNAL ? state->cost : candidate->cost;
}

sg_tune_candidate *sg_state_candidate(const sg_tune_state *state, uint64_t key) {
    for (int i = 0; i < state->candidates.count; i++) {
        if (state->candidates.items[i]->key == key) {
            return state->candidates.items[i];
        }
    }
    return NULL;
}

sg_tune_candidate *sg_state_add(sg_tune_state *state, const sg_scheme *scheme) {
    const uint64_t key = sg_table_key(&scheme->table, state->problem->is_complex);
    sg_tune_candidate *candidate = sg_state_candidate(state, key);
    if (candidate == NULL) {
        candidate = SG_NEW(sg_tune_candidate, 1);
        *candidate =
            (sg_tune_candidate){.key = key, .cost = sg_state_cost_of(state, &scheme->table)};
        sg_scheme_init_copy(&candidate->scheme, scheme);
        load_kind(state, candidate);
        sg_tune_candidates_add(&state->candidates, candidate);
    }
    return candidate;
}

void sg_state_set_kind(sg_tune_state *state, sg_tune_candidate *candidate,
                       sg_tune_candidate_kind kind, int64_t hits, int64_t islands) {
    if (kind > candidate->kind) {
        json_object_set_new(stored_kinds(state), key_text(candidate).text,
                            json_pack("{s:s, s:I, s:I}", "role", kind_names[kind], "hits",
                                      (json_int_t)hits, "islands", (json_int_t)islands));
        load_kind(state, candidate);
    }
}

int sg_state_count_kind(const sg_tune_state *state, sg_tune_candidate_kind kind) {
    int count = 0;
    for (int i = 0; i < state->candidates.count; i++) {
        const sg_tune_candidate *candidate = state->candidates.items[i];
        bool is_run = candidate->kind == kind;
        for (int number = 1; is_run && number <= state->cases; number++) {
            is_run =
                sg_state_find(state, candidate, sg_most_steps(state->settings), number) != NULL;
        }
        count += is_run;
    }
    return count;
}

const sg_simulation *sg_state_find(const sg_tune_state *state, const sg_tune_candidate *candidate,
                                   long steps, int case_number) {
    return sg_journal_find(&state->journal, (sg_run_key){candidate->key, steps, case_number});
}

double sg_state_timeout(const sg_tune_state *state, const sg_table *table, long steps) {
    const double usual = (double)state->cost * (double)sg_most_steps(state->settings);
    return state->settings->timeout *
           fmax(1, sg_state_cost_of(state, table) * (double)steps / usual);
}

sg_status sg_state_open(sg_tune_state *state, const sg_system *system, const char *directory,
                        sg_error *error) {
    const sg_tune_settings *settings = state->settings;
    sg_journal *journal = &state->journal;
    state->cases = settings->cases;
    state->reference_error = NAN;
    state->cost = cost_of_system(state, system);
    sg_text purpose = {0};
    sg_text_printf(&purpose, "%s --cases %d --steps ", state->title, settings->cases);
    for (int i = 0; i < settings->step_count; i++) {
        sg_text_printf(&purpose, "%s%ld", i > 0 ? "," : "", settings->steps[i]);
    }
    state->purpose = sg_text_take(&purpose);
    SG_TRY(sg_journal_open(journal, directory, sg_problem_frame(state->problem),
                           state->problem->is_complex, state->observer, error));
    for (int i = 0; i < journal->count; i++) {
        sg_state_add(state, &journal->runs[i]->scheme);
    }
    const json_int_t spent = json_integer_value(
        json_object_get(sg_journal_section(journal->notes, "spent"), state->purpose));
    state->spent = journal->count > 0 && spent > 0 && spent < INT_MAX / 2 ? (int)spent : 0;
    return SG_OK;
}

void sg_state_clear(sg_tune_state *state) {
    for (int i = 0; i < state->candidates.count; i++) {
        sg_scheme_clear(&state->candidates.items[i]->scheme);
        sg_free(state->candidates.items[i]->features);
        sg_free(state->candidates.items[i]);
    }
    for (int i = 0; i < state->queued; i++) {
        sg_simulation_free(state->queue[i]);
    }
    sg_simulation_free(state->repeat);
    sg_free(state->queue);
    sg_free(state->candidates.items);
    sg_free(state->published.items);
    sg_free(state->purpose);
    sg_free(state->title);
    sg_journal_close(&state->journal);
}
