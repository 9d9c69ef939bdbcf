/* What an assignment does to the variables. A change that cannot be followed is marked, so that the
 * old value is not taken for the final one. */
#include "reader/evaluate/evaluator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No coefficient is called h, unless it stands for a half. */
static const double largest_step_size = 0.25;

static bool is_allocation(const sg_value *value) {
    return value->kind == SG_CALL &&
           sg_word_in(
               sg_name_tail(value->text),
               "malloc calloc empty empty_like zeros zeros_like similar Vector Array vector Zero");
}

/* Whether it holds nothing that could be a coefficient. */
static bool is_blank(const sg_value *value) {
    if (value->kind != SG_LIST) {
        return value->kind != SG_SCALAR || value->is_bare || sg_number_is_zero(value->meant);
    }
    bool is_all_blank = value->depth <= 1;
    for (int i = 0; is_all_blank && i < value->count; i++) {
        is_all_blank = is_blank(value->items[i]);
    }
    return is_all_blank;
}

static bool is_being_read(const sg_environment *env, const sg_variable *variable) {
    for (int i = 0; variable && i < env->reads.count; i++) {
        if (env->reads.items[i] == variable->index) {
            return true;
        }
    }
    return false;
}

static bool is_in_this_section(const sg_environment *env, const sg_variable *variable) {
    return variable && variable->section == sg_scope_current(env)->section &&
           variable->origin != SG_EXPORTED;
}

static void begin_section(sg_environment *env) {
    sg_scope_current(env)->section = ++env->section_count;
    sg_scope_current(env)->first_name = NULL;
}

/* A name that is set anew begins the next table, if the last one began with it or has been used. */
static void update_section(sg_environment *env, const char *name, const sg_variable *old,
                           const sg_value *value) {
    sg_scope *scope = sg_scope_current(env);
    if (is_blank(value) || sg_name_role(name, SG_ROLE_A, SG_ROLE_ABCD) == SG_ROLE_NONE) {
        return;
    }
    if (old && is_in_this_section(env, old) && !is_blank(old->value) && !is_being_read(env, old) &&
        ((old->value->kind == SG_LIST && old->is_read) ||
         (scope->first_name && strcmp(scope->first_name, name) == 0))) {
        begin_section(env);
    }
    if (!scope->first_name && (value->kind == SG_LIST || strpbrk(name, "0123456789"))) {
        scope->first_name = name;
    }
}

static bool is_step_size(const char *name, const sg_value *value) {
    if (sg_value_is_constant(value)) {
        return sg_name_is_step(name) && (strlen(sg_name_tail(name)) > 1 ||
                                         fabs(sg_number_re(value->meant)) <= largest_step_size);
    }
    return sg_name_may_be_step(name) && value->kind != SG_LIST &&
           !(value->kind == SG_SCALAR && sg_name_may_be_step(value->text));
}

/* The value as a variable of this name and type holds it. */
static const sg_value *stored(sg_environment *env, const sg_variable *variable,
                              const sg_value *value) {
    sg_arena *arena = &env->arena;
    const sg_declared *declared = &variable->declared;
    if (is_step_size(variable->name, value)) {
        return sg_value_symbol(arena, variable->name, value->kind == SG_UNKNOWN ? value : NULL);
    }
    if (declared->is_array && sg_arena_is_in(arena, SG_FORTRAN) && sg_value_is_constant(value)) {
        value = declared->extent > 0 ? sg_value_repeat(arena, value, declared->extent)
                : is_blank(value) ? sg_value_call(arena, "zeros", sg_value_repeat(arena, value, 0))
                                  : sg_value_unknown(arena, "the length of a list is not known");
    }
    if (value->kind == SG_LIST && declared->has_odd_bounds) {
        return sg_value_unknown(arena, "the bounds of %.60s are not known", variable->name);
    }
    sg_value *kept = sg_value_copy(arena, sg_value_store(arena, value, declared));
    if (kept->kind == SG_LIST && sg_arena_is_in(arena, SG_FORTRAN)) {
        kept->base = 1 + declared->base;
    }
    /* Under another name, a symbol stays what it is only if it is the step size or a type. */
    if (kept->is_bare && !sg_name_may_be_step(kept->text) &&
        sg_type_of_word(env, sg_name_tail(kept->text)) == SG_UNTYPED) {
        kept = sg_value_symbol(arena, variable->name, sg_value_as_unknown(arena, kept));
    }
    kept->is_partial |= kept->kind == SG_LIST && declared->extent > kept->count;
    kept->key = NULL;
    return kept;
}

