/* Each public call: its options into a request, the job, and the outcome into a report. */
#include "jobs/library/handles.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/load.h"
#include "jobs/options/catalog.h"
#include "jobs/options/compare.h"
#include "jobs/options/conditions.h"
#include "jobs/options/scheme.h"
#include "jobs/options/search.h"
#include "jobs/options/tune.h"
#include "jobs/refine.h"
#include "jobs/reports/reports.h"
#include "reader/read.h"
#include "scheme/scheme_json.h"

#include <string.h>

#define OPTIONS(...) ((const sg_option *const[]){__VA_ARGS__, NULL})
#define ON(scheme) (&(sg_library_call){.schemes = &(scheme), .scheme_count = 1})

/* Makes the scheme the call's result and report, or else clears it. */
static sg_status give(sg_library_call *call, sg_scheme *scheme, const char *source,
                      sg_status status) {
    if (status == SG_OK) {
        call->report = call->report != NULL ? call->report : sg_scheme_to_json(scheme);
        call->result = sg_scheme_handle(scheme, source);
    }
    sg_scheme_clear(scheme);
    return status;
}

/* From a SCHEME argument, which then is its source, or else from the call's text. */
static sg_status read_scheme(sg_library_call *call, const char *argument) {
    sg_read_options options;
    SG_TRY(sg_read_options_read(&options, &call->settings, call->error));
    sg_scheme scheme = {0};
    sg_provenance provenance = {0};
    SG_TRY(argument != NULL
               ? sg_scheme_load_as(&scheme, &provenance, argument, &options, call->error)
               : sg_scheme_read(&scheme, &provenance, call->text, call->length, &options,
                                call->error));
    sg_provenance_tell(&provenance, &call->observer);
    const sg_status status = give(call, &scheme, argument,
                                  sg_scheme_read_structure(&scheme, &call->settings, call->error));
    if (status == SG_OK) {
        call->result->provenance = provenance;
    } else {
        sg_provenance_clear(&provenance);
    }
    return status;
}

static sg_status require(sg_library_call *call, const void *argument, const char *name) {
    return argument != NULL ? SG_OK : SG_FAIL(call->error, SG_INVALID, "the %s is NULL", name);
}

static sg_status load(sg_library_call *call) {
    SG_TRY(require(call, call->text, "source"));
    return read_scheme(call, call->text);
}

splitgen_status splitgen_load(splitgen_scheme **scheme, splitgen_job *job, const char *source) {
    return sg_library_call_run(scheme, job, &(sg_library_call){.text = source},
                               OPTIONS(sg_reading_options, SG_REQUIRED_ORDER_OPTIONS), load);
}

static sg_status parse(sg_library_call *call) {
    SG_TRY(require(call, call->text, "text"));
    return read_scheme(call, NULL);
}

splitgen_status splitgen_parse(splitgen_scheme **scheme, splitgen_job *job, const char *text,
                               size_t length) {
    sg_library_call call = {.text = text, .length = length};
    return sg_library_call_run(scheme, job, &call,
                               OPTIONS(sg_reading_options, SG_REQUIRED_ORDER_OPTIONS), parse);
}

static void warn_of_caveat(sg_library_call *call, const sg_results *results) {
    if (results->caveat.message[0] != '\0') {
        sg_observer_warn(&call->observer, "%s", results->caveat.message);
    }
}

static sg_status give_best(sg_library_call *call, sg_search_outcome *outcome, sg_status status) {
    sg_scheme best = {0};
    if (status == SG_OK) {
        sg_scheme_init_copy(&best, &sg_search_outcome_best(outcome)->scheme);
    }
    warn_of_caveat(call, &outcome->results);
    call->report = sg_search_outcome_to_json(outcome);
    sg_search_outcome_clear(outcome);
    return give(call, &best, NULL, status);
}

