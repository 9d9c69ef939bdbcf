#include "reader/evaluate/assignment.h"

#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/name.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No coefficient is called h or dt, unless it stands for a half. */
static const double largest_step_size = 0.25;

void sg_assign_begin(sg_environment *env) {
    env->reads.count = 0;
    env->literals.count = 0;
}

static bool is_blank(const sg_value *value) {
    for (int i = 0; value->kind == SG_LIST && value->depth == 1 && i < value->count; i++) {
        if (!is_blank(value->items[i])) {
            return false;
        }
    }
    return value->kind == SG_LIST
               ? value->depth <= 1
               : value->kind != SG_SCALAR || value->is_bare || sg_number_is_zero(value->meant);
}

static bool is_being_read(const sg_environment *env, const sg_variable *variable) {
    for (int i = 0; i < env->reads.count; i++) {
        if (&env->variables[env->reads.items[i]] == variable) {
            return true;
        }
    }
    return false;
}

static bool is_in_this_section(const sg_environment *env, const sg_variable *variable) {
    return variable && variable->section == env->scopes[env->scope].section;
}

static void begin_section(sg_environment *env) {
    env->scopes[env->scope].section = ++env->section_count;
    env->scopes[env->scope].first_name = NULL;
}

/* A name that is set anew begins the next table, if the last one began with it or it holds a row.
 */
static void update_section(sg_environment *env, const char *name, const sg_variable *old,
                           const sg_value *value) {
    sg_scope *scope = &env->scopes[env->scope];
    if (is_blank(value) || sg_name_role(name, SG_ROLE_A, SG_ROLE_ABCD) == SG_ROLE_NONE) {
        return;
    }
    if (is_in_this_section(env, old) && !is_blank(old->value) && !is_being_read(env, old) &&
        (old->value->kind == SG_LIST ||
         (scope->first_name && strcmp(scope->first_name, name) == 0))) {
        begin_section(env);
    }
    if (!scope->first_name && (value->kind == SG_LIST || strpbrk(name, "0123456789"))) {
        scope->first_name = name;
    }
}

static bool is_step_size(const char *name, const sg_value *value) {
    if (sg_value_is_constant(value)) {
        return sg_name_is_step(name) && fabs(sg_number_re(value->meant)) <= largest_step_size;
    }
    return sg_name_may_be_step(name) && value->kind != SG_LIST &&
           !(value->power == 1 && sg_name_may_be_step(value->text));
}

static void fill(sg_environment *env, sg_variable *variable, const sg_value *value, int last_line) {
    sg_arena *arena = &env->arena;
    sg_value *kept =
        sg_value_copy(arena, is_step_size(variable->name, value)
                                 ? sg_value_symbol(arena, variable->name,
                                                   value->kind == SG_UNKNOWN ? value : NULL)
                                 : sg_value_convert(arena, value, variable->type));
    if (kept->kind == SG_LIST && variable->base != arena->language->first_index) {
        kept->base = variable->base;
    }
    kept->key = NULL;
    variable->value = kept;
    sg_variable_record(env, variable, last_line);
}

void sg_assign_unnamed(sg_environment *env, const char *name, const sg_value *value,
                       int last_line) {
    if (value->kind == SG_CALL ||
        (*name == '\0' && (value->kind == SG_LIST || value->kind == SG_STRING))) {
        sg_variable *unnamed = sg_variable_add(env, "");
        unnamed->name = name;
        unnamed->value = value;
        unnamed->is_call = value->kind == SG_CALL;
        sg_variable_record(env, unnamed, last_line);
    }
}

sg_variable *sg_assign_new(sg_environment *env, const char *name, sg_type type,
                           const sg_value *value, int last_line) {
    if (value) {
        sg_assign_unnamed(env, name, value, last_line);
        update_section(env, name, sg_variable_find(env, name), value);
    }
    sg_variable *variable = sg_variable_add(env, name);
    variable->type = type;
    variable->is_local = env->scopes[env->scope].extent != SG_UNTIL_DIRECTIVE;
    if (value) {
        fill(env, variable, value, last_line);
    }
    return variable;
}

/* A successor in the current section, so that a branch leaves the old value as it is. */
static sg_variable *add_successor(sg_environment *env, const char *name, const sg_variable *old) {
    const sg_variable before = old ? *old : (sg_variable){.base = env->arena.language->first_index};
    sg_variable *variable = sg_variable_add(env, name);
    variable->type = old ? before.type : sg_undeclared_type(env, name);
    variable->base = before.base;
    return variable;
}

void sg_mark_changed(sg_environment *env, const char *name) {
    sg_variable *variable = sg_variable_find(env, name);
    variable = variable ? variable : add_successor(env, name, NULL);
    if ((variable->unfollowed_line == 0 || variable->is_only_scaled) &&
        !sg_name_may_be_step(name)) {
        variable->unfollowed_line = env->arena.line;
        variable->is_only_scaled = false;
    }
}

