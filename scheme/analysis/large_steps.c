#include "scheme/analysis/large_steps.h"

#include "algebra/measure/energy.h"
#include "scheme/analysis/rounding.h"

#include <math.h>

typedef struct {
    double entries[SG_MAX_COEFFICIENTS];
    double units[SG_MAX_COEFFICIENTS];
} rounded_table;

static void round_table(rounded_table *rounded, const sg_table *table) {
    for (int i = 0; i < sg_table_entries(table); i++) {
        rounded->entries[i] = sg_number_re(&table->coefficients[i]);
    }
    sg_table_units(rounded->units, table);
}

void sg_table_stability(sg_stability *stability, const sg_table *table) {
    stability->limit = NAN;
    stability->root_count = 0;
    if (table->operators == 2 && sg_table_is_real(table)) {
        rounded_table rounded;
        round_table(&rounded, table);
        sg_stability_find(stability, sg_table_frame(table), rounded.entries, rounded.units);
    }
}

double sg_table_stability_limit(const sg_table *table) {
    sg_stability stability;
    sg_table_stability(&stability, table);
    return stability.limit;
}

double sg_table_energy_error(const sg_table *table, double step) {
    rounded_table rounded;
    round_table(&rounded, table);
    return sg_energy_error(sg_table_frame(table), rounded.entries, rounded.units, step);
}
