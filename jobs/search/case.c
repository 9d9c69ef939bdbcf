#include "jobs/search/case.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"
#include "gen/kernel/emit.h"
#include "jobs/kernel_folder.h"
#include "jobs/search/longer_origin.h"
#include "jobs/search/ranks.h"
#include "runtime/parallel/coordinator.h"
#include "runtime/search/origin.h"
#include "scheme/processor/find.h"
#include "scheme/scheme_json.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    const sg_driver *driver;
    const sg_case *wanted;
    sg_observer *observer;
    sg_task task;
    sg_store store;
    double origin[SG_MAX_VARIABLES];
    sg_text stream_name;
    double preparation; /* the seconds before the first start */
} case_state;

static sg_status init_task(sg_task *task, const sg_case *wanted, const sg_criteria *criteria,
                           sg_error *error) {
    SG_TRY(sg_criteria_check(criteria, wanted->problem, error));
    sg_text texts[3] = {{0}};
    sg_problem_format(&texts[0], wanted->problem);
    sg_criteria_format(&texts[1], criteria);
    if (wanted->parent != NULL) {
        json_t *parent = sg_scheme_to_json(wanted->parent);
        sg_json_format(&texts[2], parent);
        json_decref(parent);
    }
    const sg_status status =
        sg_task_init(task, texts[0].bytes, texts[1].bytes, sg_text_string(&texts[2]), error);
    for (int i = 0; i < SG_COUNT(texts); i++) {
        sg_text_clear(&texts[i]);
    }
    return status;
}

static sg_status choose_stream(case_state *state, sg_error *error) {
    const sg_effort *effort = &state->driver->effort;
    sg_text_printf(&state->stream_name, "--seed %ld --shard %d/%d", effort->seed, effort->shard,
                   effort->shards);
    if (effort->from == NULL) {
        return SG_OK;
    }
    const sg_model *model = &state->task.model;
    double misfit = 0;
    const sg_table *table = &state->driver->from.table;
    sg_status status = sg_origin_find(state->origin, &misfit, model, table, error);
    if (status == SG_NEGATIVE) {
        misfit = 0;
        status = sg_origin_shorten(state->origin, &state->task, table, state->observer, error);
    }
    if (status != SG_OK) {
        sg_error_prefix(error, "cannot start from %s", effort->from);
        return status;
    }
    if (misfit > 1e-3) {
        sg_observer_warn(
            state->observer,
            "%s does not have this problem's structure, so the search starts up to %.2g away "
            "from it.",
            effort->from, misfit);
    }
    sg_text_printf(&state->stream_name, " --from %016" PRIx64,
                   sg_hash(state->origin, (size_t)model->variables * sizeof(double)));
    return SG_OK;
}

/* For the user to read and build; it is never compiled from there, and replaces nothing. */
static sg_status write_kernel_source(const case_state *state, sg_error *error) {
    char *path = sg_format("%s/kernel.c", state->wanted->directory);
    const bool is_wanted = state->driver->host.linked == NULL && !sg_path_exists(path);
    sg_free(path);
    const sg_status status =
        is_wanted ? sg_kernel_folder_write(state->wanted->directory, &state->task.system,
                                           SG_DEFAULT_PREFIX, error)
                  : SG_OK;
    return status == SG_INVALID ? SG_OK : status;
}

/* More conditions than unknowns are met only by schemes of a smaller ansatz. With a large surplus,
 * the kernel takes minutes to compile, and the search of that ansatz is done by then. And the
 * linear algebra is dense: past the limit on variables, one step of a descent takes seconds. */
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
    const sg_problem *problem = &system->problem;
    return problem->structure.is_processed
               ? sg_processor_check_room(problem->stages, problem->structure.kind, problem->order,
                                         error)
               : SG_OK;
}

sg_status sg_case_task(sg_task *task, const sg_case *wanted, const sg_criteria *criteria,
                       sg_error *error) {
    SG_TRY(init_task(task, wanted, criteria, error));
    sg_status status = check_size(&task->system, error);
    if (status == SG_OK) {
        status = sg_task_model(task, error);
    }
    if (status != SG_OK) {
        sg_task_clear(task);
    }
    return status;
}

/* A folder that is taken is refused before compiling, and a new one is made only after. SG_NEGATIVE
 * if compiling was cut short; there is a campaign then too. */
