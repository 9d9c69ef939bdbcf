/* Lends the islands of a stream to workers and books what they bring back. An island's progress and
 * its findings are booked together, so the stream can be saved at any moment. */
#ifndef SG_RUNTIME_PARALLEL_SCHEDULER_H
#define SG_RUNTIME_PARALLEL_SCHEDULER_H

#include "runtime/parallel/work_unit.h"

typedef struct {
    int64_t ticket; /* 0 while nobody works on the island */
    int64_t limit;
    double heard_at;
    double pace;
} sg_lease;

typedef struct {
    sg_stream *stream;
    const sg_subject *subject;
    sg_lease *leases; /* one for each open island */
    int64_t last_ticket;
    int64_t budget;  /* the starts that the stream is to hold */
    bool is_closing; /* books what comes back, but lends no more */
} sg_ledger;

void sg_ledger_init(sg_ledger *ledger, sg_stream *stream, const sg_subject *subject,
                    int64_t budget);
void sg_ledger_clear(sg_ledger *ledger);

/* Books the parcel's work, unless another worker has brought it first. Then the parcel loses its
 * ticket. */
void sg_ledger_book(sg_ledger *ledger, sg_parcel *parcel, double now);

/* Tells the parcel's worker what to do next. When nothing else is left, it joins the lease of a
 * worker that is silent or much slower. The first to report keeps it, so the island always gains.
 */
void sg_ledger_assign(sg_ledger *ledger, sg_parcel *parcel, double now);

bool sg_ledger_has_leases(const sg_ledger *ledger);

#endif
