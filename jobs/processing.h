/* When a job takes a table for a kernel, and gives it a processor. */
#ifndef SG_JOBS_PROCESSING_H
#define SG_JOBS_PROCESSING_H

#include "jobs/required_order.h"

/* Whether a table that is not declared a kernel is one: it is symmetric, and has a higher effective
 * order than order; and if an order is stated, it has that only as an effective one. */
bool sg_scheme_is_undeclared_kernel(const sg_scheme *scheme, const sg_gate *gate);

/* Without its processor, a kernel is judged only up to an order, and only if it is symmetric. */
sg_status sg_kernel_check_order(int order, sg_error *error);
sg_status sg_kernel_check_symmetry(const sg_table *kernel, const sg_order *found, double tolerance,
                                   sg_error *error);

/* Declares the table a kernel, and adds a processor for the order at which it passes the gate. The
 * gate becomes one that the whole product passes. */
sg_status sg_scheme_add_processor(sg_scheme *scheme, sg_gate *gate, sg_error *error);

/* For a job that needs the whole scheme. */
sg_status sg_scheme_refuse_bare_kernel(const sg_scheme *scheme, sg_error *error);

#endif
