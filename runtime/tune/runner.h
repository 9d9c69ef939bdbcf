/* Makes runs happen: by starting a program, or by calling a function. */
#ifndef SG_RUNTIME_TUNE_RUNNER_H
#define SG_RUNTIME_TUNE_RUNNER_H

#include "base/command_line.h"
#include "runtime/tune/simulation.h"

enum { SG_MOST_JOBS = 128 };

/* As splitgen_simulator. `values` has room for SG_MOST_VALUES. */
typedef long sg_simulate(double *values, const sg_scheme *scheme, long steps, int case_number,
                         void *context);

typedef struct {
    sg_simulate *simulate; /* NULL for a program */
    void *context;

    sg_command_line command;
    char *folder; /* for the files TABLE, as an absolute path; NULL if it takes STEPS alone */
    sg_table_form form;
    int jobs;
} sg_runner;

typedef struct {
    /* Takes over a run that has ended. */
    sg_status (*arrive)(sg_simulation *run, void *context, sg_error *error);
    bool (*is_stopped)(void *context);
    void *context;
} sg_run_handler;

/* Takes over the runs, and hands each on as it ends. A failure of the handler, or a stop, which
 * is SG_NEGATIVE, ends those under way and drops the rest. */
sg_status sg_runner_run(const sg_runner *runner, sg_simulation **runs, int count,
                        const sg_run_handler *handler, sg_error *error);

/* The file TABLE of a run. A new string. */
char *sg_runner_table_path(const sg_runner *runner, const sg_simulation *run);

#endif
