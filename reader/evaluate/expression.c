/* Evaluates an expression of any of the languages. */
#include "reader/evaluate/evaluator.h"

#include "base/memory.h"

#include <string.h>

/* Of nodes within nodes, through all macros. */
enum { MOST_NESTING = 400 };

/* They lead into a list, and do not change it by themselves. */
static const char accessors[] =
    "begin end rbegin rend data at front back iter_mut as_mut_slice view asarray reshape ravel T";

bool sg_is_subscript(const sg_environment *env, const sg_node *node) {
    return node->kind == SG_NODE_INDEX ||
           (node->kind == SG_NODE_CALL && (sg_is_in(env, SG_WITH_ROUND_SUBSCRIPTS) ||
                                           sg_node_is(node->children[0], SG_NODE_MEMBER, "at")));
}

static const char *join_path(sg_environment *env, const char *owner, const char *member) {
    /* In C++, this->w is w unless a local variable hides it. */
    if (sg_is_in(env, SG_C_FAMILY) && strcmp(owner, "this") == 0) {
        const sg_variable *plain = sg_variable_find(env, member);
        if (!plain || env->scopes[plain->home].function == 0) {
            return member;
        }
    }
    return sg_arena_format(&env->arena, "%.200s.%.100s", owner, member);
}

/* Within a class, its name leads to its members as `self` does. */
static bool is_own_class(const sg_environment *env, const char *name) {
    const sg_scope *scope = sg_scope_current(env);
    while (scope > env->scopes && scope->kind != SG_NODE_CLASS) {
        scope = &env->scopes[scope->parent];
    }
    return scope->title && strcmp(scope->title, name) == 0;
}

/* Clears `is_exact` where a subscript is left out. */
static const char *path_of(sg_environment *env, const sg_node *node, bool *is_exact) {
    if (node->kind == SG_NODE_NAME) {
        const bool is_owner = sg_token_in(node->end, ". ::") && is_own_class(env, node->text);
        return is_owner || sg_word_in(node->text, "self Self cls") ? "this" : node->text;
    }
    if (node->kind == SG_NODE_GROUP && sg_node_is(node->children[0], SG_NODE_UNARY, "*")) {
        return path_of(env, node->children[0]->children[0], is_exact);
    }
    const bool is_member = node->kind == SG_NODE_MEMBER;
    const char *owner =
        is_member || sg_is_subscript(env, node) ? path_of(env, node->children[0], is_exact) : NULL;
    if (!owner || is_member) {
        return owner ? join_path(env, owner, node->text) : NULL;
    }
    const sg_node *indices = node->children[1];
    const bool is_row = indices->count == 2 && indices->children[1]->kind == SG_NODE_RANGE &&
                        indices->children[1]->end == indices->children[1]->first + 1;
    const sg_value *index = indices->kind == SG_NODE_LIST && (indices->count == 1 || is_row)
                                ? sg_evaluate(env, indices->children[0])
                                : NULL;
    int place = 0;
    if (index && (index->kind == SG_STRING || sg_value_get_whole(&place, index))) {
        return join_path(env, owner,
                         index->kind == SG_STRING ? index->text
                                                  : sg_arena_format(&env->arena, "%d", place));
    }
    *is_exact = false;
    return owner;
}

const char *sg_path_of(sg_environment *env, const sg_node *node) {
    return path_of(env, node, &(bool){true});
}

const char *sg_exact_path_of(sg_environment *env, const sg_node *node) {
    bool is_exact = true;
    const char *path = path_of(env, node, &is_exact);
    return is_exact ? path : NULL;
}

const char *sg_root_of(sg_environment *env, const sg_node *node) {
    if (node->kind == SG_NODE_CALL && sg_word_in(node->children[0]->text, accessors)) {
        const sg_node *callee = node->children[0];
        const bool is_function =
            node->children[1]->count > 0 && !sg_word_in(callee->text, "at reshape");
        return is_function                      ? sg_root_of(env, node->children[1]->children[0])
               : callee->kind == SG_NODE_MEMBER ? sg_root_of(env, callee->children[0])
                                                : NULL;
    }
    if (sg_is_subscript(env, node) || node->kind == SG_NODE_GROUP || node->kind == SG_NODE_KEYED ||
        sg_node_is(node, SG_NODE_UNARY, "& *") ||
        (sg_is_in(env, SG_C_FAMILY) && sg_node_is(node, SG_NODE_BINARY, "+ -"))) {
        return sg_root_of(env, node->children[0]);
    }
    return node->kind == SG_NODE_CAST ? sg_root_of(env, node->children[1]) : sg_path_of(env, node);
}

