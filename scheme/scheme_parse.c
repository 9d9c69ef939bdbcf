
#include "base/memory.h"
#include "scheme/scheme_json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Deeper ones would be written with more indentation than content. */
enum { MOST_DEPTH = 32 };

static bool fits_jansson(const char *number, size_t length) {
    enum { WHOLE_DIGITS = 18 };
    return strcspn(number, ".eE") < length ? isfinite(strtod(number, NULL))
                                           : length - (*number == '-') <= WHOLE_DIGITS;
}

/* Appends the text with its numbers in quotes: all, as Jansson would round them to doubles, or
 * those that it cannot hold. */
static sg_status quote_numbers(sg_text *quoted, const char *text, bool all, sg_error *error) {
    for (int depth = 0, line = 1; *text;) {
        size_t length = 1;
        const bool is_number = strchr("-0123456789", *text);
        if (*text == '"') {
            for (; text[length] && text[length] != '"'; length++) {
                length += text[length] == '\\' && text[length + 1];
            }
            length += text[length] != '\0';
        } else if (is_number) {
            length = strspn(text, "+-.0123456789eE");
        }
        depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
        line += *text == '\n';
        if (depth > MOST_DEPTH) {
            return SG_FAIL(error, SG_INVALID,
                           "line %d: lists and objects are nested past the limit of %d; flatten or "
                           "remove that key",
                           line, MOST_DEPTH);
        }
        char *number = is_number && !all ? sg_format("%.*s", (int)length, text) : NULL;
        const char *quote = is_number && (all || !fits_jansson(number, length)) ? "\"" : "";
        sg_free(number);
        sg_text_add(quoted, quote);
        sg_text_append(quoted, text, length);
        sg_text_add(quoted, quote);
        text += length;
    }
    return SG_OK;
}

static sg_status load(json_t **document, const char *text, bool quotes_all, sg_error *error) {
    sg_text quoted = {0};
    sg_status status = quote_numbers(&quoted, text, quotes_all, error);
    json_error_t fault;
    *document = status == SG_OK
                    ? json_loads(sg_text_string(&quoted), JSON_REJECT_DUPLICATES, &fault)
                    : NULL;
    if (status == SG_OK && !*document) {
        status = SG_FAIL(error, SG_INVALID, "line %d: not valid JSON: %s", fault.line, fault.text);
    }
    sg_text_clear(&quoted);
    return status;
}

/* Replaces the coefficients by their twins, which have every digit; other keys keep their types. */
static void restore_digits(json_t *object, json_t *twin, bool is_outermost) {
    for (void *item = json_object_iter(object); item; item = json_object_iter_next(object, item)) {
        const char *key = json_object_iter_key(item);
        if ((strlen(key) == 1 && strchr("abcdABCD", *key)) || strcasecmp(key, "gradient") == 0 ||
            (!is_outermost && strcasecmp(key, "kappa") == 0)) {
            json_object_iter_set(object, item, json_object_get(twin, key));
        } else if (is_outermost &&
                   (strcasecmp(key, "pair") == 0 || strcasecmp(key, "processor") == 0)) {
            restore_digits(json_object_iter_value(item), json_object_get(twin, key), false);
        }
    }
}

static json_t *scheme_within(json_t *document) {
    json_t *best = json_array_get(json_object_get(document, "schemes"), 0);
    return best && !json_object_get(document, "a") ? best : document;
}

sg_status sg_scheme_parse_json(sg_scheme *scheme, bool *is_foreign, const char *text,
                               sg_error *error) {
    json_t *document = NULL;
    json_t *twin = NULL;
    sg_status status = load(&document, text, false, error);
    status = status == SG_OK ? load(&twin, text, true, error) : status;
    if (status == SG_OK) {
        json_t *object = scheme_within(document);
        if (is_foreign) {
            *is_foreign = !json_object_get(object, "a") && !json_object_get(object, "A") &&
                          !json_object_get(object, "format");
        }
        restore_digits(object, scheme_within(twin), true);
        status = sg_scheme_from_json(scheme, object, error);
    }
    json_decref(twin);
    json_decref(document);
    return status;
}
