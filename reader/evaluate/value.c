#include "reader/evaluate/value.h"

#include "base/memory.h"

#include <stdarg.h>
#include <string.h>

struct sg_arena_block {
    struct sg_arena_block *next;
    bool is_number;
    sg_number content[]; /* or anything else */
};

void sg_arena_clear(sg_arena *arena) {
    while (arena->blocks) {
        struct sg_arena_block *block = arena->blocks;
        arena->blocks = block->next;
        if (block->is_number) {
            sg_number_clear(block->content);
        }
        sg_free(block);
    }
}

void *sg_arena_alloc(sg_arena *arena, size_t size) {
    struct sg_arena_block *block = sg_alloc(1, sizeof *block + size);
    block->next = arena->blocks;
    arena->blocks = block;
    arena->work += (long)(size / sizeof(sg_value));
    return block->content;
}

sg_number *sg_arena_number(sg_arena *arena) {
    sg_number *number = sg_arena_alloc(arena, sizeof *number);
    sg_number_init(number);
    arena->blocks->is_number = true;
    return number;
}

static const char *keep_formatted(sg_arena *arena, const char *format, va_list values) {
    sg_text text = {0};
    sg_text_vprintf(&text, format, values);
    char *kept = memcpy(sg_arena_alloc(arena, text.length + 1), sg_text_string(&text), text.length);
    sg_text_clear(&text);
    return kept;
}

const char *sg_arena_format(sg_arena *arena, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const char *text = keep_formatted(arena, format, values);
    va_end(values);
    return text;
}

sg_value *sg_value_copy(sg_arena *arena, const sg_value *value) {
    sg_value *copy = sg_arena_alloc(arena, sizeof *copy);
    *copy = *value;
    copy->line = value->line > 0 ? value->line : arena->line;
    return copy;
}

sg_value *sg_value_unknown(sg_arena *arena, const char *format, ...) {
    va_list values;
    va_start(values, format);
    const char *why = keep_formatted(arena, format, values);
    va_end(values);
    return sg_value_copy(arena, &(sg_value){.kind = SG_UNKNOWN, .text = why});
}

sg_value *sg_value_number(sg_arena *arena, const sg_number *number, sg_type type) {
    return sg_value_copy(
        arena, &(sg_value){.kind = SG_SCALAR, .meant = number, .seen = number, .type = type});
}

sg_value *sg_value_whole(sg_arena *arena, long whole) {
    sg_number *number = sg_arena_number(arena);
    fmpq_set_si(number->re, whole, 1);
    return sg_value_number(arena, number, SG_WHOLE_TYPE);
}

sg_value *sg_value_imaginary(sg_arena *arena, long whole) {
    sg_number *number = sg_arena_number(arena);
    fmpq_set_si(number->im, whole, 1);
    return sg_value_number(arena, number, SG_DOUBLE_TYPE);
}

sg_value *sg_value_symbol(sg_arena *arena, const char *name, const sg_value *cause) {
    sg_value *symbol = sg_value_whole(arena, 1);
    symbol->type = SG_DOUBLE_TYPE;
    symbol->text = name;
    symbol->power = 1;
    symbol->cause = cause;
    symbol->is_bare = true;
    return symbol;
}

void *sg_grow(void *items, int count, size_t size) {
    return (count & (count - 1)) == 0 ? sg_resize(items, 2 * (size_t)count + 1, size) : items;
}

void sg_items_add(sg_items *items, const sg_value *value) {
    if (items->count < SG_MOST_ITEMS) {
        items->items = sg_grow(items->items, items->count, sizeof(const sg_value *));
        items->items[items->count] = value;
    }
    items->count += items->count <= SG_MOST_ITEMS;
}

void sg_items_splice(sg_items *items, const sg_value *value) {
    if (value->kind != SG_LIST) {
        sg_items_add(items, value);
    }
    for (int i = 0; value->kind == SG_LIST && i < value->count && items->count <= SG_MOST_ITEMS;
         i++) {
        sg_items_add(items, value->items[i]);
    }
}

sg_value *sg_items_finish(sg_arena *arena, sg_items *items) {
    sg_value list = {.kind = SG_LIST, .count = items->count, .base = arena->language->first_index};
    if (list.count <= SG_MOST_ITEMS) {
        list.items = sg_arena_alloc(arena, (size_t)list.count * sizeof(const sg_value *));
        for (int i = 0; i < list.count; i++) {
            list.items[i] = items->items[i];
            list.depth = FLINT_MAX(list.depth, list.items[i]->depth + 1);
        }
    }
    sg_free(items->items);
    *items = (sg_items){0};
    if (list.count > SG_MOST_ITEMS || list.depth > SG_MOST_DEPTH) {
        return sg_value_unknown(arena, "a list is past the limit of %d entries, nested %d deep",
                                SG_MOST_ITEMS, SG_MOST_DEPTH);
    }
    return sg_value_copy(arena, &list);
}

sg_value *sg_value_repeat(sg_arena *arena, const sg_value *value, int times) {
    sg_items items = {0};
    for (int i = 0; i < times && i <= SG_MOST_ITEMS; i++) {
        sg_items_add(&items, value);
    }
    return sg_items_finish(arena, &items);
}

bool sg_value_get_whole(int *whole, const sg_value *value) {
    enum { MOST_BITS = 20 };
    if (!sg_value_is_constant(value) || !sg_number_is_real(value->seen) ||
        !fmpz_is_one(fmpq_denref(value->seen->re)) ||
        fmpz_bits(fmpq_numref(value->seen->re)) > MOST_BITS) {
        return false;
    }
    *whole = (int)fmpz_get_si(fmpq_numref(value->seen->re));
    return true;
}

const sg_value *sg_value_as_unknown(sg_arena *arena, const sg_value *value) {
    if (value->kind == SG_UNKNOWN || value->cause) {
        return value->cause ? value->cause : value;
    }
    sg_value *unknown =
        value->kind == SG_LIST
            ? sg_value_unknown(arena, "there is a list where a number is expected")
        : value->kind == SG_CALL
            ? sg_value_unknown(arena, "the function %.60s is not known", value->text)
        : value->kind == SG_STRING ? sg_value_unknown(arena, "'%.60s' is not a number", value->text)
        : value->text ? sg_value_unknown(arena, "'%.60s' has no known value", value->text)
                      : sg_value_unknown(arena, "a number is not expected here");
    unknown->line = value->line;
    return unknown;
}
