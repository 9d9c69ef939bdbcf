/* Starts other programs, collects their output, and ends them with all their descendants.
 *
 * Each program is the child of a supervisor, a copy of the calling process that does nothing else.
 * It gets the exit status whatever the caller does about SIGCHLD, it inherits the descendants that
 * detach themselves, and it is still there to end them when the caller has been killed. */
#include "base/process.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END, CLOSED = -1, BLOCK = 1 << 14, BLOCKS_IN_A_PIPE = 64 };

/* The supervisor passes SIGTERM on to the program's group. This signal makes it kill everything. */
enum { KILL_REQUEST = SIGUSR1 };

static const double grace_seconds = 1;

static bool is_program(const char *path) {
    return access(path, X_OK) == 0 && !sg_is_directory(path);
}

char *sg_program_locate(const char *name) {
    if (strchr(name, '/') != NULL) {
        return is_program(name) ? sg_strdup(name) : NULL;
    }
    const char *folders = getenv("PATH");
    for (folders = folders != NULL ? folders : "/usr/bin:/bin"; *folders != '\0';) {
        const int length = (int)strcspn(folders, ":");
        char *path = sg_format("%.*s/%s", length, folders, name);
        if (is_program(path)) {
            return path;
        }
        sg_free(path);
        folders += length + (folders[length] == ':');
    }
    return NULL;
}

static void close_once(int *descriptor) {
    if (*descriptor != CLOSED) {
        close(*descriptor);
        *descriptor = CLOSED;
    }
}

static void close_pipes(sg_process *process) {
    close_once(&process->output.pipe);
    close_once(&process->errors.pipe);
    close_once(&process->report);
}

/* All that the supervisor needs. It may not allocate or lock, since it was copied from a process
 * whose other threads may have held the locks. */
typedef struct {
    const char *path;
    char *const *words;
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    pid_t caller;
    int report; /* takes two ints: the errno of the start, and then the wait status */
} launch_plan;

static void keep_only_as_input(int descriptor) {
    dup2(descriptor, STDIN_FILENO);
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34
    closefrom(STDIN_FILENO + 1);
#else
    for (int other = getdtablesize() - 1; other > STDIN_FILENO; other--) {
        close(other);
    }
#endif
}

/* If the supervisor itself is killed, one end of this pipe closes first, and Linux sends SIGKILL to
 * the owner of the other: the program's group. */
static void tie_group_to_supervisor(pid_t group) {
    int ends[2];
    const bool has_pipe = pipe(ends) == 0;
    for (int end = READ_END; has_pipe && end <= WRITE_END; end++) {
        fcntl(ends[end], F_SETOWN, -group);
        fcntl(ends[end], F_SETSIG, SIGKILL);
        fcntl(ends[end], F_SETFL, O_ASYNC);
    }
}

/* Returns the wait status. The program is reaped last, so that no other group can get its id. */
static int await_program(pid_t program, pid_t caller) {
    sigset_t all;
    sigfillset(&all);
    for (int received = 0; received != KILL_REQUEST && getppid() == caller;) {
        siginfo_t end = {0};
        waitid(P_ALL, 0, &end, WEXITED | WNOHANG | WNOWAIT);
        if (end.si_pid == program) {
            break;
        }
        if (end.si_pid != 0) {
            waitpid(end.si_pid, NULL, 0);
        } else if ((received = sigwaitinfo(&all, NULL)) == SIGTERM) {
            kill(-program, SIGTERM);
        }
    }
    kill(-program, SIGKILL);
    kill(program, SIGKILL); /* it may have left its group */
    int status = 0;
    waitpid(program, &status, 0);
    return status;
}

/* Returns whether it killed any. Their children then become the supervisor's. */
static bool kill_children(void) {
    bool has_killed = false;
    const int folder = open("/proc", O_RDONLY | O_DIRECTORY);
    struct dirent64 entries[16];
    for (ssize_t size = 0; (size = getdents64(folder, entries, sizeof entries)) > 0;) {
        for (ssize_t offset = 0; offset < size;) {
            const struct dirent64 *entry = (const void *)((const char *)entries + offset);
            const pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
            siginfo_t end;
            if (id > 0 && waitid(P_PID, (id_t)id, &end, WEXITED | WNOHANG | WNOWAIT) == 0 &&
                kill(id, SIGKILL) == 0) {
                waitpid(id, NULL, 0);
                has_killed = true;
            }
            offset += entry->d_reclen;
        }
    }
    close(folder);
    return has_killed;
}

/* Runs with all signals blocked. Its new session has no terminal, so a program that opens /dev/tty
 * gets an error, where in the background of a terminal it would be stopped for good. */
