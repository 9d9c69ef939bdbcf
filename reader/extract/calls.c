#include "reader/extract/calls.h"

#include "base/memory.h"
#include "reader/extract/flows.h"
#include "reader/extract/splitting_string.h"
#include "reader/interpret/choice.h"

#include <string.h>

/* Operators called a, b, c stand in that order; others in the one in which they first act. */
static bool sort_by_letter(const sg_flow **operators, int count) {
    const sg_flow *sorted[SG_MAX_OPERATORS] = {0};
    for (int i = 0; i < count; i++) {
        const int letter =
            (int)sg_name_role(sg_name_tail(operators[i]->name), SG_ROLE_A, SG_ROLE_D) - SG_ROLE_A;
        if (letter < 0 || letter >= count || sorted[letter]) {
            return false;
        }
        sorted[letter] = operators[i];
    }
    memcpy(operators, sorted, (size_t)count * sizeof(const sg_flow *));
    return true;
}

static void lay_out(sg_draft *draft, sg_arena *arena, const sg_run *flows,
                    const sg_flow **operators, int count) {
    sg_items rows[SG_MAX_OPERATORS + 1] = {0};
    const sg_value *zero = sg_value_whole(arena, 0);
    bool has_gradient = false;
    int place = 0;
    for (const sg_flow *at = flows->items; at < flows->items + flows->count; place++) {
        const bool acts = sg_flow_is_like(operators[place % count], at);
        sg_items_add(&rows[place % count], acts ? at->step : zero);
        if (count == 2 && place % count != FLINT_MAX(draft->drift_row, 0)) {
            sg_items_add(&rows[count], acts && at->gradient ? at->gradient : zero);
            has_gradient |= acts && at->gradient;
        }
        at += acts;
    }
    sg_named_list named[SG_MAX_OPERATORS + 1];
    for (int i = 0; i <= count; i++) {
        named[i] = (sg_named_list){i < count ? operators[i]->name : "gradient",
                                   sg_items_finish(arena, &rows[i])};
    }
    sg_draft_transcribe(draft, arena, named, count, has_gradient ? &named[count] : NULL);
}

static bool is_all_bare(const sg_run *flows) {
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_bare) {
            return false;
        }
    }
    return true;
}

/* NULL if the flows are too few to be a table. */
static sg_draft *draft_of_run(sg_arena *arena, sg_run *flows, const char *name, int first_line,
                              int last_line) {
    sg_draft *draft = sg_draft_new(name, first_line, last_line);
    sg_run_tidy(flows, arena, &draft->notes);
    const sg_flow *operators[SG_MAX_OPERATORS + 1];
    const int count = sg_run_operators(operators, flows, SG_MAX_OPERATORS);
    const bool is_named = count >= 2 && operators[0]->role != operators[1]->role &&
                          operators[0]->role != SG_ROLE_NONE && operators[1]->role != SG_ROLE_NONE;
    /* The calls of one function are Strang steps, unless they are kicks whose drifts are lost. */
    const bool is_partial = count == 1 && !strcasestr(operators[0]->name, "drift") !=
                                              !strcasestr(operators[0]->name, "kick");
    if (count > SG_MAX_OPERATORS || is_partial || (count == 1 && is_all_bare(flows)) ||
        flows->count < (is_named ? 2 : 3)) {
        sg_draft_free(draft);
        return NULL;
    }
    draft->naming = count > 1 ? SG_IN_ORDER : SG_UNNAMED;
    draft->a_row = count > 1 && sort_by_letter(operators, count) ? 0 : -1;
    draft->drift_row = is_named && count == 2 ? operators[1]->role == SG_ROLE_DRIFT : -1;
    lay_out(draft, arena, flows, operators, count);
    if (draft->fault) {
        draft->interest = SG_IF_ALONE;
    } else if (is_named) {
        draft->interest = FLINT_MAX(draft->interest, SG_IF_SOUND);
    }
    return draft;
}

/* Where a statement's flows belong. */
typedef struct {
    int scope;
    int section; /* -1 for a statement that has none, or is taken */
} home;

static bool uses_loop_variable(const sg_script *script, const sg_variable *call, int loop) {
    for (int i = 0; i < call->reads.count; i++) {
        const sg_variable *read = &script->variables[call->reads.items[i]];
        if (read->scope == loop && read->first_line == 0) {
            return true;
        }
    }
    return false;
}

/* A loop that applies one flow to each particle is one flow of the block around it. For sg_free. */
static home *find_homes(sg_script *script, sg_run *scratch) {
    home *homes = SG_NEW(home, script->variable_count);
    int *flows_within = SG_NEW(int, script->scope_count);
    for (int i = 0; i < script->variable_count; i++) {
        const sg_variable *call = &script->variables[i];
        scratch->count = 0;
        if (call->is_call && !sg_arena_is_spent(&script->arena)) {
            sg_run_add(scratch, &script->arena, call->value, i, false);
        }
        homes[i] = (home){call->scope, scratch->count > 0 ? call->section : -1};
        flows_within[call->scope] += scratch->count;
    }
    for (int i = script->scope_count - 1; i > 0; i--) {
        flows_within[script->scopes[i].parent] += flows_within[i];
    }
    for (int i = 0; i < script->variable_count; i++) {
        home *at = &homes[i];
        while (at->section >= 0 && script->scopes[at->scope].kind == SG_LOOP &&
               flows_within[at->scope] == 1 &&
               uses_loop_variable(script, &script->variables[i], at->scope)) {
            at->scope = script->scopes[at->scope].parent;
            at->section = script->scopes[at->scope].section;
        }
    }
    sg_free(flows_within);
    return homes;
}

