#include "base/process.h"

#include "base/clock.h"
#include "base/file.h"
#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { READ_END, WRITE_END, CLOSED = -1, BLOCK = 1 << 14, BLOCKS_IN_A_PIPE = 64 };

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
    close_once(&process->lifeline[READ_END]);
    close_once(&process->lifeline[WRITE_END]);
}

/* Returns an errno, or 0. */
static int spawn(pid_t *id, const char *path, char *const *words, int output, int errors) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34
    /* Ours close by themselves, but those of MPI or of the library's caller may not. */
    posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
#endif
    sigset_t none;
    sigset_t all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    const int cause = posix_spawn(id, path, &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* The caller holds both ends of a pipe that carries nothing. When it dies, one end closes first,
 * and Linux signals the other's owner: the group, with SIGKILL. PR_SET_PDEATHSIG would reach the
 * child alone, and as soon as the starting thread ends. */
static void tie_lifeline(const sg_process *process) {
    for (int end = READ_END; end <= WRITE_END; end++) {
        fcntl(process->lifeline[end], F_SETOWN, -process->id);
        fcntl(process->lifeline[end], F_SETSIG, SIGKILL);
        fcntl(process->lifeline[end], F_SETFL, O_ASYNC);
    }
}

/* Returns an errno, or 0. */
static int launch(sg_process *process, const char *path, char *const *words) {
    int output[2] = {CLOSED, CLOSED};
    int errors[2] = {CLOSED, CLOSED};
    process->lifeline[READ_END] = process->lifeline[WRITE_END] = CLOSED;
    const bool has_pipes = pipe2(output, O_CLOEXEC) == 0 && pipe2(errors, O_CLOEXEC) == 0 &&
                           pipe2(process->lifeline, O_CLOEXEC) == 0;
    const int cause =
        has_pipes ? spawn(&process->id, path, words, output[WRITE_END], errors[WRITE_END]) : errno;
    process->output.pipe = output[READ_END];
    process->errors.pipe = errors[READ_END];
    process->is_running = has_pipes && cause == 0;
    if (process->is_running) {
        tie_lifeline(process);
        fcntl(process->output.pipe, F_SETFL, O_NONBLOCK);
        fcntl(process->errors.pipe, F_SETFL, O_NONBLOCK);
    } else {
        close_pipes(process);
    }
    close_once(&output[WRITE_END]);
    close_once(&errors[WRITE_END]);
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

/* Returns whether it has ended. It is reaped last, since until then no other group can get its id.
 * A caller that ignores SIGCHLD gets no status from the system, and so sees 0. */
static bool attend(sg_process *process) {
    siginfo_t end = {0};
    const bool is_lost = waitid(P_PID, (id_t)process->id, &end, WEXITED | WNOHANG | WNOWAIT) != 0;
    const bool has_ended = is_lost || end.si_pid != 0;
    collect(&process->output, process->limit);
    collect(&process->errors, process->limit);
    if (!has_ended) {
        return false;
    }
    if (!is_lost) {
        kill(-process->id, SIGKILL);
        waitpid(process->id, NULL, 0);
        process->exit_status = end.si_code == CLD_EXITED ? end.si_status : -1;
        process->signal = end.si_code == CLD_EXITED ? 0 : end.si_status;
    }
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

/* SIGTERM lets a compiler remove its files, and mpirun end its ranks. */
void sg_process_end(sg_process *process) {
    if (process->is_running) {
        kill(-process->id, SIGTERM);
        sg_process_wait(process, 1, grace_seconds);
    }
    if (process->is_running) {
        kill(-process->id, SIGKILL);
        kill(process->id, SIGKILL); /* it may have left its group */
        sg_process_wait(process, 1, INFINITY);
    }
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
