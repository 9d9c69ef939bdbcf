#include "scheme/scheme_json.h"

#include "base/memory.h"

#include <string.h>
#include <strings.h>

static const char *const row_names[] = {"a", "b", "c", "d"};

/* Readers take the keys that they know out of a copy of the object; what is left is kept. */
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

static sg_status read_whole(int *count, const json_t *value, const char *key, sg_error *error) {
    enum { MOST = 1000000 };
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

static sg_status read_count(int *count, json_t *rest, const char *key, sg_error *error) {
    const json_t *value = sg_json_take(rest, key);
    return value ? read_whole(count, value, key, error) : SG_OK;
}

static sg_status read_string(char **string, json_t *rest, const char *key, sg_error *error) {
    const json_t *value = sg_json_take(rest, key);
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
        rows[row] = sg_json_take(rest, row_names[row]);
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

static sg_status read_entries(sg_table *table, int first, int stride, const json_t *row,
                              sg_error *error) {
    for (int stage = 0; stage < table->stages; stage++) {
        const int entry = first + stage * stride;
        if (read_number(&table->coefficients[entry], json_array_get(row, (size_t)stage), error) !=
            SG_OK) {
            sg_error_prefix(error, "%s", sg_entry_name(sg_table_frame(table), entry).text);
            return SG_INVALID;
        }
    }
    return SG_OK;
}

static sg_status read_table(sg_table *table, json_t *rest, sg_error *error) {
    const json_t *rows[SG_MAX_OPERATORS];
    int operators = 0;
    SG_TRY(find_rows(rows, &operators, rest, error));
    sg_table_init(table, operators, (int)json_array_size(rows[0]));
    for (int row = 0; row < operators; row++) {
        SG_TRY(read_entries(table, row, operators, rows[row], error));
    }
    return SG_OK;
}

/* To version 1 these keys were the user's own. A file without a version may be of either, so there
 * only a value of the right type counts. */
static json_t *take_newer(json_t *rest, const char *key, int version) {
    const json_t *value = json_object_get(rest, key);
    const bool fits =
        strcmp(key, "structure") == 0
            ? json_is_string(value) && strcasecmp(json_string_value(value), "rkn") == 0
        : strcmp(key, "processor") == 0 ? json_is_array(json_object_get(value, "a"))
                                        : json_is_array(value);
    return version >= 2 || (version == 0 && fits) ? sg_json_take(rest, key) : NULL;
}

static sg_status read_gradient(sg_table *table, const json_t *row, sg_structure_kind kind,
                               sg_error *error) {
    if (!sg_kind_traits(kind)->takes_gradients) {
        return SG_FAIL(error, SG_INVALID, "a gradient row needs \"structure\": \"rkn\"");
    }
    if (json_array_size(row) != (size_t)table->stages) {
        return SG_FAIL(error, SG_INVALID,
                       "row \"gradient\" must be a list of %d numbers, one a stage, with \"0\" "
                       "where a kick has none",
                       table->stages);
    }
    sg_table_set_structure(table, &(sg_structure){.kind = kind, .has_gradient = true});
    return read_entries(table, sg_table_size(table), 1, row, error);
}

static sg_status read_generalized(sg_structure *structure, int *order, const json_t *list,
                                  sg_error *error) {
    int orders[SG_MAX_ORDER] = {0};
    for (size_t i = 0; i < json_array_size(list) && i < SG_MAX_ORDER; i++) {
        SG_TRY(read_whole(&orders[i], json_array_get(list, i), "generalized_order", error));
    }
    int last = 0;
    SG_TRY(sg_structure_set_orders(structure, &last, orders, (int)json_array_size(list), error));
    if (*order != 0 && *order != last) {
        return SG_FAIL(error, SG_INVALID,
                       "\"order\" is %d, but must be the last entry of \"generalized_order\", %d",
                       *order, last);
    }
    *order = last;
    return SG_OK;
}

static sg_status read_kind(sg_structure_kind *kind, const json_t *name, sg_error *error) {
    for (int i = 0; json_is_string(name) && sg_structure_names[i] != NULL; i++) {
        if (strcasecmp(json_string_value(name), sg_structure_names[i]) == 0) {
            *kind = (sg_structure_kind)i;
            return SG_OK;
        }
    }
    return SG_FAIL(error, SG_INVALID, "\"structure\" must be \"general\" or \"rkn\"");
}

static sg_status read_structure(sg_table *table, int *order, json_t *rest, int version,
                                sg_error *error) {
    const json_t *name = take_newer(rest, "structure", version);
    const json_t *gradient = take_newer(rest, "gradient", version);
    const json_t *generalized = take_newer(rest, "generalized_order", version);
    sg_structure structure = {.kind = gradient ? SG_RKN : SG_ANY_OPERATORS};
    SG_TRY(name ? read_kind(&structure.kind, name, error) : SG_OK);
    if (generalized && !sg_structure_is_plain(&structure)) {
        return SG_FAIL(error, SG_INVALID,
                       "\"generalized_order\" does not go with the structure %s; keep one of them",
                       sg_kind_traits(structure.kind)->name);
    }
    SG_TRY(generalized ? read_generalized(&structure, order, generalized, error) : SG_OK);
    SG_TRY(sg_structure_check(&structure, table->operators, error));
    table->structure = structure;
    return gradient ? read_gradient(table, gradient, structure.kind, error) : SG_OK;
}

/* Where the pair says nothing, it is under the scheme's structure. */
static sg_status fit_pair_structure(sg_scheme *scheme, sg_error *error) {
    const sg_structure *own = &scheme->pair.structure;
    const sg_structure *main = &scheme->table.structure;
    if ((!sg_structure_is_plain(own) && own->kind != main->kind) ||
        (own->has_gradient && !main->has_gradient)) {
        return SG_FAIL(
            error, SG_INVALID,
            "it has a structure or a gradient row that the scheme lacks; give both the same");
    }
    if (!sg_kind_traits(main->kind)->has_order_list ||
        (sg_structure_is_plain(own) && scheme->pair_kind != SG_PAIR_EMBEDDED)) {
        sg_table_set_structure(&scheme->pair, main);
    }
    return SG_OK;
}

static sg_status read_pair(sg_scheme *scheme, json_t *rest, int version, sg_error *error) {
    const json_t *kind = sg_json_take(rest, "kind");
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
    SG_TRY(read_structure(&scheme->pair, &scheme->pair_order, rest, version, error));
    SG_TRY(fit_pair_structure(scheme, error));
    const json_t *kappa = sg_json_take(rest, "kappa");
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

/* A gradient row in either of the two gives the other one too. */
static sg_status read_processor(sg_scheme *scheme, json_t *rest, int version, sg_error *error) {
    (void)version;
    SG_TRY(read_table(&scheme->processor, rest, error));
    if (scheme->processor.operators != scheme->table.operators) {
        return SG_FAIL(error, SG_INVALID, "it has %d rows and the scheme %d; give both the same",
                       scheme->processor.operators, scheme->table.operators);
    }
    const json_t *gradient = sg_json_take(rest, "gradient");
    sg_structure structure = scheme->table.structure;
    SG_TRY(gradient ? read_gradient(&scheme->processor, gradient, structure.kind, error) : SG_OK);
    scheme->processor_extra = keep(rest);
    structure.has_gradient = structure.has_gradient || gradient;
    sg_table_set_structure(&scheme->table, &structure);
    return sg_scheme_assume(scheme, &structure, scheme->order, error);
}

typedef sg_status part_reader(sg_scheme *scheme, json_t *rest, int version, sg_error *error);

static sg_status read_part(sg_scheme *scheme, const char *key, json_t *part, part_reader *reader,
                           int version, sg_error *error) {
    if (!part) {
        return SG_OK;
    }
    if (!json_is_object(part)) {
        return SG_FAIL(error, SG_INVALID, "\"%s\" must be an object with %srows", key,
                       reader == read_pair ? "a kind and " : "");
    }
    json_t *rest = json_copy(part);
    const sg_status status = reader(scheme, rest, version, error);
    json_decref(rest);
    if (status != SG_OK) {
        sg_error_prefix(error, "%s", key);
    }
    return status;
}

/* The version stays 0 if the file states none. */
static sg_status read_format(int *version, json_t *rest, sg_error *error) {
    const json_t *format = sg_json_take(rest, "format");
    if (format && (!json_is_string(format) ||
                   strcasecmp(json_string_value(format), sg_scheme_format_name) != 0)) {
        return SG_FAIL(error, SG_INVALID, "\"format\" is not \"%s\", so this is no scheme file",
                       sg_scheme_format_name);
    }
    SG_TRY(read_count(version, rest, "version", error));
    if (*version > SG_SCHEME_FORMAT_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "the file has format version %d, and this splitgen reads up to version %d; "
                       "use a newer splitgen",
                       *version, SG_SCHEME_FORMAT_VERSION);
    }

    return SG_OK;
}

static sg_status read_scheme(sg_scheme *scheme, json_t *rest, sg_error *error) {
    int version = 0;
    SG_TRY(read_format(&version, rest, error));
    SG_TRY(read_string(&scheme->name, rest, "name", error));
    SG_TRY(read_string(&scheme->credit, rest, "credit", error));
    SG_TRY(read_string(&scheme->source, rest, "source", error));
    SG_TRY(read_count(&scheme->order, rest, "order", error));
    SG_TRY(read_table(&scheme->table, rest, error));
    SG_TRY(read_structure(&scheme->table, &scheme->order, rest, version, error));
    json_t *pair = sg_json_take(rest, "pair");
    json_t *processor = take_newer(rest, "processor", version);
    scheme->extra = keep(rest);
    SG_TRY(read_part(scheme, "pair", pair, read_pair, version, error));
    return read_part(scheme, "processor", processor, read_processor, version, error);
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
