#include "jobs/library/handles.h"

#include "base/flint.h"
#include "base/memory.h"
#include "jobs/options/structure.h"
#include "scheme/scheme_json.h"

#include <math.h>
#include <pthread.h>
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
    locale_t own_locale; /* "C": kernels, campaigns and options need the decimal point */
    locale_t callers_locale;
    sg_error error;
    json_t *report;
    sg_text output;
};

const char *splitgen_version(void) {
    return SG_VERSION;
}

splitgen_job *splitgen_job_new(void) {
    splitgen_job *job = SG_NEW(splitgen_job, 1);
    job->own_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    return job;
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
        freelocale(job->own_locale);
        sg_free(job->options);
        sg_free(job);
    }
}

void splitgen_set(splitgen_job *job, const char *name, const char *value) {
    job->options = SG_RESIZE(named_value, job->options, job->option_count + 1);
    job->options[job->option_count++] =
        (named_value){sg_strdup(name != NULL ? name : ""), sg_strdup(value)};
}

void splitgen_watch(splitgen_job *job, splitgen_callback *callback, void *context) {
    job->callback = callback;
    job->context = context;
}

static int call_back(const splitgen_progress *progress, void *context) {
    const splitgen_job *job = context;
    uselocale(job->callers_locale);
    const int answer = job->callback != NULL ? job->callback(progress, job->context) : 0;
    uselocale(job->own_locale);
    return answer;
}

static sg_status read_arguments(sg_call *call, const splitgen_job *job) {
    for (int i = 0; i < call->scheme_count; i++) {
        if (call->schemes[i] == NULL) {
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

static pthread_key_t caller_key;
static bool has_caller_key;

static void release_caches(void *unused) {
    (void)unused;
    flint_cleanup();
}

static void make_caller_key(void) {
    has_caller_key = pthread_key_create(&caller_key, release_caches) == 0;
}

/* FLINT keeps caches for each thread, which would be lost when a caller's thread ends. */
static void mind_calling_thread(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_caller_key);
    if (has_caller_key) {
        pthread_setspecific(caller_key, &caller_key);
    }
}

splitgen_status sg_call_run(splitgen_scheme **result, splitgen_job *job, sg_call *call,
                            const sg_option *const *lists, sg_status (*act)(sg_call *)) {
    mind_calling_thread();
    job->callers_locale = uselocale(job->own_locale);
    sg_error error = {{0}};
    call->error = &error;
    call->callers_locale = job->callers_locale;
    call->settings = (sg_settings){.lists = lists};
    call->observer = (sg_observer){.callback = call_back, .context = job};
    sg_observer_begin(&call->observer);
    sg_status status = read_arguments(call, job);
    drop_options(job);
    if (status == SG_OK) {
        status = act(call);
    }
    sg_scheme_clear(&call->scheme);
    sg_settings_clear(&call->settings);
    set_outcome(job, call->report, call->output);
    sg_error_set(&job->error, "%s", status == SG_OK ? "" : error.message);
    if (result != NULL) {
        *result = call->result;
    } else {
        splitgen_scheme_free(call->result);
    }
    uselocale(job->callers_locale);
    return (splitgen_status)status;
}

const char *splitgen_message(const splitgen_job *job) {
    return job->error.message;
}

const char *splitgen_output(const splitgen_job *job) {
    return sg_text_string(&job->output);
}

static const json_t *member_of(const json_t *value, const char *key) {
    char *end = NULL;
    const size_t index = strtoul(key, &end, 10);
    return json_is_array(value) && end != key && *end == '\0' ? json_array_get(value, index)
                                                              : json_object_get(value, key);
}

double splitgen_figure(const splitgen_job *job, const char *path) {
    const json_t *value = job->report;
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
