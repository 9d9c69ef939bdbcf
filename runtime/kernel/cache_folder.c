#include "runtime/kernel/cache_folder.h"

#include "base/file.h"
#include "base/memory.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { DEFAULT_MEGABYTES = 100, MOST_ENTRY_BYTES = 1 << 30, SECONDS_A_DAY = 24 * 60 * 60 };

#define ENTRY_PREFIX "kernel-"

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL && *value != '\0' ? value : NULL;
}

static char *chosen_folder(void) {
    if (setting("SPLITGEN_CACHE") != NULL) {
        return sg_strdup(setting("SPLITGEN_CACHE"));
    }
    if (setting("XDG_CACHE_HOME") != NULL) {
        return sg_format("%s/splitgen", setting("XDG_CACHE_HOME"));
    }
    return setting("HOME") != NULL ? sg_format("%s/.cache/splitgen", setting("HOME")) : NULL;
}

static bool is_private(const struct stat *file) {
    return file->st_uid == geteuid() && (file->st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

char *sg_cache_open(sg_observer *observer) {
    char *path = chosen_folder();
    if (path == NULL) {
        return NULL;
    }
    sg_error ignored;
    if (!sg_path_exists(path) && sg_directory_create(path, &ignored) == SG_OK) {
        chmod(path, 0700);
    }
    struct stat folder;
    const bool is_usable =
        stat(path, &folder) == 0 && S_ISDIR(folder.st_mode) && access(path, W_OK) == 0;
    if (is_usable && is_private(&folder)) {
        return path;
    }
    if (is_usable) {
        sg_observer_warn(observer,
                         "The kernel cache %s is not used, since others could put programs there; "
                         "`chmod go-w` it, or set SPLITGEN_CACHE to a folder of your own.",
                         path);
    }
    sg_free(path);
    return NULL;
}

char *sg_cache_entry(const char *cache, uint64_t key) {
    return sg_format("%s/" ENTRY_PREFIX "%016" PRIx64 ".so", cache, key);
}

/* It follows the library's last byte, where the loader does not look. */
static uint64_t checksum(const char *bytes, size_t length, uint64_t key) {
    return sg_hash(bytes, length) ^ key;
}

bool sg_cache_holds(const char *entry, uint64_t key) {
    struct stat file;
    sg_text content = {0};
    sg_error ignored;
    uint64_t stored = 0;
    bool is_whole = lstat(entry, &file) == 0 && S_ISREG(file.st_mode) && is_private(&file) &&
                    sg_file_read(&content, entry, MOST_ENTRY_BYTES, &ignored) == SG_OK &&
                    content.length > sizeof stored;
    if (is_whole) {
        const size_t length = content.length - sizeof stored;
        memcpy(&stored, content.bytes + length, sizeof stored);
        is_whole = stored == checksum(content.bytes, length, key);
    }
    if (is_whole) {
        utimensat(AT_FDCWD, entry, NULL, 0);
    }
    sg_text_clear(&content);
    return is_whole;
}

static bool append_checksum(const char *library, uint64_t key) {
    sg_text content = {0};
    sg_error ignored;
    const bool is_read = sg_file_read(&content, library, MOST_ENTRY_BYTES, &ignored) == SG_OK;
    const uint64_t sum = checksum(content.bytes, content.length, key);
    sg_text_clear(&content);
    const int file = is_read ? open(library, O_WRONLY | O_APPEND | O_CLOEXEC) : -1;
    if (file < 0) {
        return false;
    }
    const bool is_written = write(file, &sum, sizeof sum) == sizeof sum && fchmod(file, 0700) == 0;
    return close(file) == 0 && is_written;
}

/* The folder may hold the user's files too, so only what is surely ours is ever removed. */
static bool is_entry(const char *name) {
    const size_t start = strlen(ENTRY_PREFIX);
    return strncmp(name, ENTRY_PREFIX, start) == 0 &&
           strspn(name + start, "0123456789abcdef") == 16 && strcmp(name + start + 16, ".so") == 0;
}

static bool is_abandoned_workshop(const char *path, const char *name, const struct stat *folder) {
    char *header = sg_format("%s/splitgen/kernel.h", path);
    char *source = sg_format("%s/descriptor.c", path);
    const bool is_abandoned = strncmp(name, SG_SCRATCH_PREFIX, strlen(SG_SCRATCH_PREFIX)) == 0 &&
                              time(NULL) - folder->st_mtime > SECONDS_A_DAY &&
                              sg_path_exists(header) && sg_path_exists(source);
    sg_free(header);
    sg_free(source);
    return is_abandoned;
}

typedef struct {
    char *path;
    double used_at;
    double bytes;
} kept_file;

static int latest_first(const void *first, const void *second) {
    const double difference =
        ((const kept_file *)second)->used_at - ((const kept_file *)first)->used_at;
    return (difference > 0) - (difference < 0);
}

/* Clears away what killed searches have left. Returns the count. */
static int list_entries(kept_file **entries, const char *cache) {
    int count = 0;
    DIR *folder = opendir(cache);
    for (const struct dirent *item; folder != NULL && (item = readdir(folder)) != NULL;) {
        char *path = sg_format("%s/%s", cache, item->d_name);
        struct stat file;
        const bool exists = lstat(path, &file) == 0;
        if (exists && is_entry(item->d_name)) {
            *entries = SG_RESIZE(kept_file, *entries, count + 1);
            (*entries)[count++] =
                (kept_file){path, (double)file.st_mtim.tv_sec + 1e-9 * (double)file.st_mtim.tv_nsec,
                            (double)file.st_size};
            continue;
        }
        if (exists && is_abandoned_workshop(path, item->d_name, &file)) {
            sg_scratch_remove(path);
        }
        sg_free(path);
    }
    if (folder != NULL) {
        closedir(folder);
    }
    return count;
}

static double most_bytes(void) {
    const char *text = setting("SPLITGEN_CACHE_MB");
    char *end = NULL;
    const double megabytes = strtod(text != NULL ? text : "", &end);
    return 1e6 * (text != NULL && *end == '\0' && megabytes >= 0 ? megabytes : DEFAULT_MEGABYTES);
}

static void trim(const char *cache, const char *spared) {
    kept_file *entries = SG_NEW(kept_file, 0);
    const int count = list_entries(&entries, cache);
    qsort(entries, (size_t)count, sizeof *entries, latest_first);
    double room = most_bytes();
    for (int i = 0; i < count; i++) {
        room -= entries[i].bytes;
        if (room < 0 && strcmp(entries[i].path, spared) != 0) {
            unlink(entries[i].path);
        }
        sg_free(entries[i].path);
    }
    sg_free(entries);
}

void sg_cache_store(const char *cache, const char *library, uint64_t key) {
    char *entry = sg_cache_entry(cache, key);
    /* Another machine may be running from a whole entry, which must then not be replaced. */
    if (!sg_cache_holds(entry, key) && append_checksum(library, key)) {
        rename(library, entry);
    }
    trim(cache, entry);
    sg_free(entry);
}
