/* When a job takes a table for a core, and gives it a processor. */
#ifndef SG_JOBS_PROCESSING_H
#define SG_JOBS_PROCESSING_H

#include "jobs/required_order.h"

/* Whether a table that is not declared a core is one: it is symmetric, and has a higher effective
 * order than order; and if an order is stated, it has that only as an effective one. */
bool sg_scheme_is_undeclared_core(const sg_scheme *scheme, const sg_required_order *required);

/* Without its processor, a core is judged only up to an order, and only if it is symmetric. */
sg_status sg_core_check_order(int order, sg_error *error);
sg_status sg_core_check_symmetry(const sg_table *core, const sg_order *found, double tolerance,
                                 sg_error *error);

/* Declares the table a core, and adds a processor for the order that it is required to have. The
 * requirement becomes one that the whole product meets. */
sg_status sg_scheme_add_processor(sg_scheme *scheme, sg_required_order *required, sg_error *error);

/* For a job that needs the whole scheme. */
sg_status sg_scheme_refuse_bare_core(const sg_scheme *scheme, sg_error *error);

#endif
