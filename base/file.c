#include "base/file.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path) {
    return path == NULL || strcmp(path, "-") == 0;
}

/* A path that cannot work is the user's to mend; anything else is the machine's. */
static sg_status status_of(int cause) {
    const bool is_bad_path = cause == ENOENT || cause == ENOTDIR || cause == EISDIR ||
                             cause == ENAMETOOLONG || cause == EEXIST || cause == ELOOP;
    return is_bad_path ? SG_INVALID : SG_ENVIRONMENT;
}

static sg_status fail_on(const char *action, const char *path, sg_error *error) {
    const int cause = errno != 0 ? errno : EIO;
    return SG_FAIL(error, status_of(cause), "cannot %s %s: %s", action, path, strerror(cause));
}

sg_status sg_file_read(sg_text *content, const char *path, size_t limit, sg_error *error) {
    const char *name = is_standard_stream(path) ? "standard input" : path;
    FILE *stream = is_standard_stream(path) ? stdin : fopen(path, "rb");
    if (stream == NULL) {
        return fail_on("read", name, error);
    }
    char block[1 << 14];
    size_t count = 0;
    while (content->length <= limit && (count = fread(block, 1, sizeof block, stream)) > 0) {
        sg_text_append(content, block, count);
    }
    sg_status status = ferror(stream) ? fail_on("read", name, error) : SG_OK;
    if (content->length > limit) {
        status = SG_FAIL(error, SG_INVALID, "%s is larger than the limit of %g MB", name,
                         (double)limit / (1 << 20));
    }
    if (stream != stdin) {
        fclose(stream);
    }
    return status;
}

static FILE *open_temporary(sg_output *output) {
    for (int attempt = 0;; attempt++) {
        output->temporary = sg_format("%s.%ld-%d.tmp", output->path, (long)getpid(), attempt);
        FILE *stream = fopen(output->temporary, "wxe");
        if (stream != NULL || errno != EEXIST) {
            return stream;
        }
        sg_free(output->temporary);
    }
}

sg_status sg_output_open(sg_output *output, const char *path, sg_error *error) {
    *output = (sg_output){0};
    if (is_standard_stream(path)) {
        output->stream = stdout;
        output->path = sg_strdup("standard output");
        return SG_OK;
    }
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    output->path = sg_strdup(path);
    /* /dev/stdout and its like may lead to a regular file. */
    const bool is_device = strncmp(path, "/dev/", 5) == 0 && strncmp(path, "/dev/shm/", 9) != 0;
    if (exists && (!S_ISREG(existing.st_mode) || is_device)) {
        output->stream = fopen(path, "we");
    } else {
        output->stream = open_temporary(output);
        if (output->stream != NULL && exists) {
            fchmod(fileno(output->stream), existing.st_mode & 0777);
        }
    }
    if (output->stream != NULL) {
        return SG_OK;
    }
    const sg_status status = fail_on("write", path, error);
    sg_free(output->path);
    sg_free(output->temporary);
    *output = (sg_output){0};
    return status;
}

sg_status sg_output_close(sg_output *output, sg_status status, sg_error *error) {
    const bool is_renamed = output->temporary != NULL;
    bool is_written = fflush(output->stream) == 0 && !ferror(output->stream);
    if (is_written && is_renamed && status == SG_OK && !output->is_scratch) {
        is_written = fsync(fileno(output->stream)) == 0 || errno == EINVAL;
    }
    if (output->stream != stdout && fclose(output->stream) != 0) {
        is_written = false;
    }
    if (status == SG_OK &&
        (!is_written || (is_renamed && rename(output->temporary, output->path) != 0))) {
        fail_on("write", output->path, error);
        status = SG_ENVIRONMENT;
    }
    if (status != SG_OK && is_renamed) {
        unlink(output->temporary);
    }
    sg_free(output->path);
    sg_free(output->temporary);
    *output = (sg_output){0};
    return status;
}

static sg_status write_whole(const char *path, const sg_text *content, bool is_scratch,
                             sg_error *error) {
    sg_output output;
    SG_TRY(sg_output_open(&output, path, error));
    output.is_scratch = is_scratch;
    fwrite(sg_text_string(content), 1, content->length, output.stream);
    return sg_output_close(&output, SG_OK, error);
}

sg_status sg_file_write(const char *path, const sg_text *content, sg_error *error) {
    return write_whole(path, content, false, error);
}

sg_status sg_file_write_scratch(const char *path, const sg_text *content, sg_error *error) {
    return write_whole(path, content, true, error);
}

sg_status sg_file_lock(int *lock, const char *path, sg_error *error) {
    *lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (*lock >= 0 && flock(*lock, LOCK_EX | LOCK_NB) == 0) {
        return SG_OK;
    }
    const int cause = errno;
    return SG_FAIL(error, cause == EWOULDBLOCK ? SG_NEGATIVE : SG_ENVIRONMENT, "cannot lock %s: %s",
                   path, strerror(cause));
}

void sg_file_unlock(int lock) {
    if (lock >= 0) {
        flock(lock, LOCK_UN); /* a forked child may still hold the file open */
        close(lock);
    }
}

sg_status sg_directory_create(const char *path, sg_error *error) {
    if (*path == '\0') {
        return SG_FAIL(error, SG_INVALID, "the folder's name is empty");
    }
    char *partial = sg_strdup(path);
    sg_status status = SG_OK;
    for (size_t end = 1; status == SG_OK && path[end - 1] != '\0'; end++) {
        if (path[end] == '/' || path[end] == '\0') {
            partial[end] = '\0';
            if (mkdir(partial, 0777) != 0 && !sg_is_directory(partial)) {
                status = fail_on("create the folder", partial, error);
            }
            partial[end] = path[end];
        }
    }
    sg_free(partial);
    return status;
}

bool sg_is_directory(const char *path) {
    const int cause = errno;
    struct stat entry;
    const bool is_directory = stat(path, &entry) == 0 && S_ISDIR(entry.st_mode);
    errno = cause;
    return is_directory;
}

bool sg_path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

sg_status sg_scratch_make(char **folder, const char *parent, sg_error *error) {
    parent = parent != NULL ? parent : getenv("TMPDIR");
    parent = parent != NULL && *parent != '\0' ? parent : "/tmp";
    *folder = sg_format("%s/" SG_SCRATCH_PREFIX "XXXXXX", parent);
    if (mkdtemp(*folder) != NULL) {
        return SG_OK;
    }
    sg_error_set(error, "cannot make a folder in %s: %s", parent, strerror(errno));
    sg_free(*folder);
    *folder = NULL;
    return SG_ENVIRONMENT;
}

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

void sg_scratch_remove(const char *folder) {
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
