#include "jobs/tune/surrogate_search.h"

#include "algebra/measure/norm.h"
#include "base/clock.h"
#include "base/dense.h"
#include "base/memory.h"
#include "gen/kernel/search_rows.h"
#include "jobs/search/case.h"
#include "jobs/tune/baselines.h"
#include "jobs/tune/pace.h"
#include "runtime/parallel/run.h"
#include "runtime/search/origin.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"
#include "scheme/shape.h"

#include <complex.h>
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

static int relay(const splitgen_progress *progress, void *context) {
    (void)progress;
    return sg_pace_tell(((sg_scout *)context)->lab);
}

static bool can_take_next_degree(const sg_problem *problem, const sg_measure *measure) {
    const bool is_symmetric = sg_problem_is_symmetric(problem);
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                is_symmetric};
    const int degree =
        sg_structure_reach(&problem->structure, problem->order, 1) + 2 + is_symmetric;
    sg_error ignored;
    return degree <= sg_structure_most_degree(&problem->structure) &&
           sg_measure_check(measure, &kind, &ignored) == SG_OK &&
           sg_next_term_rows(problem) * (problem->is_complex ? 2 : 1) <= MOST_FEATURES;
}

static sg_status check_wish(const sg_tune_request *request, sg_error *error) {
    const sg_problem *problem = &request->problem;
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    return sg_measure_check(&request->wish.measure, &kind, error);
}

sg_status sg_scout_init(sg_scout *scout, const sg_tune_request *request, sg_lab *lab,
                        sg_error *error) {
    *scout = (sg_scout){.lab = lab, .relay = {.callback = relay, .context = scout}};
    const sg_problem *problem = &request->problem;
    sg_wish wish = request->wish;
    wish.measure = (sg_measure){sg_natural_measure(&problem->structure), 1};
    wish.measure.step = can_take_next_degree(problem, &wish.measure);
    sg_task *task = &scout->task;
    SG_TRY(sg_case_task(task, &(sg_case){.problem = problem}, &wish, error));
    SG_TRY(check_wish(request, error));

    const sg_model *model = &task->model;
    sg_matrix mix;
    sg_model_get_mix(&mix, model);
    scout->features = mix.rows - model->conditions;
    scout->leading =
        wish.measure.step > 0 ? task->system.leading.count * model->parts : scout->features;
    sg_matrix_init(&scout->natural, scout->features, mix.columns);
    memcpy(scout->natural.entries, sg_matrix_row(&mix, model->conditions),
           (size_t)scout->features * (size_t)mix.columns * sizeof(double));
    sg_matrix_clear(&mix);

    sg_effort effort = request->effort;
    effort.seconds *= untuned_share / rounds_in_all;
    effort.target = 0;
    effort.top = 1;
    return sg_driver_init(&scout->driver, &(sg_host){.observer = &scout->relay}, &request->wish,
                          &effort, error);
}

void sg_scout_clear(sg_scout *scout) {
    sg_driver_clear(&scout->driver);
    sg_matrix_clear(&scout->natural);
    if (scout->task.subject.problem != NULL) {
        sg_task_clear(&scout->task);
    }
}

static sg_status unless_stopped(const sg_scout *scout, sg_status status, sg_error *error) {
    return scout->lab->observer->is_stopped ? SG_FAIL(error, SG_NEGATIVE, "stopped") : status;
}

/* Only a search that has found nothing in its share of the time gets the usual patience. */
static sg_status search_untuned(sg_results *results, sg_scout *scout, sg_error *error) {
    const sg_system *system = &scout->task.system;
    const sg_effort *effort = &scout->driver.effort;
    const bool is_unlikely = system->conditions.count > system->unknowns;
    sg_case wanted = {.problem = &scout->lab->request->problem,
                      .patience = is_unlikely ? 1 : round_seconds};
    const sg_status status = sg_case_search(results, &scout->driver, &wanted, error);
    if (status != SG_NEGATIVE || is_unlikely || effort->seconds > 0 || effort->starts > 0 ||
        scout->lab->observer->is_stopped) {
        return status;
    }
    sg_results_clear(results);
    wanted.patience = SG_PATIENCE_SECONDS;
    return sg_case_search(results, &scout->driver, &wanted, error);
}

