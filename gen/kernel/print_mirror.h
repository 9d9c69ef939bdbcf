#ifndef SG_GEN_KERNEL_PRINT_MIRROR_H
#define SG_GEN_KERNEL_PRINT_MIRROR_H

#include "gen/kernel/mirror.h"
#include "gen/kernel/print_sums.h"

/* Appends one function for each distinct call to `functions`, and the calls to `calls`. */
void sg_print_mirror(sg_text *functions, sg_text *calls, const sg_mirror *mirror,
                     const sg_sum_style *style);

#endif
