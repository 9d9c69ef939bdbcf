#include "jobs/reports/reports.h"

#include "algebra/words/lyndon.h"
#include "scheme/cost.h"
#include "scheme/scheme_json.h"

#include <complex.h>
#include <math.h>

static void set_real(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, sg_json_figure(value));
}

/* What may be complex is a string, as in scheme files. */
static json_t *complex_to_json(sg_complex value) {
    sg_number *number = sg_numbers_new(1);
    sg_number_set_double(number, creal(value), cimag(value));
    json_t *string = sg_number_to_json(number);
    sg_numbers_free(number, 1);
    return string;
}

static json_t *term_to_json(const sg_error_term *term) {
    json_t *terms = json_array();
    for (int i = 0; i < term->forms.count; i++) {
        sg_text bracket = {0};
        sg_lyndon_format(&bracket, &term->forms.items[i].word);
        json_array_append_new(terms, json_pack("{s:s, s:s, s:o, s:o}", "word",
                                               term->forms.items[i].word.letters, "commutator",
                                               bracket.bytes, "coefficient",
                                               complex_to_json(term->coefficients[i]), "residual",
                                               complex_to_json(term->residuals[i])));
        sg_text_clear(&bracket);
    }
    return terms;
}

static json_t *diagnosis_to_json(const sg_assessment *assessment) {
    const sg_diagnosis *diagnosis = &assessment->diagnosis;
    json_t *object = json_pack("{s:i, s:s, s:s}", "order", assessment->expected, "kind",
                               diagnosis->kind, "message", sg_text_string(&diagnosis->message));
    if (diagnosis->option.text[0] != '\0') {
        json_object_set_new(object, "option", json_string(diagnosis->option.text));
    }
    if (diagnosis->repaired.coefficients) {
        const sg_scheme repaired = {.order = assessment->expected, .table = diagnosis->repaired};
        json_object_set_new(object, "repaired", sg_scheme_to_json(&repaired));
    }
    return object;
}

static void add_structured_orders(json_t *object, const sg_assessment *assessment) {
    const sg_structure *own = &assessment->table->structure;
    json_object_update_new(object, json_pack("{s:s, s:i}", "judged_as", assessment->phrase.text,
                                             "kicks", sg_table_kicks(assessment->table)));
    for (sg_structure_kind kind = 1; kind < SG_STRUCTURE_KINDS; kind++) {
        const sg_structured_order *under = &assessment->under[kind];
        json_object_set_new(object, sg_kind_traits(kind)->order_key,
                            sg_orders_to_json(&under->structure, under->found.order));
        set_real(object, sg_kind_traits(kind)->measure_key, under->found.lem);
    }
    if (!sg_kind_traits(own->kind)->has_order_list) {
        sg_json_add_structure(object, own, assessment->found.order);
    }
}

static void add_assessment(json_t *object, const sg_assessment *assessment, double objective) {
    const sg_table *table = assessment->table;
    json_object_update_new(
        object, json_pack("{s:i, s:i, s:i, s:i, s:b, s:s, s:i}", "order", assessment->general.order,
                          "stages", table->stages, "operators", table->operators, "cost",
                          sg_table_exponentials(table), "complex", !sg_table_is_real(table),
                          "symmetry", sg_shape_symmetry(&assessment->shape), "strang_steps",
                          assessment->shape.strang_steps));
    for (sg_measure_kind kind = SG_LEM; kind <= SG_OMELYAN; kind++) {
        set_real(object, sg_measure_names[kind], assessment->measures[kind]);
    }
    if (table->operators == 2) {
        add_structured_orders(object, assessment);
    }
    if (assessment->effective.order > 0) {
        json_object_set_new(object, "effective_order", json_integer(assessment->effective.order));
        set_real(object, "effective_error", assessment->effective.lem);
    }
    set_real(object, "stability_limit", assessment->stability_limit);
    set_real(object, "stability_limit_per_kick",
             assessment->stability_limit / sg_table_kicks(table));
    set_real(object, "efficiency", assessment->efficiency);
    set_real(object, "objective", objective);
    set_real(object, "next_term", assessment->next_term);
    json_object_set_new(object, "next_degree", json_integer(assessment->next_degree));
    set_real(object, "max_residual", assessment->found.max_residual);
    set_real(object, "largest_step",
             cabs(sg_number_value(&table->coefficients[assessment->largest])));
    set_real(object, "most_negative_step",
             fmin(sg_number_re(&table->coefficients[assessment->lowest]), 0));
    json_object_update_new(object, json_pack("{s:i, s:i, s:b}", "digits", assessment->digits,
                                             "true_digits", assessment->true_digits,
                                             "needs_rounding", assessment->found.needs_rounding));
    if (assessment->diagnosis.kind) {
        json_object_set_new(object, "diagnosis", diagnosis_to_json(assessment));
    }
    json_object_set_new(object, "leading_term", term_to_json(&assessment->term));
}

json_t *sg_check_to_json(const sg_check *check) {
    const bool has_pair = check->tables > 1;
    const bool is_passed = !check->assessments[0].is_missed &&
                           !(has_pair && (check->assessments[1].is_missed || check->pair.fault));
    json_t *object = json_pack("{s:s*, s:s*, s:b, s:s, s:f}", "name", check->scheme->name, "credit",
                               check->scheme->credit, "passed", is_passed, "objective_name",
                               sg_measure_names[check->measure.kind], "step", check->measure.step);
    add_assessment(object, &check->assessments[0], check->objectives[0]);
    json_object_set_new(object, "reading", sg_provenance_to_json(check->provenance));
    if (sg_scheme_has_processor(check->scheme)) {
        json_object_set_new(
            object, "processor",
            json_pack("{s:i, s:i, s:o, s:o}", "stages", check->scheme->processor.stages, "order",
                      check->whole.found.order, "error", sg_json_figure(check->whole.error),
                      "max_residual", sg_json_figure(check->whole.found.max_residual)));
    }
    if (has_pair) {
        json_t *pair =
            json_pack("{s:s, s:i, s:s*}", "kind", sg_pair_kind_names[check->scheme->pair_kind - 1],
                      "shared", check->pair.shared, "fault", check->pair.fault);
        if (check->pair.is_proportional) {
            json_object_set_new(pair, "g", complex_to_json(check->pair.g));
            json_object_set_new(pair, "kappa", complex_to_json(check->pair.kappa));
        }
        add_assessment(pair, &check->assessments[1], check->objectives[1]);
        json_object_set_new(object, "pair", pair);
    }
    return object;
}