static const sg_value *evaluate_opaque(sg_environment *env, const sg_node *node) {
    for (int i = 0; i < node->count; i++) {
        sg_variable_touch(env, sg_root_of(env, node->children[i]));
    }
    sg_value *unknown = sg_value_unknown(&env->arena, "%s", node->text);
    unknown->is_syntax_error = true;
    return unknown;
}

/* A macro's names have the values of the place where it is used. */
static const sg_value *expand(sg_environment *env, sg_variable *variable) {
    const sg_node *body = variable->macro;
    const int line = env->arena.line;
    variable->macro = NULL;
    sg_value *value = sg_value_copy(&env->arena, sg_evaluate(env, body));
    variable->macro = body;
    env->arena.line = line;
    if (body->kind == SG_NODE_BINARY) {
        value->macro_sign = *body->text;
    }
    value->is_from_variable = true;
    return value->kind == SG_UNKNOWN ? sg_value_symbol(&env->arena, variable->name, value) : value;
}

static const sg_value *read_path(sg_environment *env, const char *path) {
    for (const sg_binding *bound = env->bindings; bound; bound = bound->outer) {
        if (strcmp(bound->name, path) == 0) {
            return bound->value;
        }
    }
    sg_variable *variable = sg_variable_use(env, path);
    if (variable->macro && !variable->value->is_bare) {
        return expand(env, variable);
    }
    if (variable->handed_line > 0 && !env->is_in_call) {
        return sg_value_symbol(&env->arena, path,
                               sg_value_unknown(&env->arena,
                                                "'%.60s' may be changed by %.60s() in line %d",
                                                path, variable->handed_to, variable->handed_line));
    }
    const sg_value *constant =
        variable->origin == SG_MENTIONED ? sg_function_constant(&env->arena, path) : NULL;
    return constant ? constant : sg_variable_value(env, variable);
}

static const sg_value *evaluate_name(sg_environment *env, const sg_node *node) {
    const sg_value *list = env->subscripted;
    if (list && list->kind == SG_LIST && !list->is_partial && strcmp(node->text, "end") == 0) {
        return sg_value_whole(&env->arena, list->base + list->count - 1);
    }
    return read_path(env, sg_path_of(env, node));
}

static bool is_set(sg_environment *env, const char *path) {
    const sg_variable *variable = path ? sg_variable_find(env, path) : NULL;
    return variable && variable->origin != SG_MENTIONED;
}

static const sg_value *evaluate_member(sg_environment *env, const sg_node *node) {
    sg_arena *arena = &env->arena;
    bool is_exact = true;
    const char *path = path_of(env, node, &is_exact);
    const sg_value *owner =
        is_exact && is_set(env, path) ? NULL : sg_evaluate(env, node->children[0]);
    const sg_value *value = NULL;
    if (owner && owner->kind == SG_LIST) {
        value = sg_value_member(arena, owner, node->text);
    } else if (!path || (owner && sg_value_is_constant(owner))) {
        return sg_value_symbol(arena, node->text, NULL);
    } else {
        value = read_path(env, path);
    }
    if (!is_exact && !value->is_bare) {
        return sg_value_symbol(arena, path ? path : node->text, NULL);
    }
    return sg_word_in(node->text, env->whole_fields.bytes) && sg_value_is_constant(value) &&
                   !sg_type_is_whole(value->type)
               ? sg_value_unknown(arena, "the member %.60s may be an integer", node->text)
               : value;
}

static const sg_value *range_within(sg_environment *env, const sg_node *node,
                                    const sg_value *list) {
    const sg_value *parts[3] = {0};
    for (int i = 0; i < node->count; i++) {
        parts[i] =
            node->children[i]->kind == SG_NODE_EMPTY ? NULL : sg_evaluate(env, node->children[i]);
    }
    const bool is_closed =
        parts[0] && parts[node->count - 1] && sg_is_in(env, SG_JULIA | SG_MATLAB);
    return list || is_closed
               ? sg_subscript_range(&env->arena, list ? list : parts[0], parts, node->count)
               : sg_value_unknown(&env->arena, "':' is not understood at this place");
}

