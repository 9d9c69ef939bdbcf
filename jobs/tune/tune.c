/* The job `tune`: sets up the simulator and the folder, and goes through the phases of plan.h. */
#include "jobs/tune/tune.h"

#include "base/memory.h"
#include "base/text.h"
#include "jobs/search/naming.h"
#include "jobs/tune/plan.h"
#include "runtime/campaign/store.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* That of `compare`, so that case 1 is what that measures. */
enum { PROBLEM_SEED = 1 };

/* Of one run, which nothing can stop. */
static const double most_flows = 1e6;

/* A problem of `compare` as a simulator. One case here is as many starts as `compare` takes. */
typedef struct {
    const sg_tune_request *request;
    sg_simulator *starts; /* each is made when it is first run */
    int count;
} builtin_problem;

static sg_status builtin_init(builtin_problem *builtin, const sg_tune_request *request,
                              sg_error *error) {
    const sg_problem *problem = &request->problem;
    const sg_demands demands = {"the scheme to be tuned", problem->operators, problem->is_complex,
                                sg_structure_needed_kind(&problem->structure, problem->order)};
    *builtin = (builtin_problem){.request = request,
                                 .count = (request->settings.cases + 1) * request->testbed->cases};
    builtin->starts = SG_NEW(sg_simulator, builtin->count);
    SG_TRY(sg_testbed_check(request->testbed, &demands, error));
    const double flows =
        (double)sg_most_steps(&request->settings) * problem->stages * problem->operators;
    if (flows > most_flows) {
        return SG_FAIL(
            error, SG_INVALID,
            "a run would take %.3g flows, and the limit for --problem is %.0f; lower --steps",
            flows, most_flows);
    }
    return sg_testbed_check_time(request->t_end, error);
}

static void builtin_clear(builtin_problem *builtin) {
    for (int i = 0; i < builtin->count; i++) {
        if (builtin->starts[i].testbed != NULL) {
            sg_simulator_clear(&builtin->starts[i]);
        }
    }
    sg_free(builtin->starts);
}

static long builtin_simulate(double *values, const sg_scheme *scheme, long steps, int case_number,
                             void *context) {
    const builtin_problem *builtin = context;
    const sg_testbed *testbed = builtin->request->testbed;
    const int first = (case_number - 1) * testbed->cases;
    const sg_time_span span = {builtin->request->t_end, testbed->outputs};
    const int length = sg_output_length(testbed, span);
    if (first < 0 || first >= builtin->count) {
        return SPLITGEN_RUN_FAILED;
    }
    sg_method *method = SG_NEW(sg_method, 1);
    sg_flows_read(&method->step, &scheme->table);
    for (int i = 0; i < testbed->cases; i++) {
        sg_simulator *start = &builtin->starts[first + i];
        if (start->testbed == NULL) {
            sg_simulator_init(start, testbed, scheme->table.operators, PROBLEM_SEED, first + i + 1);
        }
        sg_simulator_run(values + i * length, start, method, span, steps);
    }
    sg_free(method);
    return (long)testbed->cases * length;
}

enum { NAME_LIMIT = 200 };

typedef struct {
    builtin_problem builtin;
    sg_runner runner;
    sg_surrogate_search search;
    sg_tune_state state;
} tune_job;

/* A repeat and a second table, the reference, the baseline and the untuned optimum. */
static int least_runs(const sg_tune_request *request) {
    return 2 + request->settings.cases * (1 + 2 * request->settings.step_count);
}

/* It is named after the simulator alone, so that other problems find its runs. */
static char *directory_of(const sg_tune_request *request, const sg_command_line *command) {
    if (request->effort.directory != NULL || request->simulate != NULL) {
        return sg_strdup(request->effort.directory);
    }
    const sg_problem *problem = &request->problem;
    sg_text path = {0};
    sg_text_add(&path, "out/tuned-");
    if (request->testbed != NULL) {
        sg_text_add(&path, request->testbed->name);
        sg_text_add_size(&path, "-t",
                         request->t_end != request->testbed->t_end ? request->t_end : 0);
    } else {
        sg_name_text(&path, basename(command->words[0]));
        sg_text_printf(
            &path, "-%06x",
            (unsigned)(sg_hash(request->settings.command, strlen(request->settings.command)) >>
                       40));
    }
    sg_text_printf(&path, "%s%.*s%s%s", problem->operators > 2 ? "-" : "",
                   problem->operators > 2 ? problem->operators : 0, "abcd",
                   problem->structure.has_gradient ? "-gradient" : "",
                   problem->is_complex ? "-complex" : "");
    return sg_text_take(&path);
}

static sg_status choose_simulator(tune_job *job, sg_tuning *tuning, const sg_tune_request *request,
                                  sg_observer *observer, sg_error *error) {
    sg_runner *runner = &job->runner;
    *runner = (sg_runner){.simulate = request->simulate,
                          .context = request->context,
                          .is_complex = request->problem.is_complex,
                          .jobs = request->settings.command != NULL ? request->jobs : 1};
    if (request->settings.command != NULL) {
        tuning->simulator = sg_plain_text(request->settings.command, NAME_LIMIT);
        return sg_command_line_split(&runner->command, request->settings.command, error);
    }
    if (request->jobs > 1 || request->settings.timeout > 0) {
        sg_observer_warn(observer, "--jobs and --timeout are for a program of --run; this "
                                   "simulator makes one run at a time, each to its end.");
    }
    if (request->testbed == NULL) {
        tuning->simulator = sg_strdup("a function of the caller");
        return SG_OK;
    }
    tuning->simulator = sg_format("%s up to t = %g", request->testbed->name, request->t_end);
    runner->simulate = builtin_simulate;
    runner->context = &job->builtin;
    return builtin_init(&job->builtin, request, error);
}

