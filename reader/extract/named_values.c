/* Collects the lists, numbers and strings that a text's variables hold, also within records, and
 * gives each a name. */
#include "reader/extract/extraction.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static void add(sg_extraction *into, sg_named_value named, sg_named_kind kind,
                const sg_value *value) {
    sg_named_values *values = &into->values;
    values->items = sg_grow(values->items, values->count, sizeof(sg_named_value));
    named.kind = kind;
    named.place = values->count;
    named.value = value;
    values->items[values->count++] = named;
    into->env->arena.work++;
}

static int count_kind(const sg_value *list, sg_value_kind kind) {
    int count = 0;
    for (int i = 0; i < list->count; i++) {
        count += list->items[i]->kind == kind;
    }
    return count;
}

static bool has_keys(const sg_value *list) {
    for (int i = 0; i < list->count; i++) {
        if (list->items[i]->key) {
            return true;
        }
    }
    return false;
}

static bool is_row(const sg_value *value) {
    const int strings = count_kind(value, SG_STRING);
    return value->kind == SG_LIST && value->count > 0 && !has_keys(value) &&
           count_kind(value, SG_LIST) == 0 && count_kind(value, SG_CALL) < value->count &&
           (strings == 0 || (2 * strings < value->count && value->items[0]->kind != SG_STRING));
}

/* Drift(0.5), ("drift", 0.5) and {drift: 0.5} as a call; else NULL. */
static const sg_value *as_call(sg_arena *arena, const sg_value *value) {
    if (value->kind != SG_LIST) {
        return value->kind == SG_CALL && count_kind(value, SG_LIST) == 0 ? value : NULL;
    }
    if (value->count == 1 && value->items[0]->key && value->items[0]->kind == SG_SCALAR) {
        return sg_value_call(arena, value->items[0]->key, value);
    }
    const bool is_tagged =
        value->count == 2 && count_kind(value, SG_STRING) == 1 && count_kind(value, SG_LIST) == 0;
    return is_tagged ? sg_value_call(arena, "", value) : NULL;
}

static const sg_value *as_calls(sg_arena *arena, const sg_value *list) {
    sg_items calls = {0};
    for (int i = 0; i < list->count && calls.count == i; i++) {
        const sg_value *call = list->items[i]->key ? NULL : as_call(arena, list->items[i]);
        if (call) {
            sg_items_add(&calls, call);
        }
    }
    const sg_value *sequence = sg_items_finish(arena, &calls);
    return list->kind == SG_LIST && sequence->count == list->count && sequence->count >= 2
               ? sequence
               : NULL;
}

/* A list of stages such as {a: 0.5, b: 1}, turned into rows under their keys; else NULL. */
static const sg_value *as_columns(sg_arena *arena, const sg_value *list) {
    const sg_value *first = list->items[0];
    for (int i = 0; i < list->count; i++) {
        const sg_value *stage = list->items[i];
        if (stage->key || !has_keys(stage) || count_kind(stage, SG_SCALAR) != stage->count ||
            stage->count > first->count || (stage->count < first->count && i + 1 < list->count)) {
            return NULL;
        }
    }
    sg_items rows = {0};
    for (int k = 0; k < first->count && first->items[k]->key; k++) {
        sg_items entries = {0};
        for (int i = 0; i < list->count && k < list->items[i]->count; i++) {
            sg_items_add(&entries, sg_value_member(arena, list->items[i], first->items[k]->key));
        }
        sg_value *row = sg_items_finish(arena, &entries);
        row->key = first->items[k]->key;
        sg_items_add(&rows, row);
    }
    return sg_items_finish(arena, &rows);
}

static const char *joined(sg_arena *arena, const char *outer, const char *inner) {
    return *outer && *inner ? sg_arena_format(arena, "%.100s.%.100s", outer, inner)
           : *outer         ? outer
                            : inner;
}

/* A string in a record, or among arguments, names the table. */
static const char *find_label(const sg_value *record) {
    for (int i = 0; i < record->count; i++) {
        const sg_value *item = record->items[i];
        if (item->kind == SG_STRING && *item->text &&
            (!item->key || sg_word_in(item->key, "name id label"))) {
            return item->text;
        }
    }
    return NULL;
}

static void cover_lines(sg_named_value *named, const sg_value *value) {
    if (!value->is_from_variable) {
        named->first_line = FLINT_MIN(named->first_line, value->line);
        named->last_line = FLINT_MAX(named->last_line, value->line);
    }
    for (int i = 0; i < value->count && !value->is_from_variable && value->depth <= 2; i++) {
        cover_lines(named, value->items[i]);
    }
}