static const sg_value *evaluate_range(sg_environment *env, const sg_node *node) {
    return range_within(env, node, NULL);
}

const sg_value *sg_evaluate_indices(sg_environment *env, const sg_node *indices,
                                    const sg_value *list) {
    if (indices->kind != SG_NODE_LIST || indices->count == 0) {
        return sg_value_unknown(&env->arena, "a subscript is not understood");
    }
    const sg_value *outer = env->subscripted;
    sg_items items = {0};
    for (int i = 0; i < indices->count; i++) {
        /* A later index runs over a row. */
        const sg_node *index = indices->children[i];
        env->subscripted = i == 0                      ? list
                           : list->depth > 1 && i == 1 ? list->items[0]
                                                       : &(sg_value){.is_partial = true};
        sg_items_add(&items, index->kind == SG_NODE_RANGE
                                 ? range_within(env, index, env->subscripted)
                                 : sg_evaluate(env, index));
    }
    env->subscripted = outer;
    return sg_items_finish(&env->arena, &items);
}

static const sg_value *subscript(sg_environment *env, const sg_node *node, const sg_value *list) {
    const sg_value *indices = sg_evaluate_indices(env, node->children[1], list);
    /* One index runs through all columns of a matrix there. */
    if (indices->count == 1 && list->depth > 1 && sg_is_in(env, SG_MATLAB) &&
        node->kind == SG_NODE_CALL) {
        return sg_value_unknown(&env->arena, "splitgen cannot follow one index into a matrix");
    }
    for (int i = 0; i < indices->count; i++) {
        if (i > 0 && indices->items[i - 1]->kind == SG_LIST) {
            return sg_value_unknown(&env->arena, "splitgen cannot follow a slice across rows");
        }
        list = sg_subscript_read(&env->arena, list, indices->items[i]);
    }
    return indices->kind == SG_LIST ? list : indices;
}

static const sg_value *evaluate_list(sg_environment *env, const sg_node *node);

static const sg_value *evaluate_arguments(sg_environment *env, const sg_node *call) {
    return (call->children[1]->kind == SG_NODE_LIST ? evaluate_list
                                                    : sg_evaluate)(env, call->children[1]);
}

static const sg_value *call_or_keep(sg_environment *env, const char *name,
                                    const sg_value *arguments) {
    const sg_value *result =
        arguments->kind == SG_LIST ? sg_function_call(env, name, arguments) : NULL;
    return result ? result : sg_value_call(&env->arena, name, arguments);
}

/* A name without a value in front of a list is its type: Float64[1, 2], vec![1, 2], np.r_[1, 2]. */
static const sg_value *evaluate_index(sg_environment *env, const sg_node *node) {
    const sg_node *base = node->children[0];
    const char *path = node->children[1]->count <= 2 ? sg_exact_path_of(env, node) : NULL;
    if (is_set(env, path)) {
        return read_path(env, path);
    }
    const sg_value *list = sg_evaluate(env, base);
    const char *name = list->is_bare && !list->cause ? sg_name_tail(list->text) : "";
    const sg_type type = sg_is_in(env, SG_JULIA) ? sg_type_of_word(env, name) : SG_UNTYPED;
    if (sg_token_in(node->children[1]->first - 1, "!") || type != SG_UNTYPED ||
        (sg_is_in(env, SG_JULIA) && (sg_word_suggests_real(name) || sg_word_in(name, "SA Any")))) {
        return sg_value_convert(&env->arena, sg_evaluate(env, node->children[1]), type);
    }
    return strcmp(name, "r_") == 0
               ? call_or_keep(env, "hstack", sg_evaluate(env, node->children[1]))
               : subscript(env, node, list);
}

