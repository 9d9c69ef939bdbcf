/* libsplitgen as its users see it: nothing here includes more than the public header. */
#include <splitgen/splitgen.h>

#include "tests/unit/unit.h"

#include <fenv.h>
#include <ftw.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static splitgen_job *job;
static char folder[] = "/tmp/splitgen-test-XXXXXX";

static splitgen_scheme *load(const char *source) {
    splitgen_scheme *scheme = NULL;
    assert_int_equal(splitgen_load(&scheme, job, source), SPLITGEN_OK);
    return scheme;
}

static void ask_for(splitgen_job *asked, const char *stages, const char *output) {
    splitgen_set(asked, "order", "4");
    splitgen_set(asked, "stages", stages);
    splitgen_set(asked, "ansatz", "symmetric");
    splitgen_set(asked, "output", output);
}

UNIT_TEST(a_search_finds_the_triple_jump_and_the_other_calls_take_it) {
    splitgen_scheme *best = NULL;
    ask_for(job, "4", "jump");
    splitgen_set(job, "starts", "256");
    assert_int_equal(splitgen_search(&best, job), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "starts") == 256);
    const double objective = splitgen_figure(job, "schemes/0/objective");

    double b[4];
    assert_int_equal(splitgen_scheme_stages(best), 4);
    assert_true(splitgen_scheme_row(b, NULL, best, "b"));
    assert_true(fabs(b[0] - 1 / (2 - cbrt(2))) < 1e-15);
    assert_false(splitgen_scheme_row(b, NULL, best, "c") || splitgen_scheme_row(b, NULL, best, ""));

    assert_int_equal(splitgen_check(job, best), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "order") == 4 && splitgen_figure(job, "lem") == objective);
    assert_true(isnan(splitgen_figure(job, "symmetry")) &&
                isnan(splitgen_figure(job, "no/such/0")));

    splitgen_scheme *refined = NULL;
    splitgen_set(job, "digits", "60");
    assert_int_equal(splitgen_refine(&refined, job, best), SPLITGEN_OK);
    assert_non_null(strstr(splitgen_scheme_json(refined),
                           "1.35120719195965763404768780897146082692199937621714482832"));
    assert_int_equal(splitgen_certify(job, refined), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "certified") == 1 && splitgen_figure(job, "radius") < 1e-58);

    splitgen_set(job, "format", "c");
    splitgen_set(job, "name", "jump");
    assert_int_equal(splitgen_export(job, refined), SPLITGEN_OK);
    assert_non_null(strstr(splitgen_output(job), "jump_step("));
    splitgen_scheme_free(refined);
    splitgen_scheme_free(best);
}

UNIT_TEST(a_processor_has_rows_of_its_own) {
    splitgen_scheme *processed = load("takahashi-imada-pmlf4");
    double b[4];
    assert_int_equal(splitgen_processor_stages(processed), 4);
    assert_true(splitgen_processor_row(b, NULL, processed, "b"));
    assert_true(fabs(b[0] - 0.1859353996846055) < 1e-16 && b[3] == 0);
    splitgen_scheme *plain = load("strang");
    assert_int_equal(splitgen_processor_stages(plain), 0);
    assert_false(splitgen_processor_row(b, NULL, plain, "b"));
    splitgen_scheme_free(plain);
    splitgen_scheme_free(processed);
}

UNIT_TEST(pairs_lifts_comparisons_and_the_catalog) {
    splitgen_scheme *schemes[] = {load("ruth-3"), load("strang"), NULL, NULL};
    splitgen_set(job, "kind", "adjoint");
    assert_int_equal(splitgen_pair(&schemes[2], job, schemes[0]), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "schemes/0/pair/order") == 3);

    double c[3];
    splitgen_set(job, "operators", "3");
    assert_int_equal(splitgen_lift(&schemes[3], job, schemes[1]), SPLITGEN_OK);
    assert_true(splitgen_scheme_row(c, NULL, schemes[3], "c") && c[0] == 1);

    splitgen_set(job, "problem", "kepler");
    splitgen_set(job, "t-end", "1");
    assert_int_equal(splitgen_compare(job, schemes, 2), SPLITGEN_OK);
    assert_true(fabs(splitgen_figure(job, "results/0/schemes/1/observed_order") - 2) < 0.1);
    assert_int_equal(splitgen_compare(job, schemes, 0), SPLITGEN_INVALID);

    splitgen_set(job, "order", "1");
    assert_int_equal(splitgen_catalog(job), SPLITGEN_OK);
    assert_non_null(strstr(splitgen_output(job), "lie-trotter"));
    for (int i = 0; i < 4; i++) {
        splitgen_scheme_free(schemes[i]);
    }
}

static void assert_refused(splitgen_status status, const char *cause) {
    assert_int_equal(status, SPLITGEN_INVALID);
    assert_non_null(strstr(splitgen_message(job), cause));
    assert_string_equal(splitgen_output(job), "");
}

