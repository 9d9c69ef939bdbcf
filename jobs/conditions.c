#include "jobs/conditions.h"

#include "base/file.h"
#include "gen/conditions/write.h"

static bool wants_stop(void *observer) {
    return sg_observer_tell(observer, SPLITGEN_WORKING);
}

static ssize_t append(void *text, const char *bytes, size_t length) {
    sg_text_append(text, bytes, length);
    return (ssize_t)length;
}

static sg_status open_text(sg_output *output, sg_text *text, sg_error *error) {
    *output =
        (sg_output){.stream = fopencookie(text, "w", (cookie_io_functions_t){.write = append})};
    return output->stream != NULL
               ? SG_OK
               : SG_FAIL(error, SG_ENVIRONMENT, "there is no memory for the conditions");
}

sg_status sg_conditions_write(sg_text *text, const sg_conditions_request *request,
                              sg_observer *observer, sg_error *error) {
    sg_expansion expansion;
    SG_TRY(sg_expansion_init(&expansion, &request->system, request->has_leading,
                             (uint64_t)request->max_terms, error));
    sg_output output;
    sg_status status = text != NULL ? open_text(&output, text, error)
                                    : sg_output_open(&output, request->path, error);
    if (status == SG_OK) {
        status = sg_expansion_write(output.stream, &expansion, request->format,
                                    (sg_stop_check){wants_stop, observer}, error);
        status = sg_output_close(&output, status, error);
    }
    sg_expansion_clear(&expansion);
    return status;
}
