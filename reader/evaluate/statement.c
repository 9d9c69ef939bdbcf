/* Evaluates each statement of a tree once. No condition is decided, no loop is repeated and no
 * function of the text is called: what depends on one of these is unknown. */
#include "reader/evaluate/evaluator.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static void begin(sg_environment *env, const sg_node *node) {
    env->reads.count = env->literals.count = 0;
    env->arena.line = node->first->line;
    env->last_line = sg_node_last_line(node);
    env->arena.work++;
}

static void run_assignment(sg_environment *env, const sg_node *node) {
    const sg_node *source = node->children[node->count - 1];
    const sg_node *first = node->children[0];
    const char *root = sg_root_of(env, first);
    sg_update_record(env, root, node->text, source);
    begin(env, node);
    sg_variable *old = root ? sg_variable_find(env, root) : NULL;
    const bool is_unchanged = old && old->changed_line == 0;
    const sg_value *value = sg_evaluate(env, source);
    const bool is_scaling =
        strcmp(node->text, "*=") == 0 && value->is_bare && sg_name_may_be_step(value->text);
    if (*node->text != '=') {
        sg_value *closed = sg_value_copy(&env->arena, value);
        closed->macro_sign = '\0';
        const sg_value *before = sg_evaluate(env, first);
        value = sg_word_in(node->text, "+= -= *= /=")
                    ? sg_value_combine(&env->arena, *node->text, before, closed)
                    : sg_value_unknown(&env->arena, "%s is not followed", node->text);
        if (old && before->kind == SG_LIST && sg_is_in(env, SG_PYTHON | SG_JULIA)) {
            sg_variable_spread_change(env, old);
        }
    }
    for (int i = 0; i + 1 < node->count; i++) {
        sg_assign(env, node->children[i], value);
        const char *name = *node->text == '=' && !sg_is_subscript(env, node->children[i])
                               ? sg_path_of(env, node->children[i])
                               : NULL;
        if (name) {
            sg_assign_alias(env, name, i > 0 ? first : source);
        }
    }
    if (is_scaling && is_unchanged) {
        old->is_only_scaled = true;
    }
}

static void read_dimensions(sg_environment *env, sg_declared *declared, const sg_node *dimensions) {
    declared->is_array |= dimensions->kind != SG_NODE_EMPTY;
    for (int i = 0; i < dimensions->count; i++) {
        const sg_node *range = dimensions->children[i];
        const bool has_lower =
            range->kind == SG_NODE_RANGE && range->children[0]->kind != SG_NODE_EMPTY;
        int lower = 1;
        int upper = 0;
        if (has_lower && (!sg_value_get_whole(&lower, sg_evaluate(env, range->children[0])) ||
                          abs(lower) > SG_MOST_ITEMS || dimensions->count > 1)) {
            declared->has_odd_bounds = true;
            lower = 1;
        }
        const sg_node *last = range->kind == SG_NODE_RANGE ? range->children[1] : range;
        const bool has_upper =
            dimensions->count == 1 && sg_value_get_whole(&upper, sg_evaluate(env, last));
        declared->base = lower - 1;
        declared->extent = has_upper && upper - lower < SG_MOST_ITEMS ? upper - lower + 1 : 0;
    }
}

/* C++ also initializes with x{1}, x(0.5) and z(0.5, 0.25); but x(3) may give a length, and a
 * function is declared so. */
