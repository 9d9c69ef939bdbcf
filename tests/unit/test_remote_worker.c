/* A courier whose rank 0 answers only what the test has put in its mailbox. */
#include "runtime/parallel/remote_worker.h"

#include "tests/unit/unit.h"

#include <string.h>

enum { REPORTS, ISLANDS };

static const sg_subject subject = {.coefficients = 2, .variables = 2};

static sg_text mailbox[SG_COURIER_TAGS];
static sg_slip last_sent[SG_COURIER_TAGS];
static int sent[SG_COURIER_TAGS];

static void send_message(sg_message *message) {
    memcpy(&last_sent[message->tag], message->content.bytes, sizeof(sg_slip));
    sent[message->tag]++;
    sg_text_clear(&message->content);
}

static bool receive_message(sg_message *message, int tag) {
    assert_true(tag == REPORTS || mailbox[tag].length > 0); /* or the courier would wait */
    message->content = mailbox[tag];
    mailbox[tag] = (sg_text){0};
    return message->content.length > 0;
}

static void lend(int64_t ticket) {
    sg_parcel parcel;
    sg_parcel_init(&parcel, &subject);
    parcel.slip = (sg_slip){.ticket = ticket, .limit = 1000};
    sg_parcel_pack(&mailbox[ISLANDS], &parcel);
    sg_parcel_clear(&parcel);
}

static void work_until(sg_courier *courier, sg_parcel *parcel, int64_t done) {
    parcel->island->done = done;
    courier->reported_at = 0; /* long ago */
    sg_courier_exchange(courier, parcel);
    assert_int_equal(parcel->slip.directive, SG_WORK);
}

UNIT_TEST(a_worker_goes_on_without_receipts_until_it_loses_its_island) {
    const sg_transport transport = {1, 2, send_message, receive_message};
    sg_courier courier = {.transport = &transport};
    sg_parcel parcel;
    sg_parcel_init(&parcel, &subject);
    lend(1);
    work_until(&courier, &parcel, 0);

    work_until(&courier, &parcel, 100);
    work_until(&courier, &parcel, 200);
    assert_true(sent[REPORTS] == 1 && sent[ISLANDS] == 1);
    work_until(&courier, &parcel, 990);
    assert_int_equal(sent[ISLANDS], 2);

    lend(2);
    work_until(&courier, &parcel, 1000);
    assert_true(sent[REPORTS] == 2 && last_sent[REPORTS].begun == 100);
    assert_true(sent[ISLANDS] == 2 && parcel.slip.ticket == 2);

    const sg_slip lost = {.ticket = 2, .directive = SG_WAIT};
    sg_text_append(&mailbox[REPORTS], &lost, sizeof lost);
    lend(3);
    work_until(&courier, &parcel, 10);
    assert_true(sent[REPORTS] == 2 && parcel.slip.ticket == 3);
    sg_parcel_clear(&parcel);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_worker_goes_on_without_receipts_until_it_loses_its_island),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
