#include "jobs/options/merge.h"

const sg_option sg_merge_options[] = {{.name = "output",
                                       .letter = 'o',
                                       .value = "DIR",
                                       .help = "the campaign to merge into; created if need be"},
                                      {0}};

sg_status sg_merge_read(sg_merge_request *request, const char *const *sources, int count,
                        const sg_settings *settings, sg_error *error) {
    *request = (sg_merge_request){
        .sources = sources, .count = count, .directory = sg_setting_text(settings, "output")};
    if (count < 1) {
        return SG_FAIL(error, SG_INVALID, "there is nothing to merge; name the campaigns' folders");
    }
    SG_TRY(sg_setting_require(settings, "output", error));
    return sg_top_read(&request->top, settings, error);
}
