#include "jobs/search/problems.h"

#include "algebra/derive.h"
#include "base/memory.h"
#include "jobs/options/problem.h"
#include "jobs/options/ranges.h"
#include "jobs/search/naming.h"
#include "jobs/search/sweep.h"

/* More conditions than unknowns can be met all the same, as Yoshida's compositions show. So a case
 * is hopeless only if it is too short for those as well. */
static bool is_hopeless(const sg_system *system) {
    const sg_problem *problem = &system->problem;
    if (system->conditions.count <= system->unknowns) {
        return false;
    }
    const sg_problem composition = {.order = problem->order + problem->order % 2,
                                    .stages = problem->stages -
                                              (problem->stages - 1) % (problem->operators - 1),
                                    .operators = problem->operators,
                                    .ansatz = SG_COMPOSITION};
    sg_system smaller;
    sg_error ignored;
    if (sg_system_derive(&smaller, &composition, &ignored) != SG_OK) {
        return true;
    }
    const bool is_too_short = smaller.conditions.count > smaller.unknowns;
    sg_system_clear(&smaller);
    return is_too_short;
}

sg_status cli_search_problem(cli_driver *driver, const sg_system *system, sg_error *error) {
    const sg_problem *problem = &system->problem;
    cli_wish wish;
    SG_TRY(cli_wish_read(&wish, driver->arguments, problem, error));
    sg_text name = {0};
    cli_name_problem(&name, problem, &wish);
    char *directory = cli_directory(name.bytes, &driver->effort);
    const double patience = is_hopeless(system) ? 1 : CLI_PATIENCE_SECONDS;
    const sg_status status =
        cli_case_report(driver, &(cli_case){problem, NULL, directory, patience}, error);
    sg_free(directory);
    sg_text_clear(&name);
    return status;
}

/* The first case that can be posed names the folder of the sweep. */
static sg_status name_sweep(char **directory, const cli_sweep *sweep, const sg_problem *problem,
                            sg_error *error) {
    cli_wish wish;
    SG_TRY(cli_wish_read(&wish, sweep->driver->arguments, problem, error));
    if (*directory == NULL) {
        sg_text name = {0};
        sg_text_add(&name, "sweep");
        cli_name_family(&name, problem, &wish);
        *directory = cli_directory(name.bytes, &sweep->driver->effort);
        sg_text_clear(&name);
    }
    return SG_OK;
}

static sg_status sweep_case(cli_sweep *sweep, char **directory, int order, int stages,
                            sg_error *error) {
    char name[32];
    snprintf(name, sizeof name, "p%d-s%d", order, stages);
    sg_system system;
    if (cli_system_read_case(&system, sweep->driver->arguments, order, stages, error) != SG_OK) {
        cli_sweep_skip(sweep, name, order, stages, error->message);
        return SG_OK;
    }
    sg_status status = name_sweep(directory, sweep, &system.problem, error);
    sweep->directory = *directory != NULL ? *directory : sweep->directory;
    if (status == SG_OK && is_hopeless(&system)) {
        status = SG_FAIL(error, SG_INVALID, "%d conditions for only %d unknowns",
                         system.conditions.count, system.unknowns);
    }
    if (status == SG_OK) {
        const cli_case wanted = {.problem = &system.problem, .patience = CLI_PATIENCE_SECONDS};
        status = cli_sweep_search(sweep, name, wanted, error);
    } else {
        cli_sweep_skip(sweep, name, order, stages, error->message);
        status = SG_OK;
    }
    sg_system_clear(&system);
    return status;
}

static sg_status run_sweep(cli_driver *driver, const cli_range *orders, const cli_range *stages,
                           sg_error *error) {
    cli_sweep sweep = {.driver = driver, .directory = "."};
    char *directory = NULL;
    sg_status status = SG_OK;
    for (int i = 0; i < orders->count * stages->count && status == SG_OK; i++) {
        status = sweep_case(&sweep, &directory, orders->values[i / stages->count],
                            stages->values[i % stages->count], error);
    }
    if (status == SG_OK) {
        status = cli_sweep_report(&sweep, error);
    }
    cli_sweep_clear(&sweep);
    sg_free(directory);
    return status;
}

sg_status cli_search_problems(cli_driver *driver, sg_error *error) {
    cli_range orders;
    cli_range stages;
    SG_TRY(cli_range_read(&orders, driver->arguments, "order", SG_MAX_ORDER, error));
    SG_TRY(cli_range_read(&stages, driver->arguments, "stages", SG_MAX_STAGES, error));
    if (orders.count * stages.count > 1) {
        return run_sweep(driver, &orders, &stages, error);
    }
    sg_system system;
    SG_TRY(cli_system_read_case(&system, driver->arguments, orders.values[0], stages.values[0],
                                error));
    const sg_status status = cli_search_problem(driver, &system, error);
    sg_system_clear(&system);
    return status;
}