static sg_status search(sg_library_call *call) {
    sg_search_request request;
    sg_search_outcome outcome = {0};
    sg_status status = sg_search_read(&request, &call->settings, call->error);
    if (status == SG_OK) {
        status =
            sg_search(&outcome, &request, &(sg_host){.observer = &call->observer}, call->error);
    }
    sg_problem_clear(&request.problem);
    return give_best(call, &outcome, status);
}

splitgen_status splitgen_search(splitgen_scheme **best, splitgen_job *job) {
    return sg_library_call_run(best, job, &(sg_library_call){0}, OPTIONS(SG_SEARCH_OPTIONS),
                               search);
}

typedef struct {
    const sg_library_call *call;
    double *values;
    splitgen_scheme *scheme;
    long steps;
    int case_number;
    long count;
} simulator_arguments;

static void run_simulator(void *argument) {
    simulator_arguments *run = argument;
    run->count = run->call->simulate(run->values, run->scheme, run->steps, run->case_number,
                                     run->call->context);
}

static long simulate_for(double *values, const sg_scheme *scheme, long steps, int case_number,
                         void *context) {
    sg_scheme copy;
    sg_scheme_init_copy(&copy, scheme);
    simulator_arguments run = {context, NULL, sg_scheme_handle(&copy, NULL), steps, case_number, 0};
    run.values = values;
    sg_call_thread_call_back(run.call->thread, run_simulator, &run);
    splitgen_scheme_free(run.scheme);
    return run.count;
}

static sg_status tune(sg_library_call *call) {
    sg_tune_request request;
    sg_tuning tuning = {0};
    sg_scheme best = {0};
    sg_status status = sg_tune_read(
        &request, &call->settings, call->simulate != NULL ? simulate_for : NULL, call, call->error);
    if (status == SG_OK) {
        status = sg_tune(&tuning, &request, &call->observer, call->error);
    }
    if (status == SG_OK) {
        sg_scheme_init_copy(&best, &tuning.results.items->scheme);
        sg_tuning_warn(&tuning, &call->observer);
    }
    if (status == SG_OK || tuning.cause != NULL) {
        call->report = sg_tuning_to_json(&tuning);
    }
    sg_tuning_clear(&tuning);
    sg_problem_clear(&request.problem);
    return give(call, &best, NULL, status);
}

splitgen_status splitgen_tune(splitgen_scheme **best, splitgen_job *job,
                              splitgen_simulator *simulate, void *context) {
    return sg_library_call_run(best, job,
                               &(sg_library_call){.simulate = simulate, .context = context},
                               OPTIONS(SG_TUNE_OPTIONS), tune);
}

static sg_status find_pair(sg_library_call *call) {
    sg_pair_request request;
    SG_TRY(sg_pair_read(&request, &call->scheme, call->schemes[0]->source, &call->settings,
                        call->error));
    sg_search_outcome outcome;
    const sg_host host = {.observer = &call->observer};
    return give_best(call, &outcome, sg_pair_search(&outcome, &request, &host, call->error));
}

splitgen_status splitgen_pair(splitgen_scheme **pair, splitgen_job *job,
                              const splitgen_scheme *scheme) {
    return sg_library_call_run(pair, job, ON(scheme), OPTIONS(SG_PAIR_OPTIONS), find_pair);
}

static sg_status refine(sg_library_call *call) {
    sg_refinement wanted;
    SG_TRY(sg_refinement_read(&wanted, &call->settings, call->error));
    return give(call, &call->scheme, NULL,
                sg_scheme_refine(&call->scheme, &wanted, &call->observer, call->error));
}

splitgen_status splitgen_refine(splitgen_scheme **refined, splitgen_job *job,
                                const splitgen_scheme *scheme) {
    return sg_library_call_run(refined, job, ON(scheme), OPTIONS(SG_REFINE_OPTIONS), refine);
}

static sg_status lift(sg_library_call *call) {
    sg_lift_request request;
    SG_TRY(sg_lift_read(&request, &call->settings, call->error));
    return give(call, &call->scheme, NULL,
                sg_lift(&call->scheme, &request, &call->observer, call->error));
}