UNIT_TEST(a_failure_is_a_status_and_a_message) {
    splitgen_scheme *strang = load("strang");
    splitgen_scheme *none = strang;
    assert_refused(splitgen_load(&none, job, "strnag"), "nearest names are strang");
    assert_null(none);
    assert_refused(splitgen_check(job, none), "is NULL");
    assert_refused(splitgen_parse(&none, job, "{\"a\": 1", 7), "JSON");
    assert_refused(splitgen_search(&none, job), "--order is missing");
    splitgen_set(job, "ordr", "2");
    assert_refused(splitgen_check(job, strang), "did you mean --order?");
    splitgen_set(job, "order", NULL);
    assert_refused(splitgen_check(job, strang), "needs a value");

    splitgen_set(job, "order", "3");
    assert_int_equal(splitgen_check(job, strang), SPLITGEN_NEGATIVE);
    assert_string_equal(splitgen_message(job), "the table has order 2, not 3");
    assert_true(splitgen_figure(job, "passed") == 0);
    assert_int_equal(splitgen_check(job, strang), SPLITGEN_OK);
    assert_string_equal(splitgen_message(job), "");
    splitgen_scheme_free(strang);
}

typedef struct {
    splitgen_phase phase; /* in which to stop, once there is a scheme if that is the search */
    pthread_t caller;
    bool is_elsewhere;
    bool has_resumed;
} watcher;

static int watch(const splitgen_progress *progress, void *context) {
    watcher *seen = context;
    seen->is_elsewhere |= !pthread_equal(pthread_self(), seen->caller);
    seen->has_resumed |= progress->notice != NULL && strstr(progress->notice, "Resuming") != NULL;
    return progress->phase == seen->phase &&
           (seen->phase != SPLITGEN_SEARCHING || isfinite(progress->best));
}

static splitgen_status search_until(watcher *seen) {
    seen->caller = pthread_self();
    splitgen_watch(job, watch, seen);
    ask_for(job, "6", "stopped");
    splitgen_set(job, "time", "1e6");
    const splitgen_status status = splitgen_search(NULL, job);
    splitgen_watch(job, NULL, NULL);
    return status;
}

UNIT_TEST(the_callback_stops_a_search_which_keeps_its_work) {
    watcher seen = {.phase = SPLITGEN_COMPILING};
    assert_int_equal(search_until(&seen), SPLITGEN_NEGATIVE);
    assert_non_null(strstr(splitgen_message(job), "stopped before the kernel"));

    seen.phase = SPLITGEN_SEARCHING;
    assert_int_equal(search_until(&seen), SPLITGEN_OK);
    const double starts = splitgen_figure(job, "starts");
    assert_true(starts > 0 && !seen.has_resumed);
    splitgen_scheme_free(load("stopped"));

    assert_int_equal(search_until(&seen), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "starts") >= starts && seen.has_resumed);
    assert_false(seen.is_elsewhere);

    struct sigaction action;
    sigaction(SIGINT, NULL, &action);
    assert_true(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
}

static void *search_alone(void *output) {
    splitgen_job *own = splitgen_job_new();
    splitgen_scheme *best = NULL;
    ask_for(own, "5", output);
    splitgen_set(own, "starts", "512");
    splitgen_search(&best, own);
    splitgen_job_free(own);
    return best;
}

UNIT_TEST(two_threads_search_at_once_and_ignore_a_launcher) {
    setenv("OMPI_COMM_WORLD_SIZE", "2", 1);
    pthread_t other;
    assert_int_equal(pthread_create(&other, NULL, search_alone, "second"), 0);
    splitgen_scheme *first = search_alone("first");
    void *second = NULL;
    pthread_join(other, &second);
    assert_true(first != NULL && second != NULL);
    assert_string_equal(splitgen_scheme_json(first), splitgen_scheme_json(second));
    splitgen_scheme_free(first);
    splitgen_scheme_free(second);
}

/* q'' = -w^2 q with w = 1 + case / 10, up to t = 5. `context` counts down to a stop. */
static long oscillate(double *values, const splitgen_scheme *scheme, long steps, int case_number,
                      void *context) {
    int *runs_left = context;
    if ((*runs_left)-- == 0) {
        return SPLITGEN_RUN_STOP;
    }
    double a[128];
    double b[128];
    splitgen_scheme_row(a, NULL, scheme, "a");
    splitgen_scheme_row(b, NULL, scheme, "b");
    const int stages = splitgen_scheme_stages(scheme);
    const double h = 5.0 / (double)steps;
    values[0] = 1;
    values[1] = 0;
    for (long i = 0; i < steps * stages; i++) {
        values[0] += a[i % stages] * h * values[1];
        values[1] -= b[i % stages] * h * pow(1 + case_number / 10.0, 2) * values[0];
    }
    return 2;
}

