#include "gen/template.h"

#include "base/embedded.h"
#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void sg_template_clear(sg_template *values) {
    for (int i = 0; i < values->count; i++) {
        sg_text_clear(&values->values[i].value);
    }
    sg_free(values->values);
    *values = (sg_template){0};
}

static sg_text *find_value(const sg_template *values, const char *key) {
    for (int i = 0; i < values->count; i++) {
        if (strcmp(values->values[i].key, key) == 0) {
            return &values->values[i].value;
        }
    }
    return NULL;
}

void sg_template_move(sg_template *values, const char *key, sg_text *value) {
    sg_text *slot = find_value(values, key);
    if (slot == NULL) {
        values->values = SG_RESIZE(sg_template_value, values->values, values->count + 1);
        values->values[values->count] = (sg_template_value){.key = key};
        slot = &values->values[values->count++].value;
    }
    sg_text_clear(slot);
    *slot = *value;
    *value = (sg_text){0};
}

void sg_template_set(sg_template *values, const char *key, const char *format, ...) {
    sg_text value = {0};
    va_list arguments;
    va_start(arguments, format);
    sg_text_vprintf(&value, format, arguments);
    va_end(arguments);
    sg_template_move(values, key, &value);
}

const char *sg_template_get(const sg_template *values, const char *key) {
    const sg_text *value = find_value(values, key);
    return value != NULL ? sg_text_string(value) : "";
}

void sg_template_flag(sg_template *values, const char *key, bool is_set) {
    sg_template_set(values, key, "%s", is_set ? "yes" : "");
}

typedef struct {
    const char *start; /* the text that the tag replaces */
    const char *end;
    char kind; /* '#', '^', '/', '>', or 0 for a value */
    char name[64];
} tag;

/* Braces that hold no name, as in C's {{0}}, are plain text. */
static bool read_tag(tag *found, const char *at, const char *source) {
    const char *name = at + 2;
    found->kind = 0;
    if (*name != '\0' && strchr("#^/>", *name) != NULL) {
        found->kind = *name++;
    }
    const size_t length =
        strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./");
    if (*name < 'A' || length == 0 || length >= sizeof found->name ||
        strncmp(name + length, "}}", 2) != 0) {
        return false;
    }
    snprintf(found->name, sizeof found->name, "%.*s", (int)length, name);
    found->start = at;
    found->end = name + length + 2;

    const char *line = at;
    while (line > source && line[-1] == ' ') {
        line--;
    }
    if (found->kind != 0 && *found->end == '\n' && (line == source || line[-1] == '\n')) {
        found->start = line;
        found->end++;
    }
    return true;
}

static bool next_tag(tag *found, const char *from, const char *source) {
    for (const char *at = strstr(from, "{{"); at != NULL; at = strstr(at + 1, "{{")) {
        if (read_tag(found, at, source)) {
            return true;
        }
    }
    return false;
}

sg_status sg_template_render(sg_text *text, const char *path, const sg_template *values,
                             sg_error *error) {
    const char *source = sg_embedded_find(sg_embedded_templates, path);
    if (source == NULL) {
        return SG_FAIL(error, SG_ENVIRONMENT, "this build lacks the template %s", path);
    }
    const char *rest = source;
    int hidden = 0; /* how deep inside a dropped section */
    for (tag found; next_tag(&found, rest, source); rest = found.end) {
        const bool opens = found.kind == '#' || found.kind == '^';
        if (hidden > 0) {
            hidden += opens - (found.kind == '/');
            continue;
        }
        sg_text_append(text, rest, (size_t)(found.start - rest));
        if (found.kind == '>') {
            SG_TRY(sg_template_render(text, found.name, values, error));
        } else if (found.kind != '/') {
            const sg_text *value = find_value(values, found.name);
            if (value == NULL) {
                return SG_FAIL(error, SG_ENVIRONMENT, "the template %s has no value for %s", path,
                               found.name);
            }
            if (opens) {
                hidden = (value->length > 0) != (found.kind == '#');
            } else {
                sg_text_append(text, value->bytes, value->length);
            }
        }
    }
    sg_text_add(text, rest);
    return SG_OK;
}
