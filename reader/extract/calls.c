#include "reader/extract/calls.h"

#include "base/memory.h"
#include "reader/draft.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/value.h"
#include "reader/extract/splitting_string.h"
#include "reader/interpret/choice.h"
#include "reader/name.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

typedef struct {
    const char *name; /* of its operator */
    sg_role role;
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
                                            : is_named || value->meant->digits >= SG_TELLING_DIGITS;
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
        read->step = sg_value_unknown(
            arena, "a multiple of h^2 is neither a step nor a gradient, which goes with h^3");
    } else if (found.step && !found.step->is_bare) {
        read->step = without_symbol(arena, found.step);
    } else if (found.unknown) {
        read->step = is_flow || found.step ? sg_value_doubt(arena, found.unknown) : NULL;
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
    for (int i = 0; i < call->count && !sg_arena_is_spent(arena); i++) {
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

/* Calls that only come along: one that takes the step size itself but is no drift, no kick and not
 * the one middle of the run; and one that always follows another with the same step. */
static bool is_bystander(const flow_list *flows, const flow_call *suspect, int operators) {
    int calls = 0;
    bool is_bare = true;
    bool is_echo = operators > 2;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (same_operator(at, suspect)) {
            calls++;
            is_bare &= at->is_bare || at->step->kind != SG_SCALAR;
            is_echo &= at > flows->items && at->step->kind == SG_SCALAR &&
                       at[-1].step->kind == SG_SCALAR &&
                       sg_number_equal(at->step->meant, at[-1].step->meant) &&
                       at[-1].role != SG_ROLE_NONE &&
                       (at->role == at[-1].role ||
                        (at->role == SG_ROLE_NONE && strcasestr(at->name, "com")));
        }
    }
    const bool is_middle = calls == 1 && suspect > flows->items &&
                           suspect + 1 < flows->items + flows->count &&
                           same_operator(suspect - 1, suspect + 1);
    return is_echo || (is_bare && suspect->role == SG_ROLE_NONE && !is_middle &&
                       (operators > 2 || calls == 1));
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
static bool is_vouched_for(const flow_list *flows, const flow_call *suspect) {
    int calls = 0;
    bool is_telling = false;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (same_operator(at, suspect)) {
            calls++;
            is_telling |= at->step->kind == SG_SCALAR &&
                          (at->step->is_irrational || at->step->meant->digits >= SG_TELLING_DIGITS);
        }
    }
    return calls > 1 && is_telling;
}

/* The zero of kick(h, 0.0) is its step only if other kicks have their steps there. */
static void settle_zeros(flow_list *flows, sg_arena *arena) {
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

static void drop_bystanders(flow_list *flows, sg_text *notes) {
    enum { MOST_NAMES = 16 };
    const flow_call *operators[MOST_NAMES + 1];
    for (int count = list_operators(operators, flows, MOST_NAMES), i = count - 1; i >= 0; i--) {
        if (!is_bystander(flows, operators[i], count)) {
            continue;
        }
        sg_remark(notes, "the calls of %s are taken for no flows", operators[i]->name);
        for (int k = 0; k < flows->count; k++) {
            flows->items[k].is_doubtful = same_operator(&flows->items[k], operators[i]);
        }
        remove_doubtful(flows);
        count = list_operators(operators, flows, MOST_NAMES);
    }
}

/* Over the flows with this role; over all for SG_ROLE_NONE. */
static sg_complex sum_of_steps(const flow_list *flows, sg_role role) {
    sg_complex sum = 0;
    for (const flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (at->step->kind == SG_SCALAR && (role == SG_ROLE_NONE || at->role == role)) {
            sum += sg_number_value(at->step->meant);
        }
    }
    return sum;
}

/* In p -= h * gradient(q), the sign is that of the force. */
static void turn_forces(flow_list *flows, sg_arena *arena) {
    const bool is_turned = creal(sum_of_steps(flows, SG_ROLE_KICK)) < 0;
    for (flow_call *at = flows->items; is_turned && at < flows->items + flows->count; at++) {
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
    sg_remark(notes, "the factor %si is taken for part of the operators",
              cimag(sum) > 0 ? "" : "-");
}

/* Leaves out the calls that only come along, joins a gradient to its kick, and takes the i out of
 * exp(-i h H). */
static void tidy_flows(flow_list *flows, sg_arena *arena, sg_text *notes) {
    arena->work += flows->count * flows->count / SG_MOST_DEPTH;
    settle_zeros(flows, arena);
    for (flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        at->is_doubtful = at->is_doubtful && !is_vouched_for(flows, at);
    }
    remove_doubtful(flows);
    join_gradients(flows, arena);
    drop_bystanders(flows, notes);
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
    sg_draft_transcribe(draft, arena, named, count, has_gradient ? &named[count] : NULL);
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
static sg_draft *draft_of_run(sg_arena *arena, flow_list *flows, const char *name, int first_line,
                              int last_line) {
    sg_draft *draft = sg_draft_new(name, first_line, last_line);
    tidy_flows(flows, arena, &draft->notes);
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
static home *find_homes(sg_script *script, flow_list *scratch) {
    home *homes = SG_NEW(home, script->variable_count);
    int *flows_within = SG_NEW(int, script->scope_count);
    for (int i = 0; i < script->variable_count; i++) {
        const sg_variable *call = &script->variables[i];
        scratch->count = 0;
        if (call->is_call && !sg_arena_is_spent(&script->arena)) {
            add_flow(scratch, &script->arena, call->value, i, false);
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
static int find_stray_call(sg_script *script, const flow_list *flows, const home *homes) {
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
static bool is_worth_keeping(const sg_draft *draft, const flow_list *updates,
                             const sg_harvest *harvest) {
    return draft->count == 2 && updates->count >= 3 &&
           (harvest->drafts->count == 0 || sg_draft_is_sound(draft, &(sg_hints){0}));
}

static void harvest_section(sg_harvest *harvest, sg_script *script, flow_list *flows, int first,
                            home *homes) {
    const sg_variable *variables = script->variables;
    const int section = homes[first].section;
    flows->count = 0;
    for (int i = first; i < script->variable_count; i++) {
        script->arena.work += i % SG_MOST_DEPTH == 0;
        if (homes[i].section == section && variables[i].is_update == variables[first].is_update) {
            homes[i].section = -1;
            add_flow(flows, &script->arena, variables[i].value, i, false);
        }
    }
    if (variables[first].is_update) {
        turn_forces(flows, &script->arena);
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

static void harvest_find(sg_harvest *harvest, sg_script *script, flow_list *flows,
                         const sg_find *find) {
    sg_draft *draft = NULL;
    flows->count = 0;
    if (find->kind == SG_FIND_STRING && !find->value->is_stored) {
        draft = sg_draft_of_string(find->value->text, find->name, find->first_line);
    } else if (find->kind == SG_FIND_RUN) {
        for (int i = 0; i < find->value->count; i++) {
            add_flow(flows, &script->arena, find->value->items[i], find->variables[0], true);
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
    flow_list *flows = SG_NEW(flow_list, 1);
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
