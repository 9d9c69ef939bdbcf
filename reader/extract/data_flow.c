/* Steps in a row are a splitting method only if each works on the result of those before it, with
 * a force that is up to date. */
#include "reader/extract/flow_calls.h"

#include "base/memory.h"

/* The position or the momentum, as the updates so far have left it. */
typedef struct {
    const sg_variable *update; /* the latest, or NULL */
    const char *name;
    const char *rate;
} state_part;

typedef struct {
    sg_draft *draft;
    sg_environment *env;
    const sg_flow_calls *flows;
    state_part parts[2]; /* by whether it is the momentum */
} data_flow;

/* 0 for a name of the position in these updates, 1 for one of the momentum; else -1. */
static int part_named(const data_flow *all, const char *name) {
    for (const sg_flow_call *at = all->flows->items; at < all->flows->items + all->flows->count;
         at++) {
        if (strcmp(at->statement->name, name) == 0 || strcmp(at->statement->start, name) == 0) {
            return at->role == SG_ROLE_KICK;
        }
    }
    return -1;
}

static bool is_state(const data_flow *all, const sg_variable *variable) {
    return part_named(all, variable->name) >= 0;
}

/* What a statement reads, also through other variables. In updates it is followed only as far as
 * the state; and a list that a call fills does not depend on what it held before. */
static sg_indices inputs_of(const data_flow *all, const sg_variable *statement) {
    sg_environment *env = all->env;
    const bool is_update = statement->origin == SG_UPDATED;
    bool *is_seen = SG_NEW(bool, statement->index + 1);
    sg_indices inputs = {0};
    for (int next = -1; next < inputs.count; next++) {
        const sg_variable *variable = next < 0 ? statement : env->variables[inputs.items[next]];
        bool reads_state = false;
        for (int i = 0; i < variable->reads.count && is_update && next >= 0; i++) {
            reads_state |= is_state(all, env->variables[variable->reads.items[i]]);
        }
        for (int i = 0;
             i < variable->reads.count && !(is_update && next >= 0 && is_state(all, variable));
             i++) {
            const sg_variable *input = env->variables[variable->reads.items[i]];
            const bool is_refilled =
                variable->origin == SG_TOUCHED && strcmp(input->name, variable->name) == 0;
            if (input->index < statement->index && !is_seen[input->index] && !is_refilled &&
                (!reads_state || is_state(all, input) || sg_name_is_time(input->name))) {
                is_seen[input->index] = true;
                sg_indices_add(&inputs, input->index);
            }
        }
    }
    env->arena.work += inputs.count + statement->index / SG_MOST_ITEMS;
    sg_free(is_seen);
    return inputs;
}

/* As r = r - round(r), which puts a position back into a periodic box. */
static bool is_wrap(const data_flow *all, const sg_variable *variable) {
    bool rounds = false;
    for (int i = 0; i < variable->reads.count; i++) {
        rounds |= sg_word_in(sg_name_tail(all->env->variables[variable->reads.items[i]]->name),
                             "anint nint rint round floor mod modulo fmod");
    }
    return rounds && part_named(all, variable->name) == 0;
}

static bool is_force(const char *name) {
    return sg_name_contains(name, "force accel gravity");
}

/* Whether something between two statements may have computed a force. */
static bool has_call_between(const sg_environment *env, int from, int to, bool needs_name) {
    for (int i = from + 1; i <= to; i++) {
        const sg_variable *call = env->variables[i];
        if (call->origin == SG_CALLED &&
            (needs_name ? is_force(call->value->text) : !strcasestr(call->value->text, "print"))) {
            return true;
        }
    }
    return false;
}

/* A drift must use the latest momentum, and a kick the force at the latest position. */
static void check_rate(const data_flow *all, const sg_variable *update, int is_kick) {
    const state_part *other = &all->parts[!is_kick];
    const int since = other->update ? other->update->index : -1;
    sg_indices inputs = inputs_of(all, update);
    bool uses_other = false;
    for (int i = 0; i < inputs.count; i++) {
        const sg_variable *input = all->env->variables[inputs.items[i]];
        const int part = part_named(all, input->name);
        if (part == is_kick) {
            sg_draft_fail(all->draft, update->line,
                          "what this update adds to %.60s depends on %.60s itself", update->start,
                          input->name);
        } else if (part >= 0 && other->name &&
                   (strcmp(input->name, other->name) != 0 || input->index < since)) {
            sg_draft_fail(all->draft, update->line,
                          "this update uses %s from before line %d, and not the latest",
                          is_kick ? "the force at a position" : "a velocity", other->update->line);
        }
        if (sg_name_is_time(input->name) && !sg_value_is_constant(input->value) &&
            !sg_name_is_time(update->value->items[0]->text)) {
            sg_draft_fail(all->draft, update->line,
                          "this update depends on the time %.60s, which splitgen cannot follow",
                          input->name);
        }
        uses_other |= part >= 0;
    }
    sg_free(inputs.items);
    /* A first kick may use the force that the last one of the step before has left. */
    const bool is_kept = since < 0 && all->flows->items[all->flows->count - 1].role == SG_ROLE_KICK;
    const int start = since >= 0 ? since : all->flows->items->statement->index - SG_MOST_DEPTH;
    if (!uses_other &&
        !(is_kick && (is_kept || *update->rate ||
                      has_call_between(all->env, FLINT_MAX(start, -1), update->index, false)))) {
        sg_draft_fail(all->draft, update->line, "nothing shows that this update uses the latest %s",
                      is_kick ? "position" : "velocity");
    }
}

