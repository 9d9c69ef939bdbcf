/* Chooses the reading of a draft that its author meant, or refuses the draft with a list of its
 * readings; and weighs the evidence that a draft is a scheme at all (docs/source.md). */
#ifndef SG_READER_INTERPRET_CHOICE_H
#define SG_READER_INTERPRET_CHOICE_H

#include "reader/interpret/candidate.h"

/* Clear the candidate whatever the outcome. */
sg_status sg_draft_choose(sg_candidate *choice, const sg_draft *draft, const sg_hints *hints,
                          sg_error *error);

/* Whether some reading has the order of the hints but for one wrong entry. */
bool sg_draft_has_typo(const sg_draft *draft, const sg_hints *hints);

typedef enum {
    SG_SUPERSEDED, /* another way to group the same lists is better */
    SG_UNLIKELY,
    SG_POSSIBLE, /* it looks like a table, but meets no conditions */
    SG_EVIDENT
} sg_evidence;

/* One for each draft. */
void sg_drafts_weigh(sg_evidence *standings, const sg_drafts *drafts, const sg_hints *hints);

#endif