/* A bit for each argument to which a function writes. Julia marks such functions with !. */
static unsigned written_arguments(sg_environment *env, const char *function) {
    static const struct {
        const char *names;
        unsigned arguments;
    } writers[] = {{"reverse rotate sort qsort fill fill_n iota shuffle for_each memcpy memmove "
                    "memset copyto random_number",
                    1},
                   {"swap iter_swap swap_ranges", 1 | 2},
                   {"copy copy_n reverse_copy transform partial_sum", 4}};
    const sg_variable *own = sg_variable_find(env, sg_function_key(env, function));
    for (int i = 0; i < SG_COUNT(writers) && !own; i++) {
        if (sg_word_in(function, writers[i].names) &&
            !sg_is_in(env, SG_JULIA | SG_MATLAB | SG_PLAIN_TEXT)) {
            return writers[i].arguments;
        }
    }
    return own ? own->writes : strchr(function, '!') != NULL;
}

static void touch_arguments(sg_environment *env, const char *function, const sg_node *arguments) {
    const unsigned written = written_arguments(env, function);
    for (int i = 0; i < arguments->count && arguments->kind == SG_NODE_LIST; i++) {
        const sg_node *argument = arguments->children[i];
        const bool may_write = argument->kind == SG_NODE_KEYED
                                   ? written != 0 || strcmp(argument->text, "out") == 0
                                   : i < 32 && written >> i & 1;
        const char *root = may_write ? sg_root_of(env, argument) : NULL;
        if (root) {
            sg_variable_touch(env, root);
        }
    }
}

static const sg_value *call_method(sg_environment *env, const sg_node *node,
                                   const sg_value *receiver) {
    static const char readers[] = "cbegin cend empty reserve index count dot get items keys values "
                                  "print transpose enumerate zip rev";
    const sg_node *method = node->children[0];
    sg_items all = {0};
    sg_items_add(&all, receiver);
    sg_items_splice(&all, evaluate_arguments(env, node));
    const sg_value *arguments = sg_items_finish(&env->arena, &all);
    const sg_value *result = sg_word_in(method->text, "append reverse")
                                 ? NULL
                                 : sg_function_call(env, method->text, arguments);
    const char *root = sg_root_of(env, method->children[0]);
    if (!result && root && receiver->kind == SG_LIST && !sg_word_in(method->text, accessors) &&
        !sg_word_in(method->text, readers)) {
        sg_variable_touch(env, root);
    }
    touch_arguments(env, method->text, node->children[1]);
    return result ? result : sg_value_call(&env->arena, method->text, arguments);
}

/* A function that the text defines may do anything, whatever its name. */
static const sg_value *call_function(sg_environment *env, const sg_node *node, const char *path) {
    const sg_variable *own = sg_variable_find(env, sg_function_key(env, path));
    const sg_value *arguments = evaluate_arguments(env, node);
    const sg_declared type =
        node->count > 2 ? sg_type_read(env, node->children[2], NULL) : (sg_declared){0};
    const bool has_braces = sg_token_in(node->children[1]->first, "{");
    const sg_value *result = NULL;
    if (own && own->declared.type != SG_UNTYPED && arguments->count == 1) {
        result = sg_value_convert(&env->arena, arguments->items[0], own->declared.type);
    } else if (strcmp(path, "static_cast") == 0 && arguments->count == 1) {
        result = type.is_doubtful ? NULL : arguments->items[0];
    } else if (has_braces && arguments->kind == SG_LIST && !strcasestr(path, "complex") &&
               (arguments->count != 1 || arguments->items[0]->kind == SG_LIST)) {
        result =
            arguments->count == 1 && !arguments->items[0]->key ? arguments->items[0] : arguments;
    } else if (!own && arguments->kind == SG_LIST &&
               !(is_set(env, path) && !sg_word_suggests_real(path))) {
        result = sg_function_call(env, path, arguments);
    }
    if (result) {
        return sg_value_store(&env->arena, result, &type);
    }
    touch_arguments(env, sg_name_tail(path), node->children[1]);
    return sg_value_call(&env->arena, path, arguments);
}

