#include "jobs/load.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/search/results.h"
#include "runtime/campaign/store.h"
#include "scheme/catalog.h"
#include "scheme/tables/read.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static sg_status load_file(sg_scheme *scheme, const char *path, sg_error *error) {
    sg_text content = {0};
    sg_status status = sg_file_read(&content, path, SG_MAX_TABLE_BYTES, error);
    if (status == SG_OK) {
        status = sg_scheme_parse(scheme, sg_text_string(&content), content.length, error);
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
        status = SG_FAIL(error, SG_INVALID, "the campaign in %s has %d schemes, so no number %d",
                         directory, results.distinct, rank);
    }
    sg_results_clear(&results);
    return status;
}

static sg_status load_campaign(sg_scheme *scheme, const char *directory, int rank,
                               sg_error *error) {
    /* `pair` leaves just this file where it had nothing to search, or searched several cases. */
    char *best = sg_format("%s/best.json", directory);
    const bool is_file =
        rank == 1 && !sg_store_exists(directory) && sg_path_exists(best) && !sg_is_directory(best);
    const sg_status status =
        is_file ? load_file(scheme, best, error) : load_result(scheme, directory, rank, error);
    sg_free(best);
    return status;
}

static sg_status load_ranked(sg_scheme *scheme, const char *directory, const char *rank,
                             sg_error *error) {
    char *end = NULL;
    const long number = strtol(rank, &end, 10);
    if (*end || number < 1 || number > INT_MAX) {
        return SG_FAIL(error, SG_INVALID, "'%s' is no rank; %s:1 is the best scheme there", rank,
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
    sg_error_set(error,
                 "'%s' is no file, campaign directory or catalog name; the nearest names are %s "
                 "(`splitgen catalog` lists all)",
                 argument, sg_text_string(&nearest));
    sg_text_clear(&nearest);
    return SG_INVALID;
}

sg_status sg_scheme_load(sg_scheme *scheme, const char *argument, sg_error *error) {
    if (strcmp(argument, "-") == 0 || (sg_path_exists(argument) && !sg_is_directory(argument))) {
        return load_file(scheme, argument, error);
    }
    const int index = sg_catalog_find(argument);
    /* A folder of exported code may well be named after its scheme. */
    if (sg_is_directory(argument) && (index < 0 || sg_store_exists(argument))) {
        return load_campaign(scheme, argument, 1, error);
    }
    if (index >= 0) {
        return sg_catalog_load(scheme, index, error);
    }
    const char *colon = strrchr(argument, ':');
    char *directory = sg_format("%.*s", colon ? (int)(colon - argument) : 0, argument);
    const sg_status status = colon && sg_is_directory(directory)
                                 ? load_ranked(scheme, directory, colon + 1, error)
                                 : refuse(argument, error);
    sg_free(directory);
    return status;
}
