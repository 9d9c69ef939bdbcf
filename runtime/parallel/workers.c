#include "runtime/parallel/workers.h"

#include "base/clock.h"

#include <omp.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static void work(const sg_workers *workers, const sg_dispatcher *dispatcher, int thread) {
    sg_explorer explorer;
    sg_explorer_init(&explorer, workers->model,
                     sg_hash(workers->stream_name, strlen(workers->stream_name)), workers->origin,
                     dispatcher->stop);
    sg_parcel parcel;
    sg_parcel_init(&parcel, workers->subject);
    double busy_seconds = 0;
    int64_t starts = 0;
    for (;;) {
        parcel.slip.is_interrupted = atomic_load(dispatcher->stop);
        dispatcher->exchange(&parcel, thread, dispatcher->context);
        if (parcel.slip.directive == SG_DISMISSED) {
            break;
        }
        if (parcel.slip.directive == SG_WAIT) {
            usleep(5000);
            continue;
        }
        const double began = sg_seconds();
        starts -= parcel.island->done;
        do {
            sg_island_advance(parcel.island, &parcel.findings, &explorer, parcel.slip.limit);
        } while (parcel.island->done < parcel.slip.limit && !atomic_load(dispatcher->stop) &&
                 sg_seconds() - began < dispatcher->seconds);
        starts += parcel.island->done;
        busy_seconds += sg_seconds() - began;
        parcel.slip.pace = (double)starts / busy_seconds;
    }
    sg_parcel_clear(&parcel);
    sg_explorer_clear(&explorer);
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
    sg_crew *crew = context;
#pragma omp parallel num_threads(crew->threads)
    work(crew->workers, crew->dispatcher, omp_get_thread_num());
    atomic_store(&crew->is_done, true);
    return NULL;
}

sg_status sg_crew_start(sg_crew *crew, const sg_workers *workers, const sg_dispatcher *dispatcher,
                        sg_error *error) {
    *crew = (sg_crew){.workers = workers,
                      .dispatcher = dispatcher,
                      .threads = affordable_threads(workers->threads)};
    const int cause = pthread_create(&crew->leader, NULL, lead, crew);
    return cause == 0
               ? SG_OK
               : SG_FAIL(error, SG_ENVIRONMENT, "cannot start a thread: %s", strerror(cause));
}

void sg_crew_join(sg_crew *crew) {
    pthread_join(crew->leader, NULL);
}
