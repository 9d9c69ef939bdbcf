#ifndef SG_GEN_CONDITIONS_WRITE_H
#define SG_GEN_CONDITIONS_WRITE_H

#include "gen/conditions/expansion.h"
#include "gen/conditions/formats.h"

#include <stdio.h>

/* Asked between blocks of terms, on the calling thread alone. */
typedef struct {
    bool (*is_wanted)(void *context);
    void *context;
} sg_stop_check;

/* Streams the polynomials. All threads work on them; the bytes do not depend on how many.
 * SG_NEGATIVE if it was stopped. */
sg_status sg_expansion_write(FILE *stream, const sg_expansion *expansion,
                             sg_conditions_format format, sg_stop_check stop, sg_error *error);

#endif
