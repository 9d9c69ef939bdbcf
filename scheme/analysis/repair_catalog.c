#include "scheme/analysis/repair.h"

#include "scheme/analysis/rounding.h"
#include "scheme/catalog.h"

#include <complex.h>
#include <math.h>

/* Two tables agree in a value by chance no closer than this. */
static const double loosest_match = 1e-4;

/* The places of a table's steps without the zeros at either end. */
typedef struct {
    int first;
    int count;
} extent;

static extent extent_of(const sg_table *table) {
    extent steps = {0, sg_table_size(table)};
    while (steps.count > 1 && sg_number_is_zero(&table->coefficients[steps.count - 1])) {
        steps.count--;
    }
    for (; steps.count > 1 && sg_number_is_zero(&table->coefficients[steps.first]); steps.first++) {
        steps.count--;
    }
    return steps;
}

/* The table with another scheme's steps where its own differ. Returns how many stay, without zeros.
 */
static int init_mended(sg_table *mended, const sg_table *table, const sg_table *model) {
    const extent own = extent_of(table);
    const extent other = extent_of(model);
    double units[SG_MAX_COEFFICIENTS];
    sg_table_units(units, table);
    sg_table_init_copy(mended, table);
    int kept = 0;
    for (int i = 0; own.count == other.count && i < own.count; i++) {
        sg_number *entry = &mended->coefficients[own.first + i];
        const sg_number *right = &model->coefficients[other.first + i];
        if (cabs(sg_number_value(entry) - sg_number_value(right)) <=
            fmin(fmax(units[own.first + i], 1e-12), loosest_match)) {
            kept += !sg_number_is_zero(entry);
        } else {
            sg_number_set(entry, right);
            entry->digits = FLINT_MIN(entry->digits, FLINT_MAX(sg_table_digits(table), 1));
        }
    }
    return kept;
}

/* A table that shares a third of its steps with a published scheme was meant to be that one. */
bool sg_repair_from_catalog(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    sg_text name = {0};
    int most = FLINT_MAX(extent_of(table).count / 3, 2);
    for (int i = 0; i < sg_catalog_count(); i++) {
        sg_scheme model = {0};
        sg_error ignored;
        if (sg_catalog_is_published(i) && sg_catalog_load(&model, i, &ignored) == SG_OK &&
            model.table.operators == table->operators &&
            extent_of(&model.table).count == extent_of(table).count) {
            sg_table mended;
            sg_diagnosis trial = {0};
            sg_faulty_table examined = *faulty;
            examined.diagnosis = &trial;
            const int kept = init_mended(&mended, table, &model.table);
            if (kept <= most) {
                sg_table_clear(&mended);
            } else if (sg_repair_try(&examined, &mended, "nearest")) {
                most = kept;
                sg_table_clear(&faulty->diagnosis->repaired);
                faulty->diagnosis->repaired = trial.repaired;
                sg_text_clear(&name);
                sg_text_add(&name, model.name);
            }
        }
        sg_scheme_clear(&model);
    }
    const bool is_found = name.length > 0;
    if (is_found) {
        faulty->diagnosis->kind = "nearest";
        sg_text_printf(&faulty->diagnosis->message,
                       "; %d of the %d steps are those of %s, and its others, ", most,
                       extent_of(table).count, name.bytes);
        sg_repair_describe(faulty, FLINT_MAX(sg_table_digits(table), 16));
    }
    sg_text_clear(&name);
    return is_found;
}
