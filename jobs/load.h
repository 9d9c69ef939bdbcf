#ifndef SG_JOBS_LOAD_H
#define SG_JOBS_LOAD_H

#include "scheme/scheme.h"

/* Loads a SCHEME argument into an empty scheme: a file, "-", a catalog name, DIR or DIR:N. */
sg_status sg_scheme_load(sg_scheme *scheme, const char *argument, sg_error *error);

#endif
