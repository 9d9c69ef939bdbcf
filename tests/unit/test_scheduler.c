/* The scheduler, with workers that only count. */
#include "runtime/parallel/scheduler.h"

#include "tests/unit/unit.h"

static const sg_campaign_spec spec = {.coefficients = 2, .variables = 2};

typedef struct {
    sg_stream stream;
    sg_scheduler scheduler;
    sg_work_unit workers[2];
} fixture;

static void fixture_init(fixture *work, int64_t budget) {
    sg_stream_init(&work->stream, "test", &spec);
    sg_scheduler_init(&work->scheduler, &work->stream, &spec, budget);
    sg_work_unit_init(&work->workers[0], &spec);
    sg_work_unit_init(&work->workers[1], &spec);
}

static void fixture_clear(fixture *work) {
    sg_work_unit_clear(&work->workers[0]);
    sg_work_unit_clear(&work->workers[1]);
    sg_scheduler_clear(&work->scheduler);
    sg_stream_clear(&work->stream);
}

/* The worker reports so many more starts, as far as its limit allows, and is told what is next. */
static sg_directive report(fixture *work, int worker, int64_t starts, double now) {
    sg_work_unit *unit = &work->workers[worker];
    if (unit->header.lease_id != 0) {
        const int64_t left = unit->header.limit - unit->island->done;
        unit->island->done += starts < left ? starts : left;
    }
    sg_scheduler_record(&work->scheduler, unit, now);
    sg_scheduler_assign(&work->scheduler, unit, now);
    return unit->header.directive;
}

UNIT_TEST(a_budget_is_the_first_starts_whatever_the_order_of_reports) {
    fixture work;
    fixture_init(&work, sg_island_first_start(3) + 5);
    sg_random random = {1};
    int finished = 0;
    while (finished != 3) {
        const int worker = (int)(random.state >> 63);
        random = sg_random_branch(random, 0);
        finished |= (report(&work, worker, 37, 0) == SG_FINISH) << worker;
    }
    assert_int_equal(work.stream.starts, work.scheduler.budget);
    assert_int_equal(work.stream.open_count, 1);
    assert_int_equal(work.stream.open[0]->number, 3);
    assert_int_equal(work.stream.open[0]->done, 5);
    fixture_clear(&work);
}

static sg_pool *pool_in(const fixture *work, int worker) {
    return (sg_pool *)work->workers[worker].island->pools;
}

/* The worker's island ends with one more scheme, and a near miss. */
static void complete(fixture *work, int worker, double value) {
    sg_pool_insert(pool_in(work, worker), (double[]){value, 0}, value, SG_UNFINISHED);
    sg_pool_insert(pool_in(work, worker), (double[]){value, 1}, value / 10, SG_NEAR_MISS);
    report(work, worker, INT32_MAX, 0);
}

UNIT_TEST(an_heir_waits_for_its_islands_and_begins_with_their_schemes) {
    fixture work;
    fixture_init(&work, INT64_MAX);
    report(&work, 0, 0, 0);
    report(&work, 1, 0, 0);
    complete(&work, 1, 3);
    complete(&work, 1, 1);
    assert_int_equal(work.workers[1].island->number, 4);
    assert_int_equal(pool_in(&work, 1)->count, 0);
    complete(&work, 0, 2);
    assert_int_equal(work.workers[0].island->number, 3);
    assert_int_equal(pool_in(&work, 0)->count, 3);
    for (int rank = 0; rank < 3; rank++) {
        assert_true(sg_pool_member(pool_in(&work, 0), rank)->value == rank + 1);
    }
    fixture_clear(&work);
}

UNIT_TEST(few_islands_are_kept_and_the_last_heir_descends_from_all) {
    enum { ISLANDS = 256 };
    fixture work;
    fixture_init(&work, INT64_MAX);
    report(&work, 0, 0, 0);
    for (int number = 0; number < ISLANDS - 1; number++) {
        assert_int_equal(work.workers[0].island->number, number);
        complete(&work, 0, 1 + number * 37 % (ISLANDS - 1));
        assert_in_range(work.stream.open_count, 1, 10);
    }
    assert_int_equal(work.stream.open_count, 1);
    for (int rank = 0; rank < SG_POOL_CAPACITY / 2; rank++) {
        assert_true(sg_pool_member(pool_in(&work, 0), rank)->value == rank + 1);
    }
    fixture_clear(&work);
}

UNIT_TEST(a_silent_worker_is_replaced_and_its_late_work_not_counted) {
    fixture work;
    fixture_init(&work, 30);
    assert_int_equal(report(&work, 0, 0, 0), SG_WORK);
    assert_int_equal(report(&work, 1, 0, 0.5), SG_WAIT);
    assert_int_equal(report(&work, 1, 0, 10), SG_WORK);
    assert_int_equal(report(&work, 1, 10, 11), SG_WORK);
    assert_int_equal(report(&work, 0, 20, 11), SG_WAIT);
    assert_int_equal(work.stream.starts, 10);
    assert_int_equal(report(&work, 1, 20, 12), SG_FINISH);
    assert_int_equal(work.stream.starts, 30);
    fixture_clear(&work);
}

UNIT_TEST(workers_that_take_each_other_for_silent_still_advance) {
    fixture work;
    fixture_init(&work, 30);
    for (int turn = 0; turn < 8; turn++) {
        report(&work, turn % 2, 10, 100.0 * turn);
    }
    assert_int_equal(work.stream.starts, 30);
    fixture_clear(&work);
}

UNIT_TEST(a_much_faster_worker_takes_over) {
    fixture work;
    fixture_init(&work, 30);
    work.workers[0].header.rate = 100;
    work.workers[1].header.rate = 200;
    report(&work, 0, 0, 0);
    assert_int_equal(report(&work, 1, 0, 0), SG_WAIT);
    work.workers[1].header.rate = 1000;
    assert_int_equal(report(&work, 1, 0, 0), SG_WORK);
    fixture_clear(&work);
}

UNIT_TEST(closing_records_the_last_reports) {
    fixture work;
    fixture_init(&work, INT64_MAX);
    report(&work, 0, 0, 0);
    report(&work, 1, 0, 0);
    work.scheduler.is_closing = true;
    assert_int_equal(report(&work, 0, 7, 0), SG_FINISH);
    assert_true(sg_scheduler_has_leases(&work.scheduler));
    assert_int_equal(report(&work, 1, 4, 0), SG_FINISH);
    assert_false(sg_scheduler_has_leases(&work.scheduler));
    assert_int_equal(work.stream.starts, 11);
    fixture_clear(&work);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_budget_is_the_first_starts_whatever_the_order_of_reports),
        cmocka_unit_test(an_heir_waits_for_its_islands_and_begins_with_their_schemes),
        cmocka_unit_test(few_islands_are_kept_and_the_last_heir_descends_from_all),
        cmocka_unit_test(a_silent_worker_is_replaced_and_its_late_work_not_counted),
        cmocka_unit_test(workers_that_take_each_other_for_silent_still_advance),
        cmocka_unit_test(a_much_faster_worker_takes_over),
        cmocka_unit_test(closing_records_the_last_reports)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
