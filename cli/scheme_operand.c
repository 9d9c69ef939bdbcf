#include "cli/scheme_operand.h"

#include "jobs/load.h"
#include "jobs/options/structure.h"

sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error) {
    SG_TRY(sg_scheme_load(scheme, settings->operands[0], error));
    const sg_status status = sg_scheme_read_structure(scheme, settings, error);
    if (status != SG_OK) {
        sg_scheme_clear(scheme);
    }
    return status;
}
