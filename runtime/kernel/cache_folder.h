/* The folder in which compiled kernels are kept: whose it is, what in it is whole, and its size. */
#ifndef SG_RUNTIME_KERNEL_CACHE_FOLDER_H
#define SG_RUNTIME_KERNEL_CACHE_FOLDER_H

#include "runtime/observer.h"

#include <stdint.h>

/* A new string; NULL if there is no folder that this user owns and nobody else can write. */
char *sg_cache_open(sg_observer *observer);

/* A new string: where the kernel with this key belongs. */
char *sg_cache_entry(const char *cache, uint64_t key);

/* Whether the entry is as it was stored, and so safe to load. It then counts as used. */
bool sg_cache_holds(const char *entry, uint64_t key);

/* Moves a library into the cache, and makes room. Failure only means that it is compiled again. */
void sg_cache_store(const char *cache, const char *library, uint64_t key);

#endif
