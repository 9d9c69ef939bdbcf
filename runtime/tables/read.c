#include "runtime/tables/read.h"

#include "common/scheme_json.h"

sg_status sg_scheme_parse(sg_scheme *scheme, const char *bytes, size_t length, sg_error *error) {
    json_error_t fault;
    json_t *object = json_loadb(bytes, length, JSON_REJECT_DUPLICATES, &fault);
    if (!object) {
        return SG_FAIL(error, SG_INVALID, "line %d: %s", fault.line, fault.text);
    }
    const sg_status status = sg_scheme_from_json(scheme, object, error);
    json_decref(object);
    return status;
}
