#include "scheme/analysis/evaluate.h"

#include "algebra/structure/effective_map.h"
#include "base/memory.h"

#include <complex.h>
#include <math.h>

enum { GUARD_BITS = 32, DOUBLE_PLACES = 25 };

static sg_complex from_parts(double re, double im) {
    return re + im * (sg_complex)I;
}

void sg_point_init(sg_point *point, const sg_table *table, int digits) {
    /* The terms of a residual of length q add up to at most length^q, and may cancel. */
    double length = 1;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const double size = cabs(sg_number_value(&table->coefficients[i]));
        length += i < sg_table_size(table) ? size : cbrt(24 * size);
    }
    const slong precision = (slong)(digits * log2(10) + SG_MAX_WORD * log2(length)) + GUARD_BITS;
    *point = (sg_point){sg_table_frame(table), sg_table_entries(table), precision,
                        sg_table_to_acb(table, precision), table->structure};
}

void sg_point_clear(sg_point *point) {
    _acb_vec_clear(point->coefficients, point->size);
}

void sg_point_shift(sg_point *point, int coefficient, sg_complex shift) {
    acb_ptr value = point->coefficients + coefficient;
    acb_t added;
    acb_init(added);
    acb_set_d_d(added, creal(shift), cimag(shift));
    acb_add(value, value, added, point->precision);
    acb_clear(added);
}

static double round_part(const arb_t part) {
    return arb_contains_zero(part) ? 0 : arf_get_d(arb_midref(part), ARF_RND_NEAR);
}

static sg_complex *round_balls(acb_srcptr balls, int count) {
    sg_complex *values = SG_NEW(sg_complex, count);
    for (int i = 0; i < count; i++) {
        values[i] =
            from_parts(round_part(acb_realref(balls + i)), round_part(acb_imagref(balls + i)));
    }
    return values;
}

void sg_point_evaluate(acb_ptr residuals, acb_mat_t jacobian, const sg_point *point,
                       const sg_forms *forms) {
    sg_effective_residuals(residuals, jacobian, forms, point->coefficients, point->frame,
                           &point->structure, point->precision);
}

sg_complex *sg_point_residuals(sg_complex **jacobian, const sg_point *point,
                               const sg_forms *forms) {
    acb_ptr balls = _acb_vec_init(forms->count + 1); /* FLINT allocates no empty vector */
    acb_mat_t slopes;
    acb_mat_init(slopes, jacobian ? forms->count : 0, point->size);
    sg_point_evaluate(balls, jacobian ? slopes : NULL, point, forms);
    sg_complex *residuals = round_balls(balls, forms->count);
    if (jacobian) {
        *jacobian = round_balls(slopes->entries, forms->count * point->size);
    }
    acb_mat_clear(slopes);
    _acb_vec_clear(balls, forms->count + 1);
    return residuals;
}

sg_complex *sg_table_residuals(const sg_table *table, const sg_forms *forms) {
    sg_point point;
    sg_point_init(&point, table, DOUBLE_PLACES);
    sg_complex *residuals = sg_point_residuals(NULL, &point, forms);
    sg_point_clear(&point);
    return residuals;
}

void sg_table_conditions(sg_forms *forms, const sg_table *table, int order) {
    sg_order_conditions(forms, &table->structure, table->operators, 0, order);
}

void sg_table_leading(sg_forms *forms, const sg_table *table, int order) {
    sg_error_forms(forms, &table->structure, table->operators, order, 1);
}

double sg_vector_norm(const sg_complex *values, int count) {
    double norm = 0;
    for (int i = 0; i < count; i++) {
        norm = hypot(norm, cabs(values[i]));
    }
    return norm;
}

double sg_vector_largest(const sg_complex *values, int count) {
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, cabs(values[i]));
    }
    return largest;
}