static void collect(sg_extraction *into, sg_named_value named, const sg_value *value);

static void collect_member(sg_extraction *into, sg_named_value named, const sg_value *value) {
    const sg_named_value whole = named;
    named.first_line = FLINT_MIN(FLINT_MAX(value->line, whole.first_line), whole.last_line);
    named.last_line = named.first_line;
    cover_lines(&named, value);
    named.first_line = FLINT_MAX(named.first_line, whole.first_line);
    collect(into, named, value);
}

static void collect_record(sg_extraction *into, sg_named_value named, const sg_value *record) {
    const char *label = find_label(record);
    named.name = label && (*named.name == '\0' || sg_is_digit(*sg_name_tail(named.name)))
                     ? label
                     : named.name;
    named.callee = record->kind == SG_CALL ? record->text : named.callee;
    named.section = ++into->env->section_count;
    sg_items rows = {0};
    for (int i = 0; i < record->count && !sg_arena_is_exhausted(&into->env->arena); i++) {
        const sg_value *item = record->items[i];
        sg_named_value member = named;
        /* A list that is passed on by its name is found under that name. */
        if (item->is_from_variable && item->kind != SG_SCALAR) {
            continue;
        }
        if (!item->key && is_row(item)) {
            sg_items_add(&rows, item);
        } else if (item->key || item->kind != SG_SCALAR) {
            const bool is_numbered =
                !item->key && record->kind == SG_LIST && item->kind != SG_STRING;
            member.name =
                joined(&into->env->arena, named.name,
                       item->key     ? item->key
                       : is_numbered ? sg_arena_format(&into->env->arena, "%d", record->base + i)
                                     : "");
            collect_member(into, member, item);
        }
    }
    into->env->arena.line = rows.count > 0 ? rows.items[0]->line : record->line;
    const sg_value *matrix = sg_items_finish(&into->env->arena, &rows);
    if (matrix->count > 0) {
        collect_member(into, named, matrix->count == 1 ? matrix->items[0] : matrix);
    }
}

static bool is_matrix(const sg_value *list) {
    int from_variables = 0;
    for (int i = 0; i < list->count; i++) {
        if (!is_row(list->items[i]) || list->items[i]->key) {
            return false;
        }
        from_variables += list->items[i]->is_from_variable;
    }
    return list->kind == SG_LIST && from_variables < list->count;
}

static void collect(sg_extraction *into, sg_named_value named, const sg_value *value) {
    if (value->kind != SG_LIST && value->kind != SG_CALL) {
        add(into, named, value->kind == SG_STRING ? SG_HOLDS_STRING : SG_HOLDS_SCALAR, value);
        return;
    }
    if (value->count == 0) {
        return;
    }
    into->env->arena.line = value->line;
    const sg_value *columns =
        value->kind == SG_LIST && value->count > 1 && value->items[0]->count > 1
            ? as_columns(&into->env->arena, value)
            : NULL;
    const sg_value *sequence = columns ? NULL : as_calls(&into->env->arena, value);
    if (sequence || is_row(value) || is_matrix(value)) {
        add(into, named,
            sequence        ? SG_HOLDS_CALLS
            : is_row(value) ? SG_HOLDS_ROW
                            : SG_HOLDS_MATRIX,
            sequence ? sequence : value);
    } else {
        collect_record(into, named, columns ? columns : value);
    }
}

/* The digits that follow a row's letter directly, as in c1_4, or else those at the end. The name of
 * the family is the rest. NULL if there are none. */
static const char *split_index(int *index, sg_arena *arena, const char *name) {
    const char *found = NULL;
    for (const char *at = sg_name_tail(name) + 1; at[-1] && *at; at++) {
        if (!sg_is_digit(*at) || sg_is_digit(at[-1])) {
            continue;
        }
        const bool follows_letter =
            isalpha((unsigned char)at[-1]) && (at - 1 == name || strchr("_.", at[-2]));
        const bool is_last = at[strspn(at, "0123456789")] == '\0';
        const char letter[] = {(char)tolower((unsigned char)at[-1]), '\0'};
        if (is_last ? !found || follows_letter
                    : follows_letter && sg_word_in(letter, "a b c d w")) {
            found = at;
        }
    }
    const size_t digits = found ? strspn(found, "0123456789") : 0;
    if (digits == 0 || digits > 3) {
        return NULL;
    }
    *index = (int)strtol(found, NULL, 10);
    return sg_arena_format(arena, "%.*s%s", (int)(found - name) - (found[-1] == '_'), name,
                           found + digits);
}

typedef struct {
    const char *family; /* NULL if it has none, or has joined it */
    int index;
} family_member;

