#include "common/system.h"

#include "common/memory.h"

void sg_system_clear(sg_system *system) {
    sg_problem_clear(&system->problem);
    fmpq_mat_clear(system->weights);
    sg_numbers_free(system->offsets, system->coefficients);
    sg_free(system->names);
    sg_free(system->homes);
    sg_words_clear(&system->conditions);
    sg_words_clear(&system->leading);
}