static const sg_value *initial_value(sg_environment *env, const sg_node *node,
                                     sg_declared *declared) {
    const sg_node *type = node->children[0];
    const sg_node *source = node->children[2];
    const sg_value *value = source->kind == SG_NODE_EMPTY ? NULL : sg_evaluate(env, source);
    if (!value || !sg_is_in(env, SG_C_FAMILY) || declared->is_array) {
        return value;
    }
    const bool is_container =
        sg_token_find(type->first, type->end, "vector valarray array deque list") < type->end;
    const bool has_sign = sg_token_in(source->first - 1, "=");
    if (!has_sign && !is_container && value->count == 2 &&
        sg_token_find(type->first, type->end, "complex Complex") < type->end) {
        const sg_value *number = sg_function_call(env, "complex", value);
        return number ? number : value;
    }
    if (!has_sign && sg_token_in(source->first, "(") && !sg_token_in(source->first + 1, "{")) {
        declared->is_array = is_container;
        return sg_value_is_constant(value) && !is_container &&
                       (!sg_type_is_whole(value->type) || declared->is_real)
                   ? value
               : value->count == 2 && sg_value_is_constant(value->items[1]) &&
                       !sg_number_is_zero(value->items[1]->seen)
                   ? sg_value_as_unknown(&env->arena, value)
                   : NULL;
    }
    return value->kind == SG_LIST && value->count == 1 && !is_container && !value->items[0]->key
               ? value->items[0]
               : value;
}

static void run_declaration(sg_environment *env, const sg_node *node) {
    const sg_node *type = node->children[0];
    sg_declared declared = sg_evaluate_type(env, type);
    const sg_variable *old = sg_is_in(env, SG_FORTRAN) ? sg_variable_find(env, node->text) : NULL;
    old = old && old->scope == env->scope ? old : NULL;
    if (sg_token_in(type->first, "dimension")) {
        declared = (old ? old : sg_variable_add(env, node->text, SG_MENTIONED, NULL))->declared;
    } else if (old) {
        declared.base = old->declared.base;
        declared.is_array = old->declared.is_array;
    }
    declared.is_reference |= sg_token_in(node->first - 1, "* &");
    read_dimensions(env, &declared, node->children[1]);
    const char *name = node->text;
    if (sg_token_in(type->first, "typedef using")) {
        declared = sg_token_in(type->first, "using") ? sg_type_read(env, node->children[2], NULL)
                                                     : declared;
        name = sg_arena_format(&env->arena, "%.100s type", name);
    } else if (sg_scope_current(env)->kind == SG_NODE_CLASS && sg_type_is_whole(declared.type) &&
               env->whole_fields.length < SG_BUCKETS) {
        sg_text_printf(&env->whole_fields, "%s ", name);
    }
    begin(env, node);
    sg_update_record(env, name, "=", node->children[2]);
    begin(env, node);
    const sg_value *value = name == node->text ? initial_value(env, node, &declared) : NULL;
    if (value) {
        sg_assign_name(env, name, &declared, value);
        sg_assign_alias(env, name, node->children[2]);
        return;
    }
    sg_variable *variable =
        sg_variable_add(env, name, old && old->parameter ? SG_PARAMETER : SG_DECLARED, old);
    variable->declared = declared;
    variable->home = name == node->text ? env->scope : 0;
    variable->owner = NULL;
}

/* 2*0.5 is two entries here. */
static const sg_value *data_values(sg_environment *env, const sg_node *list) {
    sg_items items = {0};
    bool is_known = list->kind == SG_NODE_LIST;
    for (int i = 0; i < list->count; i++) {
        const sg_node *entry = list->children[i];
        const bool is_repeated = sg_node_is(entry, SG_NODE_BINARY, "*");
        int times = 1;
        is_known &=
            !is_repeated || sg_value_get_whole(&times, sg_evaluate(env, entry->children[0]));
        const sg_value *value = sg_evaluate(env, is_repeated ? entry->children[1] : entry);
        sg_items_splice(&items, sg_value_repeat(&env->arena, value, times));
    }
    const sg_value *values = sg_items_finish(&env->arena, &items);
    return is_known ? values
                    : sg_value_unknown(&env->arena, "a count in this DATA statement is not known");
}

