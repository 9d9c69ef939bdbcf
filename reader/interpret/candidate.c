#include "reader/interpret/candidate.h"

#include "base/memory.h"
#include "reader/interpret/completion.h"
#include "scheme/analysis/order.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <math.h>

static const double sum_tolerance = 0.01;
static const double step_tolerance = 1e-7;

int sg_table_misfits(double *miss, const sg_table *table) {
    int misfits = 0;
    double farthest = 0;
    for (int row = 0; row < table->operators; row++) {
        sg_complex sum = 0;
        for (int i = row; i < sg_table_size(table); i += table->operators) {
            sum += sg_number_value(&table->coefficients[i]);
        }
        misfits += !(cabs(sum - 1) <= sum_tolerance);
        farthest = fmax(farthest, cabs(sum - 1));
    }
    if (miss) {
        *miss = farthest;
    }
    return misfits;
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
    const bool is_better = hints->structure == SG_RKN
                               ? order_under(&exchanged, SG_RKN, hints->tolerance) >
                                     order_under(table, SG_RKN, hints->tolerance)
                               : generalized_gain(&exchanged, hints->tolerance) >
                                     generalized_gain(table, hints->tolerance);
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
    return draft->a_row >= 0                      ? draft->a_row
           : hints->structure != SG_ANY_OPERATORS ? draft->drift_row
                                                  : -1;
}

bool sg_candidate_init(sg_candidate *candidate, const sg_draft *draft, sg_reading reading,
                       const sg_hints *hints) {
    const int a_row = row_of_a(draft, reading, hints);
    *candidate = (sg_candidate){
        .reading = reading, .begins_with_b = a_row >= 0 && a_row != ((reading & SG_B_FIRST) != 0)};
    if (!sg_draft_complete(&candidate->table, draft, reading, SG_MEANT, candidate->begins_with_b)) {
        return false;
    }
    candidate->misfits = sg_table_misfits(&candidate->miss, &candidate->table);
    candidate->may_exchange =
        a_row < 0 && candidate->table.operators == 2 && draft->naming != SG_NAMED_LIST;
    if (candidate->may_exchange && candidate->misfits == 0 &&
        hints->structure != SG_ANY_OPERATORS && is_better_exchanged(&candidate->table, hints)) {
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
    if (candidate->is_measured || (candidate->misfits > 0 && tolerance < sum_tolerance)) {
        return;
    }
    candidate->is_measured = true;
    const int order = candidate->order = candidate->rkn_order =
        order_under(table, SG_ANY_OPERATORS, tolerance);
    if (table->operators > 2 || order < 2 || order >= PLAIN_ENOUGH) {
        return;
    }
    candidate->rkn_order = order_under(table, SG_RKN, tolerance);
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
    sg_phrase phrase;
    if (candidate->order == 0) {
        snprintf(phrase.text, sizeof phrase.text, "no order: a sum is off by %.2g",
                 candidate->miss);
    } else if (sg_candidate_best_order(candidate) > candidate->order) {
        snprintf(phrase.text, sizeof phrase.text, "order %d, and %d for drift and kick",
                 candidate->order, sg_candidate_best_order(candidate));
    } else {
        snprintf(phrase.text, sizeof phrase.text, "order %d", candidate->order);
    }
    return phrase;
}
