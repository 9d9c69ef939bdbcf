#include "reader/evaluate/environment.h"

#include "base/memory.h"

#include <string.h>

void sg_indices_add(sg_indices *indices, int index) {
    indices->items = sg_grow(indices->items, indices->count, sizeof(int));
    indices->items[indices->count++] = index;
}

sg_environment *sg_environment_new(const sg_syntax *tree) {
    sg_environment *env = SG_NEW(sg_environment, 1);
    env->tree = tree;
    env->arena.language = tree->language;
    env->scopes = sg_grow(NULL, env->scope_count++, sizeof(sg_scope));
    env->scopes[0] = (sg_scope){.kind = SG_NODE_BLOCK};
    return env;
}

void sg_environment_free(sg_environment *env) {
    for (int i = 0; i < env->variable_count; i++) {
        sg_free(env->variables[i]->reads.items);
        sg_free(env->variables[i]->literals.items);
    }
    sg_free(env->scopes[0].variables.items);
    sg_free(env->variables);
    sg_free(env->scopes);
    sg_free(env->aliases.items);
    sg_free(env->reads.items);
    sg_free(env->literals.items);
    sg_text_clear(&env->whole_fields);
    sg_arena_clear(&env->arena);
    sg_free(env);
}

sg_scope *sg_scope_open(sg_environment *env, sg_node_kind kind, const char *title) {
    sg_scope scope = *sg_scope_current(env);
    scope.kind = kind;
    scope.title = title ? title : scope.title;
    scope.parent = env->scope;
    scope.function = kind == SG_NODE_FUNCTION ? env->scope_count : scope.function;
    scope.section = kind == SG_NODE_BLOCK ? scope.section : ++env->section_count;
    scope.first_name = NULL;
    scope.variables = (sg_indices){0};
    env->scopes = sg_grow(env->scopes, env->scope_count, sizeof(sg_scope));
    env->scopes[env->scope = env->scope_count++] = scope;
    env->arena.work++;
    return sg_scope_current(env);
}

bool sg_scope_is_within(const sg_environment *env, int inner, int outer) {
    while (inner > outer) {
        inner = env->scopes[inner].parent;
    }
    return inner == outer;
}

static sg_variable **bucket_of(sg_environment *env, const char *name, size_t length) {
    return &env->buckets[sg_hash(name, length) % SG_BUCKETS];
}

/* A method of Python does not see its class's names, nor does any see another class's members. */
static bool is_hidden(const sg_environment *env, const sg_variable *variable) {
    const sg_scope *here = sg_scope_current(env);
    return (variable->owner && (!here->owner || strcmp(variable->owner, here->owner) != 0)) ||
           (sg_is_in(env, SG_PYTHON) && env->scopes[variable->scope].kind == SG_NODE_CLASS &&
            here->function > variable->scope && !strchr(variable->name, '.'));
}

static sg_variable *find_part(sg_environment *env, const char *name, size_t length) {
    enum { STEPS_PER_WORK = 64 };
    sg_variable *variable = *bucket_of(env, name, length);
    for (; variable; variable = variable->earlier) {
        env->arena.work += variable->index % STEPS_PER_WORK == 0;
        if (strncmp(variable->name, name, length) == 0 && !variable->name[length] &&
            !is_hidden(env, variable)) {
            break;
        }
    }
    return variable;
}

sg_variable *sg_variable_find(sg_environment *env, const char *name) {
    sg_variable *variable = find_part(env, name, strlen(name));
    /* A member is lost when that which has it is set anew. */
    for (const char *dot = name; variable && (dot = strchr(dot + (*dot != '\0'), '.'));) {
        const sg_variable *whole = find_part(env, name, (size_t)(dot - name));
        if (whole && whole->index > variable->index && whole->origin != SG_MENTIONED &&
            strcmp(whole->name, "this") != 0) {
            return NULL;
        }
    }
    return variable;
}

const char *sg_function_key(sg_environment *env, const char *function) {
    return sg_arena_format(&env->arena, "%.100s()", function);
}

static int home_of(sg_environment *env, const char *name) {
    const sg_variable *root = strchr(name, '.') ? find_part(env, name, strcspn(name, ".")) : NULL;
    const bool is_member = strncmp(name, "this.", strlen("this.")) == 0;
    if (root && root->origin != SG_MENTIONED && !is_member) {
        return root->home;
    }
    const bool is_local = !is_member && !sg_is_in(env, SG_WITH_BRACES | SG_FORTRAN) &&
                          !sg_scope_current(env)->has_globals;
    int home = env->scope;
    while (home > 0 && env->scopes[home].kind != SG_NODE_CLASS &&
           !(is_local && env->scopes[home].kind == SG_NODE_FUNCTION)) {
        home = env->scopes[home].parent;
    }
    return home;
}

