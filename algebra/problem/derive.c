#include "algebra/problem/derive.h"

#include "algebra/problem/ansatz.h"
#include "algebra/problem/independent.h"
#include "algebra/problem/system.h"

#include <math.h>

static int entry_of(const sg_system *system, const sg_fix *fix) {
    return fix->of_gradient
               ? sg_frame_gradient_of(sg_problem_frame(&system->problem), fix->coefficient)
               : fix->coefficient;
}

static void drop_unknown(sg_system *system, int dropped) {
    fmpq_mat_t weights;
    fmpq_mat_init(weights, system->coefficients, --system->unknowns);
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        const int source = unknown < dropped ? unknown : unknown + 1;
        for (int i = 0; i < system->coefficients; i++) {
            fmpq_set(fmpq_mat_entry(weights, i, unknown),
                     fmpq_mat_entry(system->weights, i, source));
        }
        system->names[unknown] = system->names[source];
        system->representatives[unknown] = system->representatives[source];
    }
    fmpq_mat_swap(system->weights, weights);
    fmpq_mat_clear(weights);
}

/* Takes from coefficient i the multiple of the fix's equation that clears the pivot. */
static void substitute(sg_system *system, int i, const sg_fix *fix, int pivot) {
    const sg_number *offset = &system->offsets[entry_of(system, fix)];
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_div(factor, fmpq_mat_entry(system->weights, i, pivot),
             fmpq_mat_entry(system->weights, entry_of(system, fix), pivot));
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        fmpq_submul(fmpq_mat_entry(system->weights, i, unknown), factor,
                    fmpq_mat_entry(system->weights, entry_of(system, fix), unknown));
    }
    fmpq_submul(system->offsets[i].re, factor, offset->re);
    fmpq_submul(system->offsets[i].im, factor, offset->im);
    fmpq_addmul(system->offsets[i].re, factor, fix->value.re);
    fmpq_addmul(system->offsets[i].im, factor, fix->value.im);
    fmpq_clear(factor);
}

static sg_status refuse_contradiction(const sg_system *system, const sg_fix *fix, sg_error *error) {
    const sg_name name = sg_fix_name(fix, system->problem.operators);
    sg_text value = {0};
    sg_number_format(&value, &system->offsets[entry_of(system, fix)]);
    sg_error_set(error,
                 "--fix %s contradicts the %s ansatz%s: %s is already %.200s; leave that fix out",
                 name.text, sg_ansatz_names[system->problem.ansatz],
                 system->problem.fix_count > 1 ? " or another fix" : "", name.text, value.bytes);
    sg_text_clear(&value);
    return SG_INVALID;
}

/* Eliminates one unknown, exactly, so that a coefficient has the given value. */
static sg_status system_fix(sg_system *system, const sg_fix *fix, sg_error *error) {
    int pivot = system->unknowns - 1;
    while (pivot >= 0 &&
           fmpq_is_zero(fmpq_mat_entry(system->weights, entry_of(system, fix), pivot))) {
        pivot--;
    }
    if (pivot < 0) {
        return sg_number_equal(&system->offsets[entry_of(system, fix)], &fix->value)
                   ? SG_OK
                   : refuse_contradiction(system, fix, error);
    }
    for (int i = 0; i < system->coefficients; i++) {
        if (i != entry_of(system, fix) &&
            !fmpq_is_zero(fmpq_mat_entry(system->weights, i, pivot))) {
            substitute(system, i, fix, pivot);
        }
    }
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        fmpq_zero(fmpq_mat_entry(system->weights, entry_of(system, fix), unknown));
    }
    sg_number_set(&system->offsets[entry_of(system, fix)], &fix->value);
    drop_unknown(system, pivot);
    return SG_OK;
}