/* The a of (a(i), i = 1, n), if that runs through a from its start; else the node itself. */
static const sg_node *data_target(sg_environment *env, const sg_node *node) {
    const sg_node *entry =
        node->kind == SG_NODE_LIST && node->count == 3 ? node->children[0] : node;
    if (entry == node || entry->kind != SG_NODE_CALL || entry->children[1]->count != 1 ||
        node->children[1]->kind != SG_NODE_KEYED) {
        return node;
    }
    const sg_variable *array = sg_variable_find(env, entry->first->text);
    int start = 0;
    return sg_node_is(entry->children[1]->children[0], SG_NODE_NAME, node->children[1]->text) &&
                   sg_value_get_whole(&start, sg_evaluate(env, node->children[1])) &&
                   start == 1 + (array ? array->declared.base : 0)
               ? entry->children[0]
               : node;
}

static void run_data(sg_environment *env, const sg_node *node) {
    const sg_node *targets = node->children[0];
    const sg_value *values = data_values(env, node->children[1]);
    for (int i = 0; i < targets->count; i++) {
        const sg_node *target = data_target(env, targets->children[i]);
        const sg_value *value =
            targets->count == values->count ? values->items[i]
            : targets->count == 1 && target->kind != SG_NODE_LIST
                ? values
                : sg_value_unknown(
                      &env->arena,
                      "this DATA statement fills several arrays at once; give each its own");
        sg_assign(env,
                  target->kind == SG_NODE_LIST && target->count > 0 ? target->children[0] : target,
                  value);
    }
}

/* One with parameters is a function; if it only passes its argument on, it is a conversion. */
static void run_macro(sg_environment *env, const sg_node *node) {
    const sg_node *body = node->children[0];
    if (node->count > 1) {
        bool is_conversion = body->end > body->first;
        for (const sg_token *at = body->first; at < body->end; at++) {
            is_conversion &= sg_token_in(at, "( ) # L l Q q double") ||
                             strcmp(at->text, node->first[2].text) == 0 ||
                             sg_word_suggests_real(at->text);
        }
        sg_variable *function =
            sg_variable_add(env, sg_function_key(env, node->text), SG_ASSIGNED, NULL);
        function->declared.type = is_conversion ? SG_DOUBLE_TYPE : SG_UNTYPED;
        function->writes = body->count > 0 ? ~0U : 0;
        function->home = 0;
        if (body->count == 0) {
            return;
        }
    }
    const bool is_opaque = body->kind == SG_NODE_OPAQUE;
    const sg_value *value =
        is_opaque ? sg_value_unknown(&env->arena, "the macro %.60s is no formula", node->text)
                  : sg_evaluate(env, body);
    env->last_line = is_opaque ? 0 : env->last_line;
    sg_variable *macro = sg_assign_name(env, node->text, &(sg_declared){0}, value);
    macro->macro = body;
    macro->home = 0;
}

static void set_implicit(sg_environment *env, char first, char last, sg_type type) {
    for (char letter = first; letter >= 'a' && letter <= last && letter <= 'z'; letter++) {
        sg_scope_current(env)->implicit[letter - 'a'] = type;
    }
}

/* With `use` or `include`, a name may be declared elsewhere. */
static void run_directive(sg_environment *env, const sg_node *node) {
    sg_scope_current(env)->has_globals |= sg_word_in(node->text, "global nonlocal");
    if (!sg_is_in(env, SG_FORTRAN) || !sg_word_in(node->text, "implicit use include")) {
        return;
    }
    const sg_token *type = node->first + 1;
    const sg_token *letters = node->end - 1 + FLINT_MIN(node->end[-1].partner, 0);
    const bool has_letters = strcmp(node->text, "implicit") == 0 && sg_token_in(letters, "(") &&
                             sg_token_find(type, letters, ",") == letters;
    const bool is_single = sg_token_in(type, "real complex") &&
                           (type + 1 == letters || strcmp(type[2].text, "4") == 0);
    if (!has_letters) {
        set_implicit(env, 'a', 'z', SG_UNTYPED);
        return;
    }
    const sg_type of_i = sg_scope_current(env)->implicit['i' - 'a'];
    set_implicit(env, 'i', 'n', of_i != SG_UNTYPED ? of_i : SG_WHOLE_TYPE);
    for (const sg_token *at = letters + 1; at < node->end - 1; at += 2) {
        set_implicit(env, *at->text, *at[sg_token_in(at + 1, "-") ? 2 : 0].text,
                     sg_token_in(type, "integer") ? SG_WHOLE_TYPE
                     : is_single                  ? SG_SINGLE_TYPE
                                                  : SG_DOUBLE_TYPE);
    }
}

