#include "runtime/tune/budget.h"
#include "tests/unit/unit.h"

static int drain(sg_budget *budget, sg_tune_phase phase) {
    sg_budget_begin(budget, phase);
    int runs = 0;
    while (sg_budget_take(budget)) {
        runs++;
    }
    return runs;
}

UNIT_TEST(the_phases_use_all_runs_and_leave_the_validation_its_own) {
    for (int steps = 0; steps <= 2; steps++) {
        for (int runs = sg_budget_least(2, steps); runs < 400; runs++) {
            sg_budget budget;
            sg_budget_init(&budget, runs, 2, steps);
            int used = 0;
            for (sg_tune_phase phase = SG_PHASE_CHECKING; phase < SG_PHASE_VALIDATING; phase++) {
                used += drain(&budget, phase);
            }
            assert_int_equal(drain(&budget, SG_PHASE_VALIDATING), budget.kept);
            assert_int_equal(used + budget.kept, runs);
            assert_false(sg_budget_take_extra(&budget));
        }
    }
}

UNIT_TEST(long_outputs_lower_only_the_default_limit) {
    sg_budget budget;
    sg_budget_init(&budget, 0, 1, 0);
    sg_budget_fit_values(&budget, 250000);
    assert_int_equal(drain(&budget, SG_PHASE_ESSENTIAL), 200);
    sg_budget_init(&budget, 900, 1, 0);
    sg_budget_fit_values(&budget, 250000);
    assert_int_equal(drain(&budget, SG_PHASE_ESSENTIAL), 900);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_phases_use_all_runs_and_leave_the_validation_its_own),
        cmocka_unit_test(long_outputs_lower_only_the_default_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
