/* B is a small perturbation of A. A generalized order asks more of the words with few letters B. */
#include "algebra/structure/traits.h"

sg_status sg_structure_set_orders(sg_structure *structure, int *order, const int *orders, int count,
                                  sg_error *error) {
    if (count < 1 || count > SG_MAX_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "a generalized order has from 1 to %d entries, as in 10,6,4", SG_MAX_ORDER);
    }
    for (int i = 0; i < count; i++) {
        if (orders[i] < 1 || orders[i] > SG_MAX_ORDER) {
            return SG_FAIL(error, SG_INVALID,
                           "each entry of a generalized order is from 1 to %d, not %d",
                           SG_MAX_ORDER, orders[i]);
        }
        if (i > 0 && orders[i] > orders[i - 1]) {
            return SG_FAIL(error, SG_INVALID,
                           "a generalized order begins with its highest entry and never rises, as "
                           "in 10,6,4; here %d follows %d",
                           orders[i], orders[i - 1]);
        }
    }
    *order = orders[count - 1];
    *structure = (sg_structure){.kind = SG_PERTURBED};
    while (orders[structure->higher_count] > *order) {
        structure->higher[structure->higher_count] = orders[structure->higher_count];
        structure->higher_count++;
    }
    return SG_OK;
}

static sg_status check_ansatz(const sg_structure *structure, sg_ansatz ansatz, int order,
                              sg_error *error) {
    bool has_odd_entry = order % 2 != 0;
    for (int i = 0; i < structure->higher_count; i++) {
        has_odd_entry = has_odd_entry || structure->higher[i] % 2 != 0;
    }
    if (has_odd_entry && (ansatz == SG_SYMMETRIC || ansatz == SG_COMPOSITION)) {
        return SG_FAIL(error, SG_INVALID,
                       "a symmetric scheme has only even entries in its generalized order; raise "
                       "the odd ones, or use --ansatz general");
    }
    return SG_OK;
}

const sg_traits sg_perturbed_traits = {
    .add_forms = sg_add_lyndon_forms,
    .most_degree = SG_MAX_WORD,
    .most_order = SG_MAX_ORDER,
    .has_order_list = true,
    .has_roles = true,
    .check_ansatz = check_ansatz,
    .measure = SG_LEM,
    .simulation_measure = SG_LEM,
    .measures = 1U << SG_LEM | 1U << SG_WORDS,
    .energy_refusal = "takes A as a drift, and under a generalized order A is nearly the whole "
                      "problem; use lem, or leave out the generalized order",
    .measure_refusal = "takes one degree with A and B alike, and a generalized order sets them "
                       "apart; use lem or words",
    .costs = {{1, 1}},
    .name = "generalized",
    .option = "",
    .order_option = "--generalized-order",
    .order_key = "generalized_order",
    .measure_key = "generalized_lem",
    .assumption = "B is a small perturbation of A",
    .parts = "a main part and a small perturbation",
    .title = "a small B",
    .order_noun = "generalized order",
    .order_suffix = "",
    .measure_label = "LEM",
};