/* A function that is called for its effects may change the lists that it is given, and in Fortran
 * and C++ the numbers too. */
static void hand_over(sg_environment *env, const sg_node *call, const char *function) {
    const sg_node *arguments = call->children[1];
    const sg_variable *own = sg_variable_find(env, sg_function_key(env, sg_name_tail(function)));
    if (own || sg_is_in(env, SG_MATLAB | SG_PLAIN_TEXT) || strcasestr(function, "print") ||
        sg_word_in(sg_name_tail(function), "write copy assert")) {
        return;
    }
    for (int i = 0; i < arguments->count; i++) {
        const sg_node *argument = arguments->children[i];
        const bool is_entry = sg_is_subscript(env, argument) && !sg_is_in(env, SG_FORTRAN);
        const char *root = is_entry ? NULL : sg_root_of(env, argument);
        sg_variable *variable = root ? sg_variable_find(env, root) : NULL;
        if (variable && !variable->declared.is_constant && variable->handed_line == 0 &&
            (variable->value->kind == SG_LIST ||
             (sg_is_in(env, SG_FORTRAN | SG_CPP) && sg_value_is_constant(variable->value)))) {
            variable->handed_line = env->arena.line;
            variable->handed_to = sg_name_tail(function);
            variable->handed_place = i;
        }
    }
}

static void run_allocate(sg_environment *env, const sg_node *arrays) {
    for (int i = 0; i < arrays->count; i++) {
        const sg_node *array = arrays->children[i];
        const char *name = array->kind == SG_NODE_CALL ? sg_root_of(env, array) : NULL;
        if (name) {
            sg_variable *made =
                sg_variable_add(env, name, SG_DECLARED, sg_variable_find(env, name));
            read_dimensions(env, &made->declared, array->children[1]);
        }
    }
}

static void run_expression(sg_environment *env, const sg_node *node) {
    const bool is_call = node->kind == SG_NODE_CALL;
    if (is_call && sg_is_in(env, SG_FORTRAN) &&
        sg_node_is(node->children[0], SG_NODE_NAME, "allocate")) {
        run_allocate(env, node->children[1]);
    } else if (!is_call || !sg_assign_by_method(env, node)) {
        env->is_in_call = is_call;
        const sg_value *value =
            sg_evaluate(env, node->kind == SG_NODE_RETURN ? node->children[0] : node);
        env->is_in_call = false;
        if (node->kind == SG_NODE_NAME && sg_is_in(env, SG_FORTRAN)) {
            value = sg_value_call(&env->arena, node->text, sg_value_repeat(&env->arena, value, 0));
        }
        /* In plain text, a line of numbers without brackets belongs to a sheet. */
        const bool is_bare_line =
            sg_is_in(env, SG_PLAIN_TEXT) &&
            (node->kind == SG_NODE_ROWS || (node->kind == SG_NODE_LIST && !*node->text));
        if ((!value->is_from_variable && !is_bare_line) || value->kind == SG_CALL) {
            sg_assign_unnamed(env, "", value);
        }
        if (is_call && node->children[0]->kind <= SG_NODE_MEMBER) {
            hand_over(env, node, node->children[0]->text);
        }
    }
}

/* A jump may come here from anywhere in the function, with any values. */
static void run_label(sg_environment *env, const sg_node *node) {
    if (!env->tree->has_goto) {
        return;
    }
    const int function = sg_scope_current(env)->function;
    for (int i = env->variable_count - 1;
         i >= 0 && env->variables[i]->scope >= function && !sg_arena_is_exhausted(&env->arena);
         i--) {
        const sg_variable *old = env->variables[i];
        env->arena.work++;
        if (old->origin == SG_ASSIGNED && !old->declared.is_constant && !old->value->is_bare &&
            sg_variable_find(env, old->name) == old) {
            sg_variable_add(env, old->name, SG_EXPORTED, old)->value = sg_value_unknown(
                &env->arena, "a jump to line %d may change '%.60s'", node->first->line, old->name);
        }
    }
    sg_scope_current(env)->section = ++env->section_count;
}

