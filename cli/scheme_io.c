#include "cli/scheme_io.h"

#include "base/file.h"
#include "cli/report/report.h"
#include "jobs/load.h"
#include "jobs/options/structure.h"
#include "scheme/scheme_json.h"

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
        sg_provenance_show_table(&found, &scheme->table, cli_observer());
    }
    sg_provenance_clear(&found);
    return status;
}

sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error) {
    return cli_scheme_load(scheme, NULL, settings->operands[0], settings, error);
}

const sg_option cli_scheme_output_options[] = {
    {.name = "output",
     .letter = 'o',
     .value = "FILE",
     .help = "write there, not to standard output"},
    {.name = "json", .help = "no effect: the result is always a scheme file"},
    {0}};

sg_status cli_scheme_output(const sg_scheme *scheme, const sg_settings *settings, sg_error *error) {
    json_t *object = sg_scheme_to_json(scheme);
    sg_text file = {0};
    sg_json_format(&file, object);
    json_decref(object);
    if (file.length > SG_MAX_TABLE_BYTES) {
        fputs("the file exceeds 1 MB, so splitgen will not read it back\n", stderr);
    }
    const sg_status status = sg_file_write(sg_setting_text(settings, "output"), &file, error);
    sg_text_clear(&file);
    return status;
}
