/* Which partners of a scheme are worth searching for. */
#ifndef SG_JOBS_SEARCH_PAIR_PLAN_H
#define SG_JOBS_SEARCH_PAIR_PLAN_H

#include "algebra/problem/problem.h"
#include "scheme/scheme.h"

typedef struct {
    const sg_scheme *parent;
    sg_pair_kind kind;
    int stages; /* 0 if open */
    int share;  /* -1 if open */
    bool is_complex;
} sg_partner;

/* The parent's, without gradients: a partner has only those that it shares. An embedded one is
 * lower by one in each entry of a generalized order. */
sg_structure sg_partner_structure(const sg_partner *partner);

/* `sg_pair_plan plan = {0}` is empty. A problem's fixes are the shared exponentials. */
typedef struct {
    sg_problem *problems;
    int count;
} sg_pair_plan;

/* For an embedded or Milne partner of a parent whose order is set, the cheapest first. What is open
 * ranges over the choices that leave as many unknowns as conditions, or up to two more. */
sg_status sg_pair_plan_make(sg_pair_plan *plan, const sg_partner *partner, sg_error *error);
void sg_pair_plan_clear(sg_pair_plan *plan);

#endif
