#include "jobs/options/generate.h"

#include "gen/kernel/emit.h"

const sg_option sg_generate_options[] = {
    {.name = "output", .letter = 'o', .value = "DIR", .help = "the folder to write"},
    {.name = "prefix",
     .value = "NAME",
     .help = "starts the names of the functions and macros; kernel by default"},
    {0}};

sg_status sg_generate_read(sg_generate_request *request, const sg_settings *settings,
                           sg_error *error) {
    SG_TRY(sg_setting_require(settings, "output", error));
    const char *prefix = sg_setting_text(settings, "prefix");
    *request = (sg_generate_request){.directory = sg_setting_text(settings, "output"),
                                     .prefix = prefix != NULL ? prefix : SG_DEFAULT_PREFIX};
    return sg_system_read(&request->system, settings, error);
}
