#include "jobs/tune/fitting.h"

#include "base/dense.h"
#include "base/memory.h"
#include "jobs/search/results.h"
#include "jobs/tune/baseline.h"
#include "jobs/tune/pace.h"
#include "jobs/tune/reference.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/queue.h"
#include "runtime/tune/surrogate.h"

#include <math.h>

enum { MOST_ROUNDS = 10, MOST_IDLE_ROUNDS = 3, MOST_CHALLENGERS = 3 };
enum { CANDIDATES = 3, EXAMINED_FINDINGS = 12 };

/* A scheme is worth its runs if it is foreseen to have at most this share of the best error. */
static const double worthwhile = 0.98;

/* A published scheme gets the benefit of the doubt up to this ratio. */
static const double threatening = 1.1;

/* Tables that differ by less are one scheme. */
static const double same_table = 1e-7;

static const sg_entrant *likely_challenger(const sg_scout *scout, const sg_forecast *forecast) {
    const sg_lab *lab = scout->lab;
    const sg_entrant *challenger = NULL;
    double least = threatening;
    for (int i = 0; i < lab->contenders.count; i++) {
        sg_entrant *contender = lab->contenders.items[i];
        if (!isnan(sg_fitted_ratio(lab, contender))) {
            continue;
        }
        sg_scout_examine(scout, contender);
        const double ratio =
            contender->features == NULL
                ? INFINITY
                : sg_form_size(&forecast->fit.mean, contender->features) *
                      pow((double)contender->cost / lab->cost, lab->request->problem.order);
        if (ratio < least) {
            least = ratio;
            challenger = contender;
        }
    }
    return challenger;
}

/* The norm that ranked the contenders knew nothing of the simulator. The fit does. */
static sg_status challenge_baseline(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    for (int i = 0; i < MOST_CHALLENGERS && sg_orders_left(lab) >= sg_lab_runs_each(lab); i++) {
        sg_forecast forecast;
        sg_forecast_init(&forecast, scout);
        const sg_entrant *challenger =
            forecast.schemes > 0 ? likely_challenger(scout, &forecast) : NULL;
        sg_forecast_clear(&forecast);
        if (challenger == NULL) {
            break;
        }
        SG_TRY(sg_baseline_challenge(lab, challenger, error));
    }
    return SG_OK;
}

/* The search is at home with objectives of the size of the natural measure. */
static void init_norm(sg_matrix *norm, const sg_fit *fit, const sg_entrant *best) {
    const int count = fit->mean.rows;
    sg_matrix form;
    sg_matrix_init(&form, count, count);
    sg_add_scaled(form.entries, 1, fit->mean.entries, count * count);
    sg_add_scaled(form.entries, 1, fit->uncertainty.entries, count * count);
    const double scale =
        sqrt(sg_dot(best->features, best->features, count)) / sg_form_size(&form, best->features);
    sg_matrix_init_root(norm, &form);
    for (int i = 0; isnormal(scale) && i < norm->rows * count; i++) {
        norm->entries[i] *= scale;
    }
    sg_matrix_clear(&form);
}

static bool has_run(const sg_lab *lab, const sg_table *table) {
    for (int i = 0; i < lab->entrants.count; i++) {
        const sg_entrant *entrant = lab->entrants.items[i];
        if (entrant->role != SG_STRANGER &&
            sg_table_distance(&entrant->scheme.table, table) < same_table &&
            !isnan(sg_fitted_ratio(lab, entrant))) {
            return true;
        }
    }
    return false;
}

static bool is_promising(const sg_scout *scout, const sg_finding *finding, const sg_fit *fit,
                         double best) {
    sg_table table;
    sg_finding_table(&table, finding, &scout->task);
    double *features = sg_scout_features(scout, &table);
    const bool is_worth_it =
        sg_form_size(&fit->mean, features) < worthwhile * best && !has_run(scout->lab, &table);
    sg_free(features);
    sg_table_clear(&table);
    return is_worth_it;
}

/* With few runs left, one at a time learns most from each. */
static void order_candidates(sg_scout *scout, const sg_findings *findings, const sg_fit *fit,
                             double best) {
    sg_lab *lab = scout->lab;
    const int affordable = sg_orders_left(lab) / sg_lab_runs_each(lab);
    const int most = FLINT_MIN(CANDIDATES, (affordable + 3) / 4);
    for (int rank = 0, count = 0;
         rank < findings->count && rank < EXAMINED_FINDINGS && count < most; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        const sg_entrant *candidate = is_promising(scout, finding, fit, best)
                                          ? sg_scout_enter(scout, finding, SG_CANDIDATE)
                                          : NULL;
        if (candidate != NULL) {
            sg_order_fitted(lab, candidate, false);
            count++;
        }
    }
}

static sg_status propose(sg_scout *scout, sg_entrant *best, int round, sg_error *error) {
    sg_forecast forecast;
    sg_forecast_init(&forecast, scout);
    sg_scout_examine(scout, best);
    sg_matrix norm;
    init_norm(&norm, &forecast.fit, best);
    char name[32];
    snprintf(name, sizeof name, "round %d", round);
    sg_findings findings;
    const sg_status status = sg_scout_search(
        &findings, scout, &(sg_quest){&norm, name, 1, &best->scheme.table, round == 1}, error);
    if (status == SG_OK) {
        order_candidates(scout, &findings, &forecast.fit, sg_fitted_ratio(scout->lab, best));
    }
    sg_findings_clear(&findings);
    sg_matrix_clear(&norm);
    sg_forecast_clear(&forecast);
    return status;
}

static sg_status run_rounds(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    for (int round = 1, idle = 0; round <= MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
        SG_TRY(sg_reference_secure(lab, error));
        sg_entrant *best = sg_best_own(lab);
        if (best == NULL || sg_orders_left(lab) < sg_lab_runs_each(lab) ||
            sg_fitted_ratio(lab, best) <= lab->request->effort.target) {
            break;
        }
        const int ahead = FLINT_MAX(4 - round, 1);
        sg_pace_expect(lab, 2 * ahead * sg_lab_runs_each(lab), ahead + 1);
        SG_TRY(propose(scout, best, round, error));
        if (lab->order_count == 0) {
            break;
        }
        SG_TRY(sg_orders_fill(lab, error));
        const double ratio = sg_fitted_ratio(lab, sg_best_own(lab));
        idle = ratio < worthwhile * sg_fitted_ratio(lab, best) ? 0 : idle + 1;
        lab->observer->progress.best = ratio;
        sg_pace_say(lab, "Round %d: the best has %.3g times the baseline's error", round, ratio);
    }
    return SG_OK;
}

sg_status sg_rounds_run(sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    if (sg_orders_left(lab) >= 12 * sg_lab_runs_each(lab)) {
        SG_TRY(challenge_baseline(scout, error));
    }
    SG_TRY(run_rounds(scout, error));
    SG_TRY(challenge_baseline(scout, error));
    return sg_reference_secure(lab, error);
}
