/* The surrogate predicts a scheme's error on the simulator from its features: the terms of log S of
 * the two leading degrees, in coordinates where the natural measure is the 2-norm. */
#ifndef SG_RUNTIME_TUNE_SURROGATE_H
#define SG_RUNTIME_TUNE_SURROGATE_H

#include "algebra/problem/problem.h"
#include "runtime/tune/fit.h"
#include "runtime/tune/workload.h"

typedef struct {
    const sg_tune_candidate *candidate;
    double *features;   /* NULL if it lacks the problem's order */
    bool is_comparable; /* the features tell all of its two leading terms */
} sg_examined;

typedef struct {
    const sg_problem *problem;
    const sg_forms *rows; /* those that the search evaluates */
    int parts;            /* of each: 2 if it is complex */
    sg_matrix natural;    /* takes the rows to the features */
    int count;
    int leading; /* how many are of the leading degree */

    sg_examined *examined; /* the candidates whose features are known */
    int examined_count;
} sg_feature_map;

void sg_feature_map_clear(sg_feature_map *map);

/* A new array. */
double *sg_features_of(const sg_feature_map *map, const sg_table *table);

/* Computes them once for each candidate. */
sg_examined sg_features_examine(sg_feature_map *map, const sg_tune_candidate *candidate);

typedef struct {
    sg_fit fit;  /* its forms give the squared ratio to the baseline */
    int schemes; /* that it rests on; without any, the forms are zero and the misfit NAN */
} sg_surrogate;

/* From all the runs so far, whose errors must be root mean squares. Release it with sg_fit_clear.
 */
void sg_surrogate_init(sg_surrogate *surrogate, sg_feature_map *map, const sg_workload *workload,
                       const sg_tune_candidates *candidates, const sg_tune_candidate *baseline);

#endif
