#include "cli/scheme_output.h"

#include "base/file.h"
#include "scheme/scheme_json.h"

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
