/* The entry to the reader: from the bytes of a scheme file, a table or source code to a scheme. It
 * decides which of these the text is, and runs the stages in the folders beside it. */
#ifndef SG_READER_READ_H
#define SG_READER_READ_H

#include "reader/interpret/candidate.h"
#include "reader/provenance.h"

/* All may be zero. */
typedef struct {
    const char *path;     /* whose ending may tell the language */
    const char *language; /* one of sg_language_names */
    const char *table;    /* its name or line */
    sg_hints hints;
} sg_read_options;

/* Reads a scheme file, a table as people keep them, or source text into an empty scheme and an
 * empty provenance, which both stay empty on failure. */
sg_status sg_scheme_read(sg_scheme *scheme, sg_provenance *provenance, const char *bytes,
                         size_t length, const sg_read_options *options, sg_error *error);

/* The same without options, for a text whose reading needs no comment. */
sg_status sg_scheme_parse(sg_scheme *scheme, const char *bytes, size_t length, sg_error *error);

#endif