sg_variable *sg_variable_add(sg_environment *env, const char *name, sg_origin origin,
                             const sg_variable *old) {
    sg_scope *scope = sg_scope_current(env);
    sg_variable *variable = sg_arena_alloc(&env->arena, sizeof *variable);
    const bool is_member = *name && sg_is_in(env, SG_C_FAMILY) && origin != SG_DECLARED;
    const sg_declared undeclared = {.is_doubtful = sg_is_in(env, SG_WITH_INTEGER_DIVISION)};
    const char *owner = is_member ? scope->owner : NULL;
    *variable = (sg_variable){.name = name,
                              .value = sg_value_symbol(&env->arena, name, NULL),
                              .declared = old ? old->declared : undeclared,
                              .origin = origin,
                              .index = env->variable_count,
                              .scope = env->scope,
                              .home = old ? old->home : home_of(env, name),
                              .owner = old ? old->owner : owner,
                              .section = scope->section,
                              .parameter = old ? old->parameter : 0,
                              .line = env->arena.line};
    if (!old && *name >= 'a' && *name <= 'z' && !strchr(name, '.') &&
        scope->implicit[*name - 'a'] != SG_UNTYPED) {
        variable->declared = (sg_declared){.type = scope->implicit[*name - 'a']};
    }
    if (*name && origin < SG_CALLED) {
        sg_variable **bucket = bucket_of(env, name, strlen(name));
        variable->earlier = *bucket;
        *bucket = variable;
        sg_indices_add(&scope->variables, variable->index);
    }
    env->variables = sg_grow(env->variables, env->variable_count, sizeof(sg_variable *));
    return env->variables[env->variable_count++] = variable;
}

void sg_scope_close(sg_environment *env, sg_indices *results) {
    sg_indices *own = &sg_scope_current(env)->variables;
    for (int i = 0; i < own->count; i++) {
        const sg_variable *variable = env->variables[own->items[i]];
        if (variable->origin != SG_MENTIONED && sg_variable_find(env, variable->name) == variable) {
            sg_indices_add(results, variable->index);
        }
    }
    while (own->count > 0) {
        const sg_variable *variable = env->variables[own->items[--own->count]];
        *bucket_of(env, variable->name, strlen(variable->name)) = variable->earlier;
    }
    sg_free(own->items);
    env->scope = sg_scope_current(env)->parent;
}

static void export_as(sg_environment *env, const char *name, const sg_variable *inner) {
    const sg_scope *block = &env->scopes[inner->scope];
    const char *owner = sg_scope_current(env)->owner;
    sg_scope_current(env)->owner = inner->owner ? inner->owner : owner;
    const sg_variable *outer = sg_variable_find(env, name);
    sg_scope_current(env)->owner = owner;
    sg_variable *result = sg_variable_add(env, name, SG_EXPORTED, inner);
    const bool has_rival = (block->kind == SG_NODE_BRANCH && strchr(name, '.')) ||
                           (outer && outer->origin != SG_MENTIONED &&
                            !(outer->origin == SG_DECLARED && outer->value->is_bare));
    result->home = block->kind >= SG_NODE_CLASS ? home_of(env, name) : inner->home;
    result->owner = name == inner->name ? inner->owner : NULL;
    result->line = inner->line;
    result->writes = inner->writes | (outer ? outer->writes : 0);
    sg_indices_add(&result->reads, inner->index);
    if (block->kind == SG_NODE_LOOP || (has_rival && block->kind != SG_NODE_BLOCK)) {
        result->value = sg_value_unknown(
            &env->arena,
            block->kind == SG_NODE_LOOP ? "'%.60s' is set in a loop, in line %d"
                                        : "'%.60s' is set in more than one block, last in line %d",
            name, inner->line);
        if (outer && outer->origin == SG_EXPORTED) {
            sg_indices_add(&result->reads, outer->index);
        }
        return;
    }
    result->value = inner->value;
    result->macro = inner->macro;
    result->changed_line = inner->changed_line;
    result->handed_line = inner->handed_line;
    result->handed_to = inner->handed_to;
}

void sg_scope_export(sg_environment *env, sg_indices *results) {
    for (int i = 0; i < results->count && !sg_arena_is_exhausted(&env->arena); i++) {
        const sg_variable *inner = env->variables[results->items[i]];
        const sg_scope *block = &env->scopes[inner->scope];
        if (inner->home < inner->scope || block->kind == SG_NODE_MODULE) {
            export_as(env, inner->name, inner);
        }
        if (block->kind >= SG_NODE_CLASS && block->title && !strchr(inner->name, '.') &&
            !inner->value->is_bare) {
            export_as(env, sg_arena_format(&env->arena, "%.100s.%.100s", block->title, inner->name),
                      inner);
        }
    }
    sg_free(results->items);
    *results = (sg_indices){0};
}

void sg_variable_record(sg_environment *env, sg_variable *variable, int last_line) {
    if (!env->is_rehearsal && last_line > 0) {
        variable->first_line = variable->first_line > 0 ? variable->first_line : env->arena.line;
        variable->last_line = last_line;
    }
    for (int i = 0; i < env->reads.count; i++) {
        sg_indices_add(&variable->reads, env->reads.items[i]);
    }
    for (int i = 0; i < env->literals.count; i++) {
        sg_indices_add(&variable->literals, env->literals.items[i]);
    }
    env->arena.work += (env->reads.count + env->literals.count) / 8;
}