void sg_assign_unnamed(sg_environment *env, const char *name, const sg_value *value) {
    if (value->kind == SG_CALL ||
        (*name == '\0' && (value->kind == SG_LIST || value->kind == SG_STRING))) {
        sg_variable *unnamed =
            sg_variable_add(env, name, value->kind == SG_CALL ? SG_CALLED : SG_ASSIGNED, NULL);
        unnamed->value = value;
        sg_variable_record(env, unnamed, env->last_line);
    }
}

/* In these languages an assignment makes a variable of the function. */
static bool is_foreign(const sg_environment *env, const sg_variable *old) {
    const sg_scope *scope = sg_scope_current(env);
    const int function = env->scopes[old->home].function;
    return !strchr(old->name, '.') && !scope->has_globals &&
           sg_is_in(env, SG_PYTHON | SG_JULIA | SG_MATLAB) &&
           ((function != scope->function && (function == 0 || sg_is_in(env, SG_PYTHON))) ||
            (scope->kind == SG_NODE_CLASS && old->home != env->scope));
}

/* Tells the old value what becomes of it. */
static void supersede(sg_environment *env, sg_variable *old, sg_variable *variable,
                      bool is_update) {
    const int line = env->arena.line;
    const bool is_list = old->value->kind == SG_LIST;
    old->shared_line = old->is_shared ? line : old->shared_line;
    if (is_in_this_section(env, old) && (!is_list || variable->value->kind == SG_LIST)) {
        variable->overwritten_line =
            is_update || is_blank(old->value) ? old->overwritten_line : line;
        variable->first_line = is_update ? old->first_line : 0;
        old->first_line = 0;
    } else if (is_list && (is_update || sg_scope_current(env)->kind == SG_NODE_LOOP) &&
               !is_blank(old->value)) {
        old->changed_line = line;
    } else if (!old->is_read && !is_blank(old->value)) {
        old->replaced_line = line;
    }
    if (old->declared.is_reference || sg_is_in(env, SG_FORTRAN)) {
        sg_variable_spread_change(env, old);
    }
}

sg_variable *sg_assign_name(sg_environment *env, const char *name, const sg_declared *declared,
                            const sg_value *value) {
    sg_assign_unnamed(env, name, value);
    sg_variable *old = sg_variable_find(env, name);
    old = old && (declared ? old->home != env->scope : is_foreign(env, old)) ? NULL : old;
    const bool is_update = is_being_read(env, old);
    update_section(env, name, old, value);
    sg_variable *variable = sg_variable_add(env, name, SG_ASSIGNED, old);
    if (declared) {
        variable->declared = *declared;
        variable->home = env->scope;
        variable->owner = NULL;
    }
    variable->parameter =
        sg_is_in(env, SG_FORTRAN) || variable->declared.is_reference ? variable->parameter : 0;
    variable->value = stored(env, variable, value);
    if (old) {
        supersede(env, old, variable, is_update);
    }
    sg_variable_record(env, variable, env->last_line);
    return variable;
}

static bool is_whole_member(const sg_environment *env, const char *path) {
    return strchr(path, '.') && sg_word_in(sg_name_tail(path), env->whole_fields.bytes);
}

/* np.array([0, 0]) keeps to whole numbers. */
static sg_declared entry_type(const sg_environment *env, const sg_variable *holder,
                              const char *name) {
    const sg_value *list = holder->value;
    sg_declared declared = holder->declared;
    const bool is_typed =
        sg_is_in(env, SG_PYTHON) ? list->is_array && !list->is_partial : sg_is_in(env, SG_JULIA);
    bool is_whole = list->kind == SG_LIST && is_typed && list->count > 0;
    for (int i = 0; is_whole && i < list->count; i++) {
        is_whole = list->items[i]->kind == SG_SCALAR && sg_type_is_whole(list->items[i]->type);
    }
    declared.type = is_whole                                                        ? SG_WHOLE_TYPE
                    : list->kind == SG_LIST && is_typed && list->type != SG_UNTYPED ? list->type
                                                                                    : declared.type;
    declared.type = is_whole_member(env, name) ? SG_OTHER_TYPE : declared.type;
    return declared;
}

