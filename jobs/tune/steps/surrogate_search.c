/* Runs the searches of a tuning in memory: for the untuned optimum, and under a given norm. */
#include "jobs/tune/steps/surrogate_search.h"

#include "algebra/measure/norm.h"
#include "base/clock.h"
#include "base/memory.h"
#include "gen/kernel/search_rows.h"
#include "jobs/search/case.h"
#include "jobs/search/finding_scheme.h"
#include "runtime/parallel/coordinator.h"
#include "runtime/search/origin.h"

#include <math.h>
#include <string.h>

/* Past this, the next degree makes each step of the search too dear, and no runs could fit it. */
enum { MOST_FEATURES = 400 };

/* The effort of one round, unless the request names another. */
enum { STARTS_PER_VARIABLE = 1024, STARTS_AROUND_KNOWN = 256 };
static const double round_seconds = 6;

/* A thorough search goes on until so many islands agree on the best. */
enum { CONFIRMING_ISLANDS = 5, MOST_EXTENSIONS = 16 };
static const double thorough_seconds = 20;

/* --time is for all searches together: so many rounds, of which the untuned search counts as two.
 */
static const double rounds_in_all = 10;
static const double untuned_share = 2;

static int forward_progress(const splitgen_progress *progress, void *context) {
    (void)progress;
    return sg_progress_tell(((sg_surrogate_search *)context)->queue->progress);
}

static sg_status check_measure(const sg_problem *problem, const sg_measure *measure,
                               sg_error *error) {
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    return sg_measure_check(measure, &kind, error);
}

static bool can_take_next_degree(const sg_problem *problem, const sg_measure *measure) {
    const int degree = sg_structure_reach(&problem->structure, problem->order, 1) + 2 +
                       sg_problem_is_symmetric(problem);
    sg_error ignored;
    return degree <= sg_structure_traits(&problem->structure).most_degree &&
           check_measure(problem, measure, &ignored) == SG_OK &&
           sg_next_term_rows(problem) * (problem->is_complex ? 2 : 1) <= MOST_FEATURES;
}

sg_status sg_surrogate_search_init(sg_surrogate_search *search, const sg_tune_request *request,
                                   const char *title, sg_queue *queue,
                                   sg_tune_candidates *candidates, sg_error *error) {
    *search = (sg_surrogate_search){.request = request,
                                    .title = title,
                                    .queue = queue,
                                    .candidates = candidates,
                                    .relay = {.callback = forward_progress, .context = search}};
    const sg_problem *problem = &request->problem;
    sg_criteria natural = request->wanted;
    natural.measure = (sg_measure){sg_structure_traits(&problem->structure).simulation_measure, 1};
    natural.measure.step = can_take_next_degree(problem, &natural.measure);
    sg_task *task = &search->task;
    SG_TRY(sg_case_task(task, &(sg_case){.problem = problem}, &natural, error));
    SG_TRY(check_measure(problem, &request->wanted.measure, error));

    const sg_model *model = &task->model;
    sg_matrix mix;
    sg_model_get_mix(&mix, model);
    sg_feature_map *map = &search->map;
    *map = (sg_feature_map){.problem = &task->system.problem,
                            .rows = &task->rows,
                            .parts = model->parts,
                            .count = mix.rows - model->conditions};
    map->leading =
        natural.measure.step > 0 ? task->system.leading.count * model->parts : map->count;
    sg_matrix_init(&map->natural, map->count, mix.columns);
    memcpy(map->natural.entries, sg_matrix_row(&mix, model->conditions),
           (size_t)map->count * (size_t)mix.columns * sizeof(double));
    sg_matrix_clear(&mix);

    sg_effort effort = request->effort;
    effort.seconds *= untuned_share / rounds_in_all;
    effort.target = 0;
    effort.top = 1;
    return sg_driver_init(&search->driver, &(sg_host){.observer = &search->relay}, &request->wanted,
                          &effort, error);
}

void sg_surrogate_search_clear(sg_surrogate_search *search) {
    sg_driver_clear(&search->driver);
    sg_feature_map_clear(&search->map);
    if (search->task.spec.problem != NULL) {
        sg_task_clear(&search->task);
    }
}

