/* Chooses the reading of a draft that its author meant, or refuses the draft with a list of its
 * readings (docs/source.md). */
#ifndef SG_READER_INTERPRET_CHOICE_H
#define SG_READER_INTERPRET_CHOICE_H

#include "reader/interpret/candidate.h"

typedef struct {
    sg_candidate taken;
    const char *reason; /* why, if it was guessed; else NULL */
} sg_choice;

/* Clear the candidate in the choice whatever the outcome. */
sg_status sg_draft_choose(sg_choice *choice, const sg_draft *draft, const sg_hints *hints,
                          sg_error *error);

/* Whether some reading has the order of the hints but for one wrong entry. */
bool sg_draft_has_typo(const sg_draft *draft, const sg_hints *hints);

#endif
