/* Writes the runs and notes of a tuning to its folder, and reads them back. */
#include "runtime/tune/journal.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "scheme/scheme_json.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_FILE_BYTES = 16 << 20 };

static char *run_path(const sg_journal *journal, sg_run_key key) {
    return sg_format("%s/%s.json", journal->folder, sg_run_name(key).text);
}

sg_status sg_journal_write(const sg_journal *journal, const char *name, const json_t *value,
                           sg_error *error) {
    if (journal->directory == NULL) {
        return SG_OK;
    }
    char *path = sg_format("%s/%s.json", journal->directory, name);
    sg_text content = {0};
    sg_json_format(&content, value);
    const sg_status status = sg_file_write(path, &content, error);
    sg_text_clear(&content);
    sg_free(path);
    return status;
}

/* The value stays NULL if the file is no JSON. */
static sg_status read_json(json_t **value, const char *path, sg_error *error) {
    sg_text content = {0};
    const sg_status status = sg_file_read(&content, path, MOST_FILE_BYTES, error);
    *value = status == SG_OK ? json_loadb(sg_text_string(&content), content.length, 0, NULL) : NULL;
    sg_text_clear(&content);
    return status;
}

static json_t *run_to_json(const sg_simulation *run) {
    json_t *object = json_pack("{s:o, s:I, s:i, s:f}", "scheme", sg_scheme_to_json(&run->scheme),
                               "steps", (json_int_t)run->key.steps, "case", run->key.case_number,
                               "seconds", run->seconds);
    if (run->end != SG_SIMULATION_DONE) {
        char *failure = sg_plain_text(run->failure, 400);
        json_object_set_new(object, "failure", json_string(failure));
        sg_free(failure);
        if (run->end == SG_SIMULATION_TIMED_OUT) {
            json_object_set_new(object, "timeout", json_real(run->timeout));
        }
        return object;
    }
    json_t *values = json_array();
    for (int i = 0; i < run->count; i++) {
        json_array_append_new(values, json_real(run->values[i]));
    }
    json_object_set_new(object, "values", values);
    return object;
}

static bool read_values(sg_simulation *run, const json_t *list) {
    const size_t count = json_array_size(list);
    double *values = SG_NEW(double, count);
    bool are_numbers = true;
    for (size_t i = 0; i < count; i++) {
        are_numbers = are_numbers && json_is_number(json_array_get(list, i));
        values[i] = json_number_value(json_array_get(list, i));
    }
    sg_simulation_take(run, values, (long)count);
    sg_free(values);
    return are_numbers && run->end == SG_SIMULATION_DONE;
}

static bool read_run(sg_simulation *run, json_t *object, sg_table_form form) {
    json_t *scheme = NULL;
    json_t *values = NULL;
    const char *failure = NULL;
    json_int_t steps = 0;
    sg_error ignored;
    if (json_unpack(object, "{s:o, s:I, s:i, s:F, s?s, s?F, s?o}", "scheme", &scheme, "steps",
                    &steps, "case", &run->key.case_number, "seconds", &run->seconds, "failure",
                    &failure, "timeout", &run->timeout, "values", &values) != 0 ||
        steps < 1 || sg_scheme_from_json(&run->scheme, scheme, &ignored) != SG_OK) {
        return false;
    }
    const sg_table *table = &run->scheme.table;
    run->key.table = sg_scheme_key(&run->scheme, form);
    run->key.steps = (long)steps;
    if (failure != NULL) {
        sg_simulation_fail(run, run->timeout > 0 ? SG_SIMULATION_TIMED_OUT : SG_SIMULATION_FAILED,
                           "%s", failure);
    }
    return table->operators == form.operators &&
           table->structure.has_gradient <= form.has_gradient &&
           (failure != NULL || read_values(run, values));
}

static void append(sg_journal *journal, sg_simulation *run) {
    journal->runs = sg_resize(journal->runs, (size_t)journal->count + 1, sizeof(void *));
    journal->runs[journal->count++] = run;
}

/* A run's name follows from its content, so a table that was edited shows too. */
static bool load_run(sg_journal *journal, const char *path, sg_table_form form) {
    json_t *object = NULL;
    sg_error ignored;
    read_json(&object, path, &ignored);
    sg_simulation *run = SG_NEW(sg_simulation, 1);
    bool is_whole = object != NULL && read_run(run, object, form);
    char *proper_path = run_path(journal, run->key);
    is_whole = is_whole && strcmp(path, proper_path) == 0;
    if (is_whole) {
        append(journal, run);
    } else {
        sg_simulation_free(run);
    }
    sg_free(proper_path);
    json_decref(object);
    return is_whole;
}

static int is_run_file(const struct dirent *entry) {
    const char *ending = strrchr(entry->d_name, '.');
    return ending != NULL && strcmp(ending, ".json") == 0;
}