static sg_status unless_stopped(const sg_surrogate_search *search, sg_status status,
                                sg_error *error) {
    return search->queue->progress->observer->is_stopped ? SG_FAIL(error, SG_NEGATIVE, "stopped")
                                                         : status;
}

/* Only a search that has found nothing in its share of the time gets the usual time limit. */
static sg_status search_untuned(sg_results *results, sg_surrogate_search *search, sg_error *error) {
    const sg_system *system = &search->task.system;
    const sg_effort *effort = &search->driver.effort;
    const bool is_unlikely = system->conditions.count > system->unknowns;
    sg_case wanted = {.problem = &search->request->problem,
                      .default_seconds = is_unlikely ? 1 : round_seconds};
    const sg_status status = sg_case_search(results, &search->driver, &wanted, error);
    if (status != SG_NEGATIVE || is_unlikely || effort->seconds > 0 || effort->starts > 0 ||
        search->queue->progress->observer->is_stopped) {
        return status;
    }
    sg_results_clear(results);
    wanted.default_seconds = SG_DEFAULT_SECONDS;
    return sg_case_search(results, &search->driver, &wanted, error);
}

void sg_surrogate_search_mark(const sg_surrogate_search *search, sg_tune_candidate *candidate,
                              sg_scheme_origin origin) {
    sg_notes *notes = &search->queue->journal->notes;
    sg_notes_set_origin(notes, search->title, candidate->key, origin);
    candidate->origin = sg_notes_origin(notes, search->title, candidate->key);
    sg_queue_save_notes(search->queue);
}

/* The kernel is compiled first, since that is not to use up the search's share of --time. */
const sg_tune_candidate *sg_surrogate_search_untuned(sg_surrogate_search *search) {
    const double began = sg_seconds();
    sg_task task;
    sg_error error;
    sg_status status = sg_case_task(&task, &(sg_case){.problem = &search->request->problem},
                                    &search->request->wanted, &error);
    sg_results results = {0};
    if (status == SG_OK) {
        status = sg_task_load(&task, NULL, INFINITY, &search->relay, &error);
        search->driver.host.linked = task.loaded.kernel;
        status = status == SG_OK ? search_untuned(&results, search, &error) : status;
        search->driver.host.linked = NULL;
        sg_task_clear(&task);
    }
    sg_queue_fail(search->queue, unless_stopped(search, status, &error), &error);
    sg_progress_note_search(search->queue->progress, sg_seconds() - began, untuned_share);
    sg_tune_candidate *untuned = NULL;
    if (sg_queue_is_open(search->queue) && results.items != NULL) {
        search->starts += results.starts;
        search->islands += results.islands;
        untuned = sg_tune_candidates_add(search->candidates, &results.items->scheme);
        sg_surrogate_search_mark(
            search, untuned,
            (sg_scheme_origin){SG_UNTUNED, results.items->hits, results.items->islands});
    }
    sg_results_clear(&results);
    return untuned;
}

static void set_norm(sg_surrogate_search *search, const sg_matrix *norm) {
    sg_model *model = &search->task.model;
    sg_matrix errors;
    sg_matrix_init_product(&errors, norm, &search->map.natural);
    sg_matrix mix;
    sg_matrix_init(&mix, model->conditions + errors.rows, errors.columns);
    for (int row = 0; row < model->conditions; row++) {
        sg_matrix_row(&mix, row)[row] = 1;
    }
    memcpy(sg_matrix_row(&mix, model->conditions), errors.entries,
           (size_t)errors.rows * (size_t)errors.columns * sizeof(double));
    sg_model_set_mix(model, &mix);
    sg_matrix_clear(&mix);
    sg_matrix_clear(&errors);
}

static bool is_usual(const sg_surrogate_search *search) {
    const sg_effort *effort = &search->request->effort;
    return effort->seconds == 0 && effort->starts == 0;
}

static sg_stopping stopping_of(const sg_surrogate_search *search, double share) {
    const sg_effort *effort = &search->request->effort;
    const double seconds = is_usual(search) ? round_seconds : effort->seconds / rounds_in_all;
    const double starts = is_usual(search)
                              ? STARTS_PER_VARIABLE * fmax(search->task.model.variables, 1)
                              : (double)effort->starts;
    return (sg_stopping){
        .deadline = seconds > 0 ? sg_seconds() + fmax(share * seconds, 0.02) : INFINITY,
        .starts = starts > 0 ? (int64_t)fmax(share * starts, SG_GENERATION) : INT64_MAX};
}

