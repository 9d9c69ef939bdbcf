#include "algebra/problem/system.h"

#include "algebra/structure/effective.h"
#include "base/memory.h"

void sg_system_clear(sg_system *system) {
    sg_problem_clear(&system->problem);
    fmpq_mat_clear(system->weights);
    sg_numbers_free(system->offsets, system->coefficients);
    sg_free(system->names);
    sg_free(system->representatives);
    sg_forms_clear(&system->conditions);
    sg_forms_clear(&system->leading);
}

int sg_system_unknowns_in(const sg_system *system, int coefficient) {
    int count = 0;
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        count += !fmpq_is_zero(fmpq_mat_entry(system->weights, coefficient, unknown));
    }
    return count;
}

bool sg_system_is_zero(const sg_system *system, int coefficient) {
    return sg_system_unknowns_in(system, coefficient) == 0 &&
           sg_number_is_zero(&system->offsets[coefficient]);
}

int sg_system_open_conditions(const sg_system *system) {
    const sg_problem *problem = &system->problem;
    return system->conditions.count - sg_removable_conditions(&problem->structure, problem->order);
}
