#include "jobs/load.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/search/results.h"
#include "reader/name.h"
#include "runtime/campaign/store.h"
#include "scheme/catalog.h"

#include <complex.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

static bool is_a_file(const char *path) {
    return sg_path_exists(path) && !sg_is_directory(path);
}

static sg_status load_file(sg_scheme *scheme, sg_provenance *provenance, const char *path,
                           sg_read_options options, sg_error *error) {
    options.path = path;
    sg_text content = {0};
    sg_status status = sg_file_read(&content, path, SG_MAX_TABLE_BYTES, error);
    if (status == SG_OK) {
        status = sg_scheme_read(scheme, provenance, sg_text_string(&content), content.length,
                                &options, error);
        if (status != SG_OK) {
            sg_error_prefix(error, "%s", strcmp(path, "-") == 0 ? "standard input" : path);
        }
    }
    sg_text_clear(&content);
    return status;
}

static sg_status load_result(sg_scheme *scheme, const char *directory, int rank, sg_error *error) {
    sg_results results;
    SG_TRY(sg_results_read(&results, directory, rank - 1, 1, error));
    sg_status status = SG_OK;
    if (results.count > 0) {
        sg_scheme_init_copy(scheme, &results.items[0].scheme);
    } else {
        status = SG_FAIL(error, SG_INVALID,
                         "the campaign in %s has %d schemes, so there is no number %d", directory,
                         results.distinct, rank);
    }
    sg_results_clear(&results);
    return status;
}

static sg_status load_campaign(sg_scheme *scheme, const char *directory, int rank,
                               sg_error *error) {
    /* `pair` leaves just this file where it had nothing to search, or searched several cases. */
    char *best = sg_format("%s/best.json", directory);
    const bool is_file = rank == 1 && !sg_store_exists(directory) && is_a_file(best);
    const sg_status status =
        is_file ? sg_scheme_load(scheme, best, error) : load_result(scheme, directory, rank, error);
    sg_free(best);
    return status;
}

static sg_status load_ranked(sg_scheme *scheme, const char *directory, const char *rank,
                             sg_error *error) {
    char *end = NULL;
    const long number = strtol(rank, &end, 10);
    if (*end || number < 1 || number > INT_MAX) {
        return SG_FAIL(error, SG_INVALID,
                       "'%s' is not a rank (1, 2, ...); %s:1 is the best scheme there", rank,
                       directory);
    }
    return load_campaign(scheme, directory, (int)number, error);
}

static sg_status refuse(const char *argument, sg_error *error) {
    if (strpbrk(argument, "/.:")) {
        return SG_FAIL(error, SG_INVALID, "there is no file or campaign directory '%s'", argument);
    }
    sg_text nearest = {0};
    sg_catalog_format_nearest(&nearest, argument);
    sg_error_set(
        error,
        "'%s' is not a file, a campaign directory or a catalog name; the nearest names are %s "
        "(`splitgen catalog` lists all)",
        argument, sg_text_string(&nearest));
    sg_text_clear(&nearest);
    return SG_INVALID;
}

/* DIR:N or FILE:TABLE */
static sg_status load_part(sg_scheme *scheme, sg_provenance *provenance, const char *argument,
                           sg_read_options options, sg_error *error) {
    const char *colon = strrchr(argument, ':');
    if (!colon) {
        return refuse(argument, error);
    }
    char *whole = sg_format("%.*s", (int)(colon - argument), argument);
    options.table = colon + 1;
    const sg_status status = sg_is_directory(whole) ? load_ranked(scheme, whole, colon + 1, error)
                             : is_a_file(whole) && colon[1]
                                 ? load_file(scheme, provenance, whole, options, error)
                                 : refuse(argument, error);
    sg_free(whole);
    return status;
}

sg_status sg_scheme_load_as(sg_scheme *scheme, sg_provenance *provenance, const char *argument,
                            const sg_read_options *options, sg_error *error) {
    if (strcmp(argument, "-") == 0 || is_a_file(argument)) {
        return load_file(scheme, provenance, argument, *options, error);
    }
    const int index = sg_catalog_find(argument);
    /* A folder of exported code may well be named after its scheme. */
    if (sg_is_directory(argument) && (index < 0 || sg_store_exists(argument))) {
        return load_campaign(scheme, argument, 1, error);
    }
    return index >= 0 ? sg_catalog_load(scheme, index, error)
                      : load_part(scheme, provenance, argument, *options, error);
}

sg_status sg_scheme_load(sg_scheme *scheme, const char *argument, sg_error *error) {
    sg_provenance unused = {0};
    const sg_status status =
        sg_scheme_load_as(scheme, &unused, argument, &(sg_read_options){0}, error);
    sg_provenance_clear(&unused);
    return status;
}

void sg_provenance_tell(const sg_provenance *provenance, sg_observer *observer) {
    const bool needs_warning = provenance->is_guessed || provenance->pitfalls.length > 0;
    json_t *remarks = sg_provenance_remarks(provenance);
    sg_text text = {0};
    for (size_t i = 0; i < json_array_size(remarks); i++) {
        sg_text_printf(&text, "%s%s", i > 0 ? "\n  " : "",
                       json_string_value(json_array_get(remarks, i)));
    }
    if (text.length > 0) {
        (needs_warning ? sg_observer_warn : sg_observer_notice)(observer, "read as: %s",
                                                                text.bytes);
    }
    if (provenance->wrong_time.length > 0) {
        sg_observer_warn(observer, "%s", provenance->wrong_time.bytes);
    }
    sg_text_clear(&text);
    json_decref(remarks);
}

void sg_provenance_show_table(const sg_provenance *provenance, const sg_table *table,
                              sg_observer *observer) {
    if (!provenance->language || strcmp(provenance->language, "text") == 0) {
        return;
    }
    const sg_frame frame = sg_table_frame(table);
    sg_observer_notice(
        observer,
        "splitgen vouches for this table, and not for the program that it was taken from:");
    for (int row = 0; row < sg_frame_letters(frame); row++) {
        sg_text text = {0};
        for (int stage = 0; stage < table->stages; stage++) {
            const sg_complex entry = sg_number_value(
                &table->coefficients[sg_frame_entry(frame, stage * sg_frame_letters(frame) + row)]);
            sg_text_printf(&text, "%s%.10g", stage > 0 ? ", " : "", creal(entry));
            if (cimag(entry) != 0) {
                sg_text_printf(&text, "%+.10gi", cimag(entry));
            }
        }
        sg_observer_notice(observer, "  %s = %s",
                           sg_row_names[row < table->operators ? row : SG_ROW_GRADIENT],
                           text.bytes);
        sg_text_clear(&text);
    }
}
