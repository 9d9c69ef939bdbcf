#include "reader/interpret/candidate.h"

#include "base/memory.h"
#include "scheme/analysis/order.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <math.h>

static const double sum_tolerance = 0.01;
static const double step_tolerance = 1e-7;

double sg_table_sum_error(const sg_table *table, int row) {
    sg_complex sum = 0;
    for (int i = row; i < sg_table_size(table); i += table->operators) {
        sum += sg_number_value(&table->coefficients[i]);
    }
    return cabs(sum - 1);
}

int sg_table_bad_sums(double *sum_error, const sg_table *table) {
    int bad_sums = 0;
    double farthest = 0;
    for (int row = 0; row < table->operators; row++) {
        bad_sums += !(sg_table_sum_error(table, row) <= sum_tolerance);
        farthest = fmax(farthest, sg_table_sum_error(table, row));
    }
    if (sum_error) {
        *sum_error = farthest;
    }
    return bad_sums;
}

static int order_under(const sg_table *table, sg_structure_kind kind, double tolerance) {
    const sg_table view = sg_table_view(table, kind);
    return sg_table_order_up_to(&view, sg_max_order(table->operators), tolerance).order;
}

/* By how much the first entry of the generalized order exceeds the last. */
static int generalized_gain(const sg_table *table, double tolerance) {
    sg_structure structure;
    const int order = sg_table_generalized_order(&structure, table, tolerance);
    return structure.higher_count > 0 ? structure.higher[0] - order : 0;
}

static void init_exchanged(sg_table *exchanged, const sg_table *table) {
    sg_table_init(exchanged, 2, table->stages + 1);
    for (int i = 0; i < sg_table_size(table); i++) {
        sg_number_set(&exchanged->coefficients[i + 1], &table->coefficients[i]);
    }
}

/* Under a structure the operators differ, so the one that acts first need not be A. */
static bool is_better_exchanged(const sg_table *table, const sg_hints *hints) {
    sg_table exchanged;
    init_exchanged(&exchanged, table);
    const bool is_better = sg_kind_traits(hints->structure)->has_order_list
                               ? generalized_gain(&exchanged, hints->tolerance) >
                                     generalized_gain(table, hints->tolerance)
                               : order_under(&exchanged, hints->structure, hints->tolerance) >
                                     order_under(table, hints->structure, hints->tolerance);
    sg_table_clear(&exchanged);
    return is_better;
}

/* The row that is A, or -1. */
static int row_of_a(const sg_draft *draft, sg_reading reading, const sg_hints *hints) {
    if (!(reading & (SG_A_FIRST | SG_B_FIRST)) || reading & SG_AS_ADJOINT) {
        return -1;
    }
    if (reading & SG_AS_GRADIENT || draft->gradient.name) {
        return draft->drift_row == 1;
    }
    return draft->a_row >= 0                             ? draft->a_row
           : sg_kind_traits(hints->structure)->has_roles ? draft->drift_row
                                                         : -1;
}

bool sg_candidate_init(sg_candidate *candidate, const sg_draft *draft, sg_reading reading,
                       const sg_hints *hints) {
    const int a_row = row_of_a(draft, reading, hints);
    *candidate =
        (sg_candidate){.reading = reading,
                       .is_core = hints->is_processed,
                       .begins_with_b = a_row >= 0 && a_row != ((reading & SG_B_FIRST) != 0)};
    if (!sg_draft_complete(&candidate->table, draft, reading, SG_MEANT, candidate->begins_with_b)) {
        return false;
    }
    candidate->bad_sums = sg_table_bad_sums(&candidate->sum_error, &candidate->table);
    candidate->may_exchange =
        a_row < 0 && candidate->table.operators == 2 && draft->naming != SG_NAMED_LIST;
    if (candidate->may_exchange && candidate->bad_sums == 0 &&
        sg_kind_traits(hints->structure)->has_roles &&
        is_better_exchanged(&candidate->table, hints)) {
        sg_table_clear(&candidate->table);
        candidate->begins_with_b = true;
        return sg_draft_complete(&candidate->table, draft, reading, SG_MEANT, true);
    }
    return true;
}

void sg_candidate_clear(sg_candidate *candidate) {
    sg_table_clear(&candidate->table);
}

