#include "jobs/tune/preflight.h"

#include "jobs/tune/baselines.h"
#include "jobs/tune/reference.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <math.h>
#include <string.h>

/* Of the size of the values: what threads or another compiler may do to a long run. */
static const double last_bits = 1e-13;

/* An error must be so many times the noise for a fit to see it. */
static const double least_signal = 5;

/* Of the first run's error: a simulator that has changed by less is still the same to the fit. */
static const double harmless_change = 1e-5;

/* Of their error: two runs that differ by less are off in the same way. */
static const double alike = 0.1;

/* So many published schemes may fail before one has run. A blow-up shows a working simulator. */
enum { MOST_FIRST_FAILURES = 3, MOST_FIRST_BLOW_UPS = 10 };

static const char few_digits[] =
    "print 17 digits (%.17g in C, es25.16e3 in Fortran) and compute in "
    "double precision, or lower --steps";

static double noted(const sg_lab *lab, const char *key) {
    const json_t *value = json_object_get(lab->journal.notes, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool sg_runs_agree(const sg_lab *lab, const sg_simulation *first, const sg_simulation *second) {
    return first != NULL && second != NULL && first->values != NULL &&
           sg_simulation_distance(first, second) <=
               fmax(least_signal * noted(lab, "noise"), last_bits * sg_simulation_size(first));
}

static void forget(sg_lab *lab, bool all) {
    for (int i = lab->journal.count - 1; i >= 0; i--) {
        if (all || lab->journal.runs[i]->values == NULL) {
            sg_journal_drop(&lab->journal, i);
        }
    }
    if (lab->journal.count == 0) {
        json_object_clear(sg_journal_section(lab->journal.notes, "spent"));
        json_object_clear(sg_journal_section(lab->journal.notes, "finished"));
        json_object_del(lab->journal.notes, "noise");
        json_object_del(lab->journal.notes, "error");
        json_object_del(lab->journal.notes, "vetted");
        lab->spent = 0;
    }
}

/* The one that vetting began with, whose noise is known; else the quickest. */
static const sg_simulation *run_to_repeat(const sg_lab *lab, int number) {
    const char *first = json_string_value(json_object_get(lab->journal.notes, "first"));
    for (int i = 0; i < lab->journal.count && first != NULL && number == 1; i++) {
        const sg_simulation *run = lab->journal.runs[i];
        if (run->values != NULL && strcmp(sg_run_name(run->key).text, first) == 0) {
            return run;
        }
    }
    return sg_quickest_run(lab, number);
}

static bool is_reproduced(const sg_lab *lab, const sg_simulation *stored) {
    return sg_runs_agree(lab, stored, lab->repeat) ||
           sg_simulation_distance(stored, lab->repeat) <= harmless_change * noted(lab, "error");
}

/* The noise is known for one run only, so a run that differs is made again to learn its own. */
static sg_status check_unchanged(bool *is_same, sg_lab *lab, const sg_simulation *stored,
                                 sg_error *error) {
    SG_TRY(sg_orders_repeat(lab, stored, true, error));
    *is_same = is_reproduced(lab, stored);
    if (*is_same || lab->repeat->values == NULL) {
        return SG_OK;
    }
    sg_simulation *earlier = lab->repeat;
    lab->repeat = NULL;
    const sg_status status = sg_orders_repeat(lab, stored, true, error);
    if (status == SG_OK) {
        const double noise = sg_simulation_distance(earlier, lab->repeat);
        *is_same = is_reproduced(lab, stored) ||
                   (least_signal * noise < noted(lab, "error") &&
                    sg_simulation_distance(stored, lab->repeat) <= least_signal * noise);
    }
    sg_simulation_free(earlier);
    return status;
}

static sg_status refuse_changed(const sg_lab *lab, int number, sg_error *error) {
    const char *directory = lab->journal.directory;
    const sg_simulation *fresh = lab->repeat;
    sg_phrase files = {""};
    if (number > lab->cases) {
        snprintf(files.text, sizeof files.text, "/*-%d.json", number);
    }
    return sg_blame(lab, fresh, error,
                    "has changed: on a run of case %d that is kept in %.200s, it now %s. Restore "
                    "it, choose another folder with -o, or delete %.200s/runs%s to %s",
                    number, directory,
                    fresh->values != NULL ? "gives other numbers" : fresh->failure, directory,
                    files.text, number > lab->cases ? "run the held-out case anew" : "begin anew");
}

/* A simulator may change for one case alone, so each case that this tuning reads is checked. */
static sg_status resume(sg_lab *lab, sg_error *error) {
    if (!sg_lab_is_vetted(lab) || lab->journal.count == 0) {
        forget(lab, false);
    }
    if (lab->journal.count > 0) {
        sg_observer_notice(lab->observer,
                           "Resuming %s with %d runs, of which one for each case is repeated.",
                           lab->journal.directory, lab->journal.count);
    }
    for (int number = 1; number <= lab->cases + 1; number++) {
        const sg_simulation *stored = run_to_repeat(lab, number);
        bool is_same = true;
        SG_TRY(stored != NULL ? check_unchanged(&is_same, lab, stored, error) : SG_OK);
        if (!is_same && sg_lab_is_vetted(lab)) {
            return refuse_changed(lab, number, error);
        }
        if (!is_same) {
            forget(lab, true);
        } else if (stored != NULL && isnan(noted(lab, "noise"))) {
            json_object_set_new(lab->journal.notes, "noise",
                                json_real(sg_simulation_distance(stored, lab->repeat)));
        }
    }
    return sg_orders_retry_stored(lab, error);
}

/* A scheme may fail where the next one does not. */
static sg_status run_first(sg_entrant **entrant, const sg_simulation **run, sg_lab *lab,
                           sg_error *error) {
    const sg_simulation *failed = NULL;
    int failures = 0;
    for (int i = 0; i < MOST_FIRST_BLOW_UPS && failures < MOST_FIRST_FAILURES &&
                    (*entrant = sg_published_contender(lab, i)) != NULL;
         i++) {
        const long steps = sg_nearest_steps(lab, *entrant, sg_fitted_course(lab, 0));
        SG_TRY(sg_orders_fill_one(run, lab, *entrant, steps, 1, error));
        if (*run == NULL) {
            break;
        }
        if ((*run)->values != NULL) {
            return SG_OK;
        }
        failed = failed != NULL ? failed : *run;
        failures += !sg_simulation_blew_up(*run);
    }
    if (failed == NULL) {
        return SG_FAIL(error, SG_INVALID, "--runs leaves no run for the baseline; raise it");
    }
    const char *advice = failed->end == SG_SIMULATION_TIMED_OUT ? "; raise that"
                         : failed->end == SG_SIMULATION_FAILED
                             ? "; if the step is too large, raise --steps"
                             : "";
    sg_blame(lab, failed, error, "%s%s", failed->failure, advice);
    return SG_INVALID;
}

static sg_status measure_noise(sg_lab *lab, const sg_simulation *first, sg_error *error) {
    if (!isnan(noted(lab, "noise"))) {
        return SG_OK;
    }
    SG_TRY(sg_orders_repeat(lab, first, false, error));
    const sg_simulation *again = lab->repeat;
    if (again->values == NULL) {
        return sg_blame(lab, again, error, "%s, on a run that had just succeeded", again->failure);
    }
    if (again->count != first->count) {
        return sg_blame_count(lab, first, again, error);
    }
    json_object_set_new(lab->journal.notes, "noise",
                        json_real(sg_simulation_distance(first, again)));
    return SG_OK;
}

/* Another table at the same steps. The run stays NULL if there is none. */
static sg_status run_second(const sg_simulation **run, sg_lab *lab, const sg_entrant *first,
                            long steps, sg_error *error) {
    const sg_entrant *second = lab->reference != first ? lab->reference : NULL;
    for (int i = lab->contenders.count - 1; i >= 0; i--) {
        const sg_entrant *other = lab->contenders.items[i];
        const sg_simulation *known = sg_lab_find(lab, other, steps, 1);
        const bool may_be_a_copy =
            sg_table_distance(&other->scheme.table, &first->scheme.table) < 1e-3;
        second = !may_be_a_copy && (known == NULL || known->values != NULL) ? other : second;
    }
    return second != NULL ? sg_orders_fill_one(run, lab, second, steps, 1, error) : SG_OK;
}

static sg_status judge(sg_lab *lab, const sg_simulation *first, const sg_simulation *second,
                       sg_error *error) {
    const sg_simulation *truth = sg_lab_find(lab, lab->reference, lab->reference_steps, 1);
    const double rounding = last_bits * sg_simulation_size(first);
    const double noise = noted(lab, "noise");
    const double coarseness =
        fmin(sg_simulation_coarseness(first), sg_simulation_coarseness(truth));
    const double size = sg_simulation_distance(first, truth);
    const double spread = second != NULL ? sg_simulation_distance(first, second) : INFINITY;
    lab->noise = fmax(noise, coarseness);
    if (size == 0 && (spread == 0 || second == NULL)) {
        return sg_blame(lab, truth, error,
                        "gives the same numbers whatever the TABLE and the STEPS. It must use "
                        "both; if it does, %s",
                        few_digits);
    }
    if (coarseness > rounding && size < (spread == 0 ? 30 : least_signal) * coarseness) {
        return sg_blame(lab, truth, error,
                        "has too few digits: it rounds by about %.1e, and the errors to be fitted "
                        "are about %.1e; %s",
                        coarseness, size, few_digits);
    }
    if (spread <= fmax(10 * noise, rounding) && size > 100 * fmax(spread, rounding)) {
        return sg_blame(lab, second, error,
                        "ignores TABLE: two different schemes give the same numbers. It must take "
                        "its coefficients from the file that is the first of its last three "
                        "arguments");
    }
    if (noise > rounding && least_signal * noise > fmin(size, spread)) {
        return sg_blame(lab, lab->repeat != NULL ? lab->repeat : first, error,
                        "is noisier than the errors to be fitted: two equal runs differ by %.1e, "
                        "and two schemes by %.1e. Seed its random numbers from CASE, print no "
                        "timings, tighten inner tolerances, or lower --steps",
                        noise, fmin(size, spread));
    }
    return SG_OK;
}

/* Two schemes that are off in just the same way may be alike. But if the reference's table is off
 * like them, the error is none of splitting; and if more steps do not bring them nearer to the
 * reference, it is the reference that is off. */
static sg_status check_shared_error(sg_lab *lab, const sg_entrant *entrant,
                                    const sg_simulation *first, const sg_simulation *second,
                                    sg_error *error) {
    const sg_simulation *truth = sg_lab_find(lab, lab->reference, lab->reference_steps, 1);
    const double size = sg_simulation_distance(first, truth);
    if (second == NULL || sg_simulation_distance(first, second) >= alike * size ||
        lab->reference == entrant || sg_orders_left(lab) < 2 + 2 * sg_lab_runs_each(lab)) {
        return SG_OK;
    }
    const sg_simulation *run = NULL;
    SG_TRY(sg_orders_fill_one(&run, lab, lab->reference, first->key.steps, 1, error));
    if (run != NULL && sg_simulation_distance(first, run) < alike * size) {
        return sg_blame(
            lab, first, error,
            "has an error that no scheme changes: with %ld steps, schemes of order %d "
            "and %d are both off by %.1e. Its output times must fall on steps and not "
            "depend on STEPS, and each flow must be exact, with the time advanced in one of them",
            first->key.steps, entrant->scheme.order, lab->reference->scheme.order, size);
    }
    SG_TRY(sg_orders_fill_one(&run, lab, entrant, lab->reference_steps, 1, error));
    if (run != NULL && sg_simulation_distance(first, run) < alike * size) {
        return sg_blame(
            lab, truth, error,
            "gives numbers for a TABLE of %d stages that are off by %.1e from those for "
            "shorter ones. It must use every stage, or else exit with a status other than 0",
            truth->scheme.table.stages, size);
    }
    return SG_OK;
}

/* Two equal references may also mean that their errors are below the last digit. */
static sg_status check_steps(sg_lab *lab, const sg_entrant *entrant, const sg_simulation *first,
                             sg_error *error) {
    const sg_simulation *doubled = NULL;
    if (lab->reference_error == 0) {
        SG_TRY(sg_orders_fill_one(&doubled, lab, entrant, 2 * first->key.steps, 1, error));
    }
    return doubled != NULL && sg_simulation_distance(first, doubled) == 0
               ? sg_blame(lab, doubled, error,
                          "ignores STEPS: twice as many give the same numbers. Its step size must "
                          "be T / STEPS, for a T that never changes")
               : SG_OK;
}

static sg_status check_cases(sg_lab *lab, const sg_entrant *entrant, const sg_simulation *first,
                             sg_error *error) {
    const sg_simulation *other = NULL;
    if (lab->cases > 1) {
        SG_TRY(sg_orders_fill_one(&other, lab, entrant, first->key.steps, 2, error));
    }
    if (sg_runs_agree(lab, first, other)) {
        sg_observer_warn(lab->observer, "The simulator ignores CASE, so one case is fitted.");
        lab->ignores_case = true;
        lab->cases = 1;
    }
    return SG_OK;
}

static sg_status vet(sg_lab *lab, sg_error *error) {
    sg_entrant *entrant = NULL;
    const sg_simulation *first = NULL;
    const sg_simulation *second = NULL;
    SG_TRY(run_first(&entrant, &first, lab, error));
    SG_TRY(measure_noise(lab, first, error));
    SG_TRY(sg_reference_choose(lab, entrant, error));
    SG_TRY(sg_lab_is_vetted(lab) ? SG_OK
                                 : run_second(&second, lab, entrant, first->key.steps, error));
    SG_TRY(judge(lab, first, second, error));
    SG_TRY(check_shared_error(lab, entrant, first, second, error));
    SG_TRY(check_cases(lab, entrant, first, error));
    SG_TRY(sg_reference_complete(lab, entrant, error));
    SG_TRY(check_steps(lab, entrant, first, error));
    if (!sg_lab_is_vetted(lab)) {
        const sg_simulation *truth = sg_lab_find(lab, lab->reference, lab->reference_steps, 1);
        json_object_update_new(
            lab->journal.notes,
            json_pack("{s:b, s:s, s:f}", "vetted", true, "first", sg_run_name(first->key).text,
                      "error",
                      fmin(sg_simulation_distance(first, truth), sg_simulation_size(truth))));
    }
    return sg_journal_save_notes(&lab->journal, error);
}

sg_status sg_vet_simulator(sg_lab *lab, sg_error *error) {
    SG_TRY(resume(lab, error));
    const sg_status status = vet(lab, error);
    /* The runs of a faulty simulator would stand in the way of the mended one. */
    if (status == SG_INVALID) {
        sg_error ignored;
        forget(lab, !sg_lab_is_vetted(lab));
        sg_journal_save_notes(&lab->journal, &ignored);
    }
    return status;
}
