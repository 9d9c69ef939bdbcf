#include "scheme/analysis/digits.h"

#include "base/memory.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <float.h>
#include <math.h>

enum { SPARE_DIGITS = 5, SLOPE_DIGITS = 10 };

/* Conditions times coefficients times digits: about a second. */
static const double most_work = 2e8;

/* The logarithm of a lower bound of the largest error among the entries. In logarithms throughout,
 * since the residuals of a long table are too small for doubles. */
static double log_least_error(const sg_table *table, const sg_forms *forms, int digits) {
    sg_point point;
    sg_point_init(&point, table, SLOPE_DIGITS);
    sg_complex *jacobian = NULL;
    sg_free(sg_point_residuals(&jacobian, &point, forms));
    sg_point_clear(&point);

    sg_point_init(&point, table, digits + SPARE_DIGITS);
    acb_ptr residuals = _acb_vec_init(forms->count);
    sg_point_evaluate(residuals, NULL, &point, forms);
    mag_t size;
    mag_init(size);
    double largest = -INFINITY;
    for (int i = 0; i < forms->count; i++) {
        double slope = DBL_MIN;
        for (int j = 0; j < point.size; j++) {
            slope += table->coefficients[j].digits > 0 ? cabs(jacobian[i * point.size + j]) : 0;
        }
        acb_get_mag_lower(size, residuals + i);
        if (!mag_is_zero(size) && slope > DBL_MIN) {
            largest = fmax(largest, mag_get_d_log2_approx(size) * log10(2) - log10(slope));
        }
    }
    mag_clear(size);
    _acb_vec_clear(residuals, forms->count);
    sg_point_clear(&point);
    sg_free(jacobian);
    return largest;
}

int sg_table_true_digits(const sg_table *table, int order) {
    const int digits = sg_table_digits(table);
    if (digits == 0 || order == 0) {
        return digits;
    }
    double largest = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const sg_number *entry = &table->coefficients[i];
        largest = entry->digits > 0 ? fmax(largest, cabs(sg_number_value(entry))) : largest;
    }
    sg_forms forms = {0};
    sg_table_conditions(&forms, table, order);
    while ((double)forms.count * sg_table_entries(table) * digits > most_work) {
        forms.count /= 2;
    }
    const double first_place = floor(log10(fmax(largest, DBL_MIN))) + 1;
    const double believable = floor(first_place - log_least_error(table, &forms, digits));
    sg_forms_clear(&forms);
    return (int)fmax(fmin(believable, digits), 0);
}

int sg_table_order_at_digits(const sg_table *table, int most, int digits) {
    sg_table doubted;
    sg_table_init_copy(&doubted, table);
    for (int i = 0; i < sg_table_entries(table); i++) {
        doubted.coefficients[i].digits = FLINT_MIN(doubted.coefficients[i].digits, digits);
    }
    const int order = sg_table_order_up_to(&doubted, most, 0).order;
    sg_table_clear(&doubted);
    return order;
}

static bool is_float(double value, int digits) {
    return fabs(value - (float)value) <= fabs(value) * fmax(pow(10, 1 - digits), 4 * DBL_EPSILON);
}

bool sg_table_is_single_precision(const sg_table *table) {
    enum { TELLING_DIGITS = FLT_DECIMAL_DIG + 2 };
    int floats = 0;
    int others = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const sg_number *entry = &table->coefficients[i];
        if (entry->digits >= TELLING_DIGITS) {
            const bool fits = is_float(sg_number_re(entry), entry->digits) &&
                              is_float(sg_number_im(entry), entry->digits);
            *(fits ? &floats : &others) += 1;
        }
    }
    return floats > 0 && floats >= others;
}