static const sg_value *evaluate_call(sg_environment *env, const sg_node *node) {
    const sg_node *callee = node->children[0];
    const char *path = sg_path_of(env, callee);
    if (callee->kind == SG_NODE_MEMBER && !is_set(env, path)) {
        const sg_value *receiver = sg_evaluate(env, callee->children[0]);
        if (receiver->kind == SG_LIST || sg_value_is_constant(receiver)) {
            return strcmp(callee->text, "at") == 0 ? subscript(env, node, receiver)
                                                   : call_method(env, node, receiver);
        }
    }
    const sg_variable *variable = path ? sg_variable_use(env, path) : NULL;
    if (sg_is_in(env, SG_WITH_ROUND_SUBSCRIPTS) &&
        (!variable || variable->declared.is_array || variable->value->kind == SG_LIST)) {
        return subscript(env, node, sg_evaluate(env, callee));
    }
    if (variable && variable->macro) {
        sg_evaluate(env, variable->macro);
    }
    const char *member = callee->kind == SG_NODE_MEMBER ? callee->text : "?";
    return call_function(env, node, path ? path : member);
}

/* 2.0/dp is a typo for 2.0_dp. */
static const sg_value *divide_by_kind(sg_arena *arena, const sg_token *slash, const sg_value *left,
                                      const sg_value *kind) {
    enum { USUAL_KIND = 8 };
    sg_value *mistyped = sg_value_copy(
        arena, sg_value_combine(arena, '/', left,
                                kind->is_bare ? sg_value_whole(arena, USUAL_KIND) : kind));
    if (sg_value_is_constant(mistyped)) {
        mistyped->meant = left->meant;
        mistyped->assumption =
            kind->is_bare
                ? sg_arena_format(arena, "the kind %s is taken to be %d", slash[1].text, USUAL_KIND)
                : NULL;
        mistyped->pitfall = sg_pitfall_new(
            arena, false,
            sg_arena_format(arena, "%s/%s divides by a kind parameter; write %s_%s", slash[-1].text,
                            slash[1].text, slash[-1].text, slash[1].text));
    }
    return mistyped;
}

static const sg_value *evaluate_binary(sg_environment *env, const sg_node *node) {
    sg_arena *arena = &env->arena;
    const sg_value *left = sg_evaluate(env, node->children[0]);
    const sg_value *right = sg_evaluate(env, node->children[1]);
    const sg_token *token = node->children[1]->first - 1;
    const char sign = *(sg_word_in(node->text, arena->language->powers)            ? "^"
                        : sg_word_in(node->text, arena->language->floor_divisions) ? "\\"
                                                                                   : node->text);
    arena->line = node->first->line;
    if (sg_is_in(env, SG_MATLAB | SG_JULIA) && *token->suffix != '.' && sign != '+' &&
        sign != '-' &&
        (sign == '*' ? left->kind == SG_LIST && right->kind == SG_LIST
                     : right->kind == SG_LIST || (sign == '^' && left->kind == SG_LIST))) {
        return sg_value_unknown(arena, "splitgen does not compute with matrices");
    }
    if (sign == '/' && sg_is_in(env, SG_FORTRAN) && node->children[1]->kind == SG_NODE_NAME &&
        token[-1].kind == SG_TOKEN_NUMBER && sg_is_kind_name(token[1].text)) {
        return divide_by_kind(arena, token, left, right);
    }
    return sg_value_combine(arena, sign, left, right);
}

static const sg_value *evaluate_unary(sg_environment *env, const sg_node *node) {
    sg_arena *arena = &env->arena;
    const sg_value *operand = sg_evaluate(env, node->children[0]);
    if (sg_word_in(node->text, "- +")) {
        return *node->text == '-' ? sg_value_negate(arena, operand) : operand;
    }
    if (sg_word_in(node->text, "' .'")) {
        sg_value *turned =
            sg_value_copy(arena, *node->text == '.' ? operand : sg_value_conjugate(arena, operand));
        turned->is_column = !operand->is_column;
        return operand->depth <= 1
                   ? turned
                   : sg_value_unknown(arena, "splitgen does not transpose a matrix");
    }
    if (*node->text == '&' && sg_is_in(env, SG_C_FAMILY) && sg_value_is_constant(operand)) {
        const char *root = sg_root_of(env, node);
        if (root && node->children[0]->kind != SG_NODE_INDEX) {
            sg_variable_touch(env, root);
        }
        return sg_value_unknown(arena, "splitgen cannot follow a pointer");
    }
    if (*node->text == '*') {
        return operand->is_bare || sg_node_is(node->children[0], SG_NODE_NAME, "this")
                   ? operand
                   : sg_value_unknown(arena, "splitgen cannot follow a pointer");
    }
    if (strcmp(node->text, "new") == 0 && operand->kind == SG_UNKNOWN) {
        return sg_value_call(arena, "malloc", sg_value_repeat(arena, operand, 0));
    }
    return sg_word_in(node->text, "& new")
               ? operand
               : call_or_keep(env, node->text, sg_value_repeat(arena, operand, 1));
}

