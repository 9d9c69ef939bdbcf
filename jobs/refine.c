#include "jobs/refine.h"

/* Integers and fractions that did not move stay as they are written. */
static void round_numbers(sg_number *numbers, acb_srcptr balls, int count, int digits) {
    for (int i = 0; i < count; i++) {
        if (numbers[i].digits > 0 || !arb_contains_fmpq(acb_realref(balls + i), numbers[i].re) ||
            !arb_contains_fmpq(acb_imagref(balls + i), numbers[i].im)) {
            sg_number_set_acb(&numbers[i], balls + i, digits);
        }
    }
}

void cli_scheme_round(sg_scheme *scheme, const cli_exact_scheme *exact, int digits) {
    const sg_solution *solution = &exact->solution;
    const int size = sg_table_size(&scheme->table);
    round_numbers(scheme->table.coefficients, solution->numbers, size, digits);
    scheme->order = exact->orders[SG_OF_SCHEME];
    if (scheme->pair_kind != SG_PAIR_NONE) {
        round_numbers(scheme->pair.coefficients, solution->numbers + size,
                      sg_table_size(&scheme->pair), digits);
        scheme->pair_order = exact->orders[SG_OF_PAIR];
    }
    if (scheme->pair_kind == SG_PAIR_MILNE) {
        scheme->kappa = scheme->kappa != NULL ? scheme->kappa : sg_numbers_new(1);
        round_numbers(scheme->kappa, solution->numbers + solution->count - 1, 1, digits);
    }
}

sg_status cli_scheme_refine(sg_scheme *scheme, const cli_refinement *wanted, sg_error *error) {
    cli_exact_scheme exact;
    SG_TRY(cli_exact_scheme_refine(&exact, scheme, wanted, error));
    cli_scheme_round(scheme, &exact, wanted->digits);
    sg_solution_clear(&exact.solution);
    return SG_OK;
}
