#include "cli/command.h"
#include "gen/kernel/emit.h"
#include "jobs/kernel_folder.h"
#include "jobs/options/problem.h"

static const sg_option options[] = {
    {.name = "output", .letter = 'o', .value = "DIR", .help = "the folder to write"},
    {.name = "prefix",
     .value = "NAME",
     .help = "starts the names of the functions and macros; kernel by default"},
    {0}};

static sg_status run(const sg_settings *settings, sg_error *error) {
    SG_TRY(sg_setting_require(settings, "output", error));
    const char *directory = sg_setting_text(settings, "output");
    const char *prefix = sg_setting_text(settings, "prefix");
    sg_system system;
    SG_TRY(sg_system_read(&system, settings, error));
    const sg_status status = sg_kernel_folder_write(
        directory, &system, prefix != NULL ? prefix : SG_DEFAULT_PREFIX, error);
    if (status == SG_OK) {
        fprintf(stderr,
                "Wrote %s/kernel.h and kernel.c: %d unknowns, %d conditions, %d leading terms.\n"
                "CMake builds that folder into the program `solver`.\n",
                directory, system.unknowns, system.conditions.count, system.leading.count);
    }
    sg_system_clear(&system);
    return status;
}

const cli_command cli_generate_command = {
    .name = "generate",
    .usage = "-p P -s S [OPTIONS] -o DIR",
    .summary = "write a C kernel for the order conditions, and a stand-alone solver",
    .description = "Writes kernel.h and kernel.c, which compute the residuals of the order "
                   "conditions and of the leading error term with exact Jacobians, for one point "
                   "or one in each vector lane. They need only a C11 compiler.\n\nCMake builds the "
                   "folder into `solver`, which searches as `splitgen search` does.",
    .example = "splitgen generate -p 6 -s 11 --ansatz symmetric -o order6\n"
               "cmake -S order6 -B order6/build && cmake --build order6/build",
    .options = {SG_PROBLEM_OPTIONS, options},
    .run = run};
