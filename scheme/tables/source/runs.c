#include "scheme/tables/source/runs.h"

#include "base/memory.h"
#include "scheme/tables/name.h"
#include "scheme/tables/splitting_string.h"

#include <string.h>

enum { MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

typedef struct {
    const char *name; /* of its operator */
    sg_role role;
    const sg_value *step; /* as a multiple of the step size */
    const sg_value *gradient;
    bool is_bare; /* it takes the step size itself */
    int variable;
} flow;

typedef struct {
    flow items[MOST_FLOWS];
    int count;
} run;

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
    sg_text tags; /* strings and whole numbers, which may pick the operator */
} arguments;

static void sort_arguments(arguments *found, const sg_value *call, bool is_named) {
    for (int i = 0; i < call->count; i++) {
        const sg_value *item = call->items[i];
        int whole = 0;
        if (step_rank(item, is_named) > (found->step ? step_rank(found->step, is_named) : 0)) {
            found->step = item;
        } else if (item->kind == SG_SCALAR && item->power == 3) {
            found->gradient = item;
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
static bool read_flow(flow *read, sg_arena *arena, const sg_value *call, bool is_listed) {
    const char *function = sg_name_tail(call->text);
    arguments found = {0};
    sort_arguments(&found, call,
                   sg_name_role(function, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE);
    const char *tags = sg_text_string(&found.tags);
    *read = (flow){.name = sg_arena_format(arena, "%.80s%s", call->text,
                                           tags + (*function == '\0' && *tags != '\0')),
                   .gradient = found.gradient ? without_symbol(arena, found.gradient) : NULL};
    read->role = sg_name_role(sg_arena_format(arena, "%.80s%s", function, tags), SG_ROLE_DRIFT,
                              SG_ROLE_KICK);
    sg_text_clear(&found.tags);
    const bool is_flow = read->role != SG_ROLE_NONE || is_listed;
    if (found.step && !found.step->is_bare) {
        read->step = without_symbol(arena, found.step);
    } else if (found.unknown) {
        read->step = is_flow || found.step ? sg_value_doubt(arena, found.unknown) : NULL;
    } else if (found.factor && (found.step || is_flow)) {
        read->step = found.factor;
    } else if (found.step) {
        read->step = without_symbol(arena, found.step);
        read->is_bare = true;
    }
    return read->step != NULL;
}

/* Calls among the arguments act first. */
static void add_flows(run *flows, sg_arena *arena, const sg_value *call, int variable,
                      bool is_listed) {
    for (int i = 0; i < call->count && !sg_arena_is_spent(arena); i++) {
        if (call->items[i]->kind == SG_CALL) {
            add_flows(flows, arena, call->items[i], variable, false);
        }
    }
    if (flows->count < MOST_FLOWS &&
        read_flow(&flows->items[flows->count], arena, call, is_listed)) {
        flows->items[flows->count++].variable = variable;
    }
}

static bool is_same_operator(const flow *first, const flow *second) {
    return strcmp(first->name, second->name) == 0;
}

/* Calls that only come along: one that takes the step size itself but is no drift, no kick and not
 * the one middle of the run; and one that always follows another with the same step. */
static bool is_bystander(const run *flows, const flow *suspect, int operators) {
    int calls = 0;
    bool is_bare = true;
    bool is_echo = operators > 2;
    for (const flow *at = flows->items; at < flows->items + flows->count; at++) {
        if (is_same_operator(at, suspect)) {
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
                           is_same_operator(suspect - 1, suspect + 1);
    return is_echo || (is_bare && suspect->role == SG_ROLE_NONE && !is_middle &&
                       (operators > 2 || calls == 1));
}

/* The first flow of each operator. Returns their count, which stops one past the limit. */
static int find_operators(const flow **operators, const run *flows, int most) {
    int count = 0;
    for (int i = 0; i < flows->count && count <= most; i++) {
        int known = 0;
        while (known < count && !is_same_operator(operators[known], &flows->items[i])) {
            known++;
        }
        operators[known] = known < count ? operators[known] : &flows->items[i];
        count += known == count;
    }
    return count;
}

static void drop_bystanders(run *flows, sg_text *notes) {
    enum { MOST_NAMES = 16 };
    const flow *operators[MOST_NAMES + 1];
    for (int count = find_operators(operators, flows, MOST_NAMES), i = count - 1; i >= 0; i--) {
        if (!is_bystander(flows, operators[i], count)) {
            continue;
        }
        const flow bystander = *operators[i];
        sg_remark(notes, "the calls of %s are taken for no flows", bystander.name);
        int kept = 0;
        for (int k = 0; k < flows->count; k++) {
            if (!is_same_operator(&flows->items[k], &bystander)) {
                flows->items[kept++] = flows->items[k];
            }
        }
        flows->count = kept;
        count = find_operators(operators, flows, MOST_NAMES);
    }
}

/* Operators called a, b, c stand in that order; others in the one in which they first act. */
static bool sort_by_letter(const flow **operators, int count) {
    const flow *sorted[SG_MAX_OPERATORS] = {0};
    for (int i = 0; i < count; i++) {
        const int letter =
            (int)sg_name_role(sg_name_tail(operators[i]->name), SG_ROLE_A, SG_ROLE_D) - SG_ROLE_A;
        if (letter < 0 || letter >= count || sorted[letter]) {
            return false;
        }
        sorted[letter] = operators[i];
    }
    memcpy(operators, sorted, (size_t)count * sizeof(const flow *));
    return true;
}

static void lay_out(sg_draft *draft, sg_arena *arena, const run *flows, const flow **operators,
                    int count) {
    sg_items rows[SG_MAX_OPERATORS + 1] = {0};
    const sg_value *zero = sg_value_whole(arena, 0);
    bool has_gradient = false;
    int place = 0;
    for (const flow *at = flows->items; at < flows->items + flows->count; place++) {
        const bool acts = is_same_operator(operators[place % count], at);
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

/* NULL if the flows are too few to be a table. */
static sg_draft *draft_of_run(sg_arena *arena, run *flows, const char *name, int first_line,
                              int last_line) {
    sg_draft *draft = sg_draft_new(name, first_line, last_line);
    drop_bystanders(flows, &draft->notes);
    const flow *operators[SG_MAX_OPERATORS + 1];
    const int count = find_operators(operators, flows, SG_MAX_OPERATORS);
    const bool is_named = count >= 2 && operators[0]->role != operators[1]->role &&
                          operators[0]->role != SG_ROLE_NONE && operators[1]->role != SG_ROLE_NONE;
    if (count > SG_MAX_OPERATORS || flows->count < (is_named ? 2 : 3)) {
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

/* The line where an operator of the run is also called in a block around it or within it, or 0. */
static int find_stray_call(sg_script *script, const run *flows) {
    const int scope = script->variables[flows->items[0].variable].scope;
    for (int i = 0; i < script->variable_count; i++) {
        const sg_variable *other = &script->variables[i];
        script->arena.work += i % SG_MOST_DEPTH == 0;
        if (!other->is_call || other->scope == scope ||
            script->scopes[other->scope].function != script->scopes[scope].function ||
            !(sg_script_is_within(script, other->scope, scope) ||
              sg_script_is_within(script, scope, other->scope))) {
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

static void harvest_section(sg_harvest *harvest, sg_script *script, run *flows, int first,
                            bool *is_done) {
    const sg_variable *variables = script->variables;
    flows->count = 0;
    for (int i = first; i < script->variable_count; i++) {
        script->arena.work += i % SG_MOST_DEPTH == 0;
        if (variables[i].is_call && variables[i].section == variables[first].section) {
            is_done[i] = true;
            add_flows(flows, &script->arena, variables[i].value, i, false);
        }
    }
    sg_draft *draft =
        flows->count == 0
            ? NULL
            : draft_of_run(&script->arena, flows, "",
                           variables[flows->items[0].variable].first_line,
                           variables[flows->items[flows->count - 1].variable].last_line);
    if (!draft) {
        return;
    }
    const int stray = find_stray_call(script, flows);
    if (stray > 0) {
        sg_draft_fail(
            draft, stray,
            "the calls of lines %d-%d go on here, across a loop or a branch, and nothing is run; "
            "write out the calls of one step",
            draft->first_line, draft->last_line);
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

static void harvest_find(sg_harvest *harvest, sg_script *script, run *flows, const sg_find *find) {
    sg_draft *draft = NULL;
    flows->count = 0;
    if (find->kind == SG_FIND_STRING && !find->value->is_stored) {
        draft = sg_draft_of_string(find->value->text, find->name, find->first_line);
    } else if (find->kind == SG_FIND_RUN) {
        for (int i = 0; i < find->value->count; i++) {
            add_flows(flows, &script->arena, find->value->items[i], find->variables[0], true);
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
    run *flows = SG_NEW(run, 1);
    bool *is_done = SG_NEW(bool, script->variable_count);
    for (int i = 0; i < script->variable_count && !sg_arena_is_spent(&script->arena); i++) {
        if (script->variables[i].is_call && !is_done[i]) {
            harvest_section(harvest, script, flows, i, is_done);
        }
    }
    for (int i = 0; i < finds->count && !sg_arena_is_spent(&script->arena); i++) {
        harvest_find(harvest, script, flows, &finds->items[i]);
    }
    sg_free(is_done);
    sg_free(flows);
}
