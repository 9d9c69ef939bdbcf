#include "runtime/tune/printout.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

#include <string.h>

static sg_status read_text(sg_printout *printout, const char *string, sg_error *error) {
    sg_text text = {0};
    sg_text_add(&text, string);
    const sg_status status = sg_printout_read(printout, &text, 100, error);
    sg_text_clear(&text);
    return status;
}

UNIT_TEST(numbers_are_read_as_languages_print_them) {
    static const char *const spellings[] = {"0.5 -2e-105\n",
                                            "\xEF\xBB\xBF# q, p\r\n+.5,\t-2E-105 # done\r\n",
                                            "  5.0000D-01 -2.0000-105",
                                            " (0.5,-2.0E-105)",
                                            "[[5.e-01];[-2.e-105]]",
                                            "(0.5-2e-105j)",
                                            "0x1p-1 -2e-105"};
    for (int i = 0; i < SG_COUNT(spellings); i++) {
        sg_printout printout;
        sg_error error;
        assert_int_equal(read_text(&printout, spellings[i], &error), SG_OK);
        assert_true(printout.count == 2 && printout.values[0] == 0.5 &&
                    printout.values[1] == -2e-105);
        sg_free(printout.values);
    }
}

UNIT_TEST(anything_else_is_refused_by_name) {
    static const char *const faults[][2] = {{"0,5 1,25", "decimal commas"},
                                            {"1.5\n2.5 ****", "'****' in line 2"},
                                            {"[1.5 ... 2.5]", "every entry"},
                                            {"1.5-2.5", "'1.5-2.5'"},
                                            {"1.5e", "'1.5e'"},
                                            {" # 1.5\n", "nothing"}};
    for (int i = 0; i < SG_COUNT(faults); i++) {
        sg_printout printout;
        sg_error error;
        assert_int_equal(read_text(&printout, faults[i][0], &error), SG_INVALID);
        assert_non_null(strstr(error.message, faults[i][1]));
        sg_free(printout.values);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(numbers_are_read_as_languages_print_them),
                                       cmocka_unit_test(anything_else_is_refused_by_name)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