void sg_candidate_measure(sg_candidate *candidate, double tolerance) {
    enum { PLAIN_ENOUGH = 8 }; /* no other reading comes near such an order */
    const sg_table *table = &candidate->table;
    if (candidate->is_measured || (candidate->bad_sums > 0 && tolerance < sum_tolerance)) {
        return;
    }
    candidate->is_measured = true;
    const int order = candidate->order = candidate->rkn_order =
        order_under(table, SG_ANY_OPERATORS, tolerance);
    if (table->operators > 2 || order < 2 || order >= PLAIN_ENOUGH) {
        return;
    }
    candidate->rkn_order = order_under(table, SG_RKN, tolerance);
    if (candidate->is_core) {
        const sg_table view = sg_table_view(table, SG_RKN);
        candidate->rkn_order =
            FLINT_MAX(candidate->rkn_order,
                      sg_table_order_as_core(&view, candidate->rkn_order, tolerance).order);
    }
    candidate->is_generalized = generalized_gain(table, tolerance) > 0;
    if (candidate->may_exchange) {
        sg_table exchanged;
        init_exchanged(&exchanged, table);
        candidate->exchanged_rkn_order = order_under(&exchanged, SG_RKN, tolerance);
        candidate->is_generalized |= generalized_gain(&exchanged, tolerance) > 0;
        sg_table_clear(&exchanged);
    }
}

int sg_candidate_best_order(const sg_candidate *candidate) {
    return FLINT_MAX(candidate->rkn_order, candidate->exchanged_rkn_order);
}

bool sg_candidate_same(const sg_candidate *first, const sg_candidate *second) {
    sg_flows *flows = SG_NEW(sg_flows, 2);
    sg_flows_read(&flows[0], &first->table);
    sg_flows_read(&flows[1], &second->table);
    bool is_same =
        first->table.operators == second->table.operators && flows[0].count == flows[1].count;
    const bool is_named =
        first->table.operators > 2 || !first->may_exchange || !second->may_exchange;
    for (int i = 0; is_same && i < flows[0].count; i++) {
        is_same = cabs(flows[0].times[i] - flows[1].times[i]) +
                          cabs(flows[0].gradients[i] - flows[1].gradients[i]) <
                      step_tolerance &&
                  (!is_named || flows[0].operators[i] == flows[1].operators[i]);
    }
    sg_free(flows);
    return is_same;
}

sg_phrase sg_candidate_phrase(const sg_candidate *candidate) {
    const int order = candidate->order;
    const int best = sg_candidate_best_order(candidate);
    return order == 0     ? sg_short_phrase("no order: a sum is off by %.2g", candidate->sum_error)
           : best > order ? sg_short_phrase("order %d, and %d for drift and kick", order, best)
                          : sg_short_phrase("order %d", order);
}

bool sg_candidate_is_customary(const sg_candidates *all, const sg_candidate *candidate) {
    const sg_naming naming = all->draft->naming;
    if (naming == SG_NAMED_ALPHA) {
        return sg_candidate_is(candidate, SG_AS_ADJOINT) && !sg_candidate_is(candidate, SG_OUTWARD);
    }
    return !(candidate->reading & (SG_B_FIRST | SG_AS_WEIGHTS | SG_AS_ADJOINT)) &&
           (naming == SG_LETTERS ||
            (naming == SG_BARE_GRID && sg_candidate_is(candidate, SG_WHOLE) &&
             !sg_candidate_is(candidate, SG_AS_GRADIENT)));
}

/* Numbers without names stand as is customary, if that gives one table whose rows sum to 1. */
static sg_candidate *find_customary(sg_candidates *all) {
    sg_candidate *found = NULL;
    for (sg_candidate *candidate = all->items; candidate < all->items + all->count; candidate++) {
        if (sg_candidate_is_customary(all, candidate) && candidate->bad_sums == 0) {
            if (found && !sg_candidate_same(found, candidate)) {
                return NULL;
            }
            found = found ? found : candidate;
        }
    }
    return found;
}

