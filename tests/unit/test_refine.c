#include "jobs/refine.h"
#include "runtime/refine/enclose.h"
#include "scheme/equations/setup.h"
#include "tests/unit/unit.h"

#include <math.h>

static sg_scheme scheme_of(int operators, int stages, const char *const *entries) {
    sg_scheme scheme = {0};
    sg_error error;
    sg_table_init(&scheme.table, operators, stages);
    for (int i = 0; i < operators * stages; i++) {
        assert_int_equal(sg_number_parse(&scheme.table.coefficients[i], entries[i], &error), SG_OK);
    }
    return scheme;
}

#define SCHEME(operators, stages, ...) scheme_of(operators, stages, (const char *[]){__VA_ARGS__})

static void expect_structure(sg_scheme scheme, const char *expected) {
    const sg_shape shape = sg_shape_find(NULL, &scheme.table, sg_shape_tolerance(&scheme.table, 0));
    sg_text text = {0};
    sg_shape_format(&text, &shape);
    assert_string_equal(text.bytes, expected);
    sg_text_clear(&text);
    sg_scheme_clear(&scheme);
}

UNIT_TEST(structure_is_read_from_the_exponentials) {
    expect_structure(SCHEME(2, 3, "0", "1/4", "0", "1/4", "1", "1/2"),
                     "symmetric composition of 1 Strang step");
    expect_structure(SCHEME(2, 3, "0.2", "0.5", "0.6", "0.5", "0.2", "0"), "symmetric");
    expect_structure(SCHEME(2, 2, "0.3", "0.7", "0.7", "0.3"), "palindromic");
    expect_structure(SCHEME(2, 2, "0.3", "0.6", "0.7", "0.4"), "general");
    expect_structure(SCHEME(2, 3, "0.2", "0.5+0.1i", "0.6", "0.5-0.1i", "0.2", "0"),
                     "symmetric-conjugate");
    expect_structure(SCHEME(3, 2, "0.3", "0.3", "0.3", "0.7", "0.7", "0.7"),
                     "composition of Lie-Trotter steps and their adjoints");
    expect_structure(SCHEME(3, 2, "0.3", "0.4", "0.3", "0.7", "0.6", "0.7"), "general");
}

UNIT_TEST(structure_holds_within_the_rounding_and_no_further) {
    expect_structure(SCHEME(2, 3, "0.1667", "0.3333", "0.5000", "0.6667", "0.3333", "0"),
                     "composition of 2 Strang steps");
    expect_structure(SCHEME(2, 3, "0.1670", "0.3333", "0.4997", "0.6667", "0.3333", "0"),
                     "general");
}

/* Two stages have order 2 on the curve 2 (1 - a1) b1 = 1. The line b1 = 2 a1 touches it at 1/2. */
static sg_equations on_the_line(const char *intercept) {
    sg_scheme scheme = SCHEME(2, 2, "0.50000001", "1.00000002", "0.49999999", "-0.00000002");
    sg_equations equations;
    sg_shape shape;
    sg_error error;
    assert_int_equal(
        sg_equations_setup(&equations, &shape, &scheme, &(sg_setup){.orders = {2}}, &error), SG_OK);
    sg_relation *line = sg_relations_add(&equations.relations);
    sg_relation_add_term(line, 2, 1);
    sg_relation_add_term(line, 0, -2);
    fmpq_set_str(line->constant, intercept, 10);
    sg_scheme_clear(&scheme);
    return equations;
}

static sg_status refine_on_the_line(sg_solution *solution, const char *intercept,
                                    bool needs_proof) {
    sg_equations equations = on_the_line(intercept);
    const sg_refine_options options = {1000, 1e-5, 1e-8, needs_proof};
    sg_error error;
    const sg_status status = sg_refine(solution, &equations, &options, &error);
    sg_equations_clear(&equations);
    return status;
}

UNIT_TEST(a_double_root_is_refined_but_not_proved) {
    sg_solution solution = {0};
    assert_int_equal(refine_on_the_line(&solution, "0", true), SG_NEGATIVE);
    assert_int_equal(refine_on_the_line(&solution, "0", false), SG_OK);
    assert_true(arb_contains_si(acb_realref(solution.numbers + 1), 1));
    assert_true(acb_rel_accuracy_bits(solution.numbers + 1) > 990);
    sg_solution_clear(&solution);
}

UNIT_TEST(a_near_miss_is_neither) {
    sg_solution solution = {0};
    const char *below = "-1/1000000000000000000000000000000";
    assert_int_equal(refine_on_the_line(&solution, below, true), SG_NEGATIVE);
    assert_int_equal(refine_on_the_line(&solution, below, false), SG_NEGATIVE);
}

/* Newton's method is finished here at once, so only the interval test can refuse. */
UNIT_TEST(the_interval_test_refuses_a_box_with_a_singular_point) {
    sg_equations equations = on_the_line("0");
    sg_ball_model model;
    sg_ball_model_init(&model, &equations);
    assert_true(sg_ball_model_impose(&model, &equations.relations));
    assert_int_equal(model.unknowns, 1);
    arb_t point;
    arb_init(point);
    const sg_number *given = equations.given;
    arb_set_d(point, round(2 * fmpq_get_d(sg_part(given, model.representatives[0]))) / 2);
    arb_t nudge;
    arb_init(nudge);
    arb_set_d(nudge, 0x1p-170);
    arb_add(point, point, nudge, 256);
    assert_false(sg_enclose(point, &model, 100));
    arb_clear(nudge);
    arb_clear(point);
    sg_ball_model_clear(&model);
    sg_equations_clear(&equations);
}

UNIT_TEST(a_part_at_the_bound_stays_there) {
    sg_scheme scheme = SCHEME(2, 2, "0.2857142857142861", "0.7000000000000004",
                              "0.7142857142857139", "0.2999999999999996");
    sg_error error;
    assert_int_equal(
        sg_scheme_refine(&scheme, &(sg_refinement){.digits = 25, .bound = 0.7}, NULL, &error),
        SG_OK);
    sg_text text = {0};
    sg_number_format(&text, &scheme.table.coefficients[0]);
    assert_string_equal(text.bytes, "0.2857142857142857142857143");
    assert_int_equal(scheme.order, 2);
    sg_text_clear(&text);
    sg_scheme_clear(&scheme);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(structure_is_read_from_the_exponentials),
        cmocka_unit_test(structure_holds_within_the_rounding_and_no_further),
        cmocka_unit_test(a_double_root_is_refined_but_not_proved),
        cmocka_unit_test(a_near_miss_is_neither),
        cmocka_unit_test(the_interval_test_refuses_a_box_with_a_singular_point),
        cmocka_unit_test(a_part_at_the_bound_stays_there),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