static sg_status run_stream(sg_store *store, sg_surrogate_search *search, const char *name,
                            const double *origin, sg_stopping stopping, sg_error *error) {
    const sg_effort *effort = &search->driver.effort;
    char *stream = sg_format("%s%s --seed %ld --shard %d/%d", name, origin != NULL ? " nearby" : "",
                             effort->seed, effort->shard, effort->shards);
    const sg_search_run run = {
        .workers = {&search->task.model, &search->task.spec, stream, origin, effort->threads},
        .stopping = stopping,
        .observer = &search->relay};
    sg_ending ending = SG_RUNNING;
    const sg_status status = sg_coordinator_run(&ending, store, NULL, &run, error);
    sg_free(stream);
    return unless_stopped(search, status, error);
}

static bool is_confirmed(const sg_store *store) {
    sg_findings findings;
    sg_campaign_findings(&findings, &store->campaign);
    const int64_t islands = sg_findings_best_islands(&findings);
    sg_findings_clear(&findings);
    return islands >= CONFIRMING_ISLANDS;
}

static sg_status explore(sg_store *store, sg_surrogate_search *search,
                         const sg_norm_request *request, sg_error *error) {
    if (search->task.model.batch == NULL) {
        SG_TRY(unless_stopped(
            search, sg_task_load(&search->task, NULL, INFINITY, &search->relay, error), error));
    }
    set_norm(search, request->norm);
    sg_stopping stopping = stopping_of(search, request->share);
    double origin[SG_MAX_VARIABLES];
    double misfit = 0;
    sg_error ignored;
    if (request->known != NULL &&
        sg_origin_find(origin, &misfit, &search->task.model, request->known, &ignored) == SG_OK) {
        const sg_stopping brief = {.deadline = stopping.deadline, .starts = STARTS_AROUND_KNOWN};
        SG_TRY(run_stream(store, search, request->name, origin, brief, error));
        stopping.starts += stopping.starts < INT64_MAX ? STARTS_AROUND_KNOWN : 0;
    }
    SG_TRY(run_stream(store, search, request->name, NULL, stopping, error));
    if (!request->is_thorough || !is_usual(search)) {
        return SG_OK;
    }
    const int64_t more = stopping.starts;
    stopping.deadline += thorough_seconds - round_seconds;
    for (int i = 1; i < MOST_EXTENSIONS && !is_confirmed(store) && sg_seconds() < stopping.deadline;
         i++) {
        stopping.starts += more;
        SG_TRY(run_stream(store, search, request->name, NULL, stopping, error));
    }
    return SG_OK;
}

void sg_surrogate_search_run(sg_findings *findings, sg_surrogate_search *search,
                             const sg_norm_request *request) {
    const double began = sg_seconds();
    sg_store store;
    sg_error error;
    sg_store_init_in_memory(&store, &search->task.spec);
    if (sg_queue_is_open(search->queue)) {
        sg_queue_fail(search->queue, explore(&store, search, request, &error), &error);
    }
    sg_campaign_findings(findings, &store.campaign);
    search->starts += sg_campaign_starts(&store.campaign);
    search->islands += sg_campaign_islands(&store.campaign);
    sg_store_close(&store);
    sg_progress_note_search(search->queue->progress, sg_seconds() - began, request->share);
}

const sg_tune_candidate *sg_surrogate_search_add(sg_surrogate_search *search,
                                                 const sg_finding *finding, sg_origin_kind kind) {
    sg_scheme scheme = {0};
    if (!sg_finding_refine(&scheme, finding, &search->task)) {
        return NULL;
    }
    sg_tune_candidate *candidate = sg_tune_candidates_add(search->candidates, &scheme);
    sg_scheme_clear(&scheme);
    sg_surrogate_search_mark(search, candidate,
                             (sg_scheme_origin){kind, finding->hits, finding->islands});
    return candidate;
}
