/* The errors come from a known linear map of the features, which the fit never sees. */
#include "base/random.h"
#include "runtime/tune/fit.h"
#include "tests/unit/unit.h"

#include <math.h>

enum { FEATURES = 4, VALUES = 3, RUNS = 30 };

static const double effects[VALUES][FEATURES] = {
    {3, -1, 0.2, 0}, {0.5, 2, 0, -0.3}, {-1, 0, 0.1, 0.4}};

static double true_error(const double *features) {
    double size = 0;
    for (int k = 0; k < VALUES; k++) {
        size = hypot(size, sg_dot(effects[k], features, FEATURES));
    }
    return size;
}

/* The runs vary the first `explored` features. Each value is then off by about `scatter`. */
static sg_fit fitted(int explored, double scatter) {
    sg_random random = {7};
    double features[RUNS][FEATURES] = {{0}};
    double errors[RUNS][VALUES];
    double products[RUNS][RUNS];
    for (int i = 0; i < RUNS; i++) {
        for (int k = 0; k < explored; k++) {
            features[i][k] = sg_random_normal(&random);
        }
        for (int k = 0; k < VALUES; k++) {
            errors[i][k] =
                sg_dot(effects[k], features[i], FEATURES) + scatter * sg_random_normal(&random);
        }
        for (int j = 0; j <= i; j++) {
            products[i][j] = products[j][i] = sg_dot(errors[i], errors[j], VALUES);
        }
    }
    sg_fit fit;
    sg_fit_init(&fit, &(sg_observations){.features = {RUNS, FEATURES, (double *)features},
                                         .leading = 2,
                                         .products = {RUNS, RUNS, (double *)products}});
    return fit;
}

UNIT_TEST(a_linear_map_is_recovered) {
    sg_fit fit = fitted(FEATURES, 0);
    for (int i = 0; i < FEATURES; i++) {
        for (int j = 0; j < FEATURES; j++) {
            double expected = 0;
            for (int k = 0; k < VALUES; k++) {
                expected += effects[k][i] * effects[k][j];
            }
            assert_true(fabs(sg_matrix_row(&fit.mean, i)[j] - expected) < 1e-6);
        }
    }
    assert_true(sg_form_size(&fit.uncertainty, (double[]){1, 1, 1, 1}) < 1e-3);
    assert_true(fit.misfit < 1e-6);
    sg_fit_clear(&fit);
}

UNIT_TEST(an_unexplored_direction_is_uncertain) {
    sg_fit fit = fitted(FEATURES - 1, 0);
    const double explored[] = {1, -2, 3, 0};
    const double unexplored[] = {0, 0, 0, 1};
    assert_true(fabs(sg_form_size(&fit.mean, explored) / true_error(explored) - 1) < 1e-6);
    assert_true(sg_form_size(&fit.uncertainty, explored) < 1e-3);
    assert_true(sg_form_size(&fit.mean, unexplored) == 0);
    const double share = sg_form_size(&fit.uncertainty, unexplored) / true_error(unexplored);
    assert_true(share > 0.1 && share < 10);
    sg_fit_clear(&fit);
}

UNIT_TEST(the_misfit_is_the_share_that_is_not_linear) {
    /* A typical error is 3.3, and the scatter of the three values together is 0.17. */
    sg_fit fit = fitted(FEATURES, 0.1);
    const double fresh[] = {1, 1, -1, 2};
    assert_true(fit.misfit > 0.17 / 3.3 && fit.misfit < 3 * 0.17 / 3.3);
    assert_true(fabs(sg_form_size(&fit.mean, fresh) / true_error(fresh) - 1) < 0.1);
    sg_fit_clear(&fit);
    fit = fitted(FEATURES, 100);
    assert_true(fit.misfit > 0.7);
    sg_fit_clear(&fit);
}

UNIT_TEST(a_run_teaches_only_its_own_direction) {
    /* A run is exact to 1%, so a new direction has a leverage of 1e4. After n equal runs, the
     * variance of their mean is 1 / n of a run's. */
    sg_matrix covariance;
    sg_matrix_init_identity(&covariance, 2);
    const double taken[] = {3, 4};
    for (int runs = 1; runs <= 3; runs++) {
        sg_design_add(&covariance, taken);
        assert_true(fabs(sg_design_leverage(&covariance, taken) - 1 / (runs + 1e-4)) < 1e-8);
    }
    assert_true(fabs(sg_design_leverage(&covariance, (double[]){-8, 6}) - 1e4) < 1e-8);
    sg_matrix_clear(&covariance);
}

UNIT_TEST(the_median_of_two_is_the_upper) {
    assert_true(sg_median((double[]){5, -1, 3}, 3) == 3);
    assert_true(sg_median((double[]){5, -1, 3, 4}, 4) == 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_linear_map_is_recovered),
        cmocka_unit_test(an_unexplored_direction_is_uncertain),
        cmocka_unit_test(the_misfit_is_the_share_that_is_not_linear),
        cmocka_unit_test(a_run_teaches_only_its_own_direction),
        cmocka_unit_test(the_median_of_two_is_the_upper),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
