/* Finds the fewest steps with which a scheme stays within an error. */
#ifndef SG_RUNTIME_TUNE_LEAST_STEPS_H
#define SG_RUNTIME_TUNE_LEAST_STEPS_H

#include "runtime/tune/errors.h"

typedef struct {
    double target; /* of the error on each of the cases */
    sg_cases cases;
    int hardest;  /* the case to run first; 0 if none is known */
    double first; /* the steps to try first */
    long most;
    bool tries_neighbours; /* it looks past a narrow miss, since resonances make the error jagged */
} sg_steps_request;

/* A scheme at steps that were run. `sg_step_result result = {0}` is none. */
typedef struct {
    const sg_tune_candidate *candidate;
    long steps;
    double error; /* the largest over the cases that were run */
    bool is_met;
} sg_step_result;

/* Where no steps meet the target, the result has the most that were tried. */
sg_step_result sg_least_steps(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                              const sg_steps_request *request);

/* INFINITY unless it has met its target. */
double sg_step_result_cost(const sg_step_result *result);

/* The steps for another error, if the error goes as the step size to this power. */
double sg_steps_for_error(const sg_step_result *result, double error, double order);

/* The most steps that cost less than this, as a multiple of the unit; 0 if none do. */
long sg_steps_below_cost(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                         double cost);

#endif
