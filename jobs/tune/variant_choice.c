#include "jobs/tune/variant_choice.h"

#include "scheme/analysis/error_term.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"

#include <math.h>
#include <stdlib.h>

static double measure(const sg_table *table, int order) {
    const sg_measure natural = {sg_structure_traits(&table->structure).simulation_measure, 0};
    double value = NAN;
    sg_error ignored;
    /* Past order 8 the natural measure takes longer than most simulators. */
    return order <= 8 && sg_table_measure(&value, table, order, &natural, &ignored) == SG_OK
               ? value
               : sg_table_lem(table, order);
}

/* Where the operators have no roles, their order does not matter to the norm, and a lifted scheme
 * is measured as the one that it came from. */
static double error_constant(const sg_variants *variants, sg_variant *variant) {
    const sg_problem *problem = &variants->request->problem;
    sg_adapted_scheme *adapted = variant->adapted;
    if (sg_kind_traits(problem->structure.kind)->has_roles &&
        !adapted->scheme.table.structure.is_processed) {
        sg_table table = sg_variant_candidate(variants, variant)->scheme.table;
        const bool is_plain =
            sg_kind_traits(problem->structure.kind)->has_order_list &&
            !(variant->order == problem->order && sg_variant_meets_order(variant, problem));
        table.structure = is_plain ? (sg_structure){0} : problem->structure;
        table.structure.is_processed = false;
        return measure(&table, variant->order);
    }
    if (isnan(adapted->error_constant)) {
        sg_scheme original = {0};
        sg_error ignored;
        const bool is_lifted = problem->operators > 2 && adapted->index >= 0 &&
                               sg_catalog_load(&original, adapted->index, &ignored) == SG_OK;
        sg_table table = is_lifted ? original.table : adapted->scheme.table;
        table.structure = adapted->scheme.table.structure;
        adapted->error_constant = measure(&table, variant->order);
        sg_scheme_clear(&original);
    }
    return adapted->error_constant;
}

double sg_variant_unit_cost(const sg_variants *variants, sg_variant *variant) {
    if (isnan(variant->error_constant)) {
        const double constant =
            variant->adapted->index >= 0 ? error_constant(variants, variant) : 1;
        variant->error_constant = isnan(constant) ? 1 : fmax(constant, 1e-6);
    }
    return variant->step_cost * pow(variant->error_constant, 1.0 / variant->order);
}

sg_variant *sg_variants_nearest(const sg_variants *variants, sg_variant_distance *distance,
                                int order) {
    int nearest = INT_MAX - 1;
    for (int i = 0; i < variants->count; i++) {
        nearest = FLINT_MIN(nearest, distance(&variants->items[i], variants->request, order));
    }
    sg_variant *best = NULL;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        if (distance(item, variants->request, order) == nearest &&
            (best == NULL ||
             sg_variant_unit_cost(variants, item) < sg_variant_unit_cost(variants, best))) {
            best = item;
        }
    }
    return best;
}

int sg_distance_as_baseline(const sg_variant *variant, const sg_tune_request *request, int order) {
    if (!variant->is_baseline || !variant->is_allowed) {
        return INT_MAX;
    }
    const bool falls_short =
        order == request->problem.order && !sg_variant_meets_order(variant, &request->problem);
    return 2 * (abs(variant->order - order) + falls_short * SG_MAX_ORDER) +
           sg_table_exceeds(&variant->adapted->scheme.table, request->wanted.restrictions.bound);
}

int sg_distance_if_untried(const sg_variant *variant, const sg_tune_request *request, int order) {
    return variant->is_tried ? INT_MAX : sg_distance_as_baseline(variant, request, order);
}

static bool has_all_digits(const sg_table *table) {
    int digits = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        digits = FLINT_MAX(digits, table->coefficients[i].digits);
    }
    return digits == 0 || digits >= 15;
}

/* One for any operators stays right where the simulator lacks the structure that was claimed. A
 * short one with small steps is less likely to meet a limit of the simulator. */
int sg_distance_as_reference(const sg_variant *variant, const sg_tune_request *request, int order) {
    (void)request;
    const sg_adapted_scheme *adapted = variant->adapted;
    const sg_table *table = &adapted->scheme.table;
    if (adapted->index < 0 || !sg_catalog_is_published(adapted->index) ||
        table->structure.is_processed) {
        return INT_MAX;
    }
    const bool needs_rkn = sg_kind_traits(table->structure.kind)->has_trees &&
                           (!table->structure.has_gradient ||
                            2 * sg_table_kicks(table) > sg_table_merged_exponentials(table));
    const bool is_awkward =
        table->stages > 25 * (table->operators - 1) || sg_table_exceeds(table, 1);
    return 8 * (abs(variant->order - order) + !has_all_digits(table) * SG_MAX_ORDER) +
           4 * needs_rkn + 2 * is_awkward + (variant->arrangement > 0);
}