static void check_update(data_flow *all, const sg_flow_call *flow) {
    const sg_variable *update = flow->statement;
    const int is_kick = flow->role == SG_ROLE_KICK;
    state_part *own = &all->parts[is_kick];
    if (own->name && strcmp(own->name, update->start) != 0) {
        sg_draft_fail(all->draft, update->line,
                      "this update does not start from %.60s, the result of the previous one",
                      own->name);
    }
    if (own->rate && *own->rate && *update->rate && strcmp(own->rate, update->rate) != 0) {
        sg_draft_fail(all->draft, update->line,
                      "this update has other functions or masses than that of line %d",
                      own->update->line);
    }
    check_rate(all, update, is_kick);
    *own = (state_part){update, update->name, *update->rate ? update->rate : own->rate};
}

static bool has_result(const sg_environment *env, const sg_indices *inputs,
                       const sg_variable *call) {
    for (int i = 0; i < inputs->count; i++) {
        const sg_variable *input = env->variables[inputs->items[i]];
        if (input->index > call->index &&
            strcmp(sg_name_tail(input->name), sg_name_tail(call->name)) == 0) {
            return true;
        }
    }
    return false;
}

static bool returns_state(const sg_variable *call) {
    return *call->name && !strcasestr(call->name, "err") &&
           !sg_word_in(call->name, "status stat ret retval rc flag info ok _");
}

/* Flows that return the state must pass it on, and those that change it must be given the same. */
static void check_call(const data_flow *all, const sg_flow_call *flow) {
    const sg_variable *call = flow->statement;
    const sg_flow_call *same = flow;
    while (same > all->flows->items && (same == flow || !sg_same_operator(same, flow))) {
        same--;
    }
    same = same < flow && sg_same_operator(same, flow) && same->statement != call ? same : NULL;
    const sg_variable *before =
        flow > all->flows->items && flow[-1].statement != call ? flow[-1].statement : NULL;
    if (flow->time) {
        sg_draft_fail(all->draft, call->line,
                      "%.60s is told the time %.60s, which splitgen cannot follow", flow->name,
                      flow->time);
    }
    if (before && returns_state(before)) {
        sg_indices inputs = inputs_of(all, call);
        const bool is_half = same && sg_names_drift_row(sg_name_tail(same->statement->name),
                                                        sg_name_tail(before->name)) >= 0;
        const sg_variable *lost = !has_result(all->env, &inputs, before) ? before
                                  : is_half && !has_result(all->env, &call->reads, same->statement)
                                      ? same->statement
                                      : NULL;
        if (lost) {
            sg_draft_fail(all->draft, call->line,
                          "this call does not start from %.60s, the result of line %d", lost->name,
                          lost->line);
        }
        sg_free(inputs.items);
    } else if (same && !returns_state(call) && strcmp(same->others, flow->others) != 0 &&
               !flow->gradient && !same->gradient) {
        sg_draft_fail(
            all->draft, call->line,
            "%.60s is given other arguments than in line %d, so it may be another operator",
            flow->name, same->statement->line);
    }
}

/* Where the force has a call of its own, each kick after a drift needs one. */
static void check_force_calls(const data_flow *all) {
    const sg_flow_call *first = all->flows->items;
    const sg_flow_call *last = first + all->flows->count - 1;
    for (const sg_flow_call *at = first + 1; at <= last && !is_force(at->name); at++) {
        if (at->role == SG_ROLE_KICK && at[-1].role == SG_ROLE_DRIFT &&
            !has_call_between(all->env, at[-1].statement->index, at->statement->index, true) &&
            has_call_between(all->env, first->statement->index, last->statement->index, true)) {
            sg_draft_fail(all->draft, at->statement->line,
                          "the force is computed before other kicks, but not before this one");
        }
    }
}

/* Between two flows, nothing else may set the step size or the state. */
static void check_between(const data_flow *all, const sg_flow_call *flow) {
    const sg_variable *before = flow[-1].statement;
    bool is_own = true; /* the assignment of that flow is still to come */
    for (int i = before->index + 1; i < flow->statement->index; i++) {
        const sg_variable *variable = all->env->variables[i];
        const bool sets = variable->origin == SG_ASSIGNED || variable->origin == SG_TOUCHED;
        const bool is_result = is_own && sets && strcmp(variable->name, before->name) == 0;
        /* What a loop's first pass leaves is no statement of its own. */
        const bool is_echo =
            variable->line == flow->statement->line || variable->line == before->line;
        is_own &= !is_result;
        if (sets && flow->unit && strcmp(variable->name, flow->unit) == 0) {
            sg_draft_fail(all->draft, variable->line, "the step size changes between two steps");
        } else if (before->origin == SG_UPDATED
                       ? sets && !is_result && !(is_echo && variable->scope != before->scope) &&
                             is_state(all, variable) && !is_wrap(all, variable)
                       : variable->origin == SG_UPDATED) {
            sg_draft_fail(all->draft, variable->line, "%.60s is changed between two steps",
                          variable->name);
        }
    }
    if (flow->unit && flow[-1].unit && strcmp(flow->unit, flow[-1].unit) != 0) {
        sg_draft_fail(all->draft, flow->statement->line,
                      "this step is a multiple of %.60s, and the one before of %.60s", flow->unit,
                      flow[-1].unit);
    }
}

void sg_data_flow_check(sg_draft *draft, sg_environment *env, const sg_flow_calls *flows) {
    data_flow all = {.draft = draft, .env = env, .flows = flows};
    const bool are_updates = flows->items->statement->origin == SG_UPDATED;
    for (const sg_flow_call *at = flows->items; at < flows->items + flows->count && !draft->fault;
         at++) {
        if (are_updates) {
            check_update(&all, at);
        } else {
            check_call(&all, at);
        }
        if (at > flows->items) {
            check_between(&all, at);
        }
    }
    if (!are_updates) {
        check_force_calls(&all);
    }
}
