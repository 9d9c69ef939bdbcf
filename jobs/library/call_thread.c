#include "jobs/library/call_thread.h"

#include "base/flint.h"

#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <locale.h>
#include <omp.h>
#include <pthread.h>
#include <semaphore.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STACK_BYTES = 8 << 20 };

struct sg_call_thread {
    void (*work)(sg_call_thread *thread, void *argument);
    void (*callback)(void *argument); /* NULL once the work is done */
    void *argument;                   /* of the work, and then of each callback */
    sem_t callers_turn;
    sem_t own_turn;
    int openmp_threads;
    /* Some containers refuse a thread a working directory of its own. There the process's is
     * switched around each callback. Both are -1 while they are not needed. */
    int own_directory;
    int callers_directory;
};

static void wait_for(sem_t *turn) {
    while (sem_wait(turn) != 0 && errno == EINTR) {
    }
}

static int open_working_directory(void) {
    return open(".", O_PATH | O_CLOEXEC);
}

static void enter_own_directory(sg_call_thread *thread) {
    struct stat own;
    struct stat current;
    if (thread->own_directory >= 0 && fstat(thread->own_directory, &own) == 0 &&
        stat(".", &current) == 0 &&
        (own.st_dev != current.st_dev || own.st_ino != current.st_ino)) {
        thread->callers_directory = open_working_directory();
        (void)!fchdir(thread->own_directory);
    }
}

static void enter_callers_directory(sg_call_thread *thread) {
    if (thread->callers_directory >= 0) {
        (void)!fchdir(thread->callers_directory);
        close(thread->callers_directory);
        thread->callers_directory = -1;
    }
}

static void hand_over(sg_call_thread *thread, void (*callback)(void *), void *argument) {
    enter_callers_directory(thread);
    thread->callback = callback;
    thread->argument = argument;
    sem_post(&thread->callers_turn);
}

void sg_call_thread_call_back(sg_call_thread *thread, void (*function)(void *argument),
                              void *argument) {
    hand_over(thread, function, argument);
    wait_for(&thread->own_turn);
    enter_own_directory(thread);
}

static void *start(void *argument) {
    sg_call_thread *thread = argument;
    thread->own_directory = unshare(CLONE_FS) == 0 ? -1 : open_working_directory();
    fesetenv(FE_DFL_ENV);
    omp_set_num_threads(thread->openmp_threads);
    /* Kernels, campaigns and options need the decimal point. */
    const locale_t locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    uselocale(locale);

    thread->work(thread, thread->argument);

    uselocale(LC_GLOBAL_LOCALE);
    freelocale(locale);
    flint_cleanup(); /* its caches are kept for each thread */
    if (thread->own_directory >= 0) {
        close(thread->own_directory);
    }
    hand_over(thread, NULL, NULL);
    return NULL;
}

sg_status sg_call_thread_run(void (*work)(sg_call_thread *thread, void *argument), void *argument,
                             sg_error *error) {
    sg_call_thread thread = {.work = work,
                             .argument = argument,
                             .openmp_threads = omp_get_max_threads(),
                             .callers_directory = -1};
    sem_init(&thread.callers_turn, 0, 0);
    sem_init(&thread.own_turn, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_t id;
    const int cause = pthread_create(&id, &attributes, start, &thread);
    pthread_attr_destroy(&attributes);
    if (cause == 0) {
        for (wait_for(&thread.callers_turn); thread.callback != NULL;
             wait_for(&thread.callers_turn)) {
            thread.callback(thread.argument);
            sem_post(&thread.own_turn);
        }
        pthread_join(id, NULL);
    }
    sem_destroy(&thread.callers_turn);
    sem_destroy(&thread.own_turn);
    return cause == 0
               ? SG_OK
               : SG_FAIL(error, SG_ENVIRONMENT,
                         "cannot start a thread: %s; check the limits on processes and memory",
                         strerror(cause));
}
