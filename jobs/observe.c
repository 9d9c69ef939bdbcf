/* A method of order p has the error C / N^p, so the difference between the results of N and of 2N
 * steps falls by 2^p when N doubles. No reference solution is needed. */
#include "jobs/observe.h"

#include "base/memory.h"

#include <float.h>
#include <math.h>

/* A difference counts if it is this many times what rounding explains. */
static const double rounding_margin = 16;

typedef struct {
    const sg_observe_request *request;
    sg_observer *observer;
    sg_runner runner;
    sg_simulation *latest;
    sg_simulation *previous;
} observe_job;

static sg_status keep_run(sg_simulation *run, void *context, sg_error *error) {
    (void)error;
    observe_job *job = context;
    sg_simulation_free(job->previous);
    job->previous = job->latest;
    job->latest = run;
    return SG_OK;
}

static bool is_stopped(void *context) {
    return sg_observer_tell(((observe_job *)context)->observer, SPLITGEN_WORKING);
}

/* A step that is too large can make a sound program blow up, so that is no failure yet. */
static sg_status make_run(observe_job *job, long steps, sg_error *error) {
    sg_simulation *run = sg_simulation_new(&(sg_scheme){0}, (sg_run_key){.steps = steps});
    run->timeout = job->request->timeout;
    SG_TRY(
        sg_runner_run(&job->runner, &run, 1, &(sg_run_handler){keep_run, is_stopped, job}, error));
    run = job->latest;
    if (run->end == SG_SIMULATION_DONE || sg_simulation_blew_up(run) ||
        (run->end == SG_SIMULATION_FAILED && job->runner.simulate != NULL)) {
        return SG_OK;
    }
    return SG_FAIL(error, SG_INVALID, "with STEPS = %ld the simulator %s%s%s", steps, run->failure,
                   run->said != NULL ? "; it said:\n" : "", run->said != NULL ? run->said : "");
}

/* The step size among the results would show as order 1. */
static sg_status check_comparable(const sg_simulation *coarse, const sg_simulation *fine,
                                  sg_error *error) {
    if (coarse->count != fine->count) {
        return SG_FAIL(error, SG_INVALID,
                       "the simulator gave %d numbers with STEPS = %ld and %d with %ld; give "
                       "results at the same times whatever STEPS is",
                       coarse->count, coarse->key.steps, fine->count, fine->key.steps);
    }
    for (int i = 0; i < fine->count; i++) {
        const double value = fine->values[i];
        const bool is_count =
            value == (double)fine->key.steps && coarse->values[i] == (double)coarse->key.steps;
        const bool is_step = fabs(value) > sqrt(DBL_EPSILON) && coarse->values[i] == 2 * value;
        if (is_count || is_step) {
            return SG_FAIL(error, SG_INVALID,
                           "number %d of the output is %s; give only results, at an end time "
                           "that does not depend on STEPS",
                           i + 1, is_count ? "STEPS" : "proportional to the step size");
        }
    }
    return SG_OK;
}

static double rounding_level(const observe_job *job) {
    const sg_simulation *run = job->latest;
    return rounding_margin *
           fmax(fmin(sg_simulation_coarseness(run), sg_simulation_coarseness(job->previous)),
                DBL_EPSILON * sg_simulation_size(run) * sqrt((double)run->key.steps));
}

/* The order that the last slopes show, or NAN. Three must agree; two will do where rounding allows
 * no more. A slope that moves away from a whole number is on its way to another. */
static double settled_order(const sg_observed_run *runs, int count, bool is_at_rounding) {
    if (count < SG_LEAST_OBSERVED_RUNS) {
        return NAN;
    }
    const double slopes[] = {runs[count - 1].slope, runs[count - 2].slope, runs[count - 3].slope};
    const double whole = round(slopes[0]);
    const double off[] = {fabs(slopes[0] - whole), fabs(slopes[1] - whole),
                          fabs(slopes[2] - whole)};
    const bool is_near =
        is_at_rounding ? off[0] < 0.25 && off[1] < 0.4 && off[0] < off[1] + 0.1
                       : off[0] < 0.1 && off[1] < 0.2 && off[2] < 0.4 && off[0] < off[1] + 0.005;
    if (whole >= 1 && is_near) {
        return whole;
    }
    const bool is_steady = fabs(slopes[0] - slopes[1]) < 0.01 && fabs(slopes[1] - slopes[2]) < 0.01;
    return is_steady && off[0] > 0.15 && slopes[0] > 0.2 ? round(20 * slopes[0]) / 20 : NAN;
}

