/* Sets up the simulator and the folder, and hands over to the plan for --tolerance or --steps. */
#include "jobs/tune/tune.h"

#include "base/memory.h"
#include "jobs/search/naming.h"
#include "jobs/tune/builtin.h"
#include "jobs/tune/report.h"
#include "jobs/tune/steps/plan.h"
#include "jobs/tune/tolerance/plan.h"
#include "runtime/campaign/store.h"
#include "runtime/tune/resume.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_LIMIT = 200 };

/* Owns the parts. Each phase is given only those that it needs. */
typedef struct {
    sg_builtin builtin;
    sg_runner runner;
    sg_journal journal;
    sg_budget budget;
    sg_tune_progress progress;
    sg_queue queue;
    sg_tune_candidates candidates;
    sg_variants variants;
    sg_surrogate_search search;
    sg_reference_runs reference;
    sg_evaluator evaluator;
} tune_job;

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
        sg_text_printf(&path, "-%06x",
                       (unsigned)(sg_hash(request->command, strlen(request->command)) >> 40));
    }
    sg_text_printf(&path, "%s%.*s%s%s%s", problem->operators > 2 ? "-" : "",
                   problem->operators > 2 ? problem->operators : 0, "abcd",
                   problem->structure.has_gradient ? "-gradient" : "",
                   problem->is_complex ? "-complex" : "",
                   problem->structure.is_processed ? "-processed" : "");
    return sg_text_take(&path);
}

static char *title_of(const sg_tune_request *request) {
    if (request->tolerance == 0) {
        return sg_name_title(&request->problem, &request->wanted);
    }
    sg_text title = {0};
    sg_text_add_size(&title, "--tolerance ", request->tolerance);
    for (int k = 0; k < request->problem.operators; k++) {
        sg_text_printf(&title, k == 0 ? " --cost %g" : ",%g", request->costs.of[k]);
    }
    return sg_text_take(&title);
}

static void connect_parts(tune_job *job, const sg_tune_request *request, sg_observer *observer) {
    const sg_problem *problem = &request->problem;
    const sg_table_form form = {problem->operators, problem->structure.has_gradient,
                                problem->is_complex, problem->structure.is_processed};
    const double flows = (double)problem->stages * problem->operators *
                         (double)FLINT_MAX(request->steps[0], request->steps[1]);
    *job = (tune_job){.runner = {.simulate = request->simulate,
                                 .context = request->context,
                                 .form = form,
                                 .jobs = request->command != NULL ? request->jobs : 1},
                      .journal.lock = -1,
                      .progress = {.observer = observer, .budget = &job->budget},
                      .queue = {.runner = &job->runner,
                                .command = request->command,
                                .journal = &job->journal,
                                .budget = &job->budget,
                                .progress = &job->progress,
                                .timeout = request->timeout,
                                .long_run = flows > 0 ? flows : INFINITY,
                                .regular_steps = 1},
                      .candidates = {.form = form, .costs = request->costs},
                      .reference.of_case[1].error = NAN,
                      .evaluator = {.queue = &job->queue,
                                    .reference = &job->reference,
                                    .norm = request->norm,
                                    .cases = request->cases,
                                    .step_unit = request->multiple_of}};
    sg_budget_init(&job->budget, request->runs, request->cases, request->step_count);
}

static sg_status choose_simulator(tune_job *job, sg_tuning *tuning, const sg_tune_request *request,
                                  sg_observer *observer, sg_error *error) {
    if (request->command != NULL) {
        tuning->simulator = sg_plain_text(request->command, NAME_LIMIT);
        return sg_command_line_split(&job->runner.command, request->command, error);
    }
    if (request->jobs > 1 || request->timeout > 0) {
        sg_observer_warn(observer, "--jobs and --timeout are for a program of --run; this "
                                   "simulator makes one run at a time, each to its end.");
    }
    if (request->testbed == NULL) {
        tuning->simulator = sg_strdup("a function of the caller");
        return SG_OK;
    }
    tuning->simulator = sg_format("%s up to t = %g", request->testbed->name, request->t_end);
    job->runner.simulate = sg_builtin_simulate;
    job->runner.context = &job->builtin;
    return sg_builtin_init(&job->builtin, request, error);
}

static sg_status check_allowed(const sg_variants *variants, sg_error *error) {
    for (int i = 0; i < variants->count; i++) {
        if (variants->items[i].is_allowed) {
            return SG_OK;
        }
    }
    return SG_FAIL(error, SG_INVALID,
                   "the catalog has no scheme to start from under these restrictions; leave out "
                   "one of -p, -s, --ansatz, --outer and --bound%s",
                   variants->request->wanted.restrictions.positive_rows != 0 &&
                           !variants->request->problem.is_complex
                       ? ", or add --complex, which --positive needs above order 2"
                       : ", or tune that problem with --steps");
}

