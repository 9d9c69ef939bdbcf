#include "scheme/analysis/order.h"

#include "algebra/lyndon.h"
#include "base/memory.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/rounding.h"

#include <float.h>
#include <math.h>

/* Enough to show the residuals that the digits leave, as far as a double can hold them. */
static int places_needed(const sg_table *table, double tolerance) {
    enum { LEAST = 20, SPARE = 5 };
    const int wanted = tolerance > 0 && tolerance < 1 ? (int)-log10(tolerance) : 0;
    const int places = FLINT_MAX(FLINT_MAX(sg_table_digits(table), wanted), LEAST);
    return FLINT_MIN(places, -DBL_MIN_10_EXP) + SPARE;
}

static double largest_residual(const sg_point *point, int length) {
    sg_words words = {0};
    sg_lyndon_words(&words, point->operators, length);
    sg_complex *residuals = sg_point_residuals(NULL, point, &words);
    const double largest = sg_vector_largest(residuals, words.count);
    sg_free(residuals);
    sg_words_clear(&words);
    return largest;
}

sg_order sg_table_order_up_to(const sg_table *table, int most, double tolerance) {
    sg_point point;
    sg_point_init(&point, table, places_needed(table, tolerance));
    sg_order found = {0};
    while (found.order < most) {
        const double largest = fmax(found.max_residual, largest_residual(&point, found.order + 1));
        if (tolerance > 0 && largest > tolerance) {
            break;
        }
        if (tolerance <= 0 && largest >= SG_DEFAULT_TOLERANCE) {
            const sg_rounding_verdict verdict = sg_rounding_judge(table, found.order + 1, largest);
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
    sg_words words = {0};
    sg_lyndon_words(&words, table->operators, found.order + 1);
    sg_complex *residuals = sg_table_residuals(table, &words);
    found.lem = sg_vector_norm(residuals, words.count);
    sg_free(residuals);
    sg_words_clear(&words);
    return found;
}
