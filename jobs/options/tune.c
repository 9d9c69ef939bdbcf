#include "jobs/options/tune.h"

#include <stdlib.h>

const sg_option sg_simulator_options[] = {
    {.name = "steps",
     .value = "N[,M]",
     .help = "the steps that you mean to take up to your end time; two values tune for both"},
    {.name = "run",
     .value = "COMMAND",
     .help = "the simulator; it is started without a shell, with TABLE, STEPS and CASE added"},
    {.name = "problem", .value = "NAME", .help = "in place of --run: a problem of `compare`"},
    {.name = "t-end", .value = "T", .help = "the end time of that problem; by default its own"},
    {.name = "runs", .value = "N", .help = "start the simulator at most N times"},
    {.name = "cases",
     .value = "N",
     .help = "fit the cases 1 to N, 1 by default; the next one judges the result"},
    {.name = "jobs", .value = "N", .help = "make up to N runs at once; 1 by default"},
    {.name = "timeout",
     .value = "SECONDS",
     .help = "end a run after this time; one with more steps gets more in proportion"},
    {.name = "baseline",
     .value = "SCHEME",
     .help = "compare with this scheme; by default with the best published one"},
    {0}};

const sg_option sg_tune_effort_options[] = {
    {.name = "time", .value = "SECONDS", .help = "search for about this long in all, runs aside"},
    {.name = "starts", .value = "N", .help = "of the search in each round"},
    {.name = "target", .value = "X", .help = "stop when the fitted ratio is at most X"},
    {.name = "seed", .value = "N", .help = "of the random starts; 1 by default"},
    {.name = "threads", .value = "N", .help = "of the search; by default as many as OpenMP offers"},
    {.name = "shard", .value = "I/N", .help = "take the I-th of N disjoint parts of the starts"},
    {.name = "from", .value = "SCHEME", .help = "start the untuned search from this scheme"},
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "keeps the runs and best.json; by default under out/, named after the simulator"},
    {0}};

static sg_status read_steps(sg_tune_request *request, const sg_settings *settings,
                            sg_error *error) {
    SG_TRY(sg_setting_require(settings, "steps", error));
    const char *text = sg_setting_text(settings, "steps");
    char *end = NULL;
    const long first = strtol(text, &end, 10);
    const long second = *end == ',' ? strtol(end + 1, &end, 10) : first;
    request->settings.steps[0] = first < second ? first : second;
    request->settings.steps[1] = first < second ? second : first;
    request->settings.step_count = first != second ? 2 : 1;
    if (*end != '\0' || request->settings.steps[0] < 1 ||
        request->settings.steps[1] > SG_MOST_STEPS) {
        return SG_FAIL(error, SG_INVALID,
                       "--steps takes one or two whole numbers from 1 to %d, as in 200 or 200,400; "
                       "not '%.60s'",
                       SG_MOST_STEPS, text);
    }
    return SG_OK;
}

static sg_status read_simulator(sg_tune_request *request, const sg_settings *settings,
                                sg_error *error) {
    const char *name = sg_setting_text(settings, "problem");
    request->settings.command = sg_setting_text(settings, "run");
    const int count =
        (name != NULL) + (request->settings.command != NULL) + (request->simulate != NULL);
    if (count != 1) {
        return SG_FAIL(
            error, SG_INVALID,
            "name %s simulator: your own with --run COMMAND%s, or a built-in one such as "
            "--problem pendulum",
            count == 0 ? "a" : "just one", request->simulate != NULL ? " or as a function" : "");
    }
    if (name == NULL) {
        return sg_setting_is_given(settings, "t-end")
                   ? SG_FAIL(error, SG_INVALID,
                             "--t-end is for --problem; your simulator has its own end time")
                   : SG_OK;
    }
    SG_TRY(sg_testbed_find(&request->testbed, name, error));
    request->t_end = request->testbed->t_end;
    return sg_setting_positive(&request->t_end, settings, "t-end", error);
}

static sg_status read_problem(sg_tune_request *request, const sg_settings *settings,
                              sg_error *error) {
    sg_search_request search;
    const sg_status status = sg_search_read(&search, settings, error);
    request->problem = search.problem;
    request->problem.order = search.orders.values[0];
    request->wanted = search.criteria;
    request->effort = search.effort;
    SG_TRY(status);
    SG_TRY(sg_structure_allow(&search.problem.structure, SG_FOR_TUNING, error));
    if (search.orders.count * search.stages.count > 1) {
        return SG_FAIL(error, SG_INVALID,
                       "tune takes one order and one stage count; tune the others one after "
                       "another, and they reuse the runs in the folder");
    }
    return status;
}

sg_status sg_tune_read(sg_tune_request *request, const sg_settings *settings, sg_simulate *simulate,
                       void *context, sg_error *error) {
    enum { MOST_RUNS = 1000000 };
    *request = (sg_tune_request){
        .settings = {.cases = 1, .baseline = sg_setting_text(settings, "baseline")},
        .jobs = 1,
        .simulate = simulate,
        .context = context};
    SG_TRY(read_problem(request, settings, error));
    SG_TRY(read_steps(request, settings, error));
    SG_TRY(read_simulator(request, settings, error));
    SG_TRY(sg_setting_int(&request->settings.runs, settings, "runs", 1, MOST_RUNS, error));
    SG_TRY(sg_setting_int(&request->settings.cases, settings, "cases", 1, SG_MOST_CASES, error));
    SG_TRY(sg_setting_int(&request->jobs, settings, "jobs", 1, SG_MOST_JOBS, error));
    return sg_setting_positive(&request->settings.timeout, settings, "timeout", error);
}
