#include "runtime/parallel/coordinator.h"

#include "base/clock.h"
#include "runtime/parallel/checkpoint.h"
#include "runtime/parallel/scheduler.h"

#include <pthread.h>
#include <unistd.h>

static const double seconds_for_last_reports = 0.4;

typedef struct {
    const sg_search_run *run;
    sg_cluster *cluster;
    sg_dispatcher dispatcher;
    atomic_bool halt; /* makes the workers drop what they are doing */
    sg_team team;
    sg_checkpointer checkpointer;

    pthread_mutex_t mutex; /* guards the next four */
    sg_scheduler scheduler;
    sg_ending ending;
    int64_t other_starts; /* in the campaign's other streams */
    double other_best;
} coordinator;

static double best_of(const sg_stream *stream) {
    return stream->findings.count > 0 ? sg_findings_at(&stream->findings, 0)->objective : INFINITY;
}

static splitgen_progress progress_of(const coordinator *state) {
    const sg_stream *stream = state->scheduler.stream;
    return (splitgen_progress){.phase = SPLITGEN_SEARCHING,
                               .starts = state->other_starts + stream->starts,
                               .best = fmin(best_of(stream), state->other_best),
                               .best_islands = sg_findings_best_islands(&stream->findings)};
}

/* The best has settled once the search has gone on as long again as it took to find it, and for
 * many starts: fewer if enough islands agree. With an objective's own rows, a start costs far more.
 */
static bool has_settled(const coordinator *state) {
    const sg_stream *stream = state->scheduler.stream;
    const int64_t since = stream->starts - stream->improved_at;
    const bool has_own_rows = state->run->workers.model->own.error_count > 0;
    const bool is_confirmed =
        sg_findings_best_islands(&stream->findings) >= (has_own_rows ? 4 : 12);
    const int64_t least = (is_confirmed ? 50000 : 200000) / (has_own_rows ? 8 : 1);
    return since >= stream->improved_at && since >= least;
}

static void end_with(coordinator *state, sg_ending ending) {
    if (state->ending == SG_RUNNING) {
        state->ending = ending;
        state->scheduler.is_closing = true;
        atomic_store(&state->halt, true);
    }
}

static void check_stopping(coordinator *state) {
    const sg_stopping *stopping = &state->run->stopping;
    const splitgen_progress progress = progress_of(state);
    if (stopping->target > 0 && progress.best <= stopping->target) {
        end_with(state, SG_ENDED_BY_TARGET);
    } else if (progress.starts >= stopping->starts) {
        end_with(state, SG_ENDED_BY_STARTS);
    } else if (stopping->until_settled && has_settled(state)) {
        end_with(state, SG_ENDED_SETTLED);
    } else if (sg_seconds() >= stopping->deadline) {
        end_with(state, SG_ENDED_BY_TIME);
    }
}

static void exchange(sg_work_unit *unit, int thread, void *context) {
    (void)thread;
    coordinator *state = context;
    pthread_mutex_lock(&state->mutex);
    sg_scheduler_record(&state->scheduler, unit, sg_seconds());
    check_stopping(state);
    if (unit->header.is_interrupted) {
        end_with(state, SG_ENDED_BY_CALLER); /* on another rank */
    }
    const sg_work_header *header = &unit->header;
    if (header->is_report && (header->lease_id == 0 || unit->island->done >= header->limit)) {
        unit->header.directive = state->scheduler.is_closing ? SG_FINISH : SG_WAIT;
    } else {
        sg_scheduler_assign(&state->scheduler, unit, sg_seconds());
    }
    pthread_mutex_unlock(&state->mutex);
}

static void coordinate(coordinator *state) {
    sg_observer *observer = state->run->observer;
    sg_work_unit scratch;
    sg_work_unit_init(&scratch, state->scheduler.spec);
    for (double busy_at = sg_seconds();; usleep(state->cluster != NULL ? 2000 : 4000)) {
        if (state->cluster != NULL) {
            sg_cluster_answer(state->cluster, &state->dispatcher, &scratch);
        }
        const bool can_save = sg_checkpoint_poll(&state->checkpointer, observer);
        pthread_mutex_lock(&state->mutex);
        if (observer->is_stopped) {
            end_with(state, SG_ENDED_BY_CALLER);
        }
        check_stopping(state);
        if (!can_save) {
            end_with(state, SG_ENDED_BY_FAILURE);
        }
        observer->progress = progress_of(state);
        const bool has_leases = sg_scheduler_has_leases(&state->scheduler);
        pthread_mutex_unlock(&state->mutex);

        const double now = sg_seconds();
        if (!atomic_load(&state->team.is_done)) {
            busy_at = now;
        } else if (!has_leases || now - busy_at > seconds_for_last_reports) {
            break;
        }
        sg_observer_tell(observer, SPLITGEN_SEARCHING);
    }
    sg_work_unit_clear(&scratch);
}

sg_status sg_coordinator_run(sg_ending *ending, sg_store *store, sg_cluster *cluster,
                             const sg_search_run *run, sg_error *error) {
    sg_campaign *campaign = &store->campaign;
    sg_stream *stream = sg_campaign_stream(campaign, run->workers.stream_name);
    coordinator state = {.run = run,
                         .cluster = cluster,
                         .dispatcher = {exchange, &state, 0, &state.halt},
                         .mutex = PTHREAD_MUTEX_INITIALIZER,
                         .other_starts = sg_campaign_starts(campaign) - stream->starts,
                         .other_best = INFINITY};
    for (int i = 0; i < campaign->stream_count; i++) {
        state.other_best = fmin(state.other_best, best_of(&campaign->streams[i]));
    }
    sg_scheduler_init(&state.scheduler, stream, &campaign->spec,
                      run->stopping.starts - state.other_starts);
    sg_status status = sg_checkpoint_start(&state.checkpointer, store, stream, &state.mutex, error);
    if (status == SG_OK) {
        status = sg_team_start(&state.team, &run->workers, &state.dispatcher, error);
        if (status == SG_OK) {
            coordinate(&state);
            sg_team_join(&state.team);
        }
        const sg_status saved = sg_checkpoint_finish(&state.checkpointer, error);
        status = status == SG_OK ? saved : status;
    }
    *ending = state.ending != SG_RUNNING ? state.ending : SG_ENDED_BY_STARTS;
    sg_scheduler_clear(&state.scheduler);
    return status;
}
