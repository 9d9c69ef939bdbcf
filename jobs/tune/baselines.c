/* Finds the published schemes that the simulator can run, and which of them is best on it at equal
 * cost. A scheme for two operators is lifted where there are more. */
#include "jobs/tune/plan.h"

#include "base/memory.h"
#include "jobs/load.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/order.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"
#include "scheme/lift.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sg_scheme scheme;
    int index;
    int distance; /* from what is wanted; only the nearest are ranked */
    double error; /* at equal cost, by a norm */
} catalog_choice;

typedef int distance_of(const sg_scheme *scheme, const sg_tune_state *state);

static const char *broken_restriction(const sg_table *table, const sg_tune_state *state) {
    const sg_restrictions *wanted = state->restrictions;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const unsigned row = 1U << sg_frame_row(sg_table_frame(table), i);
        const sg_number *entry = &table->coefficients[i];
        if (!sg_number_is_real(entry) &&
            (!state->problem->is_complex || (wanted->real_rows & row) != 0)) {
            return "it has complex steps";
        }
        if (i < sg_table_size(table) && (wanted->positive_rows & row) != 0 &&
            sg_number_re(entry) < 0) {
            return "it has negative steps";
        }
    }
    return NULL;
}

/* Gives the scheme the simulator's columns. Returns why it cannot be run, or NULL. */
static const char *adapt(sg_scheme *scheme, const sg_tune_state *state) {
    const sg_problem *problem = state->problem;
    const sg_structure *own = &scheme->table.structure;
    sg_error ignored;
    sg_scheme_drop_pair(scheme);
    if (sg_structure_allow(own, SG_FOR_TUNING, &ignored) != SG_OK) {
        return "it needs a processor";
    }
    if (sg_kind_traits(own->kind)->has_trees && problem->structure.kind != own->kind) {
        return "it needs --structure rkn";
    }
    if (own->has_gradient && !problem->structure.has_gradient) {
        return "it has gradients";
    }
    if (scheme->table.operators != problem->operators &&
        (scheme->table.operators != 2 ||
         sg_scheme_lift(scheme, problem->operators, &ignored) != SG_OK)) {
        return "it is for another number of operators";
    }
    if (problem->structure.has_gradient) {
        sg_table_set_structure(&scheme->table, &problem->structure);
    }
    return broken_restriction(&scheme->table, state);
}

static bool meets_order(const sg_scheme *scheme, const sg_problem *problem) {
    bool meets = true;
    for (int kicks = 1; kicks <= SG_MAX_ORDER; kicks++) {
        meets = meets && sg_structure_reach(&scheme->table.structure, scheme->order, kicks) >=
                             sg_structure_reach(&problem->structure, problem->order, kicks);
    }
    return meets;
}

static bool is_past_bound(const sg_table *table, double bound) {
    for (int i = 0; bound > 0 && i < sg_table_entries(table); i++) {
        const sg_number *entry = &table->coefficients[i];
        if (fmax(fabs(sg_number_re(entry)), fabs(sg_number_im(entry))) > bound) {
            return true;
        }
    }
    return false;
}

static int distance_as_baseline(const sg_scheme *scheme, const sg_tune_state *state) {
    const sg_problem *problem = state->problem;
    return 2 * (abs(scheme->order - problem->order) +
                !meets_order(scheme, problem) * SG_MAX_ORDER) +
           is_past_bound(&scheme->table, state->restrictions->bound);
}

static bool has_all_digits(const sg_table *table) {
    int digits = 0;
    for (int i = 0; i < sg_table_entries(table); i++) {
        digits = FLINT_MAX(digits, table->coefficients[i].digits);
    }
    return digits == 0 || digits >= 15;
}

/* One for any operators stays right where the simulator lacks the structure that was claimed. A
 * short one with small steps is less likely to meet a limit of the simulator. */
static int distance_as_reference(const sg_scheme *scheme, const sg_tune_state *state) {
    const int wanted = FLINT_MAX(8, state->problem->order + 2);
    const sg_table *table = &scheme->table;
    const bool needs_rkn = sg_kind_traits(table->structure.kind)->has_trees &&
                           (!table->structure.has_gradient ||
                            2 * sg_table_kicks(table) > sg_table_merged_exponentials(table));
    const bool is_awkward = table->stages > 25 * (table->operators - 1) || is_past_bound(table, 1);
    return 4 * (abs(scheme->order - wanted) + !has_all_digits(table) * SG_MAX_ORDER) +
           2 * needs_rkn + is_awkward;
}

