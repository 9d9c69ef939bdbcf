#include "runtime/compare/reference.h"

#include "base/memory.h"

void sg_reference_init(sg_reference *reference, const sg_simulator *cases, int case_count,
                       sg_time_span span) {
    const int length = sg_output_length(cases->testbed, span);
    *reference = (sg_reference){cases, case_count, span, SG_NEW(double, case_count *length)};
#pragma omp parallel for if (case_count > 1)
    for (int k = 0; k < case_count; k++) {
        sg_simulator_solve(reference->references + k * length, &cases[k], span);
    }
}

void sg_reference_clear(sg_reference *reference) {
    sg_free(reference->references);
}

sg_errors sg_reference_sample(const sg_reference *reference, const sg_method *method,
                              double steps) {
    const int count = reference->cases->testbed->trajectories;
    const double h = reference->span.t_end / steps;
    double *changes = SG_NEW(double, count);
    double square = 0;
    double accepted = 0;
    for (int k = 0; k < reference->case_count; k++) {
        const double whole = floor(steps + (k + 0.5) / reference->case_count);
        sg_simulator_run(changes, &reference->cases[k], method, (sg_time_span){whole * h, 1},
                         (long)whole);
        for (int i = 0; i < count; i++) {
            square += changes[i] * changes[i];
            accepted += isfinite(changes[i]) ? exp(-fmax(changes[i], 0)) : 0;
        }
    }
    sg_free(changes);
    const int all = count * reference->case_count;
    return (sg_errors){sqrt(square / all), sqrt(square / all), accepted / all};
}

sg_errors sg_reference_measure(const sg_reference *reference, const sg_method *method, long steps) {
    const sg_testbed *testbed = reference->cases->testbed;
    if (testbed->trajectories > 0) {
        return sg_reference_sample(reference, method, (double)steps);
    }
    const int length = sg_output_length(testbed, reference->span);
    double *output = SG_NEW(double, length);
    sg_errors norms = {0};
    for (int k = 0; k < reference->case_count; k++) {
        const sg_simulator *each = &reference->cases[k];
        const double *exact = reference->references + k * length;
        sg_simulator_run(output, each, method, reference->span, steps);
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
    const double root = sqrt(reference->case_count * reference->span.outputs);
    return (sg_errors){.state = norms.state / root, .energy = norms.energy / root};
}

double sg_reference_rounding(const sg_reference *reference, const sg_method *method, long steps) {
    return reference->cases->testbed->dynamics->rounding(&method->step, reference->span.t_end,
                                                         steps);
}
