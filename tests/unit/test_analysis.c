#include "tests/unit/unit.h"

#include "algebra/measure/measure_matrix.h"
#include "base/memory.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/order.h"
#include "scheme/catalog.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>

static sg_scheme load(int index) {
    sg_scheme scheme = {0};
    sg_error error;
    assert_true(index >= 0);
    assert_int_equal(sg_catalog_load(&scheme, index, &error), SG_OK);
    return scheme;
}

static double measure_by_matrix(const sg_table *table, int order, const sg_measure *measure) {
    const int next = sg_table_next_degree(table, order);
    sg_forms forms = {0};
    sg_table_leading(&forms, table, order);
    if (measure->step > 0) {
        sg_error_forms(&forms, &table->structure, table->operators, order, next - order);
    }
    const sg_error_kind kind = {&table->structure, table->operators, order, next == order + 3};
    sg_matrix matrix;
    sg_error error;
    assert_int_equal(sg_measure_matrix(&matrix, measure, &kind, &error), SG_OK);
    assert_int_equal(matrix.rows, forms.count);
    sg_complex *residuals = sg_table_residuals(table, &forms);
    double norm = 0;
    for (int i = 0; i < matrix.rows; i++) {
        sg_complex sum = 0;
        for (int j = 0; j < matrix.columns; j++) {
            sum += sg_matrix_row(&matrix, i)[j] * residuals[j];
        }
        norm = hypot(norm, cabs(sum));
    }
    sg_free(residuals);
    sg_matrix_clear(&matrix);
    sg_forms_clear(&forms);
    return norm;
}

UNIT_TEST(matrices_give_the_measures_of_tables) {
    static const char *const names[] = {"lie-trotter",     "best-2-2",     "emb-4-3-ak-p",
                                        "ha-10-6-complex", "abc-pp-3-4-a", "kahan-li-s17odr8a"};
    for (int i = 0; i < SG_COUNT(names); i++) {
        sg_scheme scheme = load(sg_catalog_find(names[i]));
        const bool has_omelyan = scheme.order % 2 == 0 && scheme.order <= 6;
        for (int k = 0; k < 2 * (has_omelyan ? SG_ENERGY : SG_OMELYAN); k++) {
            const sg_measure measure = {(sg_measure_kind)(k / 2), k % 2 * 0.7};
            double value = 0;
            sg_error error;
            assert_int_equal(
                sg_table_measure(&value, &scheme.table, scheme.order, &measure, &error), SG_OK);
            assert_true(fabs(measure_by_matrix(&scheme.table, scheme.order, &measure) / value - 1) <
                        1e-6);
        }
        sg_scheme_clear(&scheme);
    }
}

UNIT_TEST(matrices_give_the_measures_under_a_structure) {
    static const char *const names[] = {"blanes-moan-srkn11b", "mclachlan-atela-5",
                                        "omelyan-6mn5f3gp", "blanes-2013-aba1064",
                                        "laskar-robutel-saba3"};
    for (int i = 0; i < 2 * SG_COUNT(names); i++) {
        sg_scheme scheme = load(sg_catalog_find(names[i / 2]));
        scheme.table.structure.small = scheme.table.structure.kind == SG_PERTURBED ? 0.1 : 0;
        const sg_measure measure = {sg_structure_measure(&scheme.table.structure), i % 2 * 0.7};
        double value = 0;
        sg_error error;
        assert_int_equal(sg_table_measure(&value, &scheme.table, scheme.order, &measure, &error),
                         SG_OK);
        assert_true(fabs(measure_by_matrix(&scheme.table, scheme.order, &measure) / value - 1) <
                    1e-6);
        sg_scheme_clear(&scheme);
    }
}

UNIT_TEST(undefined_and_oversized_measures_are_refused) {
    const sg_structure general = {0};
    sg_matrix matrix;
    sg_error error;
    assert_int_equal(sg_measure_matrix(&matrix, &(sg_measure){SG_OMELYAN, 0},
                                       &(sg_error_kind){&general, 2, 3, false}, &error),
                     SG_INVALID);
    assert_int_equal(sg_measure_matrix(&matrix, &(sg_measure){SG_OMELYAN, 0},
                                       &(sg_error_kind){&general, 3, 4, true}, &error),
                     SG_INVALID);
    assert_int_equal(sg_measure_matrix(&matrix, &(sg_measure){SG_WORDS, 1},
                                       &(sg_error_kind){&general, 3, 8, true}, &error),
                     SG_INVALID);
}

static double shorten(double value, const char *format, int digits) {
    char *string = sg_format(format, digits, value);
    value = strtod(string, NULL);
    sg_free(string);
    return value;
}

static void round_table(sg_table *table, const char *format, int digits) {
    for (int i = 0; i < sg_table_entries(table); i++) {
        sg_number *entry = &table->coefficients[i];
        sg_number_set_double(entry, shorten(sg_number_re(entry), format, digits),
                             shorten(sg_number_im(entry), format, digits));
    }
}

