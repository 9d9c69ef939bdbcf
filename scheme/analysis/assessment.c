#include "scheme/analysis/assessment.h"

#include "scheme/analysis/digits.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/rounding.h"
#include "scheme/cost.h"

#include <complex.h>
#include <math.h>

/* What is left of single precision after some arithmetic. */
enum { DOUBTED_DIGITS = 6 };

static void measure(sg_assessment *assessment) {
    const sg_table general = sg_table_view(assessment->table, SG_ANY_OPERATORS);
    const sg_table *table = &general;
    const int order = assessment->general.order;
    for (sg_measure_kind kind = SG_LEM; kind <= SG_OMELYAN; kind++) {
        sg_error undefined;
        double *value = &assessment->measures[kind];
        if (sg_table_measure(value, table, order, &(sg_measure){kind, 0}, &undefined) != SG_OK) {
            *value = NAN;
        }
    }
    /* Over many steps, the last exponential of one merges with the first of the next. */
    const int cycles = sg_table_exponentials(table) / 2;
    assessment->efficiency = 1 / (pow(cycles, order) * assessment->measures[SG_OMELYAN]);
    sg_error_term_init(&assessment->term, table, order);
    assessment->next_term = sg_table_next_term(assessment->table, assessment->found.order);
    assessment->next_degree = sg_table_next_degree(assessment->table, assessment->found.order);
}

static void try_structures(sg_assessment *assessment, double tolerance) {
    const sg_table *table = assessment->table;
    const sg_structure *own = &table->structure;
    for (sg_structure_kind kind = 0; kind < SG_STRUCTURE_KINDS; kind++) {
        const sg_traits *traits = sg_kind_traits(kind);
        sg_structured_order *under = &assessment->under[kind];
        if (kind == own->kind && !own->is_processed && !traits->has_order_list) {
            *under = (sg_structured_order){*own, assessment->found};
        } else if (table->operators == 2 || !traits->has_roles) {
            *under = sg_table_order_under(table, kind, false, tolerance);
            sg_table view = *table;
            view.structure = under->structure;
            under->found.lem = sg_table_lem(&view, under->found.order);
        }
    }
    assessment->general = assessment->under[SG_ANY_OPERATORS].found;
}

static void find_extremes(sg_assessment *assessment) {
    const sg_number *steps = assessment->table->coefficients;
    for (int i = 1; i < sg_table_size(assessment->table); i++) {
        if (cabs(sg_number_value(&steps[i])) > cabs(sg_number_value(&steps[assessment->largest]))) {
            assessment->largest = i;
        }
        if (fmpq_cmp(steps[i].re, steps[assessment->lowest].re) < 0) {
            assessment->lowest = i;
        }
    }
}

static int suspected_order(const sg_assessment *assessment, double tolerance) {
    const sg_table *table = assessment->table;
    const int order = assessment->found.order;
    int suspected = sg_diagnose_exchanged_order(table, order, tolerance);
    if (tolerance == 0 && assessment->digits > DOUBTED_DIGITS) {
        const int nearly =
            sg_table_order_at_digits(table, sg_max_order(table->operators), DOUBTED_DIGITS);
        suspected = FLINT_MAX(suspected, nearly);
    }
    if (suspected > order) {
        return suspected;
    }
    return order == 0 || assessment->found.is_undecided ? order + 1 : 0;
}

void sg_assessment_init(sg_assessment *assessment, const sg_table *table, int wanted,
                        double tolerance) {
    const sg_order found = sg_table_order(table, tolerance);
    *assessment = (sg_assessment){
        .table = table,
        .found = found,
        .shape = sg_shape_find(NULL, table, sg_shape_tolerance(table, found.max_residual)),
        .digits = sg_table_digits(table),
        .true_digits = sg_table_true_digits(table, found.order),
        .is_missed = wanted > found.order};
    assessment->phrase = sg_table_order_phrase(table, found.order, tolerance);
    try_structures(assessment, tolerance);
    assessment->effective = table->structure.is_processed
                                ? found
                                : sg_table_order_as_core(table, found.order, tolerance);
    measure(assessment);
    assessment->stability_limit = sg_table_stability_limit(table);
    find_extremes(assessment);
    assessment->expected = wanted > 0 ? wanted : suspected_order(assessment, tolerance);
    if (assessment->expected > found.order) {
        sg_diagnose(&assessment->diagnosis, table, assessment->expected, tolerance);
        const int believable = assessment->diagnosis.true_digits;
        assessment->true_digits = believable > 0 ? believable : assessment->true_digits;
    }
}

void sg_assessment_clear(sg_assessment *assessment) {
    sg_error_term_clear(&assessment->term);
    sg_diagnosis_clear(&assessment->diagnosis);
}
