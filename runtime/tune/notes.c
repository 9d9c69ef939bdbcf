#include "runtime/tune/notes.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char format_name[] = "splitgen-tuning";

enum { FORMAT_VERSION = 1 };

static const char *const kind_names[] = {"external", "fitted", "probe", "candidate", "untuned"};

void sg_notes_init(sg_notes *notes, const char *columns) {
    *notes = (sg_notes){.noise = NAN, .first_error = NAN};
    snprintf(notes->columns.text, sizeof notes->columns.text, "%s", columns);
}

void sg_notes_forget_runs(sg_notes *notes) {
    while (notes->fit_count > 0) {
        sg_free(notes->fits[--notes->fit_count].options);
    }
    notes->is_checked = false;
    notes->noise = notes->first_error = NAN;
}

void sg_notes_clear(sg_notes *notes) {
    sg_notes_forget_runs(notes);
    for (int i = 0; i < notes->origin_count; i++) {
        sg_free(notes->origins[i].problem);
    }
    sg_free(notes->origins);
    sg_free(notes->fits);
    *notes = (sg_notes){0};
}

static sg_origin_note *find_origin(const sg_notes *notes, const char *problem, uint64_t key) {
    for (int i = 0; i < notes->origin_count; i++) {
        sg_origin_note *note = &notes->origins[i];
        if (note->key == key && (problem == NULL || strcmp(note->problem, problem) == 0)) {
            return note;
        }
    }
    return NULL;
}

sg_scheme_origin sg_notes_origin(const sg_notes *notes, const char *problem, uint64_t key) {
    const sg_origin_note *note = find_origin(notes, problem, key);
    return note != NULL ? note->origin : (sg_scheme_origin){SG_EXTERNAL, 0, 0};
}

void sg_notes_set_origin(sg_notes *notes, const char *problem, uint64_t key,
                         sg_scheme_origin origin) {
    sg_origin_note *note = find_origin(notes, problem, key);
    if (note == NULL) {
        notes->origins = SG_RESIZE(sg_origin_note, notes->origins, notes->origin_count + 1);
        notes->origins[notes->origin_count++] = (sg_origin_note){sg_strdup(problem), key, origin};
    } else if (origin.kind > note->origin.kind) {
        note->origin = origin;
    }
}

const sg_fit_note *sg_notes_fit(const sg_notes *notes, const char *options) {
    for (int i = 0; i < notes->fit_count; i++) {
        if (strcmp(notes->fits[i].options, options) == 0) {
            return &notes->fits[i];
        }
    }
    return NULL;
}

void sg_notes_add_fit(sg_notes *notes, const char *options, int64_t starts, int64_t islands) {
    notes->fits = SG_RESIZE(sg_fit_note, notes->fits, notes->fit_count + 1);
    notes->fits[notes->fit_count++] = (sg_fit_note){sg_strdup(options), starts, islands};
}

static void read_origins(sg_notes *notes, const char *problem, json_t *origins) {
    const char *key = NULL;
    json_t *item = NULL;
    json_object_foreach(origins, key, item) {
        const char *name = "";
        json_int_t hits = 0;
        json_int_t islands = 0;
        json_unpack(item, "{s:s, s:I, s:I}", "role", &name, "hits", &hits, "islands", &islands);
        for (sg_origin_kind kind = SG_DIRECTLY_FITTED; kind <= SG_UNTUNED; kind++) {
            if (strcmp(name, kind_names[kind]) == 0) {
                sg_notes_set_origin(notes, problem, strtoull(key, NULL, 16),
                                    (sg_scheme_origin){kind, hits, islands});
            }
        }
    }
}

static double read_size(const json_t *object, const char *key) {
    const json_t *value = json_object_get(object, key);
    return json_is_number(value) && json_number_value(value) >= 0 ? json_number_value(value) : NAN;
}

static void read_content(sg_notes *notes, json_t *object) {
    const char *first = json_string_value(json_object_get(object, "first"));
    snprintf(notes->first_run.text, sizeof notes->first_run.text, "%s", first != NULL ? first : "");
    notes->is_checked = json_is_true(json_object_get(object, "vetted"));
    notes->noise = read_size(object, "noise");
    notes->first_error = read_size(object, "error");
    const char *key = NULL;
    json_t *item = NULL;
    json_object_foreach(json_object_get(object, "problems"), key, item) {
        read_origins(notes, key, item);
    }
    json_object_foreach(json_object_get(object, "finished"), key, item) {
        json_int_t starts = 0;
        json_int_t islands = 0;
        if (json_unpack(item, "{s:I, s:I}", "starts", &starts, "islands", &islands) == 0) {
            sg_notes_add_fit(notes, key, starts, islands);
        }
    }
}

sg_status sg_notes_from_json(sg_notes *notes, json_t *object, const char *directory,
                             sg_error *error) {
    const char *format = "";
    const char *columns = "";
    int version = 0;
    json_unpack(object, "{s:s, s:i, s:s}", "format", &format, "version", &version, "columns",
                &columns);
    if (strcmp(format, format_name) != 0 || version < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "%s/tuning.json is damaged, or not splitgen's; move it away, or choose "
                       "another folder with -o",
                       directory);
    }
    if (version > FORMAT_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "%s/tuning.json has format version %d, and this splitgen reads up to "
                       "version %d; use a newer splitgen",
                       directory, version, FORMAT_VERSION);
    }
    if (strcmp(columns, notes->columns.text) != 0) {
        return SG_FAIL(error, SG_INVALID,
                       "the runs in %s had a TABLE with the columns '%.60s', and this problem has "
                       "'%s'; choose another folder with -o",
                       directory, columns, notes->columns.text);
    }
    read_content(notes, object);
    return SG_OK;
}

/* The object under this key, which is made if need be; NULL if the key is no UTF-8. */
static json_t *section(json_t *object, const char *key) {
    if (json_object_get(object, key) == NULL) {
        json_object_set_new(object, key, json_object());
    }
    return json_object_get(object, key);
}

json_t *sg_notes_to_json(const sg_notes *notes) {
    json_t *object =
        json_pack("{s:s, s:i, s:s, s:b, s:s*, s:o*, s:o*}", "format", format_name, "version",
                  FORMAT_VERSION, "columns", notes->columns.text, "vetted", notes->is_checked,
                  "first", notes->is_checked ? notes->first_run.text : NULL, "noise",
                  json_real(notes->noise), "error", json_real(notes->first_error));
    for (int i = 0; i < notes->origin_count; i++) {
        const sg_origin_note *note = &notes->origins[i];
        char key[20];
        snprintf(key, sizeof key, "%016" PRIx64, note->key);
        json_object_set_new(section(section(object, "problems"), note->problem), key,
                            json_pack("{s:s, s:I, s:I}", "role", kind_names[note->origin.kind],
                                      "hits", (json_int_t)note->origin.hits, "islands",
                                      (json_int_t)note->origin.islands));
    }
    for (int i = 0; i < notes->fit_count; i++) {
        const sg_fit_note *note = &notes->fits[i];
        json_object_set_new(section(object, "finished"), note->options,
                            json_pack("{s:I, s:I}", "starts", (json_int_t)note->starts, "islands",
                                      (json_int_t)note->islands));
    }
    return object;
}
