#include "jobs/tune/steps/fitting.h"

#include "base/memory.h"
#include "jobs/search/naming.h"
#include "jobs/tune/steps/baselines.h"
#include "jobs/tune/steps/direct_fits.h"
#include "jobs/tune/steps/probes.h"
#include "jobs/tune/steps/rounds.h"
#include "runtime/tune/reference.h"

#include <math.h>

enum { MOST_ROUNDS = 10, MOST_IDLE_ROUNDS = 3 };

/* Of the surrogate. Past the first a direct fit follows it, and past the second replaces it. */
static const double good_misfit = 0.05;
static const double useless_misfit = 0.3;

/* Of the values: an error above this is past the reach of leading terms, however they fit. */
static const double large_error = 0.01;

/* How far the reference's steps grow past its first ones. */
enum { MOST_REFERENCE_GROWTH = 16 };

typedef struct {
    sg_surrogate_search *search;
    const sg_variants *variants;
    const sg_workload *workload; /* with root mean squares, whatever --norm is */
    const sg_evaluator *stated;  /* with --norm */
    long most_reference_steps;
} fitting;

static const sg_tune_candidate *baseline_of(const fitting *fit) {
    return sg_baseline(fit->variants, fit->workload)->candidate;
}

static const sg_tune_candidate *best_own(const fitting *fit) {
    return sg_workload_best_own(fit->workload, fit->search->candidates, baseline_of(fit));
}

static void refine_reference(sg_reference_runs *reference, const fitting *fit) {
    const int last = fit->workload->step_count - 1;
    const sg_tune_candidate *best = best_own(fit);
    const double least = fmin(sg_workload_error(fit->workload, baseline_of(fit), last),
                              best != NULL ? sg_workload_error(fit->workload, best, last) : NAN);
    for (int number = 1; number <= fit->workload->cases.count; number++) {
        if (!isnan(sg_reference_error(reference)) &&
            sg_budget_schemes_left(fit->search->queue->budget) > 2) {
            sg_reference_refine(reference, fit->stated, number,
                                sg_evaluator_scale(fit->stated, SG_REFERENCE_SHARE * least),
                                fit->most_reference_steps);
        }
    }
}

/* The stored runs of this problem's schemes count, and those of other problems come free. */
static void take_stored(const fitting *fit) {
    sg_queue *queue = fit->search->queue;
    const sg_workload *workload = fit->workload;
    for (int i = 0; i < queue->journal->count; i++) {
        sg_simulation *run = queue->journal->runs[i];
        const sg_notes *notes = &queue->journal->notes;
        if (run->key.case_number > workload->cases.count ||
            (run->key.steps != workload->steps[0] &&
             run->key.steps != sg_workload_most_steps(workload)) ||
            sg_notes_origin(notes, NULL, run->key.table).kind == SG_EXTERNAL) {
            continue;
        }
        sg_tune_candidate *candidate =
            sg_tune_candidates_add(fit->search->candidates, &run->scheme);
        candidate->origin = sg_notes_origin(notes, fit->search->title, candidate->key);
        if (candidate->origin.kind != SG_EXTERNAL) {
            sg_queue_add(queue, candidate, run->key.steps, run->key.case_number);
        }
        sg_queue_adopt(run);
    }
}

static const sg_tune_candidate *stored_untuned(const sg_tune_candidates *candidates) {
    for (int i = 0; i < candidates->count; i++) {
        if (candidates->items[i]->origin.kind == SG_UNTUNED) {
            return candidates->items[i];
        }
    }
    return NULL;
}

static void measure_misfit(sg_fit_facts *facts, const fitting *fit) {
    sg_surrogate surrogate;
    sg_surrogate_init(&surrogate, &fit->search->map, fit->workload, fit->search->candidates,
                      baseline_of(fit));
    facts->schemes = surrogate.schemes;
    facts->misfit = surrogate.schemes > 2 ? surrogate.fit.misfit : NAN;
    sg_fit_clear(&surrogate.fit);
}

