/* A remote worker whose rank 0 answers only what the test has put in its mailbox. */
#include "runtime/parallel/remote_worker.h"

#include "tests/unit/unit.h"

#include <string.h>

enum { REPORTS, ISLANDS };

static const sg_campaign_spec spec = {.coefficients = 2, .variables = 2};

static sg_text mailbox[SG_WORKER_TAGS];
static sg_work_header last_sent[SG_WORKER_TAGS];
static int sent[SG_WORKER_TAGS];

static void send_message(sg_message *message) {
    memcpy(&last_sent[message->tag], message->content.bytes, sizeof(sg_work_header));
    sent[message->tag]++;
    sg_text_clear(&message->content);
}

static bool receive_message(sg_message *message, int tag) {
    assert_true(tag == REPORTS || mailbox[tag].length > 0); /* or the worker would wait */
    message->content = mailbox[tag];
    mailbox[tag] = (sg_text){0};
    return message->content.length > 0;
}

static void assign(int64_t lease_id) {
    sg_work_unit unit;
    sg_work_unit_init(&unit, &spec);
    unit.header = (sg_work_header){.lease_id = lease_id, .limit = 1000};
    sg_work_unit_pack(&mailbox[ISLANDS], &unit);
    sg_work_unit_clear(&unit);
}

static void work_until(sg_remote_worker *remote, sg_work_unit *unit, int64_t done) {
    unit->island->done = done;
    remote->reported_at = 0; /* long ago */
    sg_remote_worker_exchange(remote, unit);
    assert_int_equal(unit->header.directive, SG_WORK);
}

UNIT_TEST(a_worker_goes_on_without_acks_until_it_loses_its_island) {
    const sg_transport transport = {1, 2, send_message, receive_message};
    sg_remote_worker remote = {.transport = &transport};
    sg_work_unit unit;
    sg_work_unit_init(&unit, &spec);
    assign(1);
    work_until(&remote, &unit, 0);

    work_until(&remote, &unit, 100);
    work_until(&remote, &unit, 200);
    assert_true(sent[REPORTS] == 1 && sent[ISLANDS] == 1);
    work_until(&remote, &unit, 990);
    assert_int_equal(sent[ISLANDS], 2);

    assign(2);
    work_until(&remote, &unit, 1000);
    assert_true(sent[REPORTS] == 2 && last_sent[REPORTS].begun == 100);
    assert_true(sent[ISLANDS] == 2 && unit.header.lease_id == 2);

    const sg_work_header lost = {.lease_id = 2, .directive = SG_WAIT};
    sg_text_append(&mailbox[REPORTS], &lost, sizeof lost);
    assign(3);
    work_until(&remote, &unit, 10);
    assert_true(sent[REPORTS] == 2 && unit.header.lease_id == 3);
    sg_work_unit_clear(&unit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_worker_goes_on_without_acks_until_it_loses_its_island),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
