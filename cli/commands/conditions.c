#include "jobs/options/conditions.h"
#include "cli/command.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_conditions_request request;
    SG_TRY(sg_conditions_read(&request, settings, error));
    const sg_status status = sg_conditions_write(NULL, &request, &(sg_observer){0}, error);
    sg_system_clear(&request.system);
    return status;
}

const cli_command cli_conditions_command = {
    .name = "conditions",
    .usage = "-p P -s S [PROBLEM OPTIONS] [--leading] [--format F] [-o FILE]",
    .summary = "print the order conditions as exact polynomials",
    .description = "Prints independent order conditions as exact polynomials in the unknowns, one "
                   "for each Lyndon word, or under rkn for each Nystrom tree, to read or to load "
                   "into an algebra system. A scheme has "
                   "the order when all of them are zero.",
    .example = "splitgen conditions -p 4 -s 4\n"
               "splitgen conditions -p 4 -s 3 --ansatz symmetric --outer B --gradient 2\n"
               "splitgen conditions -p 4 -s 4 --ansatz symmetric --format sympy -o yoshida.py",
    .options = {SG_CONDITIONS_OPTIONS, cli_json_options},
    .run = run};
