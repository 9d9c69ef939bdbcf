#include "reader/extract/flow_calls.h"

#include "reader/evaluate/arithmetic.h"

#include <complex.h>
#include <math.h>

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
        } else if (sg_type_is_whole(item->type) && !item->pitfall &&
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

static void describe_others(sg_flow_call *read, sg_arena *arena, const sg_value *call,
                            const flow_arguments *found) {
    read->others = "";
    for (int i = 0; i < call->count; i++) {
        const sg_value *item = call->items[i];
        if (item == found->step || item == found->gradient || item == read->step) {
            continue;
        }
        /* t + h / 2 is unknown, for a reason that names t. */
        const char *name =
            item->kind == SG_UNKNOWN && *item->text == '\''
                ? sg_arena_format(arena, "%.*s", (int)strcspn(item->text + 1, "'"), item->text + 1)
            : item->kind == SG_SCALAR ? item->text
                                      : NULL;
        read->time = sg_name_is_time(name) || sg_name_is_time(item->key) ? (name ? name : item->key)
                                                                         : read->time;
        if (item->kind == SG_SCALAR && item->power != 0 &&
            !sg_word_in(item->text, "true false True False NULL None")) {
            read->others = sg_arena_format(arena, "%.200s %.60s", read->others, item->text);
        } else if (sg_value_is_constant(item) && !sg_type_is_whole(item->type) &&
                   !sg_number_is_zero(item->meant)) {
            read->others =
                sg_arena_format(arena, "%.200s %g", read->others, sg_number_re(item->meant));
        }
    }
}

/* False if the call advances nothing by a step. */
static bool read_flow(sg_flow_call *read, sg_arena *arena, const sg_value *call, bool is_listed) {
    const char *function = sg_name_tail(call->text);
    flow_arguments found = {0};
    sort_arguments(&found, call,
                   sg_name_role(function, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE);
    const char *tags = sg_text_string(&found.tags);
    *read =
        (sg_flow_call){.name = sg_arena_format(arena, "%.80s%s", call->text,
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
    read->unit = found.step ? found.step->text : NULL;
    describe_others(read, arena, call, &found);
    return read->step != NULL;
}

void sg_flow_calls_add(sg_flow_calls *flows, sg_arena *arena, const sg_value *call,
                       const sg_variable *statement, bool is_listed) {
    for (int i = 0; i < call->count && !sg_arena_is_exhausted(arena); i++) {
        if (call->items[i]->kind == SG_CALL) {
            sg_flow_calls_add(flows, arena, call->items[i], statement, false);
        }
    }
    if (flows->count < SG_MOST_FLOWS &&
        read_flow(&flows->items[flows->count], arena, call, is_listed)) {
        flows->items[flows->count++].statement = statement;
    }
}

/* Whether its name says that it computes or shows something, and moves nothing. */
static bool is_auxiliary(const char *name) {
    return sg_name_find_word(sg_name_tail(name),
                             "force forces acceleration accelerations accel gravity output print "
                             "printf log write save com") >= 0;
}

typedef enum { IS_FLOW, IS_INCIDENTAL, IS_UNCLEAR } call_part;

/* A call is no flow if it takes the whole step size but is no drift, no kick and not the single
 * middle of the sequence; or if it always follows another with the same step, as its second half.
 * Among the flows, only its name can show that. */
static call_part part_of(const sg_flow_calls *flows, const sg_flow_call *call, int operators) {
    const sg_flow_call *end = flows->items + flows->count;
    int calls = 0;
    bool is_bare = true;
    bool is_repeat = operators > 2;
    bool is_named_so = true;
    bool is_within = false;
    for (const sg_flow_call *at = flows->items; at < end; at++) {
        if (sg_same_operator(at, call)) {
            calls++;
            is_bare &= at->is_bare || at->step->kind != SG_SCALAR;
            is_repeat &= at > flows->items && at->step->kind == SG_SCALAR &&
                         at[-1].step->kind == SG_SCALAR &&
                         sg_number_equal(at->step->meant, at[-1].step->meant) &&
                         at[-1].role != SG_ROLE_NONE;
            is_named_so &= is_auxiliary(at->name) || (is_repeat && at->role == at[-1].role);
            is_within |= at > flows->items && at + 1 < end;
        }
    }
    const bool is_middle =
        calls == 1 && is_within && sg_same_operator(call - 1, call + 1) && !is_named_so;
    const bool is_other =
        is_bare && call->role == SG_ROLE_NONE && !is_middle && (operators > 2 || calls == 1);
    if (!is_other && (!is_repeat || (calls == 1 && !is_named_so))) {
        return IS_FLOW;
    }
    return is_named_so || (is_other && !is_within) ? IS_INCIDENTAL : IS_UNCLEAR;
}

int sg_flow_calls_operators(const sg_flow_call **operators, const sg_flow_calls *flows, int most) {
    int count = 0;
    for (int i = 0; i < flows->count && count <= most; i++) {
        int known = 0;
        while (known < count && !sg_same_operator(operators[known], &flows->items[i])) {
            known++;
        }
        operators[known] = known < count ? operators[known] : &flows->items[i];
        count += known == count;
    }
    return count;
}

/* A call with a mere number is a flow if its function comes back, once with a long number. */
static bool is_confirmed(const sg_flow_calls *flows, const sg_flow_call *call) {
    int calls = 0;
    bool is_long_decimal = false;
    for (const sg_flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (sg_same_operator(at, call)) {
            calls++;
            is_long_decimal |=
                at->step->kind == SG_SCALAR &&
                (at->step->is_irrational || at->step->meant->digits >= SG_LONG_DIGITS);
        }
    }
    return calls > 1 && is_long_decimal;
}

/* The zero of kick(h, 0.0) is its step only if other kicks have their steps there. */
static void resolve_zeros(sg_flow_calls *flows, sg_arena *arena) {
    for (sg_flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        bool is_step = !at->has_factor;
        for (const sg_flow_call *other = flows->items;
             !is_step && other < flows->items + flows->count; other++) {
            is_step = other->has_factor && sg_same_operator(other, at) &&
                      !sg_number_is_zero(other->step->meant);
        }
        if (!is_step) {
            at->step = sg_value_whole(arena, 1);
            at->has_factor = false;
            at->is_bare = true;
        }
    }
}

static void remove_doubtful(sg_flow_calls *flows) {
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        if (!flows->items[i].is_doubtful) {
            flows->items[kept++] = flows->items[i];
        }
    }
    flows->count = kept;
}

/* A kick with a gradient may have a function of its own, and a gradient a call beside its kick. */
static void join_gradients(sg_flow_calls *flows, sg_arena *arena) {
    const sg_flow_call *kick = flows->items;
    while (kick < flows->items + flows->count && (kick->role != SG_ROLE_KICK || kick->gradient)) {
        kick++;
    }
    const char *name = kick < flows->items + flows->count ? kick->name : NULL;
    int kept = 0;
    for (int i = 0; i < flows->count; i++) {
        sg_flow_call next = flows->items[i];
        if (name && next.gradient && next.role != SG_ROLE_DRIFT) {
            next.name = name;
            next.role = SG_ROLE_KICK;
        }
        sg_flow_call *last = kept > 0 ? &flows->items[kept - 1] : NULL;
        if (last && sg_same_operator(last, &next) && !last->gradient != !next.gradient) {
            last->step = sg_value_combine(arena, '+', last->step, next.step);
            last->gradient = last->gradient ? last->gradient : next.gradient;
            last->is_bare = false;
        } else {
            flows->items[kept++] = next;
        }
    }
    flows->count = kept;
}

static void remove_incidental(sg_flow_calls *flows, sg_draft *draft) {
    enum { MOST_NAMES = 16 };
    const sg_flow_call *operators[MOST_NAMES + 1];
    for (int count = sg_flow_calls_operators(operators, flows, MOST_NAMES), i = count - 1; i >= 0;
         i--) {
        const call_part part = part_of(flows, operators[i], count);
        if (part == IS_UNCLEAR) {
            sg_draft_fail(draft, operators[i]->statement->line,
                          "nothing tells whether %.60s is an operator of the scheme",
                          operators[i]->name);
        }
        if (part != IS_INCIDENTAL) {
            continue;
        }
        sg_remark(&draft->notes,
                  "the calls of %s are left out, as they do not look like steps of the scheme",
                  operators[i]->name);
        for (int k = 0; k < flows->count; k++) {
            flows->items[k].is_doubtful = sg_same_operator(&flows->items[k], operators[i]);
        }
        remove_doubtful(flows);
        count = sg_flow_calls_operators(operators, flows, MOST_NAMES);
    }
}

/* Over the flows with this role; over all for SG_ROLE_NONE. */
static sg_complex sum_of_steps(const sg_flow_calls *flows, sg_row_role role) {
    sg_complex sum = 0;
    for (const sg_flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        if (at->step->kind == SG_SCALAR && (role == SG_ROLE_NONE || at->role == role)) {
            sum += sg_number_value(at->step->meant);
        }
    }
    return sum;
}

/* In p -= h * gradient(q), the sign is that of the force. */
static void flip_kick_signs(sg_flow_calls *flows, sg_arena *arena) {
    const bool is_negative = creal(sum_of_steps(flows, SG_ROLE_KICK)) < 0;
    for (sg_flow_call *at = flows->items; is_negative && at < flows->items + flows->count; at++) {
        at->step = at->role == SG_ROLE_KICK ? sg_value_negate(arena, at->step) : at->step;
    }
}

static void divide_out_the_unit(sg_flow_calls *flows, sg_arena *arena, sg_text *notes) {
    const sg_complex sum = sum_of_steps(flows, SG_ROLE_NONE);
    if (fabs(cimag(sum)) <= 1 + fabs(creal(sum))) {
        return;
    }
    for (sg_flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        at->step = sg_value_combine(arena, '/', at->step,
                                    sg_value_imaginary(arena, cimag(sum) > 0 ? 1 : -1));
    }
    sg_remark(notes, "the factor %si in the steps is read as part of the operators",
              cimag(sum) > 0 ? "" : "-");
}

void sg_flow_calls_normalize(sg_flow_calls *flows, sg_arena *arena, sg_draft *draft) {
    arena->work += flows->count * flows->count / SG_MOST_DEPTH;
    resolve_zeros(flows, arena);
    for (sg_flow_call *at = flows->items; at < flows->items + flows->count; at++) {
        at->is_doubtful = at->is_doubtful && !is_confirmed(flows, at);
    }
    remove_doubtful(flows);
    join_gradients(flows, arena);
    remove_incidental(flows, draft);
    divide_out_the_unit(flows, arena, &draft->notes);
    if (flows->count > 0 && flows->items->statement->origin == SG_UPDATED) {
        flip_kick_signs(flows, arena);
    }
}
