#include "base/linear_program.h"

#include "base/dense.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* Among vectors of length 1, anything shorter is rounding. */
static const double negligible = 1e-13;

/* For each coordinate; it also ends a cycle at a degenerate vertex. */
enum { MOST_PIVOTS = 20 };

typedef struct {
    const sg_matrix *normals;
    const double *limits;
    int count;
    int size;
    int *active; /* the rows that hold with equality */
    int active_count;
    sg_matrix active_rows;
    sg_lq lq;
    double *downhill;
    double *scratch;
} program;

/* The steepest way down that keeps the active rows as they are. False if there is none. */
static bool find_direction(double *direction, program *state) {
    const size_t bytes = (size_t)state->size * sizeof(double);
    for (int k = 0; k < state->active_count; k++) {
        memcpy(sg_matrix_row(&state->active_rows, k),
               sg_matrix_row(state->normals, state->active[k]), bytes);
    }
    sg_lq_factor(&state->lq, &state->active_rows, state->active_count, negligible / 10);
    memcpy(direction, state->downhill, bytes);
    for (int k = 0; k < 2 * state->lq.rank; k++) { /* twice, against cancellation */
        const double *unit = sg_matrix_row(&state->lq.basis, k % state->lq.rank);
        sg_add_scaled(direction, -sg_dot(direction, unit, state->size), unit, state->size);
    }
    const double length = sqrt(sg_dot(direction, direction, state->size));
    for (int i = 0; i < state->size; i++) {
        direction[i] /= length;
    }
    return state->active_count < state->size && length > negligible;
}

/* Moves up to the first row in the way, which becomes active. False if there is none. */
static bool move_to_row(double *point, program *state, const double *direction) {
    int first = -1;
    double distance = INFINITY;
    for (int row = 0; row < state->count; row++) {
        const double *normal = sg_matrix_row(state->normals, row);
        const double approach = sg_dot(normal, direction, state->size);
        const double room = fmax(state->limits[row] - sg_dot(normal, point, state->size), 0);
        if (approach > negligible && room < distance * approach) {
            distance = room / approach;
            first = row;
        }
    }
    if (first >= 0) {
        sg_add_scaled(point, distance, direction, state->size);
        state->active[state->active_count++] = first;
    }
    return first >= 0;
}

/* Drops the active row with the most negative multiplier. False if none has one. */
static bool release_row(program *state) {
    double *multipliers = state->scratch;
    memset(multipliers, 0, (size_t)state->size * sizeof(double));
    sg_lq_multipliers(multipliers, &state->lq, state->downhill);
    int worst = 0;
    for (int k = 1; k < state->active_count; k++) {
        worst = multipliers[k] < multipliers[worst] ? k : worst;
    }
    if (!(multipliers[worst] < -negligible)) {
        return false;
    }
    state->active[worst] = state->active[--state->active_count];
    return true;
}

void sg_linear_minimize(double *point, sg_matrix *normals, double *limits, int count) {
    const int size = normals->columns;
    for (int row = 0; row < count; row++) {
        double *normal = sg_matrix_row(normals, row);
        const double length = sqrt(sg_dot(normal, normal, size));
        for (int i = 0; length > 0 && i < size; i++) {
            normal[i] /= length;
        }
        limits[row] /= length > 0 ? length : 1;
    }
    program state = {.normals = normals,
                     .limits = limits,
                     .count = count,
                     .size = size,
                     .active = SG_NEW(int, size),
                     .downhill = SG_NEW(double, size),
                     .scratch = SG_NEW(double, size)};
    state.downhill[size - 1] = -1;
    sg_matrix_init(&state.active_rows, size, size);
    sg_lq_init(&state.lq, size, size);
    bool goes_on = true;
    for (int pivot = 0; goes_on && pivot < MOST_PIVOTS * size; pivot++) {
        goes_on = find_direction(state.scratch, &state) ? move_to_row(point, &state, state.scratch)
                                                        : release_row(&state);
    }
    sg_lq_clear(&state.lq);
    sg_matrix_clear(&state.active_rows);
    sg_free(state.active);
    sg_free(state.downhill);
    sg_free(state.scratch);
}
