#include "jobs/search/pairs.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/refine.h"
#include "jobs/required_order.h"
#include "jobs/search/naming.h"
#include "runtime/campaign/store.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/pair_facts.h"

#include <string.h>

/* An old partner goes, and with it the credit for it. A short table is refined first: its rounding
 * would pass into the shared coefficients and into the direction of the leading term. */
static sg_status prepare_parent(sg_scheme *parent, sg_error *error) {
    sg_scheme_drop_pair(parent);
    sg_orders orders;
    SG_TRY(sg_required_order_check(&orders, parent, &(sg_required_order){0}, error));
    parent->order = orders.found[0].order;
    return orders.found[0].max_residual > 1e-14
               ? sg_scheme_refine(parent, &(sg_refinement){.digits = SG_RESULT_DIGITS}, NULL, error)
               : SG_OK;
}

static sg_status name_directory(char **directory, const sg_driver *driver,
                                const sg_partner *partner, const char *source, sg_error *error) {
    const sg_scheme *parent = partner->parent;
    const sg_problem family = {.order = parent->order - (partner->kind == SG_PAIR_EMBEDDED),
                               .stages = SG_MAX_STAGES,
                               .operators = parent->table.operators,
                               .structure = sg_partner_structure(partner),
                               .is_complex =
                                   partner->is_complex || !sg_table_is_real(&parent->table)};
    SG_TRY(sg_criteria_check(&driver->criteria, &family, error));
    const char *slash = strrchr(source, '/');
    sg_text name = {0};
    sg_text_add(&name, "pair-");
    sg_name_text(&name, parent->name != NULL ? parent->name : slash != NULL ? slash + 1 : source);
    sg_name_family(&name, &family, &driver->criteria);
    if (partner->stages > 0) {
        sg_text_printf(&name, "-s%d", partner->stages);
    }
    if (partner->share >= 0) {
        sg_text_printf(&name, "-share%d", partner->share);
    }
    *directory = sg_name_directory(name.bytes, &driver->effort);
    sg_text_clear(&name);
    return SG_OK;
}

static sg_status write_best(const char *directory, const sg_result *best, sg_error *error) {
    SG_TRY(sg_directory_create(directory, error));
    return sg_result_write_best(directory, best, error);
}

/* The best.json that is about to be written would replace a campaign's or a tuning's. */
static sg_status refuse_taken_folder(const char *directory, sg_error *error) {
    if (sg_store_exists(directory)) {
        return SG_FAIL(error, SG_INVALID, "%s holds a campaign; choose another folder with -o",
                       directory);
    }
    return sg_store_refuse_tuning(directory, error);
}

static sg_status check_adjoint(const sg_driver *driver, const sg_partner *partner,
                               const char *directory, sg_error *error) {
    if (!sg_adjoint_estimates(&partner->parent->table.structure, partner->parent->order)) {
        return SG_FAIL(
            error, SG_INVALID,
            "an adjoint pair needs an odd order: at %s the adjoint has the same "
            "leading error, so the difference estimates nothing; use --kind embedded or "
            "milne",
            sg_order_phrase(&partner->parent->table.structure, partner->parent->order).text);
    }
    if (partner->stages > 0 || partner->share >= 0 || driver->effort.from != NULL) {
        return SG_FAIL(error, SG_INVALID,
                       "the adjoint follows from the scheme; leave out -s, --share and --from");
    }
    return refuse_taken_folder(directory, error);
}

static sg_status pair_with_adjoint(sg_search_outcome *outcome, const sg_driver *driver,
                                   const sg_partner *partner, sg_error *error) {
    SG_TRY(check_adjoint(driver, partner, outcome->directory, error));
    sg_results results = {.title = sg_strdup("--kind adjoint"),
                          .distinct = 1,
                          .items = SG_NEW(sg_result, 1),
                          .count = 1};
    sg_result *result = results.items;
    sg_scheme *scheme = &result->scheme;
    sg_scheme_init_copy(scheme, partner->parent);
    scheme->pair_kind = SG_PAIR_ADJOINT;
    scheme->pair_order = scheme->order;
    sg_table_init_adjoint(&scheme->pair, &scheme->table);
    sg_pair_label(scheme);
    sg_status status =
        sg_scheme_refine(scheme, &(sg_refinement){.digits = SG_RESULT_DIGITS}, NULL, error);
    if (status == SG_OK) {
        sg_result_measure(result);
        status = sg_table_measure(&result->objective, &scheme->pair, result->order,
                                  &driver->criteria.measure, error);
    }
    if (status != SG_OK) {
        sg_results_clear(&results);
        return status;
    }
    outcome->results = results;
    return write_best(outcome->directory, result, error);
}

static sg_status search_choices(sg_search_outcome *outcome, sg_driver *driver,
                                const sg_pair_plan *plan, const sg_scheme *parent,
                                sg_error *error) {
    if (plan->count == 1) {
        const sg_case wanted = {plan->problems, parent, outcome->directory, SG_DEFAULT_SECONDS};
        return sg_case_search(&outcome->results, driver, &wanted, error);
    }
    SG_TRY(refuse_taken_folder(outcome->directory, error));
    /* The choices are one question, so they share its time. */
    driver->effort.seconds /= plan->count;
    outcome->sweep = (sg_sweep){.directory = outcome->directory, .is_of_pairs = true};
    for (int i = 0; i < plan->count; i++) {
        const sg_problem *problem = &plan->problems[i];
        char name[40];
        snprintf(name, sizeof name, "s%d-share%d", problem->stages,
                 sg_problem_fixed_steps(problem));
        const sg_case wanted = {problem, parent, NULL, SG_DEFAULT_SECONDS / 2 / plan->count};
        SG_TRY(sg_sweep_search(&outcome->sweep, driver, name, wanted, error));
    }
    SG_TRY(sg_sweep_conclude(&outcome->sweep, driver->host.observer, error));
    return write_best(outcome->directory, sg_search_outcome_best(outcome), error);
}

static sg_status find_partner(sg_search_outcome *outcome, sg_driver *driver, sg_scheme *parent,
                              const sg_pair_request *request, sg_error *error) {
    sg_partner partner = request->partner;
    partner.parent = parent;
    SG_TRY(sg_structure_allow(&parent->table.structure, SG_FOR_PAIRS, error));
    SG_TRY(prepare_parent(parent, error));
    SG_TRY(name_directory(&outcome->directory, driver, &partner, request->source, error));
    if (partner.kind == SG_PAIR_ADJOINT) {
        return pair_with_adjoint(outcome, driver, &partner, error);
    }
    sg_pair_plan plan = {0};
    sg_status status = sg_pair_plan_make(&plan, &partner, error);
    if (status == SG_OK) {
        status = search_choices(outcome, driver, &plan, parent, error);
    }
    sg_pair_plan_clear(&plan);
    return status;
}

sg_status sg_pair_search(sg_search_outcome *outcome, const sg_pair_request *request,
                         const sg_host *host, sg_error *error) {
    *outcome = (sg_search_outcome){0};
    sg_driver driver;
    SG_TRY(sg_driver_init(&driver, host, &request->criteria, &request->effort, error));
    sg_scheme parent;
    sg_scheme_init_copy(&parent, request->partner.parent);
    const sg_status status = find_partner(outcome, &driver, &parent, request, error);
    sg_scheme_clear(&parent);
    sg_driver_clear(&driver);
    return status;
}
