/* Only a table that has its order, as `check` judges it, is refined, certified or lifted. */
#ifndef SG_JOBS_REQUIRED_ORDER_H
#define SG_JOBS_REQUIRED_ORDER_H

#include "scheme/analysis/order.h"
#include "scheme/scheme.h"

/* `sg_gate gate = {0}` asks for what the scheme claims, or else has. */
typedef struct {
    int order;
    double tolerance; /* of the conditions, as for sg_table_order */
} sg_gate;

typedef struct {
    int least;         /* as asked for, else as claimed, else as found */
    sg_order found[2]; /* in the scheme, and in its pair as far as that claims an order */
} sg_orders;

/*  `least` is set even on failure. */
sg_status sg_gate_pass(sg_orders *orders, const sg_scheme *scheme, const sg_gate *gate,
                       sg_error *error);

/* After sg_gate_pass: refuses a pair that `check` does not take for one of its kind, and finds the
 * whole order of the partner. */
sg_status sg_gate_pass_pair(sg_orders *orders, const sg_scheme *scheme, const sg_gate *gate,
                            sg_error *error);

#endif
