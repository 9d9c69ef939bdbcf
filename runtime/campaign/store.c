#include "runtime/campaign/store.h"

#include "base/file.h"
#include "base/memory.h"
#include "runtime/campaign/database.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <string.h>
#include <unistd.h>

static const char database_name[] = "campaign.db";
static const char pending_name[] = "campaign.pending";

static bool holds(const char *directory, const char *name) {
    char *path = sg_format("%s/%s", directory, name);
    const bool exists = sg_path_exists(path);
    sg_free(path);
    return exists;
}

bool sg_store_exists(const char *directory) {
    return holds(directory, database_name);
}

/* Earlier releases could leave a campaign and a tuning in one folder. That campaign may go on. */
sg_status sg_store_refuse_tuning(const char *directory, sg_error *error) {
    if (!sg_store_exists(directory) &&
        (holds(directory, "tuning.json") || holds(directory, "tuning.lock"))) {
        return SG_FAIL(error, SG_INVALID, "%s holds a tuning; choose another folder with -o",
                       directory);
    }
    return SG_OK;
}

/* The writer removes the pending file only after the database has its work. So a reader that takes
 * that file first misses nothing. */
static sg_status read_both(sg_campaign *campaign, sqlite3 **writer, const char *directory,
                           sg_error *error) {
    char *path = sg_format("%s/%s", directory, database_name);
    char *pending_path = sg_format("%s/%s", directory, pending_name);
    sg_campaign pending = {0};
    sg_status status = sg_database_read_whole(&pending, pending_path, error);
    if (status == SG_ENVIRONMENT && sg_path_exists(pending_path)) { /* it may have just appeared */
        status = sg_database_read_whole(&pending, pending_path, error);
    }
    if (status == SG_OK || !sg_path_exists(pending_path)) {
        status = writer != NULL ? sg_database_open(writer, campaign, path, error)
                                : sg_database_read(campaign, path, error);
    }
    if (status == SG_OK && pending.stream_count > 0 &&
        sg_campaign_spec_equal(&campaign->spec, &pending.spec)) {
        sg_campaign_merge(campaign, &pending);
    }
    sg_campaign_clear(&pending);
    sg_free(pending_path);
    sg_free(path);
    return status;
}

sg_status sg_store_read(sg_campaign *campaign, const char *directory, sg_error *error) {
    if (sg_store_exists(directory)) {
        return read_both(campaign, NULL, directory, error);
    }
    if (errno == EACCES) {
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot read %s: %s", directory, strerror(errno));
    }
    return SG_FAIL(error, SG_INVALID,
                   "%s holds no campaign.db; name a folder that `splitgen search` has written "
                   "(a sweep has one for each case)",
                   directory);
}

static sg_status check_spec(const sg_campaign_spec *stored, const sg_campaign_spec *wanted,
                            const char *directory, sg_error *error) {
    if (sg_campaign_spec_equal(stored, wanted)) {
        return SG_OK;
    }
    return SG_FAIL(error, SG_INVALID,
                   "%s holds a campaign on a different problem (%.300s%s%.200s%s); choose another "
                   "folder with -o",
                   directory, stored->problem, stored->options[0] != '\0' ? " " : "",
                   stored->options, stored->parent[0] != '\0' ? ", for a pair" : "");
}

/* A first look, so that a folder that is refused does not even gain a lock file. */
static sg_status check_existing(const char *directory, const sg_campaign_spec *spec,
                                sg_error *error) {
    if (!sg_store_exists(directory)) {
        return sg_store_refuse_tuning(directory, error);
    }
    sg_campaign stored = {0};
    SG_TRY(sg_store_read(&stored, directory, error));
    const sg_status status = check_spec(&stored.spec, spec, directory, error);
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
        if (fnmatch("campaign.@(db|pending).+([0-9])-+([0-9]).tmp", item->d_name, FNM_EXTMATCH) ==
            0) {
            unlinkat(dirfd(folder), item->d_name, 0);
        }
    }
    if (folder != NULL) {
        closedir(folder);
    }
}

void sg_store_init_in_memory(sg_store *store, const sg_campaign_spec *spec) {
    *store = (sg_store){.lock = -1, .campaign.spec = *spec};
    store->campaign.spec.problem = sg_strdup(spec->problem);
    store->campaign.spec.options = sg_strdup(spec->options);
    store->campaign.spec.parent = sg_strdup(spec->parent);
}

sg_status sg_store_open(sg_store *store, const char *directory, const sg_campaign_spec *spec,
                        sg_error *error) {
    *store = (sg_store){.path = sg_format("%s/%s", directory, database_name),
                        .pending_path = sg_format("%s/%s", directory, pending_name),
                        .lock = -1};
    SG_TRY(check_existing(directory, spec, error));
    SG_TRY(sg_directory_create(directory, error));
    SG_TRY(take_lock(store, directory, error));
    remove_unfinished_saves(directory);
    if (!sg_store_exists(directory)) {
        unlink(store->pending_path);
        SG_TRY(sg_database_create(store->path, &(sg_campaign){.spec = *spec}, error));
    }
    SG_TRY(read_both(&store->campaign, &store->database, directory, error));
    SG_TRY(check_spec(&store->campaign.spec, spec, directory, error));
    store->has_pending = sg_path_exists(store->pending_path);
    return store->has_pending ? sg_store_save(store, NULL, error) : SG_OK;
}

sg_status sg_store_save(sg_store *store, const sg_stream *changed, sg_error *error) {
    if (store->path == NULL) {
        return SG_OK;
    }
    const sg_campaign *campaign = &store->campaign;
    sg_campaign view = {campaign->spec, SG_NEW(sg_stream, campaign->stream_count), 0};
    for (int i = 0; i < campaign->stream_count; i++) {
        if (changed != NULL && strcmp(campaign->streams[i].name, changed->name) == 0) {
            view.streams[view.stream_count++] = *changed;
        } else if (changed == NULL || store->has_pending) {
            view.streams[view.stream_count++] = campaign->streams[i];
        }
    }
    sg_status status = sg_database_write(store->database, &view, store->path, error);
    if (status == SG_NEGATIVE) {
        status = sg_database_create(store->pending_path, &view, error);
        store->has_pending = store->has_pending || status == SG_OK;
    } else if (status == SG_OK && store->has_pending) {
        unlink(store->pending_path);
        store->has_pending = false;
    }
    sg_free(view.streams);
    return status;
}

void sg_store_close(sg_store *store) {
    sqlite3_close(store->database);
    sg_file_unlock(store->lock);
    sg_campaign_clear(&store->campaign);
    sg_free(store->path);
    sg_free(store->pending_path);
    *store = (sg_store){.lock = -1};
}