static double error_on_case_2(const splitgen_scheme *scheme, long steps) {
    double u[2];
    oscillate(u, scheme, steps, 2, &(int){1});
    return hypot(u[0] - cos(6), u[1] + 1.2 * sin(6));
}

static splitgen_status tune(splitgen_scheme **best, int runs_left) {
    const char *const options[][2] = {{"order", "2"},     {"stages", "4"},  {"ansatz", "symmetric"},
                                      {"steps", "50"},    {"starts", "64"}, {"baseline", "strang"},
                                      {"output", "tuned"}};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        splitgen_set(job, options[i][0], options[i][1]);
    }
    return splitgen_tune(best, job, oscillate, &runs_left);
}

UNIT_TEST(a_function_is_tuned_and_may_stop_that) {
    splitgen_scheme *best = NULL;
    assert_int_equal(tune(&best, 7), SPLITGEN_NEGATIVE);
    assert_null(best);
    assert_non_null(strstr(splitgen_message(job), "stopped after 7 runs"));
    assert_int_equal(tune(&best, 100), SPLITGEN_OK);
    assert_true(splitgen_figure(job, "runs_kept") == splitgen_figure(job, "runs") + 5);

    const double reported = splitgen_figure(job, "held_out_ratio");
    splitgen_scheme *strang = load("strang");
    const double ratio = error_on_case_2(best, 50) / error_on_case_2(strang, 150);
    assert_true(ratio < 0.5 && fabs(ratio / reported - 1) < 1e-3);
    splitgen_scheme_free(strang);
    splitgen_scheme_free(best);
}

UNIT_TEST(any_pointer_may_be_null) {
    splitgen_scheme *strang = load("strang");
    splitgen_scheme *none = strang;
    double row[2];
    assert_string_equal(splitgen_scheme_json(NULL), "");
    assert_false(splitgen_scheme_stages(NULL) || splitgen_processor_stages(NULL));
    assert_false(splitgen_scheme_row(row, row, NULL, "a") ||
                 splitgen_scheme_row(row, row, strang, NULL));
    assert_false(splitgen_processor_row(row, row, NULL, "a") ||
                 splitgen_processor_row(row, row, strang, NULL));
    assert_true(splitgen_scheme_row(NULL, NULL, strang, "a"));
    assert_true(isnan(splitgen_figure(NULL, "order")) && isnan(splitgen_figure(job, NULL)));
    assert_non_null(strstr(splitgen_message(NULL), "is NULL"));
    assert_string_equal(splitgen_output(NULL), "");
    splitgen_set(NULL, "order", "2");
    splitgen_watch(NULL, watch, NULL);
    splitgen_scheme_free(NULL);
    splitgen_job_free(NULL);

    splitgen_job *const jobs[] = {NULL, job};
    for (int i = 0; i < 2; i++) {
        splitgen_job *given = jobs[i];
        const splitgen_status statuses[] = {splitgen_load(&none, given, NULL),
                                            splitgen_parse(NULL, given, NULL, 5),
                                            splitgen_search(NULL, given),
                                            splitgen_tune(NULL, given, NULL, NULL),
                                            splitgen_pair(NULL, given, NULL),
                                            splitgen_refine(NULL, given, NULL),
                                            splitgen_lift(NULL, given, NULL),
                                            splitgen_check(given, NULL),
                                            splitgen_certify(given, NULL),
                                            splitgen_export(given, NULL),
                                            splitgen_compare(given, NULL, 2),
                                            splitgen_compare(given, NULL, -1),
                                            splitgen_catalog(NULL),
                                            splitgen_conditions(given),
                                            splitgen_generate(given),
                                            splitgen_list(given, NULL),
                                            splitgen_merge(given, NULL, 1),
                                            splitgen_merge(given, (const char *[]){NULL}, 1)};
        for (size_t call = 0; call < sizeof statuses / sizeof *statuses; call++) {
            assert_int_equal(statuses[call], SPLITGEN_INVALID);
        }
        assert_null(none);
    }
    splitgen_set(job, NULL, NULL);
    assert_refused(splitgen_check(job, strang), "unknown option");
    splitgen_scheme_free(strang);
}

typedef struct {
    int rounding;
    int traps;
    bool is_changed;
} arithmetic;

static int look_at_arithmetic(const splitgen_progress *progress, void *context) {
    (void)progress;
    arithmetic *own = context;
    own->is_changed |= fegetround() != own->rounding || fegetexcept() != own->traps ||
                       fetestexcept(FE_ALL_EXCEPT) != 0;
    return 0;
}