static sg_status prepare(case_state *state, sg_error *error) {
    const char *directory = state->wanted->directory;
    sg_task *task = &state->task;
    SG_TRY(choose_stream(state, error));
    const bool exists = directory != NULL && sg_store_exists(directory);
    if (exists) {
        SG_TRY(sg_store_open(&state->store, directory, &task->spec, error));
    } else if (directory != NULL) {
        SG_TRY(sg_store_refuse_tuning(directory, error));
    }
    sg_observer_tell(state->observer, SPLITGEN_COMPILING);
    const double seconds = state->driver->effort.seconds;
    const sg_status status = sg_task_load(task, state->driver->host.linked,
                                          seconds > 0 ? state->observer->began + seconds : INFINITY,
                                          state->observer, error);
    if (status != SG_OK || directory == NULL) {
        if (!exists) {
            sg_store_init_in_memory(&state->store, &task->spec);
        }
        return status;
    }
    if (!exists) {
        SG_TRY(sg_store_open(&state->store, directory, &task->spec, error));
    }
    return write_kernel_source(state, error);
}

static sg_stopping stopping_of(const case_state *state) {
    const sg_effort *effort = &state->driver->effort;
    const bool is_open_ended = effort->seconds == 0 && effort->starts == 0 && effort->target == 0;
    const double seconds = is_open_ended         ? state->wanted->default_seconds
                           : effort->seconds > 0 ? effort->seconds
                                                 : INFINITY;
    /* Compiling may have used up a short time; a search that makes no start would say nothing. */
    return (sg_stopping){
        .deadline = fmax(state->observer->began + seconds, sg_seconds() + fmin(seconds, 0.2)),
        .starts = effort->starts > 0 ? effort->starts : INT64_MAX,
        .target = effort->target,
        .until_settled = is_open_ended};
}

static sg_status run(case_state *state, sg_ending *ending, sg_error *error) {
    static const char *const reasons[] = {
        [SG_ENDED_BY_TIME] = "the time is up",
        [SG_ENDED_BY_STARTS] = "the starts are done",
        [SG_ENDED_BY_TARGET] = "the target is reached",
        [SG_ENDED_SETTLED] = "nothing improves any more (--time searches on)",
        [SG_ENDED_BY_CALLER] = "interrupted and saved (the same command resumes)",
        [SG_ENDED_BY_FAILURE] = "stopped"};
    const sg_driver *driver = state->driver;
    const char *directory = state->wanted->directory != NULL ? state->wanted->directory : "Search";
    const int64_t earlier = sg_campaign_starts(&state->store.campaign);
    if (earlier > 0) {
        sg_observer_notice(state->observer, "Resuming %s at %" PRId64 " starts.", directory,
                           earlier);
    }
    const sg_search_run run = {
        .workers = {&state->task.model, &state->task.spec, state->stream_name.bytes,
                    driver->effort.from != NULL ? state->origin : NULL, driver->effort.threads},
        .stopping = stopping_of(state),
        .observer = state->observer};
    sg_ranks_offer(driver->host.cluster, &run.workers, run.stopping.deadline);
    state->preparation = sg_seconds() - state->observer->began;
    const sg_status status =
        sg_coordinator_run(ending, &state->store, driver->host.cluster, &run, error);
    sg_observer_notice(state->observer, "%s: %" PRId64 " starts in %.1f s; %s.", directory,
                       sg_campaign_starts(&state->store.campaign) - earlier,
                       sg_seconds() - state->observer->began,
                       reasons[status == SG_OK ? *ending : SG_ENDED_BY_FAILURE]);
    return status;
}

static const char *advice_on_nothing(const sg_task *task, sg_ending ending) {
    const sg_model *model = &task->model;
    if (model->conditions / model->parts > task->system.unknowns) {
        const sg_problem *problem = &task->system.problem;
        const bool has_no_smaller_ansatz =
            problem->ansatz == SG_COMPOSITION || problem->structure.is_processed ||
            (problem->structure.has_gradient && problem->ansatz == SG_SYMMETRIC);
        return task->criteria.pair_kind != SG_PAIR_NONE || has_no_smaller_ansatz
                   ? "raise -s"
                   : "raise -s, or choose an --ansatz with more structure";
    }
    if (ending == SG_ENDED_BY_CALLER) {
        return "the same command resumes";
    }
    if (task->criteria.measure.kind == SG_ENERGY) {
        return model->bound_count > 0
                   ? "it must also be stable, so lower --step, loosen the bounds or raise -s"
                   : "it must also be stable, so lower --step or raise -s";
    }
    if (model->bound_count > 0 || model->restrictions.real_rows != 0) {
        return "loosen the bounds, raise -s or search for longer";
    }
    if (task->criteria.pair_kind != SG_PAIR_NONE) {
        return "partners that estimate nothing are discarded; change -s or --share";
    }
    return task->system.problem.is_complex ? "change -s or search for longer"
                                           : "change -s, add --complex or search for longer";
}

