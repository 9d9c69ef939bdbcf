#include "scheme/equations/setup.h"

#include "algebra/words/residuals.h"

#include "base/ball.h"
#include "scheme/equations/equations.h"
#include "scheme/equations/processed.h"
#include "scheme/sequence.h"

#include <math.h>

static sg_shape add_table(sg_equations *equations, const sg_scheme *scheme, sg_owner owner,
                          const sg_setup *setup) {
    const sg_table *table = owner == SG_OF_SCHEME ? &scheme->table : &scheme->pair;
    const int offset = sg_equations_offset(equations, (int)owner);
    for (int i = 0; i < sg_table_entries(table); i++) {
        sg_number_set(&equations->given[offset + i], &table->coefficients[i]);
    }
    sg_relations *relations = &equations->relations;
    const int first = relations->count;
    /* Two sequences are each other's adjoints only while their zeros stay. */
    const bool is_adjoint = scheme->pair_kind == SG_PAIR_ADJOINT;
    const sg_shape shape =
        sg_table_relations(relations, table, setup->tolerances[owner], setup->bound,
                           is_adjoint ? SG_WHOLE_SHAPE : setup->kept);
    for (int i = first; i < relations->count; i++) {
        for (int k = 0; k < relations->items[i].count; k++) {
            relations->items[i].terms[k].part += 2 * offset;
        }
    }
    const int order = owner == SG_OF_PAIR && is_adjoint ? 0 : setup->orders[owner];
    for (int degree = 2; degree <= sg_structure_reach(&table->structure, order, 1); degree++) {
        sg_forms forms = {0};
        sg_degree_conditions(&forms, &table->structure, table->operators, order, degree);
        sg_shape_conditions(equations, owner, &shape, &forms);
        sg_forms_clear(&forms);
    }
    return shape;
}

static void add_shared(sg_equations *equations, double tolerance) {
    sg_relations *relations = &equations->relations;
    const int offset = sg_equations_offset(equations, SG_OF_PAIR);
    const sg_frame *frames = equations->frames;
    for (int i = 0; i < sg_frame_steps(frames[0]) && i < sg_frame_steps(frames[1]); i++) {
        const int gradient = sg_frame_gradient_of(frames[0], i);
        const int first = relations->count;
        for (int k = 0; k < 2; k++) {
            sg_relations_add_equality(relations, 2 * (offset + i) + k, 2 * i + k, 1);
            if (gradient >= 0) {
                sg_relations_add_equality(relations,
                                          2 * (offset + sg_frame_gradient_of(frames[1], i)) + k,
                                          2 * gradient + k, 1);
            }
        }
        if (!sg_relations_hold(relations, first, equations->given, tolerance)) {
            sg_relations_truncate(relations, first);
            return;
        }
    }
}

static sg_status add_adjoint(sg_equations *equations, const sg_scheme *scheme,
                             const sg_setup *setup, sg_error *error) {
    sg_sequence forward;
    sg_sequence backward;
    sg_sequence_read(&forward, &scheme->table, 0, SG_ALL_ROWS, setup->tolerances[0]);
    sg_sequence_read(&backward, &scheme->pair, sg_equations_offset(equations, SG_OF_PAIR),
                     SG_ALL_ROWS, setup->tolerances[1]);
    const int first = equations->relations.count;
    if (!sg_sequence_mirror(&equations->relations, &forward, &backward, NULL, false) ||
        !sg_relations_hold(&equations->relations, first, equations->given,
                           fmax(setup->tolerances[0], setup->tolerances[1]))) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the pair is not the scheme's adjoint; `splitgen pair --kind adjoint` "
                       "writes the one that is");
    }
    return SG_OK;
}

enum { GUESS_PRECISION = 192, GUESS_DIGITS = 30 };

static acb_ptr leading_residuals(const sg_table *table, const sg_forms *forms) {
    acb_ptr coefficients = sg_table_to_acb(table, GUESS_PRECISION);
    acb_ptr residuals = _acb_vec_init(forms->count);
    sg_residuals(residuals, NULL, forms, coefficients, sg_table_frame(table), GUESS_PRECISION);
    _acb_vec_clear(coefficients, sg_table_entries(table));
    return residuals;
}

