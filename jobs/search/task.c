#include "jobs/search/task.h"

#include "base/memory.h"
#include "gen/kernel/emit.h"
#include "jobs/options/criteria.h"
#include "jobs/options/problem.h"
#include "jobs/search/goal.h"
#include "reader/read.h"

#include <string.h>

static sg_status read_parent(sg_task *task, const char *text, sg_error *error) {
    if (task->criteria.pair_kind == SG_PAIR_NONE) {
        return SG_OK;
    }
    SG_TRY(sg_scheme_parse(&task->parent, text, strlen(text), error));
    if (task->parent.table.operators != task->system.problem.operators ||
        task->parent.pair_kind != SG_PAIR_NONE ||
        (task->system.problem.structure.has_gradient &&
         !task->parent.table.structure.has_gradient)) {
        return SG_FAIL(error, SG_INVALID, "the scheme of the pair does not fit the problem");
    }
    return SG_OK;
}

sg_status sg_task_init(sg_task *task, const char *problem, const char *options, const char *parent,
                       sg_error *error) {
    *task = (sg_task){0};
    SG_TRY(sg_system_parse(&task->system, problem, error));
    task->spec = (sg_campaign_spec){.problem = sg_strdup(problem),
                                    .options = sg_strdup(options),
                                    .parent = sg_strdup(parent),
                                    .coefficients = task->system.coefficients};

    sg_status status = sg_criteria_parse(&task->criteria, options, &task->system.problem, error);
    const bool is_structured = !sg_structure_is_plain(&task->system.problem.structure) ||
                               task->criteria.measure.kind == SG_TREES;
    task->spec.version = task->criteria.measure.kind == SG_ENERGY ? 3 : is_structured ? 2 : 1;
    if (status == SG_OK) {
        status = read_parent(task, parent, error);
    }
    if (status != SG_OK) {
        sg_task_clear(task);
    }
    return status;
}

void sg_task_clear(sg_task *task) {
    sg_model_clear(&task->model);
    sg_kernel_unload(&task->loaded);
    sg_forms_clear(&task->rows);
    sg_scheme_clear(&task->parent);
    sg_system_clear(&task->system);
    sg_campaign_spec_clear(&task->spec);
}

sg_status sg_task_model(sg_task *task, sg_error *error) {
    sg_goal goal;
    SG_TRY(sg_goal_least_error(&goal, &task->rows, &task->system, &task->criteria.measure, error));
    if (task->criteria.pair_kind == SG_PAIR_EMBEDDED) {
        sg_goal_embedded(&goal, &task->system, &task->parent.table);
    } else if (task->criteria.pair_kind == SG_PAIR_MILNE) {
        sg_goal_milne(&goal, &task->system, &task->parent.table);
    }
    const sg_status status =
        sg_model_init(&task->model, &task->system, &goal, &task->criteria.restrictions, error);
    task->spec.variables = task->model.variables;
    sg_goal_clear(&goal);
    return status;
}

static bool has_rows(const splitgen_program *program, const sg_forms *rows) {
    int row = 0;
    while (row < rows->count && program->words[row] != NULL &&
           strcmp(program->words[row], sg_form_name(&rows->items[row])) == 0) {
        row++;
    }
    return row == rows->count && program->words[row] == NULL;
}

static bool attach(sg_task *task, const splitgen_kernel *kernel) {
    if (kernel == NULL || kernel->unknowns != task->system.unknowns ||
        sg_lane_code_for(kernel->lanes) == NULL) {
        return false;
    }
    for (int i = 0; i < kernel->program_count; i++) {
        if (has_rows(&kernel->programs[i], &task->rows)) {
            task->model.batch = kernel->programs[i].batch;
            if (kernel->version >= 2 && kernel->hosted_programs != NULL) {
                task->model.hosted = kernel->hosted_programs[i];
            }
            task->model.lanes = kernel->lanes;
            return true;
        }
    }
    return false;
}

sg_status sg_task_load(sg_task *task, const splitgen_kernel *linked, double deadline,
                       sg_observer *observer, sg_error *error) {
    if (attach(task, linked)) {
        return SG_OK;
    }
    sg_sources sources = {0};
    sg_status status = sg_kernel_emit_loadable(&sources, &task->system, &task->rows, error);
    if (status == SG_OK) {
        status = sg_kernel_load(&task->loaded, &sources, deadline, observer, error);
    }
    sg_sources_clear(&sources);
    if (status == SG_OK && !attach(task, task->loaded.kernel)) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "the cached kernel is not the one for this problem; delete the cache");
    }
    return status;
}
