#include "algebra/structure/structure.h"
#include "algebra/words/residuals.h"
#include "tests/unit/unit.h"

enum { PRECISION = 256 };

static sg_forms forms_up_to(sg_structure_kind kind, sg_frame frame, int degree) {
    const sg_structure structure = {.kind = kind, .has_gradient = frame.has_gradient};
    sg_forms forms = {0};
    sg_order_conditions(&forms, &structure, frame.operators, 0, degree);
    return forms;
}

UNIT_TEST(strang_has_its_known_error) {
    const sg_frame frame = {2, 2, false};
    sg_forms forms = forms_up_to(SG_ANY_OPERATORS, frame, 3);
    acb_ptr strang = _acb_vec_init(4);
    acb_set_d(strang, 0.5);
    acb_set_d(strang + 1, 1);
    acb_set_d(strang + 2, 0.5);
    acb_ptr residuals = _acb_vec_init(forms.count);
    sg_residuals(residuals, NULL, &forms, strang, frame, PRECISION);

    const double expected[] = {0, 0, 0, -0.25, 0.5}; /* A, B, AB, AAB, ABB */
    for (int i = 0; i < forms.count; i++) {
        acb_set_d(strang, expected[i]);
        assert_true(acb_contains(residuals + i, strang));
        assert_true(mag_cmp_2exp_si(arb_radref(acb_realref(residuals + i)), -200) < 0);
    }
    _acb_vec_clear(residuals, forms.count);
    _acb_vec_clear(strang, 4);
    sg_forms_clear(&forms);
}

static void compare_with_differences(sg_structure_kind kind, sg_frame frame, int degree) {
    sg_forms forms = forms_up_to(kind, frame, degree);
    const int size = sg_frame_entries(frame);
    acb_ptr point = _acb_vec_init(size);
    for (int i = 0; i < size; i++) {
        acb_set_d_d(point + i, i % 5 * (0.3 - 0.07 * i), i % 5 * 0.1); /* some are zero */
    }
    acb_ptr here = _acb_vec_init(forms.count);
    acb_ptr there = _acb_vec_init(forms.count);
    acb_mat_t jacobian;
    acb_mat_init(jacobian, forms.count, size);
    sg_residuals(here, jacobian, &forms, point, frame, PRECISION);

    acb_t step;
    acb_init(step);
    acb_set_d(step, 0x1p-100);
    for (int j = 0; j < size; j++) {
        acb_add(point + j, point + j, step, PRECISION);
        sg_residuals(there, NULL, &forms, point, frame, PRECISION);
        acb_sub(point + j, point + j, step, PRECISION);
        for (int i = 0; i < forms.count; i++) {
            acb_sub(there + i, there + i, here + i, PRECISION);
            acb_div(there + i, there + i, step, PRECISION);
            acb_sub(there + i, there + i, acb_mat_entry(jacobian, i, j), PRECISION);
            assert_true(arf_cmpabs_2exp_si(arb_midref(acb_realref(there + i)), -60) < 0);
            assert_true(arf_cmpabs_2exp_si(arb_midref(acb_imagref(there + i)), -60) < 0);
        }
    }
    acb_clear(step);
    acb_mat_clear(jacobian);
    _acb_vec_clear(there, forms.count);
    _acb_vec_clear(here, forms.count);
    _acb_vec_clear(point, size);
    sg_forms_clear(&forms);
}

UNIT_TEST(jacobian_equals_difference_quotients) {
    compare_with_differences(SG_ANY_OPERATORS, (sg_frame){2, 1, false}, 3);
    compare_with_differences(SG_ANY_OPERATORS, (sg_frame){2, 7, false}, 6);
    compare_with_differences(SG_ANY_OPERATORS, (sg_frame){3, 4, false}, 4);
    compare_with_differences(SG_ANY_OPERATORS, (sg_frame){4, 3, false}, 3);
    compare_with_differences(SG_RKN, (sg_frame){2, 6, false}, 7);
    compare_with_differences(SG_RKN, (sg_frame){2, 4, true}, 7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strang_has_its_known_error),
        cmocka_unit_test(jacobian_equals_difference_quotients),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
