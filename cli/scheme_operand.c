#include "cli/scheme_operand.h"

#include "cli/report/progress.h"
#include "jobs/load.h"
#include "jobs/options/structure.h"

sg_status cli_scheme_load(sg_scheme *scheme, sg_provenance *provenance, const char *operand,
                          const sg_settings *settings, sg_error *error) {
    sg_read_options options;
    sg_provenance found = {0};
    SG_TRY(sg_read_options_read(&options, settings, error));
    SG_TRY(sg_scheme_load_as(scheme, &found, operand, &options, error));
    const sg_status status = sg_scheme_read_structure(scheme, settings, error);
    if (status != SG_OK) {
        sg_scheme_clear(scheme);
    } else if (provenance) {
        *provenance = found;
        return SG_OK;
    } else {
        sg_provenance_tell(&found, cli_observer());
    }
    sg_provenance_clear(&found);
    return status;
}

sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error) {
    return cli_scheme_load(scheme, NULL, settings->operands[0], settings, error);
}
