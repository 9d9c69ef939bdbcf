#include "jobs/compare.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text.h"
#include "runtime/compare/plot.h"

#include <string.h>

enum { NAME_LIMIT = 60 };

void sg_compare_job_clear(sg_compare_job *compared) {
    for (int i = 0; i < compared->count; i++) {
        sg_scheme_clear(&compared->schemes[i]);
        sg_free(compared->sources[i]);
    }
    sg_free(compared->trials);
}

sg_status sg_compare_job_add(sg_compare_job *compared, const sg_scheme *scheme, const char *source,
                             sg_error *error) {
    if (compared->count == SG_MAX_COMPARED) {
        return SG_FAIL(error, SG_INVALID, "compare at most %d schemes at a time", SG_MAX_COMPARED);
    }
    sg_scheme_init_copy(&compared->schemes[compared->count], scheme);
    compared->sources[compared->count++] = sg_strdup(source);
    return SG_OK;
}

static void name_schemes(sg_compare_job *compared) {
    sg_scheme *schemes = compared->schemes;
    char *names[SG_MAX_COMPARED];
    const int count = compared->count;
    for (int i = 0; i < count; i++) {
        const char *name = schemes[i].name;
        for (int j = 0; j < count && name != NULL; j++) {
            if (j != i && schemes[j].name != NULL && strcmp(name, schemes[j].name) == 0) {
                name = NULL;
            }
        }
        names[i] = sg_plain_text(name != NULL ? name : compared->sources[i], NAME_LIMIT);
    }
    for (int i = 0; i < count; i++) {
        sg_free(schemes[i].name);
        schemes[i].name = names[i];
    }
}

/* Appends the names of the problems that fit, and returns their number. */
static int list_fitting(sg_text *names, const sg_comparison *comparison) {
    int count = 0;
    for (int m = 0; m < SG_TESTBEDS; m++) {
        sg_error reason;
        if (sg_comparison_check_fit(comparison, sg_testbeds[m], &reason) == SG_OK) {
            sg_text_printf(names, "%s%s", count++ > 0 ? ", " : "", sg_testbeds[m]->name);
        }
    }
    return count;
}

/* Refuses a problem that was named and does not fit, and schemes that share no problem. */
static sg_status check_choice(const sg_comparison *comparison, const bool *is_chosen,
                              sg_error *error) {
    sg_text fitting = {0};
    sg_status status = SG_OK;
    sg_error reason;
    if (list_fitting(&fitting, comparison) == 0) {
        sg_error other;
        (void)sg_comparison_check_fit(comparison, &sg_schroedinger_testbed, &reason);
        (void)sg_comparison_check_fit(comparison, &sg_perturbed_kepler_testbed, &other);
        status = SG_FAIL(error, SG_INVALID,
                         "no problem fits every scheme: %s; and %s. Compare real schemes of one "
                         "structure, with or without general ones",
                         reason.message, other.message);
    }
    for (int m = 0; m < SG_TESTBEDS && status == SG_OK; m++) {
        if (is_chosen[m] && sg_comparison_check_fit(comparison, sg_testbeds[m], &reason) != SG_OK) {
            status = SG_FAIL(error, SG_INVALID, "%s; choose --problem from %s", reason.message,
                             sg_text_string(&fitting));
        }
    }
    sg_text_clear(&fitting);
    return status;
}

static sg_status choose_testbeds(bool *is_run, const sg_comparison *comparison,
                                 const sg_compare_request *request, sg_observer *observer,
                                 sg_error *error) {
    SG_TRY(check_choice(comparison, request->is_chosen, error));
    bool has_choice = false;
    for (int m = 0; m < SG_TESTBEDS; m++) {
        has_choice |= request->is_chosen[m];
    }
    const bool tries_all =
        request->wants_all || (!has_choice && sg_comparison_needs_structure(comparison));
    for (int m = 0; m < SG_TESTBEDS; m++) {
        sg_error reason;
        /* The results of hybrid Monte Carlo have another meaning, so it runs only by name. */
        is_run[m] = (tries_all && sg_testbeds[m]->trajectories == 0) ||
                    (has_choice ? request->is_chosen[m] : sg_testbeds[m]->is_default);
        if (is_run[m] && sg_comparison_check_fit(comparison, sg_testbeds[m], &reason) != SG_OK) {
            is_run[m] = false;
            if (request->wants_all || sg_testbeds[m]->is_default) {
                sg_observer_warn(observer, "left out: %s", reason.message);
            }
        }
        SG_TRY(is_run[m] ? sg_comparison_check_work(comparison, sg_testbeds[m], error) : SG_OK);
    }
    return SG_OK;
}

static sg_status write_plot(const char *path, const sg_compare_job *compared, sg_error *error) {
    sg_text svg = {0};
    sg_comparison_plot(&svg, &compared->comparison, compared->trials, compared->trial_count);
    const sg_status status = sg_file_write(path, &svg, error);
    sg_text_clear(&svg);
    return status;
}

sg_status sg_compare_job_run(sg_compare_job *compared, const sg_compare_request *request,
                             sg_observer *observer, sg_error *error) {
    if (compared->count == 0) {
        return SG_FAIL(error, SG_INVALID, "there is nothing to compare; give at least one scheme");
    }
    sg_comparison *comparison = &compared->comparison;
    *comparison = request->comparison;
    comparison->schemes = compared->schemes;
    comparison->scheme_count = compared->count;
    name_schemes(compared);
    bool is_run[SG_TESTBEDS];
    SG_TRY(sg_comparison_check(comparison, error));
    SG_TRY(choose_testbeds(is_run, comparison, request, observer, error));
    compared->trials = SG_NEW(sg_trial, SG_TESTBEDS * SG_MAX_TIMES);
    for (int m = 0; m < SG_TESTBEDS; m++) {
        if (is_run[m] && sg_observer_tell(observer, SPLITGEN_WORKING)) {
            return SG_FAIL(error, SG_NEGATIVE, "stopped before the problem %s",
                           sg_testbeds[m]->name);
        }
        if (is_run[m]) {
            compared->trial_count += sg_comparison_run(compared->trials + compared->trial_count,
                                                       comparison, sg_testbeds[m]);
        }
    }
    return request->plot != NULL ? write_plot(request->plot, compared, error) : SG_OK;
}
