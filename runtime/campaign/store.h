/* A campaign on disk: DIRECTORY/campaign.db, with one writer and any number of readers. */
#ifndef SG_RUNTIME_CAMPAIGN_STORE_H
#define SG_RUNTIME_CAMPAIGN_STORE_H

#include "runtime/campaign/campaign.h"

bool sg_store_exists(const char *directory);

/* Fills an empty campaign, which stays empty on failure. Works while a search runs. */
sg_status sg_store_read(sg_campaign *campaign, const char *directory, sg_error *error);

typedef struct {
    char *path;
    char *target; /* the same without links */
    struct sqlite3 *database;
    int lock;
    sg_campaign campaign; /* as read on opening */
} sg_store;

/* Becomes the one writer of a campaign, which is created if need be. Another subject or another
 * writer is refused, and nothing changes. Close the store whatever the outcome. */
sg_status sg_store_open(sg_store *store, const char *directory, const sg_subject *subject,
                        sg_error *error);

/* An empty campaign that is never written. */
void sg_store_init_in_memory(sg_store *store, const sg_subject *subject);

/* All of the streams, or on failure none; it can then be tried again. */
sg_status sg_store_save(sg_store *store, const sg_stream *streams, int count, sg_error *error);

void sg_store_close(sg_store *store);

#endif
