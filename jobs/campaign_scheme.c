#include "jobs/campaign_scheme.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/load.h"
#include "jobs/search/results.h"
#include "runtime/campaign/store.h"

static sg_status load_ranked(sg_scheme *scheme, const char *directory, int rank, sg_error *error) {
    cli_results results;
    SG_TRY(cli_results_read(&results, directory, rank - 1, 1, error));
    sg_status status = SG_OK;
    if (results.count > 0) {
        sg_scheme_init_copy(scheme, &results.items[0].scheme);
    } else {
        status = SG_FAIL(error, SG_INVALID, "the campaign in %s has %d schemes, so no number %d",
                         directory, results.distinct, rank);
    }
    cli_results_clear(&results);
    return status;
}

sg_status cli_campaign_scheme(sg_scheme *scheme, const char *directory, int rank, sg_error *error) {
    /* `pair` leaves just this file where it had nothing to search, or searched several cases. */
    char *best = sg_format("%s/best.json", directory);
    const bool is_file =
        rank == 1 && !sg_store_exists(directory) && sg_path_exists(best) && !sg_is_directory(best);
    const sg_status status = is_file ? cli_scheme_load(scheme, best, error)
                                     : load_ranked(scheme, directory, rank, error);
    sg_free(best);
    return status;
}
