#include "runtime/parallel/workers.h"

#include "base/clock.h"

#include <omp.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void work(const sg_workers *workers, const sg_dispatcher *dispatcher, int thread) {
    sg_island_worker worker;
    sg_island_worker_init(&worker, workers->model,
                          sg_hash(workers->stream_name, strlen(workers->stream_name)),
                          workers->origin, dispatcher->stop);
    sg_work_unit unit;
    sg_work_unit_init(&unit, workers->spec);
    double busy_seconds = 0;
    int64_t starts = 0;
    for (;;) {
        unit.header.is_interrupted = atomic_load(dispatcher->stop);
        dispatcher->exchange(&unit, thread, dispatcher->context);
        if (unit.header.directive == SG_FINISH) {
            break;
        }
        if (unit.header.directive == SG_WAIT) {
            usleep(5000);
            continue;
        }
        const double began = sg_seconds();
        starts -= unit.island->done;
        do {
            sg_island_advance(unit.island, &unit.findings, &worker, unit.header.limit);
        } while (unit.island->done < unit.header.limit && !atomic_load(dispatcher->stop) &&
                 sg_seconds() - began < dispatcher->seconds);
        starts += unit.island->done;
        busy_seconds += sg_seconds() - began;
        unit.header.rate = (double)starts / busy_seconds;
    }
    sg_work_unit_clear(&unit);
    sg_island_worker_clear(&worker);
    flint_cleanup(); /* of this thread's caches */
}

/* OpenMP ends the program if a thread's stack does not fit, as under `ulimit -v`. Results do not
 * depend on the number of threads, so fewer will do. */
static int affordable_threads(int wanted) {
    int threads = wanted > 0 ? wanted : omp_get_max_threads();
    threads = threads < SG_MAX_THREADS ? threads : SG_MAX_THREADS;
    const size_t bytes_each = (size_t)64 << 20;
    for (; threads > 1; threads /= 2) {
        const size_t bytes = (size_t)threads * bytes_each;
        void *room = mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (room != MAP_FAILED) {
            munmap(room, bytes);
            break;
        }
    }
    return threads;
}

/* OpenMP's threads end with their leader, so the caller may fork afterwards. */
static void *lead(void *context) {
    sg_team *team = context;
#pragma omp parallel num_threads(team->threads)
    work(team->workers, team->dispatcher, omp_get_thread_num());
    atomic_store(&team->is_done, true);
    return NULL;
}

sg_status sg_team_start(sg_team *team, const sg_workers *workers, const sg_dispatcher *dispatcher,
                        sg_error *error) {
    *team = (sg_team){.workers = workers,
                      .dispatcher = dispatcher,
                      .threads = affordable_threads(workers->threads)};
    const int cause = pthread_create(&team->leader, NULL, lead, team);
    return cause == 0
               ? SG_OK
               : SG_FAIL(error, SG_ENVIRONMENT, "cannot start a thread: %s", strerror(cause));
}

void sg_team_join(sg_team *team) {
    pthread_join(team->leader, NULL);
}
