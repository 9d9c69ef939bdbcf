/* A program has many lists of numbers. One is taken for a scheme only on evidence: its names, or
 * order conditions that numbers do not meet by chance (docs/source.md). */
#ifndef SG_READER_INTERPRET_EVIDENCE_H
#define SG_READER_INTERPRET_EVIDENCE_H

#include "reader/interpret/candidate.h"

typedef enum {
    SG_SUPERSEDED, /* another way to group the same lists is better */
    SG_UNLIKELY,
    SG_POSSIBLE, /* it looks like a table, but meets no conditions */
    SG_EVIDENT
} sg_evidence;

/* One for each draft. */
void sg_drafts_weigh(sg_evidence *standings, const sg_drafts *drafts, const sg_hints *hints);

#endif
