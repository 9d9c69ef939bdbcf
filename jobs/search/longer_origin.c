#include "jobs/search/longer_origin.h"

#include "base/memory.h"
#include "jobs/search/finding_scheme.h"
#include "runtime/search/composition.h"
#include "runtime/search/findings.h"
#include "runtime/search/origin.h"
#include "runtime/search/shortening.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { COMPOSITION_ATTEMPTS = 8, RELAXING_STEPS = 25 };

static const double most_misfit = 1e-6;
static const atomic_bool never = false;

static sg_status refuse(const sg_task *task, sg_error *error) {
    return SG_FAIL(error, SG_INVALID,
                   "it does not fit in %d stages, and no way to shorten it along this problem's "
                   "conditions was found; raise -s, or search without --from",
                   task->system.problem.stages);
}

static sg_status interrupted(sg_error *error) {
    return SG_FAIL(error, SG_NEGATIVE, "interrupted while it was being shortened");
}

static sg_status shorten_composition(double *point, const sg_task *task, const sg_table *table,
                                     sg_observer *observer, sg_error *error) {
    sg_flows flows;
    sg_flows_read(&flows, table);
    double weights[SG_MAX_COEFFICIENTS] = {0};
    int steps = 0;
    const int innermost = table->operators - 1;
    for (int i = innermost; i < flows.count; i += 2 * innermost) {
        weights[steps++] = creal(flows.times[i]);
    }
    sg_composer composer;
    sg_composer_init(&composer, &task->model, &never);
    const int variables = task->model.variables;
    double least = INFINITY; /* of the largest weights */
    bool is_stopped = false;
    for (uint64_t seed = 0; seed < COMPOSITION_ATTEMPTS && !is_stopped; seed++) {
        double tried[SG_MAX_VARIABLES];
        if (sg_compose_from_longer(tried, &composer, weights, steps, (sg_random){seed}) &&
            sg_max_norm(tried, variables) < least) {
            least = sg_max_norm(tried, variables);
            memcpy(point, tried, (size_t)variables * sizeof(double));
        }
        is_stopped = sg_observer_tell(observer, SPLITGEN_WORKING);
    }
    sg_composer_clear(&composer);
    return is_stopped ? interrupted(error) : isfinite(least) ? SG_OK : refuse(task, error);
}

/* The task with another number of stages. On failure there is nothing to clear. */
static sg_status init_resized(sg_task *resized, const sg_task *task, int stages, sg_error *error) {
    sg_problem problem = task->system.problem;
    problem.stages = stages;
    sg_text options = {0};
    sg_problem_format(&options, &problem);
    sg_status status = sg_task_init(resized, options.bytes, task->spec.options, "", error);
    sg_text_clear(&options);
    if (status == SG_OK && (status = sg_task_model(resized, error)) != SG_OK) {
        sg_task_clear(resized);
    }
    return status;
}

/* The fewest stages, from the task's up to `most`, that hold the table; or 0. Sets the point for
 * those. */
static int fit(double *point, const sg_task *task, const sg_table *table, int most) {
    sg_flows flows;
    sg_flows_read(&flows, table);
    const int fewest = flows.count / table->operators;
    const int wanted = task->system.problem.stages;
    for (int stages = fewest > wanted ? fewest : wanted; stages <= most; stages++) {
        sg_task resized;
        sg_error ignored;
        double misfit = INFINITY;
        if (init_resized(&resized, task, stages, &ignored) == SG_OK) {
            const bool has_room =
                sg_origin_find(point, &misfit, &resized.model, table, &ignored) == SG_OK;
            sg_task_clear(&resized);
            if (has_room) {
                return misfit < most_misfit ? stages : 0;
            }
        }
    }
    return 0;
}

static int fit_point(double *point, const sg_task *task, const sg_task *longer,
                     const double *long_point) {
    sg_finding *finding = sg_alloc(1, sg_finding_bytes(longer->system.coefficients));
    sg_model_expand(finding->coefficients, &longer->model, long_point);
    sg_table table;
    sg_finding_table(&table, finding, longer);
    const int stages = fit(point, task, &table, longer->system.problem.stages - 1);
    sg_table_clear(&table);
    sg_free(finding);
    return stages;
}

/* Takes a point of `longer` to one with fewer stages, and returns their number; or 0. A zero does
 * not always save a stage, so the variables are tried one by one, the smallest first. */
static int drop_flow(double *point, const sg_task *task, const sg_task *longer) {
    const int variables = longer->model.step_variables;
    sg_surface surface;
    sg_surface_init(&surface, sg_lanes_new(&longer->model), &never);
    double start[SG_MAX_VARIABLES];
    memcpy(start, point, sizeof start);
    const bool is_scheme = sg_relax(&surface, &surface, start, RELAXING_STEPS);
    bool is_tried[SG_MAX_VARIABLES] = {0};
    int stages = 0;
    for (int count = 0; is_scheme && stages == 0 && count < variables; count++) {
        int least = -1;
        for (int i = 0; i < variables; i++) {
            least = !is_tried[i] && (least < 0 || fabs(start[i]) < fabs(start[least])) ? i : least;
        }
        is_tried[least] = true;
        double moved[SG_MAX_VARIABLES];
        memcpy(moved, start, sizeof moved);
        if (sg_drive_to_zero(&surface, moved, least)) {
            stages = fit_point(point, task, longer, moved);
        }
    }
    sg_lanes_free(surface.lanes);
    sg_surface_clear(&surface);
    return stages;
}

sg_status sg_origin_shorten(double *point, const sg_task *task, const sg_table *table,
                            sg_observer *observer, sg_error *error) {
    const sg_problem *problem = &task->system.problem;
    if (problem->is_complex || problem->fix_count > 0 || sg_problem_names_gradients(problem) ||
        task->criteria.pair_kind != SG_PAIR_NONE) {
        return SG_FAIL(error, SG_INVALID,
                       "it does not fit in %d stages, and is not shortened for a pair or with "
                       "--complex, --fix or gradients at named stages; raise -s",
                       problem->stages);
    }
    if (sg_model_is_composable(&task->model)) {
        return shorten_composition(point, task, table, observer, error);
    }
    int stages = fit(point, task, table, SG_MAX_STAGES);
    while (stages > problem->stages) {
        if (sg_observer_tell(observer, SPLITGEN_COMPILING)) {
            return interrupted(error);
        }
        sg_task longer;
        SG_TRY(init_resized(&longer, task, stages, error));
        const sg_status status = sg_task_load(&longer, NULL, INFINITY, observer, error);
        stages = status == SG_OK ? drop_flow(point, task, &longer) : 0;
        sg_task_clear(&longer);
        SG_TRY(status);
    }
    return stages > 0 ? SG_OK : refuse(task, error);
}
