#include "jobs/search/problems.h"

#include "algebra/problem/derive.h"
#include "base/memory.h"
#include "jobs/search/naming.h"

/* More conditions than unknowns can be met all the same, as Yoshida's compositions show. So a case
 * is hopeless only if it is too short for those as well. */
static bool is_hopeless(const sg_system *system) {
    const sg_problem *problem = &system->problem;
    if (sg_system_open_conditions(system) <= system->unknowns) {
        return false;
    }
    const sg_problem composition = {.order = problem->order + problem->order % 2,
                                    .stages = problem->stages -
                                              (problem->stages - 1) % (problem->operators - 1),
                                    .operators = problem->operators,
                                    .ansatz = SG_COMPOSITION,
                                    .structure = problem->structure};
    sg_system smaller;
    sg_error ignored;
    if (sg_system_derive(&smaller, &composition, &ignored) != SG_OK) {
        return true;
    }
    const bool is_too_short = smaller.conditions.count > smaller.unknowns;
    sg_system_clear(&smaller);
    return is_too_short;
}

static sg_status search_one(sg_search_outcome *outcome, const sg_driver *driver,
                            const sg_problem *problem, sg_error *error) {
    sg_system system;
    SG_TRY(sg_system_derive(&system, problem, error));
    const double default_seconds = is_hopeless(&system) ? 1 : SG_DEFAULT_SECONDS;
    sg_system_clear(&system);
    sg_text name = {0};
    sg_name_problem(&name, problem, &driver->criteria);
    outcome->directory = sg_name_directory(name.bytes, &driver->effort);
    sg_text_clear(&name);
    return sg_case_search(&outcome->results, driver,
                          &(sg_case){problem, NULL, outcome->directory, default_seconds}, error);
}

static sg_status check_case(const sg_problem *problem, const sg_criteria *criteria,
                            sg_error *error) {
    sg_system system;
    SG_TRY(sg_system_derive(&system, problem, error));
    sg_status status = sg_criteria_check(criteria, problem, error);
    if (status == SG_OK && is_hopeless(&system)) {
        status = SG_FAIL(error, SG_INVALID, "%d conditions for only %d unknowns",
                         sg_system_open_conditions(&system), system.unknowns);
    }
    sg_system_clear(&system);
    return status;
}

static sg_status sweep_case(sg_sweep *sweep, const sg_driver *driver, const sg_problem *problem,
                            sg_error *error) {
    char name[32];
    snprintf(name, sizeof name, "p%d-s%d", problem->order, problem->stages);
    if (check_case(problem, &driver->criteria, error) != SG_OK) {
        sg_sweep_skip(sweep, name, problem->order, problem->stages, error->message);
        return SG_OK;
    }
    const sg_case wanted = {.problem = problem, .default_seconds = SG_DEFAULT_SECONDS};
    return sg_sweep_search(sweep, driver, name, wanted, error);
}

static sg_problem problem_of(const sg_search_request *request, int index) {
    sg_problem problem = request->problem;
    problem.order = request->orders.values[index / request->stages.count];
    problem.stages = request->stages.values[index % request->stages.count];
    return problem;
}

static sg_status search_several(sg_search_outcome *outcome, const sg_driver *driver,
                                const sg_search_request *request, sg_error *error) {
    sg_text name = {0};
    sg_text_add(&name, "sweep");
    sg_name_family(&name, &request->problem, &driver->criteria);
    outcome->sweep.directory = outcome->directory = sg_name_directory(name.bytes, &driver->effort);
    sg_text_clear(&name);
    for (int i = 0; i < request->orders.count * request->stages.count; i++) {
        const sg_problem problem = problem_of(request, i);
        SG_TRY(sweep_case(&outcome->sweep, driver, &problem, error));
    }
    return sg_sweep_conclude(&outcome->sweep, driver->host.observer, error);
}

sg_status sg_search(sg_search_outcome *outcome, const sg_search_request *request,
                    const sg_host *host, sg_error *error) {
    *outcome = (sg_search_outcome){0};
    sg_driver driver;
    SG_TRY(sg_driver_init(&driver, host, &request->criteria, &request->effort, error));
    const sg_problem first = problem_of(request, 0);
    const sg_status status = request->orders.count * request->stages.count > 1
                                 ? search_several(outcome, &driver, request, error)
                                 : search_one(outcome, &driver, &first, error);
    sg_driver_clear(&driver);
    return status;
}
