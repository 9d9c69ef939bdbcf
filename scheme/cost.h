/* What a step costs. In a long run, the last flow of one step merges with the first of the next. */
#ifndef SG_SCHEME_COST_H
#define SG_SCHEME_COST_H

#include "scheme/scheme.h"

/* The costs that a user gave, if any. */
typedef struct {
    sg_costs costs;
    int count;
} sg_cost_list;

/* Replaces `costs` if the list is not empty. Refuses a list for another number of operators. */
sg_status sg_cost_list_apply(sg_costs *costs, const sg_cost_list *list, int operators,
                             sg_error *error);

/* Of a step in a long run: the sum of its flows' costs, with one more kick for each gradient. */
double sg_table_cost(const sg_table *table, const sg_costs *costs);

/* Of the processor and its inverse together; 0 if the scheme has none. */
double sg_processing_cost(const sg_scheme *scheme, const sg_costs *costs);

/* The cost of a step in Strang steps, at the costs of the table's structure. */
double sg_table_cycles(const sg_table *table);

/* The cost where only the flows of B count. */
int sg_table_kicks(const sg_table *table);

/* The number of flows in a step that stands alone, and in one of a long run. */
int sg_table_exponentials(const sg_table *table);
int sg_table_merged_exponentials(const sg_table *table);

#endif