splitgen_status splitgen_lift(splitgen_scheme **lifted, splitgen_job *job,
                              const splitgen_scheme *scheme) {
    return sg_library_call_run(lifted, job, ON(scheme), OPTIONS(SG_LIFT_OPTIONS), lift);
}

static sg_status check(sg_library_call *call) {
    sg_check_request request;
    SG_TRY(sg_check_read(&request, &call->scheme, &call->settings, call->error));
    request.provenance = &call->schemes[0]->provenance;
    sg_check findings;
    const sg_status status = sg_check_scheme(&findings, &call->scheme, &request, call->error);
    call->report = sg_status_is_answer(status) ? sg_check_to_json(&findings) : NULL;
    sg_check_clear(&findings);
    return status;
}

splitgen_status splitgen_check(splitgen_job *job, const splitgen_scheme *scheme) {
    return sg_library_call_run(NULL, job, ON(scheme), OPTIONS(SG_CHECK_OPTIONS), check);
}

static sg_status certify(sg_library_call *call) {
    sg_required_order required;
    SG_TRY(sg_required_order_read(&required, &call->settings, call->error));
    sg_provenance_show_table(&call->schemes[0]->provenance, &call->scheme.table, &call->observer);
    sg_certificate certificate;
    const sg_status status = sg_certify(&certificate, &call->scheme, &required, call->error);
    call->report = sg_status_is_answer(status) ? sg_certificate_to_json(&certificate) : NULL;
    return status;
}

splitgen_status splitgen_certify(splitgen_job *job, const splitgen_scheme *scheme) {
    return sg_library_call_run(NULL, job, ON(scheme), OPTIONS(SG_REQUIRED_ORDER_OPTIONS), certify);
}

static const sg_option output_options[] = {{.name = "output", .letter = 'o', .value = "FILE"}, {0}};

/* The library never prints, so "-" is no standard output here. */
static sg_status check_output_file(sg_library_call *call) {
    const char *path = sg_setting_text(&call->settings, "output");
    if (path != NULL && (*path == '\0' || strcmp(path, "-") == 0)) {
        return SG_FAIL(call->error, SG_INVALID,
                       "--output needs the name of a file; leave it out to get only the text");
    }
    return SG_OK;
}

static sg_status export_scheme(sg_library_call *call) {
    SG_TRY(check_output_file(call));
    const char *path = sg_setting_text(&call->settings, "output");
    sg_provenance_show_table(&call->schemes[0]->provenance, &call->scheme.table, &call->observer);
    sg_export_request request;
    sg_status status =
        sg_export_read(&request, call->schemes[0]->source, &call->settings, call->error);
    if (status == SG_OK) {
        status =
            sg_export_scheme(&call->output, &call->scheme, &request, &call->observer, call->error);
    }
    if (status == SG_OK && path != NULL) {
        status = sg_file_write(path, &call->output, call->error);
    }
    sg_free(request.options.command);
    return status;
}

splitgen_status splitgen_export(splitgen_job *job, const splitgen_scheme *scheme) {
    return sg_library_call_run(
        NULL, job, ON(scheme),
        OPTIONS(sg_format_options, output_options, SG_REQUIRED_ORDER_OPTIONS), export_scheme);
}

static sg_status compare(sg_library_call *call) {
    sg_compare_request request;
    sg_compare_job compared = {0};
    sg_status status = sg_compare_read(&request, &call->settings, call->error);
    for (int i = 0; i < call->scheme_count && status == SG_OK; i++) {
        status = sg_compare_job_add(&compared, &call->schemes[i]->scheme, call->schemes[i]->source,
                                    call->error);
    }
    if (status == SG_OK) {
        status = sg_compare_job_run(&compared, &request, &call->observer, call->error);
    }
    call->report = compared.trial_count > 0 ? sg_compare_job_to_json(&compared) : NULL;
    sg_compare_job_clear(&compared);
    return status;
}