static long oscillate_as_usual(double *values, const splitgen_scheme *scheme, long steps,
                               int case_number, void *context) {
    look_at_arithmetic(NULL, context);
    fenv_t own;
    fegetenv(&own);
    fesetenv(FE_DFL_ENV);
    const long count = oscillate(values, scheme, steps, case_number, &(int){1});
    fesetenv(&own);
    return count;
}

static void ask(const char *const *words) {
    for (; *words != NULL; words += 2) {
        splitgen_set(job, words[0], words[1]);
    }
}

#define ASK(...) ask((const char *const[]){__VA_ARGS__, NULL})

static void record(FILE *transcript, splitgen_status status) {
    fprintf(transcript, "%s\n%s", status == SPLITGEN_OK ? "" : "FAILED", splitgen_output(job));
}

/* The outputs of the calls, and a row, under this arithmetic. For free. */
static char *transcript_under(arithmetic *own, const char *output, double row[4]) {
    char *text = NULL;
    size_t length = 0;
    FILE *transcript = open_memstream(&text, &length);
    feclearexcept(FE_ALL_EXCEPT);
    fesetround(own->rounding);
    feenableexcept(own->traps);
    own->traps = fegetexcept(); /* some processors have none */
    splitgen_watch(job, look_at_arithmetic, own);
    splitgen_scheme *best = NULL;
    ask_for(job, "4", output);
    ASK("starts", "64", "threads", "2");
    record(transcript, splitgen_search(&best, job));
    splitgen_scheme_row(row, NULL, best, "b");
    splitgen_figure(job, "no such figure");
    record(transcript, splitgen_load(NULL, job, "blanes-moan-4"));
    record(transcript, splitgen_parse(NULL, job, "a = 0.5 0.5\nb = 1", 17));
    record(transcript, splitgen_check(job, best));
    record(transcript, splitgen_certify(job, best));
    ASK("digits", "50");
    record(transcript, splitgen_refine(NULL, job, best));
    ASK("operators", "3");
    record(transcript, splitgen_lift(NULL, job, best));
    ASK("format", "c");
    record(transcript, splitgen_export(job, best));
    ASK("problem", "kepler", "t-end", "0.7");
    record(transcript, splitgen_compare(job, &best, 1));
    ASK("order", "4", "stages", "4");
    record(transcript, splitgen_conditions(job));
    ask_for(job, "4", "generated");
    record(transcript, splitgen_generate(job));
    record(transcript, splitgen_list(job, output));
    ASK("output", "merged");
    record(transcript, splitgen_merge(job, &output, 1));
    ASK("order", "2");
    record(transcript, splitgen_catalog(job));
    ASK("order", "2", "stages", "4", "ansatz", "symmetric", "steps", "50", "starts", "64",
        "baseline", "strang");
    splitgen_scheme *tuned = NULL;
    splitgen_tune(&tuned, job, oscillate_as_usual, own);
    fputs(tuned != NULL ? splitgen_scheme_json(tuned) : "FAILED", transcript);
    splitgen_scheme_free(tuned);
    splitgen_scheme_free(best);
    look_at_arithmetic(NULL, own);
    fesetenv(FE_DFL_ENV);
    splitgen_watch(job, NULL, NULL);
    fclose(transcript);
    return text;
}

UNIT_TEST(the_callers_traps_and_rounding_neither_matter_nor_change) {
    arithmetic usual = {FE_TONEAREST, 0, false};
    arithmetic strict = {FE_UPWARD, FE_ALL_EXCEPT, false};
    double rows[2][4];
    char *expected = transcript_under(&usual, "usual", rows[0]);
    char *found = transcript_under(&strict, "strict", rows[1]);
    assert_null(strstr(expected, "FAILED"));
    assert_string_equal(found, expected);
    assert_memory_equal(rows[0], rows[1], sizeof rows[0]);
    assert_false(usual.is_changed || strict.is_changed);
    free(expected);
    free(found);
}

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry;
    (void)kind;
    (void)walk;
    return remove(path);
}

int main(void) {
    if (mkdtemp(folder) == NULL || chdir(folder) != 0) {
        return 1;
    }
    setenv("SPLITGEN_CACHE", folder, 1);
    job = splitgen_job_new();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_finds_the_triple_jump_and_the_other_calls_take_it),
        cmocka_unit_test(a_processor_has_rows_of_its_own),
        cmocka_unit_test(pairs_lifts_comparisons_and_the_catalog),
        cmocka_unit_test(a_failure_is_a_status_and_a_message),
        cmocka_unit_test(the_callback_stops_a_search_which_keeps_its_work),
        cmocka_unit_test(a_function_is_tuned_and_may_stop_that),
        cmocka_unit_test(any_pointer_may_be_null),
        cmocka_unit_test(the_callers_traps_and_rounding_neither_matter_nor_change),
        cmocka_unit_test(two_threads_search_at_once_and_ignore_a_launcher)};
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    splitgen_job_free(job);
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    return failures;
}
