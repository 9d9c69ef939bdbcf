/* Finds the tables that are written as a sequence of calls or updates, such as drift(h/2); kick(h);
 * drift(h/2). A flow is such a call that advances the state by one operator. */
#include "reader/extract/extraction.h"

#include "base/memory.h"
#include "reader/extract/flow_calls.h"
#include "reader/extract/splitting_string.h"

#include <string.h>

static void fill(sg_draft *draft, sg_arena *arena, const sg_flow_calls *flows) {
    const char *names[SG_MOST_FLOWS] = {0};
    sg_items steps = {0};
    sg_items gradients = {0};
    bool has_gradient = false;
    draft->shows_all_steps = true;
    for (int i = 0; i < flows->count; i++) {
        const sg_flow_call *flow = &flows->items[i];
        names[i] = flow->name;
        sg_items_add(&steps, flow->step);
        sg_items_add(&gradients, flow->gradient ? flow->gradient : sg_value_whole(arena, 0));
        has_gradient |= flow->gradient != NULL;
        draft->shows_all_steps &= flow->step->kind == SG_SCALAR;
    }
    const sg_named_list lists[] = {{names[0], sg_items_finish(arena, &steps)},
                                   {"gradient", sg_items_finish(arena, &gradients)}};
    sg_draft_fill(draft, arena, lists, 1, has_gradient ? &lists[1] : NULL);
    sg_draft_arrange_flows(draft, names);
}

static bool is_all_bare(const sg_flow_calls *flows) {
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_bare) {
            return false;
        }
    }
    return true;
}

/* NULL if the flows are too few to be a table. Without a name it is named after its operators. */
static sg_draft *draft_of_flows(sg_arena *arena, sg_flow_calls *flows, const sg_named_value *list) {
    sg_draft *draft = sg_draft_new("", 0, 0);
    sg_flow_calls_normalize(flows, arena, draft);
    const sg_flow_call *operators[SG_MAX_OPERATORS + 1];
    const int count = sg_flow_calls_operators(operators, flows, SG_MAX_OPERATORS);
    const bool is_named = count >= 2 && operators[0]->role != operators[1]->role &&
                          operators[0]->role != SG_ROLE_NONE && operators[1]->role != SG_ROLE_NONE;
    if (flows->count < (is_named ? 2 : 3) || (count == 1 && is_all_bare(flows))) {
        sg_draft_free(draft);
        return NULL;
    }
    sg_free(draft->name);
    draft->name =
        list ? sg_format("%.80s", list->name)
             : sg_format("%.60s,%.60s", operators[0]->name, count > 1 ? operators[1]->name : "...");
    draft->first_line = list ? list->first_line : flows->items->statement->first_line;
    draft->last_line = list ? list->last_line : flows->items[flows->count - 1].statement->last_line;
    /* The calls of one function are Strang steps, unless they are kicks whose drifts are lost. */
    const char *name = operators[0]->name;
    const bool is_partial = count == 1 && !strcasestr(name, "drift") != !strcasestr(name, "kick");
    if (is_partial) {
        sg_draft_fail(draft, draft->first_line,
                      "only the steps of %.60s are understood here, and not those between them",
                      name);
    }
    draft->naming = count == 1 && sg_name_contains(name, "strang leapfrog verlet")
                        ? SG_NAMED_WEIGHTS
                        : SG_UNNAMED;
    fill(draft, arena, flows);
    draft->shows_all_steps &= !is_partial;
    draft->has_telling_names = is_named && !draft->fault;
    draft->has_fractions |=
        draft->has_telling_names &&
        (strcasestr(operators[0]->name, "kick") || strcasestr(operators[1]->name, "kick")) &&
        flows->items->statement->origin != SG_UPDATED;
    return draft;
}

/* Where a statement's flows belong. */
typedef struct {
    int scope;
    int section; /* -1 for a statement that has none */
    bool is_taken;
} flow_place;

static bool uses_loop_variable(const sg_environment *env, const sg_variable *call, int loop) {
    for (int i = 0; i < call->reads.count; i++) {
        const sg_variable *read = env->variables[call->reads.items[i]];
        if (read->scope == loop && read->first_line == 0 && read->origin != SG_MENTIONED) {
            return true;
        }
    }
    return false;
}

/* A loop that applies one flow to each particle is one flow of the block around it. For sg_free. */
static flow_place *place_flows(sg_environment *env, sg_flow_calls *scratch) {
    flow_place *places = SG_NEW(flow_place, env->variable_count);
    int *flows_within = SG_NEW(int, env->scope_count);
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *call = env->variables[i];
        scratch->count = 0;
        if (call->origin >= SG_CALLED && call->first_line > 0 &&
            !sg_arena_is_exhausted(&env->arena)) {
            sg_flow_calls_add(scratch, &env->arena, call->value, call, false);
        }
        places[i] = (flow_place){call->scope, scratch->count > 0 ? call->section : -1, false};
        flows_within[call->scope] += scratch->count;
    }
    for (int i = env->scope_count - 1; i > 0; i--) {
        flows_within[env->scopes[i].parent] += flows_within[i];
    }
    for (int i = 0; i < env->variable_count; i++) {
        flow_place *at = &places[i];
        while (at->section >= 0 && env->scopes[at->scope].kind == SG_NODE_LOOP &&
               flows_within[at->scope] == 1 &&
               uses_loop_variable(env, env->variables[i], at->scope)) {
            at->scope = env->scopes[at->scope].parent;
            at->section = env->scopes[at->scope].section;
        }
    }
    sg_free(flows_within);
    return places;
}

