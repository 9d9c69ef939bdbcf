#include "base/memory.h"

#include "base/flint.h"

#include <string.h>

void *sg_alloc(size_t count, size_t size) {
    return flint_calloc(count > 0 ? count : 1, size);
}

void *sg_resize(void *block, size_t count, size_t size) {
    return flint_realloc(block, (count > 0 ? count : 1) * size);
}

void sg_free(void *block) {
    flint_free(block);
}

char *sg_strdup(const char *text) {
    if (text == NULL) {
        return NULL;
    }
    const size_t size = strlen(text) + 1;
    return memcpy(sg_alloc(size, 1), text, size);
}