static void collect_family(sg_extraction *into, const char *name, family_member *members, int first,
                           int count) {
    enum { REACH = 2000 };
    sg_named_value family = into->values.items[first];
    sg_indices variables = {0};
    const sg_value *row = NULL;
    bool has_number = false;
    family.name = name;
    family.is_family = true;
    for (int i = first; i < count && i < first + REACH; i++) {
        const sg_named_value *named = &into->values.items[i];
        into->env->arena.work += i % SG_MOST_DEPTH == 0;
        if (members[i].family && named->section == family.section &&
            strcmp(members[i].family, family.name) == 0) {
            const sg_value *index = sg_value_whole(&into->env->arena, members[i].index);
            sg_value *entry = sg_value_copy(&into->env->arena, named->value);
            entry->key = NULL;
            row = sg_subscript_write(&into->env->arena, row, &index, 1, entry);
            has_number |= named->value->kind == SG_SCALAR && !named->value->is_bare;
            if (named->first_line > 0) {
                family.first_line = family.first_line > 0
                                        ? FLINT_MIN(family.first_line, named->first_line)
                                        : named->first_line;
                family.last_line = FLINT_MAX(family.last_line, named->last_line);
            }
            sg_indices_add(&variables, named->variables[0]);
            members[i].family = NULL;
        }
    }
    if (has_number && row && row->kind == SG_LIST) {
        const size_t size = (size_t)variables.count * sizeof(int);
        family.variables = memcpy(sg_arena_alloc(&into->env->arena, size), variables.items, size);
        family.variable_count = variables.count;
        add(into, family, SG_HOLDS_ROW, row);
    }
    sg_free(variables.items);
}

static int compare_positions(const void *first, const void *second) {
    const sg_named_value *both[] = {first, second};
    const int by_line = both[0]->first_line - both[1]->first_line;
    const int by_variable = both[0]->variables[0] - both[1]->variables[0];
    return by_line != 0       ? by_line
           : by_variable != 0 ? by_variable
                              : both[0]->place - both[1]->place;
}

/* A list that a function returns, or that a class is, goes by the name of that block. Where this is
 * the name of a row, the other rows are found beside the block. */
static void name_after_block(sg_named_value *named, const sg_environment *env,
                             const sg_variable *variable) {
    const sg_scope *scope = &env->scopes[variable->scope];
    const char *title = scope->title;
    if (!title || (variable->origin >= SG_CALLED) ||
        (*named->name && strcmp(named->name, "this") != 0) ||
        sg_name_role(title, SG_ROLE_A, SG_ROLE_GRADIENT) == SG_ROLE_NONE) {
        return;
    }
    while (scope->title && strcmp(scope->title, title) == 0) {
        scope = &env->scopes[scope->parent];
    }
    named->name = title;
    named->section = scope->section;
}

void sg_named_values_collect(sg_extraction *into) {
    sg_environment *env = into->env;
    sg_named_values *values = &into->values;
    for (int i = 0; i < env->variable_count && !sg_arena_is_exhausted(&env->arena); i++) {
        const sg_variable *variable = env->variables[i];
        if (variable->first_line == 0 || variable->origin == SG_UPDATED) {
            continue;
        }
        int *holder = sg_arena_alloc(&env->arena, sizeof *holder);
        *holder = i;
        const bool is_member = strncmp(variable->name, "this.", strlen("this.")) == 0;
        sg_named_value named = {.name = variable->name + (is_member ? strlen("this.") : 0),
                                .variables = holder,
                                .variable_count = 1,
                                .section = variable->section,
                                .first_line = variable->first_line,
                                .last_line = variable->last_line};
        name_after_block(&named, env, variable);
        if (variable->value->kind == SG_CALL && variable->origin < SG_CALLED) {
            add(into, named, SG_HOLDS_SCALAR, variable->value);
        } else {
            collect(into, named, variable->value);
        }
    }
    const int count = values->count;
    family_member *members = SG_NEW(family_member, count);
    for (int i = 0; i < count; i++) {
        const sg_named_value *named = &values->items[i];
        members[i].family = named->kind == SG_HOLDS_SCALAR
                                ? split_index(&members[i].index, &env->arena, named->name)
                                : NULL;
    }
    for (int i = 0; i < count && !sg_arena_is_exhausted(&env->arena); i++) {
        if (members[i].family) {
            collect_family(into, members[i].family, members, i, count);
        }
    }
    sg_free(members);
    if (values->count > 1) {
        qsort(values->items, (size_t)values->count, sizeof(sg_named_value), compare_positions);
    }
}
