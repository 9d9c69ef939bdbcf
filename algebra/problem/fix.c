#include "algebra/problem/fix.h"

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

sg_status sg_system_fix(sg_system *system, const sg_fix *fix, sg_error *error) {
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
