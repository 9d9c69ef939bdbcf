/* The two quantum problems. */
#include "base/memory.h"
#include "runtime/compare/propagator.h"

enum { RANDOM_SIZE = 40, SPINS = 6, SPIN_STATES = 1 << SPINS };

/* M + M* for an M of independent complex normal entries: the Gaussian unitary ensemble. */
static void *create_hermitian(double *start, sg_draw *draw) {
    (void)start;
    const int operators = draw->operators;
    const int size = RANDOM_SIZE;
    double complex *matrices = SG_NEW(double complex, operators *size *size);
    for (int k = 0; k < operators; k++) {
        double complex *matrix = matrices + k * size * size;
        for (int i = 0; i < size * size; i++) {
            const double re = sg_random_normal(&draw->random);
            const double im = sg_random_normal(&draw->random);
            matrix[i] += re + im * I;
            matrix[i % size * size + i / size] += re - im * I;
        }
    }
    void *data = sg_propagator_create(matrices, operators, size);
    sg_free(matrices);
    return data;
}

/* The bonds are dealt to the operators in turn, so that those of one operator commute. A bond is
 * S_i . S_j = (exchange of the two spins) / 2 - 1/4. */
static void *create_heisenberg(double *start, sg_draw *draw) {
    (void)start;
    const int operators = draw->operators;
    const int size = SPIN_STATES;
    double complex *matrices = SG_NEW(double complex, operators *size *size);
    for (int bond = 0; bond < SPINS; bond++) {
        double complex *matrix = matrices + bond % operators * size * size;
        const int both = 1 << bond | 1 << (bond + 1) % SPINS;
        for (int spins = 0; spins < size; spins++) {
            const bool are_parallel = (spins & both) == 0 || (spins & both) == both;
            matrix[spins * size + (are_parallel ? spins : spins ^ both)] += 0.5;
            matrix[spins * size + spins] -= 0.25;
        }
    }
    void *data = sg_propagator_create(matrices, operators, size);
    sg_free(matrices);
    return data;
}

const sg_testbed sg_hermitian_testbed = {.name = "hermitian",
                                         .title = "Random Hermitian matrices",
                                         .aliases = " random random-hermitian matrices ",
                                         .max_operators = SG_MAX_OPERATORS,
                                         .takes_complex = true,
                                         .is_default = true,
                                         .size = 2 * RANDOM_SIZE * RANDOM_SIZE,
                                         .outputs = 1,
                                         .cases = 1,
                                         .t_end = 100,
                                         .t_short = 1,
                                         .t_for_order = 8,
                                         .create = create_hermitian,
                                         .dynamics = &sg_propagation};

const sg_testbed sg_heisenberg_testbed = {.name = "heisenberg",
                                          .title = "Heisenberg spin chain",
                                          .aliases = " spin-chain spin spins chain ",
                                          .max_operators = SG_MAX_OPERATORS,
                                          .takes_complex = true,
                                          .is_default = true,
                                          .size = 2 * SPIN_STATES * SPIN_STATES,
                                          .outputs = 1,
                                          .cases = 1,
                                          .has_one_case = true,
                                          .t_end = 100,
                                          .t_short = 1,
                                          .t_for_order = 8,
                                          .create = create_heisenberg,
                                          .dynamics = &sg_propagation};
