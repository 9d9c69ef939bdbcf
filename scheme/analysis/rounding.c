#include "scheme/analysis/rounding.h"

#include "base/memory.h"
#include "scheme/analysis/evaluate.h"

#include <complex.h>
#include <math.h>

enum { PLACES = 20, CORNERS = 3, SLACK = 4 };

/* Once rounding bends a residual this much, the linear model says nothing about it. */
static const double most_curvature = 0.05;

int sg_table_digits(const sg_table *table) {
    int digits = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        digits = FLINT_MAX(digits, table->coefficients[i].digits);
    }
    return digits < SG_LEAST_ROUNDED_DIGITS ? 0 : digits;
}

static double last_place(const sg_number *number, int digits) {
    const double size = fmax(fabs(sg_number_re(number)), fabs(sg_number_im(number)));
    return pow(10, floor(log10(size)) + 1 - digits);
}

/* A table is printed to a number of digits or to a number of places; allow for both. */
void sg_table_units(double *units, const sg_table *table) {
    const int digits = sg_table_digits(table);
    double finest = INFINITY;
    for (int i = 0; i < sg_table_entries(table); i++) {
        if (table->coefficients[i].digits == digits) {
            finest = fmin(finest, last_place(&table->coefficients[i], digits));
        }
    }
    const double parts = sg_table_is_real(table) ? 1 : sqrt(2);
    for (int i = 0; i < sg_table_entries(table); i++) {
        const sg_number *entry = &table->coefficients[i];
        const bool is_exact = digits == 0 || entry->digits == 0;
        units[i] = is_exact ? 0 : parts * fmax(finest, last_place(entry, digits));
    }
}

/* The conditions, linearized in the rounding errors. */
typedef struct {
    const sg_table *table;
    const double *units;
    int size;
    sg_forms forms;
    sg_complex *residuals;
    sg_complex *jacobian;
    double *curvatures; /* how far each residual strays from the linear model */
} linear_model;

/* No derivative of a residual of length q exceeds q * (sum of |coefficients|)^(q-1). */
static double crude_allowance(const sg_table *table, const double *units, int order) {
    double length = 1;
    double uncertainty = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        length += cabs(sg_number_value(&table->coefficients[i])) + units[i];
        uncertainty += units[i];
    }
    return order * pow(length, order - 1) * uncertainty;
}

static void probe_corner(linear_model *model, int corner) {
    double shifts[SG_MAX_COEFFICIENTS];
    sg_point point;
    sg_point_init(&point, model->table, PLACES);
    for (int j = 0; j < model->size; j++) {
        const int key = corner * SG_MAX_COEFFICIENTS + j;
        shifts[j] = model->units[j] * (sg_hash(&key, sizeof key) >> 41 & 1 ? 0.5 : -0.5);
        sg_point_shift(&point, j, shifts[j]);
    }
    sg_complex *moved = sg_point_residuals(NULL, &point, &model->forms);
    for (int i = 0; i < model->forms.count; i++) {
        sg_complex predicted = model->residuals[i];
        for (int j = 0; j < model->size; j++) {
            predicted += model->jacobian[i * model->size + j] * shifts[j];
        }
        model->curvatures[i] = fmax(model->curvatures[i], cabs(moved[i] - predicted));
    }
    sg_free(moved);
    sg_point_clear(&point);
}

static bool each_is_explained(const linear_model *model) {
    for (int i = 0; i < model->forms.count; i++) {
        double allowance = 0;
        for (int j = 0; j < model->size; j++) {
            allowance += cabs(model->jacobian[i * model->size + j]) * model->units[j];
        }
        if (cabs(model->residuals[i]) > fmax(allowance, SG_DEFAULT_TOLERANCE)) {
            return false;
        }
    }
    return true;
}