static void run_rounds(sg_reference_runs *reference, const fitting *fit) {
    sg_queue *queue = fit->search->queue;
    for (int round = 1, idle = 0; round <= MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
        refine_reference(reference, fit);
        const sg_tune_candidate *best = best_own(fit);
        const double before =
            best != NULL ? sg_workload_ratio(fit->workload, best, baseline_of(fit)) : NAN;
        const int ahead = FLINT_MAX(4 - round, 1);
        sg_progress_expect(queue->progress, 2 * ahead * queue->budget->each, ahead + 1);
        if (!(before > fit->search->request->effort.target) ||
            sg_budget_schemes_left(queue->budget) == 0 ||
            !sg_round_run(fit->search, fit->workload, baseline_of(fit), best, round)) {
            return;
        }
        idle = sg_tell_best_ratio(fit->search, fit->workload, baseline_of(fit), "Round", round) <
                       SG_WORTHWHILE * before
                   ? 0
                   : idle + 1;
    }
}

static bool is_reference_lost(const fitting *fit) {
    const double error =
        sg_workload_error(fit->workload, baseline_of(fit), fit->workload->step_count - 1);
    return sg_reference_error(fit->stated->reference) >
           0.3 * sg_evaluator_scale(fit->stated, error);
}

static void fit_by_surrogate(sg_fit_facts *facts, sg_reference_runs *reference,
                             const fitting *fit) {
    sg_surrogate_search *search = fit->search;
    sg_queue *queue = search->queue;
    sg_progress_expect(queue->progress, (sg_probes_most(search) + 6) * queue->budget->each, 8);
    sg_progress_say(queue->progress, "Searching for probes, to beat %.60s",
                    baseline_of(fit)->scheme.name);
    const sg_tune_candidate *untuned =
        search->request->effort.from == NULL ? stored_untuned(search->candidates) : NULL;
    untuned = untuned != NULL ? untuned : sg_surrogate_search_untuned(search);
    if (untuned == NULL) {
        return;
    }
    sg_budget_begin(queue->budget, SG_PHASE_ESSENTIAL);
    sg_workload_request(fit->workload, untuned, false);
    sg_queue_flush(queue);
    if (is_reference_lost(fit)) {
        return;
    }
    sg_budget_begin(queue->budget, SG_PHASE_PROBING);
    sg_probes_run(search, fit->workload, best_own(fit));
    const bool has_all_probes = sg_budget_schemes_left(queue->budget) > 0;
    sg_budget_begin(queue->budget, SG_PHASE_FITTING);
    measure_misfit(facts, fit);
    if (!(facts->misfit > useless_misfit && has_all_probes &&
          facts->schemes > facts->features / 2)) {
        run_rounds(reference, fit);
    }
}

/* With all that could make the fit go further. A new string. */
static char *describe_effort(const sg_surrogate_search *search, const char *method) {
    const sg_tune_request *request = search->request;
    const sg_effort *effort = &request->effort;
    sg_text text = {0};
    sg_text_printf(&text, "%s --cases %d --steps %ld", search->title, request->cases,
                   request->steps[0]);
    sg_text_add_size(&text, ",", request->step_count > 1 ? (double)request->steps[1] : 0);
    sg_text_printf(&text, " --seed %ld --shard %d/%d", effort->seed, effort->shard, effort->shards);
    sg_text_add_size(&text, " --runs ", request->runs);
    sg_text_add_size(&text, " --timeout ", request->timeout);
    sg_text_add_size(&text, " --starts ", (double)effort->starts);
    sg_text_add_size(&text, " --time ", effort->seconds);
    sg_text_add_size(&text, " --target ", effort->target);
    if (effort->from != NULL) {
        sg_text_add(&text, " --from ");
        sg_name_text(&text, effort->from);
    }
    sg_text_add(&text, method);
    return sg_text_take(&text);
}

