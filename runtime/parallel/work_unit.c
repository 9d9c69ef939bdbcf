#include "runtime/parallel/work_unit.h"

#include "base/memory.h"

#include <string.h>

void sg_work_unit_init(sg_work_unit *unit, const sg_campaign_spec *spec) {
    *unit = (sg_work_unit){.island_bytes = sg_island_bytes(spec->variables)};
    unit->island = sg_alloc(1, unit->island_bytes);
    sg_findings_init(&unit->findings, spec->coefficients);
}

void sg_work_unit_clear(sg_work_unit *unit) {
    sg_free(unit->island);
    sg_findings_clear(&unit->findings);
}

void sg_work_unit_pack(sg_text *message, const sg_work_unit *unit) {
    const sg_findings *findings = &unit->findings;
    sg_text_append(message, &unit->header, sizeof unit->header);
    if (unit->header.lease_id != 0) {
        sg_text_append(message, unit->island, unit->island_bytes);
        sg_text_append(message, findings->records,
                       (size_t)findings->count * sg_finding_bytes(findings->coefficients));
    }
}

void sg_work_unit_unpack(sg_work_unit *unit, const sg_text *message) {
    const size_t finding_bytes = sg_finding_bytes(unit->findings.coefficients);
    const size_t findings_start = sizeof unit->header + unit->island_bytes;
    memcpy(&unit->header, message->bytes, sizeof unit->header);
    if (message->length >= findings_start) {
        memcpy(unit->island, message->bytes + sizeof unit->header, unit->island_bytes);
    }
    unit->findings.count = 0;
    for (size_t at = findings_start; at + finding_bytes <= message->length; at += finding_bytes) {
        sg_findings_add(&unit->findings, (const sg_finding *)(message->bytes + at));
    }
}
