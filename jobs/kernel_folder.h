#ifndef SG_JOBS_KERNEL_FOLDER_H
#define SG_JOBS_KERNEL_FOLDER_H

#include "algebra/problem/system.h"

/* Writes the kernel and what builds it into `solver`. Refuses to replace a file that splitgen did
 * not make. */
sg_status sg_kernel_folder_write(const char *directory, const sg_system *system, const char *prefix,
                                 sg_error *error);

#endif