static void warn_of_kernel(const sg_result *best, const sg_criteria *criteria,
                           sg_observer *observer) {
    const double usual_step = 0.5;
    if (criteria->measure.step == 0 && best->lem > 0 &&
        best->next_term * usual_step * usual_step > best->lem) {
        sg_observer_warn(observer,
                         "The best kernel's next error term is the larger one from step size %.2g "
                         "on; --step H weighs both.",
                         sqrt(best->lem / best->next_term));
    }
    if (criteria->restrictions.positive_rows != 0) {
        sg_observer_warn(observer,
                         "--positive holds for the kernel. The processor or its inverse "
                         "steps backwards, so they need a problem that bears a few such steps.");
    }
}

static sg_status conclude(sg_results *results, const case_state *state, sg_ending ending,
                          sg_error *error) {
    const sg_effort *effort = &state->driver->effort;
    /* At high orders, measuring a scheme takes long for someone who has asked to stop. */
    const sg_system *system = &state->task.system;
    const bool is_hurried =
        ending == SG_ENDED_BY_CALLER &&
        system->leading.count > (system->problem.structure.is_processed ? 20 : 100);
    sg_results_init(results, &state->store.campaign, &state->task, 0, is_hurried ? 1 : effort->top);
    if (results->count == 0 && ending == SG_ENDED_BY_TIME && results->starts < SG_GENERATION) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the time was up after %" PRId64 " starts; setting up and compiling the "
                       "kernel took %.1f s of it; raise --time",
                       results->starts, state->preparation);
    }
    if (results->count == 0) {
        const sg_task *task = &state->task;
        return SG_FAIL(error, SG_NEGATIVE,
                       "no scheme found in %" PRId64
                       " starts: there are %d conditions and %d unknowns; %s",
                       results->starts, task->model.conditions / task->model.parts,
                       task->system.unknowns, advice_on_nothing(task, ending));
    }
    if (effort->target > 0 && results->items[0].objective > effort->target) {
        sg_observer_warn(state->observer, "The target %g was not reached.", effort->target);
    }
    if (state->wanted->problem->structure.is_processed) {
        warn_of_kernel(results->items, &state->task.criteria, state->observer);
    }
    const int kick = sg_result_imitated_gradient(results->items);
    if (kick >= 0) {
        const sg_frame frame = sg_problem_frame(state->wanted->problem);
        sg_observer_warn(
            state->observer,
            "The best scheme imitates a force gradient, by a tiny drift between the large opposite "
            "kicks %s and %s. Such schemes have many near copies and amplify rounding; --bound 1 "
            "rules them out, and --gradient takes the gradient itself.",
            sg_entry_name(frame, kick).text, sg_entry_name(frame, kick + 2).text);
    }
    const char *directory = state->wanted->directory;
    return directory != NULL ? sg_result_write_best(directory, &results->items[0], error) : SG_OK;
}

/* What earlier runs have found still counts. `error` holds the reason why this one did nothing. */
static sg_status conclude_unsearched(sg_results *results, const case_state *state,
                                     sg_error *error) {
    sg_results_init(results, &state->store.campaign, &state->task, 0, state->driver->effort.top);
    if (results->count == 0) {
        return SG_NEGATIVE;
    }
    sg_observer_warn(state->observer, "Nothing was added: %s.", error->message);
    return sg_result_write_best(state->wanted->directory, &results->items[0], error);
}

sg_status sg_case_search(sg_results *results, const sg_driver *driver, const sg_case *wanted,
                         sg_error *error) {
    *results = (sg_results){0};
    case_state state = {
        .driver = driver, .wanted = wanted, .observer = driver->host.observer, .store.lock = -1};
    sg_observer_begin(state.observer);
    SG_TRY(sg_case_task(&state.task, wanted, &driver->criteria, error));
    sg_ending ending = SG_RUNNING;
    sg_status status = prepare(&state, error);
    if (status == SG_NEGATIVE) {
        status = conclude_unsearched(results, &state, error);
    } else if (status == SG_OK) {
        status = run(&state, &ending, error);
        status = status == SG_OK ? conclude(results, &state, ending, error) : status;
    }
    sg_store_close(&state.store);
    sg_text_clear(&state.stream_name);
    sg_task_clear(&state.task);
    return status;
}