static sg_status prepare(tune_job *job, sg_tuning *tuning, const sg_tune_request *request,
                         sg_observer *observer, sg_error *error) {
    if (request->settings.runs > 0 && request->settings.runs < least_runs(request)) {
        return SG_FAIL(
            error, SG_INVALID,
            "checking the simulator, the reference, the baseline and the untuned optimum "
            "take %d runs; raise --runs, to %d or more for a gain",
            least_runs(request), 3 * least_runs(request));
    }
    SG_TRY(choose_simulator(job, tuning, request, observer, error));
    SG_TRY(sg_surrogate_search_init(&job->search, request, &job->state, error));
    tuning->directory = directory_of(request, &job->runner.command);
    if (tuning->directory != NULL && sg_store_exists(tuning->directory)) {
        return SG_FAIL(error, SG_INVALID,
                       "%s holds the campaign of a search; choose another folder with -o",
                       tuning->directory);
    }
    job->state.title = sg_name_title(&request->problem, &request->wanted);
    SG_TRY(sg_state_open(&job->state, &job->search.task.system, tuning->directory, error));
    if (request->settings.command != NULL) { /* absolute, since the program may change its folder */
        job->runner.folder = realpath(job->state.journal.folder, NULL);
        if (job->runner.folder == NULL) {
            return SG_FAIL(error, SG_ENVIRONMENT, "cannot find %s: %s", job->state.journal.folder,
                           strerror(errno));
        }
    }
    return sg_published_list(&job->state, error);
}

static sg_status run_phases(sg_tuning *tuning, sg_surrogate_search *search, sg_error *error) {
    sg_tune_state *state = search->state;
    const sg_tune_request *request = search->request;
    const int each = sg_state_runs_each(state);
    const int spare = request->settings.runs > 0 ? request->settings.runs - least_runs(request) : 0;
    const int validation_share = sg_validation_share(state, spare);
    state->reserved = validation_share + each;
    sg_progress_expect(state, least_runs(request) + (sg_probes_most(search) + 6) * each, 8);
    SG_TRY(sg_preflight_run(state, error));
    state->reserved = validation_share + sg_state_runs_each(state);
    SG_TRY(sg_baseline_find(state, error));
    SG_TRY(sg_fitting_run(search, error));
    if (state->observer->is_stopped) {
        return SG_NEGATIVE;
    }
    SG_TRY(sg_validation_run(&tuning->validation, state, error));
    return sg_report_tuning(tuning, search, error);
}

sg_status sg_tune(sg_tuning *tuning, const sg_tune_request *request, sg_observer *observer,
                  sg_error *error) {
    *tuning = (sg_tuning){.step_count = request->settings.step_count};
    memcpy(tuning->steps, request->settings.steps, sizeof tuning->steps);
    sg_observer_begin(observer);
    tune_job job = {.state = {.settings = &request->settings,
                              .problem = &request->problem,
                              .restrictions = &request->wanted.restrictions,
                              .runner = &job.runner,
                              .observer = observer,
                              .journal.lock = -1}};
    sg_status status = prepare(&job, tuning, request, observer, error);
    if (status == SG_OK) {
        status = run_phases(tuning, &job.search, error);
    }
    if (status == SG_NEGATIVE && observer->is_stopped) {
        sg_error_set(error, "stopped after %d runs", job.state.started);
        if (tuning->directory != NULL) {
            sg_error_set(error, "%s; %s keeps them, and the same command resumes", error->message,
                         tuning->directory);
        }
    }
    sg_observer_tell(observer, SPLITGEN_WORKING);
    sg_state_clear(&job.state);
    sg_surrogate_search_clear(&job.search);
    builtin_clear(&job.builtin);
    sg_command_line_clear(&job.runner.command);
    free(job.runner.folder);
    return status;
}

void sg_tuning_clear(sg_tuning *tuning) {
    for (int i = 0; i < tuning->doubt_count; i++) {
        sg_free(tuning->doubts[i].message);
    }
    sg_results_clear(&tuning->results);
    sg_free(tuning->directory);
    sg_free(tuning->simulator);
    sg_free(tuning->baseline);
    sg_free(tuning->reference);
    *tuning = (sg_tuning){0};
}

void sg_tuning_warn(const sg_tuning *tuning, sg_observer *observer) {
    for (const sg_doubt *doubt = tuning->doubts; doubt < tuning->doubts + tuning->doubt_count;
         doubt++) {
        sg_observer_warn(observer, "%s%s", doubt->is_grave ? "The fit is not to be believed. " : "",
                         doubt->message);
    }
    if (tuning->validation.is_baseline_best) {
        sg_observer_warn(observer, "The baseline wins, so %s is returned.", tuning->baseline);
    }
}