static void run(sg_environment *env, const sg_node *node);

static void run_from(sg_environment *env, const sg_node *block, int first) {
    for (int i = first; i < block->count && !sg_arena_is_exhausted(&env->arena); i++) {
        run(env, block->children[i]);
    }
}

static void leave(sg_environment *env) {
    sg_indices results = {0};
    sg_scope_close(env, &results);
    sg_scope_export(env, &results);
}

/* Each branch starts from the values before the choice. */
static void run_choice(sg_environment *env, const sg_node *node) {
    sg_indices results = {0};
    for (int i = 0; i < node->count; i++) {
        const sg_node *branch = node->children[i];
        if (branch->kind == SG_NODE_BRANCH) {
            sg_scope_open(env, SG_NODE_BRANCH, branch->text);
            run_from(env, branch, 0);
            sg_scope_close(env, &results);
        } else {
            run(env, branch);
        }
    }
    sg_scope_export(env, &results);
}

static void run_loop_once(sg_environment *env, const sg_node *node) {
    const sg_node *head = node->children[0];
    const sg_node *names = head->children[0];
    const sg_node *range = head->count > 1 ? head->children[1] : NULL;
    sg_scope_open(env, SG_NODE_LOOP, NULL);
    run_from(env, head, range != NULL);
    for (int i = 0; range && i < names->count; i++) {
        const char *name = sg_root_of(env, names->children[i]);
        const bool is_declared =
            sg_is_in(env, SG_RUST) || (sg_is_in(env, SG_C_FAMILY) && names->count > 1);
        const sg_variable *old = is_declared ? NULL : sg_variable_find(env, name);
        sg_variable *counter = sg_variable_add(
            env, name, SG_COUNTER, old && sg_is_in(env, SG_WITH_INTEGER_DIVISION) ? old : NULL);
        counter->home = is_declared ? env->scope : counter->home;
        counter->declared = (sg_declared){
            .is_reference = sg_token_find(names->first, names->end, "& &&") < names->end};
        sg_assign_alias(env, name, range);
    }
    run_from(env, node, 1);
    leave(env);
}

/* The first pass leaves all that the body sets unknown, as it is when the body runs again. */
static void run_loop(sg_environment *env, const sg_node *node) {
    if (!env->is_rehearsal) {
        env->is_rehearsal = true;
        run_loop_once(env, node);
        env->is_rehearsal = false;
    }
    run_loop_once(env, node);
}

/* A default of 0 or 1 is a flag, or stands in for what the caller gives. */
static void declare_parameter(sg_environment *env, const sg_node *node, int place) {
    begin(env, node);
    const sg_declared declared =
        sg_is_in(env, SG_C_FAMILY) ? sg_type_read(env, node->children[0], NULL) : (sg_declared){0};
    sg_value *value = sg_value_copy(&env->arena, sg_evaluate(env, node->children[2]));
    int flag = 0;
    const bool has_default =
        value->kind == SG_LIST || value->kind == SG_STRING ||
        (sg_value_is_constant(value) && !(sg_value_get_whole(&flag, value) && abs(flag) <= 1));
    value->assumption =
        sg_arena_format(&env->arena, "%.60s is taken to have its default value", node->text);
    sg_variable *parameter = has_default ? sg_assign_name(env, node->text, &declared, value)
                                         : sg_variable_add(env, node->text, SG_PARAMETER, NULL);
    parameter->declared = sg_is_in(env, SG_FORTRAN) ? parameter->declared : declared;
    parameter->home = env->scope;
    parameter->owner = NULL;
    parameter->parameter = place;
}