static sg_status prepare(tune_job *job, sg_tuning *tuning, const sg_tune_request *request,
                         sg_observer *observer, sg_error *error) {
    const int least = sg_budget_least(request->cases, request->step_count);
    if (request->runs > 0 && request->runs < least) {
        return SG_FAIL(error, SG_INVALID,
                       "checking the simulator, the reference and the first schemes take %d runs; "
                       "raise --runs, to %d or more for a gain",
                       least, (request->tolerance > 0 ? 8 : 3) * least);
    }
    SG_TRY(choose_simulator(job, tuning, request, observer, error));
    if (request->tolerance == 0) {
        SG_TRY(sg_surrogate_search_init(&job->search, request, tuning->results.title, &job->queue,
                                        &job->candidates, error));
    }
    SG_TRY(sg_variants_init(&job->variants, request, &job->candidates, error));
    SG_TRY(check_allowed(&job->variants, error));
    tuning->directory = directory_of(request, &job->runner.command);
    if (tuning->directory != NULL && sg_store_exists(tuning->directory)) {
        return SG_FAIL(error, SG_INVALID,
                       "%s holds the campaign of a search; choose another folder with -o",
                       tuning->directory);
    }
    SG_TRY(sg_journal_open(&job->journal, tuning->directory, job->runner.form, observer, error));
    if (request->command != NULL) { /* absolute, since the program may change its folder */
        job->runner.folder = realpath(job->journal.folder, NULL);
        if (job->runner.folder == NULL) {
            return SG_FAIL(error, SG_ENVIRONMENT, "cannot find %s: %s", job->journal.folder,
                           strerror(errno));
        }
    }
    return sg_journal_save_notes(&job->journal, error);
}

static void note_evidence(sg_tuning *tuning, const tune_job *job) {
    tuning->reference = sg_plain_text(job->reference.candidate->scheme.name, NAME_LIMIT);
    tuning->reference_steps =
        sg_reference_steps(&job->reference, sg_reference_worst_case(&job->reference));
    tuning->reference_error = sg_reference_error(&job->reference);
    tuning->noise = sg_evaluator_scale(&job->evaluator, job->evaluator.noise);
    tuning->runs = job->progress.runs;
    tuning->run_seconds = job->progress.run_seconds;
    tuning->runs_kept = job->journal.count;
}

/* Under --tolerance a stop leaves a result, if one had been found. */
static sg_status run_plan(tune_job *job, sg_tuning *tuning, const sg_tune_request *request,
                          sg_error *error) {
    sg_queue *queue = &job->queue;
    const bool has_tolerance = request->tolerance > 0;
    sg_resume_check(queue, request->cases, has_tolerance ? SG_MOST_HELD_OUT_CASES : 1);
    const bool is_resumed = sg_queue_is_open(queue);
    if (is_resumed && has_tolerance) {
        sg_tune_to_tolerance(tuning, &job->evaluator, &job->reference, &job->variants, error);
    } else if (is_resumed) {
        sg_tune_at_steps(tuning, &job->evaluator, &job->reference, &job->variants, &job->search);
    }
    if (is_resumed && queue->status == SG_INVALID && !job->journal.notes.is_checked) {
        sg_resume_forget_faulty(&job->journal);
        sg_journal_save_notes(&job->journal, error);
    }
    if (!sg_queue_is_open(queue) && !(has_tolerance && queue->status == SG_NEGATIVE &&
                                      tuning->cause == NULL && tuning->results.count > 0)) {
        tuning->cause = NULL;
        *error = queue->error;
        return queue->status;
    }
    note_evidence(tuning, job);
    return tuning->cause != NULL ? SG_NEGATIVE
                                 : sg_report_write(tuning, request, &job->journal, error);
}

sg_status sg_tune(sg_tuning *tuning, const sg_tune_request *request, sg_observer *observer,
                  sg_error *error) {
    const sg_scheme_standing none = {.steps = NAN, .cost = NAN, .error = NAN};
    *tuning = (sg_tuning){.tolerance = request->tolerance,
                          .step_count = request->step_count,
                          .norm = request->norm,
                          .results.title = title_of(request),
                          .result = none,
                          .baseline = none,
                          .strang = none,
                          .reach = {.step_margin = NAN, .worst_error = NAN},
                          .observed_order = NAN,
                          .equal_error_cost = NAN};
    memcpy(tuning->steps, request->steps, sizeof tuning->steps);
    sg_observer_begin(observer);
    tune_job *job = SG_NEW(tune_job, 1);
    connect_parts(job, request, observer);
    sg_status status = prepare(job, tuning, request, observer, error);
    if (status == SG_OK) {
        status = run_plan(job, tuning, request, error);
    }
    if (status == SG_NEGATIVE && observer->is_stopped && tuning->cause == NULL) {
        sg_error_set(error, "stopped after %d runs", job->progress.runs);
        if (tuning->directory != NULL) {
            sg_error_set(error, "%s; %s keeps them, and the same command resumes", error->message,
                         tuning->directory);
        }
    }
    sg_observer_tell(observer, SPLITGEN_WORKING);
    sg_queue_clear(&job->queue);
    sg_surrogate_search_clear(&job->search);
    sg_variants_clear(&job->variants);
    sg_tune_candidates_clear(&job->candidates);
    sg_journal_close(&job->journal);
    sg_builtin_clear(&job->builtin);
    sg_command_line_clear(&job->runner.command);
    free(job->runner.folder);
    sg_free(job);
    return status;
}
