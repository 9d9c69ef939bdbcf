#include "reader/extract/calls.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/extract/splitting_string.h"
#include "reader/interpret/choice.h"
#include "reader/name.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

typedef struct {
    const char *name; /* of its operator */
    sg_row_role role;
    const sg_value *step; /* as a multiple of the step size */
    const sg_value *gradient;
    bool is_bare;     /* it takes the step size itself */
    bool has_factor;  /* beside the step size, as in kick(h, 0.5) */
    bool is_doubtful; /* nothing shows that it is a flow, so it is left out */
    int variable;
} flow_call;

typedef struct {
    flow_call items[MOST_FLOWS];
    int count;
} flow_list;

static const sg_value *without_symbol(sg_arena *arena, const sg_value *value) {
    sg_value *factor = sg_value_copy(arena, value);
    factor->power = 0;
    factor->text = NULL;
    factor->cause = NULL;
    factor->is_bare = false;
    return factor;
}

/* How surely an argument is the step: 0 if it is not. */
static int step_rank(const sg_value *value, bool is_named) {
    if (value->kind != SG_SCALAR || value->power != 1) {
        return 0;
    }
    if (value->is_bare) {
        return sg_name_is_step(value->text)                                  ? 3
               : sg_name_may_be_step(value->text) && strlen(value->text) > 1 ? 2
                                                                             : 0;
    }
    return sg_name_may_be_step(value->text) ? 4
                                            : is_named || value->meant->digits >= SG_LONG_DIGITS;
}

/* The arguments that matter. */
typedef struct {
    const sg_value *step;
    const sg_value *factor;
    const sg_value *unknown;
    const sg_value *gradient;
    bool has_square; /* of the step size */
    sg_text tags;    /* strings and whole numbers, which may pick the operator */
} flow_arguments;

static void sort_arguments(flow_arguments *found, const sg_value *call, bool is_named) {
    for (int i = 0; i < call->count; i++) {
        const sg_value *item = call->items[i];
        int whole = 0;
        if (step_rank(item, is_named) > (found->step ? step_rank(found->step, is_named) : 0)) {
            found->step = item;
        } else if (item->kind == SG_SCALAR && item->power == 3) {
            found->gradient = item;
        } else if (item->kind == SG_SCALAR && item->power == 2) {
            found->has_square |= sg_name_may_be_step(item->text);
        } else if (item->kind == SG_STRING) {
            sg_text_printf(&found->tags, " %.40s", item->text);
        } else if (item->kind == SG_UNKNOWN || (item->is_bare && item->cause && call->count == 1)) {
            found->unknown = item;
        } else if (item->type == SG_WHOLE_TYPE && !item->pitfall &&
                   sg_value_get_whole(&whole, item) && call->count > 1 + (found->tags.length > 0)) {
            if (!is_named) {
                sg_text_printf(&found->tags, " %d", whole);
            }
        } else if (sg_value_is_constant(item) &&
                   (!found->factor || sg_number_is_zero(found->factor->meant))) {
            found->factor = item;
        }
    }
}

