#include "runtime/tune/simulator_checks.h"

#include <math.h>

/* Of their error: two runs that differ by less are off in the same way. */
static const double alike = 0.1;

enum { MOST_UNITS_TRIED = 6 };

static const char few_digits[] =
    "print 17 digits (%.17g in C, es25.16e3 in Fortran) and compute in double precision";

void sg_check_noise(sg_queue *queue, const sg_simulation *first) {
    sg_notes *notes = &queue->journal->notes;
    if (!isnan(notes->noise)) {
        sg_budget_take_extra(queue->budget); /* the earlier call's repeat */
        return;
    }
    const sg_simulation *again = sg_queue_repeat(queue, first, false);
    if (again == NULL) {
        return;
    }
    if (again->values == NULL) {
        sg_queue_fault(queue, again, "%s, on a run that had just succeeded", again->failure);
    } else if (again->count != first->count) {
        sg_queue_count_fault(queue, first, again);
    } else {
        notes->noise = sg_simulation_distance(first, again);
        notes->first_run = sg_run_name(first->key);
    }
}

static double spread_of(const sg_first_runs *runs) {
    return runs->second != NULL ? sg_simulation_distance(runs->first, runs->second) : INFINITY;
}

double sg_first_runs_coarseness(const sg_first_runs *runs) {
    return fmin(sg_simulation_coarseness(runs->first), sg_simulation_coarseness(runs->finer));
}

void sg_check_table_is_used(sg_queue *queue, const sg_first_runs *runs) {
    const double rounding = SG_LAST_BITS * sg_simulation_size(runs->first);
    const double size = sg_simulation_distance(runs->first, runs->finer);
    const double spread = spread_of(runs);
    if (size == 0 && (spread == 0 || runs->second == NULL)) {
        sg_queue_fault(queue, runs->finer,
                       "gives the same numbers whatever the TABLE and the STEPS. It must use both; "
                       "if it does, %s, or give --multiple-of N for N output times",
                       few_digits);
    } else if (spread <= fmax(10 * queue->journal->notes.noise, rounding) &&
               size > fmax(100 * fmax(spread, rounding), 30 * sg_first_runs_coarseness(runs))) {
        sg_queue_fault(
            queue, runs->second,
            "ignores TABLE: two different schemes give the same numbers. It must take its "
            "coefficients from the file that is the first of its last three arguments");
    }
}

void sg_check_steps_are_used(sg_queue *queue, const sg_tune_candidate *candidate, long steps) {
    const sg_simulation *run = sg_queue_run(queue, candidate, steps, 1);
    const sg_simulation *doubled = sg_queue_run(queue, candidate, 2 * steps, 1);
    if (run != NULL && doubled != NULL && sg_simulation_distance(run, doubled) == 0) {
        sg_queue_fault(queue, doubled,
                       "ignores STEPS: twice as many give the same numbers. Its step size must be "
                       "T / STEPS, for a T that never changes");
    }
}

void sg_check_precision(sg_queue *queue, const sg_first_runs *runs) {
    const double rounding = SG_LAST_BITS * sg_simulation_size(runs->first);
    const double noise = queue->journal->notes.noise;
    const double coarseness = sg_first_runs_coarseness(runs);
    const double size = sg_simulation_distance(runs->first, runs->finer);
    const double spread = spread_of(runs);
    if (coarseness > rounding && size < (spread == 0 ? 30 : SG_LEAST_SIGNAL) * coarseness) {
        sg_queue_fault(queue, runs->finer,
                       "has too few digits: it rounds by about %.1e, and the errors to be fitted "
                       "are about %.1e; %s, or lower --steps",
                       coarseness, size, few_digits);
    } else if (noise > rounding && SG_LEAST_SIGNAL * noise > fmin(size, spread)) {
        sg_queue_fault(queue, runs->first,
                       "is noisier than the errors to be fitted: two equal runs differ by %.1e, "
                       "and two schemes by %.1e. Seed its random numbers from CASE, print no "
                       "timings, tighten inner tolerances, or lower --steps",
                       noise, fmin(size, spread));
    }
}

