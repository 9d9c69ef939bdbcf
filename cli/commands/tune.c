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
    if (status == SG_OK && sg_setting_is_given(settings, "json")) {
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
    .usage = "-p P -s S --steps N[,M] (--run COMMAND | --problem NAME) [OPTIONS] [-o DIR]",
    .summary = "find the scheme with the least error on your own simulator",
    .description =
        "Runs the simulator with a few dozen schemes, learns how its error depends on their error "
        "terms, and searches for the scheme of exactly this order with the least. It reports that "
        "error over the best published scheme's at equal cost, on a case that was not fitted, and "
        "writes DIR/best.json.\n\n"
        "COMMAND gets three more arguments. TABLE is a text file: the number of stages, then a "
        "line "
        "`a b` for each, with c, d or the gradient if the problem has them, and `re im` for each "
        "if "
        "it is complex. It is to take STEPS steps of size T / STEPS, for a T that never changes, "
        "from the initial data number CASE (1, 2, ...). It prints the numbers that should be "
        "accurate, with all digits and always as many: the state or observables, at a few "
        "times.\n\n"
        "Each run is kept in DIR: the same command resumes, and other stage counts reuse them. "
        "--objective and --step only choose the untuned optimum, which is run for comparison.",
    .example =
        "splitgen tune --structure rkn -p 4 -s 7 --ansatz symmetric --outer B --problem pendulum "
        "--steps 400\n"
        "splitgen tune -p 4 -s 7 --ansatz symmetric --run './simulate --size 6' --steps 200 -o "
        "mine",
    .options = {SG_TUNE_OPTIONS, cli_json_options},
    .run = run};
