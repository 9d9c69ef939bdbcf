#include "jobs/library/handles.h"

#include "base/memory.h"
#include "jobs/options/structure.h"
#include "scheme/scheme_json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *name;
    char *value;
} named_value;

struct splitgen_job {
    named_value *options;
    int option_count;
    splitgen_callback *callback;
    void *context;
    sg_error error;
    json_t *report;
    sg_text output;
};

const char *splitgen_version(void) {
    return SG_VERSION;
}

splitgen_job *splitgen_job_new(void) {
    return SG_NEW(splitgen_job, 1);
}

static void drop_options(splitgen_job *job) {
    for (int i = 0; i < job->option_count; i++) {
        sg_free(job->options[i].name);
        sg_free(job->options[i].value);
    }
    job->option_count = 0;
}

static void set_outcome(splitgen_job *job, json_t *report, sg_text output) {
    json_decref(job->report);
    sg_text_clear(&job->output);
    job->report = report;
    job->output = output;
    if (report != NULL) {
        sg_json_format(&job->output, report);
    }
}

void splitgen_job_free(splitgen_job *job) {
    if (job != NULL) {
        drop_options(job);
        set_outcome(job, NULL, (sg_text){0});
        sg_free(job->options);
        sg_free(job);
    }
}

void splitgen_set(splitgen_job *job, const char *name, const char *value) {
    if (job == NULL) {
        return;
    }
    job->options = SG_RESIZE(named_value, job->options, job->option_count + 1);
    job->options[job->option_count++] =
        (named_value){sg_strdup(name != NULL ? name : ""), sg_strdup(value)};
}

void splitgen_watch(splitgen_job *job, splitgen_callback *callback, void *context) {
    if (job != NULL) {
        job->callback = callback;
        job->context = context;
    }
}

/* A call on its way through the job. */
typedef struct {
    splitgen_job *job;
    sg_library_call *call;
    sg_status (*act)(sg_library_call *);
    sg_status status;
    const splitgen_progress *progress; /* for the callback, */
    int answer;                        /* and from it */
} running_call;

static void run_callback(void *argument) {
    running_call *running = argument;
    running->answer = running->job->callback(running->progress, running->job->context);
}

static int pass_progress(const splitgen_progress *progress, void *context) {
    running_call *running = context;
    running->progress = progress;
    if (running->job->callback != NULL) {
        sg_call_thread_call_back(running->call->thread, run_callback, running);
    }
    return running->answer;
}

static sg_status read_arguments(sg_library_call *call, const splitgen_job *job) {
    for (int i = 0; i < call->scheme_count; i++) {
        if (call->schemes == NULL || call->schemes[i] == NULL) {
            return SG_FAIL(call->error, SG_INVALID,
                           "the scheme is NULL; check the status of the call that was to make it");
        }
    }
    for (int i = 0; i < job->option_count; i++) {
        SG_TRY(sg_settings_add(&call->settings, job->options[i].name, job->options[i].value,
                               call->error));
    }
    if (call->scheme_count != 1) {
        return SG_OK;
    }
    sg_scheme_init_copy(&call->scheme, &call->schemes[0]->scheme);
    return sg_scheme_read_structure(&call->scheme, &call->settings, call->error);
}

static void work(sg_call_thread *thread, void *argument) {
    running_call *running = argument;
    sg_library_call *call = running->call;
    call->thread = thread;
    call->observer = (sg_observer){.callback = pass_progress, .context = running};
    sg_observer_begin(&call->observer);
    running->status = read_arguments(call, running->job);
    if (running->status == SG_OK) {
        running->status = running->act(call);
    }
    sg_scheme_clear(&call->scheme);
    sg_settings_clear(&call->settings);
    set_outcome(running->job, call->report, call->output);
}

splitgen_status sg_library_call_run(splitgen_scheme **result, splitgen_job *job,
                                    sg_library_call *call, const sg_option *const *lists,
                                    sg_status (*act)(sg_library_call *)) {
    running_call running = {.job = job, .call = call, .act = act, .status = SG_INVALID};
    sg_error error = {{0}};
    call->error = &error;
    call->settings = (sg_settings){.lists = lists};
    if (job != NULL) {
        if (sg_call_thread_run(work, &running, &error) != SG_OK) {
            running.status = SG_ENVIRONMENT;
            set_outcome(job, NULL, (sg_text){0});
        }
        drop_options(job);
        sg_error_set(&job->error, "%s", running.status == SG_OK ? "" : error.message);
    }
    if (result != NULL) {
        *result = call->result;
    } else {
        splitgen_scheme_free(call->result);
    }
    return (splitgen_status)running.status;
}

const char *splitgen_message(const splitgen_job *job) {
    return job != NULL ? job->error.message : "the job is NULL; make one with splitgen_job_new";
}

const char *splitgen_output(const splitgen_job *job) {
    return job != NULL ? sg_text_string(&job->output) : "";
}

static const json_t *member_of(const json_t *value, const char *key) {
    char *end = NULL;
    const size_t index = strtoul(key, &end, 10);
    return json_is_array(value) && end != key && *end == '\0' ? json_array_get(value, index)
                                                              : json_object_get(value, key);
}

double splitgen_figure(const splitgen_job *job, const char *path) {
    const json_t *value = job != NULL ? job->report : NULL;
    char *keys = sg_strdup(path);
    for (char *rest = keys; rest != NULL;) {
        value = member_of(value, strsep(&rest, "/"));
    }
    sg_free(keys);
    if (json_is_boolean(value)) {
        return json_is_true(value);
    }
    return json_is_number(value) ? json_number_value(value) : NAN;
}
