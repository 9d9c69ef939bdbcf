#include "base/file.h"
#include "base/memory.h"
#include "cli/command.h"
#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/options/scheme.h"

static const sg_option output_options[] = {
    {.name = "output", .letter = 'o', .value = "FILE", .help = "default: standard output"}, {0}};

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_export_request request;
    sg_scheme scheme = {0};
    sg_text text = {0};
    sg_status status = sg_export_read(&request, settings->operands[0], settings, error);
    if (status == SG_OK) {
        status = cli_scheme_operand(&scheme, settings, error);
    }
    if (status == SG_OK) {
        status = sg_export_scheme(&text, &scheme, &request, cli_observer(), error);
    }
    if (status == SG_OK) {
        status = sg_file_write(sg_setting_text(settings, "output"), &text, error);
    }
    sg_text_clear(&text);
    sg_scheme_clear(&scheme);
    sg_free(request.options.command);
    return status;
}

const cli_command cli_export_command = {
    .name = "export",
    .usage = "SCHEME --format F [--name NAME] [-o FILE]",
    .summary = "write a scheme as code for a simulator, or as a table",
    .description =
        "The formats c and fortran give one stand-alone header or module with the table, "
        "NAME_step and NAME_steps, which call your flows. A pair adds NAME_step_estimate and "
        "NAME_adaptive, a processor NAME_preprocess and NAME_postprocess, and a scheme that `lift` "
        "accepts NAME_step_many, for any number of operators. With a gradient row, the kick also "
        "gets the gradient's step. The other formats give the tables alone; one that has no place "
        "for a gradient or a processor refuses the scheme.\n"
        "A table with too few true digits for the precision is refined first. One that misses its "
        "claimed order, or cannot be refined, is not exported (exit status 1) unless you give "
        "--as-is.",
    .example = "splitgen export blanes-moan-4 --format c --name bm4 -o bm4.h\n"
               "splitgen export kahan-li-s17odr8a --format fortran --precision quad",
    .options = {sg_format_options, output_options, SG_REQUIRED_ORDER_OPTIONS, sg_reading_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
