/* splitgen_observe, whose simulator takes no scheme. */
#include "jobs/library/handles.h"

#include "jobs/options/observe.h"
#include "jobs/reports/reports.h"

typedef struct {
    splitgen_stepper *step;
    void *context;
    sg_call_thread *thread;
    double *values;
    long steps;
    long count;
} stepper_call;

static void run_stepper(void *argument) {
    stepper_call *run = argument;
    run->count = run->step(run->values, run->steps, run->context);
}

static long simulate(double *values, const sg_scheme *scheme, long steps, int case_number,
                     void *context) {
    (void)scheme;
    (void)case_number;
    stepper_call *run = context;
    run->values = values;
    run->steps = steps;
    sg_call_thread_call_back(run->thread, run_stepper, run);
    return run->count;
}

static sg_status observe(sg_library_call *call) {
    stepper_call *run = call->context;
    run->thread = call->thread;
    sg_observe_request request;
    SG_TRY(sg_observe_read(&request, &call->settings, run->step != NULL ? simulate : NULL, run,
                           call->error));
    sg_observation observation;
    const sg_status status = sg_observe(&observation, &request, &call->observer, call->error);
    call->report = sg_status_is_answer(status) ? sg_observation_to_json(&observation) : NULL;
    return status;
}

splitgen_status splitgen_observe(splitgen_job *job, splitgen_stepper *step, void *context) {
    stepper_call run = {.step = step, .context = context};
    return sg_library_call_run(NULL, job, &(sg_library_call){.context = &run},
                               (const sg_option *const[]){sg_observe_options, NULL}, observe);
}
