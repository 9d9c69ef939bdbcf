/* The job `export`. */
#ifndef SG_JOBS_EXPORT_H
#define SG_JOBS_EXPORT_H

#include "gen/export/export.h"
#include "jobs/required_order.h"
#include "runtime/observer.h"

typedef struct {
    sg_export_options options;
    sg_required_order required;
    bool as_is; /* the digits stay, and a missed order is only a notice */
    bool drops_pair;
} sg_export_request;

/* Appends the export, with the orders that the tables really have. Tables with too few true digits
 * for the precision are refined first. A missed claim or a failed refinement is an error. */
sg_status sg_export_scheme(sg_text *text, const sg_scheme *scheme, const sg_export_request *request,
                           sg_observer *observer, sg_error *error);

#endif
