#include "reader/evaluate/list_functions.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/name.h"

#include <string.h>

static const sg_value *with_arithmetic(sg_arena *arena, const sg_value *list, bool is_array) {
    sg_value *copy = sg_value_copy(arena, list);
    copy->is_array = is_array;
    copy->key = NULL;
    return copy;
}

/* NumPy's float is a double. */
static sg_type dtype_of(const sg_value *arguments) {
    for (int i = 1; i < arguments->count; i++) {
        const sg_value *item = arguments->items[i];
        const char *word = item->text ? sg_name_tail(item->text) : "";
        if (sg_word_in(word, "int int32 int64 float32")) {
            return *word == 'i' ? SG_WHOLE_TYPE : SG_SINGLE_TYPE;
        }
    }
    return SG_DOUBLE_TYPE;
}

static const sg_value *make_list(const sg_call *at) {
    const bool has_entries = at->first->kind != SG_LIST && at->given->count > 1;
    const sg_value *list = has_entries ? at->given : at->first;
    if (!has_entries && at->given->count > 1 && at->arena->language->joins_lists) {
        list = sg_value_convert(at->arena, list, dtype_of(at->given));
    }
    return with_arithmetic(at->arena, list,
                           sg_word_in(at->name, "copy deepcopy")
                               ? list->is_array
                               : !sg_word_in(at->name, "list tuple tolist"));
}

static const sg_value *sum(const sg_call *at) {
    const sg_value *total = sg_value_whole(at->arena, 0);
    for (int i = 0; i < at->first->count; i++) {
        total = sg_value_combine(at->arena, '+', total, at->first->items[i]);
    }
    return at->first->kind == SG_LIST && at->first->depth <= 1 && at->given->count == 1 ? total
                                                                                        : NULL;
}

static const sg_value *length(const sg_call *at) {
    const bool is_shape = at->arena->language->has_orientation && strcmp(at->name, "size") == 0;
    return at->first->kind == SG_LIST && !is_shape ? sg_value_whole(at->arena, at->first->count)
                                                   : NULL;
}

static const sg_value *reverse(const sg_call *at) {
    const sg_value *list = at->first;
    if (list->kind != SG_LIST || list->depth > 1 || at->given->count > 1) {
        return NULL;
    }
    if (at->arena->language->has_orientation &&
        strcmp(at->name, list->is_column ? "fliplr" : "flipud") == 0) {
        return list;
    }
    sg_items items = {0};
    for (int i = list->count - 1; i >= 0; i--) {
        sg_items_add(&items, list->items[i]);
    }
    sg_value *reversed = sg_items_finish(at->arena, &items);
    reversed->is_array = strcmp(at->name, "reversed") != 0;
    reversed->is_column = list->is_column;
    return reversed;
}

static const sg_value *join(const sg_call *at) {
    const sg_value *parts =
        at->given->count == 1 && at->first->kind == SG_LIST ? at->first : at->given;
    sg_items items = {0};
    for (int i = 0; i < parts->count; i++) {
        sg_items_splice(&items, parts->items[i]);
    }
    return with_arithmetic(at->arena, sg_items_finish(at->arena, &items), true);
}

static const sg_value *zeros(const sg_call *at) {
    int count = 1;
    int longest = 1;
    for (int i = 0; i < at->operands->count; i++) {
        int size = 0;
        if (!sg_value_get_whole(&size, at->operands->items[i]) || size > SG_MOST_ITEMS ||
            size < 1 || (count > 1 && size > 1)) {
            return NULL;
        }
        count *= size;
        longest = size > 1 ? i : longest;
    }
    const sg_value *entry =
        sg_value_convert(at->arena, sg_value_whole(at->arena, *at->name == 'o'), SG_DOUBLE_TYPE);
    sg_items items = {0};
    for (int i = 0; i < count; i++) {
        sg_items_add(&items, entry);
    }
    sg_value *list = sg_items_finish(at->arena, &items);
    list->is_array = true;
    list->is_column = longest == 0;
    return list;
}

/* Into a matrix, which Python fills by rows and the others by columns, unless `order` turns that.
 */
static const sg_value *reshape(const sg_call *at) {
    const sg_value *shape = at->operands->count == 2 ? at->operands->items[1] : at->operands;
    const int skipped = shape == at->operands;
    int sizes[2] = {0, 0};
    int first_axis = at->arena->language->joins_lists ? 2 : 1;
    const sg_value *order = at->given->items[at->given->count - 1];
    if (at->first->kind != SG_LIST || shape->count != 2 + skipped ||
        !sg_value_get_whole(&sizes[0], shape->items[skipped]) ||
        !sg_value_get_whole(&sizes[1], shape->items[skipped + 1]) || sizes[0] < 1 ||
        (long)sizes[0] * sizes[1] != at->first->count ||
        (order->key && (order->count != 2 || !sg_value_get_whole(&first_axis, order->items[0])))) {
        return NULL;
    }
    sg_items rows = {0};
    for (int i = 0; i < sizes[0]; i++) {
        sg_items row = {0};
        for (int k = 0; k < sizes[1]; k++) {
            sg_items_add(&row,
                         at->first->items[first_axis == 1 ? i + k * sizes[0] : i * sizes[1] + k]);
        }
        sg_items_add(&rows, sg_items_finish(at->arena, &row));
    }
    return with_arithmetic(at->arena, sg_items_finish(at->arena, &rows), true);
}

static const sg_value *range(const sg_call *at) {
    int bounds[] = {0, 0, 1};
    for (int i = 0; i < at->given->count; i++) {
        if (i == SG_COUNT(bounds) || !at->arena->language->joins_lists ||
            !sg_value_get_whole(&bounds[i + (at->given->count == 1)], at->given->items[i])) {
            return NULL;
        }
    }
    sg_items items = {0};
    for (int i = bounds[0]; (long)(bounds[1] - i) * bounds[2] > 0 && items.count <= SG_MOST_ITEMS;
         i += bounds[2]) {
        sg_items_add(&items, sg_value_whole(at->arena, i));
    }
    return sg_items_finish(at->arena, &items);
}

sg_function *sg_list_function(const char *name) {
    static const struct {
        const char *names;
        sg_function *compute;
    } functions[] = {{"array asarray tensor list tuple tolist copy deepcopy collect clone to_vec "
                      "vec vector svector "
                      "arr1 iter into_iter",
                      make_list},
                     {"sum", sum},
                     {"len length size numel", length},
                     {"reverse reversed flip fliplr flipud", reverse},
                     {"concatenate concat hstack vcat horzcat append", join},
                     {"zeros ones", zeros},
                     {"reshape", reshape},
                     {"range", range}};
    for (int i = 0; i < SG_COUNT(functions); i++) {
        if (sg_word_in(name, functions[i].names)) {
            return functions[i].compute;
        }
    }
    return NULL;
}
