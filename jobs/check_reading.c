#include "jobs/check_reading.h"

void sg_assessment_diagnose_language(sg_assessment *assessment, const sg_provenance *provenance,
                                     double tolerance) {
    if (!provenance || !provenance->meant.coefficients) {
        return;
    }
    sg_table meant = provenance->meant;
    meant.structure = assessment->table->structure;
    const int order =
        assessment->is_missed
            ? assessment->expected
            : sg_table_order_up_to(&meant, sg_max_order(meant.operators), tolerance).order;
    sg_diagnosis diagnosis = {0};
    if (order > assessment->found.order &&
        sg_diagnose_language(&diagnosis, assessment->table, &meant, order, tolerance,
                             provenance->pitfalls.bytes)) {
        sg_diagnosis_clear(&assessment->diagnosis);
        assessment->diagnosis = diagnosis;
        assessment->expected = order;
    }
}
