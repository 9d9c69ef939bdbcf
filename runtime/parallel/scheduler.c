#include "runtime/parallel/scheduler.h"

#include "base/memory.h"

#include <string.h>

void sg_scheduler_init(sg_scheduler *scheduler, sg_stream *stream, const sg_campaign_spec *spec,
                       int64_t budget) {
    *scheduler = (sg_scheduler){.stream = stream,
                                .spec = spec,
                                .leases = SG_NEW(sg_lease, stream->open_count),
                                .budget = budget};
}

void sg_scheduler_clear(sg_scheduler *scheduler) {
    sg_free(scheduler->leases);
}

static int find_lease(const sg_scheduler *scheduler, int64_t lease_id) {
    for (int i = 0; lease_id != 0 && i < scheduler->stream->open_count; i++) {
        if (scheduler->leases[i].id == lease_id) {
            return i;
        }
    }
    return -1;
}

static void close_island(sg_scheduler *scheduler, int index) {
    sg_stream *stream = scheduler->stream;
    sg_free(stream->open[index]);
    stream->open_count--;
    for (int i = index; i < stream->open_count; i++) {
        stream->open[i] = stream->open[i + 1];
        scheduler->leases[i] = scheduler->leases[i + 1];
    }
}

void sg_scheduler_record(sg_scheduler *scheduler, sg_work_unit *unit, double now) {
    sg_stream *stream = scheduler->stream;
    const int index = find_lease(scheduler, unit->header.lease_id);
    if (index < 0 || stream->open[index]->done != unit->header.begun) {
        unit->header.lease_id = 0;
    } else {
        sg_island *island = stream->open[index];
        stream->starts += unit->island->done - island->done;
        memcpy(island, unit->island, unit->island_bytes);
        if (sg_findings_improve(&unit->findings, &stream->findings)) {
            stream->improved_at = stream->starts;
        }
        sg_findings_add_all(&stream->findings, &unit->findings);

        sg_lease *lease = &scheduler->leases[index];
        lease->reported_at = now;
        lease->rate = unit->header.rate;
        if (island->done == lease->limit) {
            lease->id = 0;
        }
    }
    unit->findings.count = 0;
}

static int64_t least(int64_t first, int64_t second) {
    return first < second ? first : second;
}

/* A budget of N means the first N starts of the stream, whoever does them. */
static int64_t share_of(const sg_scheduler *scheduler, int64_t number) {
    return least(sg_island_length(number), scheduler->budget - sg_island_first_start(number));
}

static int64_t starts_unassigned(const sg_scheduler *scheduler) {
    int64_t left = scheduler->budget - scheduler->stream->starts;
    for (int i = 0; i < scheduler->stream->open_count; i++) {
        if (scheduler->leases[i].id != 0) {
            left -= scheduler->leases[i].limit - scheduler->stream->open[i]->done;
        }
    }
    return left;
}

static bool is_complete(const sg_island *island) {
    return island->done == sg_island_length(island->number);
}

/* A seeded island waits for the islands that seed it, which come before it in the list. */
static bool is_free(const sg_scheduler *scheduler, int index) {
    sg_island *const *open = scheduler->stream->open;
    bool is_free = scheduler->leases[index].id == 0 &&
                   open[index]->done < share_of(scheduler, open[index]->number);
    for (int i = 0; is_free && open[index]->done == 0 && i < index; i++) {
        is_free =
            sg_island_seeded_by(open[i]->number) != open[index]->number || is_complete(open[i]);
    }
    return is_free;
}

/* A complete island stays in the list until the one that it seeds begins. Returns that one's new
 * index. */
static int seed_and_close(sg_scheduler *scheduler, int index) {
    sg_stream *stream = scheduler->stream;
    sg_island *seeded = stream->open[index];
    for (int i = 0; i < index;) {
        const sg_island *island = stream->open[i];
        if (sg_island_seeded_by(island->number) == seeded->number && is_complete(island)) {
            if (seeded->done ==
                0) { /* else it was begun by a release whose islands had no seeding */
                sg_island_seed(seeded, island, scheduler->spec->variables);
            }
            close_island(scheduler, i);
            index--;
        } else {
            i++;
        }
    }
    return index;
}

/* Opens a lease on the island that it finds, or returns -1. */
static int find_free_island(sg_scheduler *scheduler) {
    sg_stream *stream = scheduler->stream;
    const int64_t left = starts_unassigned(scheduler);
    if (left <= 0) {
        return -1;
    }
    int index = 0;
    for (;; index++) {
        if (index == stream->open_count) {
            if (share_of(scheduler, stream->next_island) <= 0) {
                return -1;
            }
            sg_stream_open_island(stream, stream->next_island++, scheduler->spec);
            scheduler->leases = SG_RESIZE(sg_lease, scheduler->leases, stream->open_count);
            scheduler->leases[index] = (sg_lease){0};
        }
        if (is_free(scheduler, index)) {
            break;
        }
    }
    index = seed_and_close(scheduler, index);
    const sg_island *island = stream->open[index];
    scheduler->leases[index] =
        (sg_lease){.id = ++scheduler->last_lease_id,
                   .limit = least(share_of(scheduler, island->number), island->done + left)};
    return index;
}

/* Silence is judged by the asker's own rate, if it has one: a generation of a large problem takes
 * long. */
static int find_straggler(const sg_scheduler *scheduler, double rate, double now) {
    for (int i = 0; i < scheduler->stream->open_count; i++) {
        const sg_lease *lease = &scheduler->leases[i];
        const bool is_silent =
            now - lease->reported_at > 1 + (rate > 0 ? 8 * SG_GENERATION / rate : 1);
        if (lease->id != 0 && (is_silent || (lease->rate > 0 && lease->rate < rate / 3))) {
            return i;
        }
    }
    return -1;
}

void sg_scheduler_assign(sg_scheduler *scheduler, sg_work_unit *unit, double now) {
    sg_work_header *header = &unit->header;
    int index = find_lease(scheduler, header->lease_id);
    if (index >= 0 && !scheduler->is_closing) {
        header->directive = SG_WORK;
        header->begun = unit->island->done;
        return;
    }
    if (index >= 0) {
        scheduler->leases[index].id = 0;
    }
    header->lease_id = 0;
    header->directive = SG_FINISH;
    if (scheduler->is_closing) {
        return;
    }
    index = find_free_island(scheduler);
    index = index >= 0 ? index : find_straggler(scheduler, header->rate, now);
    if (index >= 0) {
        sg_lease *lease = &scheduler->leases[index];
        lease->reported_at = now;
        lease->rate = header->rate;
        memcpy(unit->island, scheduler->stream->open[index], unit->island_bytes);
        *header = (sg_work_header){.lease_id = lease->id,
                                   .begun = unit->island->done,
                                   .limit = lease->limit,
                                   .rate = header->rate};
    } else if (sg_scheduler_has_leases(scheduler)) {
        header->directive = SG_WAIT;
    }
}

bool sg_scheduler_has_leases(const sg_scheduler *scheduler) {
    for (int i = 0; i < scheduler->stream->open_count; i++) {
        if (scheduler->leases[i].id != 0) {
            return true;
        }
    }
    return false;
}
