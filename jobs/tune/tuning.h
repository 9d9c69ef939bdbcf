/* What `tune` is asked, and what it comes back with. */
#ifndef SG_JOBS_TUNE_TUNING_H
#define SG_JOBS_TUNE_TUNING_H

#include "jobs/search/driver.h"
#include "jobs/search/results.h"
#include "runtime/compare/testbed.h"
#include "runtime/tune/state.h"

typedef struct {
    sg_problem problem;
    sg_criteria wanted; /* its measure is that of the untuned optimum */
    sg_effort effort;
    sg_tune_settings settings;
    int jobs;

    const sg_testbed *testbed; /* the simulator is one of these two, or the settings' command */
    sg_simulate *simulate;
    double t_end;  /* of the testbed */
    void *context; /* of the function */
} sg_tune_request;

/* A ratio is the winner's error over the baseline's at equal cost. A figure that could not be
 * measured is NAN; one of a winner that blew up is INFINITY. */
typedef struct {
    bool is_baseline_best;
    bool ignores_case;
    int cases; /* that were fitted */
    double ratio;
    double untuned_ratio;
    double held_out_ratio;

    /* These are of the held-out case, or else of case 1. */
    double half_step_ratio;
    double double_step_ratio;
    double error; /* at the most steps, as are the next two */
    double baseline_error;
    double baseline_steps; /* of equal cost */
    double baseline_order; /* observed at half the step */
    double work_ratio;     /* what the baseline needs for the winner's error, over its work */
} sg_validation;

enum { SG_MOST_DOUBTS = 10 };

typedef struct {
    const char *kind;
    bool is_grave; /* the figures are not to be believed */
    char *message;
} sg_doubt;

/* `sg_tuning tuning = {0}` is empty. Names are plain text. */
typedef struct {
    char *directory; /* NULL where nothing is kept */
    char *simulator;
    long steps[SG_MOST_STEP_COUNTS];
    int step_count;

    sg_results results; /* the winner first; each objective is a fitted ratio */
    sg_validation validation;
    char *baseline;
    int baseline_order;
    char *reference;
    long reference_steps;
    double reference_error;
    double noise;

    int features;
    int fitted_schemes;
    double misfit;
    int runs;           /* that this call has started */
    int runs_kept;      /* also of earlier calls */
    double run_seconds; /* that those of this call took together */
    int dropped;        /* schemes of the problem on which the simulator failed */

    sg_doubt doubts[SG_MOST_DOUBTS];
    int doubt_count;
} sg_tuning;

static inline bool sg_tuning_is_trusted(const sg_tuning *tuning) {
    bool is_trusted = true;
    for (int i = 0; i < tuning->doubt_count; i++) {
        is_trusted = is_trusted && !tuning->doubts[i].is_grave;
    }
    return is_trusted;
}

#endif
