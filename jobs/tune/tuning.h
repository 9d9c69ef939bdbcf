/* What `tune` comes back with. */
#ifndef SG_JOBS_TUNE_TUNING_H
#define SG_JOBS_TUNE_TUNING_H

#include "jobs/search/results.h"
#include "jobs/tune/validation.h"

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
    sg_verdict verdict;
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
