#include "jobs/search/driver.h"

#include "jobs/load.h"

sg_status sg_driver_init(sg_driver *driver, const sg_host *host, const sg_criteria *criteria,
                         const sg_effort *effort, sg_error *error) {
    *driver = (sg_driver){.host = *host, .criteria = *criteria, .effort = *effort};
    return effort->from != NULL ? sg_scheme_load(&driver->from, effort->from, error) : SG_OK;
}

void sg_driver_clear(sg_driver *driver) {
    sg_scheme_clear(&driver->from);
}