/* False if the call advances nothing by a step. */
static bool read_flow(flow_call *read, sg_arena *arena, const sg_value *call, bool is_listed) {
    const char *function = sg_name_tail(call->text);
    flow_arguments found = {0};
    sort_arguments(&found, call,
                   sg_name_role(function, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE);
    const char *tags = sg_text_string(&found.tags);
    *read = (flow_call){.name = sg_arena_format(arena, "%.80s%s", call->text,
                                                tags + (*function == '\0' && *tags != '\0')),
                        .gradient = found.gradient ? without_symbol(arena, found.gradient) : NULL};
    read->role = sg_name_role(sg_arena_format(arena, "%.80s%s", function, tags), SG_ROLE_DRIFT,
                              SG_ROLE_KICK);
    sg_text_clear(&found.tags);
    const bool is_flow = read->role != SG_ROLE_NONE || is_listed;
    if (found.has_square && is_flow) {
        arena->line = call->line;
        read->step = sg_value_unknown(arena, "a multiple of h^2 is neither a step (a multiple of "
                                             "h) nor a gradient term (a multiple of h^3)");
    } else if (found.step && !found.step->is_bare) {
        read->step = without_symbol(arena, found.step);
    } else if (found.unknown) {
        read->step = is_flow || found.step ? sg_value_as_unknown(arena, found.unknown) : NULL;
    } else if (found.factor) {
        read->step = found.factor;
        read->has_factor = found.step != NULL;
        read->is_doubtful = !found.step && !is_flow;
    } else if (found.step) {
        read->step = without_symbol(arena, found.step);
        read->is_bare = true;
    } else if (found.gradient && sg_name_may_be_step(found.gradient->text)) {
        read->step = sg_value_whole(arena, 0);
    }
    return read->step != NULL;
}

/* Adds the call, if it is a flow. Calls among its arguments act first. */
static void add_flow(flow_list *flows, sg_arena *arena, const sg_value *call, int variable,
                     bool is_listed) {
    for (int i = 0; i < call->count && !sg_arena_is_exhausted(arena); i++) {
        if (call->items[i]->kind == SG_CALL) {
            add_flow(flows, arena, call->items[i], variable, false);
        }
    }
    if (flows->count < MOST_FLOWS &&
        read_flow(&flows->items[flows->count], arena, call, is_listed)) {
        flows->items[flows->count++].variable = variable;
    }
}

static bool same_operator(const flow_call *first, const flow_call *second) {
    return strcmp(first->name, second->name) == 0;
}

/* Two kinds of call are not flows: one that takes the whole step size but is no drift, no kick and
 * not the single middle of the sequence; and one that always follows another with the same step. */
static bool is_incidental(const flow_list *flows, const flow_call *call, int operators) {
    int calls = 0;
    bool is_bare = true;
    bool is_repeat = operators > 2;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (same_operator(at, call)) {
            calls++;
            is_bare &= at->is_bare || at->step->kind != SG_SCALAR;
            is_repeat &= at > flows->items && at->step->kind == SG_SCALAR &&
                         at[-1].step->kind == SG_SCALAR &&
                         sg_number_equal(at->step->meant, at[-1].step->meant) &&
                         at[-1].role != SG_ROLE_NONE &&
                         (at->role == at[-1].role ||
                          (at->role == SG_ROLE_NONE && strcasestr(at->name, "com")));
        }
    }
    const bool is_middle = calls == 1 && call > flows->items &&
                           call + 1 < flows->items + flows->count &&
                           same_operator(call - 1, call + 1);
    return is_repeat ||
           (is_bare && call->role == SG_ROLE_NONE && !is_middle && (operators > 2 || calls == 1));
}

/* The first flow of each operator. Returns their count, which stops one past `most`. */
static int list_operators(const flow_call **operators, const flow_list *flows, int most) {
    int count = 0;
    for (int i = 0; i < flows->count && count <= most; i++) {
        int known = 0;
        while (known < count && !same_operator(operators[known], &flows->items[i])) {
            known++;
        }
        operators[known] = known < count ? operators[known] : &flows->items[i];
        count += known == count;
    }
    return count;
}

/* A call with a mere number is a flow if its function comes back, once with a long number. */
static bool is_confirmed(const flow_list *flows, const flow_call *call) {
    int calls = 0;
    bool is_long_decimal = false;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (same_operator(at, call)) {
            calls++;
            is_long_decimal |=
                at->step->kind == SG_SCALAR &&
                (at->step->is_irrational || at->step->meant->digits >= SG_LONG_DIGITS);
        }
    }
    return calls > 1 && is_long_decimal;
}

/* The zero of kick(h, 0.0) is its step only if other kicks have their steps there. */
static void resolve_zeros(flow_list *flows, sg_arena *arena) {
    for (flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        bool is_step = !at->has_factor;
        for (const flow_call *other = flows->items; !is_step && other < flows->items + flows->count;
             other++) {
            is_step = other->has_factor && same_operator(other, at) &&
                      !sg_number_is_zero(other->step->meant);
        }
        if (!is_step) {
            at->step = sg_value_whole(arena, 1);
            at->has_factor = false;
            at->is_bare = true;
        }
    }
}

