#include "reader/evaluate/value.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdlib.h>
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
    if (list.count > SG_MOST_ITEMS && arena->overlong_line == 0) {
        arena->overlong_line = arena->line;
    }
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

sg_value *sg_value_range(sg_arena *arena, int first, int last, int stride) {
    sg_items items = {0};
    for (int i = first;
         stride != 0 && (stride > 0 ? i <= last : i >= last) && items.count <= SG_MOST_ITEMS;
         i += stride) {
        sg_items_add(&items, sg_value_whole(arena, i));
    }
    return sg_items_finish(arena, &items);
}

const sg_value *sg_value_call(sg_arena *arena, const char *name, const sg_value *arguments) {
    if (arguments->kind != SG_LIST) {
        return arguments;
    }
    sg_value *call = sg_value_copy(arena, arguments);
    call->kind = SG_CALL;
    call->text = name;
    return call;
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

static int from_the_end(const sg_arena *arena, const sg_value *list, int index) {
    return sg_arena_is_in(arena, SG_PYTHON) && index < 0 ? index + list->count : index;
}

const sg_value *sg_subscript_range(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *parts, int count) {
    const sg_language *language = arena->language;
    /* MATLAB and Julia have the stride in the middle; Python and Rust leave out the end. */
    const int stride_at = count == 3 && sg_arena_is_in(arena, SG_WITH_SPACED_LISTS) ? 1 : 2;
    const sg_value *given[] = {parts[0], parts[3 - stride_at],
                               count == 3 ? parts[stride_at] : NULL};
    int bounds[] = {0, 0, 1};
    for (int i = 0; i < 3; i++) {
        if (given[i] && !sg_value_get_whole(&bounds[i], given[i])) {
            return sg_value_as_unknown(arena, given[i]);
        }
    }
    if (list->is_partial && (!given[1] || bounds[0] < 0 || bounds[1] < 0 ||
                             bounds[1] > list->base + list->count || !given[0])) {
        return sg_value_unknown(arena, "the length of a list is not known");
    }
    const int stride = bounds[2];
    const int low = list->kind == SG_LIST ? list->base : language->first_index;
    const int high = low + (list->kind == SG_LIST ? list->count : 0) - 1;
    const int way = stride > 0 ? 1 : -1;
    int first = given[0] ? from_the_end(arena, list, bounds[0]) : way > 0 ? low : high;
    int last = given[1]  ? from_the_end(arena, list, bounds[1]) - (language->first_index == 0) * way
               : way > 0 ? high
                         : low;
    if (sg_arena_is_in(arena, SG_PYTHON)) {
        first = way > 0 ? FLINT_MAX(first, low) : FLINT_MIN(first, high);
        last = way > 0 ? FLINT_MIN(last, high) : FLINT_MAX(last, low);
    }
    return sg_value_range(arena, first, last, stride);
}

static const sg_value *read_key(sg_arena *arena, const sg_value *list, const char *key) {
    for (int i = list->count - 1; i >= 0; i--) {
        if (list->items[i]->key && strcmp(list->items[i]->key, key) == 0) {
            return list->items[i];
        }
    }
    return sg_value_unknown(arena, "there is no entry '%.60s'", key);
}

static const sg_value *read_entry(sg_arena *arena, const sg_value *list, const sg_value *index) {
    int place = 0;
    if (index->kind == SG_STRING) {
        return read_key(arena, list, index->text);
    }
    if (!sg_value_get_whole(&place, index)) {
        return sg_value_as_unknown(arena, index);
    }
    if (list->is_partial && place < 0 && sg_arena_is_in(arena, SG_PYTHON)) {
        return sg_value_unknown(arena, "the length of a list is not known");
    }
    if (sg_value_is_record(list)) {
        return read_key(arena, list, sg_arena_format(arena, "%d", place));
    }
    const int offset = from_the_end(arena, list, place) - list->base;
    return offset >= 0 && offset < list->count
               ? list->items[offset]
               : sg_value_unknown(arena, "the index %d is outside a list of %d entries from %d on",
                                  place, list->count, list->base);
}

const sg_value *sg_subscript_read(sg_arena *arena, const sg_value *list, const sg_value *index) {
    if (list->kind != SG_LIST) {
        return sg_value_as_unknown(arena, list);
    }
    if (index->kind != SG_LIST) {
        sg_value *entry = sg_value_copy(arena, read_entry(arena, list, index));
        entry->key = NULL;
        entry->is_from_variable = list->is_from_variable;
        return entry;
    }
    sg_items items = {0};
    for (int i = 0; i < index->count; i++) {
        sg_items_add(&items, read_entry(arena, list, index->items[i]));
    }
    sg_value *slice = sg_items_finish(arena, &items);
    slice->is_array = list->is_array;
    slice->is_column = list->is_column;
    slice->is_from_variable = list->is_from_variable;
    return slice;
}

const sg_value *sg_value_member(sg_arena *arena, const sg_value *list, const char *key) {
    return sg_subscript_read(arena, list, &(sg_value){.kind = SG_STRING, .text = key});
}

static const sg_value *write_entry(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *indices, int count,
                                   const sg_value *value) {
    int place = 0;
    if (!sg_value_get_whole(&place, indices[0]) || abs(place) > SG_MOST_ITEMS) {
        return NULL;
    }
    const int length = list && list->kind == SG_LIST ? list->count : 0;
    const bool is_partial =
        length > 0 ? list->is_partial : !sg_arena_is_in(arena, SG_MATLAB | SG_PLAIN_TEXT);
    if ((length > 0 &&
         (list->items[0]->key || (count == 1 && list->depth > 1 && value->kind != SG_LIST))) ||
        (is_partial && place < 0 && sg_arena_is_in(arena, SG_PYTHON))) {
        return NULL;
    }
    place = length > 0 ? from_the_end(arena, list, place) : place;
    const int base = length > 0 ? list->base : place;
    const int low = FLINT_MIN(base, place);
    sg_items items = {0};
    for (int i = low; i < base + length || i <= place; i++) {
        const sg_value *entry = i >= base && i < base + length ? list->items[i - base] : NULL;
        if (i == place) {
            entry =
                count > 1 ? sg_subscript_write(arena, entry, indices + 1, count - 1, value) : value;
        }
        sg_items_add(&items, entry ? entry : sg_value_unknown(arena, "entry %d is never set", i));
    }
    sg_value *written = sg_items_finish(arena, &items);
    written->base = low;
    written->is_partial = is_partial;
    written->is_array = length == 0 || list->is_array;
    written->is_column = length > 0 && list->is_column;
    return written;
}

const sg_value *sg_subscript_write(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *indices, int count,
                                   const sg_value *value) {
    const sg_value *range = indices[0];
    if (range->kind != SG_LIST) {
        return write_entry(arena, list, indices, count, value);
    }
    if (count > 1 ||
        (value->kind == SG_LIST && (value->count != range->count || value->is_partial))) {
        return NULL;
    }
    for (int i = 0; i < range->count && !sg_arena_is_exhausted(arena); i++) {
        list = write_entry(arena, list, range->items + i, 1,
                           value->kind == SG_LIST ? value->items[i] : value);
        if (!list) {
            break;
        }
    }
    return list;
}
