#include "scheme/scheme_json.h"

#include "base/memory.h"

#include <math.h>
#include <strings.h>

const char sg_scheme_format_name[] = "splitgen-scheme";

json_t *sg_json_take(json_t *rest, const char *name) {
    void *item = json_object_iter_at(rest, name);
    item = item ? item : json_object_iter(rest);
    while (item && strcasecmp(json_object_iter_key(item), name) != 0) {
        item = json_object_iter_next(rest, item);
    }
    if (!item) {
        return NULL;
    }
    json_t *value = json_object_iter_value(item);
    json_object_del(rest, json_object_iter_key(item));
    return json_is_null(value) ? NULL : value;
}

json_t *sg_number_to_json(const sg_number *number) {
    sg_text text = {0};
    sg_number_format(&text, number);
    json_t *string = json_string(text.bytes);
    sg_text_clear(&text);
    return string;
}

static void add_row(json_t *object, const char *key, const sg_number *first, int stages,
                    int stride) {
    json_t *entries = json_array();
    for (int stage = 0; stage < stages; stage++) {
        json_array_append_new(entries, sg_number_to_json(first + stage * stride));
    }
    json_object_set_new(object, key, entries);
}

json_t *sg_orders_to_json(const sg_structure *structure, int order) {
    if (!sg_kind_traits(structure->kind)->has_order_list) {
        return json_integer(order);
    }
    int orders[SG_MAX_ORDER + 1];
    const int count = sg_structure_orders(orders, structure, order);
    json_t *list = json_array();
    for (int i = 0; i < count; i++) {
        json_array_append_new(list, json_integer(orders[i]));
    }
    return list;
}

void sg_json_add_structure(json_t *object, const sg_structure *structure, int order) {
    const sg_traits *traits = sg_kind_traits(sg_structure_needed_kind(structure, order));
    if (traits->has_order_list) {
        json_object_set_new(object, traits->order_key, sg_orders_to_json(structure, order));
    } else if (traits->assumption != NULL) {
        json_object_set_new(object, "structure", json_string(traits->name));
    }
}

static void add_rows(json_t *object, const sg_table *table) {
    for (int row = 0; row < table->operators; row++) {
        add_row(object, (char[]){(char)('a' + row), '\0'}, table->coefficients + row, table->stages,
                table->operators);
    }
    if (table->structure.has_gradient) {
        add_row(object, "gradient", sg_table_gradients(table), table->stages, 1);
    }
}

static void add_table(json_t *object, const sg_table *table, int order) {
    if (order > 0) {
        json_object_set_new(object, "order", json_integer(order));
    }
    sg_json_add_structure(object, &table->structure, order);
    add_rows(object, table);
}

/* A note of the user's from version 1 must not take on the meaning that its key has in version 2.
 */
static void add_extra(json_t *object, const json_t *extra, int version) {
    static const char *const newer_keys[] = {"structure", "gradient", "generalized_order",
                                             "processor"};
    json_t *owner = json_deep_copy(extra);
    json_t *rest = json_copy(owner);
    for (int i = 0; version >= 2 && i < SG_COUNT(newer_keys); i++) {
        char *renamed = sg_format("%s_note", newer_keys[i]);
        json_object_set(rest, renamed, sg_json_take(rest, newer_keys[i]));
        sg_free(renamed);
    }
    json_object_update_missing(object, rest);
    json_decref(rest);
    json_decref(owner);
}

json_t *sg_scheme_to_json(const sg_scheme *scheme) {
    /* A bare core has its order only once it has a processor, so its file claims none. */
    const int order = sg_scheme_is_bare_core(scheme) ? 0 : scheme->order;
    const int version = sg_structure_is_needed(&scheme->table.structure, order) ? 2 : 1;
    json_t *object = json_pack("{s:s, s:i}", "format", sg_scheme_format_name, "version", version);
    /* Jansson sets nothing for a string that is NULL or not UTF-8. */
    json_object_set_new(object, "name", json_string(scheme->name));
    json_object_set_new(object, "credit", json_string(scheme->credit));
    json_object_set_new(object, "source", json_string(scheme->source));
    add_table(object, &scheme->table, order);
    if (scheme->pair_kind != SG_PAIR_NONE) {
        json_t *pair = json_pack("{s:s}", "kind", sg_pair_kind_names[scheme->pair_kind - 1]);
        add_table(pair, &scheme->pair, scheme->pair_order);
        if (scheme->kappa) {
            json_object_set_new(pair, "kappa", sg_number_to_json(scheme->kappa));
        }
        add_extra(pair, scheme->pair_extra, version);
        json_object_set_new(object, "pair", pair);
    }
    if (sg_scheme_has_processor(scheme)) {
        json_t *processor = json_object();
        add_rows(processor, &scheme->processor);
        add_extra(processor, scheme->processor_extra, version);
        json_object_set_new(object, "processor", processor);
    }
    add_extra(object, scheme->extra, version);
    return object;
}

static int append_json(const char *bytes, size_t length, void *text) {
    sg_text_append(text, bytes, length);
    return 0;
}

void sg_json_format(sg_text *text, const json_t *value) {
    json_dump_callback(value, append_json, text, JSON_INDENT(1) | JSON_ENCODE_ANY);
    sg_text_add(text, "\n");
}

json_t *sg_json_figure(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}
