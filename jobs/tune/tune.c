#include "jobs/tune/tune.h"

#include "base/memory.h"
#include "base/plain_text.h"
#include "jobs/search/naming.h"
#include "jobs/tune/baseline.h"
#include "jobs/tune/baselines.h"
#include "jobs/tune/builtin.h"
#include "jobs/tune/doubts.h"
#include "jobs/tune/fitting.h"
#include "jobs/tune/pace.h"
#include "jobs/tune/preflight.h"
#include "jobs/tune/probes.h"
#include "jobs/tune/reference.h"
#include "jobs/tune/report.h"
#include "runtime/campaign/store.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { NAME_LIMIT = 200 };

typedef struct {
    sg_builtin builtin;
    sg_runner runner;
    sg_scout scout;
    sg_lab lab;
    bool has_lab;
} workshop;

/* A repeat and a second table, the reference, the baseline and the untuned optimum. */
static int least_runs(const sg_tune_request *request) {
    return 2 + request->cases * (1 + 2 * request->step_count);
}

/* It is named after the simulator alone, so that other problems find its runs. */
static char *directory_of(const sg_tune_request *request, const sg_command_line *command) {
    if (request->effort.directory != NULL || request->simulate != NULL) {
        return sg_strdup(request->effort.directory);
    }
    const sg_problem *problem = &request->problem;
    sg_text path = {0};
    sg_text_add(&path, "out/tuned-");
    if (request->testbed != NULL) {
        sg_text_add(&path, request->testbed->name);
        sg_text_add_size(&path, "-t",
                         request->t_end != request->testbed->t_end ? request->t_end : 0);
    } else {
        sg_name_text(&path, basename(command->words[0]));
        sg_text_printf(&path, "-%06x",
                       (unsigned)(sg_hash(request->command, strlen(request->command)) >> 40));
    }
    sg_text_printf(&path, "%s%.*s%s%s", problem->operators > 2 ? "-" : "",
                   problem->operators > 2 ? problem->operators : 0, "abcd",
                   problem->structure.has_gradient ? "-gradient" : "",
                   problem->is_complex ? "-complex" : "");
    return sg_text_take(&path);
}

static sg_status choose_simulator(workshop *shop, sg_tuning *tuning, const sg_tune_request *request,
                                  sg_observer *observer, sg_error *error) {
    sg_runner *runner = &shop->runner;
    *runner = (sg_runner){.simulate = request->simulate,
                          .context = request->context,
                          .is_complex = request->problem.is_complex,
                          .jobs = request->command != NULL ? request->jobs : 1};
    if (request->command != NULL) {
        tuning->simulator = sg_plain_text(request->command, NAME_LIMIT);
        return sg_command_line_split(&runner->command, request->command, error);
    }
    if (request->jobs > 1 || request->timeout > 0) {
        sg_observer_warn(observer, "--jobs and --timeout are for a program of --run; this "
                                   "simulator makes one run at a time, each to its end.");
    }
    if (request->testbed == NULL) {
        tuning->simulator = sg_strdup("a function of the caller");
        return SG_OK;
    }
    tuning->simulator = sg_format("%s up to t = %g", request->testbed->name, request->t_end);
    runner->simulate = sg_builtin_simulate;
    runner->context = &shop->builtin;
    return sg_builtin_init(&shop->builtin, request, error);
}

static sg_status prepare(workshop *shop, sg_tuning *tuning, const sg_tune_request *request,
                         sg_observer *observer, sg_error *error) {
    if (request->runs > 0 && request->runs < least_runs(request)) {
        return SG_FAIL(
            error, SG_INVALID,
            "checking the simulator, the reference, the baseline and the untuned optimum "
            "take %d runs; raise --runs, to %d or more for a gain",
            least_runs(request), 3 * least_runs(request));
    }
    SG_TRY(choose_simulator(shop, tuning, request, observer, error));
    SG_TRY(sg_scout_init(&shop->scout, request, &shop->lab, error));
    tuning->directory = directory_of(request, &shop->runner.command);
    if (tuning->directory != NULL && sg_store_exists(tuning->directory)) {
        return SG_FAIL(error, SG_INVALID,
                       "%s holds the campaign of a search; choose another folder with -o",
                       tuning->directory);
    }
    shop->has_lab = true;
    SG_TRY(sg_lab_init(&shop->lab, request, &shop->scout.task.system, &shop->runner,
                       tuning->directory, observer, error));
    if (request->command != NULL) { /* absolute, since the program may change its folder */
        shop->runner.folder = realpath(shop->lab.journal.folder, NULL);
        if (shop->runner.folder == NULL) {
            return SG_FAIL(error, SG_ENVIRONMENT, "cannot find %s: %s", shop->lab.journal.folder,
                           strerror(errno));
        }
    }
    return sg_published_contenders(&shop->lab, error);
}

/* With all that could make it go further. A new string. */
static char *describe_effort(const sg_lab *lab) {
    const sg_tune_request *request = lab->request;
    const sg_effort *effort = &request->effort;
    sg_text text = {0};
    sg_text_printf(&text, "%s --seed %ld --shard %d/%d", lab->purpose, effort->seed, effort->shard,
                   effort->shards);
    sg_text_add_size(&text, " --runs ", request->runs);
    sg_text_add_size(&text, " --timeout ", request->timeout);
    sg_text_add_size(&text, " --starts ", (double)effort->starts);
    sg_text_add_size(&text, " --time ", effort->seconds);
    sg_text_add_size(&text, " --target ", effort->target);
    if (effort->from != NULL) {
        sg_text_add(&text, " --from ");
        sg_name_text(&text, effort->from);
    }
    return sg_text_take(&text);
}

