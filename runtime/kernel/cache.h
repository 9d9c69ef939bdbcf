/* Compiles and loads kernels. They are built from sources in memory and kept in the user's own
 * cache, never taken from a campaign's folder. */
#ifndef SG_RUNTIME_KERNEL_CACHE_H
#define SG_RUNTIME_KERNEL_CACHE_H

#include "base/sources.h"
#include "runtime/observer.h"

#include <splitgen/kernel.h>

typedef struct {
    void *library;
    const splitgen_kernel *kernel;
} sg_loaded_kernel;

/* SG_NEGATIVE if the observer or the deadline ends the compiler: see sg_compiler_build. */
sg_status sg_kernel_load(sg_loaded_kernel *loaded, const sg_sources *sources, double deadline,
                         sg_observer *observer, sg_error *error);
void sg_kernel_unload(sg_loaded_kernel *loaded);

#endif
