/* Selects one of the drafts of a text and makes it a scheme, with notes on how it was read. */
#ifndef SG_READER_INTERPRET_SELECTION_H
#define SG_READER_INTERPRET_SELECTION_H

#include "reader/interpret/candidate.h"
#include "reader/provenance.h"

/* `wanted` is a table's name or line, or NULL. Where several tables remain, the message lists them.
 * The scheme and the provenance begin empty; clear them whatever the outcome. */
sg_status sg_drafts_to_scheme(sg_scheme *scheme, sg_provenance *provenance, const sg_drafts *drafts,
                              const char *wanted, const sg_hints *hints, sg_error *error);

#endif
