#include "runtime/search/findings.h"

#include "base/memory.h"
#include "tests/unit/unit.h"

static void add(sg_findings *findings, double objective, double coefficient, int64_t start) {
    sg_finding *finding = sg_alloc(1, sg_finding_bytes(1));
    *finding = (sg_finding){.first_start = start, .hits = 1, .islands = 1, .objective = objective};
    finding->coefficients[0] = coefficient;
    finding->key = sg_finding_key(objective, finding->coefficients, 1);
    sg_findings_add(findings, finding);
    sg_free(finding);
}

UNIT_TEST(the_best_are_kept_whatever_the_order_of_adding) {
    enum { MINIMA = 3 * SG_MOST_FINDINGS / 2, STARTS = 3 * MINIMA };
    const int strides[] = {1, 1237}; /* prime to STARTS */
    sg_findings sets[2];
    for (int k = 0; k < 2; k++) {
        sg_findings_init(&sets[k], 1);
        for (int i = 0; i < STARTS; i++) {
            const int start = i * strides[k] % STARTS;
            add(&sets[k], 1 + start % MINIMA, start, start);
        }
        assert_int_equal(sets[k].count, SG_MOST_FINDINGS);
    }
    assert_memory_equal(sets[0].records, sets[1].records, SG_MOST_FINDINGS * sg_finding_bytes(1));
    for (int rank = 0; rank < SG_MOST_FINDINGS; rank++) {
        const sg_finding *finding = sg_findings_at(&sets[1], rank);
        assert_true(finding->objective == 1 + rank && finding->coefficients[0] == rank);
        assert_int_equal(finding->hits, 3);
    }
    sg_findings_clear(&sets[0]);
    sg_findings_clear(&sets[1]);
}

UNIT_TEST(copies_are_joined_across_the_edge_of_a_key) {
    sg_findings findings;
    sg_findings_init(&findings, 1);
    add(&findings, 1 - 1e-12, 0.3, 0);
    add(&findings, 1 + 1e-12, 0.7, 1);
    add(&findings, 1.001, 0.30001, 2);
    add(&findings, 1.002, 0.5, 3);
    assert_int_equal(sg_findings_best_islands(&findings), 2);
    sg_findings_join_copies(&findings);
    assert_int_equal(findings.count, 2);
    assert_int_equal(sg_findings_at(&findings, 0)->hits, 3);
    sg_findings_clear(&findings);
}

UNIT_TEST(zero_objectives_come_first_with_the_smallest_steps) {
    sg_findings findings;
    sg_findings_init(&findings, 1);
    add(&findings, 1e-3, 0.1, 0);
    add(&findings, 0, 2, 1);
    add(&findings, 0, -0.5, 2);
    for (int rank = 0; rank < 3; rank++) {
        assert_int_equal(sg_findings_at(&findings, rank)->first_start, 2 - rank);
    }
    sg_findings_clear(&findings);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_are_kept_whatever_the_order_of_adding),
        cmocka_unit_test(copies_are_joined_across_the_edge_of_a_key),
        cmocka_unit_test(zero_objectives_come_first_with_the_smallest_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