static void remove_doubtful(flow_list *flows) {
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_doubtful) {
            flows->items[kept++] = flows->items[i];
        }
    }
    flows->count = kept;
}

/* A kick with a gradient may have a function of its own, and a gradient a call beside its kick. */
static void join_gradients(flow_list *flows, sg_arena *arena) {
    const flow_call *kick = flows->items;
    while (kick < flows->items + flows->count && (kick->role != SG_ROLE_KICK || kick->gradient)) {
        kick++;
    }
    const char *name = kick < flows->items + flows->count ? kick->name : NULL;
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        flow_call next = flows->items[i];
        if (name && next.gradient && next.role != SG_ROLE_DRIFT) {
            next.name = name;
            next.role = SG_ROLE_KICK;
        }
        flow_call *last = kept > 0 ? &flows->items[kept - 1] : NULL;
        if (last && same_operator(last, &next) && !last->gradient != !next.gradient) {
            last->step = sg_value_combine(arena, '+', last->step, next.step);
            last->gradient = last->gradient ? last->gradient : next.gradient;
            last->is_bare = false;
        } else {
            flows->items[kept++] = next;
        }
    }
    flows->count = kept;
}

static void remove_incidental(flow_list *flows, sg_text *notes) {
    enum { MOST_NAMES = 16 };
    const flow_call *operators[MOST_NAMES + 1];
    for (int count = list_operators(operators, flows, MOST_NAMES), i = count - 1; i >= 0; i--) {
        if (!is_incidental(flows, operators[i], count)) {
            continue;
        }
        sg_remark(notes,
                  "the calls of %s are left out, as they do not look like steps of the scheme",
                  operators[i]->name);
        for (int k = 0; k < flows->count; k++) {
            flows->items[k].is_doubtful = same_operator(&flows->items[k], operators[i]);
        }
        remove_doubtful(flows);
        count = list_operators(operators, flows, MOST_NAMES);
    }
}

/* Over the flows with this role; over all for SG_ROLE_NONE. */
static sg_complex sum_of_steps(const flow_list *flows, sg_row_role role) {
    sg_complex sum = 0;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (at->step->kind == SG_SCALAR && (role == SG_ROLE_NONE || at->role == role)) {
            sum += sg_number_value(at->step->meant);
        }
    }
    return sum;
}

/* In p -= h * gradient(q), the sign is that of the force. */
static void flip_kick_signs(flow_list *flows, sg_arena *arena) {
    const bool is_negative = creal(sum_of_steps(flows, SG_ROLE_KICK)) < 0;
    for (flow_call *at = flows->items; is_negative && at < flows->items + flows->count; at++) {
        at->step = at->role == SG_ROLE_KICK ? sg_value_negate(arena, at->step) : at->step;
    }
}

static void divide_out_the_unit(flow_list *flows, sg_arena *arena, sg_text *notes) {
    const sg_complex sum = sum_of_steps(flows, SG_ROLE_NONE);
    if (fabs(cimag(sum)) <= 1 + fabs(creal(sum))) {
        return;
    }
    for (flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        at->step = sg_value_combine(arena, '/', at->step,
                                    sg_value_imaginary(arena, cimag(sum) > 0 ? 1 : -1));
    }
    sg_remark(notes, "the factor %si in the steps is read as part of the operators",
              cimag(sum) > 0 ? "" : "-");
}

/* Leaves out the calls that are not flows, joins a gradient to its kick, and takes the i out of
 * exp(-i h H). */
static void normalize_flows(flow_list *flows, sg_arena *arena, sg_text *notes) {
    arena->work += flows->count * flows->count / SG_MOST_DEPTH;
    resolve_zeros(flows, arena);
    for (flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        at->is_doubtful = at->is_doubtful && !is_confirmed(flows, at);
    }
    remove_doubtful(flows);
    join_gradients(flows, arena);
    remove_incidental(flows, notes);
    divide_out_the_unit(flows, arena, notes);
}

