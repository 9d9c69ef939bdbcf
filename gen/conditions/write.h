#ifndef SG_GEN_CONDITIONS_WRITE_H
#define SG_GEN_CONDITIONS_WRITE_H

#include "gen/conditions/expansion.h"
#include "gen/conditions/formats.h"

#include <stdio.h>

/* Streams the polynomials. All threads work on them; the bytes do not depend on how many. */
sg_status sg_expansion_write(FILE *stream, const sg_expansion *expansion,
                             sg_conditions_format format, sg_error *error);

#endif
