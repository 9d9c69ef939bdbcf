#include "reader/evaluate/update.h"

#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/name.h"

#include <string.h>

/* The last name in something like p[i].vx; "" if there is arithmetic in it. */
static const char *name_of(const sg_token *tokens, sg_span span) {
    const char *name = "";
    for (int at = span.from; at < span.to; at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], "* / , **")) {
            return "";
        }
        name = tokens[at].kind == SG_TOKEN_NAME ? tokens[at].text : name;
    }
    return name;
}

static sg_role role_of(const sg_token *tokens, sg_span span) {
    return sg_name_role(name_of(tokens, span), SG_ROLE_DRIFT, SG_ROLE_KICK);
}

/* The next + or - that is no sign of a factor, or the end. */
static int term_end(const sg_token *tokens, sg_span span) {
    int at = span.from;
    do {
        at = sg_token_find(tokens, (sg_span){sg_token_after(tokens, at), span.to}, "+ -");
    } while (at < span.to && sg_token_in(&tokens[at - 1], "* / ^ **"));
    return at;
}

/* Without the velocity or the force, and masses that are not known. */
static const sg_value *multiple_of_step(sg_script *script, sg_span term) {
    const sg_token *tokens = script->tokens.items;
    sg_arena *arena = &script->arena;
    const sg_value *product = sg_value_whole(arena, 1);
    int unknowns = 0;
    for (int at = term.from, end; at < term.to; at = end + 1) {
        end = sg_token_find(tokens, (sg_span){at, term.to}, "* /");
        const char sign = *(at > term.from ? tokens[at - 1].text : "*");
        const sg_value *factor = sg_evaluate(script, (sg_span){at, end});
        const bool is_state =
            role_of(tokens, (sg_span){at, end}) != SG_ROLE_NONE && !sg_value_is_constant(factor);
        if (!is_state && factor->kind == SG_SCALAR &&
            (factor->power == 0 || sg_name_may_be_step(factor->text))) {
            product = sg_value_combine(arena, sign, product, factor);
        } else {
            unknowns += sign == '*';
            product = sg_value_convert(arena, product, SG_DOUBLE_TYPE);
        }
    }
    if (product->kind != SG_SCALAR || product->power == 0 || unknowns == 0) {
        return NULL;
    }
    return unknowns == 1 && product->power == 1
               ? product
               : sg_value_unknown(
                     arena,
                     "this update is no known number times the step size and one other factor");
}

static void keep_as_call(sg_script *script, sg_role role, const sg_value *step, int last_line) {
    sg_items arguments = {0};
    sg_items_add(&arguments, step);
    sg_store_loose(script, "",
                   sg_function_leave(&script->arena, role == SG_ROLE_DRIFT ? "drift" : "kick",
                                     sg_items_finish(&script->arena, &arguments)),
                   last_line);
    script->variables[script->variable_count - 1].is_update = true;
}

void sg_update_read(sg_script *script, sg_span target, sg_span value) {
    const sg_token *tokens = script->tokens.items;
    const sg_role role = role_of(tokens, target);
    if (role == SG_ROLE_NONE || value.from >= value.to ||
        !sg_token_in(&tokens[target.to], "= += -=")) {
        return;
    }
    const sg_span start = sg_token_in(&tokens[target.to], "=")
                              ? (sg_span){value.from, term_end(tokens, value)}
                              : target;
    if (start.to + 1 >= value.to || role_of(tokens, start) != role) {
        return;
    }
    sg_arena *arena = &script->arena;
    const sg_span term = {start.to + 1, term_end(tokens, (sg_span){start.to + 1, value.to})};
    const sg_value *step = multiple_of_step(script, term);
    if (!step) {
        return;
    }
    const char **last = &script->scopes[script->scope].updated[role == SG_ROLE_KICK];
    if (*last && strcmp(*last, name_of(tokens, start)) != 0) {
        step = sg_value_unknown(
            arena, "this update does not go on from %.60s, as a splitting would", *last);
    } else if (term.to < value.to) {
        step = sg_value_unknown(arena, "this update has more than one term");
    } else if (*tokens[start.to].text == '-') {
        step = sg_value_negate(arena, step);
    }
    *last = name_of(tokens, target);
    keep_as_call(script, role, step, tokens[value.to - 1].line);
}
