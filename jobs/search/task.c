#include "jobs/search/task.h"

#include "base/memory.h"
#include "gen/kernel/emit.h"
#include "jobs/options/problem.h"
#include "jobs/search/goal.h"
#include "jobs/search/pair_goal.h"
#include "scheme/tables/read.h"

#include <string.h>

static sg_status read_parent(cli_job *job, const char *text, sg_error *error) {
    if (job->wish.pair_kind == SG_PAIR_NONE) {
        return SG_OK;
    }
    SG_TRY(sg_scheme_parse(&job->parent, text, strlen(text), error));
    if (job->parent.table.operators != job->system.problem.operators ||
        job->parent.pair_kind != SG_PAIR_NONE) {
        return SG_FAIL(error, SG_INVALID, "the scheme of the pair does not fit the problem");
    }
    return SG_OK;
}

sg_status cli_job_init(cli_job *job, const char *problem, const char *options, const char *parent,
                       sg_error *error) {
    *job = (cli_job){0};
    SG_TRY(cli_system_parse(&job->system, problem, error));
    job->subject = (sg_subject){.problem = sg_strdup(problem),
                                .options = sg_strdup(options),
                                .parent = sg_strdup(parent),
                                .coefficients = job->system.coefficients};
    sg_status status = cli_wish_parse(&job->wish, options, &job->system.problem, error);
    if (status == SG_OK) {
        status = read_parent(job, parent, error);
    }
    if (status != SG_OK) {
        cli_job_clear(job);
    }
    return status;
}

void cli_job_clear(cli_job *job) {
    sg_model_clear(&job->model);
    sg_kernel_unload(&job->loaded);
    sg_words_clear(&job->rows);
    sg_scheme_clear(&job->parent);
    sg_system_clear(&job->system);
    sg_subject_clear(&job->subject);
}

sg_status cli_job_model(cli_job *job, sg_error *error) {
    sg_goal goal;
    SG_TRY(cli_goal_least_error(&goal, &job->rows, &job->system, &job->wish.measure, error));
    if (job->wish.pair_kind == SG_PAIR_EMBEDDED) {
        cli_goal_embedded(&goal, &job->system, &job->parent.table);
    } else if (job->wish.pair_kind == SG_PAIR_MILNE) {
        cli_goal_milne(&goal, &job->system, &job->parent.table);
    }
    const sg_status status =
        sg_model_init(&job->model, &job->system, &goal, &job->wish.restrictions, error);
    job->subject.variables = job->model.variables;
    sg_matrix_clear(&goal.mix);
    return status;
}

static bool has_rows(const splitgen_program *program, const sg_words *rows) {
    int row = 0;
    while (row < rows->count && program->words[row] != NULL &&
           strcmp(program->words[row], rows->items[row].letters) == 0) {
        row++;
    }
    return row == rows->count && program->words[row] == NULL;
}

static bool attach(cli_job *job, const splitgen_kernel *kernel) {
    if (kernel == NULL || kernel->unknowns != job->system.unknowns ||
        sg_lane_code_for(kernel->lanes) == NULL) {
        return false;
    }
    for (int i = 0; i < kernel->program_count; i++) {
        if (has_rows(&kernel->programs[i], &job->rows)) {
            job->model.batch = kernel->programs[i].batch;
            job->model.lanes = kernel->lanes;
            return true;
        }
    }
    return false;
}

sg_status cli_job_load(cli_job *job, const splitgen_kernel *linked, const atomic_bool *stop,
                       sg_error *error) {
    if (attach(job, linked)) {
        return SG_OK;
    }
    sg_sources sources = {0};
    sg_status status = sg_kernel_emit_loadable(&sources, &job->system, &job->rows, error);
    if (status == SG_OK) {
        status = sg_kernel_load(&job->loaded, &sources, stop, error);
    }
    sg_sources_clear(&sources);
    if (status == SG_OK && !attach(job, job->loaded.kernel)) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "the cached kernel is not the one for this problem; delete the cache");
    }
    return status;
}
