/* A known scheme as a point of a model. */
#ifndef SG_RUNTIME_SEARCH_ORIGIN_H
#define SG_RUNTIME_SEARCH_ORIGIN_H

#include "runtime/search/model.h"

/* Pads the scheme with zeros as the ansatz allows. `misfit` is by how much the point's coefficients
 * differ from the scheme's: more than rounding if the scheme lacks the ansatz's structure.
 * SG_NEGATIVE if it has too many stages. */
sg_status sg_origin_find(double *point, double *misfit, const sg_model *model,
                         const sg_table *table, sg_error *error);

#endif
