#include "runtime/tune/family.h"

#include "algebra/problem/derive.h"
#include "base/dense.h"
#include "base/memory.h"
#include "scheme/analysis/evaluate.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST_NEWTON_STEPS = 12 };

static const double dependent_row = 1e-9;
static const double rounding = 1e-15;
static const double most_residual = 1e-13;
static const double most_distance = 1e-6;

sg_status sg_family_init(sg_family *family, const sg_problem *problem,
                         const sg_restrictions *restrictions, sg_error *error) {
    *family = (sg_family){.permutation = sg_identity_permutation(),
                          .restrictions = *restrictions,
                          .parts = problem->is_complex ? 2 : 1};
    SG_TRY(sg_system_derive(&family->system, problem, error));
    const sg_system *system = &family->system;
    const int parts = family->parts;
    family->variables = parts * system->unknowns;
    sg_matrix_init(&family->map, parts * system->coefficients, family->variables);
    family->offsets = SG_NEW(double, family->map.rows);
    for (int i = 0; i < family->map.rows; i++) {
        const sg_number *offset = &system->offsets[i / parts];
        family->offsets[i] = i % parts == 0 ? sg_number_re(offset) : sg_number_im(offset);
        for (int unknown = 0; unknown < system->unknowns; unknown++) {
            sg_matrix_row(&family->map, i)[parts * unknown + i % parts] =
                fmpq_get_d(fmpq_mat_entry(system->weights, i / parts, unknown));
        }
    }
    return SG_OK;
}

/* The operators in the order in which they first act. */
static sg_permutation first_sweep(const sg_flows *flows) {
    sg_permutation sweep = sg_identity_permutation();
    unsigned seen = 0;
    for (int i = 0, count = 0; i < flows->count; i++) {
        if ((seen & 1U << flows->operators[i]) == 0) {
            seen |= 1U << flows->operators[i];
            sweep.to[count++] = flows->operators[i];
        }
    }
    return sweep;
}

/* Two operators may have roles, which an exchange would lose; a symmetric ansatz has --outer. */
sg_status sg_family_init_around(sg_family *family, const sg_flows *flows, const sg_problem *kind,
                                const sg_restrictions *restrictions, sg_error *error) {
    const sg_permutation permutation =
        kind->operators > 2 ? first_sweep(flows) : sg_identity_permutation();
    const sg_permutation inverse = sg_permutation_inverse(permutation);
    sg_problem problem = *kind;
    problem.outer_b =
        kind->operators == 2 && sg_problem_is_symmetric(kind) && flows->operators[0] == 1;
    problem.structure.has_gradient = false;
    memset(problem.has_gradient_at, 0, sizeof problem.has_gradient_at);
    int place = 0;
    for (int i = 0; i < flows->count; i++, place++) {
        while (place % problem.operators != inverse.to[flows->operators[i]]) {
            place++;
        }
        if (flows->gradients[i] != 0 && place / problem.operators < SG_MAX_STAGES) {
            problem.structure.has_gradient = problem.has_gradient_at[place / problem.operators] =
                true;
        }
    }
    problem.stages = (place + problem.operators - 1) / problem.operators;
    SG_TRY(sg_family_init(family, &problem, restrictions, error));
    family->permutation = permutation;
    return SG_OK;
}

void sg_family_clear(sg_family *family) {
    sg_system_clear(&family->system);
    sg_matrix_clear(&family->map);
    sg_free(family->offsets);
}

static sg_frame frame_of(const sg_family *family) {
    return sg_problem_frame(&family->system.problem);
}

static double part_at(const sg_family *family, const double *point, int part) {
    return family->offsets[part] +
           sg_dot(sg_matrix_row(&family->map, part), point, family->variables);
}

typedef struct {
    double low;
    double high;
} interval;

