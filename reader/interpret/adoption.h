#ifndef SG_READER_INTERPRET_ADOPTION_H
#define SG_READER_INTERPRET_ADOPTION_H

#include "reader/interpret/choice.h"
#include "reader/provenance.h"

/* Makes a draft the scheme, as the compiler sees it, and tells how it was read. Clear both whatever
 * the outcome. */
sg_status sg_draft_adopt(sg_scheme *scheme, sg_provenance *provenance, const sg_draft *draft,
                         const sg_hints *hints, sg_error *error);

#endif
