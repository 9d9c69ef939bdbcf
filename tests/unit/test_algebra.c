#include "algebra/words/lyndon.h"
#include "jobs/options/problem.h"
#include "tests/unit/unit.h"

#include <string.h>

static void assert_words(int letters, int length, const char *expected) {
    sg_words words = {0};
    sg_text text = {0};
    sg_lyndon_words(&words, letters, length);
    for (int i = 0; i < words.count; i++) {
        assert_true(sg_word_is_lyndon(&words.items[i]));
        sg_text_printf(&text, "%s%s", i > 0 ? " " : "", words.items[i].letters);
    }
    assert_string_equal(sg_text_string(&text), expected);
    sg_text_clear(&text);
    sg_words_clear(&words);
}

UNIT_TEST(lyndon_words_are_those_of_the_paper) {
    assert_words(2, 1, "A B");
    assert_words(2, 5, "AAAAB AAABB AABAB AABBB ABABB ABBBB");
    assert_words(2, 6, "AAAAAB AAAABB AAABAB AAABBB AABABB AABBAB AABBBB ABABBB ABBBBB");
    assert_words(3, 3, "AAB AAC ABB ABC ACB ACC BBC BCC");
    assert_words(5, 2, "AB AC AD AE BC BD BE CD CE DE");
    assert_words(1, 2, "");
    assert_false(sg_word_is_lyndon(&(sg_word){"ABAB"}));
}

UNIT_TEST(aabbb_expands_as_in_the_paper) {
    const sg_word word = {"AABBB"};
    sg_text text = {0};
    sg_lyndon_format(&text, &word);
    sg_word_sum sum;
    sg_word_sum_init_bracket(&sum, &word);
    for (int i = 0; i < sum.words.count; i++) {
        sg_text_printf(&text, " %+ld%s", sum.coefficients[i], sum.words.items[i].letters);
    }
    assert_string_equal(text.bytes, "[A,[[[A,B],B],B]] +1AABBB -3ABABB +3ABBAB -2ABBBA +3BABBA "
                                    "-3BBABA +1BBBAA");
    sg_word_sum_clear(&sum);
    sg_text_clear(&text);
}

static void assert_counts(const char *problem, const char *expected) {
    sg_system system;
    sg_error error;
    assert_int_equal(sg_system_parse(&system, problem, &error), SG_OK);
    int counts[SG_MAX_ORDER + 1] = {0};
    for (int i = 0; i < system.conditions.count; i++) {
        counts[sg_form_degree(&system.conditions.items[i])]++;
    }
    sg_text text = {0};
    for (int degree = 1; degree <= system.problem.order; degree++) {
        sg_text_printf(&text, "%d ", counts[degree]);
    }
    sg_text_printf(&text, "in %d", system.unknowns);
    assert_string_equal(text.bytes, expected);
    sg_text_clear(&text);
    sg_system_clear(&system);
}

UNIT_TEST(independent_conditions_have_the_known_counts) {
    assert_counts("-p 10 -s 9", "2 1 2 3 6 9 18 30 56 99 in 18");
    assert_counts("-p 10 -s 9 --ansatz symmetric", "2 0 2 0 6 0 18 0 56 0 in 9");
    assert_counts("-p 8 -s 9 --ansatz palindromic", "1 1 1 2 3 5 9 16 in 9");
    assert_counts("-p 10 -s 36 --ansatz composition", "1 0 1 0 2 0 4 0 8 0 in 18");
    assert_counts("-p 8 -s 9 --ansatz composition --outer B", "1 0 1 0 2 0 4 0 in 4");
    assert_counts("-p 6 -s 15 --ansatz composition --operators 3", "1 0 1 0 2 0 in 4");
    assert_counts("-p 5 -s 9 --operators 3", "3 3 8 18 48 in 27");
    assert_counts("-p 5 -s 9 --operators 3 --ansatz palindromic", "2 2 4 10 24 in 14");
}

UNIT_TEST(fixes_remove_unknowns_and_settled_row_sums) {
    assert_counts("-p 2 -s 3 --fix a1=1/2,b3=0", "2 1 in 4");
    assert_counts("-p 2 -s 2 --fix a1=1/3,a2=2/3", "1 1 in 2");
    assert_counts("-p 4 -s 6 --ansatz symmetric --fix a1=0.1,a6=1/10,b6=0", "2 0 2 0 in 5");
    assert_counts("-p 4 -s 6 --ansatz composition --fix a2=1/4", "1 0 1 0 in 2");
}

static void assert_refused(const char *problem, const char *cause) {
    sg_system system;
    sg_error error;
    assert_int_equal(sg_system_parse(&system, problem, &error), SG_INVALID);
    if (strstr(error.message, cause) == NULL) {
        fail_msg("%s: %s", problem, error.message);
    }
}

UNIT_TEST(impossible_problems_are_refused_with_their_cause) {
    assert_refused("-p 13 -s 4", "1 to 12");
    assert_refused("-p 4 -s 129", "1 to 128");
    assert_refused("-p 7 -s 4 --operators 4", "1 to 6");
    assert_refused("-p 3 -s 4 --ansatz symmetric", "-p 4");
    assert_refused("-p 4 -s 10 --ansatz symmetric --operators 3", "-s 9 or -s 11");
    assert_refused("-p 2 -s 1 --ansatz composition", "-s 2");
    assert_refused("-p 4 -s 4 --outer B", "symmetric");
    assert_refused("-p 2 -s 2 --fix c1=0", "names no coefficient");
    assert_refused("-p 2 -s 2 --fix a3=0", "names no coefficient");
    assert_refused("-p 2 -s 2 --fix a1=1,", "a1=1/2");
    assert_refused("-p 2 -s 2 --fix a1=0.5i", "--complex");
    assert_refused("-p 2 -s 2 --fix a1=1,a2=1", "row a");
    assert_refused("-p 2 -s 3 --ansatz symmetric --fix b3=1", "contradicts");
    assert_refused("-p 2 -s 3 --ansatz palindromic --fix a1=1 --fix b3=2", "b3 is already 1");
    assert_refused("-p 2 -s 4 --ansatz composition --fix a1=1,b1=1", "b1 is already 2");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lyndon_words_are_those_of_the_paper),
        cmocka_unit_test(aabbb_expands_as_in_the_paper),
        cmocka_unit_test(independent_conditions_have_the_known_counts),
        cmocka_unit_test(fixes_remove_unknowns_and_settled_row_sums),
        cmocka_unit_test(impossible_problems_are_refused_with_their_cause)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
