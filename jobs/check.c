#include "jobs/check.h"

#include "jobs/processing.h"
#include "reader/provenance.h"
#include "scheme/analysis/assessment.h"
#include "scheme/analysis/error_term.h"
#include "scheme/whole.h"

#include <math.h>
#include <string.h>

/* Where a table's language keeps it from an order that it was meant to have, makes that the
 * diagnosis. The provenance may be NULL. */
static void assessment_diagnose_language(sg_assessment *assessment, const sg_provenance *provenance,
                                         double tolerance) {
    if (!provenance || !provenance->meant.coefficients) {
        return;
    }
    sg_table meant = provenance->meant;
    meant.structure = assessment->table->structure;
    const int order =
        assessment->is_missed
            ? assessment->expected
            : sg_table_order_up_to(&meant, sg_max_order(meant.operators), tolerance).order;
    sg_diagnosis diagnosis = {0};
    if (order > assessment->found.order &&
        sg_diagnose_language(&diagnosis, assessment->table, &meant, order, tolerance,
                             provenance->pitfalls.bytes)) {
        sg_diagnosis_clear(&assessment->diagnosis);
        assessment->diagnosis = diagnosis;
        assessment->expected = order;
    }
}

/* Wrong times leave order 1, whatever the table's. A fault in the table itself goes first. */
static void assessment_diagnose_time(sg_assessment *assessment, const sg_provenance *provenance,
                                     int wanted) {
    const int order = wanted > 0 ? wanted : assessment->found.order;
    if (!provenance || provenance->wrong_time.length == 0 || assessment->is_missed || order < 2) {
        return;
    }
    sg_diagnosis_clear(&assessment->diagnosis);
    assessment->diagnosis = (sg_diagnosis){.kind = "time"};
    sg_text_printf(&assessment->diagnosis.message,
                   "%s; the steps have %s, but that holds for certain only if this flow does not "
                   "depend on time",
                   provenance->wrong_time.bytes, assessment->phrase.text);
    assessment->is_missed = true;
    assessment->expected = order;
    assessment->phrase = (sg_phrase){"order 1 for flows that depend on time"};
}

