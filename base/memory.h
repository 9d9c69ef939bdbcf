/* Allocation goes through FLINT's allocator. GMP and FLINT cannot report exhaustion to a caller, so
 * sizes are limited up front and the program installs one handler for all three (cli/process.c). */
#ifndef SG_BASE_MEMORY_H
#define SG_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed and never NULL, also for a count of 0. */
void *sg_alloc(size_t count, size_t size) __attribute__((returns_nonnull));
void *sg_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
void sg_free(void *block);

/* NULL stays NULL. */
char *sg_strdup(const char *text);

#define SG_NEW(type, count) ((type *)sg_alloc((size_t)(count), sizeof(type)))
#define SG_RESIZE(type, block, count) ((type *)sg_resize(block, (size_t)(count), sizeof(type)))
#define SG_COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
