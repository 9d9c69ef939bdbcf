#include "runtime/tune/state.h"

#include "base/memory.h"
#include "jobs/search/naming.h"
#include "scheme/sequence.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char *const role_names[] = {"stranger", "probe", "candidate", "untuned"};

void sg_entrants_add(sg_entrants *entrants, sg_entrant *entrant) {
    entrants->items = sg_resize(entrants->items, (size_t)entrants->count + 1, sizeof(void *));
    entrants->items[entrants->count++] = entrant;
}

int sg_lab_cost_of(const sg_lab *lab, const sg_table *table) {
    const int cost = lab->request->problem.structure.kind == SG_RKN ? sg_table_kicks(table)
                                                                    : sg_table_merged_cost(table);
    return cost > 0 ? cost : 1;
}

static int cost_of_system(const sg_lab *lab, const sg_system *system) {
    const sg_problem *problem = &system->problem;
    sg_table table;
    sg_table_init_under(&table, problem->operators, problem->stages, &problem->structure);
    for (int i = 0; i < system->coefficients; i++) {
        sg_number_set_double(&table.coefficients[i], !sg_system_is_zero(system, i), 0);
    }
    const int cost = sg_lab_cost_of(lab, &table);
    sg_table_clear(&table);
    return cost;
}

static sg_phrase key_text(const sg_entrant *entrant) {
    sg_phrase key;
    snprintf(key.text, sizeof key.text, "%016" PRIx64, entrant->key);
    return key;
}

static json_t *cast_of(const sg_lab *lab) {
    return sg_journal_section(sg_journal_section(lab->journal.notes, "problems"), lab->title);
}

static void recall_role(const sg_lab *lab, sg_entrant *entrant) {
    const char *name = "";
    json_int_t hits = 0;
    json_int_t islands = 0;
    json_unpack(json_object_get(cast_of(lab), key_text(entrant).text), "{s:s, s:I, s:I}", "role",
                &name, "hits", &hits, "islands", &islands);
    for (sg_role role = SG_PROBE; role <= SG_UNTUNED; role++) {
        entrant->role = strcmp(name, role_names[role]) == 0 ? role : entrant->role;
    }
    entrant->hits = hits;
    entrant->islands = islands;
    entrant->cost = entrant->role != SG_STRANGER ? lab->cost : entrant->cost;
}

sg_entrant *sg_lab_enter(sg_lab *lab, sg_scheme *scheme) {
    const uint64_t key = sg_table_key(&scheme->table, lab->request->problem.is_complex);
    for (int i = 0; i < lab->entrants.count; i++) {
        sg_entrant *known = lab->entrants.items[i];
        if (known->key == key) {
            sg_scheme_clear(scheme);
            return known;
        }
    }
    sg_entrant *entrant = SG_NEW(sg_entrant, 1);
    *entrant =
        (sg_entrant){.scheme = *scheme, .key = key, .cost = sg_lab_cost_of(lab, &scheme->table)};
    *scheme = (sg_scheme){0};
    recall_role(lab, entrant);
    sg_entrants_add(&lab->entrants, entrant);
    return entrant;
}

void sg_lab_cast(sg_lab *lab, sg_entrant *entrant, sg_role role, int64_t hits, int64_t islands) {
    if (role > entrant->role) {
        json_object_set_new(cast_of(lab), key_text(entrant).text,
                            json_pack("{s:s, s:I, s:I}", "role", role_names[role], "hits",
                                      (json_int_t)hits, "islands", (json_int_t)islands));
        recall_role(lab, entrant);
    }
}

int sg_lab_count_role(const sg_lab *lab, sg_role role) {
    int count = 0;
    for (int i = 0; i < lab->entrants.count; i++) {
        const sg_entrant *entrant = lab->entrants.items[i];
        bool is_run = entrant->role == role;
        for (int number = 1; is_run && number <= lab->cases; number++) {
            is_run = sg_lab_find(lab, entrant, sg_most_steps(lab->request), number) != NULL;
        }
        count += is_run;
    }
    return count;
}

const sg_simulation *sg_lab_find(const sg_lab *lab, const sg_entrant *entrant, long steps,
                                 int case_number) {
    return sg_journal_find(&lab->journal, (sg_run_key){entrant->key, steps, case_number});
}

double sg_lab_timeout(const sg_lab *lab, const sg_table *table, long steps) {
    const double usual = (double)lab->cost * (double)sg_most_steps(lab->request);
    return lab->request->timeout * fmax(1, sg_lab_cost_of(lab, table) * (double)steps / usual);
}

/* A run that was ended gets another chance under a longer --timeout. */
static void recall_runs(sg_lab *lab) {
    sg_journal *journal = &lab->journal;
    for (int i = journal->count - 1; i >= 0; i--) {
        const sg_simulation *run = journal->runs[i];
        const double timeout = sg_lab_timeout(lab, &run->scheme.table, run->key.steps);
        if (run->end == SG_SIMULATION_TIMED_OUT && (timeout == 0 || timeout > run->timeout)) {
            sg_journal_drop(journal, i);
        }
    }
    for (int i = 0; i < journal->count; i++) {
        sg_scheme scheme;
        sg_scheme_init_copy(&scheme, &journal->runs[i]->scheme);
        sg_lab_enter(lab, &scheme);
    }
    const json_int_t spent = json_integer_value(
        json_object_get(sg_journal_section(journal->notes, "spent"), lab->purpose));
    lab->spent = journal->count > 0 && spent > 0 && spent < INT_MAX / 2 ? (int)spent : 0;
}

sg_status sg_lab_init(sg_lab *lab, const sg_tune_request *request, const sg_system *system,
                      const sg_runner *runner, const char *directory, sg_observer *observer,
                      sg_error *error) {
    *lab = (sg_lab){.request = request,
                    .runner = runner,
                    .observer = observer,
                    .title = sg_name_title(&request->problem, &request->wish),
                    .cases = request->cases,
                    .reference_error = NAN};
    lab->cost = cost_of_system(lab, system);
    sg_text purpose = {0};
    sg_text_printf(&purpose, "%s --cases %d --steps ", lab->title, request->cases);
    for (int i = 0; i < request->step_count; i++) {
        sg_text_printf(&purpose, "%s%ld", i > 0 ? "," : "", request->steps[i]);
    }
    lab->purpose = sg_text_take(&purpose);
    SG_TRY(sg_journal_open(&lab->journal, directory, sg_problem_frame(&request->problem),
                           request->problem.is_complex, observer, error));
    recall_runs(lab);
    return SG_OK;
}

void sg_lab_clear(sg_lab *lab) {
    for (int i = 0; i < lab->entrants.count; i++) {
        sg_scheme_clear(&lab->entrants.items[i]->scheme);
        sg_free(lab->entrants.items[i]->features);
        sg_free(lab->entrants.items[i]);
    }
    for (int i = 0; i < lab->order_count; i++) {
        sg_simulation_free(lab->orders[i]);
    }
    sg_simulation_free(lab->repeat);
    sg_free(lab->orders);
    sg_free(lab->entrants.items);
    sg_free(lab->contenders.items);
    sg_free(lab->purpose);
    sg_free(lab->title);
    sg_journal_close(&lab->journal);
}