void sg_check_all_stages_are_used(const sg_evaluator *evaluator, const sg_tune_candidate *candidate,
                                  long steps, long more_steps, double harmless) {
    const sg_simulation *reference = sg_reference_run(evaluator, 1);
    const sg_simulation *coarse = sg_queue_run(evaluator->queue, candidate, steps, 1);
    const sg_simulation *fine = sg_queue_run(evaluator->queue, candidate, more_steps, 1);
    const double size = fine != NULL ? sg_simulation_distance(fine, reference) : 0;
    if (coarse != NULL && size > harmless && sg_simulation_distance(coarse, fine) < alike * size) {
        sg_queue_fault(
            evaluator->queue, reference,
            "gives numbers for a TABLE of %d stages that are off by %.1e from those for shorter "
            "ones. It must use every stage, or else exit with a status other than 0",
            reference->scheme.table.stages, size);
    }
}

/* If the reference's table is off like the two, the error is none of splitting; and if more steps
 * do not bring them nearer to the reference, it is the reference that is off. */
void sg_check_shared_error(const sg_evaluator *evaluator, const sg_first_runs *runs) {
    const sg_reference_runs *reference = evaluator->reference;
    const long steps = runs->first->key.steps;
    const double size = sg_simulation_distance(runs->first, runs->finer);
    if (spread_of(runs) >= alike * size || reference->candidate == runs->candidate) {
        return;
    }
    const sg_simulation *run = sg_queue_run(evaluator->queue, reference->candidate, steps, 1);
    if (run != NULL && sg_simulation_distance(runs->first, run) < alike * size) {
        sg_queue_fault(
            evaluator->queue, runs->first,
            "has an error that no scheme changes: with %ld steps, schemes of order %d and %d are "
            "both off by %.1e. Its output times must fall on steps and not depend on STEPS, and "
            "each flow must be exact, with the time advanced in one of them",
            steps, runs->candidate->scheme.order, reference->candidate->scheme.order, size);
    }
    sg_check_all_stages_are_used(evaluator, runs->candidate, steps,
                                 sg_reference_steps(reference, 1), 0);
}

/* How far the reference's scheme may be off with a few more than half its steps; NAN if the run
 * with half is not known. */
static double usual_miss(const sg_evaluator *evaluator, double harmless) {
    const sg_reference_runs *reference = evaluator->reference;
    const sg_simulation *half = sg_queue_find(evaluator->queue, reference->candidate,
                                              sg_reference_steps(reference, 1) / 2, 1);
    return half != NULL && half->values != NULL
               ? fmax(fmax(3 * sg_simulation_distance(half, sg_reference_run(evaluator, 1)),
                           harmless),
                      SG_LEAST_SIGNAL * evaluator->noise)
               : NAN;
}

long sg_find_step_unit(const sg_evaluator *evaluator, long regular, double harmless) {
    const sg_reference_runs *reference = evaluator->reference;
    const double most = usual_miss(evaluator, harmless);
    for (long unit = 1, tried = 0; !isnan(most) && unit < regular && tried < MOST_UNITS_TRIED;
         unit++) {
        if (regular % unit != 0) {
            continue;
        }
        const sg_simulation *run = sg_queue_run(evaluator->queue, reference->candidate,
                                                sg_reference_steps(reference, 1) / 2 + unit, 1);
        if (run == NULL || sg_simulation_distance(run, sg_reference_run(evaluator, 1)) <= most) {
            return run != NULL ? unit : 0;
        }
        tried++;
    }
    return isnan(most) ? 0 : regular;
}

/* Doubled steps can miss the output times by the same share, and so seem to converge. */
void sg_check_step_unit(const sg_evaluator *evaluator, double harmless) {
    const sg_reference_runs *reference = evaluator->reference;
    const long steps = sg_reference_steps(reference, 1);
    const sg_simulation *run =
        sg_queue_run(evaluator->queue, reference->candidate, steps + evaluator->step_unit, 1);
    if (run != NULL && sg_simulation_distance(run, sg_reference_run(evaluator, 1)) >
                           usual_miss(evaluator, harmless)) {
        sg_queue_fault(
            evaluator->queue, run,
            "%s with %ld steps than with %ld, where a scheme of order %d has converged. Its output "
            "times must not depend on STEPS; if it has N of them, give --multiple-of N",
            run->values != NULL ? "gives other numbers" : "does worse", run->key.steps, steps,
            reference->candidate->scheme.order);
    }
}
