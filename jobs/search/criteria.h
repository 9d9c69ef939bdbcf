/* Which schemes of a problem are wanted. It is part of a campaign's specification. */
#ifndef SG_JOBS_SEARCH_CRITERIA_H
#define SG_JOBS_SEARCH_CRITERIA_H

#include "algebra/choices.h"
#include "runtime/search/model.h"

typedef struct {
    sg_measure measure;
    sg_restrictions restrictions;
    sg_pair_kind pair_kind;
} sg_criteria;

/* Refuses what no scheme of the problem can meet. */
sg_status sg_criteria_check(const sg_criteria *criteria, const sg_problem *problem,
                            sg_error *error);

/* Appends the criteria as options, in one canonical form. */
void sg_criteria_format(sg_text *text, const sg_criteria *criteria);

#endif
