/* What changes in a structure when its table is the core of a processed scheme. The mathematics is
 * in effective.h. */
#include "algebra/structure/traits.h"

static sg_status check_ansatz(const sg_structure *structure, sg_ansatz ansatz, int order,
                              sg_error *error) {
    (void)structure;
    if (ansatz != SG_SYMMETRIC) {
        return SG_FAIL(error, SG_INVALID,
                       "--processed searches among all symmetric kernels; use --ansatz symmetric");
    }
    if (order % 2 != 0 || order < 4 || order > SG_MAX_EFFECTIVE_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "--processed takes the effective orders 4, 6 and 8, not %d", order);
    }
    return SG_OK;
}

void sg_traits_process(sg_traits *traits) {
    traits->most_order = SG_MAX_EFFECTIVE_ORDER;
    traits->most_degree = SG_MAX_EFFECTIVE_ORDER + 3;
    traits->check_ansatz = check_ansatz;
    traits->refusals[SG_FOR_PAIRS] = "a pair is for changing the step size, and a processor holds "
                                     "for one; take an unprocessed scheme";
    traits->refusals[SG_FOR_EXPANSION] =
        "the conditions of a processed scheme are polynomials in those that are printed without "
        "--processed, and are not expanded; leave it out, or use `splitgen search`";
    traits->energy_refusal =
        "leaves out the processor, which changes the energy error; take an unprocessed scheme";
    /* The error that a processor leaves depends on the norm, so that must track the real error. */
    traits->measure = traits->simulation_measure;
    traits->order_key = "effective_order";
    traits->measure_key = "effective_error";
    traits->measure_label = "effective error";
    traits->prefix.adjective = "effective";
    traits->prefix.option = "--processed";
    traits->prefix.tag = "processed";
}
