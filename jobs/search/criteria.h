/* Which schemes of a problem are wanted. It is part of a campaign's subject. */
#ifndef SG_JOBS_SEARCH_CRITERIA_H
#define SG_JOBS_SEARCH_CRITERIA_H

#include "algebra/choices.h"
#include "runtime/search/model.h"

typedef struct {
    sg_measure measure;
    sg_restrictions restrictions;
    sg_pair_kind pair_kind;
} sg_wish;

/* Refuses what no scheme of the problem can meet. */
sg_status sg_wish_check(const sg_wish *wish, const sg_problem *problem, sg_error *error);

/* Appends the wish as options, in one canonical form. */
void sg_wish_format(sg_text *text, const sg_wish *wish);

#endif
