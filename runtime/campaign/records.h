/* Between a campaign in memory and the rows of its database. Results are SQLite's codes. */
#ifndef SG_RUNTIME_CAMPAIGN_RECORDS_H
#define SG_RUNTIME_CAMPAIGN_RECORDS_H

#include "runtime/campaign/campaign.h"

#include <sqlite3.h>

/* Fills an empty campaign. Rows that make no sense give SQLITE_CORRUPT. */
int sg_records_read(sg_campaign *campaign, sqlite3 *database);

/* Replaces the stream's rows, within the caller's transaction. */
int sg_records_write(sqlite3 *database, const sg_stream *stream, const sg_campaign_spec *spec);

#endif