/* The indices of all subscripts of a target, from the left. */
static void add_indices(sg_environment *env, sg_items *all, const sg_node *target,
                        const sg_value *list) {
    const sg_node *base = target->children[0];
    const bool is_first = !sg_is_subscript(env, base) || base->kind == SG_NODE_MEMBER;
    if (!is_first) {
        add_indices(env, all, base, list);
    }
    sg_items_splice(all, sg_evaluate_indices(env, target->children[1],
                                             is_first && list->kind == SG_LIST
                                                 ? list
                                                 : &(sg_value){.is_partial = true}));
}

/* Where a list that is not known gets entries, it has others too. */
static bool has_unknown_entries(const sg_environment *env, const sg_variable *old) {
    if (old->origin == SG_EXPORTED && old->reads.count > 0) {
        const sg_variable *inner = env->variables[old->reads.items[0]];
        return env->scopes[inner->scope].function == sg_scope_current(env)->function &&
               has_unknown_entries(env, inner);
    }
    return old->value->kind != SG_LIST && !is_allocation(old->value) &&
           (old->origin == SG_TOUCHED ||
            (old->origin == SG_ASSIGNED && !sg_is_in(env, SG_C_FAMILY)));
}

/* The variable that takes an entry of `old`: that itself, or else its successor in this section. */
static sg_variable *entry_holder(sg_environment *env, sg_variable *old, bool is_anew) {
    const int changed_line = has_unknown_entries(env, old) ? old->line : old->changed_line;
    sg_variable_spread_change(env, old);
    if (is_in_this_section(env, old) && old->origin == SG_ASSIGNED && old->scope == env->scope) {
        old->changed_line = changed_line;
        return old;
    }
    sg_variable *variable = sg_variable_add(env, old->name, SG_ASSIGNED, old);
    old->replaced_line = !old->is_read && !is_blank(old->value) ? env->arena.line : 0;
    if (is_anew) {
        return variable;
    }
    variable->changed_line = changed_line;
    variable->handed_line = old->handed_line;
    variable->handed_to = old->handed_to;
    sg_indices_add(&variable->reads, old->index);
    if (old->value->kind == SG_LIST && old->origin == SG_EXPORTED && old->reads.count > 0) {
        env->variables[old->reads.items[0]]->changed_line = env->arena.line;
    }
    return variable;
}

static void assign_entries(sg_environment *env, const char *name, const sg_node *target,
                           const sg_value *value) {
    sg_arena *arena = &env->arena;
    sg_variable *old = sg_variable_find(env, name);
    old = old ? old : sg_variable_add(env, name, SG_MENTIONED, NULL);
    const bool is_update = is_being_read(env, old);
    sg_items all = {0};
    add_indices(env, &all, target, old->value);
    const sg_value *indices = sg_items_finish(arena, &all);
    int place = -1;
    const bool is_one = indices->count == 1 && sg_value_get_whole(&place, indices->items[0]);
    const bool overwrites =
        is_one && !is_update && !is_blank(sg_subscript_read(arena, old->value, indices->items[0]));

    /* An entry that was the first to be set, and is set again, begins the next table. */
    const bool restarts =
        overwrites &&
        (old->origin == SG_EXPORTED ? old->value->is_partial : old->first_written == place + 1);
    const bool is_of_last_table =
        old->scope == env->scope && old->first_written > 0 && !is_in_this_section(env, old);
    const bool is_anew = restarts || (is_of_last_table && !is_update);

    const sg_declared type = entry_type(env, old, name);
    const sg_value *list =
        indices->kind != SG_LIST
            ? NULL
            : sg_subscript_write(arena, is_anew ? NULL : old->value, indices->items, indices->count,
                                 sg_value_store(arena, value, &type));
    const bool is_repeated = sg_scope_current(env)->kind == SG_NODE_LOOP &&
                             old->scope != env->scope && !is_blank(old->value);
    const bool deletes = value->kind == SG_LIST && value->count == 0;
    if (!list || is_repeated || deletes) {
        /* Any entry may have been set, which is no change only if zeros replace zeros. */
        if (!sg_value_is_constant(value) || !is_blank(value) || !is_blank(old->value) ||
            old->origin == SG_EXPORTED) {
            sg_variable_touch(env, old->name);
        }
        return;
    }
    if (restarts && is_in_this_section(env, old)) {
        begin_section(env);
    }
    sg_value *written = sg_value_copy(arena, list);
    written->is_partial &= written->count != old->declared.extent;
    written->type = old->value->kind == SG_LIST ? old->value->type : SG_UNTYPED;
    sg_variable *variable = entry_holder(env, old, is_anew);
    variable->value = written;
    if (overwrites && !is_anew) {
        variable->overwritten_line = arena->line;
    } else if (is_one && variable->first_written == 0) {
        variable->first_written = place + 1;
    }
    sg_variable_record(env, variable, env->last_line);
}

