#include "cli/command.h"
#include "jobs/options/conditions.h"

#include <stdio.h>

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_generate_request request;
    SG_TRY(sg_generate_read(&request, settings, error));
    sg_generated_kernel kernel;
    const sg_status status = sg_generate(&kernel, &request, error);
    if (status == SG_OK) {
        fprintf(stderr,
                "Wrote %s/kernel.h and kernel.c: %d unknowns, %d conditions, %d leading terms.\n"
                "CMake builds that folder into the program `solver`.\n",
                kernel.directory, kernel.unknowns, kernel.conditions, kernel.leading_terms);
    }
    sg_system_clear(&request.system);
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
    .options = {SG_GENERATE_OPTIONS},
    .run = run};
