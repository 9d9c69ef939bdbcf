#include "cli/driver.h"

#include "cli/report/report.h"
#include "jobs/search/ranks.h"
#include "runtime/parallel/mpi.h"

sg_status cli_search_schemes(sg_search_outcome *outcome, const sg_settings *settings,
                             const sg_host *host, sg_error *error) {
    sg_search_request request;
    sg_status status = host->linked != NULL
                           ? sg_search_read_for(&request, host->linked->problem, settings, error)
                           : sg_search_read(&request, settings, error);
    if (status == SG_OK) {
        status = sg_search(outcome, &request, host, error);
    }
    sg_problem_clear(&request.problem);
    return status;
}

sg_status cli_driver_run(const sg_settings *settings, const splitgen_kernel *linked,
                         cli_search_job *job, sg_error *error) {
    sg_effort effort;
    sg_transport transport;
    SG_TRY(sg_effort_read(&effort, settings, error));
    SG_TRY(sg_mpi_start(&transport, error));
    sg_cluster cluster;
    sg_cluster_join(&cluster, &transport);
    const sg_host host = {cli_observer(), transport.ranks > 1 ? &cluster : NULL, linked};
    sg_status status = SG_OK;
    if (transport.rank == 0) {
        sg_search_outcome outcome = {0};
        status = job(&outcome, settings, &host, error);
        cli_search_print(&outcome, status, sg_setting_is_given(settings, "json"));
        sg_search_outcome_clear(&outcome);
    } else {
        cli_catch_signals();
        sg_ranks_serve(&host, effort.threads);
    }
    sg_cluster_leave(&cluster);
    sg_mpi_stop();
    return status;
}