UNIT_TEST(a_short_table_has_its_order_and_no_more) {
    for (int index = 0; index < sg_catalog_count(); index++) {
        sg_scheme scheme = load(index);
        if (sg_catalog_is_published(index) && sg_table_size(&scheme.table) <= 32) {
            /* The leading error of the best structured schemes is below the rounding of 4 digits.
             */
            const int least = sg_structure_is_plain(&scheme.table.structure) ? 4 : 5;
            round_table(&scheme.table, index % 2 ? "%.*g" : "%.*f", least + index % 3);
            assert_int_equal(sg_table_order(&scheme.table, 0).order, scheme.order);
        }
        sg_scheme_clear(&scheme);
    }
}

/* The same exponentials, with operator k renamed to names[k]. */
static void init_renamed(sg_table *table, const sg_table *original, const int *names) {
    const int operators = original->operators;
    sg_table_init(table, operators, sg_table_size(original));
    int place = 0;
    for (int i = 0; i < sg_table_size(original); i++) {
        while (place % operators != names[i % operators]) {
            place++;
        }
        sg_number_set(&table->coefficients[place++], &original->coefficients[i]);
    }
}

UNIT_TEST(order_survives_the_adjoint_and_an_exchange_of_operators) {
    unsigned seed = 2016;
    for (int trial = 0; trial < 40; trial++) {
        sg_scheme scheme = load(rand_r(&seed) % sg_catalog_count());
        sg_table *table = &scheme.table;
        if (scheme.order <= 6) {
            if (trial % 4 == 0) {
                sg_number_set_double(&table->coefficients[rand_r(&seed) % sg_table_size(table)],
                                     0.25, 0);
            }
            int names[] = {0, 1, 2, 3};
            const int moved = rand_r(&seed) % (table->operators - 1);
            names[moved] = table->operators - 1;
            names[table->operators - 1] = moved;
            sg_table adjoint;
            sg_table renamed;
            sg_table_init_adjoint(&adjoint, table);
            init_renamed(&renamed, table, names);
            renamed.structure.is_processed = table->structure.is_processed;
            const int order = sg_table_order(table, 0).order;
            assert_int_equal(sg_table_order(&adjoint, 0).order, order);
            assert_true(table->structure.kind != SG_ANY_OPERATORS ||
                        sg_table_order(&renamed, 0).order == order);
            sg_table_clear(&adjoint);
            sg_table_clear(&renamed);
        }
        sg_scheme_clear(&scheme);
    }
}

static double limit_of(const char *name) {
    sg_scheme scheme = load(sg_catalog_find(name));
    const double limit = sg_table_stability_limit(&scheme.table);
    sg_scheme_clear(&scheme);
    return limit;
}

UNIT_TEST(stability_limits_are_the_published_ones) {
    assert_true(fabs(limit_of("strang") - 2) < 1e-12);
    assert_true(fabs(limit_of("lie-trotter") - 2) < 1e-12);
    assert_true(fabs(limit_of("yoshida-4") - 1.5734) < 1e-4);
    assert_true(fabs(limit_of("chin-4a") - 2 * sqrt(3)) < 1e-7); /* a triple root */
    assert_true(fabs(limit_of("bcss2") - 2.634) < 1e-3);
    assert_true(fabs(limit_of("bcss3") - 4.662) < 1e-3);
    assert_true(fabs(limit_of("bcss4") - 5.35) < 1e-2);
    assert_true(isnan(limit_of("ha-10-6-complex")) && isnan(limit_of("abc-ak-5-2")));
}

UNIT_TEST(n_leapfrog_steps_are_stable_up_to_2n_unless_one_is_longer) {
    for (int n = 2; n < SG_MAX_STAGES; n = 2 * n + 1) {
        sg_table table;
        sg_table_init(&table, 2, n);
        for (int i = 0; i < 2 * n; i++) {
            fmpq_set_si(table.coefficients[i].re, 1, (ulong)n);
        }
        assert_true(fabs(sg_table_stability_limit(&table) - 2 * n) < 1e-9);
        fmpq_set_si(table.coefficients[0].re, 1000001, 1000000 * (ulong)n);
        assert_true(fabs(sg_table_stability_limit(&table) - 2 * n * sin(M_PI / 2 / n)) < 1e-5);
        sg_table_clear(&table);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices_give_the_measures_of_tables),
        cmocka_unit_test(matrices_give_the_measures_under_a_structure),
        cmocka_unit_test(undefined_and_oversized_measures_are_refused),
        cmocka_unit_test(stability_limits_are_the_published_ones),
        cmocka_unit_test(n_leapfrog_steps_are_stable_up_to_2n_unless_one_is_longer),
        cmocka_unit_test(a_short_table_has_its_order_and_no_more),
        cmocka_unit_test(order_survives_the_adjoint_and_an_exchange_of_operators)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
