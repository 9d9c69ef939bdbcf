/* The model's rows and a damped Gauss-Newton step, for one point in each vector lane. Every array
 * has the lane as its last index. No lane's result depends on another lane. */
#ifndef SG_RUNTIME_SEARCH_LANES_H
#define SG_RUNTIME_SEARCH_LANES_H

#include "runtime/search/model.h"

enum { SG_MAX_LANES = 8 };

/* Sums of squares. */
typedef struct {
    _Alignas(64) double violation[SG_MAX_LANES]; /* of conditions and bounds */
    _Alignas(64) double error[SG_MAX_LANES];
} sg_lane_merit;

static inline double sg_lane_merit_at(const sg_lane_merit *merit, int lane, double weight) {
    return merit->violation[lane] + weight * merit->error[lane];
}

typedef struct sg_lanes sg_lanes;

typedef struct {
    /* Sets `rows` and, unless it is NULL, `jacobian`. */
    void (*evaluate)(sg_lanes *lanes, double *rows, double *jacobian, const double *points);

    /* Sets `merit` at `points`. */
    void (*assess)(sg_lanes *lanes);

    /* From `points`, `weight` and `damping`, sets the trials and all three merits. The step
     * minimizes violation + weight * error + damping * |step|^2 to first order. The second trial
     * adds a correction for curvature, with which steps can follow the narrow valley of the
     * conditions. */
    void (*step)(sg_lanes *lanes);
} sg_lane_code;

struct sg_lanes {
    _Alignas(64) double weight[SG_MAX_LANES];
    _Alignas(64) double damping[SG_MAX_LANES];
    _Alignas(64) double predicted[SG_MAX_LANES]; /* the decrease that the linear model expects */
    sg_lane_merit merit;
    sg_lane_merit trial_merits[2];

    const sg_model *model;
    const sg_lane_code *code;
    double *points;
    double *trials[2];
    double *rows;
    double *jacobian;

    /* An objective's own rows are computed a lane at a time, so they are left 0 in the lanes whose
     * bits are set here. */
    unsigned skipped;
    double *own_scratch;

    /* For the vector code alone. */
    double *complex_points;
    double *scratch;
    double *workspace; /* of the kernel */
    double *trial_rows;
    double *normal;
    double *gradient;
    double *step;
    double *active;
    void *memory;
};

/* The normal matrix is built in square tiles of at most this side, which may overhang. */
enum { SG_MOST_TILE = 4 };

static inline int sg_normal_side(const sg_model *model) {
    return model->variables + SG_MOST_TILE - 1;
}

extern const sg_lane_code sg_lane_code_1, sg_lane_code_2, sg_lane_code_4, sg_lane_code_8;

/* NULL for a number of lanes that no kernel has. */
const sg_lane_code *sg_lane_code_for(int lanes);

sg_lanes *sg_lanes_new(const sg_model *model);
void sg_lanes_free(sg_lanes *lanes);

/* The kernel's own rows, at points in its layout. */
static inline void sg_lanes_call_kernel(const sg_lanes *lanes, double *rows, double *jacobian,
                                        const double *points) {
    const sg_model *model = lanes->model;
    if (model->hosted.batch_in != NULL) {
        model->hosted.batch_in(points, rows, jacobian, lanes->workspace);
    } else {
        model->batch(points, rows, jacobian);
    }
}

/* By the rows that were last evaluated with their Jacobian. */
bool sg_lane_is_excluded(const sg_lanes *lanes, int lane);

void sg_lane_take_trial(sg_lanes *lanes, int lane, int trial);

/* Copy between one lane of an array and a plain vector. */
void sg_lane_get(double *values, const double *array, int count, int lane, int lanes);
void sg_lane_set(double *array, const double *values, int count, int lane, int lanes);

#endif
