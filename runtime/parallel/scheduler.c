#include "runtime/parallel/scheduler.h"

#include "base/memory.h"

#include <string.h>

void sg_ledger_init(sg_ledger *ledger, sg_stream *stream, const sg_subject *subject,
                    int64_t budget) {
    *ledger = (sg_ledger){.stream = stream,
                          .subject = subject,
                          .leases = SG_NEW(sg_lease, stream->open_count),
                          .budget = budget};
}

void sg_ledger_clear(sg_ledger *ledger) {
    sg_free(ledger->leases);
}

static int find_lease(const sg_ledger *ledger, int64_t ticket) {
    for (int i = 0; ticket != 0 && i < ledger->stream->open_count; i++) {
        if (ledger->leases[i].ticket == ticket) {
            return i;
        }
    }
    return -1;
}

static void close_island(sg_ledger *ledger, int index) {
    sg_stream *stream = ledger->stream;
    sg_free(stream->open[index]);
    stream->open_count--;
    for (int i = index; i < stream->open_count; i++) {
        stream->open[i] = stream->open[i + 1];
        ledger->leases[i] = ledger->leases[i + 1];
    }
}

void sg_ledger_book(sg_ledger *ledger, sg_parcel *parcel, double now) {
    sg_stream *stream = ledger->stream;
    const int index = find_lease(ledger, parcel->slip.ticket);
    if (index < 0 || stream->open[index]->done != parcel->slip.begun) {
        parcel->slip.ticket = 0;
    } else {
        sg_island *island = stream->open[index];
        stream->starts += parcel->island->done - island->done;
        memcpy(island, parcel->island, parcel->island_bytes);
        if (sg_findings_improve(&parcel->findings, &stream->findings)) {
            stream->improved_at = stream->starts;
        }
        sg_findings_add_all(&stream->findings, &parcel->findings);

        sg_lease *lease = &ledger->leases[index];
        lease->heard_at = now;
        lease->pace = parcel->slip.pace;
        if (island->done == lease->limit) {
            lease->ticket = 0;
        }
    }
    parcel->findings.count = 0;
}

static int64_t least(int64_t first, int64_t second) {
    return first < second ? first : second;
}

/* A budget of N means the first N starts of the stream, whoever does them. */
static int64_t share_of(const sg_ledger *ledger, int64_t number) {
    return least(sg_island_length(number), ledger->budget - sg_island_first_start(number));
}

static int64_t starts_not_lent(const sg_ledger *ledger) {
    int64_t left = ledger->budget - ledger->stream->starts;
    for (int i = 0; i < ledger->stream->open_count; i++) {
        if (ledger->leases[i].ticket != 0) {
            left -= ledger->leases[i].limit - ledger->stream->open[i]->done;
        }
    }
    return left;
}

static bool is_complete(const sg_island *island) {
    return island->done == sg_island_length(island->number);
}

/* An heir waits for the islands that it inherits from, which come before it in the list. */
static bool is_free(const sg_ledger *ledger, int index) {
    sg_island *const *open = ledger->stream->open;
    bool is_free = ledger->leases[index].ticket == 0 &&
                   open[index]->done < share_of(ledger, open[index]->number);
    for (int i = 0; is_free && open[index]->done == 0 && i < index; i++) {
        is_free = sg_island_heir(open[i]->number) != open[index]->number || is_complete(open[i]);
    }
    return is_free;
}

/* A complete island stays in the list until its heir begins. Returns the heir's new index. */
static int settle_estates(sg_ledger *ledger, int index) {
    sg_stream *stream = ledger->stream;
    sg_island *heir = stream->open[index];
    for (int i = 0; i < index;) {
        const sg_island *island = stream->open[i];
        if (sg_island_heir(island->number) == heir->number && is_complete(island)) {
            if (heir->done == 0) { /* else it was begun by a release whose islands had no heirs */
                sg_island_inherit(heir, island, ledger->subject->variables);
            }
            close_island(ledger, i);
            index--;
        } else {
            i++;
        }
    }
    return index;
}

/* Opens a lease on the island that it finds, or returns -1. */
static int find_free_island(sg_ledger *ledger) {
    sg_stream *stream = ledger->stream;
    const int64_t left = starts_not_lent(ledger);
    if (left <= 0) {
        return -1;
    }
    int index = 0;
    for (;; index++) {
        if (index == stream->open_count) {
            if (share_of(ledger, stream->next_island) <= 0) {
                return -1;
            }
            sg_stream_open_island(stream, stream->next_island++, ledger->subject);
            ledger->leases = SG_RESIZE(sg_lease, ledger->leases, stream->open_count);
            ledger->leases[index] = (sg_lease){0};
        }
        if (is_free(ledger, index)) {
            break;
        }
    }
    index = settle_estates(ledger, index);
    const sg_island *island = stream->open[index];
    ledger->leases[index] =
        (sg_lease){.ticket = ++ledger->last_ticket,
                   .limit = least(share_of(ledger, island->number), island->done + left)};
    return index;
}

/* Silence is judged by the asker's own pace, if it has one: a generation of a large problem takes
 * long. */
static int find_straggler(const sg_ledger *ledger, double pace, double now) {
    for (int i = 0; i < ledger->stream->open_count; i++) {
        const sg_lease *lease = &ledger->leases[i];
        const bool is_silent =
            now - lease->heard_at > 1 + (pace > 0 ? 8 * SG_GENERATION / pace : 1);
        if (lease->ticket != 0 && (is_silent || (lease->pace > 0 && lease->pace < pace / 3))) {
            return i;
        }
    }
    return -1;
}

void sg_ledger_assign(sg_ledger *ledger, sg_parcel *parcel, double now) {
    sg_slip *slip = &parcel->slip;
    int index = find_lease(ledger, slip->ticket);
    if (index >= 0 && !ledger->is_closing) {
        slip->directive = SG_WORK;
        slip->begun = parcel->island->done;
        return;
    }
    if (index >= 0) {
        ledger->leases[index].ticket = 0;
    }
    slip->ticket = 0;
    slip->directive = SG_DISMISSED;
    if (ledger->is_closing) {
        return;
    }
    index = find_free_island(ledger);
    index = index >= 0 ? index : find_straggler(ledger, slip->pace, now);
    if (index >= 0) {
        sg_lease *lease = &ledger->leases[index];
        lease->heard_at = now;
        lease->pace = slip->pace;
        memcpy(parcel->island, ledger->stream->open[index], parcel->island_bytes);
        *slip = (sg_slip){.ticket = lease->ticket,
                          .begun = parcel->island->done,
                          .limit = lease->limit,
                          .pace = slip->pace};
    } else if (sg_ledger_has_leases(ledger)) {
        slip->directive = SG_WAIT;
    }
}

bool sg_ledger_has_leases(const sg_ledger *ledger) {
    for (int i = 0; i < ledger->stream->open_count; i++) {
        if (ledger->leases[i].ticket != 0) {
            return true;
        }
    }
    return false;
}
