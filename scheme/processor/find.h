/* Gives a core its processor (docs/processing.md). */
#ifndef SG_SCHEME_PROCESSOR_FIND_H
#define SG_SCHEME_PROCESSOR_FIND_H

#include "scheme/scheme.h"

typedef struct {
    sg_measure_kind measure; /* the whole product gets the core's effective error in it */
    int starts;              /* that succeed, at each length; a third as many where they are dear */
} sg_processor_request;

enum { SG_PROCESSOR_STARTS = 6 };

/* For a processed scheme without a processor, whose core has the effective order that it claims.
 * Rows that are real in the core are so in the processor, which has no more digits than the
 * core and no gradients. The result depends on nothing else. */
sg_status sg_processor_find(sg_scheme *scheme, const sg_processor_request *request,
                            sg_error *error);

/* Refuses a core so long that no processor of this order fits into the whole product. */
sg_status sg_processor_check_room(int core_stages, sg_structure_kind kind, int order,
                                  sg_error *error);

#endif