static sg_candidate *find_presumed(sg_candidates *all) {
    static const sg_reading named[] = {[SG_LETTERS] = SG_AS_STEPS,
                                       [SG_NAMED_WEIGHTS] = SG_AS_WEIGHTS,
                                       [SG_NAMED_ALPHA] = SG_AS_ADJOINT,
                                       [SG_NAMED_LIST] = SG_AS_ONE_LIST};
    sg_candidate *first = all->items;
    if (all->hints->words != 0) {
        return all->count == 1 || sg_candidate_is(first, SG_WHOLE) ? first : NULL;
    }
    if (all->draft->naming == SG_BARE_GRID) {
        return find_customary(all);
    }
    const bool is_in_order = all->draft->naming == SG_IN_ORDER && first->bad_sums == 0;
    return sg_candidate_is(first, SG_WHOLE) &&
                   first->reading & (is_in_order ? SG_AS_STEPS : named[all->draft->naming])
               ? first
               : NULL;
}

static bool is_named_so(const sg_candidates *all, const sg_candidate *candidate) {
    const sg_naming naming = all->draft->naming;
    const sg_reading meanings = all->hints->words |
                                (naming == SG_NAMED_WEIGHTS ? SG_AS_WEIGHTS : 0) |
                                (naming == SG_NAMED_ALPHA ? SG_AS_ADJOINT : 0);
    return candidate->reading & meanings & (SG_AS_WEIGHTS | SG_AS_ADJOINT | SG_AS_GRADIENT);
}

int sg_candidate_trivial_order(const sg_candidates *all, const sg_candidate *candidate) {
    if (sg_candidate_is(candidate, SG_FREE) || sg_candidate_is(candidate, SG_AS_AB | SG_MIRRORED)) {
        return 2;
    }
    return is_named_so(all, candidate)                            ? 0
           : sg_candidate_is(candidate, SG_AS_GRADIENT)           ? candidate->order
           : candidate->reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT) ? 2
                                                                  : 0;
}

/* The weights of a method and its adjoint, sound or with pairs exchanged, also meet the conditions
 * of order 4 for Strang steps. Their count is even, and that of a symmetric composition odd. */
bool sg_candidate_may_be_adjoint(const sg_candidates *all, const sg_candidate *candidate) {
    return sg_candidate_is(candidate, SG_AS_WEIGHTS) && !is_named_so(all, candidate) &&
           !sg_candidate_is(candidate, SG_HALF) && !sg_candidate_is(candidate, SG_FREE) &&
           candidate->table.stages % 2 == 1 && sg_table_is_real(&candidate->table);
}

int sg_candidate_score(const sg_candidates *all, const sg_candidate *candidate) {
    const int order = sg_candidate_best_order(candidate);
    const bool shows_structure =
        candidate->is_generalized && !sg_candidate_is(candidate, SG_AS_GRADIENT);
    if ((order <= sg_candidate_trivial_order(all, candidate) && !shows_structure) ||
        (all->draft->naming == SG_NAMED_ALPHA && sg_candidate_may_be_adjoint(all, candidate))) {
        return 0;
    }
    /* At one order, a method and its adjoint meet more conditions than Strang steps do. */
    const bool is_stricter = sg_candidate_is(candidate, SG_AS_ADJOINT) && order > 2;
    const int rank = sg_candidate_is(candidate, SG_AS_WEIGHTS) ? order : candidate->order;
    const int traits[] = {is_stricter, rank, shows_structure, !sg_candidate_is(candidate, SG_FREE),
                          sg_candidate_is_customary(all, candidate)};
    int total = order;
    for (int i = 0; i < SG_COUNT(traits); i++) {
        total = total * (SG_MAX_ORDER + 1) + traits[i];
    }
    return total;
}

sg_candidates *sg_candidates_new(const sg_draft *draft, const sg_hints *hints) {
    sg_candidates *all = SG_NEW(sg_candidates, 1);
    all->draft = draft;
    all->hints = hints;
    sg_reading readings[SG_MOST_READINGS];
    const int count = sg_draft_readings(readings, draft);
    for (int i = 0; i < count; i++) {
        if ((readings[i] & hints->words) == hints->words) {
            all->count += sg_candidate_init(&all->items[all->count], draft, readings[i], hints);
        }
    }
    all->presumed = all->count > 0 ? find_presumed(all) : NULL;
    return all;
}

void sg_candidates_free(sg_candidates *all) {
    for (int i = 0; i < all->count; i++) {
        sg_candidate_clear(&all->items[i]);
    }
    sg_free(all);
}
