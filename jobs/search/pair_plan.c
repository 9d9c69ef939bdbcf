#include "jobs/search/pair_plan.h"

#include "algebra/problem/derive.h"
#include "base/memory.h"
#include "scheme/shape.h"

enum { MOST_SPARE_UNKNOWNS = 2, MOST_SHARES = 6 };

void sg_pair_plan_clear(sg_pair_plan *plan) {
    for (int i = 0; i < plan->count; i++) {
        sg_problem_clear(&plan->problems[i]);
    }
    sg_free(plan->problems);
    *plan = (sg_pair_plan){0};
}

sg_structure sg_partner_structure(const sg_partner *partner) {
    sg_structure structure = partner->parent->table.structure;
    structure.has_gradient = false;
    for (int i = 0; partner->kind == SG_PAIR_EMBEDDED && i < structure.higher_count; i++) {
        structure.higher[i]--;
    }
    return structure;
}

/* A symmetric Milne partner has far fewer conditions, but can share nothing. */
static sg_problem family_of(const sg_partner *partner) {
    const sg_table *table = &partner->parent->table;
    const bool is_symmetric =
        partner->kind == SG_PAIR_MILNE && partner->share <= 0 && partner->parent->order % 2 == 0 &&
        sg_shape_find(NULL, table, sg_shape_tolerance(table, 0)).symmetric &&
        (partner->stages == 0 || (partner->stages - 1) % (table->operators - 1) == 0);
    return (sg_problem){.order = partner->parent->order - (partner->kind == SG_PAIR_EMBEDDED),
                        .stages = table->operators,
                        .operators = table->operators,
                        .structure = sg_partner_structure(partner),
                        .ansatz = is_symmetric ? SG_SYMMETRIC : SG_GENERAL,
                        .is_complex = partner->is_complex || !sg_table_is_real(table)};
}

static void add_problem(sg_pair_plan *plan, sg_problem problem, int stages, int share,
                        const sg_table *parent) {
    problem.stages = stages;
    for (int i = 0; i < share; i++) {
        const sg_number *gradient = sg_table_gradient_at(parent, i);
        sg_problem_add_fix(&problem, i, false, &parent->coefficients[i]);
        if (gradient != NULL) {
            problem.structure.has_gradient = problem.has_gradient_at[i / parent->operators] = true;
            sg_problem_add_fix(&problem, i, true, gradient);
        }
    }
    plan->problems = SG_RESIZE(sg_problem, plan->problems, plan->count + 1);
    plan->problems[plan->count++] = problem;
}

/* The number of stages that leaves just so many unknowns, or 0. */
static int stages_for(const sg_problem *family, int unknowns, int share) {
    if (family->ansatz == SG_SYMMETRIC) {
        return (unknowns - 1) % (family->operators - 1) == 0 ? unknowns : 0;
    }
    return (unknowns + share) % family->operators == 0 ? (unknowns + share) / family->operators : 0;
}

/* Past the parent's length an embedded partner would mostly turn into the parent, unless the
 * conditions leave no choice. */
static void add_choices(sg_pair_plan *plan, const sg_partner *partner, const sg_problem *family,
                        int unknowns) {
    const sg_table *parent = &partner->parent->table;
    const bool is_embedded = partner->kind == SG_PAIR_EMBEDDED;
    const int least = partner->share >= 0 ? partner->share : 0;
    int most = least;
    if (partner->share < 0 && is_embedded) {
        most = sg_table_size(parent) - (partner->stages > 0 ? 1 : unknowns);
        most = most < parent->operators && partner->stages == 0 ? parent->operators : most;
    }
    int added = 0;
    for (int share = most; share >= least && added < MOST_SHARES; share--) {
        const int stages = stages_for(family, unknowns, share);
        if (stages > 0 && stages <= SG_MAX_STAGES && share < sg_table_size(parent) &&
            (partner->stages == 0 || stages == partner->stages)) {
            add_problem(plan, *family, stages, share, parent);
            added++;
        }
    }
}

static sg_status count_conditions(int *conditions, const sg_partner *partner,
                                  const sg_problem *family, sg_error *error) {
    sg_system system;
    SG_TRY(sg_system_derive(&system, family, error));
    *conditions =
        system.conditions.count + (partner->kind == SG_PAIR_MILNE ? system.leading.count - 1 : 0);
    sg_system_clear(&system);
    return SG_OK;
}

sg_status sg_pair_plan_make(sg_pair_plan *plan, const sg_partner *partner, sg_error *error) {
    const sg_table *parent = &partner->parent->table;
    const sg_problem family = family_of(partner);
    const int size = partner->stages > 0 && partner->stages < parent->stages
                         ? partner->stages * parent->operators
                         : sg_table_size(parent);
    if (family.order < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "a scheme of order 1 has no embedded partner; use --kind adjoint");
    }
    if (family.structure.higher_count >= family.order && partner->kind == SG_PAIR_EMBEDDED) {
        return SG_FAIL(error, SG_INVALID,
                       "no scheme has just %s: its terms with %d letters B begin at degree %d; use "
                       "--kind milne, or --structure general",
                       sg_order_phrase(&family.structure, family.order).text, family.order + 1,
                       family.order + 2);
    }
    if (partner->share >= size) {
        return SG_FAIL(
            error, SG_INVALID,
            "--share %d leaves the two schemes nothing to differ in; it is at most %d here",
            partner->share, size - 1);
    }
    int conditions = 0;
    SG_TRY(count_conditions(&conditions, partner, &family, error));
    const bool is_share_open = partner->share < 0 && partner->kind == SG_PAIR_EMBEDDED;
    if (partner->stages > 0 && !is_share_open) {
        add_problem(plan, family, partner->stages, partner->share, parent);
        return SG_OK;
    }
    for (int spare = 0;
         spare <= MOST_SPARE_UNKNOWNS || (plan->count == 0 && spare < SG_MAX_COEFFICIENTS);
         spare++) {
        add_choices(plan, partner, &family, conditions + spare);
    }
    if (plan->count == 0) {
        return SG_FAIL(
            error, SG_INVALID,
            "the partner has %d conditions, and needs as many coefficients of its own; %s",
            conditions,
            partner->stages > 0 ? "raise -s, or give --share to try with fewer"
                                : "that is past the limit on stages");
    }
    return SG_OK;
}
