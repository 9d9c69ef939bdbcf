/* What a step costs. In a long run, the last flow of one step merges with the first of the next. */
#ifndef SG_SCHEME_COST_H
#define SG_SCHEME_COST_H

#include "scheme/scheme.h"

/* Of a step in a long run: the sum of its flows' costs, with one more kick for each gradient. */
double sg_table_cost(const sg_table *table, const sg_costs *costs);

/* The same in Strang steps, at the costs of the table's structure. */
double sg_table_cycles(const sg_table *table);

/* The cost where only the flows of B count. */
int sg_table_kicks(const sg_table *table);

/* The number of flows in a step that stands alone, and in one of a long run. */
int sg_table_exponentials(const sg_table *table);
int sg_table_merged_exponentials(const sg_table *table);

#endif