/* Rotates a new row into an upper triangle of `width` columns, as in Givens' QR. */
static void absorb_row(sg_complex *triangle, sg_complex *row, int width) {
    for (int j = 0; j < width; j++) {
        sg_complex *upper = triangle + j * width;
        if (row[j] == 0) {
            continue;
        }
        const double radius = hypot(creal(upper[j]), cabs(row[j]));
        const double cosine = creal(upper[j]) / radius;
        const sg_complex sine = row[j] / radius;
        for (int k = j; k < width; k++) {
            const sg_complex above = upper[k];
            upper[k] = cosine * above + conj(sine) * row[k];
            row[k] = cosine * row[k] - sine * above;
        }
    }
}

/* One set of rounding errors must explain all residuals at once. With errors z in units of the last
 * place, this finds the least |z|^2 + |(r + J z) / slack|^2. No error is more than one unit. */
static bool all_are_explained(const linear_model *model) {
    const int width = model->size + 1;
    sg_complex *triangle = SG_NEW(sg_complex, width * width);
    sg_complex *row = SG_NEW(sg_complex, width);
    double allowed = 1 + (double)model->forms.count / (SLACK * SLACK);
    for (int j = 0; j < model->size; j++) {
        triangle[j * width + j] = 1;
        allowed += model->units[j] > 0;
    }
    for (int i = 0; i < model->forms.count; i++) {
        const double slack = SLACK * (SG_DEFAULT_TOLERANCE + model->curvatures[i]);
        for (int j = 0; j < model->size; j++) {
            row[j] = model->jacobian[i * model->size + j] * (model->units[j] / slack);
        }
        row[model->size] = model->residuals[i] / slack;
        absorb_row(triangle, row, width);
    }
    const double misfit = cabs(triangle[width * width - 1]);
    sg_free(row);
    sg_free(triangle);
    return misfit * misfit <= allowed;
}

static sg_rounding_account judge_model(linear_model *model) {
    if (!each_is_explained(model)) {
        return SG_ROUNDING_CANNOT_EXPLAIN;
    }
    for (int corner = 0; corner < CORNERS; corner++) {
        probe_corner(model, corner);
    }
    if (!all_are_explained(model)) {
        return SG_ROUNDING_CANNOT_EXPLAIN;
    }
    for (int i = 0; i < model->forms.count; i++) {
        if (model->curvatures[i] > most_curvature) {
            return SG_ROUNDING_HIDES;
        }
    }
    return SG_ROUNDING_EXPLAINS;
}

/* A zero may be a small entry that was rounded away, except at the ends, where zeros pad. */
static void doubt_zeros(double *units, const sg_table *table) {
    const int size = sg_table_size(table);
    double finest = 0;
    for (int i = 0; i < size; i++) {
        finest = units[i] > 0 && (finest == 0 || units[i] < finest) ? units[i] : finest;
    }
    for (int i = 1; i < size - 1; i++) {
        units[i] = sg_number_is_zero(&table->coefficients[i]) ? finest : units[i];
    }
}

sg_rounding_account sg_rounding_judge(const sg_table *table, int order, double largest_residual) {
    double units[SG_MAX_COEFFICIENTS] = {0};
    sg_table_units(units, table);
    doubt_zeros(units, table);
    const int degree = sg_structure_reach(&table->structure, order, 1);
    if (!table->structure.has_gradient && !table->structure.is_processed &&
        largest_residual > crude_allowance(table, units, degree)) {
        return SG_ROUNDING_CANNOT_EXPLAIN;
    }
    linear_model model = {.table = table, .units = units, .size = sg_table_entries(table)};
    sg_table_conditions(&model.forms, table, order);
    sg_point point;
    sg_point_init(&point, table, PLACES);
    model.residuals = sg_point_residuals(&model.jacobian, &point, &model.forms);
    sg_point_clear(&point);
    model.curvatures = SG_NEW(double, model.forms.count);
    const sg_rounding_account verdict = judge_model(&model);
    sg_free(model.curvatures);
    sg_free(model.jacobian);
    sg_free(model.residuals);
    sg_forms_clear(&model.forms);
    return verdict;
}
