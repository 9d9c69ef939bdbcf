#include "runtime/tune/errors.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

double sg_evaluator_scale(const sg_evaluator *evaluator, double size) {
    return evaluator->norm == SG_NORM_L2 ? size * sqrt(evaluator->values) : size;
}

int sg_reference_worst_case(const sg_reference_runs *reference) {
    int worst = 1;
    for (int number = 2; number < SG_COUNT(reference->of_case); number++) {
        const sg_case_reference *item = &reference->of_case[number];
        worst = item->steps > 0 && item->error > reference->of_case[worst].error ? number : worst;
    }
    return worst;
}

const sg_simulation *sg_reference_run(const sg_evaluator *evaluator, int case_number) {
    const sg_reference_runs *reference = evaluator->reference;
    const sg_simulation *run =
        sg_queue_find(evaluator->queue, reference->candidate,
                      sg_reference_steps(reference, case_number), case_number);
    return run != NULL && run->values != NULL ? run : NULL;
}

bool sg_runs_agree(const sg_notes *notes, const sg_simulation *first, const sg_simulation *second) {
    return first != NULL && second != NULL && first->values != NULL &&
           sg_simulation_distance(first, second) <=
               fmax(SG_LEAST_SIGNAL * notes->noise, SG_LAST_BITS * sg_simulation_size(first));
}

void sg_error_request(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases) {
    const sg_reference_runs *reference = evaluator->reference;
    for (int number = cases.first; number < cases.first + cases.count; number++) {
        sg_queue_add(evaluator->queue, reference->candidate, sg_reference_steps(reference, number),
                     number);
        sg_queue_add(evaluator->queue, candidate, steps, number);
    }
}

double sg_error_known(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases) {
    double error = 0;
    for (int number = cases.first; number < cases.first + cases.count; number++) {
        const sg_simulation *run = sg_queue_find(evaluator->queue, candidate, steps, number);
        const sg_simulation *reference = sg_reference_run(evaluator, number);
        if (run == NULL || reference == NULL) {
            error = isinf(error) ? error : NAN;
            continue;
        }
        /* No error is 0, so that every ratio exists. */
        const double least = DBL_EPSILON / 8 * evaluator->size + 1e-140;
        error =
            hypot(error, fmax(sg_simulation_difference(run, reference, evaluator->norm), least));
    }
    return error / sqrt(cases.count);
}

double sg_error_measure(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                        long steps, sg_cases cases) {
    sg_error_request(evaluator, candidate, steps, cases);
    sg_queue_flush(evaluator->queue);
    return sg_error_known(evaluator, candidate, steps, cases);
}

double sg_error_worst(const sg_evaluator *evaluator, const sg_tune_candidate *candidate, long steps,
                      sg_cases cases, double enough) {
    double worst = 0;
    for (int i = 0; i < cases.count && worst <= enough; i++) {
        const double error =
            sg_error_measure(evaluator, candidate, steps, (sg_cases){cases.first + i, 1});
        worst = error <= worst ? worst : error;
    }
    return worst;
}

bool sg_error_vector(double *vector, const sg_evaluator *evaluator,
                     const sg_tune_candidate *candidate, long steps) {
    const double weight = 1 / sqrt((double)evaluator->values * evaluator->cases);
    for (int number = 1; number <= evaluator->cases; number++) {
        const sg_simulation *run = sg_queue_find(evaluator->queue, candidate, steps, number);
        const sg_simulation *reference = sg_reference_run(evaluator, number);
        if (run == NULL || reference == NULL || isinf(sg_simulation_distance(run, reference))) {
            return false;
        }
        for (int i = 0; i < evaluator->values; i++) {
            *vector++ = weight * (run->values[i] - reference->values[i]);
        }
    }
    return true;
}