static void load_runs(sg_journal *journal, sg_table_form form, sg_observer *observer) {
    struct dirent **entries = NULL;
    const int count = scandir(journal->folder, &entries, is_run_file, alphasort);
    for (int i = 0; i < count; i++) {
        char *path = sg_format("%s/%s", journal->folder, entries[i]->d_name);
        if (!load_run(journal, path, form)) {
            char *shown = sg_plain_text(path, 400);
            sg_observer_warn(observer, "%s is damaged, and is left out.", shown);
            sg_free(shown);
        }
        sg_free(path);
        free(entries[i]);
    }
    free(entries);
}

static sg_status load_notes(sg_journal *journal, const char *path, sg_error *error) {
    json_t *object = NULL;
    SG_TRY(read_json(&object, path, error));
    const sg_status status = sg_notes_from_json(&journal->notes, object, journal->directory, error);
    json_decref(object);
    return status;
}

static sg_status take_folder(sg_journal *journal, sg_error *error) {
    SG_TRY(sg_directory_create(journal->folder, error));
    char *lock = sg_format("%s/tuning.lock", journal->directory);
    char *notes = sg_format("%s/tuning.json", journal->directory);
    sg_status status = sg_file_lock(&journal->lock, lock, error);
    if (status == SG_NEGATIVE) {
        status = SG_FAIL(
            error, SG_INVALID,
            "another splitgen is tuning in %s; wait for it, or choose another folder with -o",
            journal->directory);
    }
    if (status == SG_OK && sg_path_exists(notes)) {
        status = load_notes(journal, notes, error);
    }
    sg_free(notes);
    sg_free(lock);
    return status;
}

sg_status sg_journal_open(sg_journal *journal, const char *directory, sg_table_form form,
                          sg_observer *observer, sg_error *error) {
    char columns[60];
    snprintf(columns, sizeof columns, "%.*s%s%s%s", 2 * form.operators - 1, "a b c d",
             form.has_gradient ? " gradient" : "", form.is_complex ? ", complex" : "",
             form.has_processor ? ", processed" : "");
    *journal = (sg_journal){.directory = sg_strdup(directory), .lock = -1};
    sg_notes_init(&journal->notes, columns);
    if (directory == NULL) {
        return SG_OK;
    }
    journal->folder = sg_format("%s/runs", directory);
    SG_TRY(take_folder(journal, error));
    load_runs(journal, form, observer);
    return SG_OK;
}

void sg_journal_close(sg_journal *journal) {
    for (int i = 0; i < journal->count; i++) {
        sg_simulation_free(journal->runs[i]);
    }
    sg_file_unlock(journal->lock);
    sg_notes_clear(&journal->notes);
    sg_free(journal->runs);
    sg_free(journal->folder);
    sg_free(journal->directory);
    *journal = (sg_journal){.lock = -1};
}

sg_simulation *sg_journal_find(const sg_journal *journal, sg_run_key key) {
    for (int i = 0; i < journal->count; i++) {
        if (sg_run_keys_equal(journal->runs[i]->key, key)) {
            return journal->runs[i];
        }
    }
    return NULL;
}

const sg_simulation *sg_journal_quickest(const sg_journal *journal, int case_number) {
    const sg_simulation *quickest = NULL;
    for (int i = 0; i < journal->count; i++) {
        const sg_simulation *run = journal->runs[i];
        if (run->values != NULL && (case_number == 0 || run->key.case_number == case_number) &&
            (quickest == NULL || run->seconds < quickest->seconds)) {
            quickest = run;
        }
    }
    return quickest;
}

sg_status sg_journal_add(sg_journal *journal, sg_simulation *run, sg_error *error) {
    for (int i = journal->count - 1; i >= 0; i--) {
        if (sg_run_keys_equal(journal->runs[i]->key, run->key)) {
            sg_journal_drop(journal, i);
        }
    }
    append(journal, run);
    if (journal->directory == NULL || run->end == SG_SIMULATION_KILLED) {
        return SG_OK;
    }
    char *name = sg_format("runs/%s", sg_run_name(run->key).text);
    json_t *object = run_to_json(run);
    const sg_status status = sg_journal_write(journal, name, object, error);
    json_decref(object);
    sg_free(name);
    return status;
}

void sg_journal_discard(const sg_journal *journal, int index) {
    if (journal->directory != NULL) {
        char *path = run_path(journal, journal->runs[index]->key);
        unlink(path);
        sg_free(path);
    }
}

void sg_journal_drop(sg_journal *journal, int index) {
    sg_journal_discard(journal, index);
    sg_simulation_free(journal->runs[index]);
    journal->runs[index] = journal->runs[--journal->count];
}

sg_status sg_journal_save_notes(const sg_journal *journal, sg_error *error) {
    json_t *object = sg_notes_to_json(&journal->notes);
    const sg_status status = sg_journal_write(journal, "tuning", object, error);
    json_decref(object);
    return status;
}
