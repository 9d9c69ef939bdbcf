/* The job `refine`: scheme/ sets up the equations of a whole scheme, and runtime/ solves them. */
#ifndef SG_JOBS_REFINE_H
#define SG_JOBS_REFINE_H

#include "jobs/exact_scheme.h"
#include "runtime/observer.h"

/* Refines the scheme and its pair in place, and sets their orders and a Milne pair's kappa. A
 * kernel without a processor gets one. On failure the scheme is unchanged. The observer, unless it
 * is NULL, hears how far it moved. */
sg_status sg_scheme_refine(sg_scheme *scheme, const sg_refinement *wanted, sg_observer *observer,
                           sg_error *error);

#endif
