/* A private folder for a piece of work. */
#ifndef SG_BASE_SCRATCH_H
#define SG_BASE_SCRATCH_H

#include "base/error.h"

#define SG_SCRATCH_PREFIX "splitgen-"

/* Within `parent`, or TMPDIR if that is NULL. The folder's path is a new string. */
sg_status sg_scratch_make(char **folder, const char *parent, sg_error *error);

/* With all that it holds. */
void sg_scratch_remove(const char *folder);

#endif
