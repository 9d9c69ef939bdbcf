#include "algebra/lyndon.h"
#include "algebra/residuals.h"
#include "tests/unit/unit.h"

enum { PRECISION = 256 };

static sg_words words_up_to(int letters, int length) {
    sg_words words = {0};
    for (int q = 1; q <= length; q++) {
        sg_lyndon_words(&words, letters, q);
    }
    return words;
}

UNIT_TEST(strang_has_its_known_error) {
    sg_words words = words_up_to(2, 3);
    acb_ptr strang = _acb_vec_init(4);
    acb_set_d(strang, 0.5);
    acb_set_d(strang + 1, 1);
    acb_set_d(strang + 2, 0.5);
    acb_ptr residuals = _acb_vec_init(words.count);
    sg_residuals(residuals, NULL, &words, strang, 2, 2, PRECISION);

    const double expected[] = {0, 0, 0, -0.25, 0.5}; /* A, B, AB, AAB, ABB */
    for (int i = 0; i < words.count; i++) {
        acb_set_d(strang, expected[i]);
        assert_true(acb_contains(residuals + i, strang));
        assert_true(mag_cmp_2exp_si(arb_radref(acb_realref(residuals + i)), -200) < 0);
    }
    _acb_vec_clear(residuals, words.count);
    _acb_vec_clear(strang, 4);
    sg_words_clear(&words);
}

static void compare_with_differences(int operators, int stages, int length) {
    sg_words words = words_up_to(operators, length);
    const int size = operators * stages;
    acb_ptr point = _acb_vec_init(size);
    for (int i = 0; i < size; i++) {
        acb_set_d_d(point + i, i % 5 * (0.3 - 0.07 * i), i % 5 * 0.1); /* some are zero */
    }
    acb_ptr here = _acb_vec_init(words.count);
    acb_ptr there = _acb_vec_init(words.count);
    acb_mat_t jacobian;
    acb_mat_init(jacobian, words.count, size);
    sg_residuals(here, jacobian, &words, point, operators, stages, PRECISION);

    acb_t step;
    acb_init(step);
    acb_set_d(step, 0x1p-100);
    for (int j = 0; j < size; j++) {
        acb_add(point + j, point + j, step, PRECISION);
        sg_residuals(there, NULL, &words, point, operators, stages, PRECISION);
        acb_sub(point + j, point + j, step, PRECISION);
        for (int i = 0; i < words.count; i++) {
            acb_sub(there + i, there + i, here + i, PRECISION);
            acb_div(there + i, there + i, step, PRECISION);
            acb_sub(there + i, there + i, acb_mat_entry(jacobian, i, j), PRECISION);
            assert_true(arf_cmpabs_2exp_si(arb_midref(acb_realref(there + i)), -60) < 0);
            assert_true(arf_cmpabs_2exp_si(arb_midref(acb_imagref(there + i)), -60) < 0);
        }
    }
    acb_clear(step);
    acb_mat_clear(jacobian);
    _acb_vec_clear(there, words.count);
    _acb_vec_clear(here, words.count);
    _acb_vec_clear(point, size);
    sg_words_clear(&words);
}

UNIT_TEST(jacobian_equals_difference_quotients) {
    compare_with_differences(2, 1, 3);
    compare_with_differences(2, 7, 6);
    compare_with_differences(3, 4, 4);
    compare_with_differences(4, 3, 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(strang_has_its_known_error),
        cmocka_unit_test(jacobian_equals_difference_quotients),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
