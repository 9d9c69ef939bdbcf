#include "scheme/scheme_json.h"

#include "algebra/problem.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const char format_name[] = "splitgen-scheme";
static const char *const row_names[] = {"a", "b", "c", "d"};

/* Readers take the keys that they know out of a copy of the object; what is left is kept. */
static json_t *take(json_t *rest, const char *name) {
    const char *found = json_object_get(rest, name) ? name : NULL;
    for (void *item = json_object_iter(rest); item && !found;
         item = json_object_iter_next(rest, item)) {
        const char *key = json_object_iter_key(item);
        found = strcasecmp(key, name) == 0 ? key : NULL;
    }
    if (!found) {
        return NULL;
    }
    /* The caller's object still holds the value. */
    json_t *value = json_object_get(rest, found);
    json_object_del(rest, found);
    return json_is_null(value) ? NULL : value;
}

static json_t *keep(const json_t *rest) {
    return json_object_size(rest) > 0 ? json_deep_copy(rest) : NULL;
}

static sg_status read_number(sg_number *number, const json_t *value, sg_error *error) {
    if (json_is_string(value)) {
        return sg_number_parse(number, json_string_value(value), error);
    }
    if (!json_is_number(value)) {
        return SG_FAIL(error, SG_INVALID, "expected a number in quotes, like \"0.25\"");
    }
    sg_text text = {0};
    sg_number_set_double(number, json_number_value(value), 0);
    sg_number_format(&text, number);
    const sg_status status = sg_number_parse(number, text.bytes, error); /* for its limits */
    sg_text_clear(&text);
    return status;
}

static sg_status read_count(int *count, json_t *rest, const char *key, sg_error *error) {
    enum { MOST = 1000000 };
    const json_t *value = take(rest, key);
    if (!value) {
        return SG_OK;
    }
    sg_number number;
    sg_number_init(&number);
    const bool is_whole = read_number(&number, value, error) == SG_OK &&
                          sg_number_is_real(&number) && fmpz_is_one(fmpq_denref(number.re));
    const double whole = sg_number_re(&number);
    sg_number_clear(&number);
    if (!is_whole || whole < 0 || whole > MOST) {
        return SG_FAIL(error, SG_INVALID, "\"%s\" must be a small whole number", key);
    }
    *count = (int)whole;
    return SG_OK;
}

static sg_status read_string(char **string, json_t *rest, const char *key, sg_error *error) {
    const json_t *value = take(rest, key);
    if (value && !json_is_string(value)) {
        return SG_FAIL(error, SG_INVALID, "\"%s\" must be a string", key);
    }
    *string = sg_strdup(json_string_value(value));
    return SG_OK;
}

/* Finds the rows a, b, ... and checks their shape. */
static sg_status find_rows(const json_t **rows, int *operators, json_t *rest, sg_error *error) {
    *operators = 2;
    for (int row = 0; row < SG_MAX_OPERATORS; row++) {
        rows[row] = take(rest, row_names[row]);
        *operators = rows[row] && row >= 2 ? row + 1 : *operators;
    }
    if (json_is_array(json_object_get(rest, "e"))) {
        return SG_FAIL(error, SG_INVALID, "there is a row \"e\"; the limit is %d operators",
                       SG_MAX_OPERATORS);
    }
    for (int row = 0; row < *operators; row++) {
        const size_t length = json_array_size(rows[row]);
        if (length == 0) {
            return SG_FAIL(error, SG_INVALID,
                           "row \"%s\" is %s; a scheme needs rows like \"a\": [\"1/2\", \"1/2\"], "
                           "\"b\": [\"1\", \"0\"]",
                           row_names[row], rows[row] ? "not a list of numbers" : "missing");
        }
        if (length > SG_MAX_STAGES) {
            return SG_FAIL(error, SG_INVALID, "row \"%s\" has %zu stages; the limit is %d",
                           row_names[row], length, SG_MAX_STAGES);
        }
        if (length != json_array_size(rows[0])) {
            return SG_FAIL(error, SG_INVALID,
                           "row \"a\" has %zu entries and row \"%s\" has %zu; give them equal "
                           "length, with \"0\" where an operator rests",
                           json_array_size(rows[0]), row_names[row], length);
        }
    }
    return SG_OK;
}

static sg_status read_table(sg_table *table, json_t *rest, sg_error *error) {
    const json_t *rows[SG_MAX_OPERATORS];
    int operators = 0;
    SG_TRY(find_rows(rows, &operators, rest, error));
    sg_table_init(table, operators, (int)json_array_size(rows[0]));
    for (int i = 0; i < sg_table_size(table); i++) {
        const json_t *entry = json_array_get(rows[i % operators], (size_t)(i / operators));
        if (read_number(&table->coefficients[i], entry, error) != SG_OK) {
            sg_error_prefix(error, "%s", sg_coefficient_name(i, operators).text);
            return SG_INVALID;
        }
    }
    return SG_OK;
}

