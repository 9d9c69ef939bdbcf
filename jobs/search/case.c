#include "jobs/search/case.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "cli/report/progress.h"
#include "cli/report/results.h"
#include "gen/kernel/emit.h"
#include "jobs/kernel_folder.h"
#include "runtime/search/origin.h"
#include "scheme/scheme_json.h"

#include <inttypes.h>

typedef struct {
    cli_driver *driver;
    const cli_case *wanted;
    double began;
    cli_job job;
    sg_store store;
    double origin[SG_MAX_VARIABLES];
    sg_text stream_name;
} search;

static sg_status init_job(cli_job *job, const cli_case *wanted, const cli_arguments *arguments,
                          sg_error *error) {
    cli_wish wish;
    SG_TRY(cli_wish_read(&wish, arguments, wanted->problem, error));
    sg_text texts[3] = {{0}};
    sg_problem_format(&texts[0], wanted->problem);
    cli_wish_format(&texts[1], &wish);
    if (wanted->parent != NULL) {
        json_t *parent = sg_scheme_to_json(wanted->parent);
        sg_json_format(&texts[2], parent);
        json_decref(parent);
    }
    const sg_status status =
        cli_job_init(job, texts[0].bytes, texts[1].bytes, sg_text_string(&texts[2]), error);
    for (int i = 0; i < SG_COUNT(texts); i++) {
        sg_text_clear(&texts[i]);
    }
    return status;
}

static sg_status choose_stream(search *state, sg_error *error) {
    const cli_effort *effort = &state->driver->effort;
    sg_text_printf(&state->stream_name, "--seed %ld --shard %d/%d", effort->seed, effort->shard,
                   effort->shards);
    if (effort->from == NULL) {
        return SG_OK;
    }
    const sg_model *model = &state->job.model;
    double misfit = 0;
    if (sg_origin_find(state->origin, &misfit, model, &state->driver->from.table, error) != SG_OK) {
        sg_error_prefix(error, "cannot start from %s", effort->from);
        return SG_INVALID;
    }
    if (misfit > 1e-3) {
        fprintf(stderr,
                "%s does not have this problem's structure, so the search starts up to %.2g away "
                "from it.\n",
                effort->from, misfit);
    }
    sg_text_printf(&state->stream_name, " --from %016" PRIx64,
                   sg_hash(state->origin, (size_t)model->variables * sizeof(double)));
    return SG_OK;
}

/* For the user to read and build; it is never compiled from there, and replaces nothing. */
static sg_status write_kernel_source(const search *state, sg_error *error) {
    char *path = sg_format("%s/kernel.c", state->wanted->directory);
    const bool is_wanted = state->driver->linked == NULL && !sg_path_exists(path);
    sg_free(path);
    const sg_status status =
        is_wanted ? cli_kernel_folder_write(state->wanted->directory, &state->job.system,
                                            SG_DEFAULT_PREFIX, error)
                  : SG_OK;
    return status == SG_INVALID ? SG_OK : status;
}

/* More conditions than unknowns are met only by schemes of a smaller ansatz. A small problem
 * stumbles on those; a large one compiles for minutes and never does. And the linear algebra is
 * dense: past the limit on variables, one step of a descent takes seconds. */
static sg_status check_size(const sg_system *system, sg_error *error) {
    enum { MOST_SURPLUS_CONDITIONS = 100, MOST_VARIABLES = 256 };
    if (system->conditions.count > system->unknowns + MOST_SURPLUS_CONDITIONS) {
        return SG_FAIL(error, SG_INVALID,
                       "there are %d conditions and only %d unknowns; lower the order, raise -s, "
                       "or search with --ansatz composition, which has the fewest conditions",
                       system->conditions.count, system->unknowns);
    }
    const int most = system->problem.is_complex ? MOST_VARIABLES / 2 : MOST_VARIABLES;
    if (system->unknowns > most) {
        return SG_FAIL(error, SG_INVALID,
                       "a search takes up to %d %s unknowns, not %d; lower -s, or choose an "
                       "--ansatz with more structure",
                       most, system->problem.is_complex ? "complex" : "real", system->unknowns);
    }
    return SG_OK;
}

/* A folder that is taken is refused before compiling, and a new one is made only after. */
static sg_status prepare(search *state, sg_error *error) {
    const char *directory = state->wanted->directory;
    cli_job *job = &state->job;
    SG_TRY(check_size(&job->system, error));
    SG_TRY(cli_job_model(job, error));
    SG_TRY(choose_stream(state, error));
    const bool exists = sg_store_exists(directory);
    if (exists) {
        SG_TRY(sg_store_open(&state->store, directory, &job->subject, error));
    }
    cli_driver_catch_signals();
    SG_TRY(cli_job_load(job, state->driver->linked, state->driver->interrupt, error));
    if (!exists) {
        SG_TRY(sg_store_open(&state->store, directory, &job->subject, error));
    }
    return write_kernel_source(state, error);
}