/* A function that is defined further down may turn out to change what it was handed. */
static void revisit_calls(sg_environment *env, const sg_variable *definition, const char *name) {
    for (int i = 0; i < definition->index && definition->writes != 0; i++) {
        sg_variable *variable = env->variables[i];
        env->arena.work += i % SG_MOST_DEPTH == 0;
        if (variable->handed_to && strcmp(variable->handed_to, name) == 0 &&
            definition->writes >> FLINT_MIN(variable->handed_place, 31) & 1) {
            variable->changed_line = variable->handed_line;
        }
    }
}

/* Fortran's types by the first letter hold in a unit that is surely no excerpt of a module. */
static void begin_unit(sg_environment *env, const sg_node *node) {
    if (sg_is_in(env, SG_FORTRAN) && sg_scope_current(env)->parent == 0 &&
        (node->kind == SG_NODE_MODULE ? sg_token_in(node->first, "program")
                                      : env->tree->tokens.is_fixed_form)) {
        set_implicit(env, 'a', 'z', SG_SINGLE_TYPE);
        set_implicit(env, 'i', 'n', SG_WHOLE_TYPE);
    }
}

static void run_function(sg_environment *env, const sg_node *node) {
    const char *name = node->text ? node->text : "";
    sg_variable *definition = sg_variable_add(env, sg_function_key(env, name), SG_ASSIGNED, NULL);
    const char *owner =
        node->first > env->tree->tokens.items + 1 && sg_token_in(node->first - 1, "::")
            ? node->first[-2].text
            : NULL;
    /* The class says more than a name that every class has. */
    const bool is_common = sg_scope_current(env)->title &&
                           sg_word_in(name, "__init__ __call__ new operator step integrate");
    sg_scope *scope = sg_scope_open(env, SG_NODE_FUNCTION, is_common ? NULL : node->text);
    scope->definition = definition;
    scope->owner = owner ? owner : scope->owner;
    scope->has_globals = false;
    begin_unit(env, node);
    const sg_node *head = node->children[0];
    for (int i = 0, place = 0; i < head->count; i++) {
        const sg_node *parameter = head->children[i];
        for (int k = 0; parameter->kind == SG_NODE_OPAQUE && k < parameter->count; k++) {
            sg_variable_add(env, parameter->children[k]->first->text, SG_PARAMETER, NULL)->home =
                env->scope;
        }
        if (parameter->kind == SG_NODE_DECLARATION && !sg_word_in(parameter->text, "self cls")) {
            declare_parameter(env, parameter, ++place);
        }
    }
    run_from(env, node, 1);
    leave(env);
    revisit_calls(env, definition, name);
}

static void run_block(sg_environment *env, const sg_node *node) {
    sg_scope_open(env, node->kind, node->text);
    begin_unit(env, node);
    run_from(env, node, 0);
    leave(env);
}

static void run(sg_environment *env, const sg_node *node) {
    typedef void runner(sg_environment *, const sg_node *);
    static runner *const by_kind[] = {[SG_NODE_ASSIGNMENT] = run_assignment,
                                      [SG_NODE_DECLARATION] = run_declaration,
                                      [SG_NODE_DATA] = run_data,
                                      [SG_NODE_MACRO] = run_macro,
                                      [SG_NODE_DIRECTIVE] = run_directive,
                                      [SG_NODE_LABEL] = run_label,
                                      [SG_NODE_BLOCK] = run_block,
                                      [SG_NODE_CHOICE] = run_choice,
                                      [SG_NODE_BRANCH] = run_block,
                                      [SG_NODE_LOOP] = run_loop,
                                      [SG_NODE_FUNCTION] = run_function,
                                      [SG_NODE_CLASS] = run_block,
                                      [SG_NODE_MODULE] = run_block};
    begin(env, node);
    (by_kind[node->kind] ? by_kind[node->kind] : run_expression)(env, node);
}

void sg_evaluate_statements(sg_environment *env, const sg_node *block) {
    run_from(env, block, 0);
}
