#include "runtime/compare/reference.h"

#include "base/memory.h"

void sg_yardstick_init(sg_yardstick *yardstick, const sg_simulator *cases, int case_count,
                       sg_span span) {
    const int length = sg_output_length(cases->testbed, span);
    *yardstick = (sg_yardstick){cases, case_count, span, SG_NEW(double, case_count *length)};
#pragma omp parallel for if (case_count > 1)
    for (int k = 0; k < case_count; k++) {
        sg_simulator_solve(yardstick->references + k * length, &cases[k], span);
    }
}

void sg_yardstick_clear(sg_yardstick *yardstick) {
    sg_free(yardstick->references);
}

sg_errors sg_yardstick_measure(const sg_yardstick *yardstick, const sg_method *method, long steps) {
    const sg_testbed *testbed = yardstick->cases->testbed;
    const int length = sg_output_length(testbed, yardstick->span);
    double *output = SG_NEW(double, length);
    sg_errors norms = {0};
    for (int k = 0; k < yardstick->case_count; k++) {
        const sg_simulator *each = &yardstick->cases[k];
        const double *exact = yardstick->references + k * length;
        sg_simulator_run(output, each, method, yardstick->span, steps);
        for (int j = 0; j < length; j += 2) {
            norms.state =
                hypot(norms.state, hypot(output[j] - exact[j], output[j + 1] - exact[j + 1]));
        }
        for (const double *u = output; u < output + length; u += testbed->size) {
            norms.energy =
                hypot(norms.energy, testbed->dynamics->energy_error(u, each->start, each->data));
        }
    }
    sg_free(output);
    const double root = sqrt(yardstick->case_count * yardstick->span.outputs);
    return (sg_errors){norms.state / root, norms.energy / root};
}

double sg_yardstick_rounding(const sg_yardstick *yardstick, const sg_method *method, long steps) {
    return yardstick->cases->testbed->dynamics->rounding(&method->step, yardstick->span.t_end,
                                                         steps);
}
