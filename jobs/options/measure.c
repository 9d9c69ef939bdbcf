#include "jobs/options/measure.h"

const sg_option sg_measure_options[] = {
    {.name = "objective",
     .value = "NAME",
     .help = "the norm of the error; lem by default (trees under rkn, else random if --processed), "
             "random for the least error "
             "in practice",
     .choices = sg_measure_names},
    {.name = "step",
     .value = "H",
     .help = "also count the next error term, weighted as at step size H (for operators of norm "
             "about 1)"},
    {0}};

sg_status sg_measure_read(sg_measure *measure, const sg_settings *settings,
                          const sg_structure *structure, sg_error *error) {
    *measure = (sg_measure){(sg_measure_kind)sg_setting_choice(
                                settings, "objective", (int)sg_structure_measure(structure)),
                            0};
    SG_TRY(sg_setting_positive(&measure->step, settings, "step", error));
    if (measure->step > 100) {
        return SG_FAIL(error, SG_INVALID, "--step is at most 100; typical values are 0.1 to 1");
    }
    return SG_OK;
}
