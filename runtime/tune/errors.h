/* The errors of runs against the reference. An error is NAN if a run is missing, and INFINITY if
 * one has failed. */
#ifndef SG_RUNTIME_TUNE_ERRORS_H
#define SG_RUNTIME_TUNE_ERRORS_H

#include "runtime/tune/queue.h"

enum { SG_MOST_CASES = 64 };

typedef struct {
    long steps;   /* 0 where they are those of case 1 */
    double error; /* its own; NAN if that is not known */
} sg_case_reference;

/* The runs that stand in for the exact solution. A harder case gets more steps. */
typedef struct {
    const sg_tune_candidate *candidate;
    sg_case_reference of_case[1 + SG_MOST_CASES + SG_MOST_HELD_OUT_CASES];
} sg_reference_runs;

static inline long sg_reference_steps(const sg_reference_runs *reference, int case_number) {
    const long steps = reference->of_case[case_number].steps;
    return steps > 0 ? steps : reference->of_case[1].steps;
}

/* The case whose reference has the largest known error; 1 if none is known. */
int sg_reference_worst_case(const sg_reference_runs *reference);

static inline double sg_reference_error(const sg_reference_runs *reference) {
    return reference->of_case[sg_reference_worst_case(reference)].error;
}

/* What the preflight has learnt of the simulator, and all that it takes to measure an error. */
typedef struct {
    sg_queue *queue;
    const sg_reference_runs *reference;
    sg_error_norm norm;
    int cases; /* that are fitted: 1 if the simulator ignores CASE */
    bool ignores_case;
    long step_unit; /* the simulator takes its multiples as STEPS; 0 if that is not known */
    int values;     /* of a run */
    double size;    /* these two are root mean squares: of the reference's values, */
    double noise;   /* and between two equal runs, or from too few digits */
} sg_evaluator;

typedef struct {
    int first;
    int count;
} sg_cases;

static inline sg_cases sg_fitted_cases(const sg_evaluator *evaluator) {
    return (sg_cases){1, evaluator->cases};
}

/* Turns a root mean square into the evaluator's norm; for the largest value, into a lower bound. */
double sg_evaluator_scale(const sg_evaluator *evaluator, double size);

/* NULL unless it has been made, and has values. */
const sg_simulation *sg_reference_run(const sg_evaluator *evaluator, int case_number);

/* Whether two runs differ by no more than two equal ones would. */
bool sg_runs_agree(const sg_notes *notes, const sg_simulation *first, const sg_simulation *second);

/* Queues the runs, and those of the reference. */
void sg_error_request(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases);

/* The root mean square over the cases, from the runs that there are. */
double sg_error_known(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases);

/* The same after making the runs. */
double sg_error_measure(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                        long steps, sg_cases cases);

/* The largest over the cases. They are run in turn, until one is over `enough`. */
double sg_error_worst(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases, double enough);

/* Writes the differences from the reference on the fitted cases, with their root mean square as
 * the 2-norm. Returns false if a run is missing or has failed. */
bool sg_error_vector(double *vector, const sg_evaluator *evaluator,
                     const sg_tune_candidate *candidate, long steps);

#endif
