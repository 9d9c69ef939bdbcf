#include "scheme/cost.h"

#include "scheme/sequence.h"

sg_status sg_cost_list_apply(sg_costs *costs, const sg_cost_list *list, int operators,
                             sg_error *error) {
    if (list->count > 0 && list->count != operators) {
        return SG_FAIL(error, SG_INVALID,
                       "--cost needs one number for each of the %d operators, and has %d",
                       operators, list->count);
    }
    *costs = list->count > 0 ? list->costs : *costs;
    return SG_OK;
}

static void read_merged(sg_flows *flows, const sg_table *table) {
    sg_flows_read(flows, table);
    const int last = flows->count - 1;
    if (last > 0 && flows->operators[0] == flows->operators[last]) {
        flows->gradients[0] += flows->gradients[last];
        flows->count--;
    }
}

static double cost_of_flows(const sg_flows *flows, const sg_costs *costs) {
    double cost = 0;
    for (int i = 0; i < flows->count; i++) {
        cost += costs->of[flows->operators[i]] * (1 + (flows->gradients[i] != 0));
    }
    return cost;
}

double sg_table_cost(const sg_table *table, const sg_costs *costs) {
    sg_flows flows;
    read_merged(&flows, table);
    return cost_of_flows(&flows, costs);
}

double sg_processing_cost(const sg_scheme *scheme, const sg_costs *costs) {
    if (!sg_scheme_has_processor(scheme)) {
        return 0;
    }
    sg_flows flows;
    sg_flows_read(&flows, &scheme->processor);
    return 2 * cost_of_flows(&flows, costs);
}

double sg_table_cycles(const sg_table *table) {
    const sg_costs *costs = &sg_kind_traits(table->structure.kind)->costs;
    double strang = 0;
    for (int row = 0; row < table->operators; row++) {
        strang += costs->of[row] * (row == 0 || row == table->operators - 1 ? 1 : 2);
    }
    return sg_table_cost(table, costs) / strang;
}

int sg_table_kicks(const sg_table *table) {
    return (int)sg_table_cost(table, &(sg_costs){.of[SG_KICK_ROW] = 1});
}

int sg_table_exponentials(const sg_table *table) {
    sg_flows flows;
    sg_flows_read(&flows, table);
    return flows.count;
}

int sg_table_merged_exponentials(const sg_table *table) {
    sg_flows flows;
    read_merged(&flows, table);
    return flows.count;
}
