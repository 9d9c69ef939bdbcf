#include "scheme/analysis/error_term.h"

#include "algebra/lyndon.h"
#include "algebra/norm.h"
#include "base/memory.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"
#include "scheme/shape.h"

#include <complex.h>
#include <math.h>

enum { PARTS = 2 };

/* Every map here is real, so real and imaginary parts go through it one after the other. */
static double *new_part(const sg_complex *values, int count, int part) {
    double *parts = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        parts[i] = part == 0 ? creal(values[i]) : cimag(values[i]);
    }
    return parts;
}

void sg_error_term_init(sg_error_term *term, const sg_table *table, int order) {
    sg_lie_basis basis;
    sg_lie_basis_init(&basis, table->operators, order + 1);
    const int count = basis.lyndon.count;
    *term = (sg_error_term){.residuals = sg_table_residuals(table, &basis.lyndon),
                            .coefficients = SG_NEW(sg_complex, count)};
    sg_words_extend(&term->words, &basis.lyndon);
    double *all = SG_NEW(double, basis.all_words);
    for (int part = 0; part < PARTS; part++) {
        double *values = new_part(term->residuals, count, part);
        sg_lie_expand(all, values, &basis, values);
        for (int i = 0; i < count; i++) {
            term->coefficients[i] +=
                (part == 0 ? 1 : (sg_complex)I) * values[i] / (double)sg_factorial(order + 1);
        }
        sg_free(values);
    }
    sg_free(all);
    sg_lie_basis_clear(&basis);
}

void sg_error_term_clear(sg_error_term *term) {
    sg_words_clear(&term->words);
    sg_free(term->residuals);
    sg_free(term->coefficients);
}

/* A NULL norm is the 2-norm of the values themselves. */
static double size_of(const sg_norm *norm, const double *values, int count) {
    double *image = SG_NEW(double, norm ? norm->image_size : 0);
    if (norm) {
        sg_norm_apply(image, norm, values);
        values = image;
        count = norm->image_size;
    }
    double size = 0;
    for (int i = 0; i < count; i++) {
        size = hypot(size, values[i]);
    }
    sg_free(image);
    return size;
}

static double leading_size(const sg_table *table, const sg_norm *norm) {
    const sg_words *words = &norm->basis.lyndon;
    sg_complex *residuals = sg_table_residuals(table, words);
    double size = 0;
    for (int part = 0; part < PARTS; part++) {
        double *values = new_part(residuals, words->count, part);
        size = hypot(size, size_of(norm, values, words->count));
        sg_free(values);
    }
    sg_free(residuals);
    return size;
}

static double next_size(const sg_table *table, const sg_lie_basis *basis, const sg_words *longer,
                        const sg_norm *norm) {
    sg_complex *leading = sg_table_residuals(table, &basis->lyndon);
    sg_complex *next = sg_table_residuals(table, longer);
    double size = 0;
    for (int part = 0; part < PARTS; part++) {
        double *leading_values = new_part(leading, basis->lyndon.count, part);
        double *values = new_part(next, longer->count, part);
        sg_lie_next_term(values, longer, basis, leading_values);
        size = hypot(size, size_of(norm, values, longer->count));
        sg_free(values);
        sg_free(leading_values);
    }
    sg_free(next);
    sg_free(leading);
    return size;
}

int sg_table_next_degree(const sg_table *table, int order) {
    const double tolerance = sg_shape_tolerance(table, SG_DEFAULT_TOLERANCE);
    const bool is_even = order >= 2 && order % 2 == 0;
    return order + (is_even && sg_shape_find(NULL, table, tolerance).symmetric ? 3 : 2);
}

sg_status sg_table_measure(double *value, const sg_table *table, int order,
                           const sg_measure *measure, sg_error *error) {
    const bool skips_a_degree = sg_table_next_degree(table, order) > order + 2;
    sg_norms norms;
    SG_TRY(sg_norms_init(&norms, measure, table->operators, order, skips_a_degree, error));
    *value = leading_size(table, &norms.leading);
    if (measure->step > 0) {
        const double next =
            next_size(table, &norms.leading.basis, &norms.next.basis.lyndon, &norms.next);
        *value = hypot(*value, norms.weight * next);
    }
    sg_norms_clear(&norms);
    return SG_OK;
}

double sg_table_next_term(const sg_table *table, int order) {
    if (order < 1 || order > sg_max_order(table->operators)) {
        return NAN;
    }
    sg_lie_basis basis;
    sg_lie_basis_init(&basis, table->operators, order + 1);
    sg_words longer = {0};
    sg_lyndon_words(&longer, table->operators, sg_table_next_degree(table, order));
    const double size = next_size(table, &basis, &longer, NULL);
    sg_words_clear(&longer);
    sg_lie_basis_clear(&basis);
    return size;
}
