/* Reads and writes the SQLite file of a campaign. It may come from anywhere, so nothing in it is
 * trusted. Other programs may have it open, so it is changed only by transactions. */
#ifndef SG_RUNTIME_CAMPAIGN_DATABASE_H
#define SG_RUNTIME_CAMPAIGN_DATABASE_H

#include "runtime/campaign/campaign.h"

#include <sqlite3.h>

/* All versions have the same tables. Each has options that the earlier ones lack. */
enum { SG_CAMPAIGN_FORMAT_VERSION = 3 };

/* Fills an empty campaign, which stays empty on failure, and changes no file. A foreign, damaged or
 * newer database is SG_INVALID, and any other failure SG_ENVIRONMENT. */
sg_status sg_database_read(sg_campaign *campaign, const char *path, sg_error *error);

/* The same for the campaign's one writer. Close the connection whatever the outcome. */
sg_status sg_database_open(sqlite3 **database, sg_campaign *campaign, const char *path,
                           sg_error *error);

/* Replaces the rows of the streams in one transaction. SG_NEGATIVE if another connection's lock
 * prevents it. */
sg_status sg_database_write(sqlite3 *database, const sg_campaign *campaign, const char *path,
                            sg_error *error);

/* Writes a whole new database, under a name that no connection has open. */
sg_status sg_database_create(const char *path, const sg_campaign *campaign, sg_error *error);

/* Reads such a file without connecting to it, so that it may be replaced at any time. */
sg_status sg_database_read_whole(sg_campaign *campaign, const char *path, sg_error *error);

#endif
