#include "runtime/parallel/remote_worker.h"

#include "base/clock.h"

#include <string.h>

enum { REPORTS, ISLANDS };

static const double seconds_between_reports = 0.2;

/* Before the end of an island, at which the next is asked for. */
static const double seconds_of_notice = 0.2;

static void send_unit(const sg_remote_worker *remote, int channel, const sg_work_unit *unit) {
    sg_message message = {.tag = remote->first_tag + channel};
    sg_work_unit_pack(&message.content, unit);
    remote->transport->send(&message);
}

static void report(sg_remote_worker *remote, sg_work_unit *unit) {
    unit->header.is_report = true;
    send_unit(remote, REPORTS, unit);
    unit->header.begun = unit->island->done;
    unit->findings.count = 0;
    remote->acks_due++;
    remote->reported_at = sg_seconds();
}

/* An acknowledgement is a header with the report's lease_id. Unless it says to work on, the island
 * is given up.
 */
static void read_ack(sg_remote_worker *remote, sg_work_unit *unit, sg_message *message) {
    sg_work_header ack;
    memcpy(&ack, message->content.bytes, sizeof ack);
    sg_text_clear(&message->content);
    remote->acks_due--;
    remote->is_ending |= ack.directive == SG_FINISH;
    if (ack.lease_id == unit->header.lease_id && ack.directive != SG_WORK) {
        unit->header.lease_id = 0;
    }
}

static void ask(sg_remote_worker *remote, const sg_work_header *header) {
    if (!remote->has_asked) {
        const sg_work_unit empty = {
            .header = {.rate = header->rate, .is_interrupted = header->is_interrupted}};
        send_unit(remote, ISLANDS, &empty);
        remote->has_asked = true;
    }
}

static void ask_in_time(sg_remote_worker *remote, const sg_work_unit *unit) {
    const int64_t left = unit->header.limit - unit->island->done;
    if (left <= 2 * SG_GENERATION || (double)left < seconds_of_notice * unit->header.rate) {
        ask(remote, &unit->header);
    }
}

static void take_answer(sg_remote_worker *remote, sg_work_unit *unit) {
    const sg_work_header own = unit->header;
    ask(remote, &own);
    sg_message message;
    sg_transport_await(remote->transport, &message, remote->first_tag + ISLANDS);
    sg_work_unit_unpack(unit, &message.content);
    sg_text_clear(&message.content);
    unit->header.rate = own.rate;
    unit->header.is_interrupted = own.is_interrupted;
    remote->has_asked = false;
    remote->reported_at = sg_seconds();
}

static void take_next(sg_remote_worker *remote, sg_work_unit *unit) {
    const bool asked_earlier = remote->has_asked;
    take_answer(remote, unit);
    if (asked_earlier && unit->header.directive == SG_WAIT) {
        take_answer(remote, unit);
    }
    while (remote->is_ending && unit->header.directive == SG_WORK) {
        report(remote, unit); /* gives back what was assigned before the end */
        take_answer(remote, unit);
    }
    if (unit->header.directive == SG_WORK) {
        ask_in_time(remote, unit);
    }
    for (sg_message message; unit->header.directive == SG_FINISH && remote->acks_due > 0;) {
        sg_transport_await(remote->transport, &message, remote->first_tag + REPORTS);
        read_ack(remote, unit, &message);
    }
}

void sg_remote_worker_exchange(sg_remote_worker *remote, sg_work_unit *unit) {
    const sg_work_header *header = &unit->header;
    sg_message message;
    while (remote->acks_due > 0 &&
           remote->transport->receive(&message, remote->first_tag + REPORTS)) {
        read_ack(remote, unit, &message);
    }
    const bool has_island = header->lease_id != 0;
    const bool goes_on = has_island && unit->island->done < header->limit &&
                         !header->is_interrupted && !remote->is_ending;
    const bool is_due =
        remote->acks_due == 0 && sg_seconds() - remote->reported_at >= seconds_between_reports;
    if (has_island && (is_due || !goes_on)) {
        report(remote, unit);
    }
    if (goes_on) {
        ask_in_time(remote, unit);
    } else {
        take_next(remote, unit);
    }
}
