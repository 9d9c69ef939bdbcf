#include "reader/extract/flows.h"

#include "reader/evaluate/arithmetic.h"

#include <complex.h>
#include <math.h>
#include <string.h>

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
} arguments;

static void sort_arguments(arguments *found, const sg_value *call, bool is_named) {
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
static bool read_flow(sg_flow *read, sg_arena *arena, const sg_value *call, bool is_listed) {
    const char *function = sg_name_tail(call->text);
    arguments found = {0};
    sort_arguments(&found, call,
                   sg_name_role(function, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE);
    const char *tags = sg_text_string(&found.tags);
    *read = (sg_flow){.name = sg_arena_format(arena, "%.80s%s", call->text,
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

void sg_run_add(sg_run *flows, sg_arena *arena, const sg_value *call, int variable,
                bool is_listed) {
    for (int i = 0; i < call->count && !sg_arena_is_spent(arena); i++) {
        if (call->items[i]->kind == SG_CALL) {
            sg_run_add(flows, arena, call->items[i], variable, false);
        }
    }
    if (flows->count < SG_MOST_FLOWS &&
        read_flow(&flows->items[flows->count], arena, call, is_listed)) {
        flows->items[flows->count++].variable = variable;
    }
}

bool sg_flow_is_like(const sg_flow *first, const sg_flow *second) {
    return strcmp(first->name, second->name) == 0;
}

/* Calls that only come along: one that takes the step size itself but is no drift, no kick and not
 * the one middle of the run; and one that always follows another with the same step. */
static bool is_bystander(const sg_run *flows, const sg_flow *suspect, int operators) {
    int calls = 0;
    bool is_bare = true;
    bool is_echo = operators > 2;
    for (const sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        if (sg_flow_is_like(at, suspect)) {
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
                           sg_flow_is_like(suspect - 1, suspect + 1);
    return is_echo || (is_bare && suspect->role == SG_ROLE_NONE && !is_middle &&
                       (operators > 2 || calls == 1));
}

int sg_run_operators(const sg_flow **operators, const sg_run *flows, int most) {
    int count = 0;
    for (int i = 0; i < flows->count && count <= most; i++) {
        int known = 0;
        while (known < count && !sg_flow_is_like(operators[known], &flows->items[i])) {
            known++;
        }
        operators[known] = known < count ? operators[known] : &flows->items[i];
        count += known == count;
    }
    return count;
}

/* A call with a mere number is a flow if its function comes back, once with a long number. */
static bool is_vouched_for(const sg_run *flows, const sg_flow *suspect) {
    int calls = 0;
    bool is_telling = false;
    for (const sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        if (sg_flow_is_like(at, suspect)) {
            calls++;
            is_telling |= at->step->kind == SG_SCALAR &&
                          (at->step->is_irrational || at->step->meant->digits >= SG_TELLING_DIGITS);
        }
    }
    return calls > 1 && is_telling;
}

/* The zero of kick(h, 0.0) is its step only if other kicks have their steps there. */
static void settle_zeros(sg_run *flows, sg_arena *arena) {
    for (sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        bool is_step = !at->has_factor;
        for (const sg_flow *other = flows->items; !is_step && other < flows->items + flows->count;
             other++) {
            is_step = other->has_factor && sg_flow_is_like(other, at) &&
                      !sg_number_is_zero(other->step->meant);
        }
        if (!is_step) {
            at->step = sg_value_whole(arena, 1);
            at->has_factor = false;
            at->is_bare = true;
        }
    }
}

static void drop_doubtful(sg_run *flows) {
    for (sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        at->is_doubtful = at->is_doubtful && !is_vouched_for(flows, at);
    }
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_doubtful) {
            flows->items[kept++] = flows->items[i];
        }
    }
    flows->count = kept;
}

/* A kick with a gradient may have a function of its own, and a gradient a call beside its kick. */
static void join_gradients(sg_run *flows, sg_arena *arena) {
    const sg_flow *kick = flows->items;
    while (kick < flows->items + flows->count && (kick->role != SG_ROLE_KICK || kick->gradient)) {
        kick++;
    }
    const char *name = kick < flows->items + flows->count ? kick->name : NULL;
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        sg_flow next = flows->items[i];
        if (name && next.gradient && next.role != SG_ROLE_DRIFT) {
            next.name = name;
            next.role = SG_ROLE_KICK;
        }
        sg_flow *last = kept > 0 ? &flows->items[kept - 1] : NULL;
        if (last && sg_flow_is_like(last, &next) && !last->gradient != !next.gradient) {
            last->step = sg_value_combine(arena, '+', last->step, next.step);
            last->gradient = last->gradient ? last->gradient : next.gradient;
            last->is_bare = false;
        } else {
            flows->items[kept++] = next;
        }
    }
    flows->count = kept;
}

static void drop_bystanders(sg_run *flows, sg_text *notes) {
    enum { MOST_NAMES = 16 };
    const sg_flow *operators[MOST_NAMES + 1];
    for (int count = sg_run_operators(operators, flows, MOST_NAMES), i = count - 1; i >= 0; i--) {
        if (!is_bystander(flows, operators[i], count)) {
            continue;
        }
        const sg_flow bystander = *operators[i];
        sg_remark(notes, "the calls of %s are taken for no flows", bystander.name);
        int kept = 0;
        for (int k = 0; k < flows->count; k++) {
            if (!sg_flow_is_like(&flows->items[k], &bystander)) {
                flows->items[kept++] = flows->items[k];
            }
        }
        flows->count = kept;
        count = sg_run_operators(operators, flows, MOST_NAMES);
    }
}

/* Over the flows with this role; over all for SG_ROLE_NONE. */
static sg_complex sum_of_steps(const sg_run *flows, sg_role role) {
    sg_complex sum = 0;
    for (const sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        if (at->step->kind == SG_SCALAR && (role == SG_ROLE_NONE || at->role == role)) {
            sum += sg_number_value(at->step->meant);
        }
    }
    return sum;
}

void sg_run_turn_forces(sg_run *flows, sg_arena *arena) {
    const bool is_turned = creal(sum_of_steps(flows, SG_ROLE_KICK)) < 0;
    for (sg_flow *at = flows->items; is_turned && at < flows->items + flows->count; at++) {
        at->step = at->role == SG_ROLE_KICK ? sg_value_negate(arena, at->step) : at->step;
    }
}

static void divide_out_the_unit(sg_run *flows, sg_arena *arena, sg_text *notes) {
    const sg_complex sum = sum_of_steps(flows, SG_ROLE_NONE);
    if (fabs(cimag(sum)) <= 1 + fabs(creal(sum))) {
        return;
    }
    sg_number *unit = sg_arena_number(arena);
    fmpq_set_si(unit->im, cimag(sum) > 0 ? 1 : -1, 1);
    for (sg_flow *at = flows->items; at < flows->items + flows->count; at++) {
        at->step =
            sg_value_combine(arena, '/', at->step, sg_value_number(arena, unit, SG_DOUBLE_TYPE));
    }
    sg_remark(notes, "the factor %si is taken for part of the operators",
              cimag(sum) > 0 ? "" : "-");
}

void sg_run_tidy(sg_run *flows, sg_arena *arena, sg_text *notes) {
    arena->work += flows->count * flows->count / SG_MOST_DEPTH;
    settle_zeros(flows, arena);
    drop_doubtful(flows);
    join_gradients(flows, arena);
    drop_bystanders(flows, notes);
    divide_out_the_unit(flows, arena, notes);
}
