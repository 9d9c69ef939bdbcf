#include "jobs/tune/baselines.h"

#include "base/memory.h"
#include "jobs/load.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/order.h"
#include "scheme/catalog.h"
#include "scheme/lift.h"
#include "scheme/sequence.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sg_scheme scheme;
    int index;
    int distance; /* from what is wanted; only the nearest are ranked */
    double error; /* at equal cost, by a norm */
} applicant;

typedef int distance_of(const sg_scheme *scheme, const sg_tune_request *request);

sg_measure_kind sg_natural_measure(const sg_structure *structure) {
    return structure->kind == SG_ANY_OPERATORS ? SG_RANDOM : sg_structure_measure(structure);
}

static const char *broken_restriction(const sg_table *table, const sg_tune_request *request) {
    const sg_restrictions *wanted = &request->wish.restrictions;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const unsigned row = 1U << sg_frame_row(sg_table_frame(table), i);
        const sg_number *entry = &table->coefficients[i];
        if (!sg_number_is_real(entry) &&
            (!request->problem.is_complex || (wanted->real_rows & row) != 0)) {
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
static const char *adapt(sg_scheme *scheme, const sg_tune_request *request) {
    const sg_problem *problem = &request->problem;
    const sg_structure *own = &scheme->table.structure;
    sg_error ignored;
    sg_scheme_drop_pair(scheme);
    if (sg_scheme_has_processor(scheme) || own->is_processed) {
        return "it needs a processor";
    }
    if (own->kind == SG_RKN && problem->structure.kind != SG_RKN) {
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
    return broken_restriction(&scheme->table, request);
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

static int distance_as_baseline(const sg_scheme *scheme, const sg_tune_request *request) {
    const sg_problem *problem = &request->problem;
    return 2 * (abs(scheme->order - problem->order) +
                !meets_order(scheme, problem) * SG_MAX_ORDER) +
           is_past_bound(&scheme->table, request->wish.restrictions.bound);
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
static int distance_as_reference(const sg_scheme *scheme, const sg_tune_request *request) {
    const int wanted = FLINT_MAX(8, request->problem.order + 2);
    const sg_table *table = &scheme->table;
    const bool needs_rkn =
        table->structure.kind == SG_RKN &&
        (!table->structure.has_gradient || 2 * sg_table_kicks(table) > sg_table_merged_cost(table));
    const bool is_awkward = table->stages > 25 * (table->operators - 1) || is_past_bound(table, 1);
    return 4 * (abs(scheme->order - wanted) + !has_all_digits(table) * SG_MAX_ORDER) +
           2 * needs_rkn + is_awkward;
}

/* A lifted scheme is measured as the one for two operators where its own words are too many. */
static void measure(applicant *entry, const sg_lab *lab) {
    const sg_problem *problem = &lab->request->problem;
    const int order = entry->scheme.order;
    sg_scheme original = {0};
    sg_table table = entry->scheme.table;
    sg_error ignored;
    if (order == problem->order && meets_order(&entry->scheme, problem)) {
        table.structure = problem->structure;
    } else if (sg_catalog_load(&original, entry->index, &ignored) == SG_OK) {
        table = original.table;
    }
    const sg_measure natural = {sg_natural_measure(&table.structure), 0};
    if (sg_table_measure(&entry->error, &table, order, &natural, &ignored) != SG_OK) {
        entry->error = INFINITY;
    }
    entry->error *= pow(sg_lab_cost_of(lab, &entry->scheme.table), order);
    sg_scheme_clear(&original);
}

static int compare_applicants(const void *first_entry, const void *second_entry) {
    const applicant *first = first_entry;
    const applicant *second = second_entry;
    if (first->distance != second->distance) {
        return first->distance - second->distance;
    }
    if (first->error != second->error) {
        return first->error < second->error ? -1 : 1;
    }
    return first->index - second->index;
}

/* The journal may know the table under another name. */
static void enter(sg_entrants *entered, sg_lab *lab, const sg_scheme *scheme) {
    sg_scheme copy;
    sg_scheme_init_copy(&copy, scheme);
    sg_entrant *entrant = sg_lab_enter(lab, &copy);
    sg_scheme_clear(&entrant->scheme);
    sg_scheme_init_copy(&entrant->scheme, scheme);
    sg_entrants_add(entered, entrant);
}

/* Enters up to `most` of the nearest that are further than `beyond`, the best first. Returns their
 * distance. */
static int enter_nearest(sg_entrants *entered, sg_lab *lab, distance_of *distance, int beyond,
                         int most) {
    applicant *entries = SG_NEW(applicant, sg_catalog_count());
    int count = 0;
    int nearest = INT_MAX;
    for (int index = 0; index < sg_catalog_count(); index++) {
        applicant *entry = &entries[count];
        sg_error ignored;
        if (sg_catalog_is_published(index) &&
            sg_catalog_load(&entry->scheme, index, &ignored) == SG_OK &&
            adapt(&entry->scheme, lab->request) == NULL &&
            distance(&entry->scheme, lab->request) > beyond) {
            entry->index = index;
            entry->distance = distance(&entry->scheme, lab->request);
            nearest = FLINT_MIN(nearest, entry->distance);
            count++;
        } else {
            sg_scheme_clear(&entry->scheme);
        }
    }
    for (int i = 0; i < count; i++) {
        if (entries[i].distance == nearest) {
            measure(&entries[i], lab);
        }
    }
    qsort(entries, (size_t)count, sizeof *entries, compare_applicants);
    for (int i = 0; i < count; i++) {
        if (i < most && entries[i].distance == nearest) {
            enter(entered, lab, &entries[i].scheme);
        }
        sg_scheme_clear(&entries[i].scheme);
    }
    sg_free(entries);
    return nearest;
}

static sg_status enter_given(sg_lab *lab, const char *source, sg_error *error) {
    sg_scheme scheme = {0};
    SG_TRY(sg_scheme_load(&scheme, source, error));
    scheme.name = scheme.name != NULL ? scheme.name : sg_strdup(source);
    scheme.order = sg_table_order(&scheme.table, 0).order;
    const char *obstacle =
        scheme.order == 0 ? "its rows do not sum to 1" : adapt(&scheme, lab->request);
    if (obstacle == NULL) {
        enter(&lab->contenders, lab, &scheme);
    }
    sg_scheme_clear(&scheme);
    return obstacle == NULL ? SG_OK
                            : SG_FAIL(error, SG_INVALID,
                                      "the simulator of this problem cannot run %.200s: %s; choose "
                                      "another --baseline",
                                      source, obstacle);
}

sg_entrant *sg_published_contender(sg_lab *lab, int rank) {
    if (rank == lab->contenders.count && lab->request->baseline == NULL) {
        lab->contender_distance = enter_nearest(&lab->contenders, lab, distance_as_baseline,
                                                lab->contender_distance, INT_MAX);
    }
    return rank < lab->contenders.count ? lab->contenders.items[rank] : NULL;
}

sg_status sg_published_contenders(sg_lab *lab, sg_error *error) {
    if (lab->request->baseline != NULL) {
        return enter_given(lab, lab->request->baseline, error);
    }
    lab->contender_distance = -1;
    return sg_published_contender(lab, 0) != NULL
               ? SG_OK
               : SG_FAIL(error, SG_INVALID, "no published scheme fits; name one with --baseline");
}

sg_entrant *sg_published_reference(sg_lab *lab) {
    sg_entrants entered = {0};
    enter_nearest(&entered, lab, distance_as_reference, -1, 1);
    sg_entrant *reference = entered.count > 0 ? entered.items[0] : NULL;
    sg_free(entered.items);
    return reference;
}
