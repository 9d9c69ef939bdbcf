#include "scheme/analysis/large_steps.h"

#include "algebra/measure/stability.h"
#include "scheme/analysis/rounding.h"

#include <math.h>

double sg_table_stability_limit(const sg_table *table) {
    if (table->operators != 2 || !sg_table_is_real(table)) {
        return NAN;
    }
    double entries[SG_MAX_COEFFICIENTS];
    double units[SG_MAX_COEFFICIENTS];
    for (int i = 0; i < sg_table_entries(table); i++) {
        entries[i] = sg_number_re(&table->coefficients[i]);
    }
    sg_table_units(units, table);
    sg_stability stability;
    sg_stability_find(&stability, sg_table_frame(table), entries, units);
    return stability.limit;
}
