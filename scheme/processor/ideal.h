/* The change of variables that a processor imitates. */
#ifndef SG_SCHEME_PROCESSOR_IDEAL_H
#define SG_SCHEME_PROCESSOR_IDEAL_H

#include "algebra/words/series.h"
#include "scheme/scheme.h"

/* Initializes exp(Z) through one degree past the order, for a core that has this effective
 * order. Of its leading error, that leaves the least in the measure, which must be defined. */
void sg_ideal_processor_init(sg_series *ideal, const sg_table *core, int order,
                             sg_measure_kind measure);

#endif
