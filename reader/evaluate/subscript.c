#include "reader/evaluate/subscript.h"

#include <stdlib.h>
#include <string.h>

static int from_the_end(const sg_arena *arena, const sg_value *list, int index) {
    return arena->language->joins_lists && index < 0 ? index + list->count : index;
}

const sg_value *sg_subscript_range(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *parts, int count) {
    const sg_language *language = arena->language;
    /* MATLAB and Julia have the stride in the middle; Python and Rust leave out the end. */
    const int stride_at = count == 3 && language->has_spaced_lists ? 1 : 2;
    const sg_value *given[] = {parts[0], parts[3 - stride_at],
                               count == 3 ? parts[stride_at] : NULL};
    int bounds[] = {0, 0, 1};
    for (int i = 0; i < 3; i++) {
        if (given[i] && !sg_value_get_whole(&bounds[i], given[i])) {
            return sg_value_as_unknown(arena, given[i]);
        }
    }
    const int stride = bounds[2];
    const int low = list->kind == SG_LIST ? list->base : language->first_index;
    const int high = low + (list->kind == SG_LIST ? list->count : 0) - 1;
    const int way = stride > 0 ? 1 : -1;
    int first = given[0] ? from_the_end(arena, list, bounds[0]) : way > 0 ? low : high;
    int last = given[1]  ? from_the_end(arena, list, bounds[1]) - (language->first_index == 0) * way
               : way > 0 ? high
                         : low;
    if (language->joins_lists) {
        first = way > 0 ? FLINT_MAX(first, low) : FLINT_MIN(first, high);
        last = way > 0 ? FLINT_MIN(last, high) : FLINT_MAX(last, low);
    }
    sg_items indices = {0};
    for (int i = first; stride != 0 && (last - i) * way >= 0 && indices.count <= SG_MOST_ITEMS;
         i += stride) {
        sg_items_add(&indices, sg_value_whole(arena, i));
    }
    return sg_items_finish(arena, &indices);
}

static const sg_value *read_key(sg_arena *arena, const sg_value *list, const char *key) {
    for (int i = 0; i < list->count; i++) {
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
    if (list->count > 0 && list->items[0]->key) {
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

static const sg_value *write_entry(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *indices, int count,
                                   const sg_value *value) {
    int place = 0;
    if (!sg_value_get_whole(&place, indices[0]) || abs(place) > SG_MOST_ITEMS) {
        return NULL;
    }
    const int length = list && list->kind == SG_LIST ? list->count : 0;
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
    if (count > 1 || (value->kind == SG_LIST && value->count != range->count)) {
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
