#include "jobs/options/observe.h"

enum { DEFAULT_RUNS = 10, MOST_FIRST_STEPS = 10000000, MOST_ORDER = 30 };

const sg_option sg_observe_options[] = {
    {.name = "run",
     .value = "COMMAND",
     .help = "the simulator; it is started without a shell, with STEPS added"},
    {.name = "steps",
     .value = "N",
     .help = "of the first run; each further run takes twice as many"},
    {.name = "order",
     .letter = 'p',
     .value = "P",
     .help = "the order that the simulator must show"},
    {.name = "runs", .value = "N", .help = "give up after N step counts; 10 by default"},
    {.name = "timeout", .value = "SECONDS", .help = "end a run after this time"},
    {0}};

sg_status sg_observe_read(sg_observe_request *request, const sg_settings *settings,
                          sg_simulate *simulate, void *context, sg_error *error) {
    *request = (sg_observe_request){.command = sg_setting_text(settings, "run"),
                                    .simulate = simulate,
                                    .context = context,
                                    .runs = DEFAULT_RUNS};
    if (simulate == NULL) {
        SG_TRY(sg_setting_require(settings, "run", error));
    } else if (request->command != NULL || sg_setting_is_given(settings, "timeout")) {
        return SG_FAIL(error, SG_INVALID,
                       "--run and --timeout are for a program; leave them out with a function");
    }
    SG_TRY(sg_setting_require(settings, "steps", error));
    SG_TRY(sg_setting_long(&request->steps, settings, "steps", 1, MOST_FIRST_STEPS, error));
    SG_TRY(sg_setting_int(&request->order, settings, "order", 1, MOST_ORDER, error));
    SG_TRY(sg_setting_int(&request->runs, settings, "runs", SG_LEAST_OBSERVED_RUNS + 1,
                          SG_MOST_OBSERVED_RUNS, error));
    return sg_setting_positive(&request->timeout, settings, "timeout", error);
}