/* The line where an operator of the run is also called in a block around it or within it, or 0. */
static int find_stray_call(sg_script *script, const sg_run *flows, const home *homes) {
    const int scope = homes[flows->items[0].variable].scope;
    for (int i = 0; i < script->variable_count; i++) {
        const sg_variable *other = &script->variables[i];
        const int there = homes[i].scope;
        script->arena.work += i % SG_MOST_DEPTH == 0;
        if (!other->is_call || there == scope ||
            script->scopes[there].function != script->scopes[scope].function ||
            !(sg_script_is_within(script, there, scope) ||
              sg_script_is_within(script, scope, there))) {
            continue;
        }
        for (int k = 0; k < flows->count; k++) {
            if (strcmp(script->variables[flows->items[k].variable].value->text,
                       other->value->text) == 0) {
                return other->first_line;
            }
        }
    }
    return 0;
}

/* Any program has updates that are no steps of a scheme, or only some of them. */
static bool is_worth_keeping(const sg_draft *draft, const sg_run *updates,
                             const sg_harvest *harvest) {
    return draft->count == 2 && updates->count >= 3 &&
           (harvest->drafts->count == 0 || sg_draft_is_sound(draft, &(sg_hints){0}));
}

static void harvest_section(sg_harvest *harvest, sg_script *script, sg_run *flows, int first,
                            home *homes) {
    const sg_variable *variables = script->variables;
    const int section = homes[first].section;
    flows->count = 0;
    for (int i = first; i < script->variable_count; i++) {
        script->arena.work += i % SG_MOST_DEPTH == 0;
        if (homes[i].section == section && variables[i].is_update == variables[first].is_update) {
            homes[i].section = -1;
            sg_run_add(flows, &script->arena, variables[i].value, i, false);
        }
    }
    if (variables[first].is_update) {
        sg_run_turn_forces(flows, &script->arena);
    }
    sg_draft *draft = draft_of_run(&script->arena, flows, "", 0, 0);
    if (!draft || (variables[first].is_update && !is_worth_keeping(draft, flows, harvest))) {
        sg_draft_free(draft);
        return;
    }
    draft->first_line = variables[flows->items[0].variable].first_line;
    draft->last_line = variables[flows->items[flows->count - 1].variable].last_line;
    const int stray = find_stray_call(script, flows, homes);
    if (stray > 0) {
        sg_draft_fail(
            draft, stray,
            "the flows of lines %d-%d go on here, across a loop or a branch, and nothing is run; "
            "write out those of one step",
            draft->first_line, draft->last_line);
        draft->interest = SG_IF_ALONE;
    }
    if (variables[first].is_update && draft->interest < SG_ALWAYS) {
        draft->interest = SG_IF_ALONE;
    }
    sg_free(draft->name);
    draft->name =
        sg_format("%s,%s", draft->rows[0].name, draft->count > 1 ? draft->rows[1].name : "...");
    sg_indices holders = {0};
    for (int i = 0; i < flows->count; i++) {
        sg_indices_add(&holders, flows->items[i].variable);
    }
    sg_harvest_add(harvest, script, draft, holders);
}

static void harvest_find(sg_harvest *harvest, sg_script *script, sg_run *flows,
                         const sg_find *find) {
    sg_draft *draft = NULL;
    flows->count = 0;
    if (find->kind == SG_FIND_STRING && !find->value->is_stored) {
        draft = sg_draft_of_string(find->value->text, find->name, find->first_line);
    } else if (find->kind == SG_FIND_RUN) {
        for (int i = 0; i < find->value->count; i++) {
            sg_run_add(flows, &script->arena, find->value->items[i], find->variables[0], true);
        }
        draft = flows->count == find->value->count ? draft_of_run(&script->arena, flows, find->name,
                                                                  find->first_line, find->last_line)
                                                   : NULL;
    }
    if (draft) {
        sg_indices holders = {0};
        sg_indices_add(&holders, find->variables[0]);
        sg_harvest_add(harvest, script, draft, holders);
    }
}

void sg_harvest_runs(sg_harvest *harvest, sg_script *script, const sg_finds *finds) {
    sg_run *flows = SG_NEW(sg_run, 1);
    home *homes = find_homes(script, flows);
    for (int i = 0; i < script->variable_count && !sg_arena_is_spent(&script->arena); i++) {
        if (homes[i].section >= 0) {
            harvest_section(harvest, script, flows, i, homes);
        }
    }
    for (int i = 0; i < finds->count && !sg_arena_is_spent(&script->arena); i++) {
        harvest_find(harvest, script, flows, &finds->items[i]);
    }
    sg_free(homes);
    sg_free(flows);
}
