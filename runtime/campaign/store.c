#include "runtime/campaign/store.h"

#include "base/file.h"
#include "base/memory.h"
#include "runtime/campaign/database.h"
#include "runtime/campaign/records.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char *database_path(const char *directory) {
    return sg_format("%s/campaign.db", directory);
}

bool sg_store_exists(const char *directory) {
    char *path = database_path(directory);
    const bool exists = sg_path_exists(path);
    sg_free(path);
    return exists;
}

static sg_status open_and_read(sqlite3 **database, sg_campaign *campaign, const char *path,
                               bool is_writer, sg_error *error) {
    SG_TRY(sg_database_load(database, path, is_writer, error));
    const int code = sg_records_read(campaign, *database);
    if (code != SQLITE_OK) {
        sg_campaign_clear(campaign);
        return sg_database_fail(code, path, error);
    }
    return SG_OK;
}

sg_status sg_store_read(sg_campaign *campaign, const char *directory, sg_error *error) {
    if (!sg_store_exists(directory)) {
        return SG_FAIL(error, SG_INVALID,
                       "%s holds no campaign.db; name a folder that `splitgen search` has written "
                       "(a sweep has one for each case)",
                       directory);
    }
    char *path = database_path(directory);
    sqlite3 *database = NULL;
    const sg_status status = open_and_read(&database, campaign, path, false, error);
    sqlite3_close(database);
    sg_free(path);
    return status;
}

static sg_status check_subject(const sg_subject *stored, const sg_subject *wanted,
                               const char *directory, sg_error *error) {
    if (sg_subject_equal(stored, wanted)) {
        return SG_OK;
    }
    return SG_FAIL(error, SG_INVALID,
                   "%s holds a campaign on a different problem (%.300s%s%.200s%s); choose another "
                   "folder with -o",
                   directory, stored->problem, stored->options[0] != '\0' ? " " : "",
                   stored->options, stored->parent[0] != '\0' ? ", for a pair" : "");
}

/* A first look, so that a folder that is refused does not even gain a lock file. */
static sg_status check_existing(const char *directory, const sg_subject *subject, sg_error *error) {
    if (!sg_store_exists(directory)) {
        return SG_OK;
    }
    sg_campaign stored = {0};
    SG_TRY(sg_store_read(&stored, directory, error));
    const sg_status status = check_subject(&stored.subject, subject, directory, error);
    sg_campaign_clear(&stored);
    return status;
}

static sg_status take_lock(sg_store *store, const char *directory, sg_error *error) {
    char *path = sg_format("%s/campaign.lock", directory);
    const sg_status status = sg_file_lock(&store->lock, path, error);
    sg_free(path);
    return status == SG_NEGATIVE
               ? SG_FAIL(error, SG_INVALID,
                         "another splitgen is writing to %s; wait for it, or use another "
                         "folder with --shard and merge the two",
                         directory)
               : status;
}

/* A writer that is killed during a save leaves a file. */
static void remove_unfinished_saves(const char *directory) {
    DIR *folder = opendir(directory);
    for (const struct dirent *item; folder != NULL && (item = readdir(folder)) != NULL;) {
        if (fnmatch("campaign.db.+([0-9])-+([0-9]).tmp", item->d_name, FNM_EXTMATCH) == 0) {
            unlinkat(dirfd(folder), item->d_name, 0);
        }
    }
    if (folder != NULL) {
        closedir(folder);
    }
}

/* Replacing the file must not get round its protection, or a link to another disk. */
static sg_status find_target(sg_store *store, sg_error *error) {
    store->target = realpath(store->path, NULL);
    if (store->target == NULL || access(store->target, W_OK) != 0) {
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot write %s: %s", store->path, strerror(errno));
    }
    return SG_OK;
}

void sg_store_init_in_memory(sg_store *store, const sg_subject *subject) {
    *store = (sg_store){.lock = -1, .campaign.subject = *subject};
    store->campaign.subject.problem = sg_strdup(subject->problem);
    store->campaign.subject.options = sg_strdup(subject->options);
    store->campaign.subject.parent = sg_strdup(subject->parent);
}

sg_status sg_store_open(sg_store *store, const char *directory, const sg_subject *subject,
                        sg_error *error) {
    *store = (sg_store){.path = database_path(directory), .lock = -1};
    SG_TRY(check_existing(directory, subject, error));
    SG_TRY(sg_directory_create(directory, error));
    SG_TRY(take_lock(store, directory, error));
    remove_unfinished_saves(directory);
    if (!sg_store_exists(directory)) {
        SG_TRY(sg_database_create(store->path, subject, error));
    }
    SG_TRY(find_target(store, error));
    SG_TRY(open_and_read(&store->database, &store->campaign, store->path, true, error));
    return check_subject(&store->campaign.subject, subject, directory, error);
}

sg_status sg_store_save(sg_store *store, const sg_stream *streams, int count, sg_error *error) {
    if (store->path == NULL) {
        return SG_OK;
    }
    int code = sqlite3_exec(store->database, "BEGIN", NULL, NULL, NULL);
    for (int i = 0; i < count && code == SQLITE_OK; i++) {
        code = sg_records_write(store->database, &streams[i], &store->campaign.subject);
    }
    if (code == SQLITE_OK) {
        code = sqlite3_exec(store->database, "COMMIT", NULL, NULL, NULL);
    }
    if (code == SQLITE_OK) {
        return sg_database_save(store->database, store->target, error);
    }
    sqlite3_exec(store->database, "ROLLBACK", NULL, NULL, NULL);
    return sg_database_fail(code, store->path, error);
}

void sg_store_close(sg_store *store) {
    sqlite3_close(store->database);
    sg_file_unlock(store->lock);
    sg_campaign_clear(&store->campaign);
    sg_free(store->path);
    free(store->target);
    *store = (sg_store){.lock = -1};
}
