#include "reader/evaluate/environment.h"

#include "base/memory.h"
#include "reader/name.h"

#include <string.h>

void sg_indices_add(sg_indices *indices, int index) {
    indices->items = sg_grow(indices->items, indices->count, sizeof(int));
    indices->items[indices->count++] = index;
}

/* Only of a program unit that stands alone: a few lines may have their declarations elsewhere. */
static bool has_implicit_types(const sg_tokens *tokens) {
    const char *units = tokens->is_fixed_form ? "program subroutine" : "program";
    bool is_unit = false;
    for (int i = 0; i < tokens->count; i++) {
        if (sg_token_in(&tokens->items[i], "implicit use include module")) {
            return false;
        }
        is_unit = is_unit || sg_token_in(&tokens->items[i], units);
    }
    return is_unit;
}

sg_environment *sg_environment_new(const char *text, const sg_language *language) {
    sg_environment *env = SG_NEW(sg_environment, 1);
    env->arena.language = language;
    sg_tokens_init(&env->tokens, text, language);
    env->has_implicit_types = language->is_fortran && has_implicit_types(&env->tokens);
    memset(env->buckets, -1, sizeof env->buckets);
    env->scopes = sg_grow(NULL, env->scope_count++, sizeof(sg_scope));
    env->scopes[0] = (sg_scope){.column = -1, .is_open = true};
    return env;
}

sg_type sg_undeclared_type(const sg_environment *env, const char *name) {
    if (env->has_implicit_types) {
        return *name >= 'i' && *name <= 'n' ? SG_WHOLE_TYPE : SG_SINGLE_TYPE;
    }
    return env->arena.language->has_declarations ? SG_DOUBLE_TYPE : SG_UNTYPED;
}

void sg_environment_free(sg_environment *env) {
    for (int i = 0; i < env->variable_count; i++) {
        sg_free(env->variables[i].reads.items);
        sg_free(env->variables[i].literals.items);
    }
    sg_free(env->variables);
    sg_free(env->scopes);
    sg_free(env->reads.items);
    sg_free(env->literals.items);
    sg_tokens_clear(&env->tokens);
    sg_arena_clear(&env->arena);
    sg_free(env);
}

sg_scope *sg_scope_open(sg_environment *env, sg_scope_kind kind, const char *title) {
    const sg_scope outer = env->scopes[env->scope];
    env->scopes = sg_grow(env->scopes, env->scope_count, sizeof(sg_scope));
    env->scopes[env->scope_count] =
        (sg_scope){.title = title ? title : outer.title,
                   .kind = kind,
                   .parent = env->scope,
                   .function = kind == SG_FUNCTION ? env->scope_count : outer.function,
                   .section = ++env->section_count,
                   .is_open = true,
                   .is_in_loop = kind == SG_LOOP || (kind != SG_FUNCTION && outer.is_in_loop)};
    env->scope = env->scope_count++;
    return &env->scopes[env->scope];
}

void sg_scope_close(sg_environment *env) {
    env->scopes[env->scope].is_open = env->scope == 0;
    env->scope = env->scopes[env->scope].parent;
}

bool sg_scope_is_within(const sg_environment *env, int inner, int outer) {
    for (int steps = 0; inner > outer && steps < SG_MOST_DEPTH; steps++) {
        inner = env->scopes[inner].parent;
    }
    return inner == outer;
}

static int *bucket_of(sg_environment *env, const char *name) {
    return &env->buckets[sg_hash(name, strlen(name)) % SG_BUCKETS];
}

/* The latest variable of this name from an index on backwards, or -1. */
static int next_named(sg_environment *env, int index, const char *name) {
    enum { STEPS_PER_WORK = 64 };
    for (; index >= 0; index = env->variables[index].earlier) {
        env->arena.work += index % STEPS_PER_WORK == 0;
        if (strcmp(env->variables[index].name, name) == 0) {
            break;
        }
    }
    return index;
}

/* No text has so many of one name between a definition and its use. */
enum { MOST_OF_ONE_NAME = 500 };

