/* Opens and creates campaign.db. The file may come from anywhere, so nothing in it is trusted. */
#ifndef SG_RUNTIME_CAMPAIGN_DATABASE_H
#define SG_RUNTIME_CAMPAIGN_DATABASE_H

#include "runtime/campaign/campaign.h"

#include <sqlite3.h>

/* Version 2 has the tables of version 1. Its subjects have options that the latter lacks. */
enum { SG_CAMPAIGN_FORMAT_VERSION = 2 };

/* Refuses a foreign, damaged or newer file, and leaves it as it is. On success a read transaction
 * is open, which the caller ends. */
sg_status sg_database_open(sqlite3 **database, const char *path, sg_error *error);

/* The file appears complete or not at all. */
sg_status sg_database_create(const char *path, const sg_subject *subject, sg_error *error);

/* Turns a result code into an error that names the file. */
sg_status sg_database_fail(int code, const char *path, sg_error *error);

#endif
