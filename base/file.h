/* Files are written whole under another name and then renamed, so a failure loses nothing. */
#ifndef SG_BASE_FILE_H
#define SG_BASE_FILE_H

#include "base/error.h"
#include "base/text.h"

#include <stdbool.h>
#include <stdio.h>

/* "-" is standard input. More than `limit` bytes are refused without reading the rest. */
sg_status sg_file_read(sg_text *content, const char *path, size_t limit, sg_error *error);

typedef struct {
    FILE *stream;
    char *path;
    char *temporary; /* NULL where the stream is written in place: standard output, a device */
    bool is_scratch; /* it need not outlast a crash of the machine, so it is not synced */
} sg_output;

/* A NULL path or "-" is standard output. */
sg_status sg_output_open(sg_output *output, const char *path, sg_error *error);

/* Publishes the file if `status` is SG_OK and every write succeeded, else discards it. Returns the
 * first failure. */
sg_status sg_output_close(sg_output *output, sg_status status, sg_error *error);

/* Open, write and close in one. */
sg_status sg_file_write(const char *path, const sg_text *content, sg_error *error);

/* The same for a scratch file. */
sg_status sg_file_write_scratch(const char *path, const sg_text *content, sg_error *error);

/* Becomes the one holder of a lock file, or is SG_NEGATIVE if another is. The system releases the
 * lock however the process ends. Unlock whatever the outcome; -1 is no lock. */
sg_status sg_file_lock(int *lock, const char *path, sg_error *error);
void sg_file_unlock(int lock);

/* Also creates the parents. */
sg_status sg_directory_create(const char *path, sg_error *error);
bool sg_is_directory(const char *path);
bool sg_path_exists(const char *path);

/* A private folder for a piece of work. */
#define SG_SCRATCH_PREFIX "splitgen-"

/* Within `parent`, or TMPDIR if that is NULL. The folder's path is a new string. */
sg_status sg_scratch_make(char **folder, const char *parent, sg_error *error);

/* With all that it holds. */
void sg_scratch_remove(const char *folder);

#endif
