#include "runtime/refine/enclose.h"

#include "algebra/limits.h"
#include "base/ball.h"

enum {
    SPARE_BITS = 192,     /* for cancellation, and for the condition number */
    INVERSE_BITS = 2048,  /* each step gains this many; more would cost memory and save no time */
    BOX_BITS = 160,       /* the box of the test has radius 2^-BOX_BITS */
    EXACT_BITS = 1 << 12, /* longer denominators are left to the test */
};

static void evaluate_jacobian(arb_mat_t jacobian, const sg_ball_model *model, arb_srcptr point,
                              slong precision) {
    arb_ptr residuals = _arb_vec_init(model->rows);
    /* A new matrix lies in memory row by row. */
    sg_ball_model_evaluate(residuals, arb_mat_entry(jacobian, 0, 0), model, point, precision);
    _arb_vec_clear(residuals, model->rows);
}

static bool invert_jacobian(arb_mat_t inverse, const sg_ball_model *model, arb_srcptr point,
                            slong precision) {
    arb_mat_t jacobian;
    arb_mat_init(jacobian, model->rows, model->rows);
    evaluate_jacobian(jacobian, model, point, precision);
    const bool is_regular = arb_mat_approx_inv(inverse, jacobian, precision);
    arb_mat_get_mid(inverse, inverse);
    arb_mat_clear(jacobian);
    return is_regular;
}

/* Steps x -= C f(x), with C an approximate inverse, until `size` bounds the next one and is below
 * 2^-accuracy. */
static bool sharpen(arb_ptr point, arb_mat_t inverse, mag_t size, const sg_ball_model *model,
                    slong accuracy) {
    const int count = model->rows;
    arb_ptr residuals = _arb_vec_init(count);
    arb_ptr step = _arb_vec_init(count);
    slong known = SG_ENCLOSE_START;
    slong gain = 0;
    bool advances = true;
    while (advances) {
        if (gain == 0 || (gain < FLINT_MIN(known, INVERSE_BITS) && known + 3 * gain < accuracy)) {
            gain = FLINT_MIN(known, INVERSE_BITS);
            advances = invert_jacobian(inverse, model, point, gain + SPARE_BITS);
        }
        const slong precision = FLINT_MIN(known + 3 * gain, accuracy) + SPARE_BITS;
        sg_ball_model_evaluate(residuals, NULL, model, point, precision);
        for (int i = 0; i < count; i++) {
            arb_dot(step + i, NULL, 0, arb_mat_entry(inverse, i, 0), 1, residuals, 1, count,
                    precision);
        }
        sg_balls_size(size, step, count);
        if (mag_cmp_2exp_si(size, -accuracy) < 0) {
            break;
        }
        advances = advances && mag_cmp_2exp_si(size, -known) < 0;
        known = advances ? 8 - (slong)mag_get_d_log2_approx(size) : known;
        for (int i = 0; i < count; i++) {
            arb_sub(point + i, point + i, step + i, precision);
            mag_zero(arb_radref(point + i));
        }
    }
    _arb_vec_clear(residuals, count);
    _arb_vec_clear(step, count);
    return advances;
}

/* Whether |I - C J| < 1/2 in the maximum norm, for the Jacobian J at every point of the box. */
static bool contracts(const arb_mat_t inverse, const sg_ball_model *model, arb_srcptr center) {
    const int count = model->rows;
    const slong precision = BOX_BITS + SPARE_BITS;
    arb_ptr box = _arb_vec_init(count);
    for (int i = 0; i < count; i++) {
        arb_set_round(box + i, center + i, precision);
        arb_add_error_2exp_si(box + i, -BOX_BITS);
    }
    arb_mat_t jacobian;
    arb_mat_t defect;
    arb_mat_init(jacobian, count, count);
    arb_mat_init(defect, count, count);
    evaluate_jacobian(jacobian, model, box, precision);
    arb_mat_mul(defect, inverse, jacobian, precision);
    for (int i = 0; i < count; i++) {
        arb_sub_ui(arb_mat_entry(defect, i, i), arb_mat_entry(defect, i, i), 1, precision);
    }
    mag_t norm;
    mag_init(norm);
    arb_mat_bound_inf_norm(norm, defect);
    const bool is_small = mag_cmp_2exp_si(norm, -1) < 0;
    mag_clear(norm);
    arb_mat_clear(jacobian);
    arb_mat_clear(defect);
    _arb_vec_clear(box, count);
    return is_small;
}

/* x - C f(x) moves the center by less than half the box's radius and halves distances. So it maps
 * the box into itself, and its fixed point, a zero of f, lies within twice that first move. */
bool sg_enclose(arb_ptr point, const sg_ball_model *model, slong accuracy) {
    if (model->rows != model->unknowns || model->rows == 0) {
        return model->rows == model->unknowns;
    }
    arb_mat_t inverse;
    mag_t move;
    arb_mat_init(inverse, model->rows, model->rows);
    mag_init(move);
    const bool is_proved =
        sharpen(point, inverse, move, model, FLINT_MAX(accuracy, BOX_BITS) + 1) &&
        contracts(inverse, model, point);
    for (int i = 0; is_proved && i < model->unknowns; i++) {
        mag_mul_2exp_si(arb_radref(point + i), move, 1);
    }
    mag_clear(move);
    arb_mat_clear(inverse);
    return is_proved;
}

static bool residuals_are_below(const sg_equations *equations, slong bits) {
    sg_ball_model model;
    sg_ball_model_init(&model, equations);
    sg_relations values = {0};
    for (int part = 0; part < model.parts; part++) {
        sg_relations_add_value(&values, part, sg_part(equations->given, part));
    }
    sg_ball_model_impose(&model, &values);
    const bool are_below = sg_ball_model_residuals_are_below(&model, NULL, bits, bits + SPARE_BITS);
    sg_relations_clear(&values);
    sg_ball_model_clear(&model);
    return are_below;
}

/* A residual is a polynomial with integer coefficients over its form's divisor, so at rational
 * numbers with common denominator D it is a multiple of D^-degree / divisor. */
bool sg_given_is_exact(const sg_equations *equations) {
    if (!sg_relations_hold(&equations->relations, 0, equations->given, 0)) {
        return false;
    }
    fmpz_t denominator;
    fmpz_init_set_ui(denominator, 1);
    for (int part = 0; part < 2 * equations->count && fmpz_bits(denominator) < EXACT_BITS; part++) {
        fmpz_lcm(denominator, denominator, fmpq_denref(sg_part(equations->given, part)));
    }
    const slong bits = (slong)fmpz_bits(denominator);
    fmpz_clear(denominator);
    /* The first test is cheap, and tells most rounded tables. */
    return bits < EXACT_BITS && residuals_are_below(equations, 2 * bits) &&
           residuals_are_below(equations, SG_MAX_WORD * bits + FLINT_BITS);
}
