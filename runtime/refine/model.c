#include "runtime/refine/model.h"

#include "algebra/words/residuals.h"
#include "base/ball.h"
#include "base/memory.h"
#include "scheme/equations/double_roots.h"

#include <math.h>
#include <string.h>

static bool concerns(const sg_condition *condition, int table) {
    return (int)condition->owner == table || condition->owner == SG_OF_ESTIMATE;
}

void sg_ball_model_init(sg_ball_model *model, const sg_equations *equations) {
    *model = (sg_ball_model){
        .equations = equations, .parts = 2 * equations->count, .rows = equations->condition_count};
    model->representatives = SG_NEW(int, model->parts);
    fmpq_mat_init(model->map, model->parts, model->parts + 1);
    fmpq_mat_one(model->map);
    for (int table = 0; table < 2; table++) {
        sg_forms *forms = &model->forms[table];
        model->form_of[table] = SG_NEW(int, model->rows);
        for (int row = 0; row < model->rows; row++) {
            const sg_condition *condition = &equations->conditions[row];
            /* The two parts of an equation follow each other. */
            const bool is_known = concerns(condition, table) && forms->count > 0 &&
                                  strcmp(sg_form_name(&forms->items[forms->count - 1]),
                                         sg_form_name(&condition->form)) == 0;
            if (concerns(condition, table) && !is_known) {
                sg_forms_add(forms, &condition->form);
            }
            model->form_of[table][row] = forms->count - 1;
        }
    }
}

void sg_ball_model_clear(sg_ball_model *model) {
    sg_free(model->representatives);
    sg_free(model->dependences);
    fmpq_mat_clear(model->map);
    for (int table = 0; table < 2; table++) {
        sg_forms_clear(&model->forms[table]);
        sg_free(model->form_of[table]);
    }
}

static void add_multiple(fmpq *sum, const fmpq *row, const fmpq_t factor, int length) {
    for (int j = 0; j < length; j++) {
        if (!fmpq_is_zero(row + j)) {
            fmpq_addmul(sum + j, row + j, factor);
        }
    }
}

/* The largest weight, so that the rounding of the given parts does not grow; -1 if none is left. */
static int choose_pivot(const fmpq *form, int parts) {
    int pivot = -1;
    double largest = 0;
    for (int j = 0; j < parts; j++) {
        if (!fmpq_is_zero(form + j) && fabs(fmpq_get_d(form + j)) >= largest) {
            pivot = j;
            largest = fabs(fmpq_get_d(form + j));
        }
    }
    return pivot;
}

static bool eliminate(sg_ball_model *model, const sg_relation *relation) {
    const int width = model->parts + 1;
    fmpq *form = _fmpq_vec_init(width); /* the relation in today's unknowns, as form = 0 */
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_neg(form + model->parts, relation->constant);
    for (int k = 0; k < relation->count; k++) {
        fmpq_set_si(factor, relation->terms[k].weight, 1);
        add_multiple(form, fmpq_mat_entry(model->map, relation->terms[k].part, 0), factor, width);
    }
    const int pivot = choose_pivot(form, model->parts);
    for (int part = 0; pivot >= 0 && part < model->parts; part++) {
        fmpq *row = fmpq_mat_entry(model->map, part, 0);
        if (!fmpq_is_zero(row + pivot)) {
            fmpq_div(factor, row + pivot, form + pivot);
            fmpq_neg(factor, factor);
            add_multiple(row, form, factor, width);
        }
    }
    const bool is_consistent = pivot >= 0 || fmpq_is_zero(form + model->parts);
    fmpq_clear(factor);
    _fmpq_vec_clear(form, width);
    return is_consistent;
}

static void list_unknowns(sg_ball_model *model) {
    model->unknowns = 0;
    model->dependence_count = 0;
    for (int representative = 0; representative < model->parts; representative++) {
        if (fmpq_is_zero(fmpq_mat_entry(model->map, representative, representative))) {
            continue;
        }
        model->dependences =
            SG_RESIZE(sg_dependence, model->dependences, model->dependence_count + model->parts);
        for (int part = 0; part < model->parts; part++) {
            const fmpq *weight = fmpq_mat_entry(model->map, part, representative);
            if (!fmpq_is_zero(weight)) {
                model->dependences[model->dependence_count++] =
                    (sg_dependence){part, model->unknowns, weight};
            }
        }
        model->representatives[model->unknowns++] = representative;
    }
}

bool sg_ball_model_impose(sg_ball_model *model, const sg_relations *relations) {
    bool is_consistent = true;
    for (int i = 0; i < relations->count && is_consistent; i++) {
        is_consistent = eliminate(model, &relations->items[i]);
    }
    list_unknowns(model);
    return is_consistent;
}

static arb_ptr part_of(acb_srcptr numbers, int part) {
    acb_ptr number = (acb_ptr)numbers + part / 2;
    return part % 2 == 0 ? acb_realref(number) : acb_imagref(number);
}

static void add_weighted(arb_t sum, const arb_t value, const fmpq_t weight, slong precision) {
    arb_t term;
    arb_init(term);
    arb_div_fmpz(term, value, fmpq_denref(weight), precision);
    arb_addmul_fmpz(sum, term, fmpq_numref(weight), precision);
    arb_clear(term);
}

void sg_ball_model_expand(acb_ptr numbers, const sg_ball_model *model, arb_srcptr point,
                          slong precision) {
    for (int part = 0; part < model->parts; part++) {
        arb_set_fmpq(part_of(numbers, part), fmpq_mat_entry(model->map, part, model->parts),
                     precision);
    }
    for (int i = 0; i < model->dependence_count; i++) {
        const sg_dependence *link = &model->dependences[i];
        add_weighted(part_of(numbers, link->part), point + link->unknown, link->weight, precision);
    }
}

