/* A sequence of flows, as a trace, a splitting string or a run of calls gives it, becomes the rows
 * of a draft. */
#ifndef SG_READER_FLOWS_H
#define SG_READER_FLOWS_H

#include "reader/draft.h"

enum { SG_MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

/* The draft has one row, and perhaps a gradient row, with an entry for each flow; `names` has
 * their operators. Leaves a row for each operator, or else a fault. Neighbours of one operator are
 * merged. Operators called a, b, ... stand in that order, and others in the one in which they first
 * act. */
void sg_draft_arrange_flows(sg_draft *draft, const char *const *names);

#endif
