/* libsplitgen: designs, checks, proves and exports operator splitting methods (docs/library.md).
 *
 * Each call does what the command of its name does, and takes that command's long options. The
 * library never prints, installs no signal handler and starts no MPI. A handle serves one thread at
 * a time; different handles may be used at once. Any pointer may be NULL: a call that lacks what it
 * needs is SPLITGEN_INVALID, and an accessor gives 0, an empty text or NAN. */
#ifndef SPLITGEN_SPLITGEN_H
#define SPLITGEN_SPLITGEN_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

/* The values are the program's exit statuses. */
typedef enum {
    SPLITGEN_OK = 0,
    SPLITGEN_NEGATIVE = 1,   /* the answer is no: nothing found, order missed, no proof */
    SPLITGEN_INVALID = 2,    /* bad options or input */
    SPLITGEN_ENVIRONMENT = 3 /* no compiler, full disk */
} splitgen_status;

const char *splitgen_version(void);

/* A job holds the options of the next call, and the outcome of the last. */
typedef struct splitgen_job splitgen_job;

splitgen_job *splitgen_job_new(void);
void splitgen_job_free(splitgen_job *job);

/* Sets a long option, such as "order" to "6"; the value of a flag is NULL. The next call checks the
 * options and uses them up. */
void splitgen_set(splitgen_job *job, const char *name, const char *value);

typedef enum {
    SPLITGEN_NOTICE,    /* there is a sentence for the user */
    SPLITGEN_WARNING,   /* the same, and it should not be missed */
    SPLITGEN_WORKING,   /* between two parts of the work */
    SPLITGEN_COMPILING, /* a kernel, or loading one that was compiled before */
    SPLITGEN_SEARCHING,
    SPLITGEN_TUNING /* all through splitgen_tune, be it running or searching */
} splitgen_phase;

/* Later releases may add phases, and members at the end. */
typedef struct {
    splitgen_phase phase;
    const char *notice; /* NULL in the other phases */
    double seconds;     /* since this search began */
    long long starts;   /* in the campaign */
    double best;        /* the least objective so far; INFINITY while there is none */
    long long best_islands;
    long long runs;          /* of the simulator, in this call of splitgen_tune */
    long long runs_expected; /* in all; an estimate, as is the next */
    double seconds_left;     /* NAN while nothing is known */
    double best_cost;        /* of a tuning to a tolerance, so far; 0 while there is none */
} splitgen_progress;

/* Returns 0 to go on. A search that is stopped saves its work and returns what it has found. */
typedef int splitgen_callback(const splitgen_progress *progress, void *context);

/* The callback serves all later calls. It runs on the caller's thread, up to 20 times a second. */
void splitgen_watch(splitgen_job *job, splitgen_callback *callback, void *context);

/* A scheme never changes. The caller frees each one that it is given; NULL may be freed. */
typedef struct splitgen_scheme splitgen_scheme;

void splitgen_scheme_free(splitgen_scheme *scheme);

/* The scheme file, with all digits. The text lasts as long as the scheme. */
const char *splitgen_scheme_json(const splitgen_scheme *scheme);
int splitgen_scheme_stages(const splitgen_scheme *scheme);

/* Writes one double a stage for the row "a", "b", ... or "gradient"; either array may be NULL.
 * Returns 0 if the scheme has no such row. */
int splitgen_scheme_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                        const char *row);

/* The same of its processor, without which such a scheme misses its order (docs/processing.md).
 * There are 0 stages if it has none. */
int splitgen_processor_stages(const splitgen_scheme *scheme);
int splitgen_processor_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                           const char *row);

/* A scheme that one of these calls returns is NULL on failure. `source` is a file, a catalog name,
 * a campaign's folder DIR, or DIR:N; `text` is a scheme file or a table. */
splitgen_status splitgen_load(splitgen_scheme **scheme, splitgen_job *job, const char *source);
splitgen_status splitgen_parse(splitgen_scheme **scheme, splitgen_job *job, const char *text,
                               size_t length);
splitgen_status splitgen_search(splitgen_scheme **best, splitgen_job *job);
splitgen_status splitgen_pair(splitgen_scheme **pair, splitgen_job *job,
                              const splitgen_scheme *scheme);
splitgen_status splitgen_refine(splitgen_scheme **refined, splitgen_job *job,
                                const splitgen_scheme *scheme);
splitgen_status splitgen_lift(splitgen_scheme **lifted, splitgen_job *job,
                              const splitgen_scheme *scheme);

enum { SPLITGEN_MOST_VALUES = 250000, SPLITGEN_RUN_FAILED = -1, SPLITGEN_RUN_STOP = -2 };

/* Takes `steps` steps of the scheme up to a time that never changes, from the initial data of case
 * 1, 2, ..., and writes the numbers that should be accurate, always as many. Returns their count;
 * `values` has room for SPLITGEN_MOST_VALUES. After SPLITGEN_RUN_FAILED the scheme is dropped, and
 * SPLITGEN_RUN_STOP stops the tuning. It is called on the caller's thread, and the scheme lasts for
 * that call. */
typedef long splitgen_simulator(double *values, const splitgen_scheme *scheme, long steps,
                                int case_number, void *context);

/* With NULL for `simulate`, the option "run" or "problem" names the simulator. */
splitgen_status splitgen_tune(splitgen_scheme **best, splitgen_job *job,
                              splitgen_simulator *simulate, void *context);

/* As a splitgen_simulator, for code that has its own scheme. */
typedef long splitgen_stepper(double *values, long steps, void *context);

/* With NULL for `step`, the option "run" names a program. */
splitgen_status splitgen_observe(splitgen_job *job, splitgen_stepper *step, void *context);

splitgen_status splitgen_check(splitgen_job *job, const splitgen_scheme *scheme);
splitgen_status splitgen_certify(splitgen_job *job, const splitgen_scheme *scheme);
splitgen_status splitgen_export(splitgen_job *job, const splitgen_scheme *scheme);
splitgen_status splitgen_compare(splitgen_job *job, splitgen_scheme *const *schemes, int count);
splitgen_status splitgen_catalog(splitgen_job *job);
splitgen_status splitgen_generate(splitgen_job *job);
splitgen_status splitgen_list(splitgen_job *job, const char *directory);
splitgen_status splitgen_merge(splitgen_job *job, const char *const *directories, int count);

/* The polynomials are the job's output. With the option "output" they are streamed to that file
 * instead, which takes little memory however many there are. */
splitgen_status splitgen_conditions(splitgen_job *job);

/* These texts last until the job's next call, and are empty where there is nothing to say. The
 * message names the cause of a failure and the way out. The output is what the command prints with
 * --json, or the text of an export or of conditions; a negative answer has one too. */
const char *splitgen_message(const splitgen_job *job);
const char *splitgen_output(const splitgen_job *job);

/* A number or truth value of that JSON, such as "lem" or "schemes/0/objective"; else NAN. */
double splitgen_figure(const splitgen_job *job, const char *path);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
