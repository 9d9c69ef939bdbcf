#include "jobs/search/pairs.h"

#include "base/file.h"
#include "base/memory.h"
#include "cli/report/results.h"
#include "jobs/load.h"
#include "jobs/order_gate.h"
#include "jobs/refine.h"
#include "jobs/search/naming.h"
#include "jobs/search/pair_plan.h"
#include "jobs/search/sweep.h"
#include "runtime/campaign/store.h"
#include "scheme/analysis/order.h"

#include <string.h>

/* An old partner goes, and with it the credit for it. A short table is refined first: its rounding
 * would pass into the shared coefficients and into the direction of the leading term. */
static sg_status load_parent(sg_scheme *parent, const char *argument, sg_error *error) {
    SG_TRY(cli_scheme_load(parent, argument, error));
    sg_scheme_drop_pair(parent);
    cli_orders orders;
    SG_TRY(cli_gate_pass(&orders, parent, 0, 0, error));
    parent->order = orders.found[0].order;
    return orders.found[0].max_residual > 1e-14
               ? cli_scheme_refine(parent, &(cli_refinement){.digits = CLI_RESULT_DIGITS}, error)
               : SG_OK;
}

static sg_status name_directory(char **directory, const cli_driver *driver,
                                const cli_pair_request *request, sg_error *error) {
    const sg_scheme *parent = request->parent;
    const sg_problem family = {.order = parent->order - (request->kind == SG_PAIR_EMBEDDED),
                               .stages = SG_MAX_STAGES,
                               .operators = parent->table.operators,
                               .is_complex =
                                   request->is_complex || !sg_table_is_real(&parent->table)};
    cli_wish wish;
    SG_TRY(cli_wish_read(&wish, driver->arguments, &family, error));
    const char *argument = driver->arguments->operands[0];
    const char *slash = strrchr(argument, '/');
    sg_text name = {0};
    sg_text_add(&name, "pair-");
    cli_name_text(&name, parent->name != NULL ? parent->name
                         : slash != NULL      ? slash + 1
                                              : argument);
    cli_name_family(&name, &family, &wish);
    if (request->stages > 0) {
        sg_text_printf(&name, "-s%d", request->stages);
    }
    if (request->share >= 0) {
        sg_text_printf(&name, "-share%d", request->share);
    }
    *directory = cli_directory(name.bytes, &driver->effort);
    sg_text_clear(&name);
    return SG_OK;
}

static sg_status write_best(const char *directory, const cli_result *best, sg_error *error) {
    SG_TRY(sg_directory_create(directory, error));
    SG_TRY(cli_result_write_best(directory, best, error));
    fflush(stdout);
    fprintf(stderr, "Wrote %s/best.json.\n", directory);
    return SG_OK;
}

/* The best.json that is about to be written would replace the campaign's. */
static sg_status refuse_campaign(const char *directory, sg_error *error) {
    if (sg_store_exists(directory)) {
        return SG_FAIL(error, SG_INVALID, "%s holds a campaign; choose another folder with -o",
                       directory);
    }
    return SG_OK;
}

static sg_status check_adjoint(const cli_driver *driver, const cli_pair_request *request,
                               const char *directory, sg_error *error) {
    if (request->parent->order % 2 == 0) {
        return SG_FAIL(error, SG_INVALID,
                       "an adjoint pair needs an odd order: at order %d the adjoint has the same "
                       "leading error, so the difference estimates nothing; use --kind embedded or "
                       "milne",
                       request->parent->order);
    }
    if (request->stages > 0 || request->share >= 0 || driver->effort.from != NULL) {
        return SG_FAIL(error, SG_INVALID,
                       "the adjoint follows from the scheme; leave out -s, --share and --from");
    }
    return refuse_campaign(directory, error);
}