splitgen_status splitgen_compare(splitgen_job *job, splitgen_scheme *const *schemes, int count) {
    sg_library_call call = {.schemes = (const splitgen_scheme *const *)schemes,
                            .scheme_count = count};
    return sg_library_call_run(NULL, job, &call, OPTIONS(SG_COMPARE_OPTIONS), compare);
}

static sg_status catalog(sg_library_call *call) {
    sg_catalog_filter filter;
    SG_TRY(sg_catalog_read(&filter, &call->settings, call->error));
    sg_listing listing;
    const sg_status status = sg_catalog_list(&listing, &filter, call->error);
    call->report = sg_status_is_answer(status) ? sg_listing_to_json(&listing) : NULL;
    sg_listing_clear(&listing);
    return status;
}

splitgen_status splitgen_catalog(splitgen_job *job) {
    return sg_library_call_run(NULL, job, &(sg_library_call){0}, OPTIONS(sg_catalog_options),
                               catalog);
}

static sg_status conditions(sg_library_call *call) {
    SG_TRY(check_output_file(call));
    sg_conditions_request request;
    SG_TRY(sg_conditions_read(&request, &call->settings, call->error));
    const sg_status status = sg_conditions_write(request.path == NULL ? &call->output : NULL,
                                                 &request, &call->observer, call->error);
    if (status != SG_OK) {
        sg_text_clear(&call->output);
    }
    sg_system_clear(&request.system);
    return status;
}

splitgen_status splitgen_conditions(splitgen_job *job) {
    return sg_library_call_run(NULL, job, &(sg_library_call){0}, OPTIONS(SG_CONDITIONS_OPTIONS),
                               conditions);
}

static sg_status generate(sg_library_call *call) {
    sg_generate_request request;
    SG_TRY(sg_generate_read(&request, &call->settings, call->error));
    sg_generated_kernel kernel;
    const sg_status status = sg_generate(&kernel, &request, call->error);
    call->report = status == SG_OK ? sg_generated_kernel_to_json(&kernel) : NULL;
    sg_system_clear(&request.system);
    return status;
}

splitgen_status splitgen_generate(splitgen_job *job) {
    return sg_library_call_run(NULL, job, &(sg_library_call){0}, OPTIONS(SG_GENERATE_OPTIONS),
                               generate);
}

static sg_status give_results(sg_library_call *call, sg_results *results, sg_status status) {
    warn_of_caveat(call, results);
    call->report = results->title != NULL ? sg_results_to_json(results) : NULL;
    sg_results_clear(results);
    return status;
}

static sg_status list(sg_library_call *call) {
    SG_TRY(require(call, call->text, "folder"));
    int top = 0;
    SG_TRY(sg_top_read(&top, &call->settings, call->error));
    sg_results results = {0};
    return give_results(call, &results, sg_results_read(&results, call->text, 0, top, call->error));
}

splitgen_status splitgen_list(splitgen_job *job, const char *directory) {
    return sg_library_call_run(NULL, job, &(sg_library_call){.text = directory},
                               OPTIONS(sg_top_options), list);
}

static sg_status merge(sg_library_call *call) {
    for (int i = 0; i < call->directory_count; i++) {
        SG_TRY(require(call, call->directories != NULL ? call->directories[i] : NULL, "folder"));
    }
    sg_merge_request request;
    SG_TRY(sg_merge_read(&request, call->directories, call->directory_count, &call->settings,
                         call->error));
    sg_results results;
    return give_results(call, &results, sg_merge(&results, &request, call->error));
}

splitgen_status splitgen_merge(splitgen_job *job, const char *const *directories, int count) {
    sg_library_call call = {.directories = directories, .directory_count = count};
    return sg_library_call_run(NULL, job, &call, OPTIONS(SG_MERGE_OPTIONS), merge);
}
