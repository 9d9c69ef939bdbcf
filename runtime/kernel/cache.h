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

sg_status sg_kernel_load(sg_loaded_kernel *loaded, const sg_sources *sources, sg_observer *observer,
                         sg_error *error);
void sg_kernel_unload(sg_loaded_kernel *loaded);

#endif
