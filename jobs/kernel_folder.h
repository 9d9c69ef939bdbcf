/* The job `generate`. A search leaves the same folder in its campaign. */
#ifndef SG_JOBS_KERNEL_FOLDER_H
#define SG_JOBS_KERNEL_FOLDER_H

#include "algebra/problem/system.h"

typedef struct {
    sg_system system;
    const char *directory;
    const char *prefix;
} sg_generate_request;

/* Writes the kernel and what builds it into `solver`. Refuses to replace a file that splitgen did
 * not make. */
sg_status sg_kernel_folder_write(const char *directory, const sg_system *system, const char *prefix,
                                 sg_error *error);

typedef struct {
    const char *directory; /* the request's */
    int unknowns;
    int conditions;
    int leading_terms;
} sg_generated_kernel;

sg_status sg_generate(sg_generated_kernel *kernel, const sg_generate_request *request,
                      sg_error *error);

#endif