void sg_ball_model_locate(arb_ptr point, const sg_ball_model *model, acb_srcptr numbers) {
    for (int i = 0; i < model->unknowns; i++) {
        arb_get_mid_arb(point + i, part_of(numbers, model->representatives[i]));
    }
}

/* The residuals of the scheme and of its pair, with their derivatives if those are wanted. */
typedef struct {
    const sg_ball_model *model;
    slong precision;
    acb_ptr numbers;
    acb_ptr residuals[2];
    acb_mat_struct *jacobians;
} evaluation;

/* One complex equation is the sum, over the tables it concerns, of factor * residual. */
static void evaluate_condition(acb_t value, acb_ptr gradient, const evaluation *at, int row) {
    const sg_equations *equations = at->model->equations;
    const sg_condition *condition = &equations->conditions[row];
    const int kappa = equations->coefficients;
    acb_zero(value);
    if (condition->owner == SG_OF_DOUBLE_ROOT) {
        sg_double_root_evaluate(value, gradient, equations, condition, at->numbers, at->precision);
        return;
    }
    acb_t factor;
    acb_init(factor);
    for (int table = 0; table < 2; table++) {
        if (!concerns(condition, table)) {
            continue;
        }
        const int form = at->model->form_of[table][row];
        acb_srcptr residual = at->residuals[table] + form;
        acb_one(factor);
        if (condition->owner == SG_OF_ESTIMATE) { /* (kappa - 1) r1 - kappa r2 */
            const int sign = table == SG_OF_SCHEME ? 1 : -1;
            acb_mul_si(factor, at->numbers + kappa, sign, at->precision);
            acb_sub_ui(factor, factor, table == SG_OF_SCHEME, at->precision);
            acb_addmul_si(gradient + kappa, residual, sign, at->precision);
        }
        acb_addmul(value, factor, residual, at->precision);
        if (at->jacobians != NULL) {
            const acb_mat_struct *jacobian = &at->jacobians[table];
            _acb_vec_scalar_mul(gradient + sg_equations_offset(equations, table),
                                acb_mat_entry(jacobian, form, 0), acb_mat_ncols(jacobian), factor,
                                at->precision);
        }
    }
    acb_clear(factor);
}

/* The equations are holomorphic: the derivative by an imaginary part is i times the complex one. */
static void fill_row(arb_ptr row, const evaluation *at, acb_srcptr gradient, bool imaginary) {
    const sg_ball_model *model = at->model;
    acb_t slope;
    acb_init(slope);
    _arb_vec_zero(row, model->unknowns);
    for (int i = 0; i < model->dependence_count; i++) {
        const sg_dependence *link = &model->dependences[i];
        (link->part % 2 == 0 ? acb_set : acb_mul_onei)(slope, gradient + link->part / 2);
        add_weighted(row + link->unknown, part_of(slope, imaginary), link->weight, at->precision);
    }
    acb_clear(slope);
}

void sg_ball_model_evaluate(arb_ptr residuals, arb_ptr jacobian, const sg_ball_model *model,
                            arb_srcptr point, slong precision) {
    const sg_equations *equations = model->equations;
    acb_mat_struct jacobians[2];
    evaluation at = {model, precision, _acb_vec_init(equations->count),
                     .jacobians = jacobian != NULL ? jacobians : NULL};
    sg_ball_model_expand(at.numbers, model, point, precision);
    for (int table = 0; table < 2; table++) {
        const sg_forms *forms = &model->forms[table];
        const sg_frame frame = equations->frames[table];
        at.residuals[table] = _acb_vec_init(forms->count + 1);
        acb_mat_init(&jacobians[table], jacobian != NULL ? forms->count : 0,
                     sg_frame_entries(frame));
        if (forms->count > 0) {
            sg_residuals(at.residuals[table], jacobian != NULL ? &jacobians[table] : NULL, forms,
                         at.numbers + sg_equations_offset(equations, table), frame, precision);
        }
    }
    acb_ptr gradient = _acb_vec_init(equations->count + 1);
    acb_ptr value = gradient + equations->count;
    for (int row = 0; row < model->rows; row++) {
        const sg_condition *condition = &equations->conditions[row];
        _acb_vec_zero(gradient, equations->count);
        evaluate_condition(value, gradient, &at, row);
        arb_set(residuals + row, part_of(value, condition->imaginary));
        if (jacobian != NULL) {
            fill_row(jacobian + row * model->unknowns, &at, gradient, condition->imaginary);
        }
    }
    _acb_vec_clear(gradient, equations->count + 1);
    for (int table = 0; table < 2; table++) {
        _acb_vec_clear(at.residuals[table], model->forms[table].count + 1);
        acb_mat_clear(&jacobians[table]);
    }
    _acb_vec_clear(at.numbers, equations->count);
}

bool sg_ball_model_residuals_are_below(const sg_ball_model *model, arb_srcptr point, slong bits,
                                       slong precision) {
    arb_ptr residuals = _arb_vec_init(model->rows + 1);
    mag_t size;
    mag_init(size);
    sg_ball_model_evaluate(residuals, NULL, model, point, precision);
    sg_balls_size(size, residuals, model->rows);
    const bool are_below = mag_cmp_2exp_si(size, -bits) < 0;
    mag_clear(size);
    _arb_vec_clear(residuals, model->rows + 1);
    return are_below;
}
