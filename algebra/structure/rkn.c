/* A is a drift and B a kick, as for Runge-Kutta-Nyström methods. Then [B,[B,[B,A]]] = 0, and the
 * conditions are trees. */
#include "algebra/structure/traits.h"

#include "algebra/structure/trees.h"

static void add_trees(sg_forms *forms, const sg_structure *structure, int operators, int degree) {
    (void)operators;
    sg_independent_trees(forms, degree, structure->has_gradient);
}

const sg_traits sg_rkn_traits = {
    .add_forms = add_trees,
    .most_degree = SG_MAX_TREE_NODES,
    .most_order = SG_MAX_ORDER,
    .has_trees = true,
    .has_roles = true,
    .takes_gradients = true,
    .takes_processor = true,
    .measure = SG_TREES,
    .simulation_measure = SG_TREES,
    .measures = 1U << SG_TREES,
    .measure_refusal = "counts commutators that vanish under rkn, and whose coefficients are then "
                       "arbitrary; use trees",
    .costs = {{0, 1}},
    .name = "rkn",
    .option = "--structure rkn",
    .order_option = "--order",
    .order_key = "rkn_order",
    .measure_key = "trees",
    .assumption = "A is a drift or kinetic energy, and B a kick or potential energy",
    .parts = "a drift and a kick",
    .title = "drift and kick",
    .order_noun = "order",
    .order_suffix = " under rkn",
    .measure_label = "trees",
};
