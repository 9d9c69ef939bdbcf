#include "jobs/compare.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/plain_text.h"
#include "runtime/compare/plot.h"

#include <string.h>

enum { NAME_LIMIT = 60 };

void sg_contest_clear(sg_contest *contest) {
    for (int i = 0; i < contest->count; i++) {
        sg_scheme_clear(&contest->schemes[i]);
        sg_free(contest->sources[i]);
    }
    sg_free(contest->trials);
}

sg_status sg_contest_enter(sg_contest *contest, const sg_scheme *scheme, const char *source,
                           sg_error *error) {
    if (contest->count == SG_MAX_COMPARED) {
        return SG_FAIL(error, SG_INVALID, "compare at most %d schemes at a time", SG_MAX_COMPARED);
    }
    sg_scheme_init_copy(&contest->schemes[contest->count], scheme);
    contest->sources[contest->count++] = sg_strdup(source);
    return SG_OK;
}

static void name_schemes(sg_contest *contest) {
    sg_scheme *schemes = contest->schemes;
    char *names[SG_MAX_COMPARED];
    const int count = contest->count;
    for (int i = 0; i < count; i++) {
        const char *name = schemes[i].name;
        for (int j = 0; j < count && name != NULL; j++) {
            if (j != i && schemes[j].name != NULL && strcmp(name, schemes[j].name) == 0) {
                name = NULL;
            }
        }
        names[i] = sg_plain_text(name != NULL ? name : contest->sources[i], NAME_LIMIT);
    }
    for (int i = 0; i < count; i++) {
        sg_free(schemes[i].name);
        schemes[i].name = names[i];
    }
}

static sg_status choose_testbeds(bool *is_run, const sg_comparison *comparison,
                                 const bool *is_chosen, sg_observer *observer, sg_error *error) {
    bool has_choice = false;
    for (int m = 0; m < SG_TESTBEDS; m++) {
        has_choice |= is_chosen[m];
    }
    for (int m = 0; m < SG_TESTBEDS; m++) {
        sg_error reason;
        const bool fits = sg_testbed_check(sg_testbeds[m], comparison, &reason) == SG_OK;
        if (!fits && is_chosen[m]) {
            return SG_FAIL(error, SG_INVALID, "%s; choose another --problem", reason.message);
        }
        if (!fits && !has_choice) {
            sg_observer_warn(observer, "left out: %s", reason.message);
        }
        is_run[m] = has_choice ? is_chosen[m] : fits;
    }
    return SG_OK;
}

static sg_status write_plot(const char *path, const sg_contest *contest, sg_error *error) {
    sg_text svg = {0};
    sg_comparison_plot(&svg, &contest->comparison, contest->trials, contest->trial_count);
    const sg_status status = sg_file_write(path, &svg, error);
    sg_text_clear(&svg);
    return status;
}

sg_status sg_contest_run(sg_contest *contest, const sg_compare_request *request,
                         sg_observer *observer, sg_error *error) {
    if (contest->count == 0) {
        return SG_FAIL(error, SG_INVALID, "there is nothing to compare; give at least one scheme");
    }
    sg_comparison *comparison = &contest->comparison;
    *comparison = request->comparison;
    comparison->schemes = contest->schemes;
    comparison->scheme_count = contest->count;
    name_schemes(contest);
    bool is_run[SG_TESTBEDS];
    SG_TRY(sg_comparison_check(comparison, error));
    SG_TRY(choose_testbeds(is_run, comparison, request->is_chosen, observer, error));
    contest->trials = SG_NEW(sg_trial, SG_TESTBEDS * SG_MAX_TIMES);
    for (int m = 0; m < SG_TESTBEDS; m++) {
        if (is_run[m] && sg_observer_tell(observer, SPLITGEN_WORKING)) {
            return SG_FAIL(error, SG_NEGATIVE, "stopped before the problem %s",
                           sg_testbeds[m]->name);
        }
        if (is_run[m]) {
            sg_comparison_run(contest->trials + contest->trial_count, comparison, sg_testbeds[m]);
            contest->trial_count += comparison->time_count;
        }
    }
    return request->plot != NULL ? write_plot(request->plot, contest, error) : SG_OK;
}