static int supervise(void *argument) {
    const launch_plan *plan = argument;
    /* The default for SIGCHLD, in this process alone. Some hosts replace the libc function by one
     * that locks. */
    const long default_action[8] = {0};
    syscall(SYS_rt_sigaction, SIGCHLD, default_action, NULL, (size_t)(NSIG / 8));
    setsid();
    prctl(PR_SET_NAME, "sg-supervisor");
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGHUP); /* only wakes it: it also comes when one thread ends */
    pid_t program = 0;
    const int cause =
        posix_spawn(&program, plan->path, &plan->actions, &plan->attributes, plan->words, environ);
    keep_only_as_input(plan->report);
    if (cause == 0) {
        tie_group_to_supervisor(program);
    }
    const bool is_heard = write(STDIN_FILENO, &cause, sizeof cause) > 0;
    if (cause != 0) {
        return 1;
    }
    const int status = await_program(program, is_heard ? plan->caller : 0);
    while (waitpid(-1, NULL, WNOHANG) >= 0 && kill_children()) {
    }
    return write(STDIN_FILENO, &status, sizeof status) < 0;
}

/* Returns an errno, or 0. Unlike fork, clone runs none of the caller's fork handlers. */
static int start_supervisor(pid_t *id, launch_plan *plan, int output, int errors) {
    enum { STACK_BYTES = 1 << 17 };
    posix_spawn_file_actions_init(&plan->actions);
    posix_spawn_file_actions_adddup2(&plan->actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&plan->actions, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&plan->actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34
    /* Ours close by themselves, but those of MPI or of the library's caller may not. */
    posix_spawn_file_actions_addclosefrom_np(&plan->actions, STDERR_FILENO + 1);
#endif
    sigset_t none;
    sigset_t all;
    sigset_t usual;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_init(&plan->attributes);
    posix_spawnattr_setsigmask(&plan->attributes, &none);
    posix_spawnattr_setsigdefault(&plan->attributes, &all);
    posix_spawnattr_setflags(&plan->attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                                    POSIX_SPAWN_SETSIGDEF);
    char *stack = SG_NEW(char, STACK_BYTES);
    pthread_sigmask(SIG_SETMASK, &all, &usual);
    *id = clone(supervise, stack + STACK_BYTES, SIGCHLD, plan);
    const int cause = *id < 0 ? errno : 0;
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    sg_free(stack);
    posix_spawnattr_destroy(&plan->attributes);
    posix_spawn_file_actions_destroy(&plan->actions);
    return cause;
}

/* Returns an errno, or 0. */
static int launch(sg_process *process, const char *path, char *const *words) {
    int output[2] = {CLOSED, CLOSED};
    int errors[2] = {CLOSED, CLOSED};
    int report[2] = {CLOSED, CLOSED};
    const bool has_pipes = pipe2(output, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0 &&
                           pipe2(report, O_CLOEXEC) == 0;
    launch_plan plan = {
        .path = path, .words = words, .caller = getpid(), .report = report[WRITE_END]};
    int cause = has_pipes ? start_supervisor(&process->supervisor, &plan, output[WRITE_END],
                                             errors[WRITE_END])
                          : errno;
    close_once(&output[WRITE_END]);
    close_once(&errors[WRITE_END]);
    close_once(&report[WRITE_END]);
    process->output.pipe = output[READ_END];
    process->errors.pipe = errors[READ_END];
    process->report = report[READ_END];
    if (cause == 0 && TEMP_FAILURE_RETRY(read(process->report, &cause, sizeof cause)) > 0 &&
        cause != 0) {
        TEMP_FAILURE_RETRY(waitpid(process->supervisor, NULL, 0));
    }
    process->is_running = cause == 0;
    if (process->is_running) {
        fcntl(process->output.pipe, F_SETFL, O_NONBLOCK);
        fcntl(process->errors.pipe, F_SETFL, O_NONBLOCK);
        fcntl(process->report, F_SETFL, O_NONBLOCK);
    } else {
        close_pipes(process);
    }
    return cause;
}

static const char *why_no_program(const char *name) {
    if (strchr(name, '/') == NULL) {
        return is_program(name) ? "it is not in PATH; put ./ before a program in this folder"
                                : "there is no such program in PATH";
    }
    if (sg_is_directory(name)) {
        return "it is a folder";
    }
    return sg_path_exists(name) ? "it is not executable; see chmod +x" : "there is no such file";
}

sg_status sg_process_start(sg_process *process, char *const *words, size_t limit, sg_error *error) {
    *process = (sg_process){.limit = limit};
    char *path = sg_program_locate(words[0]);
    if (path == NULL) {
        return SG_FAIL(error, SG_INVALID, "cannot start '%.500s': %s", words[0],
                       why_no_program(words[0]));
    }
    const int cause = launch(process, path, words);
    sg_free(path);
    if (cause == ENOEXEC || cause == ENOENT) {
        return SG_FAIL(error, SG_INVALID, "cannot start '%.500s': %s", words[0],
                       cause == ENOENT ? "the interpreter that it names is missing"
                                       : "it is no program for this machine; a script needs a "
                                         "first line such as #!/bin/sh");
    }
    return cause == 0 ? SG_OK
                      : SG_FAIL(error, SG_ENVIRONMENT, "cannot start '%.500s': %s", words[0],
                                strerror(cause));
}

/* No more than the largest pipe holds, so that a flood does not keep the caller past its time. */
static void collect(sg_capture *capture, size_t limit) {
    char block[BLOCK];
    for (int i = 0; i < BLOCKS_IN_A_PIPE && capture->pipe != CLOSED; i++) {
        const ssize_t count = read(capture->pipe, block, sizeof block);
        if (count < 0 && errno == EAGAIN) {
            return;
        }
        if (count > 0) {
            const size_t room = limit - capture->text.length;
            capture->is_cut |= (size_t)count > room;
            sg_text_append(&capture->text, block, (size_t)count > room ? room : (size_t)count);
        } else if (count == 0 || errno != EINTR) {
            close_once(&capture->pipe);
        }
    }
}

/* Returns whether it has ended. The caller or the system may have reaped the supervisor already. */
static bool attend(sg_process *process) {
    const bool has_ended = waitpid(process->supervisor, NULL, WNOHANG) != 0;
    collect(&process->output, process->limit);
    collect(&process->errors, process->limit);
    if (!has_ended) {
        return false;
    }
    int status = 0;
    if (read(process->report, &status, sizeof status) <= 0) {
        status = W_EXITCODE(0, SIGKILL); /* the supervisor was killed, and the program with it */
    }
    process->exit_status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    process->signal = WIFEXITED(status) ? 0 : WTERMSIG(status);
    close_pipes(process);
    process->is_running = false;
    return true;
}

/* An ending program closes its pipes a moment before it can be reaped, unless a child holds them.
 */
static void await_output(const sg_process *processes, int count, double seconds) {
    struct pollfd *pipes = SG_NEW(struct pollfd, 2 * count);
    nfds_t watched = 0;
    double pause = 0.02;
    for (const sg_process *process = processes; process < processes + count; process++) {
        if (process->is_running) {
            pipes[watched++] = (struct pollfd){.fd = process->output.pipe, .events = POLLIN};
            pipes[watched++] = (struct pollfd){.fd = process->errors.pipe, .events = POLLIN};
            if (process->output.pipe == CLOSED && process->errors.pipe == CLOSED) {
                pause = 0.001;
            }
        }
    }
    poll(pipes, watched, (int)ceil(1000 * fmin(seconds, pause)));
    sg_free(pipes);
}

int sg_process_wait(sg_process *processes, int count, double seconds) {
    const double deadline = sg_seconds() + seconds;
    for (;;) {
        bool is_any_running = false;
        for (int i = 0; i < count; i++) {
            if (processes[i].is_running && attend(&processes[i])) {
                return i;
            }
            is_any_running |= processes[i].is_running;
        }
        const double left = deadline - sg_seconds();
        if (!is_any_running || left <= 0) {
            return -1;
        }
        await_output(processes, count, left);
    }
}

static void signal_and_wait(sg_process *process, int signal, double seconds) {
    if (process->is_running && !attend(process)) {
        kill(process->supervisor, signal);
        sg_process_wait(process, 1, seconds);
    }
}

/* SIGTERM lets a compiler remove its files, and mpirun end its ranks. */
void sg_process_end(sg_process *process) {
    signal_and_wait(process, SIGTERM, grace_seconds);
    signal_and_wait(process, KILL_REQUEST, INFINITY);
}

void sg_process_clear(sg_process *process) {
    sg_process_end(process);
    sg_text_clear(&process->output.text);
    sg_text_clear(&process->errors.text);
    *process = (sg_process){0};
}

void sg_process_describe_end(sg_text *text, const sg_process *process) {
    if (process->signal != 0) {
        sg_text_printf(text, "was ended by signal %d (%s)", process->signal,
                       strsignal(process->signal));
    } else {
        sg_text_printf(text, "exited with status %d", process->exit_status);
    }
}
