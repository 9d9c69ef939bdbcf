#include "jobs/check.h"

#include "scheme/analysis/error_term.h"
#include "scheme/whole.h"

#include <math.h>

/* A pair that claims no order must have the one that its kind implies for the scheme's. */
static sg_status choose_orders(int *wanted, const sg_scheme *scheme, int asked, sg_error *error) {
    const int implied = scheme->pair_kind == SG_PAIR_EMBEDDED && asked > 1 ? asked - 1 : asked;
    wanted[0] = asked > 0 ? asked : scheme->order;
    wanted[1] = scheme->pair_order > 0 ? scheme->pair_order : implied;
    if (sg_scheme_is_bare_kernel(scheme) && wanted[0] > SG_MAX_EFFECTIVE_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "a kernel without its processor is tested up to effective order %d; give a "
                       "lower --order",
                       SG_MAX_EFFECTIVE_ORDER);
    }
    const int most = sg_max_order(scheme->table.operators);
    if (FLINT_MAX(wanted[0], wanted[1]) > most) {
        return SG_FAIL(error, SG_INVALID,
                       "order %d is past the limit of %d for %d operators; give a lower --order",
                       FLINT_MAX(wanted[0], wanted[1]), most, scheme->table.operators);
    }
    return SG_OK;
}

static sg_status verdict(const sg_check *check, sg_error *error) {
    for (int i = 0; i < check->tables; i++) {
        const sg_assessment *assessment = &check->assessments[i];
        if (assessment->is_missed) {
            return SG_FAIL(error, SG_NEGATIVE, "the %s has %s, not %s",
                           i == 0 ? "table" : "associated scheme", assessment->phrase.text,
                           sg_order_list(&assessment->table->structure, assessment->expected).text);
        }
    }
    return check->pair.fault ? SG_FAIL(error, SG_NEGATIVE, "%s", check->pair.fault) : SG_OK;
}

static sg_status examine(sg_check *check, double tolerance, sg_error *error) {
    const sg_assessment *assessments = check->assessments;
    for (int i = 0; i < check->tables; i++) {
        check->objectives[i] = NAN;
        const sg_status status =
            sg_table_measure(&check->objectives[i], assessments[i].table,
                             assessments[i].found.order, &check->measure, error);
        /* A missed order is the greater news, and a pair's order may have no such measure. */
        if (status != SG_OK && i == 0 && !assessments[0].is_missed) {
            return status;
        }
    }
    if (check->tables > 1) {
        check->pair = sg_pair_examine(check->scheme, assessments[0].found.order,
                                      assessments[1].found.order, tolerance);
    }

    return verdict(check, error);
}

static sg_whole_facts examine_whole(const sg_scheme *scheme, double tolerance) {
    sg_table whole;
    sg_scheme_init_product(&whole, scheme);
    sg_whole_facts facts = {sg_table_order_up_to(&whole, SG_MAX_ORDER, tolerance), NAN};
    const sg_measure measure = {sg_structure_measure(&scheme->table.structure), 0};
    sg_error undefined;
    sg_table_measure(&facts.error, &whole, facts.found.order, &measure, &undefined);
    sg_table_clear(&whole);
    return facts;
}

/* The whole product decides. Where it fails and the kernel is sound, the processor is to blame. */
static void assess_processed(sg_check *check, int wanted, double tolerance) {
    const sg_table *kernel = &check->scheme->table;
    sg_assessment *assessment = &check->assessments[0];
    check->whole = examine_whole(check->scheme, tolerance);
    const int reached = check->whole.found.order;
    wanted = wanted > 0 ? wanted : sg_table_order_up_to(kernel, SG_MAX_ORDER, tolerance).order;
    sg_assessment_init(assessment, kernel, reached < wanted ? wanted : 0, tolerance);
    if (reached < wanted && !assessment->is_missed) {
        sg_diagnosis_clear(&assessment->diagnosis);
        assessment->diagnosis = (sg_diagnosis){.kind = "processor"};
        sg_text_printf(&assessment->diagnosis.message,
                       "the kernel is sound, but with this processor the scheme has order %d; "
                       "delete the processor, and `splitgen refine` adds one that fits",
                       reached);
        assessment->is_missed = true;
        assessment->expected = wanted;
        assessment->phrase = sg_order_phrase(&check->scheme->processor.structure, reached);
    }
}

sg_status sg_check_scheme(sg_check *check, const sg_scheme *scheme, const sg_check_request *request,
                          sg_error *error) {
    *check = (sg_check){.scheme = scheme, .measure = request->measure};
    int wanted[2] = {0};
    SG_TRY(choose_orders(wanted, scheme, request->gate.order, error));
    check->tables = scheme->pair_kind == SG_PAIR_NONE ? 1 : 2;
    for (int i = 0; i < check->tables; i++) {
        if (sg_scheme_has_processor(scheme)) {
            assess_processed(check, wanted[i], request->gate.tolerance);
        } else {
            sg_assessment_init(&check->assessments[i], i == 0 ? &scheme->table : &scheme->pair,
                               wanted[i], request->gate.tolerance);
        }
    }
    return examine(check, request->gate.tolerance, error);
}

void sg_check_clear(sg_check *check) {
    for (int i = 0; i < check->tables; i++) {
        sg_assessment_clear(&check->assessments[i]);
    }
}