/* A member that is set apart from its record leaves that record out of date. */
static void touch_record(sg_environment *env, const char *path) {
    if (!strchr(path, '.')) {
        return;
    }
    const char *owner =
        sg_arena_format(&env->arena, "%.*s", (int)(sg_name_tail(path) - path) - 1, path);
    const sg_variable *record = sg_variable_find(env, owner);
    if (record && record->value->kind == SG_LIST && record->value->count > 0 &&
        (!sg_value_is_record(record->value) ||
         sg_value_member(&env->arena, record->value, sg_name_tail(path))->kind != SG_UNKNOWN)) {
        sg_variable_touch(env, owner);
    }
    if (!record) {
        touch_record(env, owner);
    }
}

static void unpack(sg_environment *env, const sg_node *targets, const sg_value *value) {
    if (value->kind == SG_CALL) {
        sg_assign_unnamed(env, targets->count > 0 ? targets->children[0]->text : "", value);
    }
    bool fits = sg_value_is_sequence(value) && value->count == targets->count;
    for (int i = 0; i < targets->count; i++) {
        fits &= targets->children[i]->kind != SG_NODE_SPREAD;
    }
    for (int i = 0; i < targets->count; i++) {
        sg_assign(env, targets->children[i],
                  fits ? value->items[i] : sg_value_as_unknown(&env->arena, value));
    }
}

/* A subscript that picks a table, as in tabs["ruth"] or tabs[4] = [...], joins the name. */
static bool picks_a_member(sg_environment *env, const sg_node *target, const char *root,
                           const sg_value *value) {
    const sg_variable *holder = sg_variable_find(env, root);
    const sg_node *indices = target->children[1];
    return (indices->count == 1 && indices->children[0]->kind == SG_NODE_STRING) ||
           (value->kind == SG_LIST && value->count > 0 &&
            !(holder && holder->value->kind == SG_LIST && holder->value->count > 0 &&
              !holder->value->items[0]->key));
}

/* As a[:] = [...], or on paper a(3) = [...] for a list of three. */
static bool is_whole_list(const sg_environment *env, const sg_node *target, const sg_value *value) {
    const sg_node *indices = target->children[1];
    const sg_token *index = indices->first + 1;
    return value->kind == SG_LIST && !sg_is_subscript(env, target->children[0]) &&
           indices->end <= index + 2 &&
           (indices->count == 0 ||
            (sg_token_in(index, ":") && sg_is_in(env, SG_FORTRAN | SG_PLAIN_TEXT)) ||
            (!sg_is_in(env, SG_PYTHON | SG_JULIA) &&
             strtol(index->text, NULL, 10) == value->count));
}

/* The a of a[1][2] or a.at(1); but tabs["ruth"] of tabs["ruth"][1]. */
static const sg_node *subscripted_part(const sg_environment *env, const sg_node *target) {
    const sg_node *base = target;
    while (sg_is_subscript(env, base) &&
           !(base != target && base->children[1]->count == 1 &&
             base->children[1]->children[0]->kind == SG_NODE_STRING)) {
        base = base->children[0];
    }
    return base != target && sg_node_is(base, SG_NODE_MEMBER, "at") ? base->children[0] : base;
}

static void assign_path(sg_environment *env, const char *path, const sg_value *value) {
    touch_record(env, path);
    const bool may_truncate = is_whole_member(env, path) && !sg_type_is_whole(value->type);
    sg_assign_name(env, path, NULL,
                   sg_value_convert(&env->arena, value, may_truncate ? SG_OTHER_TYPE : SG_UNTYPED));
}

/* As *p = x, or body[i].x = y. */
static void assign_elsewhere(sg_environment *env, const sg_node *target, const sg_value *value) {
    sg_assign_unnamed(env, "", value);
    const char *root = sg_root_of(env, target);
    if (root) {
        sg_variable_touch(env, root);
    } else {
        sg_evaluate(env, target);
    }
}

