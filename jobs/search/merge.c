#include "jobs/search/merge.h"

#include "runtime/campaign/store.h"

/* All are read before anything is written, so one bad folder changes nothing. */
static sg_status read_all(sg_campaign *all, const sg_merge_request *request, sg_error *error) {
    const char *first = request->sources[0];
    sg_status status = sg_store_read(all, first, error);
    for (int i = 1; i < request->count && status == SG_OK; i++) {
        sg_campaign next = {0};
        SG_TRY(sg_store_read(&next, request->sources[i], error));
        if (sg_campaign_spec_equal(&all->spec, &next.spec)) {
            sg_campaign_merge(all, &next);
        } else {
            status = SG_FAIL(error, SG_INVALID,
                             "%s and %s hold campaigns on different problems; `splitgen list` "
                             "shows which",
                             first, request->sources[i]);
        }
        sg_campaign_clear(&next);
    }
    return status;
}

static sg_status merge_into(sg_results *results, sg_store *store, const sg_campaign *all,
                            const sg_merge_request *request, sg_error *error) {
    SG_TRY(sg_store_open(store, request->directory, &all->spec, error));
    sg_campaign *merged = &store->campaign;
    sg_campaign_merge(merged, all);
    SG_TRY(sg_store_save(store, NULL, error));
    SG_TRY(sg_results_of_stored(results, merged, request->directory, 0, request->top, error));
    return results->count > 0 ? sg_result_write_best(request->directory, results->items, error)
                              : SG_OK;
}

sg_status sg_merge(sg_results *results, const sg_merge_request *request, sg_error *error) {
    *results = (sg_results){0};
    sg_campaign all = {0};
    sg_store store = {.lock = -1};
    sg_status status = read_all(&all, request, error);
    if (status == SG_OK) {
        status = merge_into(results, &store, &all, request, error);
    }
    sg_store_close(&store);
    sg_campaign_clear(&all);
    return status;
}
