/* Recognizes the statements that advance a position or a momentum in place of a call. */
#include "reader/evaluate/evaluator.h"

#include <string.h>

/* The factors of a term that are neither numbers nor the step size. */
typedef struct {
    int count; /* of those that multiply */
    const char *signature;
} rate_factors;

static sg_row_role role_of(const char *name) {
    return name ? sg_name_role(sg_name_tail(name), SG_ROLE_DRIFT, SG_ROLE_KICK) : SG_ROLE_NONE;
}

/* The product of the other factors. */
static const sg_value *known_part(sg_environment *env, rate_factors *rate, const sg_node *node,
                                  bool divides) {
    sg_arena *arena = &env->arena;
    if (sg_node_is(node, SG_NODE_BINARY, "* /")) {
        const sg_value *left = known_part(env, rate, node->children[0], divides);
        return sg_value_combine(
            arena, *node->text, left,
            known_part(env, rate, node->children[1], divides != (*node->text == '/')));
    }
    if (sg_node_is(node, SG_NODE_UNARY, "-")) {
        return sg_value_negate(arena, known_part(env, rate, node->children[0], divides));
    }
    if (node->kind == SG_NODE_GROUP) {
        sg_value *inner = sg_value_copy(arena, known_part(env, rate, node->children[0], divides));
        inner->macro_sign = '\0';
        return inner;
    }
    const sg_value *factor = sg_evaluate(env, node);
    if (factor->kind == SG_SCALAR && (factor->power == 0 || sg_name_may_be_step(factor->text))) {
        return factor;
    }
    rate->count += !divides;
    const char *name = factor->kind == SG_CALL ? factor->text
                       : divides               ? sg_root_of(env, node)
                                               : NULL;
    if (name && role_of(name) == SG_ROLE_NONE) {
        rate->signature = sg_arena_format(arena, "%.200s %.60s", rate->signature, name);
    }
    return sg_value_convert(arena, sg_value_whole(arena, 1), SG_DOUBLE_TYPE);
}

/* The update of x that has just been made, if this is the name of its y or z; else NULL. */
static sg_variable *first_component(sg_environment *env, const char *name) {
    enum { REACH = 40 };
    const size_t last = name && *name ? strlen(name) - 1 : 0;
    for (int i = env->variable_count - 1;
         name && strchr("yz", name[last]) && i >= 0 && i > env->variable_count - REACH; i--) {
        sg_variable *update = env->variables[i];
        if (update->origin == SG_UPDATED && strncmp(update->name, name, last) == 0 &&
            strcmp(update->name + last, "x") == 0) {
            return update;
        }
    }
    return NULL;
}

static bool is_same_step(const sg_value *first, const sg_value *second) {
    return first->kind != SG_SCALAR ||
           (second->kind == SG_SCALAR && sg_number_equal(first->seen, second->seen));
}

void sg_update_record(sg_environment *env, const char *name, const char *sign,
                      const sg_node *value) {
    sg_arena *arena = &env->arena;
    sg_variable *sibling = role_of(name) == SG_ROLE_NONE ? first_component(env, name) : NULL;
    const sg_row_role role = role_of(sibling ? sibling->name : name);
    if (role == SG_ROLE_NONE || env->is_rehearsal || !sg_word_in(sign, "= += -=")) {
        return;
    }
    const sg_node *term = value;
    const sg_node *start = value;
    int terms = *sign != '=';
    const char *direction = sign;
    for (; sg_node_is(start, SG_NODE_BINARY, "+ -"); start = start->children[0], terms++) {
        term = *sign == '=' ? start->children[1] : start->children[0];
        direction = *sign == '=' ? start->text : direction;
    }
    const char *start_name = *sign == '=' ? sg_root_of(env, start) : name;
    if (terms == 0 || (!sibling && role_of(start_name) != role)) {
        return;
    }
    rate_factors rate = {0, ""};
    const sg_value *step = known_part(env, &rate, term, false);
    if (step->kind != SG_SCALAR || step->power == 0 || rate.count == 0) {
        return;
    }
    step = terms > 1 ? sg_value_unknown(arena, "this update has more than one term")
           : rate.count > 1 || step->power != 1
               ? sg_value_unknown(arena, "this update is not a known number times the step size "
                                         "times one velocity or force")
           : *direction == '-' ? sg_value_negate(arena, step)
                               : step;
    if (sibling) {
        const sg_value **own = sibling->value->items;
        *own = is_same_step(*own, step)
                   ? *own
                   : sg_value_unknown(arena, "%.60s and %.60s take different steps", name,
                                      sibling->name);
        return;
    }
    sg_variable *update = sg_variable_add(env, name, SG_UPDATED, NULL);
    update->value = sg_value_call(arena, role == SG_ROLE_DRIFT ? "drift" : "kick",
                                  sg_value_repeat(arena, step, 1));
    update->start = start_name;
    update->rate = rate.signature;
    sg_variable_record(env, update, sg_node_last_line(value));
}
