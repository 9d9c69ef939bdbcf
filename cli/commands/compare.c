#include "jobs/options/compare.h"
#include "cli/command.h"
#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/reports/reports.h"

static sg_status compare(sg_compare_job *compared, const sg_settings *settings, sg_error *error) {
    sg_compare_request request;
    SG_TRY(sg_compare_read(&request, settings, error));
    for (int i = 0; i < settings->operand_count; i++) {
        sg_scheme scheme = {0};
        SG_TRY(cli_scheme_load(&scheme, NULL, settings->operands[i], settings, error));
        const sg_status status =
            sg_compare_job_add(compared, &scheme, settings->operands[i], error);
        sg_scheme_clear(&scheme);
        SG_TRY(status);
    }
    return sg_compare_job_run(compared, &request, cli_observer(), error);
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_compare_job compared = {0};
    const sg_status status = compare(&compared, settings, error);
    if (compared.trial_count > 0 && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_compare_job_to_json(&compared));
    } else {
        cli_comparison_print(&compared.comparison, compared.trials, compared.trial_count);
    }
    sg_compare_job_clear(&compared);
    return status;
}

const cli_command cli_compare_command = {
    .name = "compare",
    .usage = "SCHEME... [--problem NAME] [--t-end T] [--plot FILE.svg]",
    .summary = "run schemes on built-in problems, and compare their errors at equal cost",
    .description =
        "General schemes run on random Hermitian matrices, a Heisenberg spin chain and a Kepler "
        "orbit, and a scheme that needs a structure only on the problems that have it. Each takes "
        "the step size at which it spends as many exponentials, or kicks, per unit time as the "
        "others. `ratio` is the error over that of the first scheme. `exp.` and `kicks` count "
        "those "
        "of a step, merged where steps meet; a gradient is one more kick. The problems of hybrid "
        "Monte Carlo also give the acceptance, and the cost at which each scheme has the most "
        "accepted trajectories for each kick.",
    .example = "splitgen compare blanes-moan-4 yoshida-4 blanes-moan-6 --plot work.svg\nsplitgen "
               "compare leapfrog omf2 bcss3 --problem hmc",
    .options = {SG_COMPARE_OPTIONS, sg_reading_options, cli_json_options},
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run};
