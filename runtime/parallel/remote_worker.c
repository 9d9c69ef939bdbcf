#include "runtime/parallel/remote_worker.h"

#include "base/clock.h"

#include <string.h>

enum { REPORTS, ISLANDS };

static const double seconds_between_reports = 0.2;

/* Before the end of an island, at which the next is asked for. */
static const double seconds_of_notice = 0.2;

static void send_parcel(const sg_courier *courier, int subject, const sg_parcel *parcel) {
    sg_message message = {.tag = courier->first_tag + subject};
    sg_parcel_pack(&message.content, parcel);
    courier->transport->send(&message);
}

static void report(sg_courier *courier, sg_parcel *parcel) {
    parcel->slip.is_report = true;
    send_parcel(courier, REPORTS, parcel);
    parcel->slip.begun = parcel->island->done;
    parcel->findings.count = 0;
    courier->receipts_due++;
    courier->reported_at = sg_seconds();
}

/* A receipt is a slip with the report's ticket. Unless it says to work on, the island is given up.
 */
static void read_receipt(sg_courier *courier, sg_parcel *parcel, sg_message *message) {
    sg_slip receipt;
    memcpy(&receipt, message->content.bytes, sizeof receipt);
    sg_text_clear(&message->content);
    courier->receipts_due--;
    courier->is_ending |= receipt.directive == SG_DISMISSED;
    if (receipt.ticket == parcel->slip.ticket && receipt.directive != SG_WORK) {
        parcel->slip.ticket = 0;
    }
}

static void ask(sg_courier *courier, const sg_slip *slip) {
    if (!courier->has_asked) {
        const sg_parcel empty = {
            .slip = {.pace = slip->pace, .is_interrupted = slip->is_interrupted}};
        send_parcel(courier, ISLANDS, &empty);
        courier->has_asked = true;
    }
}

static void ask_in_time(sg_courier *courier, const sg_parcel *parcel) {
    const int64_t left = parcel->slip.limit - parcel->island->done;
    if (left <= 2 * SG_GENERATION || (double)left < seconds_of_notice * parcel->slip.pace) {
        ask(courier, &parcel->slip);
    }
}

static void take_answer(sg_courier *courier, sg_parcel *parcel) {
    const sg_slip own = parcel->slip;
    ask(courier, &own);
    sg_message message;
    sg_transport_await(courier->transport, &message, courier->first_tag + ISLANDS);
    sg_parcel_unpack(parcel, &message.content);
    sg_text_clear(&message.content);
    parcel->slip.pace = own.pace;
    parcel->slip.is_interrupted = own.is_interrupted;
    courier->has_asked = false;
    courier->reported_at = sg_seconds();
}

static void take_next(sg_courier *courier, sg_parcel *parcel) {
    const bool asked_earlier = courier->has_asked;
    take_answer(courier, parcel);
    if (asked_earlier && parcel->slip.directive == SG_WAIT) {
        take_answer(courier, parcel);
    }
    while (courier->is_ending && parcel->slip.directive == SG_WORK) {
        report(courier, parcel); /* gives back what was lent before the end */
        take_answer(courier, parcel);
    }
    if (parcel->slip.directive == SG_WORK) {
        ask_in_time(courier, parcel);
    }
    for (sg_message message; parcel->slip.directive == SG_DISMISSED && courier->receipts_due > 0;) {
        sg_transport_await(courier->transport, &message, courier->first_tag + REPORTS);
        read_receipt(courier, parcel, &message);
    }
}

void sg_courier_exchange(sg_courier *courier, sg_parcel *parcel) {
    const sg_slip *slip = &parcel->slip;
    sg_message message;
    while (courier->receipts_due > 0 &&
           courier->transport->receive(&message, courier->first_tag + REPORTS)) {
        read_receipt(courier, parcel, &message);
    }
    const bool has_island = slip->ticket != 0;
    const bool goes_on = has_island && parcel->island->done < slip->limit &&
                         !slip->is_interrupted && !courier->is_ending;
    const bool is_due = courier->receipts_due == 0 &&
                        sg_seconds() - courier->reported_at >= seconds_between_reports;
    if (has_island && (is_due || !goes_on)) {
        report(courier, parcel);
    }
    if (goes_on) {
        ask_in_time(courier, parcel);
    } else {
        take_next(courier, parcel);
    }
}
