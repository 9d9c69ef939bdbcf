/* Prints sweeps as C functions. */
#ifndef SG_GEN_KERNEL_PRINT_SUMS_H
#define SG_GEN_KERNEL_PRINT_SUMS_H

#include "base/text.h"
#include "gen/kernel/sweeps.h"

#include <stdbool.h>

typedef struct {
    const char *name; /* starts the name of each function */
    const char *type; /* of a number */
    int operators;
    bool has_lanes;
    bool is_complex;
    bool is_tabulated; /* the sums are data for NAME_run, not statements */
} sg_sum_style;

/* Appends a literal of type double. */
void sg_print_factor(sg_text *text, double factor);

/* Appends the function `name`, which computes the sums. */
void sg_print_sums(sg_text *text, const char *name, sg_sweep_kind kind, const sg_sums *sums,
                   const sg_sum_style *style);

/* Appends such a function for each letter, and a table of them by letter: NAME_suffixes,
 * NAME_prefixes or NAME_derivatives. */
void sg_print_sweeps(sg_text *text, const sg_sweeps *sweeps, sg_sweep_kind kind,
                     const sg_sum_style *style);

#endif