static sg_status check_limits(const sg_problem *problem, sg_error *error) {
    if (problem->operators < 2 || problem->operators > SG_MAX_OPERATORS) {
        return SG_FAIL(error, SG_INVALID, "the number of operators must be 2, 3 or 4, not %d",
                       problem->operators);
    }
    SG_TRY(sg_structure_check(&problem->structure, problem->operators, error));
    if (problem->order < 1 || problem->order > sg_max_order(problem->operators)) {
        return SG_FAIL(error, SG_INVALID, "for %d operators the order must be from 1 to %d, not %d",
                       problem->operators, sg_max_order(problem->operators), problem->order);
    }
    if (problem->stages < 1 || problem->stages > SG_MAX_STAGES) {
        return SG_FAIL(error, SG_INVALID, "the number of stages must be from 1 to %d, not %d",
                       SG_MAX_STAGES, problem->stages);
    }
    for (int i = 0; i < problem->fix_count; i++) {
        const sg_fix *fix = &problem->fixes[i];
        const sg_name name = sg_fix_name(fix, problem->operators);

        if (fix->coefficient >= problem->operators * problem->stages) {
            return SG_FAIL(error, SG_INVALID, "--fix %s names no coefficient: there are %d stages",
                           name.text, problem->stages);
        }
        if (!problem->is_complex && !sg_number_is_real(&fix->value)) {
            return SG_FAIL(error, SG_INVALID, "--fix %s has a complex value; add --complex",
                           name.text);
        }
    }
    return SG_OK;
}

/* Whether fixes have left the sum of a row without unknowns. If so, `miss` is its distance from 1.
 */
static bool row_sum_is_fixed(double *miss, const sg_system *system, int row) {
    const int operators = system->problem.operators;
    const int steps = operators * system->problem.stages;
    fmpq_t sum;
    fmpq_init(sum);
    for (int unknown = 0; unknown < system->unknowns && fmpq_is_zero(sum); unknown++) {
        for (int i = row; i < steps; i += operators) {
            fmpq_add(sum, sum, fmpq_mat_entry(system->weights, i, unknown));
        }
    }
    const bool is_fixed = fmpq_is_zero(sum);
    fmpq_clear(sum);
    double re = -1;
    double im = 0;
    for (int i = row; i < steps; i += operators) {
        re += sg_number_re(&system->offsets[i]);
        im += sg_number_im(&system->offsets[i]);
    }
    *miss = hypot(re, im);
    return is_fixed;
}

static void add_conditions(sg_forms *conditions, const sg_problem *problem, int degree) {
    sg_forms all = {0};
    sg_degree_conditions(&all, &problem->structure, problem->operators, problem->order, degree);
    sg_independent_forms(conditions, NULL, &all, problem);
    sg_forms_clear(&all);
}

static sg_status add_row_sums(sg_system *system, sg_error *error) {
    sg_forms letters = {0};
    add_conditions(&letters, &system->problem, 1);
    sg_status status = SG_OK;
    for (int i = 0; i < letters.count && status == SG_OK; i++) {
        const int row = letters.items[i].word.letters[0] - 'A';
        double miss = 0;
        if (!row_sum_is_fixed(&miss, system, row)) {
            sg_forms_add(&system->conditions, &letters.items[i]);
        } else if (!(miss < 1e-12)) {
            status = SG_FAIL(error, SG_INVALID,
                             "--fix sets the whole row %c, whose sum then misses 1 by %.3g; leave "
                             "one of its coefficients free",
                             'a' + row, miss);
        }
    }
    sg_forms_clear(&letters);
    return status;
}

static sg_status derive(sg_system *system, sg_error *error) {
    const sg_problem *problem = &system->problem;
    for (int i = 0; i < problem->fix_count; i++) {
        SG_TRY(system_fix(system, &problem->fixes[i], error));
    }
    if (system->unknowns == 0) {
        return SG_FAIL(error, SG_INVALID,
                       "--fix leaves no unknown; `splitgen check` examines a complete table");
    }
    SG_TRY(add_row_sums(system, error));
    for (int degree = 2; degree <= sg_structure_reach(&problem->structure, problem->order, 1);
         degree++) {
        if (degree % 2 == 1 || !sg_problem_is_symmetric(problem)) {
            add_conditions(&system->conditions, problem, degree);
        }
    }
    sg_error_forms(&system->leading, &problem->structure, problem->operators, problem->order, 1);
    return SG_OK;
}

sg_status sg_system_derive(sg_system *system, const sg_problem *problem, sg_error *error) {
    SG_TRY(check_limits(problem, error));
    SG_TRY(sg_ansatz_check(problem, error));
    *system = (sg_system){0};
    sg_problem_init_copy(&system->problem, problem);
    sg_ansatz_init_unknowns(system);
    const sg_status status = derive(system, error);
    if (status != SG_OK) {
        sg_system_clear(system);
    }
    return status;
}