static sg_stopping stopping_of(const search *state) {
    const cli_effort *effort = &state->driver->effort;
    const bool is_open_ended = effort->seconds == 0 && effort->starts == 0 && effort->target == 0;
    const double seconds = is_open_ended         ? state->wanted->patience
                           : effort->seconds > 0 ? effort->seconds
                                                 : INFINITY;
    /* Compiling may have used up a short time; a search that makes no start would say nothing. */
    return (sg_stopping){.deadline =
                             fmax(state->began + seconds, sg_seconds() + fmin(seconds, 0.2)),
                         .starts = effort->starts > 0 ? effort->starts : INT64_MAX,
                         .target = effort->target,
                         .until_settled = is_open_ended};
}

static sg_status run(search *state, sg_ending *ending, sg_error *error) {
    cli_driver *driver = state->driver;
    cli_progress_line line;
    cli_progress_begin(&line, state->wanted->directory, state->began,
                       sg_campaign_starts(&state->store.campaign));
    const sg_run run = {
        .workers = {&state->job.model, &state->job.subject, state->stream_name.bytes,
                    driver->effort.from != NULL ? state->origin : NULL, driver->effort.threads},
        .stopping = stopping_of(state),
        .interrupt = driver->interrupt,
        .show = cli_progress_show,
        .context = &line};
    cli_driver_offer(driver, &run.workers);
    const sg_status status = sg_run_search(ending, &state->store, &driver->cluster, &run, error);
    cli_progress_end(&line, status == SG_OK ? *ending : SG_ENDED_BY_FAILURE,
                     sg_campaign_starts(&state->store.campaign));
    return status;
}

static const char *advice_on_nothing(const cli_job *job, sg_ending ending) {
    const sg_model *model = &job->model;
    if (model->conditions / model->parts > job->system.unknowns) {
        return job->wish.pair_kind != SG_PAIR_NONE || job->system.problem.ansatz == SG_COMPOSITION
                   ? "raise -s"
                   : "raise -s, or choose an --ansatz with more structure";
    }
    if (ending == SG_ENDED_BY_SIGNAL) {
        return "the same command resumes";
    }
    if (model->bound_count > 0 || model->restrictions.real_rows != 0) {
        return "loosen the bounds, raise -s or search for longer";
    }
    if (job->wish.pair_kind != SG_PAIR_NONE) {
        return "partners that estimate nothing are discarded; change -s or --share";
    }
    return job->system.problem.is_complex ? "change -s or search for longer"
                                          : "change -s, add --complex or search for longer";
}

static sg_status conclude(cli_results *results, const search *state, sg_ending ending,
                          sg_error *error) {
    const cli_effort *effort = &state->driver->effort;
    /* At high orders, measuring a scheme takes long for someone who has asked to stop. */
    const bool is_hurried = ending == SG_ENDED_BY_SIGNAL && state->job.system.leading.count > 100;
    cli_results_init(results, &state->store.campaign, &state->job, 0, is_hurried ? 1 : effort->top);
    if (results->count == 0) {
        const cli_job *job = &state->job;
        return SG_FAIL(error, SG_NEGATIVE,
                       "no scheme found in %" PRId64
                       " starts: there are %d conditions and %d unknowns; %s",
                       results->starts, job->model.conditions / job->model.parts,
                       job->system.unknowns, advice_on_nothing(job, ending));
    }
    if (effort->target > 0 && results->items[0].objective > effort->target) {
        fprintf(stderr, "The target %g was not reached.\n", effort->target);
    }
    return cli_result_write_best(state->wanted->directory, &results->items[0], error);
}

sg_status cli_case_search(cli_results *results, cli_driver *driver, const cli_case *wanted,
                          sg_error *error) {
    *results = (cli_results){0};
    search state = {.driver = driver, .wanted = wanted, .began = sg_seconds(), .store.lock = -1};
    SG_TRY(init_job(&state.job, wanted, driver->arguments, error));
    sg_ending ending = SG_RUNNING;
    sg_status status = prepare(&state, error);
    if (status == SG_OK) {
        status = run(&state, &ending, error);
    }
    if (status == SG_OK) {
        status = conclude(results, &state, ending, error);
    }
    sg_store_close(&state.store);
    sg_text_clear(&state.stream_name);
    cli_job_clear(&state.job);
    return status;
}

sg_status cli_case_report(cli_driver *driver, const cli_case *wanted, sg_error *error) {
    cli_results results;
    const sg_status status = cli_case_search(&results, driver, wanted, error);
    if (results.count > 0 || (results.title != NULL && driver->effort.is_json)) {
        cli_results_print(&results, driver->effort.is_json);
    }
    if (status == SG_OK) {
        fprintf(stderr, "Wrote %s/best.json.\n", wanted->directory);
    }
    cli_results_clear(&results);
    return status;
}
