#include "scheme/tables/read_json.h"

#include "scheme/scheme_json.h"

#include <string.h>

/* Appends valid JSON with each number in quotes: Jansson would round it to a double. */
static void quote_numbers(sg_text *quoted, const char *text) {
    while (*text) {
        size_t length = 1;
        if (*text == '"') {
            for (; text[length] != '"'; length++) {
                length += text[length] == '\\';
            }
            sg_text_append(quoted, text, ++length);
        } else if (strchr("-0123456789", *text)) {
            length = strspn(text, "+-.0123456789eE");
            sg_text_printf(quoted, "\"%.*s\"", (int)length, text);
        } else {
            sg_text_append(quoted, text, length);
        }
        text += length;
    }
}

/* Replaces the rows by their twins, which have every digit; other keys keep their types. */
static void restore_rows(json_t *object, json_t *twin) {
    for (void *item = json_object_iter(object); item; item = json_object_iter_next(object, item)) {
        const char *key = json_object_iter_key(item);
        if ((strlen(key) == 1 && strchr("abcdABCD", *key)) || strcmp(key, "gradient") == 0) {
            json_object_iter_set(object, item, json_object_get(twin, key));
        }
    }
}

static json_t *scheme_within(json_t *document) {
    json_t *best = json_array_get(json_object_get(document, "schemes"), 0);
    return best && !json_object_get(document, "a") ? best : document;
}

sg_status sg_scheme_parse_json(sg_scheme *scheme, const char *text, sg_error *error) {
    json_error_t fault;
    json_t *document = json_loads(text, JSON_REJECT_DUPLICATES, &fault);
    if (!document) {
        return SG_FAIL(error, SG_INVALID, "line %d: not valid JSON: %s", fault.line, fault.text);
    }
    sg_text quoted = {0};
    quote_numbers(&quoted, text);
    json_t *twin_document = json_loads(quoted.bytes, 0, &fault);
    json_t *object = scheme_within(document);
    json_t *twin = scheme_within(twin_document);
    restore_rows(object, twin);
    restore_rows(json_object_get(object, "pair"), json_object_get(twin, "pair"));
    const sg_status status = sg_scheme_from_json(scheme, object, error);
    json_decref(twin_document);
    json_decref(document);
    sg_text_clear(&quoted);
    return status;
}