/* Operators called a, b, c stand in that order; others in the one in which they first act. */
static bool sort_by_letter(const flow_call **operators, int count) {
    const flow_call *sorted[SG_MAX_OPERATORS] = {0};
    for (int i = 0; i < count; i++) {
        const int letter =
            (int)sg_name_role(sg_name_tail(operators[i]->name), SG_ROLE_A, SG_ROLE_D) - SG_ROLE_A;
        if (letter < 0 || letter >= count || sorted[letter]) {
            return false;
        }
        sorted[letter] = operators[i];
    }
    memcpy(operators, sorted, (size_t)count * sizeof(const flow_call *));
    return true;
}

static void lay_out(sg_draft *draft, sg_arena *arena, const flow_list *flows,
                    const flow_call **operators, int count) {
    sg_items rows[SG_MAX_OPERATORS + 1] = {0};
    const sg_value *zero = sg_value_whole(arena, 0);
    bool has_gradient = false;
    int place = 0;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; place++) {
        const bool acts = same_operator(operators[place % count], at);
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
    sg_draft_fill(draft, arena, named, count, has_gradient ? &named[count] : NULL);
}

static bool is_all_bare(const flow_list *flows) {
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_bare) {
            return false;
        }
    }
    return true;
}

/* NULL if the flows are too few to be a table. */
static sg_draft *draft_of_flows(sg_arena *arena, flow_list *flows, const char *name, int first_line,
                                int last_line) {
    sg_draft *draft = sg_draft_new(name, first_line, last_line);
    normalize_flows(flows, arena, &draft->notes);
    const flow_call *operators[SG_MAX_OPERATORS + 1];
    const int count = list_operators(operators, flows, SG_MAX_OPERATORS);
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
        draft->relevance = SG_IF_ALONE;
    } else if (is_named) {
        draft->relevance = FLINT_MAX(draft->relevance, SG_IF_SOUND);
    }
    return draft;
}

/* Where a statement's flows belong. */
typedef struct {
    int scope;
    int section; /* -1 for a statement that has none, or is taken */
} flow_scope;

static bool uses_loop_variable(const sg_environment *env, const sg_variable *call, int loop) {
    for (int i = 0; i < call->reads.count; i++) {
        const sg_variable *read = &env->variables[call->reads.items[i]];
        if (read->scope == loop && read->first_line == 0) {
            return true;
        }
    }
    return false;
}

/* A loop that applies one flow to each particle is one flow of the block around it. For sg_free. */
static flow_scope *find_flow_scopes(sg_environment *env, flow_list *scratch) {
    flow_scope *places = SG_NEW(flow_scope, env->variable_count);
    int *flows_within = SG_NEW(int, env->scope_count);
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *call = &env->variables[i];
        scratch->count = 0;
        if (call->is_call && !sg_arena_is_exhausted(&env->arena)) {
            add_flow(scratch, &env->arena, call->value, i, false);
        }
        places[i] = (flow_scope){call->scope, scratch->count > 0 ? call->section : -1};
        flows_within[call->scope] += scratch->count;
    }
    for (int i = env->scope_count - 1; i > 0; i--) {
        flows_within[env->scopes[i].parent] += flows_within[i];
    }
    for (int i = 0; i < env->variable_count; i++) {
        flow_scope *at = &places[i];
        while (at->section >= 0 && env->scopes[at->scope].kind == SG_LOOP &&
               flows_within[at->scope] == 1 &&
               uses_loop_variable(env, &env->variables[i], at->scope)) {
            at->scope = env->scopes[at->scope].parent;
            at->section = env->scopes[at->scope].section;
        }
    }
    sg_free(flows_within);
    return places;
}

/* The line where an operator of the sequence is also called in a block around it or within it, or
 * 0. */
static int find_outside_call(sg_environment *env, const flow_list *flows,
                             const flow_scope *places) {
    const int scope = places[flows->items[0].variable].scope;
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *other = &env->variables[i];
        const int there = places[i].scope;
        env->arena.work += i % SG_MOST_DEPTH == 0;
        if (!other->is_call || there == scope ||
            env->scopes[there].function != env->scopes[scope].function ||
            !(sg_scope_is_within(env, there, scope) || sg_scope_is_within(env, scope, there))) {
            continue;
        }
        for (int k = 0; k < flows->count; k++) {
            if (strcmp(env->variables[flows->items[k].variable].value->text, other->value->text) ==
                0) {
                return other->first_line;
            }
        }
    }
    return 0;
}

