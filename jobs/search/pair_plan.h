/* Which partners of a scheme are worth searching for. */
#ifndef SG_JOBS_SEARCH_PAIR_PLAN_H
#define SG_JOBS_SEARCH_PAIR_PLAN_H

#include "algebra/problem.h"
#include "scheme/scheme.h"

typedef struct {
    const sg_scheme *parent; /* with its order set */
    sg_pair_kind kind;       /* embedded or Milne */
    int stages;              /* 0 if open */
    int share;               /* -1 if open */
    bool is_complex;
} cli_pair_request;

/* `cli_pair_plan plan = {0}` is empty. A problem's fixes are the shared exponentials. */
typedef struct {
    sg_problem *problems;
    int count;
} cli_pair_plan;

/* The cheapest first. What is open ranges over the choices that leave as many unknowns as
 * conditions, or up to two more. */
sg_status cli_pair_plan_make(cli_pair_plan *plan, const cli_pair_request *request, sg_error *error);
void cli_pair_plan_clear(cli_pair_plan *plan);

#endif
