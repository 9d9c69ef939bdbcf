/* A campaign on disk: DIRECTORY/campaign.db, with one writer and any number of readers.
 * While a reader's transaction keeps the writer out, saves go to DIRECTORY/campaign.pending, which
 * counts as part of the campaign. */
#ifndef SG_RUNTIME_CAMPAIGN_STORE_H
#define SG_RUNTIME_CAMPAIGN_STORE_H

#include "runtime/campaign/campaign.h"

bool sg_store_exists(const char *directory);

/* Refuses the folder of a tuning, running or not, whose best.json a search would replace. */
sg_status sg_store_refuse_tuning(const char *directory, sg_error *error);

/* Fills an empty campaign, which stays empty on failure. Works while a search runs. */
sg_status sg_store_read(sg_campaign *campaign, const char *directory, sg_error *error);

typedef struct {
    char *path;
    char *pending_path;
    bool has_pending;
    struct sqlite3 *database;
    int lock;
    sg_campaign campaign; /* as read on opening */
} sg_store;

/* Becomes the one writer of a campaign, which is created if need be. Another specification or
 * another writer is refused, and nothing changes. Close the store whatever the outcome. */
sg_status sg_store_open(sg_store *store, const char *directory, const sg_campaign_spec *spec,
                        sg_error *error);

/* An empty campaign that is never written. */
void sg_store_init_in_memory(sg_store *store, const sg_campaign_spec *spec);

/* Saves a copy of the one stream that has changed, or the whole campaign if that is NULL. A failure
 * saves nothing, and can be tried again. */
sg_status sg_store_save(sg_store *store, const sg_stream *changed, sg_error *error);

void sg_store_close(sg_store *store);

#endif
