#include "scheme/analysis/error_term.h"

#include "algebra/measure/norm.h"
#include "base/memory.h"
#include "scheme/analysis/large_steps.h"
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
    *term = (sg_error_term){0};
    sg_table_leading(&term->forms, table, order);
    term->residuals = sg_table_residuals(table, &term->forms);
    if (sg_structure_assumption(&table->structure) != NULL) {
        return;
    }
    const int count = term->forms.count;
    term->coefficients = SG_NEW(sg_complex, count);
    sg_lie_basis basis;
    sg_lie_basis_init(&basis, table->operators, order + 1);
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
    sg_forms_clear(&term->forms);
    sg_free(term->residuals);
    sg_free(term->coefficients);
}

int sg_table_next_degree(const sg_table *table, int order) {
    const double tolerance = sg_shape_tolerance(table, SG_DEFAULT_TOLERANCE);
    const bool is_even = order >= 2 && order % 2 == 0;
    return order + (is_even && sg_shape_find(NULL, table, tolerance).symmetric ? 3 : 2);
}

static double size_of(const sg_norm *norm, const double *values) {
    double *image = SG_NEW(double, norm->image_size);
    sg_norm_apply(image, norm, values);
    double size = 0;
    for (int i = 0; i < norm->image_size; i++) {
        size = hypot(size, image[i]);
    }
    sg_free(image);
    return size;
}

typedef struct {
    double leading;
    double next; /* 0 unless the measure has a step, by which it is weighted */
} term_sizes;

static term_sizes measure_terms(const sg_table *table, const sg_measure *measure,
                                const sg_error_kind *kind) {
    sg_norms norms;
    sg_norms_init(&norms, measure, kind);
    const sg_forms *forms[] = {&norms.leading.forms, &norms.next.forms};
    sg_complex *leading = sg_table_residuals(table, forms[0]);
    sg_complex *next = sg_table_residuals(table, forms[1]);
    term_sizes sizes = {0, 0};
    for (int part = 0; part < PARTS; part++) {
        double *leading_values = new_part(leading, forms[0]->count, part);
        double *next_values = new_part(next, forms[1]->count, part);
        sizes.leading = hypot(sizes.leading, size_of(&norms.leading, leading_values));
        if (measure->step > 0) {
            sg_error_space_next(next_values, forms[1], norms.gap, &norms.leading.space,
                                leading_values);
            sizes.next = hypot(sizes.next, size_of(&norms.next, next_values));
        }
        sg_free(next_values);
        sg_free(leading_values);
    }
    sizes.next *= norms.weight;
    sg_free(next);
    sg_free(leading);
    sg_norms_clear(&norms);
    return sizes;
}

static sg_error_kind kind_of(const sg_table *table, int order) {
    return (sg_error_kind){&table->structure, table->operators, order,
                           sg_table_next_degree(table, order) > order + 2};
}

sg_status sg_table_measure(double *value, const sg_table *table, int order,
                           const sg_measure *measure, sg_error *error) {
    const sg_error_kind kind = kind_of(table, order);
    if (measure->kind == SG_ENERGY && !sg_table_is_real(table)) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure energy is defined for real schemes; use random");
    }
    SG_TRY(sg_measure_check(measure, &kind, error));
    if (measure->kind == SG_ENERGY) {
        *value = sg_table_energy_error(table, measure->step);
        return SG_OK;
    }
    const term_sizes sizes = measure_terms(table, measure, &kind);
    *value = hypot(sizes.leading, sizes.next);
    return SG_OK;
}

double sg_table_next_term(const sg_table *table, int order) {
    if (order < 1 || order > sg_max_order(table->operators) ||
        sg_table_next_degree(table, order) > sg_structure_traits(&table->structure).most_degree) {
        return NAN;
    }
    const sg_error_kind kind = kind_of(table, order);
    return measure_terms(table, &(sg_measure){sg_structure_measure(&table->structure), 1}, &kind)
        .next;
}

double sg_table_lem(const sg_table *table, int order) {
    if (sg_structure_measure(&table->structure) != SG_LEM) {
        const sg_error_kind kind = kind_of(table, order);
        return measure_terms(table, &(sg_measure){sg_structure_measure(&table->structure), 0},
                             &kind)
            .leading;
    }
    sg_forms forms = {0};
    sg_table_leading(&forms, table, order);
    sg_complex *residuals = sg_table_residuals(table, &forms);
    const double lem = sg_vector_norm(residuals, forms.count);
    sg_free(residuals);
    sg_forms_clear(&forms);
    return lem;
}
