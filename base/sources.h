/* A few source files in memory. `sg_sources sources = {0}` is empty. */
#ifndef SG_BASE_SOURCES_H
#define SG_BASE_SOURCES_H

#include "base/text.h"

typedef struct {
    const char *name; /* a relative path */
    sg_text content;
} sg_source_file;

enum { SG_MAX_SOURCE_FILES = 5 };

typedef struct {
    sg_source_file files[SG_MAX_SOURCE_FILES];
    int count;
} sg_sources;

/* Creates the directory if need be. */
sg_status sg_sources_write(const char *directory, const sg_sources *sources, sg_error *error);
void sg_sources_clear(sg_sources *sources);

#endif
