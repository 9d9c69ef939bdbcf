/* What `tune` comes back with. A figure that could not be measured is NAN, and the error of a run
 * that failed is INFINITY. Names are plain text. */
#ifndef SG_JOBS_TUNE_TUNING_H
#define SG_JOBS_TUNE_TUNING_H

#include "jobs/search/results.h"
#include "runtime/tune/workload.h"

/* A scheme at some number of steps. */
typedef struct {
    char *name;        /* NULL if there is no such scheme */
    sg_name operators; /* of the simulator, that take the places of the catalog's A, B, ... */
    bool is_published;
    int order;
    double steps;
    double cost;
    double error;
    bool is_measured; /* the steps and the cost were run, and not estimated */
} sg_scheme_standing;

/* Under --steps. A ratio is the result's error over the baseline's at equal cost. */
typedef struct {
    double fitted;
    double untuned;
    double held_out;
    double half_step; /* these two are of the held-out case, or else of case 1 */
    double double_step;
} sg_ratios;

/* Under --steps: the surrogate, and what came of it. */
typedef struct {
    int features;
    int schemes; /* that it rests on */
    double misfit;
    bool has_freedom; /* the conditions leave the problem's schemes a free parameter */
    bool is_direct;   /* the surrogate missed by so much that a direct fit followed */
    int dropped;      /* schemes of the problem on which the simulator failed */
} sg_fit_facts;

enum { SG_MOST_NEARBY_RUNS = 8, SG_MOST_DOUBTS = 16 };

typedef struct {
    long steps;
    double error;
} sg_nearby_run;

/* Under --tolerance: the result with other steps, and the evidence of the held-out cases. */
typedef struct {
    sg_nearby_run nearby[SG_MOST_NEARBY_RUNS]; /* by rising steps */
    int nearby_count;
    double step_margin; /* up to a step so much larger, the error is within ten tolerances */
    int held_out_cases;
    double worst_error; /* over all cases */
} sg_reach;

typedef struct {
    const char *kind;
    bool is_grave; /* the figures are not to be believed */
    char *message;
} sg_doubt;

/* `sg_tuning tuning = {0}` is empty. */
typedef struct {
    char *directory; /* NULL where nothing is kept */
    char *simulator;
    double tolerance; /* these four are the request's */
    long steps[SG_MOST_STEP_COUNTS];
    int step_count;
    sg_error_norm norm;
    int cases; /* that were fitted */

    const char *cause;  /* why the tolerance is not met; else NULL */
    sg_results results; /* the result first */
    bool is_fitted;     /* it is no scheme of the catalog */
    bool is_baseline_best;
    sg_scheme_standing result;
    sg_scheme_standing baseline;      /* at the tolerance, or under --steps at equal cost */
    sg_scheme_standing order_witness; /* the scheme for which the next was observed */
    double observed_order;

    sg_scheme_standing strang; /* these are for --tolerance */
    sg_scheme_standing *ranking;
    int ranking_count;
    sg_reach reach;

    sg_ratios ratios; /* these are for --steps */
    sg_fit_facts fit;
    double equal_error_cost; /* what the baseline was seen to need for the result's error */

    sg_text diagram; /* for --plot */
    char *reference;
    long reference_steps;
    double reference_error;
    double noise;
    int runs;           /* that this call has started */
    int runs_kept;      /* also of earlier calls */
    double run_seconds; /* that those of this call took together */

    sg_doubt doubts[SG_MOST_DOUBTS];
    int doubt_count;
} sg_tuning;

void sg_tuning_clear(sg_tuning *tuning);

void sg_tuning_doubt(sg_tuning *tuning, const char *kind, bool is_grave, const char *format, ...)
    SG_PRINTF(4);

bool sg_tuning_is_trusted(const sg_tuning *tuning);

/* Tells the doubts, for a caller who gets no report in words. */
void sg_tuning_warn(const sg_tuning *tuning, sg_observer *observer);

/* The name, with the order of the operators if that is not the catalog's. */
typedef struct {
    char text[256];
} sg_standing_text;

sg_standing_text sg_standing_label(const sg_scheme_standing *standing);

#endif
