/* One run of a simulator: what it is given, and what comes back (docs/tune-simulator.md). */
#ifndef SG_RUNTIME_TUNE_SIMULATION_H
#define SG_RUNTIME_TUNE_SIMULATION_H

#include "base/text.h"
#include "scheme/scheme.h"

#include <splitgen/splitgen.h>

enum { SG_MOST_VALUES = SPLITGEN_MOST_VALUES, SG_MOST_OUTPUT_BYTES = 16 << 20 };
enum { SG_MOST_STEPS = 10000000 };

/* Of the size of the values: what threads or another compiler may do to a long run. */
#define SG_LAST_BITS 1e-13

/* A difference must be so many times the noise to be seen. */
#define SG_LEAST_SIGNAL 5.0

typedef enum { SG_NORM_RMS, SG_NORM_L2, SG_NORM_MAX } sg_error_norm;

/* The choices of --norm, NULL-terminated. */
extern const char *const sg_error_norm_names[];

/* What the file TABLE holds. */
typedef struct {
    int operators;
    bool has_gradient;
    bool is_complex;
    bool has_processor;
} sg_table_form;

typedef enum {
    SG_SIMULATION_DONE,
    SG_SIMULATION_FAILED,     /* as a bad scheme can make it: a crash, or numbers that blew up */
    SG_SIMULATION_TIMED_OUT,  /* likewise */
    SG_SIMULATION_KILLED,     /* from outside, which says nothing about the scheme */
    SG_SIMULATION_UNREADABLE, /* it printed nothing, or something else than numbers */
    SG_SIMULATION_TOO_LARGE
} sg_simulation_end;

/* What tells two runs apart. */
typedef struct {
    uint64_t table; /* from sg_scheme_key */
    long steps;
    int case_number;
} sg_run_key;

typedef struct {
    sg_run_key key;
    sg_scheme scheme;
    double timeout; /* in seconds; 0 for none */
    bool is_retry;  /* it has failed once already */
    bool is_check;  /* of a stored run on resuming, which --runs does not count */
    bool is_used;   /* this call has asked for it */

    sg_simulation_end end;
    double *values; /* if it is done */
    int count;
    double seconds;
    char *failure; /* else what it did: "exited with status 1" */
    char *said;    /* the end of its standard error; may be NULL */
} sg_simulation;

sg_simulation *sg_simulation_new(const sg_scheme *scheme, sg_run_key key);
void sg_simulation_free(sg_simulation *run);

static inline bool sg_run_keys_equal(sg_run_key first, sg_run_key second) {
    return first.table == second.table && first.steps == second.steps &&
           first.case_number == second.case_number;
}

/* "TABLE-STEPS-CASE", with the table's key. */
sg_phrase sg_run_name(sg_run_key key);

/* The largest difference between two tables' flows; INFINITY if their operators differ. */
double sg_table_distance(const sg_table *first, const sg_table *second);

/* Appends the text of the file TABLE. */
void sg_scheme_format_columns(sg_text *text, const sg_scheme *scheme, sg_table_form form);

/* The same for schemes that a simulator cannot tell apart. */
uint64_t sg_scheme_key(const sg_scheme *scheme, sg_table_form form);

/* Each of these ends the run. The first copies the values. */
void sg_simulation_take(sg_simulation *run, const double *values, long count);
void sg_simulation_read(sg_simulation *run, const sg_text *output);
void sg_simulation_fail(sg_simulation *run, sg_simulation_end end, const char *format, ...)
    SG_PRINTF(3);

/* Whether it failed by giving NaN or an overflow, as an unstable scheme does. */
bool sg_simulation_blew_up(const sg_simulation *run);

/* The norm of the differences; INFINITY unless both are done, with as many values. */
double sg_simulation_difference(const sg_simulation *first, const sg_simulation *second,
                                sg_error_norm norm);

static inline double sg_simulation_distance(const sg_simulation *first,
                                            const sg_simulation *second) {
    return sg_simulation_difference(first, second, SG_NORM_RMS);
}

/* The root mean square of the values. */
double sg_simulation_size(const sg_simulation *run);

/* What is lost by printing few digits, or by single precision, as a root mean square. */
double sg_simulation_coarseness(const sg_simulation *run);

#endif