/* A name that is not found may be one of the class: self.w for its w, or w for Class::w. */
static sg_variable *find_in_class(sg_environment *env, const char *name) {
    const char *owner = sg_scope_current(env)->owner;
    const size_t length = strlen("this.");
    if (strncmp(name, "this.", length) != 0) {
        return owner ? sg_variable_find(env,
                                        sg_arena_format(&env->arena, "%.100s.%.100s", owner, name))
                     : NULL;
    }
    sg_variable *variable = *bucket_of(env, name + length, strlen(name + length));
    while (variable && (strcmp(variable->name, name + length) != 0 ||
                        env->scopes[variable->scope].kind != SG_NODE_CLASS)) {
        variable = variable->earlier;
    }
    return variable;
}

sg_variable *sg_variable_use(sg_environment *env, const char *name) {
    sg_variable *variable = sg_variable_find(env, name);
    const bool may_be_member = !variable || (variable->home == 0 && !sg_is_in(env, SG_PYTHON));
    sg_variable *member = may_be_member ? find_in_class(env, name) : NULL;
    variable = member && !(variable && variable->owner) ? member
               : variable                               ? variable
                          : sg_variable_add(env, name, SG_MENTIONED, NULL);
    variable->is_read = true;
    variable->is_shared |= env->scopes[variable->scope].function != sg_scope_current(env)->function;
    sg_indices_add(&env->reads, variable->index);
    return variable;
}

static const sg_value *changed_value(sg_arena *arena, const char *name, int line) {
    return sg_value_unknown(
        arena, "'%.60s' is changed in line %d in a way that splitgen cannot follow", name, line);
}

const sg_value *sg_variable_value(sg_environment *env, const sg_variable *variable) {
    sg_arena *arena = &env->arena;
    const int line = variable->changed_line;
    const sg_value *value = line > 0 ? changed_value(arena, variable->name, line) : variable->value;
    if (value->kind == SG_UNKNOWN || value->kind == SG_CALL || value->is_bare) {
        return sg_value_symbol(arena, value->is_bare ? value->text : variable->name,
                               value->is_bare ? value->cause : sg_value_as_unknown(arena, value));
    }
    sg_value *copy = sg_value_copy(arena, value);
    copy->is_from_variable = true;
    return copy;
}

/* After a choice, the change may be to the value from any of its branches. */
static void mark_changed(sg_environment *env, sg_variable *variable, int depth) {
    if (variable->changed_line > 0 && !variable->is_only_scaled) {
        return;
    }
    variable->changed_line = env->arena.line;
    variable->is_only_scaled = false;
    for (int i = 0;
         variable->origin == SG_EXPORTED && i < variable->reads.count && depth < SG_MOST_ITEMS;
         i++) {
        sg_variable *inner = env->variables[variable->reads.items[i]];
        if (env->scopes[inner->scope].function == env->scopes[variable->scope].function ||
            variable->is_read) {
            mark_changed(env, inner, depth + 1);
        }
    }
}

void sg_variable_spread_change(sg_environment *env, sg_variable *variable) {
    sg_variable *definition = sg_scope_current(env)->definition;
    if (variable->parameter > 0 && definition) {
        definition->writes |= 1U << FLINT_MIN(variable->parameter - 1, 31);
    }
    variable->shared_line = variable->is_shared ? env->arena.line : variable->shared_line;
    env->arena.work += env->aliases.count / SG_MOST_DEPTH;
    for (int i = 0; i < env->aliases.count && env->depth < SG_MOST_DEPTH; i++) {
        const sg_variable *one = env->variables[env->aliases.items[i]];
        sg_variable *other =
            one->home == variable->home && strcmp(one->name, variable->name) == 0
                ? sg_variable_find(env, env->variables[env->aliases.items[i ^ 1]]->name)
                : NULL;
        if (other && other->changed_line != env->arena.line && other != variable) {
            const int before = variable->changed_line;
            mark_changed(env, other, 0);
            variable->changed_line = env->arena.line; /* so that the change does not come back */
            env->depth++;
            sg_variable_spread_change(env, other);
            env->depth--;
            variable->changed_line = before;
        }
    }
}

void sg_variable_touch(sg_environment *env, const char *name) {
    sg_variable *old = sg_variable_find(env, name);
    if (old && (old->declared.is_constant || old->macro) && !old->declared.is_reference) {
        return;
    }
    if (old && !sg_name_may_be_step(name)) {
        mark_changed(env, old, 0);
        sg_variable_spread_change(env, old);
    }
    sg_variable *variable = sg_variable_add(env, name, SG_TOUCHED, old);
    if (!sg_name_may_be_step(name)) {
        variable->value = changed_value(&env->arena, name, env->arena.line);
    }
    sg_variable_record(env, variable, 0);
}