sg_declared sg_evaluate_type(sg_environment *env, const sg_node *type) {
    return sg_type_read(env, type, type->count > 0 ? sg_evaluate(env, type->children[0]) : NULL);
}

static const sg_value *evaluate_cast(sg_environment *env, const sg_node *node) {
    const sg_node *type = node->children[0];
    const sg_declared declared = sg_evaluate_type(env, type);
    const sg_value *operand = sg_evaluate(env, node->children[1]);
    if (operand->kind == SG_SCALAR &&
        (operand->macro_sign || (declared.type == SG_UNTYPED && !operand->is_bare))) {
        return sg_value_unknown(
            &env->arena,
            operand->macro_sign ? "a cast to %.60s takes only a part of a macro without parentheses"
                                : "the type %.60s is not known",
            type->text);
    }
    return sg_value_store(&env->arena, operand, &declared);
}

/* After something that may be a list of any length, the places of the entries are not known. */
static const sg_value *evaluate_list(sg_environment *env, const sg_node *node) {
    const bool splices = *node->text == '[' && sg_is_in(env, SG_FORTRAN | SG_JULIA | SG_MATLAB);
    const sg_value *unplaced = NULL;
    sg_items items = {0};
    for (int i = 0; i < node->count; i++) {
        const sg_value *entry = sg_evaluate(env, node->children[i]);
        const bool spreads =
            node->children[i]->kind == SG_NODE_SPREAD ||
            (splices && entry->depth <= 1 && !(sg_is_in(env, SG_JULIA) && node->count == 1));
        (spreads && !unplaced ? sg_items_splice : sg_items_add)(&items,
                                                                unplaced ? unplaced : entry);
        if (spreads && !unplaced &&
            (entry->is_partial ||
             (entry->kind != SG_LIST && entry->kind != SG_STRING && !sg_value_is_constant(entry) &&
              !(entry->kind == SG_SCALAR && sg_name_may_be_step(entry->text))))) {
            unplaced = entry->kind == SG_LIST
                           ? sg_value_unknown(&env->arena, "a list has entries that are not known")
                           : sg_value_as_unknown(&env->arena, entry);
        }
    }
    env->arena.line = node->first->line;
    sg_value *list = sg_items_finish(&env->arena, &items);
    list->is_partial = unplaced != NULL;
    return list;
}

/* A row of one number is that number, so that a column is a list. */
static const sg_value *evaluate_rows(sg_environment *env, const sg_node *node) {
    sg_items rows = {0};
    for (int i = 0; i < node->count; i++) {
        const sg_node *row = node->children[i];
        const sg_value *value = sg_evaluate(env, row->count == 1 ? row->children[0] : row);
        const bool is_column =
            row->count == 1 && value->depth <= 1 && (sg_is_in(env, SG_JULIA) || value->is_column);
        (is_column ? sg_items_splice : sg_items_add)(&rows, value);
    }
    env->arena.line = node->first->line;
    sg_value *list = sg_items_finish(&env->arena, &rows);
    int times = 0;
    if (!sg_is_in(env, SG_WITH_SPACED_LISTS)) { /* Rust's [x; n] */
        return list->count == 2 && sg_value_get_whole(&times, list->items[1])
                   ? sg_value_repeat(&env->arena, list->items[0], times)
                   : sg_value_unknown(&env->arena, "the length of a list is not known");
    }
    list->is_column = list->depth <= 1 && !sg_is_in(env, SG_JULIA);
    return list->count == 1 && list->items[0]->kind == SG_LIST ? list->items[0] : list;
}

