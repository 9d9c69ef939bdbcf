/* The job `lift`. */
#ifndef SG_JOBS_LIFT_H
#define SG_JOBS_LIFT_H

#include "jobs/required_order.h"
#include "runtime/observer.h"

typedef struct {
    int operators;
    sg_required_order required;
} sg_lift_request;

/* In place. After a failure the scheme is good only for clearing. */
sg_status sg_lift(sg_scheme *scheme, const sg_lift_request *request, sg_observer *observer,
                  sg_error *error);

#endif