/* A fit that has come to its end is not made again: it would spend runs on what is left to chance.
 */
static bool is_finished(sg_surrogate_search *search, const char *method) {
    char *options = describe_effort(search, method);
    const sg_fit_note *note = sg_notes_fit(&search->queue->journal->notes, options);
    sg_free(options);
    if (note == NULL || stored_untuned(search->candidates) == NULL) {
        return false;
    }
    search->starts = note->starts;
    search->islands = note->islands;
    return true;
}

static void note_finished(const sg_surrogate_search *search, const char *method) {
    sg_queue *queue = search->queue;
    if (sg_queue_is_open(queue)) {
        char *options = describe_effort(search, method);
        sg_notes_add_fit(&queue->journal->notes, options, search->starts, search->islands);
        sg_queue_save_notes(queue);
        sg_free(options);
    }
}

/* The misfit says whether the surrogate can find the baseline and the best scheme. */
static void complete_by_misfit(sg_fit_facts *facts, const fitting *fit) {
    sg_queue *queue = fit->search->queue;
    const sg_evaluator *evaluator = fit->workload->evaluator;
    const sg_tune_request *request = fit->search->request;
    measure_misfit(facts, fit);
    const double error = sg_workload_mean_error(fit->workload, baseline_of(fit));
    const bool is_large = error > large_error * evaluator->size;
    const bool is_measurable = error > 100 * sg_least_known_error(evaluator) || is_large;
    if (!(facts->misfit > useless_misfit)) {
        sg_baselines_follow_surrogate(fit->variants, fit->workload, &fit->search->map);
    }
    if (!is_measurable || (!is_large && !(facts->misfit > good_misfit))) {
        return;
    }
    sg_budget_begin(queue->budget, SG_PHASE_RANKING);
    sg_baselines_follow_ranking(fit->variants, fit->workload);
    sg_budget_begin(queue->budget, SG_PHASE_DIRECT_FITTING);
    facts->is_direct = facts->has_freedom && !request->problem.structure.is_processed &&
                       sg_budget_schemes_left(queue->budget) > 0;
    if (facts->is_direct && !is_finished(fit->search, " directly")) {
        sg_direct_fits_run(fit->search, fit->variants, fit->workload, baseline_of(fit));
        note_finished(fit->search, " directly");
    }
}

sg_fit_facts sg_fitting_run(sg_surrogate_search *search, sg_reference_runs *reference,
                            const sg_variants *variants, const sg_workload *workload) {
    sg_queue *queue = search->queue;
    sg_evaluator evaluator = *workload->evaluator;
    sg_workload in_rms = *workload;
    evaluator.norm = SG_NORM_RMS;
    in_rms.evaluator = &evaluator;
    const fitting fit = {search, variants, &in_rms, workload->evaluator,
                         MOST_REFERENCE_GROWTH * sg_reference_steps(reference, 1)};
    const sg_system *system = &search->task.system;
    sg_fit_facts facts = {.features = search->map.count,
                          .has_freedom = system->unknowns > sg_system_open_conditions(system)};
    sg_budget_begin(queue->budget, SG_PHASE_FITTING);
    refine_reference(reference, &fit);
    take_stored(&fit);
    if (!is_finished(search, "")) {
        fit_by_surrogate(&facts, reference, &fit);
        note_finished(search, "");
    }
    sg_budget_begin(queue->budget, SG_PHASE_DIRECT_FITTING);
    refine_reference(reference, &fit);
    facts.misfit = NAN;
    if (sg_queue_is_open(queue) && !is_reference_lost(&fit)) {
        complete_by_misfit(&facts, &fit);
        refine_reference(reference, &fit);
    }
    for (int i = 0; i < search->candidates->count; i++) {
        const sg_tune_candidate *candidate = search->candidates->items[i];
        facts.dropped += candidate->origin.kind != SG_EXTERNAL &&
                         isinf(sg_workload_mean_error(workload, candidate));
    }
    return facts;
}