/* Any program has updates that are no steps of a scheme, or only some of them. */
static bool is_worth_keeping(const sg_draft *draft, const flow_list *updates,
                             const sg_extraction *extraction) {
    return draft->count == 2 && updates->count >= 3 &&
           (extraction->drafts->count == 0 || sg_draft_is_sound(draft, &(sg_hints){0}));
}

static void extract_section(sg_extraction *extraction, flow_list *flows, int first,
                            flow_scope *places) {
    sg_environment *env = extraction->env;
    const sg_variable *variables = env->variables;
    const int section = places[first].section;
    flows->count = 0;
    for (int i = first; i < env->variable_count; i++) {
        env->arena.work += i % SG_MOST_DEPTH == 0;
        if (places[i].section == section && variables[i].is_update == variables[first].is_update) {
            places[i].section = -1;
            add_flow(flows, &env->arena, variables[i].value, i, false);
        }
    }
    if (variables[first].is_update) {
        flip_kick_signs(flows, &env->arena);
    }
    sg_draft *draft = draft_of_flows(&env->arena, flows, "", 0, 0);
    if (!draft || (variables[first].is_update && !is_worth_keeping(draft, flows, extraction))) {
        sg_draft_free(draft);
        return;
    }
    draft->first_line = variables[flows->items[0].variable].first_line;
    draft->last_line = variables[flows->items[flows->count - 1].variable].last_line;
    const int outside = find_outside_call(env, flows, places);
    if (outside > 0) {
        sg_draft_fail(draft, outside,
                      "the calls of lines %d-%d continue here, across a loop or a branch, which "
                      "splitgen cannot follow; write out the calls of one time step",
                      draft->first_line, draft->last_line);
        draft->relevance = SG_IF_ALONE;
    }
    if (variables[first].is_update && draft->relevance < SG_ALWAYS) {
        draft->relevance = SG_IF_ALONE;
    }
    sg_free(draft->name);
    draft->name =
        sg_format("%s,%s", draft->rows[0].name, draft->count > 1 ? draft->rows[1].name : "...");
    sg_indices holders = {0};
    for (int i = 0; i < flows->count; i++) {
        sg_indices_add(&holders, flows->items[i].variable);
    }
    sg_extraction_add(extraction, draft, holders);
}

static void extract_value(sg_extraction *extraction, flow_list *flows,
                          const sg_named_value *named) {
    sg_draft *draft = NULL;
    flows->count = 0;
    if (named->kind == SG_HOLDS_STRING && !named->value->is_from_variable) {
        draft = sg_draft_of_string(named->value->text, named->name, named->first_line);
    } else if (named->kind == SG_HOLDS_CALLS) {
        for (int i = 0; i < named->value->count; i++) {
            add_flow(flows, &extraction->env->arena, named->value->items[i], named->variables[0],
                     true);
        }
        draft = flows->count == named->value->count
                    ? draft_of_flows(&extraction->env->arena, flows, named->name, named->first_line,
                                     named->last_line)
                    : NULL;
    }
    if (draft) {
        sg_indices holders = {0};
        sg_indices_add(&holders, named->variables[0]);
        sg_extraction_add(extraction, draft, holders);
    }
}

void sg_extract_calls(sg_extraction *extraction) {
    sg_environment *env = extraction->env;
    flow_list *flows = SG_NEW(flow_list, 1);
    flow_scope *places = find_flow_scopes(env, flows);
    for (int i = 0; i < env->variable_count && !sg_arena_is_exhausted(&env->arena); i++) {
        if (places[i].section >= 0) {
            extract_section(extraction, flows, i, places);
        }
    }
    for (int i = 0; i < extraction->values.count && !sg_arena_is_exhausted(&env->arena); i++) {
        extract_value(extraction, flows, &extraction->values.items[i]);
    }
    sg_free(places);
    sg_free(flows);
}
