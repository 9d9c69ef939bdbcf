/* The answers are worked out by hand, or are the factors from which the input was multiplied. */
#include "base/dense.h"
#include "tests/unit/unit.h"

#include <math.h>

static void assert_near(const double *found, const double *expected, int count) {
    for (int i = 0; i < count; i++) {
        if (!(fabs(found[i] - expected[i]) < 1e-12)) {
            fail_msg("entry %d is %.17g, not %.17g", i, found[i], expected[i]);
        }
    }
}

static double factor_entries[] = {2, 0, 0, 6, 1, 0, -8, 5, 3};
static double square_entries[] = {4, 12, -16, 12, 37, -43, -16, -43, 98};
static const sg_matrix factor = {3, 3, factor_entries};
static const sg_matrix square = {3, 3, square_entries};

UNIT_TEST(vectors_of_odd_length_are_added_whole) {
    double sum[] = {1, 2, 3, 4};
    sg_add_scaled(sum, -2, (double[]){1, 4, 2, 9}, 3);
    assert_near(sum, (double[]){-1, -6, -1, 4}, 4);
    assert_true(sg_max_norm(sum, 4) == 6);
    assert_true(isinf(sg_max_norm((double[]){1, NAN, 2}, 3)));
}

UNIT_TEST(cholesky_finds_the_factor_or_refuses) {
    sg_matrix lower = {3, 3, (double[9]){0}};
    assert_true(sg_cholesky(&lower, &square, 3, 0));
    assert_near(lower.entries, factor_entries, 9);
    const sg_matrix indefinite = {2, 2, (double[]){1, 2, 2, 1}}; /* eigenvalues -1 and 3 */
    assert_false(sg_cholesky(&lower, &indefinite, 2, 0.99));
    assert_true(sg_cholesky(&lower, &indefinite, 2, 1.01));
}

UNIT_TEST(systems_are_solved) {
    sg_matrix scratch = {3, 3, (double[9]){0}};
    double whole[] = {-67, -193, 367};
    assert_true(sg_solve_shifted(whole, &scratch, &square, 3, 1));
    assert_near(whole, (double[]){1, -2, 3}, 3);
    double leading[] = {-19, -64, 7};
    assert_true(sg_solve_shifted(leading, &scratch, &square, 2, 1));
    assert_near(leading, (double[]){1, -2, 7}, 3);

    sg_matrix transposed;
    sg_matrix_init_forward(&transposed, &factor, &square);
    assert_near(transposed.entries, (double[]){2, 6, -8, 0, 1, 5, 0, 0, 3}, 9);
    sg_matrix_clear(&transposed);
}

UNIT_TEST(a_root_has_as_many_rows_as_the_rank) {
    /* u u' + v v', for u = (0, 1, 2, 3) and v = (0, 2, 0, -1) */
    double entries[] = {0, 0, 0, 0, 0, 5, 2, 1, 0, 2, 4, 6, 0, 1, 6, 10};
    sg_matrix root;
    sg_matrix_init_root(&root, &(sg_matrix){4, 4, entries});
    assert_int_equal(root.rows, 2);
    double product[16] = {0};
    for (int i = 0; i < 16; i++) {
        for (int k = 0; k < 2; k++) {
            product[i] += sg_matrix_row(&root, k)[i / 4] * sg_matrix_row(&root, k)[i % 4];
        }
    }
    assert_near(product, entries, 16);
    sg_matrix_clear(&root);
}

UNIT_TEST(lq_drops_a_dependent_row) {
    /* The first is a quarter of the second, and (1, -1, 1) is normal to all. */
    const sg_matrix rows = {3, 3, (double[]){0.5, 0.5, 0, 2, 2, 0, 0, 1, 1}};
    sg_lq lq;
    sg_lq_init(&lq, 3, 3);
    sg_lq_factor(&lq, &rows, 3, 1e-10);
    assert_int_equal(lq.rank, 2);
    assert_true(lq.chosen[0] == 1 && lq.chosen[1] == 2);

    sg_lq_complete(&lq);
    const double *null = sg_matrix_row(&lq.basis, 2);
    const double part = copysign(1 / sqrt(3), null[0]);
    assert_near(null, (double[]){part, -part, part}, 3);

    double point[] = {10, 10, 10}; /* the step (1, 3, 2) is in the rows' span, so the shortest */
    sg_lq_retract(point, &lq, (double[]){2, 8, 5});
    assert_near(point, (double[]){9, 7, 8}, 3);

    double weights[3] = {0}; /* that step, plus 5 times the normal */
    sg_lq_multipliers(weights, &lq, (double[]){6, -2, 7});
    assert_near(weights, (double[]){0, 0.5, 2}, 3);
    sg_lq_clear(&lq);
}

UNIT_TEST(lq_stays_orthogonal_on_a_hilbert_matrix) {
    enum { SIZE = 8 };
    double entries[SIZE][SIZE];
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            entries[i][j] = 1.0 / (i + j + 1);
        }
    }
    sg_lq lq;
    sg_lq_init(&lq, SIZE, SIZE);
    sg_lq_factor(&lq, &(sg_matrix){SIZE, SIZE, (double *)entries}, SIZE, 1e-13);
    assert_int_equal(lq.rank, SIZE);
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            const double inner =
                sg_dot(sg_matrix_row(&lq.basis, i), sg_matrix_row(&lq.basis, j), SIZE);
            assert_near(&inner, (double[]){i == j}, 1);
        }
    }
    sg_lq_clear(&lq);
}

UNIT_TEST(a_damped_solve_keeps_what_the_normal_equations_lose) {
    /* Laeuchli's matrix: its Gram matrix is singular in doubles. */
    double rows[2][3] = {{1, 1e-9, 0}, {1, 0, 1e-9}};
    const sg_matrix matrix = {2, 3, (double *)rows};
    double weights[2];
    sg_solve_damped(weights, &matrix, (double[]){1, 3e-9, -2e-9}, 0);
    assert_true(fabs(weights[0] - 3) < 1e-6 && fabs(weights[1] + 2) < 1e-6);
    /* (w1 + w2 - 1)^2 + 4 (w1^2 + w2^2) is least at 1/6. */
    sg_solve_damped(weights, &matrix, (double[]){1, 0, 0}, 2);
    assert_true(fabs(weights[0] - 1.0 / 6) < 1e-12 && fabs(weights[1] - 1.0 / 6) < 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_damped_solve_keeps_what_the_normal_equations_lose),
        cmocka_unit_test(vectors_of_odd_length_are_added_whole),
        cmocka_unit_test(cholesky_finds_the_factor_or_refuses),
        cmocka_unit_test(systems_are_solved),
        cmocka_unit_test(a_root_has_as_many_rows_as_the_rank),
        cmocka_unit_test(lq_drops_a_dependent_row),
        cmocka_unit_test(lq_stays_orthogonal_on_a_hilbert_matrix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
