#include "jobs/reports/reports.h"

json_t *sg_generated_kernel_to_json(const sg_generated_kernel *kernel) {
    /* JSON has no way to give a folder whose name is not UTF-8. */
    return json_pack("{s:o*, s:i, s:i, s:i}", "directory", json_string(kernel->directory),
                     "unknowns", kernel->unknowns, "conditions", kernel->conditions,
                     "leading_terms", kernel->leading_terms);
}