static interval bounds_of(const sg_family *family, int part) {
    const sg_restrictions *wanted = &family->restrictions;
    const int entry = part / family->parts;
    const unsigned row = 1U << family->permutation.to[sg_frame_row(frame_of(family), entry)];
    const double bound = wanted->bound > 0 ? wanted->bound : INFINITY;
    if (part % family->parts == 1) {
        return (wanted->real_rows & row) != 0 ? (interval){0, 0} : (interval){-bound, bound};
    }
    const bool is_positive =
        (wanted->positive_rows & row) != 0 && entry < sg_frame_steps(frame_of(family));
    return (interval){is_positive ? 0 : -bound, bound};
}

/* With `is_snapped`, a part within rounding of a bound gets exactly that. */
static void init_table(sg_table *table, const sg_family *family, const double *point,
                       bool is_snapped) {
    const sg_problem *problem = &family->system.problem;
    sg_structure structure = problem->structure;
    structure.small = 0;
    sg_table_init_under(table, problem->operators, problem->stages, &structure);
    for (int i = 0; i < sg_table_entries(table); i++) {
        double parts[2] = {0, 0};
        for (int k = 0; k < family->parts; k++) {
            const interval bounds = bounds_of(family, family->parts * i + k);
            parts[k] = part_at(family, point, family->parts * i + k);
            if (is_snapped && parts[k] < bounds.low + rounding) {
                parts[k] = bounds.low;
            } else if (is_snapped && parts[k] > bounds.high - rounding) {
                parts[k] = bounds.high;
            }
        }
        sg_number_set_double(&table->coefficients[i], parts[0], parts[1]);
        if (sg_system_unknowns_in(&family->system, i) == 0) {
            sg_number_set(&table->coefficients[i], &family->system.offsets[i]);
        }
    }
}

void sg_family_init_scheme(sg_scheme *scheme, const sg_family *family, const double *point) {
    *scheme = (sg_scheme){.order = family->system.problem.order};
    init_table(&scheme->table, family, point, true);
    sg_table_permute(&scheme->table, family->permutation);
    if (family->processed != NULL) {
        scheme->table.structure.is_processed = true;
        sg_table_init_copy(&scheme->processor, &family->processed->processor);
        sg_structure structure = scheme->table.structure;
        structure.is_processed = false;
        sg_table_set_structure(&scheme->processor, &structure);
    }
}

/* Linear equations for a step from a point: jacobian step = values. */
typedef struct {
    sg_matrix jacobian;
    double *values;
    int rows;
    sg_lq lq;
} linearization;

static void add_conditions(linearization *linear, const sg_family *family, const double *point) {
    const sg_forms *conditions = &family->system.conditions;
    sg_table table;
    init_table(&table, family, point, false);
    sg_point exact;
    sg_point_init(&exact, &table, 20);
    sg_complex *jacobian = NULL;
    sg_complex *residuals = sg_point_residuals(&jacobian, &exact, conditions);
    const int parts = family->parts;
    for (int i = 0; i < parts * conditions->count; i++, linear->rows++) {
        const bool is_imaginary = i % parts == 1;
        const sg_complex *slopes = jacobian + (size_t)(i / parts) * (size_t)exact.size;
        linear->values[i] =
            is_imaginary ? cimag(residuals[i / parts]) : creal(residuals[i / parts]);
        for (int part = 0; part < family->map.rows; part++) {
            const sg_complex slope = slopes[part / parts] * (part % parts == 1 ? I : 1);
            sg_add_scaled(sg_matrix_row(&linear->jacobian, i),
                          is_imaginary ? cimag(slope) : creal(slope),
                          sg_matrix_row(&family->map, part), family->variables);
        }
    }
    sg_free(residuals);
    sg_free(jacobian);
    sg_point_clear(&exact);
    sg_table_clear(&table);
}