static bool is_one_of(const sg_flow_calls *flows, const sg_variable *call) {
    for (int k = 0; k < flows->count; k++) {
        if (strcmp(flows->items[k].statement->value->text, call->value->text) == 0) {
            return true;
        }
    }
    return false;
}

/* The line of a flow that belongs to the sequence but stands in a block around it or within it; or
 * 0. */
static int find_outside_flow(sg_environment *env, const sg_flow_calls *flows,
                             const flow_place *places) {
    const int first = flows->items->statement->index;
    const int last = flows->items[flows->count - 1].statement->index;
    const int scope = places[first].scope;
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *other = env->variables[i];
        const int there = places[i].scope;
        env->arena.work += i % SG_MOST_DEPTH == 0;
        if (other->origin < SG_CALLED || other->first_line == 0 ||
            places[i].section == places[first].section ||
            env->scopes[there].function != env->scopes[scope].function ||
            !(sg_scope_is_within(env, there, scope) || sg_scope_is_within(env, scope, there))) {
            continue;
        }
        const bool is_between = i > first && i < last;
        if (is_one_of(flows, other) ? there != scope || is_between
                                    : is_between && places[i].section >= 0 &&
                                          !strcasestr(other->value->text, "print")) {
            return other->first_line;
        }
    }
    return 0;
}

static void extract_section(sg_extraction *extraction, sg_flow_calls *flows, int first,
                            flow_place *places) {
    sg_environment *env = extraction->env;
    flows->count = 0;
    for (int i = first; i < env->variable_count; i++) {
        env->arena.work += i % SG_MOST_DEPTH == 0;
        if (places[i].section == places[first].section &&
            env->variables[i]->origin == env->variables[first]->origin) {
            places[i].is_taken = true;
            sg_flow_calls_add(flows, &env->arena, env->variables[i]->value, env->variables[i],
                              false);
        }
    }
    sg_draft *draft = draft_of_flows(&env->arena, flows, NULL);
    if (!draft) {
        return;
    }
    const int outside = find_outside_flow(env, flows, places);
    if (outside > 0) {
        draft->shows_all_steps = false;
        sg_draft_fail(draft, outside,
                      "the calls of %s continue here, across a loop or a branch, which splitgen "
                      "cannot follow",
                      sg_draft_lines(draft).text);
    }
    sg_data_flow_check(draft, env, flows);
    for (int i = 0; i < flows->count; i++) {
        sg_draft_add_holders(draft, &flows->items[i].statement->index, 1);
    }
    sg_extraction_add(extraction, draft);
}

static void extract_value(sg_extraction *extraction, sg_flow_calls *flows,
                          const sg_named_value *named) {
    sg_environment *env = extraction->env;
    sg_draft *draft = NULL;
    flows->count = 0;
    if (named->kind == SG_HOLDS_STRING && !named->value->is_from_variable) {
        draft = sg_draft_of_string(named->value->text, named->name, named->first_line);
    } else if (named->kind == SG_HOLDS_CALLS) {
        for (int i = 0; i < named->value->count; i++) {
            sg_flow_calls_add(flows, &env->arena, named->value->items[i],
                              env->variables[named->variables[0]], true);
        }
        draft =
            flows->count == named->value->count ? draft_of_flows(&env->arena, flows, named) : NULL;
    }
    if (draft) {
        sg_draft_add_holders(draft, named->variables, 1);
        sg_extraction_add(extraction, draft);
    }
}

/* The calls of a function are no Strang steps if the text shows that it is something else. */
static void check_callee(sg_draft *caller, const sg_drafts *drafts) {
    for (int i = 0; i < drafts->count; i++) {
        const sg_draft *callee = drafts->items[i];
        const bool is_symmetric = callee->count > 1 && callee->rows[0].count > 1;
        if (callee->is_sequence && callee->title &&
            strcmp(callee->title, sg_name_tail(caller->rows[0].name)) == 0 &&
            (!is_symmetric || callee->has_long_numbers || callee->fault)) {
            sg_draft_fail(caller, caller->first_line,
                          "this composes %.60s, which line %d does not show to be a Strang step",
                          callee->title, callee->first_line);
        }
    }
}

void sg_extract_calls(sg_extraction *extraction) {
    sg_environment *env = extraction->env;
    sg_flow_calls *flows = SG_NEW(sg_flow_calls, 1);
    flow_place *places = place_flows(env, flows);
    for (int i = 0; i < env->variable_count && !sg_arena_is_exhausted(&env->arena); i++) {
        if (places[i].section >= 0 && !places[i].is_taken) {
            extract_section(extraction, flows, i, places);
        }
    }
    for (int i = 0; i < extraction->values.count && !sg_arena_is_exhausted(&env->arena); i++) {
        extract_value(extraction, flows, &extraction->values.items[i]);
    }
    const sg_drafts *drafts = extraction->drafts;
    for (int i = 0; i < drafts->count && drafts->count <= SG_MOST_DRAFTS; i++) {
        if (drafts->items[i]->is_sequence && drafts->items[i]->count == 1) {
            check_callee(drafts->items[i], drafts);
        }
    }
    sg_free(places);
    sg_free(flows);
}
