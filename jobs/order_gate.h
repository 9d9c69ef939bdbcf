/* Only a table that has its order, as `check` judges it, is refined, certified or lifted. */
#ifndef SG_JOBS_ORDER_GATE_H
#define SG_JOBS_ORDER_GATE_H

#include "cli/command.h"
#include "scheme/analysis/order.h"
#include "scheme/scheme.h"

typedef struct {
    int least;         /* as asked for, else as claimed, else as found */
    sg_order found[2]; /* in the scheme, and in its pair as far as that claims an order */
} cli_orders;

/* --order and --tolerance, as a list for a command's table. */
extern const cli_option cli_gate_options[];
sg_status cli_gate_read(int *order, double *tolerance, const cli_arguments *arguments,
                        sg_error *error);

/* `asked` and `tolerance` may be 0. `least` is set even on failure. */
sg_status cli_gate_pass(cli_orders *orders, const sg_scheme *scheme, int asked, double tolerance,
                        sg_error *error);

#endif