const char *sg_path_owner(sg_environment *env, const char *path) {
    return sg_arena_format(&env->arena, "%.*s", (int)(sg_name_tail(path) - path - 1), path);
}

const char *sg_first_list_name(sg_environment *env, sg_token_span span) {
    static const char accessors[] = "begin end data at front back iter_mut mut";
    const sg_token *tokens = env->tokens.items;
    for (int at = span.from; at < span.to;) {
        if (tokens[at].kind != SG_TOKEN_NAME) {
            at++;
            continue;
        }
        const char *path = sg_take_path(env, &at, span.to);
        const char *tail = sg_name_tail(path);
        const bool is_accessor = sg_word_in(tail, accessors);
        if (tail > path && is_accessor) {
            path = sg_path_owner(env, path);
        }
        const sg_variable *variable = sg_variable_find(env, path);
        if (variable && variable->value->kind == SG_LIST) {
            return path;
        }
        if (!is_accessor) {
            break;
        }
    }
    return NULL;
}

void sg_mark_list_changed(sg_environment *env, sg_token_span span) {
    const char *name = sg_first_list_name(env, span);
    if (name) {
        sg_mark_changed(env, name);
    }
}

/* `sign` is that of the assignment, as in a[i] *= dt. */
static void assign_unknown_entries(sg_environment *env, const char *name, const sg_token *sign) {
    const sg_variable *old = sg_variable_find(env, name);
    const bool is_first = !old || old->unfollowed_line == 0;
    sg_mark_changed(env, name);
    sg_variable_find(env, name)->is_only_scaled =
        is_first && sg_token_in(sign, "*=") && sg_name_may_be_step(sign[1].text) &&
        (sign[2].starts_line || sg_token_in(sign + 2, ";"));
}

static bool is_repeated(const sg_environment *env, const sg_variable *variable) {
    return env->scopes[env->scope].is_in_loop && variable->scope != env->scope;
}

void sg_assign_name(sg_environment *env, const char *name, const sg_value *value, int last_line) {
    sg_assign_unnamed(env, name, value, last_line);
    sg_variable *old = sg_variable_find(env, name);
    if (old && old->points_into) {
        sg_mark_changed(env, old->points_into);
        return;
    }
    const bool is_update = old && is_being_read(env, old);
    if (is_update && is_repeated(env, old)) {
        sg_mark_changed(env, name);
        return;
    }
    update_section(env, name, old, value);
    const bool is_replaced = is_in_this_section(env, old) &&
                             (is_update || old->value->kind != SG_LIST || is_blank(old->value));
    sg_variable *variable = is_replaced ? old : add_successor(env, name, old);
    if (is_replaced && !is_update) {
        variable->overwritten_line = is_blank(old->value) ? 0 : env->arena.line;
        variable->first_line = variable->reads.count = variable->literals.count = 0;
        variable->unfollowed_line = 0;
    }
    /* What is not understood must not take a row's place unseen. */
    if (is_replaced && is_update && old->value->kind == SG_LIST && value->kind != SG_LIST) {
        sg_mark_changed(env, name);
        return;
    }
    fill(env, variable, value, last_line);
}

static bool has_name(const sg_token *tokens, sg_token_span span) {
    for (int i = span.from; i < span.to; i++) {
        if (tokens[i].kind == SG_TOKEN_NAME) {
            return true;
        }
    }
    return false;
}

static const sg_value *evaluate_indices(sg_environment *env, sg_token_span groups,
                                        const sg_value *list) {
    const sg_token *tokens = env->tokens.items;
    sg_items all = {0};
    for (int at = groups.from; at < groups.to; at = sg_token_after(tokens, at)) {
        sg_items_splice(
            &all, sg_evaluate_subscript(env, (sg_token_span){at + 1, tokens[at].partner}, list));
    }
    return sg_items_finish(&env->arena, &all);
}

/* np.array([0, 0]) keeps to whole numbers. */
static sg_type entry_type(const sg_environment *env, const sg_variable *holder) {
    const sg_value *list = holder->value;
    bool is_whole = env->arena.language->joins_lists && list->is_array && list->count > 0;
    for (int i = 0; is_whole && i < list->count; i++) {
        is_whole = list->items[i]->kind == SG_SCALAR && list->items[i]->type == SG_WHOLE_TYPE;
    }
    return is_whole ? SG_WHOLE_TYPE : holder->type;
}