static sg_status pair_with_adjoint(const cli_driver *driver, const cli_pair_request *request,
                                   const char *directory, sg_error *error) {
    SG_TRY(check_adjoint(driver, request, directory, error));
    cli_results results = {.title = sg_strdup("--kind adjoint"),
                           .distinct = 1,
                           .items = SG_NEW(cli_result, 1),
                           .count = 1};
    cli_result *result = results.items;
    sg_scheme *scheme = &result->scheme;
    sg_scheme_init_copy(scheme, request->parent);
    scheme->pair_kind = SG_PAIR_ADJOINT;
    scheme->pair_order = scheme->order;
    sg_table_init_adjoint(&scheme->pair, &scheme->table);
    cli_pair_label(scheme);
    sg_measure measure;
    sg_status status = cli_measure_read(&measure, driver->arguments, error);
    if (status == SG_OK) {
        status = cli_scheme_refine(scheme, &(cli_refinement){.digits = CLI_RESULT_DIGITS}, error);
    }
    if (status == SG_OK) {
        cli_result_measure(result);
        status =
            sg_table_measure(&result->objective, &scheme->pair, result->order, &measure, error);
    }
    if (status == SG_OK) {
        if (driver->effort.is_json) {
            cli_results_print(&results, true);
        } else {
            printf("The adjoint, of order %d and LEM %.6g:\n", result->order, result->lem);
            cli_result_print_coefficients(result);
        }
        status = write_best(directory, result, error);
    }
    cli_results_clear(&results);
    return status;
}

static sg_status search_choices(cli_driver *driver, const cli_pair_plan *plan,
                                const sg_scheme *parent, const char *directory, sg_error *error) {
    if (plan->count == 1) {
        const cli_case wanted = {plan->problems, parent, directory, CLI_PATIENCE_SECONDS};
        return cli_case_report(driver, &wanted, error);
    }
    SG_TRY(refuse_campaign(directory, error));
    /* The choices are one question, so they share its time. */
    driver->effort.seconds /= plan->count;
    cli_sweep sweep = {.driver = driver, .directory = directory};
    sg_status status = SG_OK;
    for (int i = 0; i < plan->count && status == SG_OK; i++) {
        const sg_problem *problem = &plan->problems[i];
        char name[40];
        snprintf(name, sizeof name, "s%d-share%d", problem->stages, problem->fix_count);
        const cli_case wanted = {problem, parent, NULL, CLI_PATIENCE_SECONDS / 2 / plan->count};
        status = cli_sweep_search(&sweep, name, wanted, error);
    }
    if (status == SG_OK) {
        status = cli_sweep_report(&sweep, error);
    }
    if (status == SG_OK) {
        const cli_sweep_case *best = cli_sweep_best(&sweep);
        fflush(stdout);
        fprintf(stderr, "The best of the cheapest is %s.\n", best->name);
        status = write_best(directory, best->results.items, error);
    }
    cli_sweep_clear(&sweep);
    return status;
}

sg_status cli_search_pairs(cli_driver *driver, sg_error *error) {
    const cli_arguments *arguments = driver->arguments;
    SG_TRY(cli_require(arguments, "kind", error));
    sg_scheme parent = {0};
    cli_pair_request request = {.parent = &parent,
                                .kind = (sg_pair_kind)(cli_choice(arguments, "kind", 0) + 1),
                                .share = -1,
                                .is_complex = cli_has(arguments, "complex")};
    SG_TRY(cli_int(&request.stages, arguments, "stages", 1, SG_MAX_STAGES, error));
    SG_TRY(cli_int(&request.share, arguments, "share", 0, SG_MAX_COEFFICIENTS, error));

    char *directory = NULL;
    cli_pair_plan plan = {0};
    sg_status status = load_parent(&parent, arguments->operands[0], error);
    if (status == SG_OK) {
        status = name_directory(&directory, driver, &request, error);
    }
    if (status == SG_OK && request.kind == SG_PAIR_ADJOINT) {
        status = pair_with_adjoint(driver, &request, directory, error);
    } else if (status == SG_OK) {
        status = cli_pair_plan_make(&plan, &request, error);
        if (status == SG_OK) {
            status = search_choices(driver, &plan, &parent, directory, error);
        }
    }
    cli_pair_plan_clear(&plan);
    sg_free(directory);
    sg_scheme_clear(&parent);
    return status;
}