static sg_status read_pair(sg_scheme *scheme, json_t *rest, sg_error *error) {
    const json_t *kind = take(rest, "kind");
    scheme->pair_kind = kind ? SG_PAIR_NONE : SG_PAIR_EMBEDDED;
    for (int i = 0; json_is_string(kind) && sg_pair_kind_names[i]; i++) {
        if (strcasecmp(json_string_value(kind), sg_pair_kind_names[i]) == 0) {
            scheme->pair_kind = (sg_pair_kind)(i + 1);
        }
    }
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return SG_FAIL(error, SG_INVALID, "\"kind\" must be embedded, milne or adjoint");
    }
    SG_TRY(read_count(&scheme->pair_order, rest, "order", error));
    SG_TRY(read_table(&scheme->pair, rest, error));
    if (scheme->pair.operators != scheme->table.operators) {
        return SG_FAIL(error, SG_INVALID, "it has %d rows and the scheme %d; give both the same",
                       scheme->pair.operators, scheme->table.operators);
    }
    const json_t *kappa = take(rest, "kappa");
    if (kappa) {
        scheme->kappa = sg_numbers_new(1);
        if (read_number(scheme->kappa, kappa, error) != SG_OK) {
            sg_error_prefix(error, "kappa");
            return SG_INVALID;
        }
    }
    scheme->pair_extra = keep(rest);
    return SG_OK;
}

static sg_status read_format(json_t *rest, sg_error *error) {
    const json_t *format = take(rest, "format");
    if (format &&
        (!json_is_string(format) || strcasecmp(json_string_value(format), format_name) != 0)) {
        return SG_FAIL(error, SG_INVALID, "\"format\" is not \"%s\", so this is no scheme file",
                       format_name);
    }
    int version = SG_SCHEME_FORMAT_VERSION;
    SG_TRY(read_count(&version, rest, "version", error));
    if (version > SG_SCHEME_FORMAT_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "the file has format version %d, and this splitgen reads up to version %d; "
                       "use a newer splitgen",
                       version, SG_SCHEME_FORMAT_VERSION);
    }
    return SG_OK;
}

static sg_status read_scheme(sg_scheme *scheme, json_t *rest, sg_error *error) {
    SG_TRY(read_format(rest, error));
    SG_TRY(read_string(&scheme->name, rest, "name", error));
    SG_TRY(read_string(&scheme->credit, rest, "credit", error));
    SG_TRY(read_string(&scheme->source, rest, "source", error));
    SG_TRY(read_count(&scheme->order, rest, "order", error));
    SG_TRY(read_table(&scheme->table, rest, error));
    json_t *pair = take(rest, "pair");
    scheme->extra = keep(rest);
    if (!pair) {
        return SG_OK;
    }
    if (!json_is_object(pair)) {
        return SG_FAIL(error, SG_INVALID, "\"pair\" must be an object with a kind and rows");
    }
    json_t *pair_rest = json_copy(pair);
    const sg_status status = read_pair(scheme, pair_rest, error);
    json_decref(pair_rest);
    if (status != SG_OK) {
        sg_error_prefix(error, "pair");
    }
    return status;
}

sg_status sg_scheme_from_json(sg_scheme *scheme, const json_t *object, sg_error *error) {
    if (!json_is_object(object)) {
        return SG_FAIL(error, SG_INVALID,
                       "a scheme is a JSON object with the rows \"a\" and \"b\"");
    }
    json_t *rest = json_copy((json_t *)object);
    const sg_status status = read_scheme(scheme, rest, error);
    json_decref(rest);
    if (status != SG_OK) {
        sg_scheme_clear(scheme);
    }
    return status;
}

json_t *sg_number_to_json(const sg_number *number) {
    sg_text text = {0};
    sg_number_format(&text, number);
    json_t *string = json_string(text.bytes);
    sg_text_clear(&text);
    return string;
}

static void add_table(json_t *object, const sg_table *table, int order) {
    if (order > 0) {
        json_object_set_new(object, "order", json_integer(order));
    }
    for (int row = 0; row < table->operators; row++) {
        json_t *entries = json_array();
        for (int i = row; i < sg_table_size(table); i += table->operators) {
            json_array_append_new(entries, sg_number_to_json(&table->coefficients[i]));
        }
        json_object_set_new(object, row_names[row], entries);
    }
}

static void add_extra(json_t *object, const json_t *extra) {
    json_t *copy = json_deep_copy(extra);
    json_object_update_missing(object, copy);
    json_decref(copy);
}

json_t *sg_scheme_to_json(const sg_scheme *scheme) {
    json_t *object =
        json_pack("{s:s, s:i}", "format", format_name, "version", (int)SG_SCHEME_FORMAT_VERSION);
    /* Jansson sets nothing for a string that is NULL or not UTF-8. */
    json_object_set_new(object, "name", json_string(scheme->name));
    json_object_set_new(object, "credit", json_string(scheme->credit));
    json_object_set_new(object, "source", json_string(scheme->source));
    add_table(object, &scheme->table, scheme->order);
    if (scheme->pair_kind != SG_PAIR_NONE) {
        json_t *pair = json_pack("{s:s}", "kind", sg_pair_kind_names[scheme->pair_kind - 1]);
        add_table(pair, &scheme->pair, scheme->pair_order);
        if (scheme->kappa) {
            json_object_set_new(pair, "kappa", sg_number_to_json(scheme->kappa));
        }
        add_extra(pair, scheme->pair_extra);
        json_object_set_new(object, "pair", pair);
    }
    add_extra(object, scheme->extra);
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