static void assign_entries(sg_environment *env, const char *name, sg_token_span groups,
                           const sg_value *value, int last_line) {
    sg_arena *arena = &env->arena;
    sg_variable *old = sg_variable_find(env, name);
    const bool is_update = old && is_being_read(env, old);
    const sg_value *list = old ? old->value : sg_value_symbol(arena, name, NULL);
    const sg_value *indices = evaluate_indices(env, groups, list);
    if (indices->kind != SG_LIST ||
        (env->scopes[env->scope].is_in_loop && (is_update || has_name(env->tokens.items, groups)) &&
         (!old || is_repeated(env, old)))) {
        assign_unknown_entries(env, name, &env->tokens.items[groups.to]);
        return;
    }
    int place = -1;
    const bool is_one = indices->count == 1 && sg_value_get_whole(&place, indices->items[0]);
    const bool overwrites = is_one && !is_update && is_in_this_section(env, old) &&
                            !is_blank(sg_subscript_read(arena, list, indices->items[0]));
    if (overwrites && old->first_written == place + 1) {
        begin_section(env);
    }
    const bool is_anew = old && old->scope == env->scope && !is_in_this_section(env, old) &&
                         old->first_written > 0 && !is_update;
    const sg_value *written =
        sg_subscript_write(arena, is_anew ? NULL : list, indices->items, indices->count,
                           sg_value_convert(arena, value, old ? entry_type(env, old) : SG_UNTYPED));
    if (!written) {
        assign_unknown_entries(env, name, &env->tokens.items[groups.to]);
        return;
    }
    const int before =
        old && !is_anew && !is_in_this_section(env, old) ? (int)(old - env->variables) : -1;
    sg_variable *variable = is_in_this_section(env, old) ? old : add_successor(env, name, old);
    if (before >= 0) {
        sg_indices_add(&variable->reads, before);
    }
    if (overwrites && !is_anew) {
        variable->overwritten_line = arena->line;
    } else if (variable->first_written == 0 && is_one) {
        variable->first_written = place + 1;
    }
    variable->value =
        variable->first_line == 0 ? sg_value_convert(arena, written, variable->type) : written;
    sg_variable_record(env, variable, last_line);
}

/* A subscript that picks a table or a member, as in tabs["ruth"] or m(2).a, joins the name. */
static bool picks_a_member(const sg_environment *env, int at, int to, const sg_value *value) {
    const sg_token *tokens = env->tokens.items;
    const int close = tokens[at].partner;
    const bool is_row =
        close == at + 4 && sg_token_in(&tokens[at + 2], ",") && sg_token_in(&tokens[at + 3], ":");
    if ((close != at + 2 && !is_row) || tokens[at + 1].kind == SG_TOKEN_SIGN) {
        return false;
    }
    return tokens[at + 1].kind == SG_TOKEN_STRING ||
           (close + 1 < to ? tokens[close + 1].partner == 0 : value->kind == SG_LIST);
}

static bool is_its_length(const sg_environment *env, int at, int to, const sg_value *value) {
    const sg_token *tokens = env->tokens.items;
    if (value->kind != SG_LIST || tokens[at].partner + 1 != to || tokens[at].partner > at + 2) {
        return false;
    }
    return tokens[at].partner == at + 1 || sg_token_in(&tokens[at + 1], ":") ||
           (env->arena.language->blocks != SG_BY_INDENT && tokens[at + 1].kind == SG_TOKEN_NUMBER &&
            strtol(tokens[at + 1].text, NULL, 10) == value->count);
}

/* As a.back() = x, a **= 2, and MATLAB's a(2) = []. `rest` is what follows the name. */
static bool is_obscure(const sg_environment *env, const char *name, sg_token_span rest,
                       const sg_value *value) {
    const sg_token *next = &env->tokens.items[rest.from];
    if (rest.from >= rest.to || next->partner == 0) {
        return rest.from + 1 == rest.to && next->kind == SG_TOKEN_SIGN;
    }
    return env->arena.language->has_orientation
               ? value->kind == SG_LIST && value->count == 0 && next->partner == rest.to - 1
               : sg_token_in(next, "(") && sg_name_tail(name) > name &&
                     sg_word_in(sg_name_tail(name), "front back");
}