/* A lifted scheme is measured as the one for two operators where its own words are too many. */
static void measure(catalog_choice *entry, const sg_tune_state *state) {
    const sg_problem *problem = state->problem;
    const int order = entry->scheme.order;
    sg_scheme original = {0};
    sg_table table = entry->scheme.table;
    sg_error ignored;
    if (order == problem->order && meets_order(&entry->scheme, problem)) {
        table.structure = problem->structure;
    } else if (sg_catalog_load(&original, entry->index, &ignored) == SG_OK) {
        table = original.table;
    }
    const sg_measure natural = {sg_structure_traits(&table.structure).simulation_measure, 0};
    if (sg_table_measure(&entry->error, &table, order, &natural, &ignored) != SG_OK) {
        entry->error = INFINITY;
    }
    entry->error *= pow(sg_state_cost_of(state, &entry->scheme.table), order);
    sg_scheme_clear(&original);
}

static int compare_choices(const void *first_entry, const void *second_entry) {
    const catalog_choice *first = first_entry;
    const catalog_choice *second = second_entry;
    if (first->distance != second->distance) {
        return first->distance - second->distance;
    }
    if (first->error != second->error) {
        return first->error < second->error ? -1 : 1;
    }
    return first->index - second->index;
}

/* The journal may know the table under another name. */
static void add_published(sg_tune_candidates *added, sg_tune_state *state,
                          const sg_scheme *scheme) {
    sg_tune_candidate *candidate = sg_state_add(state, scheme);
    sg_scheme_clear(&candidate->scheme);
    sg_scheme_init_copy(&candidate->scheme, scheme);
    sg_tune_candidates_add(added, candidate);
}

/* Adds up to `most` of the nearest that are further than `beyond`, the best first. Returns their
 * distance. */
static int add_nearest(sg_tune_candidates *added, sg_tune_state *state, distance_of *distance,
                       int beyond, int most) {
    catalog_choice *entries = SG_NEW(catalog_choice, sg_catalog_count());
    int count = 0;
    int nearest = INT_MAX;
    for (int index = 0; index < sg_catalog_count(); index++) {
        catalog_choice *entry = &entries[count];
        sg_error ignored;
        if (sg_catalog_is_published(index) &&
            sg_catalog_load(&entry->scheme, index, &ignored) == SG_OK &&
            adapt(&entry->scheme, state) == NULL && distance(&entry->scheme, state) > beyond) {
            entry->index = index;
            entry->distance = distance(&entry->scheme, state);
            nearest = FLINT_MIN(nearest, entry->distance);
            count++;
        } else {
            sg_scheme_clear(&entry->scheme);
        }
    }
    for (int i = 0; i < count; i++) {
        if (entries[i].distance == nearest) {
            measure(&entries[i], state);
        }
    }
    qsort(entries, (size_t)count, sizeof *entries, compare_choices);
    for (int i = 0; i < count; i++) {
        if (i < most && entries[i].distance == nearest) {
            add_published(added, state, &entries[i].scheme);
        }
        sg_scheme_clear(&entries[i].scheme);
    }
    sg_free(entries);
    return nearest;
}

static sg_status add_given(sg_tune_state *state, const char *source, sg_error *error) {
    sg_scheme scheme = {0};
    SG_TRY(sg_scheme_load(&scheme, source, error));
    scheme.name = scheme.name != NULL ? scheme.name : sg_strdup(source);
    scheme.order = sg_table_order(&scheme.table, 0).order;
    const char *obstacle = scheme.order == 0 ? "its rows do not sum to 1" : adapt(&scheme, state);
    if (obstacle == NULL) {
        add_published(&state->published, state, &scheme);
    }
    sg_scheme_clear(&scheme);
    return obstacle == NULL ? SG_OK
                            : SG_FAIL(error, SG_INVALID,
                                      "the simulator of this problem cannot run %.200s: %s; choose "
                                      "another --baseline",
                                      source, obstacle);
}

sg_tune_candidate *sg_published_at(sg_tune_state *state, int rank) {
    if (rank == state->published.count && state->settings->baseline == NULL) {
        state->published_distance = add_nearest(&state->published, state, distance_as_baseline,
                                                state->published_distance, INT_MAX);
    }
    return rank < state->published.count ? state->published.items[rank] : NULL;
}

sg_status sg_published_list(sg_tune_state *state, sg_error *error) {
    if (state->settings->baseline != NULL) {
        return add_given(state, state->settings->baseline, error);
    }
    state->published_distance = -1;
    return sg_published_at(state, 0) != NULL
               ? SG_OK
               : SG_FAIL(error, SG_INVALID, "no published scheme fits; name one with --baseline");
}