/* The kernel is compiled first, since that is not to use up the search's share of --time. */
sg_status sg_scout_untuned(sg_entrant **untuned, sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    const double began = sg_seconds();
    sg_task task;
    SG_TRY(sg_case_task(&task, &(sg_case){.problem = &lab->request->problem}, &lab->request->wish,
                        error));
    sg_results results = {0};
    sg_status status = sg_task_load(&task, NULL, INFINITY, &scout->relay, error);
    if (status == SG_OK) {
        scout->driver.host.linked = task.loaded.kernel;
        status = search_untuned(&results, scout, error);
        scout->driver.host.linked = NULL;
    }
    status = unless_stopped(scout, status, error);
    sg_pace_note_search(lab, sg_seconds() - began, untuned_share);
    if (status == SG_OK) {
        lab->starts += results.starts;
        lab->islands += results.islands;
        *untuned = sg_lab_enter(lab, &results.items->scheme);
        sg_lab_cast(lab, *untuned, SG_UNTUNED, results.items->hits, results.items->islands);
    }
    sg_results_clear(&results);
    sg_task_clear(&task);
    return status;
}

static void set_norm(sg_scout *scout, const sg_matrix *norm) {
    sg_model *model = &scout->task.model;
    sg_matrix errors;
    sg_matrix_init_product(&errors, norm, &scout->natural);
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

static bool is_usual(const sg_scout *scout) {
    const sg_effort *effort = &scout->lab->request->effort;
    return effort->seconds == 0 && effort->starts == 0;
}

static sg_stopping stopping_of(const sg_scout *scout, double share) {
    const sg_effort *effort = &scout->lab->request->effort;
    const double seconds = is_usual(scout) ? round_seconds : effort->seconds / rounds_in_all;
    const double starts = is_usual(scout)
                              ? STARTS_PER_VARIABLE * fmax(scout->task.model.variables, 1)
                              : (double)effort->starts;
    return (sg_stopping){
        .deadline = seconds > 0 ? sg_seconds() + fmax(share * seconds, 0.02) : INFINITY,
        .starts = starts > 0 ? (int64_t)fmax(share * starts, SG_GENERATION) : INT64_MAX};
}

static sg_status run_stream(sg_store *store, sg_scout *scout, const char *name,
                            const double *origin, sg_stopping stopping, sg_error *error) {
    const sg_effort *effort = &scout->driver.effort;
    char *stream = sg_format("%s%s --seed %ld --shard %d/%d", name, origin != NULL ? " nearby" : "",
                             effort->seed, effort->shard, effort->shards);
    const sg_run run = {
        .workers = {&scout->task.model, &scout->task.subject, stream, origin, effort->threads},
        .stopping = stopping,
        .observer = &scout->relay};
    sg_ending ending = SG_RUNNING;
    const sg_status status = sg_run_search(&ending, store, NULL, &run, error);
    sg_free(stream);
    return unless_stopped(scout, status, error);
}

static bool is_confirmed(const sg_store *store) {
    sg_findings findings;
    sg_campaign_findings(&findings, &store->campaign);
    const int64_t islands = sg_findings_best_islands(&findings);
    sg_findings_clear(&findings);
    return islands >= CONFIRMING_ISLANDS;
}

static sg_status explore(sg_store *store, sg_scout *scout, const sg_quest *quest, sg_error *error) {
    if (scout->task.model.batch == NULL) {
        SG_TRY(unless_stopped(
            scout, sg_task_load(&scout->task, NULL, INFINITY, &scout->relay, error), error));
    }
    set_norm(scout, quest->norm);
    sg_stopping stopping = stopping_of(scout, quest->share);
    double origin[SG_MAX_VARIABLES];
    double misfit = 0;
    sg_error ignored;
    if (quest->known != NULL &&
        sg_origin_find(origin, &misfit, &scout->task.model, quest->known, &ignored) == SG_OK) {
        const sg_stopping brief = {.deadline = stopping.deadline, .starts = STARTS_AROUND_KNOWN};
        SG_TRY(run_stream(store, scout, quest->name, origin, brief, error));
        stopping.starts += stopping.starts < INT64_MAX ? STARTS_AROUND_KNOWN : 0;
    }
    SG_TRY(run_stream(store, scout, quest->name, NULL, stopping, error));
    if (!quest->is_thorough || !is_usual(scout)) {
        return SG_OK;
    }
    const int64_t more = stopping.starts;
    stopping.deadline += thorough_seconds - round_seconds;
    for (int i = 1; i < MOST_EXTENSIONS && !is_confirmed(store) && sg_seconds() < stopping.deadline;
         i++) {
        stopping.starts += more;
        SG_TRY(run_stream(store, scout, quest->name, NULL, stopping, error));
    }
    return SG_OK;
}

sg_status sg_scout_search(sg_findings *findings, sg_scout *scout, const sg_quest *quest,
                          sg_error *error) {
    const double began = sg_seconds();
    sg_store store;
    sg_store_init_in_memory(&store, &scout->task.subject);
    const sg_status status = explore(&store, scout, quest, error);
    sg_campaign_findings(findings, &store.campaign);
    scout->lab->starts += sg_campaign_starts(&store.campaign);
    scout->lab->islands += sg_campaign_islands(&store.campaign);
    sg_store_close(&store);
    sg_pace_note_search(scout->lab, sg_seconds() - began, quest->share);
    return status;
}

double *sg_scout_features(const sg_scout *scout, const sg_table *table) {
    const int parts = scout->task.model.parts;
    const int count = scout->natural.columns;
    sg_complex *residuals = sg_table_residuals(table, &scout->task.rows);
    double *rows = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        rows[i] = i % parts == 0 ? creal(residuals[i / parts]) : cimag(residuals[i / parts]);
    }
    double *features = SG_NEW(double, scout->features);
    for (int i = 0; i < scout->features; i++) {
        features[i] = sg_dot(sg_matrix_row(&scout->natural, i), rows, count);
    }
    sg_free(rows);
    sg_free(residuals);
    return features;
}

