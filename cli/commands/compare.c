#include "jobs/options/compare.h"
#include "cli/command.h"
#include "cli/report/comparison.h"
#include "cli/report/json.h"
#include "cli/report/progress.h"
#include "cli/scheme_operand.h"
#include "jobs/reports/reports.h"

static sg_status compare(sg_contest *contest, const sg_settings *settings, sg_error *error) {
    sg_compare_request request;
    SG_TRY(sg_compare_read(&request, settings, error));
    for (int i = 0; i < settings->operand_count; i++) {
        sg_scheme scheme = {0};
        SG_TRY(cli_scheme_load(&scheme, NULL, settings->operands[i], settings, error));
        const sg_status status = sg_contest_enter(contest, &scheme, settings->operands[i], error);
        sg_scheme_clear(&scheme);
        SG_TRY(status);
    }
    return sg_contest_run(contest, &request, cli_observer(), error);
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_contest contest = {0};
    const sg_status status = compare(&contest, settings, error);
    if (contest.trial_count > 0 && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_contest_to_json(&contest));
    } else {
        cli_comparison_print(&contest.comparison, contest.trials, contest.trial_count);
    }
    sg_contest_clear(&contest);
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
        "of a step, merged where steps meet; a gradient is one more kick.",
    .example = "splitgen compare blanes-moan-4 yoshida-4 blanes-moan-6 --plot work.svg",
    .options = {sg_compare_options, sg_reading_options, cli_json_options},
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .run = run};
