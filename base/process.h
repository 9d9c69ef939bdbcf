/* Other programs, started without a shell, from any thread and without signal handlers.
 *
 * A program gets a process group of its own, the caller's environment and folder, an empty standard
 * input, no other descriptors and no terminal. None of its descendants outlives it, or the caller,
 * however that dies; only one that has become another user's is out of reach. Ctrl-C at a terminal
 * does not reach the program: the caller passes it on with sg_process_end. */
#ifndef SG_BASE_PROCESS_H
#define SG_BASE_PROCESS_H

#include "base/text.h"

#include <sys/types.h>

typedef struct {
    sg_text text; /* the beginning of what was written, up to the limit */
    bool is_cut;  /* more came, and was dropped */
    int pipe;
} sg_capture;

/* `sg_process process = {0}` is idle. It belongs to one thread at a time. */
typedef struct {
    bool is_running;
    int exit_status; /* once it has ended; -1 if by a signal */
    int signal;      /* that ended it, or 0 */
    sg_capture output;
    sg_capture errors;
    size_t limit;
    pid_t supervisor;
    int report; /* the pipe on which that tells how the program ended */
} sg_process;

/* Looks in PATH, unless the name has a slash. A new string, or NULL if there is no such program. */
char *sg_program_locate(const char *name);

/* `words` is the program and its arguments, then NULL. `limit` is in bytes, for each of the two
 * captures. SG_INVALID if that is no program, SG_ENVIRONMENT if the machine refuses; the process is
 * idle then. */
sg_status sg_process_start(sg_process *process, char *const *words, size_t limit, sg_error *error);

/* Collects the output of those that are running, until one of them ends, and returns its index.
 * Returns -1 if none is running, or after `seconds`, which may be 0 or INFINITY. A program that
 * writes much stands still while nobody waits for it. */
int sg_process_wait(sg_process *processes, int count, double seconds);

/* If it is running: sends SIGTERM to its group, and after a second kills all that is left. */
void sg_process_end(sg_process *process);

/* Ends it, and leaves it idle. */
void sg_process_clear(sg_process *process);

/* Appends "exited with status 3" or "was ended by signal 11 (Segmentation fault)". */
void sg_process_describe_end(sg_text *text, const sg_process *process);

#endif