/* From the word in which the two leading terms differ most. False if that kappa does not roughly
 * suit the other words too. */
static bool guess_kappa(sg_number *guess, const sg_scheme *scheme, const sg_forms *forms) {
    acb_ptr errors = leading_residuals(&scheme->table, forms);
    acb_ptr differences = leading_residuals(&scheme->pair, forms);
    _acb_vec_sub(differences, errors, differences, forms->count, GUESS_PRECISION);
    int widest = 0;
    for (int i = 1; i < forms->count; i++) {
        widest = sg_ball_size(differences + i) > sg_ball_size(differences + widest) ? i : widest;
    }
    acb_t kappa;
    acb_init(kappa);
    acb_div(kappa, errors + widest, differences + widest, GUESS_PRECISION);
    sg_number_set_acb(guess, kappa, GUESS_DIGITS);
    const double allowed = 0.1 * sg_ball_size(errors + widest);
    bool suits = acb_is_finite(kappa);
    for (int i = 0; i < forms->count && suits; i++) {
        acb_submul(errors + i, kappa, differences + i, GUESS_PRECISION);
        suits = sg_ball_size(errors + i) <= allowed;
    }
    acb_clear(kappa);
    _acb_vec_clear(errors, forms->count);
    _acb_vec_clear(differences, forms->count);

    return suits;
}

static sg_status add_estimate(sg_equations *equations, const sg_scheme *scheme,
                              const sg_shape *shapes, const sg_setup *setup, sg_error *error) {
    const int order = setup->orders[SG_OF_SCHEME];
    if (setup->orders[SG_OF_PAIR] != order) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "a Milne pair needs two schemes of one order, not of orders %d and %d",
                       order, setup->orders[SG_OF_PAIR]);
    }
    sg_forms leading = {0};
    sg_error_forms(&leading, &scheme->table.structure, scheme->table.operators, order, 1);
    if (!guess_kappa(&equations->given[equations->coefficients], scheme, &leading)) {
        sg_forms_clear(&leading);
        return SG_FAIL(error, SG_NEGATIVE,
                       "this is no Milne pair: the two leading error terms are equal, or not "
                       "proportional; `splitgen pair --kind milne` searches for one");
    }
    const sg_shape both = sg_shape_meet(&shapes[0], &shapes[1]);
    if (both.conjugate || both.real_rows == SG_ALL_ROWS) {
        sg_relations_add_value(&equations->relations, 2 * equations->coefficients + 1, NULL);
    }
    for (int first = 0; first < leading.count;) {
        const sg_forms run = sg_forms_of_one_degree(&leading, first);
        sg_shape_conditions(equations, SG_OF_ESTIMATE, &both, &run);
        first += run.count;
    }
    sg_forms_clear(&leading);
    return SG_OK;
}

sg_status sg_equations_setup(sg_equations *equations, sg_shape *shape, const sg_scheme *scheme,
                             const sg_setup *setup, sg_error *error) {
    if (sg_scheme_has_processor(scheme)) {
        *shape = sg_processed_equations_init(equations, scheme, setup);
        return SG_OK;
    }
    const bool has_pair = scheme->pair_kind != SG_PAIR_NONE;
    *equations =
        (sg_equations){.frames = {sg_table_frame(&scheme->table), sg_table_frame(&scheme->pair)}};
    equations->coefficients = sg_table_entries(&scheme->table) + sg_table_entries(&scheme->pair);
    equations->count = equations->coefficients + (scheme->pair_kind == SG_PAIR_MILNE);
    equations->given = sg_numbers_new(equations->count);

    *shape = add_table(equations, scheme, SG_OF_SCHEME, setup);
    if (!has_pair) {
        return SG_OK;
    }
    const sg_shape shapes[] = {*shape, add_table(equations, scheme, SG_OF_PAIR, setup)};
    if (scheme->pair_kind == SG_PAIR_ADJOINT) {
        return add_adjoint(equations, scheme, setup, error);
    }
    add_shared(equations, fmax(setup->tolerances[0], setup->tolerances[1]));
    return scheme->pair_kind == SG_PAIR_MILNE
               ? add_estimate(equations, scheme, shapes, setup, error)
               : SG_OK;
}
