/* Makes the first runs, which show whether the simulator can be tuned at all, and whether it is
 * still the one that made the stored runs. */
#include "jobs/tune/plan.h"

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

static double noted(const sg_tune_state *state, const char *key) {
    const json_t *value = json_object_get(state->journal.notes, key);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

bool sg_runs_agree(const sg_tune_state *state, const sg_simulation *first,
                   const sg_simulation *second) {
    return first != NULL && second != NULL && first->values != NULL &&
           sg_simulation_distance(first, second) <=
               fmax(least_signal * noted(state, "noise"), last_bits * sg_simulation_size(first));
}

static void forget(sg_tune_state *state, bool all) {
    for (int i = state->journal.count - 1; i >= 0; i--) {
        if (all || state->journal.runs[i]->values == NULL) {
            sg_journal_drop(&state->journal, i);
        }
    }
    if (state->journal.count == 0) {
        json_object_clear(sg_journal_section(state->journal.notes, "spent"));
        json_object_clear(sg_journal_section(state->journal.notes, "finished"));
        json_object_del(state->journal.notes, "noise");
        json_object_del(state->journal.notes, "error");
        json_object_del(state->journal.notes, "vetted");
        state->spent = 0;
    }
}

/* The one that the preflight began with, whose noise is known; else the quickest. */
static const sg_simulation *run_to_repeat(const sg_tune_state *state, int number) {
    const char *first = json_string_value(json_object_get(state->journal.notes, "first"));
    for (int i = 0; i < state->journal.count && first != NULL && number == 1; i++) {
        const sg_simulation *run = state->journal.runs[i];
        if (run->values != NULL && strcmp(sg_run_name(run->key).text, first) == 0) {
            return run;
        }
    }
    return sg_quickest_run(state, number);
}

static bool is_reproduced(const sg_tune_state *state, const sg_simulation *stored) {
    return sg_runs_agree(state, stored, state->repeat) ||
           sg_simulation_distance(stored, state->repeat) <= harmless_change * noted(state, "error");
}

/* The noise is known for one run only, so a run that differs is made again to learn its own. */
static sg_status check_unchanged(bool *is_same, sg_tune_state *state, const sg_simulation *stored,
                                 sg_error *error) {
    SG_TRY(sg_queue_repeat(state, stored, true, error));
    *is_same = is_reproduced(state, stored);
    if (*is_same || state->repeat->values == NULL) {
        return SG_OK;
    }
    sg_simulation *earlier = state->repeat;
    state->repeat = NULL;
    const sg_status status = sg_queue_repeat(state, stored, true, error);
    if (status == SG_OK) {
        const double noise = sg_simulation_distance(earlier, state->repeat);
        *is_same = is_reproduced(state, stored) ||
                   (least_signal * noise < noted(state, "error") &&
                    sg_simulation_distance(stored, state->repeat) <= least_signal * noise);
    }
    sg_simulation_free(earlier);
    return status;
}

static sg_status refuse_changed(const sg_tune_state *state, int number, sg_error *error) {
    const char *directory = state->journal.directory;
    const sg_simulation *fresh = state->repeat;
    sg_phrase files = {""};
    if (number > state->cases) {
        snprintf(files.text, sizeof files.text, "/*-%d.json", number);
    }
    return sg_run_fault(
        state, fresh, error,
        "has changed: on a run of case %d that is kept in %.200s, it now %s. Restore "
        "it, choose another folder with -o, or delete %.200s/runs%s to %s",
        number, directory, fresh->values != NULL ? "gives other numbers" : fresh->failure,
        directory, files.text, number > state->cases ? "run the held-out case anew" : "begin anew");
}

/* A simulator may change for one case alone, so each case that this tuning reads is checked. */
static sg_status resume(sg_tune_state *state, sg_error *error) {
    if (!sg_state_is_checked(state) || state->journal.count == 0) {
        forget(state, false);
    }
    if (state->journal.count > 0) {
        sg_observer_notice(state->observer,
                           "Resuming %s with %d runs, of which one for each case is repeated.",
                           state->journal.directory, state->journal.count);
    }
    for (int number = 1; number <= state->cases + 1; number++) {
        const sg_simulation *stored = run_to_repeat(state, number);
        bool is_same = true;
        SG_TRY(stored != NULL ? check_unchanged(&is_same, state, stored, error) : SG_OK);
        if (!is_same && sg_state_is_checked(state)) {
            return refuse_changed(state, number, error);
        }
        if (!is_same) {
            forget(state, true);
        } else if (stored != NULL && isnan(noted(state, "noise"))) {
            json_object_set_new(state->journal.notes, "noise",
                                json_real(sg_simulation_distance(stored, state->repeat)));
        }
    }
    return sg_queue_retry_stored(state, error);
}

/* A scheme may fail where the next one does not. */
static sg_status run_first(sg_tune_candidate **candidate, const sg_simulation **run,
                           sg_tune_state *state, sg_error *error) {
    const sg_simulation *failed = NULL;
    int failures = 0;
    for (int i = 0; i < MOST_FIRST_BLOW_UPS && failures < MOST_FIRST_FAILURES &&
                    (*candidate = sg_published_at(state, i)) != NULL;
         i++) {
        const long steps = sg_nearest_steps(state, *candidate, sg_fitted_workload(state, 0));
        SG_TRY(sg_queue_run_one(run, state, *candidate, steps, 1, error));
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
    sg_run_fault(state, failed, error, "%s%s", failed->failure, advice);
    return SG_INVALID;
}

static sg_status measure_noise(sg_tune_state *state, const sg_simulation *first, sg_error *error) {
    if (!isnan(noted(state, "noise"))) {
        return SG_OK;
    }
    SG_TRY(sg_queue_repeat(state, first, false, error));
    const sg_simulation *again = state->repeat;
    if (again->values == NULL) {
        return sg_run_fault(state, again, error, "%s, on a run that had just succeeded",
                            again->failure);
    }
    if (again->count != first->count) {
        return sg_run_count_fault(state, first, again, error);
    }
    json_object_set_new(state->journal.notes, "noise",
                        json_real(sg_simulation_distance(first, again)));
    return SG_OK;
}

/* Another table at the same steps. The run stays NULL if there is none. */
static sg_status run_second(const sg_simulation **run, sg_tune_state *state,
                            const sg_tune_candidate *first, long steps, sg_error *error) {
    const sg_tune_candidate *second = state->reference != first ? state->reference : NULL;
    for (int i = state->published.count - 1; i >= 0; i--) {
        const sg_tune_candidate *other = state->published.items[i];
        const sg_simulation *known = sg_state_find(state, other, steps, 1);
        const bool may_be_a_copy =
            sg_table_distance(&other->scheme.table, &first->scheme.table) < 1e-3;
        second = !may_be_a_copy && (known == NULL || known->values != NULL) ? other : second;
    }
    return second != NULL ? sg_queue_run_one(run, state, second, steps, 1, error) : SG_OK;
}

static sg_status check_signal(sg_tune_state *state, const sg_simulation *first,
                              const sg_simulation *second, sg_error *error) {
    const sg_simulation *reference =
        sg_state_find(state, state->reference, state->reference_steps, 1);
    const double rounding = last_bits * sg_simulation_size(first);
    const double noise = noted(state, "noise");
    const double coarseness =
        fmin(sg_simulation_coarseness(first), sg_simulation_coarseness(reference));
    const double size = sg_simulation_distance(first, reference);
    const double spread = second != NULL ? sg_simulation_distance(first, second) : INFINITY;
    state->noise = fmax(noise, coarseness);
    if (size == 0 && (spread == 0 || second == NULL)) {
        return sg_run_fault(state, reference, error,
                            "gives the same numbers whatever the TABLE and the STEPS. It must use "
                            "both; if it does, %s",
                            few_digits);
    }
    if (coarseness > rounding && size < (spread == 0 ? 30 : least_signal) * coarseness) {
        return sg_run_fault(
            state, reference, error,
            "has too few digits: it rounds by about %.1e, and the errors to be fitted "
            "are about %.1e; %s",
            coarseness, size, few_digits);
    }
    if (spread <= fmax(10 * noise, rounding) && size > 100 * fmax(spread, rounding)) {
        return sg_run_fault(
            state, second, error,
            "ignores TABLE: two different schemes give the same numbers. It must take "
            "its coefficients from the file that is the first of its last three "
            "arguments");
    }
    if (noise > rounding && least_signal * noise > fmin(size, spread)) {
        return sg_run_fault(
            state, state->repeat != NULL ? state->repeat : first, error,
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
static sg_status check_shared_error(sg_tune_state *state, const sg_tune_candidate *candidate,
                                    const sg_simulation *first, const sg_simulation *second,
                                    sg_error *error) {
    const sg_simulation *reference =
        sg_state_find(state, state->reference, state->reference_steps, 1);
    const double size = sg_simulation_distance(first, reference);
    if (second == NULL || sg_simulation_distance(first, second) >= alike * size ||
        state->reference == candidate ||
        sg_budget_left(state) < 2 + 2 * sg_state_runs_each(state)) {
        return SG_OK;
    }
    const sg_simulation *run = NULL;
    SG_TRY(sg_queue_run_one(&run, state, state->reference, first->key.steps, 1, error));
    if (run != NULL && sg_simulation_distance(first, run) < alike * size) {
        return sg_run_fault(
            state, first, error,
            "has an error that no scheme changes: with %ld steps, schemes of order %d "
            "and %d are both off by %.1e. Its output times must fall on steps and not "
            "depend on STEPS, and each flow must be exact, with the time advanced in one of them",
            first->key.steps, candidate->scheme.order, state->reference->scheme.order, size);
    }
    SG_TRY(sg_queue_run_one(&run, state, candidate, state->reference_steps, 1, error));
    if (run != NULL && sg_simulation_distance(first, run) < alike * size) {
        return sg_run_fault(
            state, reference, error,
            "gives numbers for a TABLE of %d stages that are off by %.1e from those for "
            "shorter ones. It must use every stage, or else exit with a status other than 0",
            reference->scheme.table.stages, size);
    }
    return SG_OK;
}

/* Two equal references may also mean that their errors are below the last digit. */
static sg_status check_steps(sg_tune_state *state, const sg_tune_candidate *candidate,
                             const sg_simulation *first, sg_error *error) {
    const sg_simulation *doubled = NULL;
    if (state->reference_error == 0) {
        SG_TRY(sg_queue_run_one(&doubled, state, candidate, 2 * first->key.steps, 1, error));
    }
    return doubled != NULL && sg_simulation_distance(first, doubled) == 0
               ? sg_run_fault(
                     state, doubled, error,
                     "ignores STEPS: twice as many give the same numbers. Its step size must "
                     "be T / STEPS, for a T that never changes")
               : SG_OK;
}

static sg_status check_cases(sg_tune_state *state, const sg_tune_candidate *candidate,
                             const sg_simulation *first, sg_error *error) {
    const sg_simulation *other = NULL;
    if (state->cases > 1) {
        SG_TRY(sg_queue_run_one(&other, state, candidate, first->key.steps, 2, error));
    }
    if (sg_runs_agree(state, first, other)) {
        sg_observer_warn(state->observer, "The simulator ignores CASE, so one case is fitted.");
        state->ignores_case = true;
        state->cases = 1;
    }
    return SG_OK;
}

static sg_status check_simulator(sg_tune_state *state, sg_error *error) {
    sg_tune_candidate *candidate = NULL;
    const sg_simulation *first = NULL;
    const sg_simulation *second = NULL;
    SG_TRY(run_first(&candidate, &first, state, error));
    SG_TRY(measure_noise(state, first, error));
    SG_TRY(sg_reference_choose(state, candidate, error));
    SG_TRY(sg_state_is_checked(state)
               ? SG_OK
               : run_second(&second, state, candidate, first->key.steps, error));
    SG_TRY(check_signal(state, first, second, error));
    SG_TRY(check_shared_error(state, candidate, first, second, error));
    SG_TRY(check_cases(state, candidate, first, error));
    SG_TRY(sg_reference_complete(state, candidate, error));
    SG_TRY(check_steps(state, candidate, first, error));
    if (!sg_state_is_checked(state)) {
        const sg_simulation *reference =
            sg_state_find(state, state->reference, state->reference_steps, 1);
        json_object_update_new(state->journal.notes,
                               json_pack("{s:b, s:s, s:f}", "vetted", true, "first",
                                         sg_run_name(first->key).text, "error",
                                         fmin(sg_simulation_distance(first, reference),
                                              sg_simulation_size(reference))));
    }
    return sg_journal_save_notes(&state->journal, error);
}

sg_status sg_preflight_run(sg_tune_state *state, sg_error *error) {
    SG_TRY(resume(state, error));
    const sg_status status = check_simulator(state, error);
    /* The runs of a faulty simulator would stand in the way of the mended one. */
    if (status == SG_INVALID) {
        sg_error ignored;
        forget(state, !sg_state_is_checked(state));
        sg_journal_save_notes(&state->journal, &ignored);
    }
    return status;
}
