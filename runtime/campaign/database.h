/* Opens and creates campaign.db. The file may come from anywhere, so nothing in it is trusted. */
#ifndef SG_RUNTIME_CAMPAIGN_DATABASE_H
#define SG_RUNTIME_CAMPAIGN_DATABASE_H

#include "runtime/campaign/campaign.h"

#include <sqlite3.h>

/* Version 2 has the tables of version 1. Its subjects have options that the latter lacks. */
enum { SG_CAMPAIGN_FORMAT_VERSION = 2 };

/* The campaign is used in a copy in memory, which is saved by replacing the whole file. So a save
 * needs no lock and leaves no journal, and no reader can hold it up or undo it. */

/* Makes that copy. Refuses a foreign, damaged or newer file, and leaves it as it is. Only the
 * campaign's one writer may clear away the journal of a program that was killed. */
sg_status sg_database_load(sqlite3 **database, const char *path, bool is_writer, sg_error *error);

sg_status sg_database_save(sqlite3 *database, const char *path, sg_error *error);

/* Saves a campaign with no work done. */
sg_status sg_database_create(const char *path, const sg_subject *subject, sg_error *error);

/* Turns a result code into an error that names the file. */
sg_status sg_database_fail(int code, const char *path, sg_error *error);

#endif
