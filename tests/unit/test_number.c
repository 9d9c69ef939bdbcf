#include "tests/unit/unit.h"

#include "base/memory.h"
#include "base/number.h"

#include <string.h>

static void assert_formats(const sg_number *number, const char *expected) {
    sg_text text = {0};
    sg_number_format(&text, number);
    assert_string_equal(text.bytes, expected);
    sg_text_clear(&text);
}

UNIT_TEST(spellings_read_back_in_the_form_of_scheme_files) {
    static const struct {
        const char *written, *canonical;
        int digits;
    } cases[] = {{"0.25", "0.25", 2},
                 {"-1.5e-3", "-0.0015", 2},
                 {"2/6", "1/3", 0},
                 {"1.0d0/6.0d0", "1/6", 0},
                 {"0.2-0.1i", "0.2-0.1i", 1},
                 {" .25 + 0.5*j ", "0.25+0.5i", 2},
                 {"0.5im - 1", "-1+0.5i", 1},
                 {"1/2-I*1/3", "1/2-1/3i", 0},
                 {"-i", "0-1i", 0},
                 {"0.5000_dp", "0.5000", 4},
                 {"\u22121.25Q+1_16", "-12.5", 3},
                 {"0.0000", "0", 0},
                 {"1.50e-30L", "1.50e-30", 3},
                 {"+007", "7", 0}};
    sg_number *number = sg_numbers_new(1);
    sg_error error;
    for (int i = 0; i < SG_COUNT(cases); i++) {
        assert_int_equal(sg_number_parse(number, cases[i].written, &error), SG_OK);
        assert_int_equal(number->digits, cases[i].digits);
        assert_formats(number, cases[i].canonical);
    }
    sg_numbers_free(number, 1);
}

UNIT_TEST(what_is_no_number_is_refused) {
    static const char *const cases[] = {
        "",    "-",   ".",     "1/0",  "1/",  "1e",        "1 2",      "1+2",  "1i+2i", "nan",
        "inf", "0x1", "1.2.3", "0.5*", "--1", "0.123_456", "1e999999", "1e16", "1,5",   "1e-30000"};
    sg_number *number = sg_numbers_new(1);
    sg_error error;
    for (int i = 0; i < SG_COUNT(cases); i++) {
        assert_int_equal(sg_number_parse(number, cases[i], &error), SG_INVALID);
    }
    char *endless = sg_format("0.1%020000d", 1);
    assert_int_equal(sg_number_parse(number, endless, &error), SG_INVALID);
    assert_non_null(strstr(error.message, "too many digits"));
    sg_free(endless);
    sg_numbers_free(number, 1);
}

UNIT_TEST(doubles_and_balls_become_decimals) {
    sg_number *number = sg_numbers_new(1);
    sg_number_set_double(number, 0.1, -1.0 / 3);
    assert_formats(number, "0.1-0.3333333333333333i");
    assert_true(sg_number_im(number) == -1.0 / 3);
    acb_t root;
    acb_init(root);
    arb_sqrt_ui(acb_realref(root), 2, 200);
    sg_number_set_acb(number, root, 14);
    assert_formats(number, "1.4142135623731");
    acb_one(root);
    sg_number_set_acb(number, root, 4);
    assert_formats(number, "1.000");
    acb_clear(root);
    sg_numbers_free(number, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings_read_back_in_the_form_of_scheme_files),
        cmocka_unit_test(what_is_no_number_is_refused),
        cmocka_unit_test(doubles_and_balls_become_decimals)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