static sg_status run_untuned(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    sg_entrant *untuned = NULL;
    for (int i = 0; i < lab->entrants.count && lab->request->effort.from == NULL; i++) {
        untuned = lab->entrants.items[i]->role == SG_UNTUNED ? lab->entrants.items[i] : untuned;
    }
    SG_TRY(untuned == NULL ? sg_scout_untuned(&untuned, scout, error) : SG_OK);
    sg_order_fitted(lab, untuned, false);
    return sg_orders_fill(lab, error);
}

static sg_status improve(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    SG_TRY(sg_reference_secure(lab, error));
    sg_pace_say(lab, "Searching for probes, to beat %.60s", lab->baseline->scheme.name);
    lab->reserved -= sg_lab_runs_each(lab);
    SG_TRY(run_untuned(scout, error));
    if (sg_reference_is_lost(lab)) {
        return SG_OK;
    }
    SG_TRY(sg_probes_run(scout, error));
    return sg_rounds_run(scout, error);
}

/* A tuning that has come to its end is not searched again: it would spend runs on what is left to
 * chance. */
static sg_status improve_once(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    json_t *finished = sg_journal_section(lab->journal.notes, "finished");
    char *effort = describe_effort(lab);
    json_int_t starts = 0;
    json_int_t islands = 0;
    sg_status status = SG_OK;
    if (json_unpack(json_object_get(finished, effort), "{s:I, s:I}", "starts", &starts, "islands",
                    &islands) == 0 &&
        sg_lab_count_role(lab, SG_UNTUNED) > 0) {
        lab->starts = starts;
        lab->islands = islands;
    } else if ((status = improve(scout, error)) == SG_OK && !lab->observer->is_stopped) {
        json_object_set_new(finished, effort,
                            json_pack("{s:I, s:I}", "starts", (json_int_t)lab->starts, "islands",
                                      (json_int_t)lab->islands));
        status = sg_journal_save_notes(&lab->journal, error);
    }
    sg_free(effort);
    return status;
}

static sg_status work(sg_tuning *tuning, sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    const sg_tune_request *request = lab->request;
    const int each = sg_lab_runs_each(lab);
    const int spare = request->runs > 0 ? request->runs - least_runs(request) : 0;
    const int verdict_share = sg_verdict_share(lab, spare);
    lab->reserved = verdict_share + each;
    sg_pace_expect(lab, least_runs(request) + (sg_probes_most(scout) + 6) * each, 8);
    SG_TRY(sg_vet_simulator(lab, error));
    lab->reserved = verdict_share + sg_lab_runs_each(lab);
    SG_TRY(sg_baseline_find(lab, error));
    SG_TRY(improve_once(scout, error));
    if (lab->observer->is_stopped) {
        return SG_NEGATIVE;
    }
    SG_TRY(sg_verdict_reach(&tuning->verdict, lab, error));
    return sg_outcome_record(tuning, scout, error);
}

sg_status sg_tune(sg_tuning *tuning, const sg_tune_request *request, sg_observer *observer,
                  sg_error *error) {
    *tuning = (sg_tuning){.step_count = request->step_count};
    memcpy(tuning->steps, request->steps, sizeof tuning->steps);
    sg_observer_begin(observer);
    workshop shop = {0};
    sg_status status = prepare(&shop, tuning, request, observer, error);
    if (status == SG_OK) {
        status = work(tuning, &shop.scout, error);
    }
    if (status == SG_NEGATIVE && observer->is_stopped) {
        sg_error_set(error, "stopped after %d runs", shop.lab.started);
        if (tuning->directory != NULL) {
            sg_error_set(error, "%s; %s keeps them, and the same command resumes", error->message,
                         tuning->directory);
        }
    }
    sg_observer_tell(observer, SPLITGEN_WORKING);
    if (shop.has_lab) {
        sg_lab_clear(&shop.lab);
    }
    sg_scout_clear(&shop.scout);
    sg_builtin_clear(&shop.builtin);
    sg_command_line_clear(&shop.runner.command);
    free(shop.runner.folder);
    return status;
}

void sg_tuning_clear(sg_tuning *tuning) {
    for (int i = 0; i < tuning->doubt_count; i++) {
        sg_free(tuning->doubts[i].message);
    }
    sg_results_clear(&tuning->results);
    sg_free(tuning->directory);
    sg_free(tuning->simulator);
    sg_free(tuning->baseline);
    sg_free(tuning->reference);
    *tuning = (sg_tuning){0};
}

void sg_tuning_warn(const sg_tuning *tuning, sg_observer *observer) {
    for (const sg_doubt *doubt = tuning->doubts; doubt < tuning->doubts + tuning->doubt_count;
         doubt++) {
        sg_observer_warn(observer, "%s%s", doubt->is_grave ? "The fit is not to be believed. " : "",
                         doubt->message);
    }
    if (tuning->verdict.is_baseline_best) {
        sg_observer_warn(observer, "The baseline wins, so %s is returned.", tuning->baseline);
    }
}