sg_variable *sg_variable_find(sg_environment *env, const char *name) {
    int index = next_named(env, *bucket_of(env, name), name);
    for (int steps = 0; index >= 0 && steps < MOST_OF_ONE_NAME; steps++) {
        if (env->scopes[env->variables[index].scope].is_open) {
            return &env->variables[index];
        }
        index = next_named(env, env->variables[index].earlier, name);
    }
    return NULL;
}

sg_variable *sg_variable_add(sg_environment *env, const char *name) {
    env->variables = sg_grow(env->variables, env->variable_count, sizeof(sg_variable));
    sg_variable *variable = &env->variables[env->variable_count];
    *variable = (sg_variable){.name = name,
                              .value = sg_value_symbol(&env->arena, name, NULL),
                              .scope = env->scope,
                              .section = env->scopes[env->scope].section,
                              .base = env->arena.language->first_index,
                              .earlier = *bucket_of(env, name)};
    if (*name) {
        *bucket_of(env, name) = env->variable_count;
    }
    env->variable_count++;
    return variable;
}

void sg_variable_record(sg_environment *env, sg_variable *variable, int last_line) {
    variable->first_line = variable->first_line > 0 ? variable->first_line : env->arena.line;
    variable->last_line = last_line;
    for (int i = 0; i < env->reads.count; i++) {
        sg_indices_add(&variable->reads, env->reads.items[i]);
    }
    for (int i = 0; i < env->literals.count; i++) {
        sg_indices_add(&variable->literals, env->literals.items[i]);
    }
    env->arena.work += (env->reads.count + env->literals.count) / 8;
}

/* A value that was set in a block that has ended holds if nothing else could have set it. */
static const sg_variable *resolve(sg_environment *env, const char *name, bool *is_in_doubt) {
    const int function = env->scopes[env->scope].function;
    const sg_variable *visible = sg_variable_find(env, name);
    const bool has_value = visible && !visible->value->is_bare;
    const sg_variable *closed = NULL;
    int index = next_named(env, *bucket_of(env, name), name);
    for (int steps = 0; index >= 0 && &env->variables[index] != visible && !*is_in_doubt &&
                        steps < MOST_OF_ONE_NAME;
         steps++) {
        const sg_variable *variable = &env->variables[index];
        const int owner = env->scopes[variable->scope].function;
        if (!variable->is_local && (owner == function || !has_value)) {
            *is_in_doubt = has_value || (closed && closed->scope != variable->scope);
            closed = closed ? closed : variable;
        }
        index = next_named(env, variable->earlier, name);
    }
    return closed ? closed : visible;
}

static const sg_value *read_variable(sg_environment *env, const char *name) {
    sg_arena *arena = &env->arena;
    bool is_in_doubt = false;
    const sg_variable *variable = resolve(env, name, &is_in_doubt);
    if (!variable) {
        return NULL;
    }
    const sg_value *value = variable->value;
    if (is_in_doubt) {
        value = sg_value_unknown(arena, "'%.60s' is set in more than one block, last in line %d",
                                 name, variable->last_line);
    } else if (variable->unfollowed_line > 0) {
        value = sg_value_unknown(
            arena, "'%.60s' is changed in line %d in a way that splitgen cannot follow", name,
            variable->unfollowed_line);
    }
    if (!is_in_doubt) {
        sg_indices_add(&env->reads, (int)(variable - env->variables));
    }
    if (value->kind == SG_UNKNOWN || value->kind == SG_CALL || value->is_bare) {
        const bool is_alias = value->is_bare && sg_name_may_be_step(value->text);
        return sg_value_symbol(arena, is_alias ? value->text : name,
                               value->is_bare ? value->cause : sg_value_as_unknown(arena, value));
    }
    sg_value *copy = sg_value_copy(arena, value);
    copy->is_from_variable = true;
    return copy;
}

const sg_value *sg_variable_read(sg_environment *env, const char *name) {
    const sg_value *value = read_variable(env, name);
    if (!value && sg_name_tail(name) != name) {
        value = read_variable(env, sg_name_tail(name));
    }
    return value ? value : sg_value_symbol(&env->arena, name, NULL);
}
