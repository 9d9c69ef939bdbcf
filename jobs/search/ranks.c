#include "jobs/search/ranks.h"

#include "base/clock.h"
#include "base/memory.h"
#include "jobs/search/task.h"

#include <float.h>
#include <math.h>

void sg_ranks_offer(sg_cluster *cluster, const sg_workers *workers, double deadline) {
    if (cluster == NULL) {
        return;
    }
    json_t *origin = json_array();
    for (int i = 0; workers->origin != NULL && i < workers->model->variables; i++) {
        json_array_append_new(origin, json_real(workers->origin[i]));
    }
    const sg_campaign_spec *spec = workers->spec;
    json_t *task = json_pack("[s, s, s, s, o, f]", spec->problem, spec->options, spec->parent,
                             workers->stream_name, origin, fmin(deadline - sg_seconds(), DBL_MAX));
    char *description = json_dumps(task, 0);
    sg_cluster_offer(cluster, description);
    sg_free(description);
    json_decref(task);
}

static sg_status work_on(const json_t *offer, const sg_host *host, int threads, sg_error *error) {
    enum { PROBLEM, OPTIONS, PARENT, STREAM, ORIGIN, SECONDS_LEFT };
    const double deadline = sg_seconds() + json_real_value(json_array_get(offer, SECONDS_LEFT));
    const char *texts[ORIGIN];
    for (size_t i = 0; i < ORIGIN; i++) {
        texts[i] = json_string_value(json_array_get(offer, i));
    }
    const json_t *numbers = json_array_get(offer, ORIGIN);
    double origin[SG_MAX_VARIABLES];
    for (size_t i = 0; i < json_array_size(numbers); i++) {
        origin[i] = json_real_value(json_array_get(numbers, i));
    }
    sg_task task;
    SG_TRY(sg_task_init(&task, texts[PROBLEM], texts[OPTIONS], texts[PARENT], error));
    sg_status status = sg_task_model(&task, error);
    if (status == SG_OK) {
        status = sg_task_load(&task, host->linked, deadline, host->observer, error);
    }
    if (status == SG_OK) {
        const sg_workers workers = {&task.model, &task.spec, texts[STREAM],
                                    json_array_size(numbers) > 0 ? origin : NULL, threads};
        status = sg_cluster_work(host->cluster, &workers, host->observer, error);
    }
    sg_task_clear(&task);
    return status;
}

/* A rank that cannot work says so and stays idle; the search does not depend on it. */
void sg_ranks_serve(const sg_host *host, int threads) {
    for (const char *text; (text = sg_cluster_next_search(host->cluster)) != NULL;) {
        json_t *offer = json_loads(text, 0, NULL);
        sg_error error;
        if (work_on(offer, host, threads, &error) != SG_OK) {
            sg_observer_warn(host->observer, "rank %d stays idle: %s",
                             host->cluster->transport.rank, error.message);
        }
        json_decref(offer);
    }
}