void sg_assign(sg_environment *env, const sg_node *target, const sg_value *value) {
    while (target->kind == SG_NODE_SPREAD || target->kind == SG_NODE_GROUP) {
        target = target->children[0];
    }
    if (target->kind == SG_NODE_LIST) {
        unpack(env, target, value);
        return;
    }
    const sg_node *base = subscripted_part(env, target);
    const char *root = sg_exact_path_of(env, base);
    if (!root) {
        assign_elsewhere(env, target, value);
        return;
    }
    const char *path = base == target || is_whole_list(env, target, value) ? root
                       : picks_a_member(env, target, root, value) ? sg_exact_path_of(env, target)
                                                                  : NULL;
    if (path) {
        assign_path(env, path, value);
        return;
    }
    touch_record(env, root);
    sg_assign_unnamed(env, root, value);
    assign_entries(env, root, target, value);
}

void sg_assign_alias(sg_environment *env, const char *name, const sg_node *source) {
    const sg_variable *holder = sg_variable_find(env, name);
    const bool is_dynamic = sg_is_in(env, SG_PYTHON | SG_JULIA);
    if (!holder || !(is_dynamic || sg_is_in(env, SG_WITH_BRACES))) {
        return;
    }
    for (int i = 0; i < source->count && source->kind == SG_NODE_LIST && is_dynamic; i++) {
        sg_assign_alias(env, name, source->children[i]);
    }
    const char *root = sg_root_of(env, source);
    const sg_variable *other = root ? sg_variable_find(env, root) : NULL;
    if (!other || other == holder || other->value->kind == SG_STRING) {
        return;
    }
    const bool is_copy =
        source->kind == SG_NODE_INDEX && holder->origin != SG_COUNTER &&
        (holder->value->kind != SG_LIST ||
         (!holder->value->is_array && holder->value->depth == other->value->depth));
    const bool has_mark = sg_node_is(source, SG_NODE_UNARY, "&") || source->kind == SG_NODE_CALL;
    if (is_dynamic ? !is_copy && other->value->kind == SG_LIST && holder->origin != SG_COUNTER
                   : holder->declared.is_reference || has_mark ||
                         (holder->declared.is_doubtful && other->declared.is_array &&
                          source->kind != SG_NODE_INDEX)) {
        sg_indices_add(&env->aliases, holder->index);
        sg_indices_add(&env->aliases, other->index);
    }
}

bool sg_assign_by_method(sg_environment *env, const sg_node *call) {
    sg_arena *arena = &env->arena;
    const sg_node *callee = call->children[0];
    const sg_node *arguments = call->children[1];
    const int skipped =
        sg_node_is(callee, SG_NODE_NAME, "push! append! reverse!") && arguments->count > 0;
    if (arguments->kind != SG_NODE_LIST ||
        (!skipped && !sg_node_is(callee, SG_NODE_MEMBER,
                                 "append extend push push_back emplace_back reverse"))) {
        return false;
    }
    const char *name =
        sg_exact_path_of(env, skipped ? arguments->children[0] : callee->children[0]);
    sg_variable *old = name ? sg_variable_find(env, name) : NULL;
    const bool is_empty = old && old->origin == SG_DECLARED && !old->declared.is_array &&
                          !old->parameter && strstr(callee->text, "_back");
    if (!old || (!is_empty && (old->value->kind != SG_LIST || old->value->is_partial ||
                               old->changed_line > 0 || old->handed_line > 0))) {
        return false;
    }
    sg_items items = {0};
    for (int i = 0; i < old->value->count; i++) {
        sg_items_add(&items,
                     old->value->items[*callee->text == 'r' ? old->value->count - 1 - i : i]);
    }
    bool is_known = true;
    for (int i = skipped; i < arguments->count; i++) {
        const sg_value *entry = sg_evaluate(env, arguments->children[i]);
        const bool spreads = sg_word_in(callee->text, "extend append!") ||
                             (sg_arena_is_in(arena, SG_RUST) && *callee->text == 'a');
        is_known &= !spreads || (entry->kind == SG_LIST && !entry->is_partial);
        (spreads ? sg_items_splice : sg_items_add)(&items, entry);
    }
    sg_value *list = sg_items_finish(arena, &items);
    list->is_partial = !is_known;
    sg_variable_spread_change(env, sg_variable_use(env, name));
    /* A function changes the list that is outside it, and makes none of its own. */
    const bool had_globals = sg_scope_current(env)->has_globals;
    sg_scope_current(env)->has_globals = true;
    sg_assign_name(env, name, NULL, list);
    sg_scope_current(env)->has_globals = had_globals;
    return true;
}
