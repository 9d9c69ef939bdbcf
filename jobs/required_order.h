/* Only a table that has its order, as `check` judges it, is refined, certified or lifted. */
#ifndef SG_JOBS_REQUIRED_ORDER_H
#define SG_JOBS_REQUIRED_ORDER_H

#include "scheme/analysis/order.h"
#include "scheme/scheme.h"

/* `sg_required_order required = {0}` asks for what the scheme claims, or else has. */
typedef struct {
    int order;
    double tolerance; /* of the conditions, as for sg_table_order */
} sg_required_order;

typedef struct {
    int least;         /* as asked for, else as claimed, else as found */
    sg_order found[2]; /* in the scheme, and in its pair as far as that claims an order */
} sg_orders;

/*  `least` is set even on failure. */
sg_status sg_required_order_check(sg_orders *orders, const sg_scheme *scheme,
                                  const sg_required_order *required, sg_error *error);

/* After sg_required_order_check: refuses a pair that `check` does not take for one of its kind, and
 * finds the whole order of the partner. */
sg_status sg_required_order_check_pair(sg_orders *orders, const sg_scheme *scheme,
                                       const sg_required_order *required, sg_error *error);

#endif