void sg_assign_target(sg_environment *env, sg_token_span target, const sg_value *value,
                      int last_line) {
    const sg_token *tokens = env->tokens.items;
    int at = target.from;
    if (at >= target.to ||
        (tokens[at].kind != SG_TOKEN_NAME && !sg_token_opens_this(&tokens[at]))) {
        sg_assign_unnamed(env, "", value, last_line);
        sg_mark_list_changed(env, target);
        return;
    }
    const char *name = sg_take_path(env, &at, target.to);
    const char *subscripts = env->arena.language->subscripts;
    if (at < target.to && sg_token_in(&tokens[at], "(") && tokens[at].partner == target.to - 1 &&
        sg_name_tail(name) > name && strcmp(sg_name_tail(name), "at") == 0) {
        assign_entries(env, sg_path_owner(env, name), (sg_token_span){at, target.to}, value,
                       last_line);
        return;
    }
    if (is_obscure(env, name, (sg_token_span){at, target.to}, value)) {
        sg_mark_list_changed(env, target);
        return;
    }
    while (at < target.to && tokens[at].partner > 0 && !sg_arena_is_exhausted(&env->arena)) {
        /* Julia defines a function so. */
        if (is_its_length(env, at, target.to, value) || !strchr(subscripts, *tokens[at].text)) {
            at = target.to;
        } else if (picks_a_member(env, at, target.to, value)) {
            name = sg_arena_format(&env->arena, "%.200s.%.100s", name, tokens[at + 1].text);
            at = tokens[at].partner + 1;
            if (at + 1 < target.to && tokens[at].partner == 0) {
                at++;
                name =
                    sg_arena_format(&env->arena, "%s.%s", name, sg_take_path(env, &at, target.to));
            }
        } else {
            break;
        }
    }
    int end = at;
    while (end < target.to && tokens[end].partner > 0) {
        end = sg_token_after(tokens, end);
    }
    if (at >= target.to) {
        sg_assign_name(env, name, value, last_line);
    } else if (end >= target.to) {
        sg_assign_unnamed(env, name, value, last_line);
        assign_entries(env, name, (sg_token_span){at, end}, value, last_line);
    }
}

/* The last name in something like p[i].vx; "" if there is arithmetic in it. */
static const char *name_of(const sg_token *tokens, sg_token_span span) {
    const char *name = "";
    for (int at = span.from; at < span.to; at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], "* / , **")) {
            return "";
        }
        name = tokens[at].kind == SG_TOKEN_NAME ? tokens[at].text : name;
    }
    return name;
}

static sg_row_role role_of(const sg_token *tokens, sg_token_span span) {
    return sg_name_role(name_of(tokens, span), SG_ROLE_DRIFT, SG_ROLE_KICK);
}

/* The next + or - that is no sign of a factor, or the end. */
static int term_end(const sg_token *tokens, sg_token_span span) {
    int at = span.from;
    do {
        at = sg_token_find(tokens, sg_token_after(tokens, at), span.to, "+ -");
    } while (at < span.to && sg_token_in(&tokens[at - 1], "* / ^ **"));
    return at;
}

/* Without the velocity or the force, and masses that are not known. */
static const sg_value *multiple_of_step(sg_environment *env, sg_token_span term) {
    const sg_token *tokens = env->tokens.items;
    sg_arena *arena = &env->arena;
    const sg_value *product = sg_value_whole(arena, 1);
    int unknowns = 0;
    for (int at = term.from, end; at < term.to; at = end + 1) {
        end = sg_token_find(tokens, at, term.to, "* /");
        const char sign = *(at > term.from ? tokens[at - 1].text : "*");
        const sg_value *factor = sg_evaluate(env, (sg_token_span){at, end});
        const bool is_state = role_of(tokens, (sg_token_span){at, end}) != SG_ROLE_NONE &&
                              !sg_value_is_constant(factor);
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
               : sg_value_unknown(arena, "this update is not a known number times the step size "
                                         "times one velocity or force");
}

void sg_assign_update(sg_environment *env, sg_token_span target, sg_token_span value) {
    const sg_token *tokens = env->tokens.items;
    const sg_row_role role = role_of(tokens, target);
    if (role == SG_ROLE_NONE || value.from >= value.to ||
        !sg_token_in(&tokens[target.to], "= += -=")) {
        return;
    }
    const sg_token_span start = sg_token_in(&tokens[target.to], "=")
                                    ? (sg_token_span){value.from, term_end(tokens, value)}
                                    : target;
    if (start.to + 1 >= value.to || role_of(tokens, start) != role) {
        return;
    }
    sg_arena *arena = &env->arena;
    const sg_token_span term = {start.to + 1,
                                term_end(tokens, (sg_token_span){start.to + 1, value.to})};
    const sg_value *step = multiple_of_step(env, term);
    if (!step) {
        return;
    }
    const char **last = &env->scopes[env->scope].updated[role == SG_ROLE_KICK];
    if (*last && strcmp(*last, name_of(tokens, start)) != 0) {
        step = sg_value_unknown(
            arena, "this update does not start from %.60s, the result of the previous one", *last);
    } else if (term.to < value.to) {
        step = sg_value_unknown(arena, "this update has more than one term");
    } else if (*tokens[start.to].text == '-') {
        step = sg_value_negate(arena, step);
    }
    *last = name_of(tokens, target);
    const sg_value *call = sg_function_unevaluated(arena, role == SG_ROLE_DRIFT ? "drift" : "kick",
                                                   sg_value_repeat(arena, step, 1));
    sg_assign_unnamed(env, "", call, tokens[value.to - 1].line);
    env->variables[env->variable_count - 1].is_update = true;
}
