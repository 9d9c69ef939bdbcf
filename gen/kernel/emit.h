/* The files of a generated kernel. The same request gives the same bytes. */
#ifndef SG_GEN_KERNEL_EMIT_H
#define SG_GEN_KERNEL_EMIT_H

#include "algebra/problem/system.h"
#include "base/sources.h"

#define SG_DEFAULT_PREFIX "kernel"

/* Fills empty sources with a folder that builds into `solver`. `package_hints` are the folders in
 * which its CMakeLists.txt looks for splitgen, NULL-terminated. */
sg_status sg_kernel_emit_folder(sg_sources *sources, const sg_system *system, const char *prefix,
                                const char *const *package_hints, sg_error *error);

/* Fills empty sources with just what one search loads: descriptor.c, which defines
 * kernel_descriptor with one program for these rows, and the headers that it includes. */
sg_status sg_kernel_emit_loadable(sg_sources *sources, const sg_system *system,
                                  const sg_forms *rows, sg_error *error);

#endif
