#include "runtime/parallel/work_unit.h"

#include "base/memory.h"

#include <string.h>

void sg_parcel_init(sg_parcel *parcel, const sg_subject *subject) {
    *parcel = (sg_parcel){.island_bytes = sg_island_bytes(subject->variables)};
    parcel->island = sg_alloc(1, parcel->island_bytes);
    sg_findings_init(&parcel->findings, subject->coefficients);
}

void sg_parcel_clear(sg_parcel *parcel) {
    sg_free(parcel->island);
    sg_findings_clear(&parcel->findings);
}

void sg_parcel_pack(sg_text *message, const sg_parcel *parcel) {
    const sg_findings *findings = &parcel->findings;
    sg_text_append(message, &parcel->slip, sizeof parcel->slip);
    if (parcel->slip.ticket != 0) {
        sg_text_append(message, parcel->island, parcel->island_bytes);
        sg_text_append(message, findings->records,
                       (size_t)findings->count * sg_finding_bytes(findings->coefficients));
    }
}

void sg_parcel_unpack(sg_parcel *parcel, const sg_text *message) {
    const size_t finding_bytes = sg_finding_bytes(parcel->findings.coefficients);
    const size_t findings_start = sizeof parcel->slip + parcel->island_bytes;
    memcpy(&parcel->slip, message->bytes, sizeof parcel->slip);
    if (message->length >= findings_start) {
        memcpy(parcel->island, message->bytes + sizeof parcel->slip, parcel->island_bytes);
    }
    parcel->findings.count = 0;
    for (size_t at = findings_start; at + finding_bytes <= message->length; at += finding_bytes) {
        sg_findings_add(&parcel->findings, (const sg_finding *)(message->bytes + at));
    }
}
