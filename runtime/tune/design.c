#include "runtime/tune/design.h"

#include "base/dense.h"
#include "base/memory.h"
#include "runtime/tune/fit.h"

#include <math.h>

/* A run is taken to tell its error to this share. */
static const double accuracy = 0.01;

void sg_design_init(sg_design *design, int features) {
    sg_matrix_init_identity(&design->unknown, features);
}

void sg_design_clear(sg_design *design) {
    sg_matrix_clear(&design->unknown);
}

static double variance_of_run(const double *features, int count) {
    return accuracy * accuracy * sg_dot(features, features, count) + 1e-300;
}

void sg_design_add(sg_design *design, const double *features) {
    const int count = design->unknown.rows;
    double *gain = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        gain[i] = sg_dot(sg_matrix_row(&design->unknown, i), features, count);
    }
    const double variance = sg_dot(gain, features, count) + variance_of_run(features, count);
    for (int i = 0; i < count; i++) {
        sg_add_scaled(sg_matrix_row(&design->unknown, i), -gain[i] / variance, gain, count);
    }
    sg_free(gain);
}

double sg_design_leverage(const sg_design *design, const double *features) {
    return pow(sg_form_size(&design->unknown, features), 2) /
           variance_of_run(features, design->unknown.rows);
}
