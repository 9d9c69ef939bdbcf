#include "scheme/analysis/order.h"

#include "base/memory.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/rounding.h"
#include "scheme/shape.h"
#include "scheme/whole.h"

#include <float.h>
#include <math.h>

/* Enough to show the residuals that the digits leave, as far as a double can hold them. */
static int places_needed(const sg_table *table, double tolerance) {
    enum { LEAST = 20, SPARE = 5 };
    const int wanted = tolerance > 0 && tolerance < 1 ? (int)-log10(tolerance) : 0;
    const int places = FLINT_MAX(FLINT_MAX(sg_table_digits(table), wanted), LEAST);
    return FLINT_MIN(places, -DBL_MIN_10_EXP) + SPARE;
}

/* Of the conditions that an order adds to the one below it. */
static double largest_residual(const sg_point *point, const sg_table *table, int order) {
    sg_forms forms = {0};
    sg_order_conditions(&forms, &table->structure, table->operators, order - 1, order);
    sg_complex *residuals = sg_point_residuals(NULL, point, &forms);
    const double largest = sg_vector_largest(residuals, forms.count);
    sg_free(residuals);
    sg_forms_clear(&forms);
    return largest;
}

sg_order sg_table_order_up_to(const sg_table *table, int most, double tolerance) {
    sg_point point;
    sg_point_init(&point, table, places_needed(table, tolerance));
    sg_order found = {0};
    most = FLINT_MIN(most, sg_structure_traits(&table->structure).most_order);
    while (found.order < most) {
        const double largest =
            fmax(found.max_residual, largest_residual(&point, table, found.order + 1));
        if (tolerance > 0 && largest > tolerance) {
            break;
        }
        if (tolerance <= 0 && largest >= SG_DEFAULT_TOLERANCE) {
            const sg_rounding_account verdict = sg_rounding_judge(table, found.order + 1, largest);
            if (verdict != SG_ROUNDING_EXPLAINS) {
                found.is_undecided = verdict == SG_ROUNDING_HIDES;
                break;
            }
            found.needs_rounding = true;
        }
        found.order++;
        found.max_residual = largest;
    }
    sg_point_clear(&point);
    return found;
}

sg_order sg_table_order(const sg_table *table, double tolerance) {
    sg_order found = sg_table_order_up_to(table, sg_max_order(table->operators), tolerance);
    found.lem = sg_table_lem(table, found.order);
    return found;
}

int sg_scheme_order_up_to(const sg_scheme *scheme, int most) {
    sg_table product;
    sg_scheme_init_product(&product, scheme);
    const int order = sg_table_order_up_to(&product, most, 0).order;
    sg_table_clear(&product);
    return order;
}

int sg_table_generalized_order(sg_structure *structure, const sg_table *table, double tolerance) {
    sg_table view = sg_table_view(table, SG_PERTURBED);
    const int order = sg_table_order_up_to(&view, SG_MAX_ORDER, tolerance).order;
    int *higher = view.structure.higher;
    for (int i = 0; order > 0 && i == view.structure.higher_count && i < SG_MAX_ORDER - 1; i++) {
        const int most = i > 0 ? higher[i - 1] : SG_MAX_ORDER;
        view.structure.higher_count++;
        for (higher[i] = order + 1;
             higher[i] <= most && sg_table_order_up_to(&view, order, tolerance).order == order;) {
            higher[i]++;
        }
        view.structure.higher_count -= --higher[i] == order;
    }
    *structure = view.structure;
    return order;
}

sg_structured_order sg_table_order_under(const sg_table *table, sg_structure_kind kind,
                                         bool keeps_processing, double tolerance) {
    sg_table view = sg_table_view(table, kind);
    view.structure.is_processed = keeps_processing && table->structure.is_processed;
    sg_structured_order under = {view.structure, {0}};
    if (sg_kind_traits(kind)->has_order_list) {
        under.found.order = sg_table_generalized_order(&under.structure, table, tolerance);
    } else {
        under.found = sg_table_order_up_to(&view, sg_max_order(table->operators), tolerance);
    }
    return under;
}

sg_phrase sg_table_order_phrase(const sg_table *table, int found, double tolerance) {
    sg_structure structure = table->structure;
    if (sg_kind_traits(structure.kind)->has_order_list) {
        found = sg_table_generalized_order(&structure, table, tolerance);
    }
    return sg_order_phrase(&structure, found);
}

bool sg_table_needs_structure(const sg_table *table, int order, double tolerance) {
    const sg_structure *structure = &table->structure;
    const sg_table general = sg_table_view(table, SG_ANY_OPERATORS);
    return sg_structure_is_needed(structure, order) &&
           (structure->has_gradient || structure->is_processed || structure->higher_count > 0 ||
            sg_table_order_up_to(&general, order, tolerance).order < order);
}

sg_order sg_table_order_as_core(const sg_table *table, int order, double tolerance) {
    sg_table core = *table;
    core.structure.is_processed = true;
    sg_error undefined;
    const bool may_be_one =
        order >= 2 && order < SG_MAX_EFFECTIVE_ORDER &&
        sg_structure_check(&core.structure, table->operators, &undefined) == SG_OK &&
        sg_shape_find(NULL, table, fmax(tolerance, sg_shape_tolerance(table, SG_DEFAULT_TOLERANCE)))
            .symmetric;
    return may_be_one && sg_table_order_up_to(&core, order + 1, tolerance).order > order
               ? sg_table_order(&core, tolerance)
               : (sg_order){0};
}
