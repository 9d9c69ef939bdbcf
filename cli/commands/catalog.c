#include "jobs/options/catalog.h"
#include "cli/command.h"
#include "cli/report/report.h"
#include "jobs/reports/reports.h"

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_catalog_filter filter;
    SG_TRY(sg_catalog_read(&filter, settings, error));
    sg_listing listing;
    const sg_status status = sg_catalog_list(&listing, &filter, error);
    if (sg_status_is_answer(status) && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_listing_to_json(&listing));
    } else if (status == SG_OK) {
        cli_catalog_print(&listing);
    }
    sg_listing_clear(&listing);
    return status;
}

const cli_command cli_catalog_command = {
    .name = "catalog",
    .usage = "[-p P] [--operators K] [--structure NAME] [--objective NAME [--step H]] [--sort KEY]",
    .summary = "list the built-in schemes",
    .description = "Lists for each structure the published schemes with their credits, then those "
                   "found by splitgen, "
                   "by order and stages. The cost is in exponentials a step, and \"stable to\" is "
                   "the stability limit on the harmonic oscillator. Each name serves "
                   "wherever a command takes a SCHEME.",
    .example = "splitgen catalog -p 6\nsplitgen catalog --structure rkn\nsplitgen catalog "
               "--operators 3 --json\nsplitgen catalog --objective energy --step 6 --kicks 4",
    .options = {sg_catalog_options, cli_json_options},
    .run = run};
