/* The numbers that a simulator prints, in the ways of C, Fortran and Python. */
#ifndef SG_RUNTIME_TUNE_PRINTOUT_H
#define SG_RUNTIME_TUNE_PRINTOUT_H

#include "base/text.h"

typedef struct {
    double *values; /* for sg_free, whatever the outcome */
    long count;
} sg_printout;

/* Reads up to `most` numbers. A message goes on from "the simulator". */
sg_status sg_printout_read(sg_printout *printout, const sg_text *text, long most, sg_error *error);

#endif