static void explain_rounding(sg_observation *found, const observe_job *job) {
    const sg_simulation *run = job->latest;
    const bool is_coarse = sg_simulation_coarseness(run) > 1e-13 * sg_simulation_size(run);
    if (found->count == 2 && found->runs[1].difference == 0) {
        found->cause = "unchanged";
        sg_error_set(&found->complaint,
                     "the results are the same with %ld and %ld steps; see that the simulator uses "
                     "STEPS and prints all digits, and that the splitting is not exact there",
                     found->runs[0].steps, run->key.steps);
        return;
    }
    found->cause = "rounding";
    sg_error_set(
        &found->complaint,
        "at %ld steps the difference is down to %s, and the slope had not settled; %s",
        run->key.steps, is_coarse ? "the last digits of the results" : "rounding errors",
        is_coarse ? "compute in double precision and print 17 digits, or start from fewer --steps"
                  : "start from fewer --steps, or make the end time longer");
}

/* Where the differences do not fall, a repeated run shows whether the results are random. */
static sg_status explain_unsettled(sg_observation *found, observe_job *job, sg_error *error) {
    const sg_observed_run *last = &found->runs[found->count - 1];
    if (job->latest != NULL && job->latest->failure != NULL) {
        found->cause = "unstable";
        sg_error_set(&found->complaint, "with %ld steps the simulator still %s", last->steps,
                     job->latest->failure);
        return SG_OK;
    }
    const bool is_falling = last->slope + last[-1].slope > 0.4;
    for (int i = 0; i < 2 && !is_falling; i++) {
        SG_TRY(make_run(job, found->runs[0].steps, error));
    }
    const double scatter = is_falling ? 0 : sg_simulation_distance(job->previous, job->latest);
    if (isfinite(scatter) && scatter > last->difference / rounding_margin) {
        found->cause = "random";
        sg_error_set(&found->complaint,
                     "two runs with %ld steps differ by %.2g; fix the seed, turn the noise off, "
                     "and print no timings",
                     found->runs[0].steps, scatter);
        return SG_OK;
    }
    found->cause = is_falling ? "unsettled" : "no-convergence";
    sg_error_set(
        &found->complaint, "%s at %ld steps; %s",
        is_falling ? "the slope is still changing" : "the differences do not fall", last->steps,
        is_falling
            ? "start from more --steps, or allow more --runs"
            : "keep the end time the same for all STEPS, and try a shorter one or more --steps");
    return SG_OK;
}

static sg_status double_steps(sg_observation *found, observe_job *job, sg_error *error) {
    for (long steps = job->request->steps; found->count < job->request->runs; steps *= 2) {
        SG_TRY(make_run(job, steps, error));
        sg_observed_run *run = &found->runs[found->count++];
        *run = (sg_observed_run){steps, job->latest->values == NULL, NAN, NAN};
        if (found->count == 1 || run->blew_up || run[-1].blew_up) {
            continue;
        }
        SG_TRY(check_comparable(job->previous, job->latest, error));
        run->difference = sg_simulation_distance(job->previous, job->latest);
        const bool is_at_rounding = run->difference <= rounding_level(job);
        run->slope = is_at_rounding ? NAN : log2(run[-1].difference / run->difference);
        found->order = settled_order(found->runs, found->count - is_at_rounding, is_at_rounding);
        if (is_at_rounding && isnan(found->order)) {
            explain_rounding(found, job);
        }
        if (is_at_rounding || !isnan(found->order)) {
            return SG_OK;
        }
    }
    return explain_unsettled(found, job, error);
}

sg_status sg_observe(sg_observation *observation, const sg_observe_request *request,
                     sg_observer *observer, sg_error *error) {
    *observation = (sg_observation){.order = NAN};
    observe_job job = {
        .request = request,
        .observer = observer,
        .runner = {.simulate = request->simulate, .context = request->context, .jobs = 1}};
    sg_observer_begin(observer);
    sg_status status = request->command != NULL
                           ? sg_command_line_split(&job.runner.command, request->command, error)
                           : SG_OK;
    if (status == SG_OK) {
        status = double_steps(observation, &job, error);
    }
    sg_command_line_clear(&job.runner.command);
    sg_simulation_free(job.latest);
    sg_simulation_free(job.previous);
    if (status == SG_NEGATIVE) {
        observation->cause = "stopped";
        observation->complaint = *error;
    }
    SG_TRY(status);
    observation->is_passed = observation->order >= request->order;
    if (observation->is_passed) {
        return SG_OK;
    }
    return observation->cause != NULL
               ? SG_FAIL(error, SG_NEGATIVE, "no order is observed: %.4000s",
                         observation->complaint.message)
               : SG_FAIL(error, SG_NEGATIVE, "the observed order is %g, not %d", observation->order,
                         request->order);
}