/* `held` has the value at which each part is held, or NAN. A part past a bound is held there. */
static void linearize(linearization *linear, double *held, const sg_family *family,
                      const double *point) {
    const int most = family->parts * family->system.conditions.count + family->map.rows;
    *linear = (linearization){.values = SG_NEW(double, most)};
    sg_matrix_init(&linear->jacobian, most, family->variables);
    add_conditions(linear, family, point);
    for (int part = 0; part < family->map.rows; part++) {
        const interval bounds = bounds_of(family, part);
        const double value = part_at(family, point, part);
        if (value < bounds.low - rounding || value > bounds.high + rounding ||
            bounds.low == bounds.high) {
            held[part] = value < bounds.low ? bounds.low : bounds.high;
        }
        if (!isnan(held[part])) {
            memcpy(sg_matrix_row(&linear->jacobian, linear->rows),
                   sg_matrix_row(&family->map, part), (size_t)family->variables * sizeof(double));
            linear->values[linear->rows++] = value - held[part];
        }
    }
    sg_lq_init(&linear->lq, most, family->variables);
    sg_lq_factor(&linear->lq, &linear->jacobian, linear->rows, dependent_row);
}

static void linearization_clear(linearization *linear) {
    sg_lq_clear(&linear->lq);
    sg_matrix_clear(&linear->jacobian);
    sg_free(linear->values);
}

static double *none_held(const sg_family *family) {
    double *held = SG_NEW(double, family->map.rows);
    for (int part = 0; part < family->map.rows; part++) {
        held[part] = NAN;
    }
    return held;
}

bool sg_family_project(double *point, const sg_family *family) {
    double *held = none_held(family);
    bool is_done = false;
    for (int i = 0;
         i < MOST_NEWTON_STEPS && !is_done && sg_max_norm(point, family->variables) < 1e3; i++) {
        linearization linear;
        linearize(&linear, held, family, point);
        is_done = sg_max_norm(linear.values, linear.rows) < most_residual;
        sg_lq_retract(point, &linear.lq, linear.values);
        linearization_clear(&linear);
    }
    sg_free(held);
    return is_done;
}

void sg_family_init_tangents(sg_matrix *tangents, const sg_family *family, const double *point) {
    double *held = none_held(family);
    linearization linear;
    linearize(&linear, held, family, point);
    sg_lq_complete(&linear.lq);
    sg_matrix_init(tangents, family->variables - linear.lq.rank, family->variables);
    memcpy(tangents->entries, sg_matrix_row(&linear.lq.basis, linear.lq.rank),
           (size_t)tangents->rows * (size_t)tangents->columns * sizeof(double));
    linearization_clear(&linear);
    sg_free(held);
}

static void put(double *parts, const sg_family *family, int entry, sg_complex value) {
    parts[family->parts * entry] += creal(value);
    if (family->parts == 2) {
        parts[2 * entry + 1] += cimag(value);
    }
}

/* Puts each flow into the next entry of its operator that the ansatz does not make zero. */
static bool lay_out(double *parts, const sg_family *family, const sg_flows *flows) {
    const sg_frame frame = frame_of(family);
    int entry = 0;
    for (int i = 0; i < flows->count; i++, entry++) {
        while (entry < sg_frame_steps(frame) &&
               (family->permutation.to[entry % frame.operators] != flows->operators[i] ||
                sg_system_is_zero(&family->system, entry))) {
            entry++;
        }
        if (entry == sg_frame_steps(frame) || (flows->gradients[i] != 0 && !frame.has_gradient) ||
            (family->parts == 1 && cimag(flows->times[i]) != 0)) {
            return false;
        }
        put(parts, family, entry, flows->times[i]);
        if (flows->gradients[i] != 0) {
            put(parts, family, sg_frame_gradient_of(frame, entry), flows->gradients[i]);
        }
    }
    return true;
}

bool sg_family_locate(double *point, const sg_family *family, const sg_flows *flows) {
    double *parts = SG_NEW(double, family->map.rows);
    bool is_member = family->variables > 0 && lay_out(parts, family, flows);
    if (is_member) {
        sg_add_scaled(parts, -1, family->offsets, family->map.rows);
        sg_matrix columns;
        sg_matrix_init_transposed(&columns, &family->map);
        sg_solve_damped(point, &columns, parts, 0);
        sg_matrix_clear(&columns);
        is_member = sg_family_project(point, family);
    }
    for (int part = 0; is_member && part < family->map.rows; part++) {
        is_member = fabs(part_at(family, point, part) - family->offsets[part] - parts[part]) <
                    most_distance;
    }
    sg_free(parts);
    return is_member;
}