static sg_status choose_orders(int *wanted, const sg_scheme *scheme, int asked, sg_error *error) {
    wanted[0] = asked > 0 ? asked : scheme->order;
    wanted[1] = sg_pair_least_order(scheme, asked);
    if (sg_scheme_is_bare_core(scheme)) {
        SG_TRY(sg_core_check_order(wanted[0], error));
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

static sg_status set_objective(sg_check *check, int i, const sg_table *table, sg_error *error) {
    const sg_assessment *assessment = &check->assessments[i];
    check->objectives[i] = NAN;
    const sg_status status = sg_table_measure(&check->objectives[i], table, assessment->found.order,
                                              &check->measure, error);
    /* A missed order is the greater news, and a pair's order may have no such measure. */
    return i == 0 && !assessment->is_missed ? status : SG_OK;
}

/* A typo can break a core's symmetry, so one that is found is reported instead. */
static sg_status check_bare_core(const sg_assessment *assessment, double tolerance,
                                 sg_error *error) {
    const char *cause = assessment->diagnosis.kind;
    return assessment->is_missed && cause != NULL && strcmp(cause, "unknown") != 0
               ? SG_OK
               : sg_core_check_symmetry(assessment->table, &assessment->found, tolerance, error);
}

static sg_status assess_tables(sg_check *check, const int *wanted, double tolerance,
                               sg_error *error) {
    const sg_scheme *scheme = check->scheme;
    sg_assessment *assessments = check->assessments;
    for (int i = 0; i < check->tables; i++) {
        sg_assessment_init(&assessments[i], i == 0 ? &scheme->table : &scheme->pair, wanted[i],
                           tolerance);
        SG_TRY(set_objective(check, i, assessments[i].table, error));
    }
    if (check->tables > 1) {
        check->pair = sg_pair_examine(scheme, assessments[0].found.order,
                                      assessments[1].found.order, tolerance);
    }
    return sg_scheme_is_bare_core(scheme) ? check_bare_core(assessments, tolerance, error) : SG_OK;
}

static void diagnose_processor(sg_assessment *assessment, const sg_table *whole, int reached,
                               int wanted) {
    sg_diagnosis_clear(&assessment->diagnosis);
    assessment->diagnosis = (sg_diagnosis){.kind = whole->operators == 2 ? "processor" : "unknown"};
    sg_text_printf(
        &assessment->diagnosis.message,
        whole->operators == 2
            ? "the kernel is sound, but with this processor the scheme has order %d; "
              "delete the processor, and `splitgen refine --processed` adds one that fits"
            : "with its processor the scheme has order %d, and which of the two is wrong can be "
              "told only for two operators; check the scheme that was lifted",
        reached);
    assessment->is_missed = true;
    assessment->expected = wanted;
    assessment->phrase = sg_order_phrase(&whole->structure, reached);
}

/* For a core that cannot be judged alone. The whole product is a core with the same effective
 * figures; at an odd order, past the limit or for more operators, its own error is all that is
 * known. */
static sg_status judge_by_whole(sg_check *check, const sg_table *whole, sg_error *error) {
    sg_assessment *assessment = &check->assessments[0];
    const int order = check->whole.found.order;
    sg_table view = *whole;
    view.structure.is_processed =
        whole->operators == 2 && order % 2 == 0 && order <= SG_MAX_EFFECTIVE_ORDER;
    assessment->found = check->whole.found;
    assessment->found.lem =
        view.structure.is_processed ? sg_table_lem(&view, order) : check->whole.error;
    assessment->effective = assessment->found;
    assessment->phrase = sg_order_phrase(&assessment->table->structure, order);
    assessment->next_term = NAN;
    return set_objective(check, 0, &view, error);
}

/* The whole product decides. Where it fails and the core is sound, the processor is at fault. */
static sg_status assess_whole(sg_check *check, const sg_table *whole, int wanted, double tolerance,
                              sg_error *error) {
    const sg_table *core = &check->scheme->table;
    check->whole = (sg_whole_facts){
        sg_table_order_up_to(whole, sg_max_order(whole->operators), tolerance), NAN};
    const int reached = check->whole.found.order;
    sg_error undefined;
    sg_table_measure(&check->whole.error, whole, reached,
                     &(sg_measure){sg_structure_measure(&core->structure), 0}, &undefined);
    wanted = wanted > 0
                 ? wanted
                 : sg_table_order_up_to(core, sg_max_order(core->operators), tolerance).order;
    sg_assessment *assessment = &check->assessments[0];
    sg_assessment_init(assessment, core, reached < wanted && core->operators == 2 ? wanted : 0,
                       tolerance);
    if (reached < wanted && !assessment->is_missed) {
        diagnose_processor(assessment, whole, reached, wanted);
    }
    const bool is_beyond = reached > assessment->found.order ||
                           (reached >= FLINT_MAX(wanted, 1) && !assessment->shape.symmetric);
    return is_beyond ? judge_by_whole(check, whole, error) : set_objective(check, 0, core, error);
}

sg_status sg_check_scheme(sg_check *check, const sg_scheme *scheme, const sg_check_request *request,
                          sg_error *error) {
    *check = (sg_check){
        .scheme = scheme, .provenance = request->provenance, .measure = request->measure};
    /* A fit meets the conditions of order 2 to rounding, and may come very near to higher ones. */
    const bool is_strict =
        request->required.tolerance == 0 && sg_scheme_is_fitted(scheme) && scheme->order <= 2;
    const double tolerance = is_strict ? 1e-14 : request->required.tolerance;
    int wanted[2] = {0};
    SG_TRY(choose_orders(wanted, scheme, request->required.order, error));
    check->tables = scheme->pair_kind == SG_PAIR_NONE ? 1 : 2;
    sg_status status = SG_OK;
    if (sg_scheme_has_processor(scheme)) {
        sg_table whole;
        sg_scheme_init_product(&whole, scheme);
        status = assess_whole(check, &whole, wanted[0], tolerance, error);
        sg_table_clear(&whole);
    } else {
        status = assess_tables(check, wanted, tolerance, error);
        assessment_diagnose_language(check->assessments, check->provenance, tolerance);
        if (check->assessments->diagnosis.is_b_first && check->provenance &&
            check->provenance->may_be_b_first) {
            sg_text_add(&check->assessments->diagnosis.message,
                        "; `--reading b-first` reads the table so");
        }
        assessment_diagnose_time(check->assessments, check->provenance, wanted[0]);
    }
    return status == SG_OK ? verdict(check, error) : status;
}

void sg_check_clear(sg_check *check) {
    for (int i = 0; i < check->tables; i++) {
        sg_assessment_clear(&check->assessments[i]);
    }
}
