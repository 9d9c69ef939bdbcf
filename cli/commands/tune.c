#include "jobs/options/tune.h"
#include "cli/command.h"
#include "cli/report/report.h"
#include "jobs/reports/reports.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_tune_request request;
    sg_tuning tuning = {0};
    sg_status status = sg_tune_read(&request, settings, NULL, NULL, error);
    if (status == SG_OK) {
        cli_catch_signals();
        status = sg_tune(&tuning, &request, cli_observer(), error);
    }
    if ((status == SG_OK || tuning.cause != NULL) && sg_setting_is_given(settings, "json")) {
        sg_tuning_warn(&tuning, cli_observer());
        cli_print_json(sg_tuning_to_json(&tuning));
    } else if (status == SG_OK) {
        cli_tuning_print(&tuning);
    }
    sg_tuning_clear(&tuning);
    sg_problem_clear(&request.problem);
    return status;
}

const cli_command cli_tune_command = {
    .name = "tune",
    .usage = "(--tolerance E | --steps N[,M] -p P -s S) (--run COMMAND | --problem NAME) [OPTIONS]",
    .summary = "find the cheapest scheme that keeps your own simulator within a tolerance",
    .description =
        "With --tolerance it runs the catalog's schemes on the simulator, fits a cheaper one, and "
        "tells you which to use with how many steps, and what that saves against the best "
        "published scheme and Strang's. -p, -s, --ansatz and --outer are then optional "
        "restrictions. With --steps it finds the scheme of one order and length with the least "
        "error at those steps. Both judge the result on cases that were not fitted, and write "
        "DIR/best.json.\n\n"
        "COMMAND gets three more arguments. TABLE is a text file: the number of stages, then a "
        "line `a b` for each, with c, d or the gradient if the problem has them, and `re im` for "
        "each if it is complex. With --processed, the processor follows in the same form. COMMAND "
        "is to take STEPS steps of size T / STEPS, for a T that never changes, from the initial "
        "data number CASE (1, 2, ...). It prints the numbers that should be accurate, with all "
        "digits and always as many: the state or observables, at a few times.\n\n"
        "Each run is kept in DIR: the same command resumes, and other requests reuse them. Under "
        "--steps, --objective and --step only choose the untuned optimum, which is run for "
        "comparison.",
    .example = "splitgen tune --tolerance 1e-4 --structure rkn --problem pendulum\n"
               "splitgen tune --tolerance 1e-3 --cost 0,1 --run './simulate --size 6' -o mine\n"
               "splitgen tune -p 4 -s 7 --ansatz symmetric --run './simulate --size 6' --steps 200",
    .options = {SG_TUNE_OPTIONS, cli_json_options},
    .run = run};
