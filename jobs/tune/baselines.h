/* The published schemes that a simulator can run: with its columns, and under --positive and
 * --real. One for two operators is lifted where there are more. */
#ifndef SG_JOBS_TUNE_BASELINES_H
#define SG_JOBS_TUNE_BASELINES_H

#include "runtime/tune/state.h"

/* Sets the lab's contenders: --baseline, or else those of the problem's order, or of the nearest
 * order that has any. */
sg_status sg_published_contenders(sg_lab *lab, sg_error *error);

/* For ranks from 0 upward. Past the last, the contenders grow by those of the next nearest order;
 * NULL if there are no more. */
sg_entrant *sg_published_contender(sg_lab *lab, int rank);

/* An accurate one of a high order; NULL if there is none. */
sg_entrant *sg_published_reference(sg_lab *lab);

/* The measure that tracks real errors best. */
sg_measure_kind sg_natural_measure(const sg_structure *structure);

#endif