sg_tune_candidate *sg_published_reference(sg_tune_state *state) {
    sg_tune_candidates added = {0};
    add_nearest(&added, state, distance_as_reference, -1, 1);
    sg_tune_candidate *reference = added.count > 0 ? added.items[0] : NULL;
    sg_free(added.items);
    return reference;
}

/* The fit later points out any other that may be better. */
enum { FIRST_TRIED = 2, MOST_TRIED = 12, MOST_REVISIONS = 3 };

/* A published scheme gets the benefit of the doubt up to this ratio. */
static const double most_predicted_ratio = 1.1;

static sg_tune_candidate *best_published(const sg_tune_state *state) {
    sg_tune_candidate *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < state->published.count; i++) {
        double sum = 0;
        for (int k = 0; k < state->settings->step_count; k++) {
            sum += log(
                sg_error_at_cost(state, state->published.items[i], sg_fitted_workload(state, k)));
        }
        if (sum < least) {
            least = sum;
            best = state->published.items[i];
        }
    }
    return best;
}

/* Each published scheme is judged by one run, and the best by a run on either side of equal cost.
 */
static sg_status choose_baseline(sg_tune_state *state, sg_error *error) {
    for (const sg_tune_candidate *measured = NULL;; measured = state->baseline) {
        state->baseline = best_published(state);
        if (state->baseline == measured || sg_budget_left(state) < 6 * sg_state_runs_each(state)) {
            return SG_OK;
        }
        sg_queue_fitted(state, state->baseline, true);
        SG_TRY(sg_queue_run(state, error));
        for (int k = 0; k < state->settings->step_count; k++) {
            sg_queue_closest(state, state->baseline, sg_fitted_workload(state, k));
        }
        SG_TRY(sg_queue_run(state, error));
    }
}

sg_status sg_baseline_find(sg_tune_state *state, sg_error *error) {
    int wanted = FIRST_TRIED;
    for (int i = 0; i < MOST_TRIED; i++) {
        const bool is_wanted = i < wanted && i < state->published.count &&
                               sg_budget_left(state) > 8 * sg_state_runs_each(state);
        const sg_tune_candidate *published =
            is_wanted || best_published(state) == NULL ? sg_published_at(state, i) : NULL;
        if (published != NULL) {
            sg_queue_fitted(state, published, false);
            SG_TRY(sg_queue_run(state, error));
            wanted += sg_failed_run(state, published) != NULL;
        }
    }
    SG_TRY(choose_baseline(state, error));
    if (state->baseline != NULL) {
        return SG_OK;
    }
    const sg_simulation *run = sg_failed_run(state, state->published.items[0]);
    return run != NULL
               ? sg_run_fault(state, run, error,
                              "%s, and no published scheme came through all the fitted cases; "
                              "raise --steps%s",
                              run->failure, state->settings->runs > 0 ? " or --runs" : "")
               : SG_FAIL(error, SG_INVALID, "--runs leaves no run for the baseline; raise it");
}

static const sg_tune_candidate *most_promising(const sg_tune_state *state,
                                               const sg_feature_map *map,
                                               const sg_surrogate *surrogate) {
    const sg_tune_candidate *promising = NULL;
    double least = most_predicted_ratio;
    for (int i = 0; i < state->published.count; i++) {
        sg_tune_candidate *published = state->published.items[i];
        if (!isnan(sg_fitted_ratio(state, published))) {
            continue;
        }
        sg_features_examine(map, published);
        const double ratio =
            published->features == NULL
                ? INFINITY
                : sg_form_size(&surrogate->fit.mean, published->features) *
                      pow((double)published->cost / state->cost, state->problem->order);
        if (ratio < least) {
            least = ratio;
            promising = published;
        }
    }
    return promising;
}

sg_status sg_baseline_revise(sg_tune_state *state, const sg_feature_map *map, sg_error *error) {
    for (int i = 0; i < MOST_REVISIONS && sg_budget_left(state) >= sg_state_runs_each(state); i++) {
        sg_surrogate surrogate;
        sg_surrogate_init(&surrogate, state, map);
        const sg_tune_candidate *promising =
            surrogate.schemes > 0 ? most_promising(state, map, &surrogate) : NULL;
        sg_fit_clear(&surrogate.fit);
        if (promising == NULL) {
            break;
        }
        sg_queue_fitted(state, promising, false);
        SG_TRY(sg_queue_run(state, error));
        SG_TRY(choose_baseline(state, error));
    }
    return SG_OK;
}
