#include "scheme/equations/double_roots.h"

enum { Q, P };

void sg_equations_add_double_roots(sg_equations *equations, const sg_stability *stability,
                                   const sg_shape *shape) {
    const int first = equations->count;
    sg_number *given = sg_numbers_new(first + stability->root_count);
    for (int i = 0; i < first; i++) {
        sg_number_set(&given[i], &equations->given[i]);
    }
    sg_numbers_free(equations->given, first);
    equations->given = given;
    equations->count += stability->root_count;

    for (int root = first; root < equations->count; root++) {
        sg_number_set_double(&given[root], stability->roots[root - first], 0);
        sg_relations_add_value(&equations->relations, 2 * root + 1, NULL);
        /* A symmetric step has equal entries on the diagonal anyway. */
        const sg_matrix_defect last = shape->symmetric ? SG_LOWER_ENTRY : SG_DIAGONAL_DIFFERENCE;
        for (sg_matrix_defect defect = SG_UPPER_ENTRY; defect <= last; defect++) {
            sg_equations_add_condition(
                equations,
                (sg_condition){.owner = SG_OF_DOUBLE_ROOT, .root = root, .defect = defect});
        }
    }
}

/* One step on the oscillator, as in algebra/measure/oscillator.c but in ball arithmetic. */
typedef struct {
    sg_frame frame;
    acb_srcptr entries;
    acb_srcptr h;
    slong precision;
    acb_ptr sizes;  /* of each flow: a drift adds size * p to q, and a kick size * q to p */
    acb_ptr inputs; /* that p or q */
} step;

static int input_of(int flow) {
    return flow % 2 == SG_KICK_ROW ? Q : P;
}

/* a h for a drift, and 2 g h^3 - b h for a kick. */
static void set_sizes(const step *of) {
    for (int flow = 0; flow < sg_frame_steps(of->frame); flow++) {
        acb_ptr size = of->sizes + flow;
        const int gradient = sg_frame_gradient_of(of->frame, flow);
        if (gradient >= 0) {
            acb_sqr(size, of->h, of->precision);
            acb_mul(size, size, of->entries + gradient, of->precision);
            acb_mul_2exp_si(size, size, 1);
        }
        acb_addmul_si(size, of->entries + flow, flow % 2 == SG_KICK_ROW ? -1 : 1, of->precision);
        acb_mul(size, size, of->h, of->precision);
    }
}

/* From the derivative by a flow's size, which it overwrites. */
static void add_derivatives(acb_ptr gradient, acb_t by_h, const step *of, int flow, acb_t by_size) {
    const int entry = sg_frame_gradient_of(of->frame, flow);
    if (flow % 2 == SG_KICK_ROW) {
        acb_neg(by_size, by_size);
    }
    acb_addmul(gradient + flow, by_size, of->h, of->precision);
    acb_addmul(by_h, by_size, of->entries + flow, of->precision);
    if (entry >= 0) {
        acb_mul(by_size, by_size, of->h, of->precision);
        acb_mul(by_size, by_size, of->h, of->precision);
        acb_mul_si(by_size, by_size, -2, of->precision);
        acb_addmul(gradient + entry, by_size, of->h, of->precision);
        acb_mul_si(by_size, by_size, 3, of->precision);
        acb_addmul(by_h, by_size, of->entries + entry, of->precision);
    }
}

/* Adds sign times one entry of the matrix: a sweep forwards, and its adjoint backwards. */
static void add_entry(acb_t value, acb_ptr gradient, acb_t by_h, const step *of, int row,
                      int column, int sign) {
    enum { NUMBERS = 5 };
    acb_ptr state = _acb_vec_init(NUMBERS);
    acb_ptr adjoint = state + 2;
    acb_ptr by_size = state + 4;
    acb_one(state + column);
    for (int flow = 0; flow < sg_frame_steps(of->frame); flow++) {
        acb_set(of->inputs + flow, state + input_of(flow));
        acb_addmul(state + 1 - input_of(flow), of->sizes + flow, of->inputs + flow, of->precision);
    }
    acb_addmul_si(value, state + row, sign, of->precision);
    acb_set_si(adjoint + row, sign);
    for (int flow = sg_frame_steps(of->frame) - 1; flow >= 0; flow--) {
        acb_srcptr of_output = adjoint + 1 - input_of(flow);
        acb_mul(by_size, of_output, of->inputs + flow, of->precision);
        add_derivatives(gradient, by_h, of, flow, by_size);
        acb_addmul(adjoint + input_of(flow), of->sizes + flow, of_output, of->precision);
    }
    _acb_vec_clear(state, NUMBERS);
}

void sg_double_root_evaluate(acb_t value, acb_ptr gradient, const sg_equations *equations,
                             const sg_condition *condition, acb_srcptr numbers, slong precision) {
    const sg_frame frame = equations->frames[SG_OF_SCHEME];
    const int flows = sg_frame_steps(frame);
    const step of = {frame,
                     numbers,
                     numbers + condition->root,
                     precision,
                     _acb_vec_init(flows),
                     _acb_vec_init(flows)};
    set_sizes(&of);
    acb_ptr by_h = gradient + condition->root;
    if (condition->defect == SG_UPPER_ENTRY) {
        add_entry(value, gradient, by_h, &of, Q, P, 1);
    } else if (condition->defect == SG_LOWER_ENTRY) {
        add_entry(value, gradient, by_h, &of, P, Q, 1);
    } else {
        add_entry(value, gradient, by_h, &of, Q, Q, 1);
        add_entry(value, gradient, by_h, &of, P, P, -1);
    }
    _acb_vec_clear(of.sizes, flows);
    _acb_vec_clear(of.inputs, flows);
}
