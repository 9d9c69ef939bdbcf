#include "runtime/search/lanes/lanes.h"

#include "base/memory.h"

#include <stdint.h>

const sg_lane_code *sg_lane_code_for(int lanes) {
    static const sg_lane_code *const codes[SG_MAX_LANES + 1] = {
        [1] = &sg_lane_code_1, [2] = &sg_lane_code_2, [4] = &sg_lane_code_4, [8] = &sg_lane_code_8};
    return lanes >= 1 && lanes <= SG_MAX_LANES ? codes[lanes] : NULL;
}

enum { ALIGNMENT = 64 };

/* With room for a tile to overhang. */
static size_t array_bytes(size_t count, const sg_model *model) {
    const size_t bytes = (count + SG_MOST_TILE) * (size_t)model->lanes * sizeof(double);
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t workspace_count(const sg_model *model) {
    if (model->strang != NULL) {
        return sg_strang_rows_workspace(model->strang, model->strang_steps);
    }
    return model->hosted.batch_in != NULL
               ? model->hosted.workspace_bytes() / sizeof(double) / (size_t)model->lanes
               : 0;
}

sg_lanes *sg_lanes_new(const sg_model *model) {
    sg_lanes layout = {.model = model, .code = sg_lane_code_for(model->lanes)};
    const size_t variables = (size_t)model->variables;
    const size_t rows = (size_t)model->sources; /* the model has no more */
    const size_t unknowns = (size_t)model->system->unknowns;
    const size_t side = (size_t)sg_normal_side(model);
    const struct {
        double **array;
        size_t count;
    } arrays[] = {{&layout.points, variables},
                  {&layout.trials[0], variables},
                  {&layout.trials[1], variables},
                  {&layout.gradient, side},
                  {&layout.step, variables},
                  {&layout.active, (size_t)model->bound_count},
                  {&layout.rows, rows},
                  {&layout.trial_rows, rows},
                  {&layout.complex_points, unknowns * (size_t)model->parts},
                  {&layout.workspace, workspace_count(model)},
                  {&layout.own_scratch, sg_model_own_scratch(model) / (size_t)model->lanes},
                  {&layout.normal, side * side},
                  {&layout.jacobian, rows * variables},
                  {&layout.scratch, rows * variables}};

    size_t bytes = sizeof layout + ALIGNMENT;
    for (int i = 0; i < SG_COUNT(arrays); i++) {
        bytes += array_bytes(arrays[i].count, model);
    }
    layout.memory = sg_alloc(bytes, 1);
    char *start = (char *)layout.memory + (ALIGNMENT - (uintptr_t)layout.memory % ALIGNMENT);
    char *next = start + sizeof layout;
    for (int i = 0; i < SG_COUNT(arrays); i++) {
        *arrays[i].array = (double *)next;
        next += array_bytes(arrays[i].count, model);
    }
    sg_lanes *lanes = (sg_lanes *)start;
    *lanes = layout;
    return lanes;
}

void sg_lanes_free(sg_lanes *lanes) {
    sg_free(lanes->memory);
}

bool sg_lane_is_excluded(const sg_lanes *lanes, int lane) {
    const sg_model *model = lanes->model;
    return sg_model_excludes(model, lanes->rows + model->conditions * model->lanes + lane,
                             model->lanes);
}

void sg_lane_take_trial(sg_lanes *lanes, int lane, int trial) {
    const int width = lanes->model->lanes;
    for (int i = lane; i < lanes->model->variables * width; i += width) {
        lanes->points[i] = lanes->trials[trial][i];
    }
}

void sg_lane_get(double *values, const double *array, int count, int lane, int lanes) {
    for (int i = 0; i < count; i++) {
        values[i] = array[i * lanes + lane];
    }
}

void sg_lane_set(double *array, const double *values, int count, int lane, int lanes) {
    for (int i = 0; i < count; i++) {
        array[i * lanes + lane] = values[i];
    }
}
