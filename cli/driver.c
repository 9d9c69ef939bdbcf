#include "cli/driver.h"

#include "base/memory.h"
#include "jobs/load.h"

#include <signal.h>

static atomic_bool interrupt;

static void raise_interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&interrupt, true);
}

void cli_driver_catch_signals(void) {
    const struct sigaction action = {.sa_handler = raise_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void cli_driver_offer(cli_driver *driver, const sg_workers *workers) {
    json_t *origin = json_array();
    for (int i = 0; workers->origin != NULL && i < workers->model->variables; i++) {
        json_array_append_new(origin, json_real(workers->origin[i]));
    }
    const sg_subject *subject = workers->subject;
    json_t *job = json_pack("[s, s, s, s, o]", subject->problem, subject->options, subject->parent,
                            workers->stream_name, origin);
    char *description = json_dumps(job, 0);
    sg_cluster_offer(&driver->cluster, description);
    sg_free(description);
    json_decref(job);
}

static sg_status work_on(const json_t *offer, const cli_driver *driver, sg_error *error) {
    enum { PROBLEM, OPTIONS, PARENT, STREAM, ORIGIN };
    const char *texts[ORIGIN];
    for (size_t i = 0; i < ORIGIN; i++) {
        texts[i] = json_string_value(json_array_get(offer, i));
    }
    const json_t *numbers = json_array_get(offer, ORIGIN);
    double origin[SG_MAX_VARIABLES];
    for (size_t i = 0; i < json_array_size(numbers); i++) {
        origin[i] = json_real_value(json_array_get(numbers, i));
    }
    cli_job job;
    SG_TRY(cli_job_init(&job, texts[PROBLEM], texts[OPTIONS], texts[PARENT], error));
    sg_status status = cli_job_model(&job, error);
    if (status == SG_OK) {
        status = cli_job_load(&job, driver->linked, driver->interrupt, error);
    }
    if (status == SG_OK) {
        const sg_workers workers = {&job.model, &job.subject, texts[STREAM],
                                    json_array_size(numbers) > 0 ? origin : NULL,
                                    driver->effort.threads};
        sg_cluster_work(&workers, driver->interrupt);
    }
    cli_job_clear(&job);
    return status;
}

/* A rank that cannot work says so and sits the job out; the search does not depend on it. */
static void serve(cli_driver *driver) {
    for (const char *text; (text = sg_cluster_next_job(&driver->cluster)) != NULL;) {
        json_t *offer = json_loads(text, 0, NULL);
        sg_error error;
        if (work_on(offer, driver, &error) != SG_OK) {
            fprintf(stderr, "rank %d stays idle: %s\n", driver->cluster.rank, error.message);
        }
        json_decref(offer);
    }
}

sg_status cli_driver_run(const cli_arguments *arguments, const splitgen_kernel *linked,
                         sg_status (*lead)(cli_driver *, sg_error *), sg_error *error) {
    cli_driver driver = {.arguments = arguments, .linked = linked, .interrupt = &interrupt};
    SG_TRY(cli_effort_read(&driver.effort, arguments, error));
    SG_TRY(sg_cluster_join(&driver.cluster, error));
    sg_status status = SG_OK;
    if (driver.cluster.rank == 0 && driver.effort.from != NULL) {
        status = cli_scheme_load(&driver.from, driver.effort.from, error);
    }
    if (driver.cluster.rank != 0) {
        cli_driver_catch_signals();
        serve(&driver);
    } else if (status == SG_OK) {
        status = lead(&driver, error);
        fflush(stdout);
    }
    sg_cluster_leave(&driver.cluster);
    sg_scheme_clear(&driver.from);
    return status;
}
