#include "jobs/options/tune.h"

#include "base/memory.h"
#include <stdlib.h>
#include <string.h>

const sg_option sg_simulator_options[] = {
    {.name = "tolerance",
     .value = "E",
     .help = "the error to stay within; the scheme and the steps are then chosen for you"},
    {.name = "steps",
     .value = "N[,M]",
     .help = "in place of that: the steps that you mean to take, with -p and -s; two values tune "
             "for both"},
    {.name = "run",
     .value = "COMMAND",
     .help = "the simulator; it is started without a shell, with TABLE, STEPS and CASE added"},
    {.name = "problem", .value = "NAME", .help = "in place of --run: a problem of `compare`"},
    {.name = "t-end", .value = "T", .help = "the end time of that problem; by default its own"},
    {.name = "norm",
     .value = "NAME",
     .help = "of the errors; rms by default",
     .choices = sg_error_norm_names},
    {.name = "multiple-of",
     .value = "N",
     .help = "STEPS is always a multiple of N, as for N output times"},
    {.name = "plot", .value = "FILE", .help = "draw error against cost, as SVG"},
    {.name = "runs",
     .value = "N",
     .help = "start the simulator at most N times; 1000 by default under --tolerance"},
    {.name = "cases",
     .value = "N",
     .help = "fit the cases 1 to N, 1 by default; the next one judges the result"},
    {.name = "jobs", .value = "N", .help = "make up to N runs at once; 1 by default"},
    {.name = "timeout",
     .value = "SECONDS",
     .help = "end a run after this time; under --steps, a longer run gets more in proportion"},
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
    const char *text = sg_setting_text(settings, "steps");
    char *end = NULL;
    const long first = strtol(text, &end, 10);
    const long second = *end == ',' ? strtol(end + 1, &end, 10) : first;
    request->steps[0] = first < second ? first : second;
    request->steps[1] = first < second ? second : first;
    request->step_count = first != second ? 2 : 1;
    if (*end != '\0' || request->steps[0] < 1 || request->steps[1] > SG_MOST_STEPS) {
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
    request->command = sg_setting_text(settings, "run");
    const int count = (name != NULL) + (request->command != NULL) + (request->simulate != NULL);
    if (count != 1) {
        return SG_FAIL(error, SG_INVALID,
                       "name %s simulator: your own with --run COMMAND%s, or a built-in one such "
                       "as --problem pendulum",
                       count == 0 ? "a" : "just one",
                       request->simulate != NULL ? " or as a function" : "");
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
    if (search.orders.count * search.stages.count > 1) {
        return SG_FAIL(error, SG_INVALID,
                       "--steps takes one order and one stage count; tune the others one after "
                       "another, which reuses the runs in the folder, or use --tolerance");
    }
    return read_steps(request, settings, error);
}

static sg_status read_limits(sg_shape_limits *limits, const sg_settings *settings,
                             sg_error *error) {
    const char *stages = sg_setting_text(settings, "stages");
    *limits = (sg_shape_limits){.has_lengths = stages != NULL,
                                .has_ansatz = sg_setting_is_given(settings, "ansatz"),
                                .has_outer = sg_setting_is_given(settings, "outer")};
    if (stages != NULL && !sg_parse_set(limits->is_length, SG_MAX_STAGES, stages)) {
        return SG_FAIL(
            error, SG_INVALID,
            "--stages takes a whole number from 1 to %d, or several as in 4,6 or 5..8; not '%.60s'",
            SG_MAX_STAGES, stages);
    }
    return SG_OK;
}

static sg_status read_tolerance(sg_tune_request *request, const sg_settings *settings,
                                sg_error *error) {
    static const char *const of_one_problem[] = {"fix",    "from", "objective", "step", "small",
                                                 "starts", "time", "target",    "shard"};
    for (int i = 0; i < SG_COUNT(of_one_problem); i++) {
        if (sg_setting_is_given(settings, of_one_problem[i])) {
            return SG_FAIL(
                error, SG_INVALID,
                "--%s is for the search of one problem under --steps; leave it out%s",
                of_one_problem[i],
                strcmp(of_one_problem[i], "time") == 0 ? ", and limit the work with --runs" : "");
        }
    }
    sg_problem *problem = &request->problem;
    SG_TRY(sg_setting_positive(&request->tolerance, settings, "tolerance", error));
    SG_TRY(sg_effort_read(&request->effort, settings, error));
    SG_TRY(sg_setting_int(&problem->order, settings, "order", 1, SG_MAX_ORDER, error));
    SG_TRY(read_limits(&request->limits, settings, error));
    SG_TRY(sg_family_read(problem, settings, error));
    sg_structure unprocessed = problem->structure;
    unprocessed.is_processed = false;
    SG_TRY(sg_structure_check(&unprocessed, problem->operators, error));
    return sg_criteria_read(&request->wanted, settings, problem->operators, &problem->structure,
                            error);
}

static sg_status read_costs(sg_tune_request *request, const sg_settings *settings,
                            sg_error *error) {
    sg_cost_list list;
    SG_TRY(sg_cost_list_read(&list, settings, error));
    request->costs = sg_kind_traits(request->problem.structure.kind)->costs;
    return sg_cost_list_apply(&request->costs, &list, request->problem.operators, error);
}

static sg_status read_multiple(sg_tune_request *request, const sg_settings *settings,
                               sg_error *error) {
    enum { MOST_MULTIPLE = 100000 };
    SG_TRY(
        sg_setting_long(&request->multiple_of, settings, "multiple-of", 1, MOST_MULTIPLE, error));
    for (int i = 0; i < request->step_count && request->multiple_of > 0; i++) {
        if (request->steps[i] % request->multiple_of != 0) {
            return SG_FAIL(error, SG_INVALID,
                           "--steps %ld is no multiple of %ld, which --multiple-of asks for",
                           request->steps[i], request->multiple_of);
        }
    }
    return SG_OK;
}

sg_status sg_tune_read(sg_tune_request *request, const sg_settings *settings, sg_simulate *simulate,
                       void *context, sg_error *error) {
    enum { MOST_RUNS = 1000000 };
    *request =
        (sg_tune_request){.norm = (sg_error_norm)sg_setting_choice(settings, "norm", SG_NORM_RMS),
                          .cases = 1,
                          .jobs = 1,
                          .baseline = sg_setting_text(settings, "baseline"),
                          .plot = sg_setting_text(settings, "plot"),
                          .simulate = simulate,
                          .context = context};
    const bool has_tolerance = sg_setting_is_given(settings, "tolerance");
    if (has_tolerance == sg_setting_is_given(settings, "steps")) {
        return SG_FAIL(
            error, SG_INVALID,
            "give %s--tolerance E, the error to stay within, or --steps N with -p and -s",
            has_tolerance ? "only one of the two: " : "");
    }
    SG_TRY(has_tolerance ? read_tolerance(request, settings, error)
                         : read_problem(request, settings, error));
    SG_TRY(read_costs(request, settings, error));
    SG_TRY(read_multiple(request, settings, error));
    SG_TRY(read_simulator(request, settings, error));
    SG_TRY(sg_setting_int(&request->runs, settings, "runs", 1, MOST_RUNS, error));
    SG_TRY(sg_setting_int(&request->cases, settings, "cases", 1, SG_MOST_CASES, error));
    SG_TRY(sg_setting_int(&request->jobs, settings, "jobs", 1, SG_MOST_JOBS, error));
    return sg_setting_positive(&request->timeout, settings, "timeout", error);
}