/* Adds the entries for the clauses from this one on. Returns NULL, or why they are not known. */
static const sg_value *comprehend(sg_environment *env, sg_items *entries, const sg_node *node,
                                  int clause) {
    if (clause == node->count) {
        sg_items_add(entries, sg_evaluate(env, node->children[0]));
        return NULL;
    }
    const sg_value *source = sg_evaluate(env, node->children[clause]->children[0]);
    const sg_value *fault =
        sg_value_is_sequence(source) ? NULL : sg_value_as_unknown(&env->arena, source);
    for (int i = 0; !fault && i < source->count && entries->count <= SG_MOST_ITEMS; i++) {
        const sg_binding bound = {node->children[clause]->text, source->items[i], env->bindings};
        env->bindings = &bound;
        fault = comprehend(env, entries, node, clause + 1);
        env->bindings = bound.outer;
    }
    return fault;
}

static const sg_value *evaluate_comprehension(sg_environment *env, const sg_node *node) {
    sg_items entries = {0};
    const sg_value *fault = comprehend(env, &entries, node, 1);
    const sg_value *list = sg_items_finish(&env->arena, &entries);
    return fault ? fault : list;
}

static const sg_value *evaluate_wrapper(sg_environment *env, const sg_node *node) {
    sg_value *value = sg_value_copy(&env->arena, sg_evaluate(env, node->children[0]));
    value->macro_sign = '\0';
    value->key = node->kind == SG_NODE_KEYED ? node->text : value->key;
    value->line =
        node->kind == SG_NODE_KEYED && value->kind != SG_UNKNOWN ? node->first->line : value->line;
    return value;
}

/* In Fortran, (x, y) is a complex number, and (f(i), i = 1, n) a loop. */
static const sg_value *evaluate_brackets(sg_environment *env, const sg_node *node) {
    const sg_value *list = evaluate_list(env, node);
    if (list->count == 1 && list->items[0]->kind == SG_LIST && !list->items[0]->key &&
        *node->text == '{' && sg_is_in(env, SG_CPP | SG_PLAIN_TEXT)) {
        return list->items[0]; /* std::array has double braces */
    }
    if (!sg_is_in(env, SG_FORTRAN) || *node->text != '(') {
        return list;
    }
    return list->count == 2 && !list->items[1]->key
               ? call_or_keep(env, "complex", list)
               : sg_value_unknown(&env->arena,
                                  "this loop would have to be run, and splitgen runs no code");
}

static const sg_value *evaluate_literal(sg_environment *env, const sg_node *node) {
    const sg_value *formula = node->count > 0 ? sg_evaluate(env, node->children[0]) : NULL;
    return formula && sg_value_is_constant(formula) ? formula : sg_literal_value(env, node);
}

const sg_value *sg_evaluate(sg_environment *env, const sg_node *node) {
    static const sg_value *(*const by_kind[])(sg_environment *, const sg_node *) = {
        [SG_NODE_OPAQUE] = evaluate_opaque,
        [SG_NODE_NUMBER] = evaluate_literal,
        [SG_NODE_STRING] = evaluate_literal,
        [SG_NODE_NAME] = evaluate_name,
        [SG_NODE_MEMBER] = evaluate_member,
        [SG_NODE_CALL] = evaluate_call,
        [SG_NODE_INDEX] = evaluate_index,
        [SG_NODE_UNARY] = evaluate_unary,
        [SG_NODE_BINARY] = evaluate_binary,
        [SG_NODE_CAST] = evaluate_cast,
        [SG_NODE_RANGE] = evaluate_range,
        [SG_NODE_GROUP] = evaluate_wrapper,
        [SG_NODE_LIST] = evaluate_brackets,
        [SG_NODE_ROWS] = evaluate_rows,
        [SG_NODE_KEYED] = evaluate_wrapper,
        [SG_NODE_SPREAD] = evaluate_wrapper,
        [SG_NODE_COMPREHENSION] = evaluate_comprehension};
    sg_arena *arena = &env->arena;
    arena->work++;
    if (sg_arena_is_exhausted(arena) || env->depth >= MOST_NESTING ||
        node->kind > SG_NODE_COMPREHENSION || !by_kind[node->kind]) {
        return sg_value_unknown(arena, "an expression is nested past the limit of %d",
                                MOST_NESTING);
    }
    const int line = arena->line;
    arena->line = node->first->line;
    env->depth++;
    const sg_value *value = by_kind[node->kind](env, node);
    env->depth--;
    arena->line = line;
    return value;
}
