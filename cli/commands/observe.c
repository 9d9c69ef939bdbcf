#include "cli/command.h"

#include "cli/report/report.h"
#include "jobs/options/observe.h"
#include "jobs/reports/reports.h"

#include <math.h>
#include <stdio.h>

static void print_observation(const sg_observation *observation) {
    puts("       steps  difference  slope");
    for (int i = 0; i < observation->count; i++) {
        const sg_observed_run *run = &observation->runs[i];
        printf("%12ld%s", run->steps, run->blew_up ? "     blew up" : "");
        if (!isnan(run->difference)) {
            printf("%12.2e", run->difference);
        }
        if (!isnan(run->slope)) {
            printf("%7.2f", run->slope);
        }
        putchar('\n');
    }
    if (!isnan(observation->order)) {
        printf("observed order %g\n", observation->order);
    }
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_observe_request request;
    SG_TRY(sg_observe_read(&request, settings, NULL, NULL, error));
    cli_catch_signals();
    sg_observation observation;
    const sg_status status = sg_observe(&observation, &request, cli_observer(), error);
    if (sg_status_is_answer(status) && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_observation_to_json(&observation));
    } else if (sg_status_is_answer(status)) {
        print_observation(&observation);
    }
    return status;
}

const cli_command cli_observe_command = {
    .name = "observe",
    .usage = "--run COMMAND --steps N [--order P]",
    .summary = "measure the order of your running program",
    .description =
        "Starts COMMAND with one more argument, STEPS = N, 2N, 4N and so on. It is to take STEPS "
        "steps up to an end time that never changes, and to print its results with all digits and "
        "always as many. The order is the slope at which the differences between the runs fall. "
        "This finds what no table shows, such as a force that is not computed again.\n\n"
        "The exit status is 1 if the order is below P, or if the slope does not settle; the "
        "message then says why.",
    .example = "splitgen observe --run ./simulate --steps 20 --order 4\n"
               "splitgen observe --run 'python3 model.py --size 6' --steps 50 --json",
    .options = {sg_observe_options, cli_json_options},
    .run = run};
