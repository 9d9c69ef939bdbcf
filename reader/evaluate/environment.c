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

sg_script *sg_script_new(const char *text, const sg_language *language) {
    sg_script *script = SG_NEW(sg_script, 1);
    script->arena.language = language;
    sg_tokens_init(&script->tokens, text, language);
    script->has_implicit_types = language->is_fortran && has_implicit_types(&script->tokens);
    memset(script->buckets, -1, sizeof script->buckets);
    script->scopes = sg_grow(NULL, script->scope_count++, sizeof(sg_scope));
    script->scopes[0] = (sg_scope){.column = -1, .is_open = true};
    return script;
}

sg_type sg_script_undeclared_type(const sg_script *script, const char *name) {
    if (script->has_implicit_types) {
        return *name >= 'i' && *name <= 'n' ? SG_WHOLE_TYPE : SG_SINGLE_TYPE;
    }
    return script->arena.language->has_declarations ? SG_DOUBLE_TYPE : SG_UNTYPED;
}

void sg_script_free(sg_script *script) {
    for (int i = 0; i < script->variable_count; i++) {
        sg_free(script->variables[i].reads.items);
        sg_free(script->variables[i].literals.items);
    }
    sg_free(script->variables);
    sg_free(script->scopes);
    sg_free(script->reads.items);
    sg_free(script->literals.items);
    sg_tokens_clear(&script->tokens);
    sg_arena_clear(&script->arena);
    sg_free(script);
}

sg_scope *sg_script_open(sg_script *script, sg_scope_kind kind, const char *title) {
    const sg_scope outer = script->scopes[script->scope];
    script->scopes = sg_grow(script->scopes, script->scope_count, sizeof(sg_scope));
    script->scopes[script->scope_count] =
        (sg_scope){.title = title ? title : outer.title,
                   .kind = kind,
                   .parent = script->scope,
                   .function = kind == SG_FUNCTION ? script->scope_count : outer.function,
                   .section = ++script->section_count,
                   .is_open = true,
                   .is_in_loop = kind == SG_LOOP || (kind != SG_FUNCTION && outer.is_in_loop)};
    script->scope = script->scope_count++;
    return &script->scopes[script->scope];
}

void sg_script_close(sg_script *script) {
    script->scopes[script->scope].is_open = script->scope == 0;
    script->scope = script->scopes[script->scope].parent;
}

bool sg_script_is_within(const sg_script *script, int inner, int outer) {
    for (int steps = 0; inner > outer && steps < SG_MOST_DEPTH; steps++) {
        inner = script->scopes[inner].parent;
    }
    return inner == outer;
}

static int *bucket_of(sg_script *script, const char *name) {
    return &script->buckets[sg_hash(name, strlen(name)) % SG_BUCKETS];
}

/* The latest variable of this name from an index on backwards, or -1. */
static int next_named(sg_script *script, int index, const char *name) {
    enum { STEPS_PER_WORK = 64 };
    for (; index >= 0; index = script->variables[index].earlier) {
        script->arena.work += index % STEPS_PER_WORK == 0;
        if (strcmp(script->variables[index].name, name) == 0) {
            break;
        }
    }
    return index;
}

/* No text has so many of one name between a definition and its use. */
enum { MOST_NAMESAKES = 500 };

sg_variable *sg_script_find(sg_script *script, const char *name) {
    int index = next_named(script, *bucket_of(script, name), name);
    for (int steps = 0; index >= 0 && steps < MOST_NAMESAKES; steps++) {
        if (script->scopes[script->variables[index].scope].is_open) {
            return &script->variables[index];
        }
        index = next_named(script, script->variables[index].earlier, name);
    }
    return NULL;
}

sg_variable *sg_script_add(sg_script *script, const char *name) {
    script->variables = sg_grow(script->variables, script->variable_count, sizeof(sg_variable));
    sg_variable *variable = &script->variables[script->variable_count];
    *variable = (sg_variable){.name = name,
                              .value = sg_value_symbol(&script->arena, name, NULL),
                              .scope = script->scope,
                              .section = script->scopes[script->scope].section,
                              .base = script->arena.language->first_index,
                              .earlier = *bucket_of(script, name)};
    if (*name) {
        *bucket_of(script, name) = script->variable_count;
    }
    script->variable_count++;
    return variable;
}

void sg_script_credit(sg_script *script, sg_variable *variable, int last_line) {
    variable->first_line = variable->first_line > 0 ? variable->first_line : script->arena.line;
    variable->last_line = last_line;
    for (int i = 0; i < script->reads.count; i++) {
        sg_indices_add(&variable->reads, script->reads.items[i]);
    }
    for (int i = 0; i < script->literals.count; i++) {
        sg_indices_add(&variable->literals, script->literals.items[i]);
    }
    script->arena.work += (script->reads.count + script->literals.count) / 8;
}

/* A value that was set in a block that has ended holds if nothing else could have set it. */
static const sg_variable *resolve(sg_script *script, const char *name, bool *is_in_doubt) {
    const int function = script->scopes[script->scope].function;
    const sg_variable *visible = sg_script_find(script, name);
    const bool has_value = visible && !visible->value->is_bare;
    const sg_variable *closed = NULL;
    int index = next_named(script, *bucket_of(script, name), name);
    for (int steps = 0; index >= 0 && &script->variables[index] != visible && !*is_in_doubt &&
                        steps < MOST_NAMESAKES;
         steps++) {
        const sg_variable *variable = &script->variables[index];
        const int owner = script->scopes[variable->scope].function;
        if (!variable->is_local && (owner == function || !has_value)) {
            *is_in_doubt = has_value || (closed && closed->scope != variable->scope);
            closed = closed ? closed : variable;
        }
        index = next_named(script, variable->earlier, name);
    }
    return closed ? closed : visible;
}

static const sg_value *read_variable(sg_script *script, const char *name) {
    sg_arena *arena = &script->arena;
    bool is_in_doubt = false;
    const sg_variable *variable = resolve(script, name, &is_in_doubt);
    if (!variable) {
        return NULL;
    }
    const sg_value *value = variable->value;
    if (is_in_doubt) {
        value = sg_value_unknown(arena, "'%.60s' is set in more than one block, last in line %d",
                                 name, variable->last_line);
    } else if (variable->unfollowed_line > 0) {
        value =
            sg_value_unknown(arena, "'%.60s' is changed in line %d in a way that is not followed",
                             name, variable->unfollowed_line);
    }
    if (!is_in_doubt) {
        sg_indices_add(&script->reads, (int)(variable - script->variables));
    }
    if (value->kind == SG_UNKNOWN || value->kind == SG_CALL || value->is_bare) {
        const bool is_alias = value->is_bare && sg_name_may_be_step(value->text);
        return sg_value_symbol(arena, is_alias ? value->text : name,
                               value->is_bare ? value->cause : sg_value_doubt(arena, value));
    }
    sg_value *stored = sg_value_copy(arena, value);
    stored->is_stored = true;
    return stored;
}

const sg_value *sg_script_read(sg_script *script, const char *name) {
    const sg_value *value = read_variable(script, name);
    if (!value && sg_name_tail(name) != name) {
        value = read_variable(script, sg_name_tail(name));
    }
    return value ? value : sg_value_symbol(&script->arena, name, NULL);
}