/* The features leave out what the ansatz rules out: even degrees, and for a composition without the
 * next degree most of the leading one. */
static bool has_shape(const sg_scout *scout, const sg_table *table) {
    const sg_problem *problem = &scout->task.system.problem;
    const sg_shape shape = sg_shape_find(NULL, table, 1e-12);
    const bool is_reduced = problem->ansatz == SG_COMPOSITION && scout->leading == scout->features;
    return (!sg_problem_is_symmetric(problem) || shape.symmetric) &&
           (!is_reduced || (shape.composition && (shape.sweep[0] != 0) == problem->outer_b));
}

void sg_scout_examine(const sg_scout *scout, sg_entrant *entrant) {
    if (entrant->is_examined) {
        return;
    }
    const sg_problem *problem = &scout->task.system.problem;
    sg_table table = entrant->scheme.table;
    table.structure = problem->structure;
    const bool is_own = entrant->role != SG_STRANGER;
    const sg_order found = is_own ? (sg_order){.order = problem->order}
                                  : sg_table_order_up_to(&table, problem->order, 0);
    entrant->is_examined = true;
    if (found.order == problem->order) {
        entrant->features = sg_scout_features(scout, &table);
        const bool is_beyond = sg_max_norm(entrant->features, scout->features) < 1e-12;
        entrant->is_comparable =
            !is_beyond && (is_own || (found.max_residual < 1e-12 && has_shape(scout, &table)));
    }
}

sg_entrant *sg_scout_enter(sg_scout *scout, const sg_finding *finding, sg_role role) {
    sg_scheme scheme = {0};
    if (!sg_finding_refine(&scheme, finding, &scout->task)) {
        return NULL;
    }
    sg_entrant *entrant = sg_lab_enter(scout->lab, &scheme);
    sg_lab_cast(scout->lab, entrant, role, finding->hits, finding->islands);
    return entrant;
}
