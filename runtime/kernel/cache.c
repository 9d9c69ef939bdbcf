#include "runtime/kernel/cache.h"

#include "base/file.h"
#include "base/memory.h"
#include "runtime/kernel/cache_folder.h"
#include "runtime/kernel/compiler.h"

#include <dlfcn.h>

static uint64_t key_of(const sg_sources *sources, const sg_compiler *compiler) {
    sg_text text = {0};
    sg_compiler_describe(&text, compiler);
    for (int i = 0; i < sources->count; i++) {
        sg_text_add(&text, sg_text_string(&sources->files[i].content));
    }
    const uint64_t key = sg_hash(text.bytes, text.length);
    sg_text_clear(&text);
    return key;
}

static sg_status open_library(sg_loaded_kernel *loaded, const char *path, sg_error *error) {
    loaded->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    loaded->kernel = loaded->library != NULL ? dlsym(loaded->library, "kernel_descriptor") : NULL;
    if (loaded->kernel != NULL) {
        return SG_OK;
    }
    sg_error_set(error,
                 "cannot load what the C compiler made of the kernel (%s); check CC, or set "
                 "SPLITGEN_CACHE to a folder where programs may run",
                 dlerror());
    sg_kernel_unload(loaded);
    return SG_ENVIRONMENT;
}

static bool open_cached(sg_loaded_kernel *loaded, const char *cache, uint64_t key) {
    char *entry = sg_cache_entry(cache, key);
    sg_error ignored;
    const bool is_open =
        sg_cache_holds(entry, key) && open_library(loaded, entry, &ignored) == SG_OK;
    sg_free(entry);
    return is_open;
}

/* `cache` is NULL where there is none. */
static sg_status build_and_open(sg_loaded_kernel *loaded, const char *cache,
                                const sg_sources *sources, const sg_compiler *compiler,
                                double deadline, sg_observer *observer, sg_error *error) {
    char *workshop = NULL;
    if (sg_scratch_make(&workshop, cache, error) != SG_OK) {
        return SG_FAIL(error, SG_ENVIRONMENT,
                       "%.1500s; set SPLITGEN_CACHE to a folder to compile in", error->message);
    }
    char *library = sg_format("%s/kernel.so", workshop);
    sg_status status = sg_sources_write(workshop, sources, error);
    if (status == SG_OK) {
        status = sg_compiler_build(compiler, workshop, deadline, observer, error);
    }
    if (status == SG_OK) {
        status = open_library(loaded, library, error);
    }
    if (status == SG_OK && cache != NULL) {
        sg_cache_store(cache, library, key_of(sources, compiler));
    }
    sg_scratch_remove(workshop);
    sg_free(library);
    sg_free(workshop);
    return status;
}

sg_status sg_kernel_load(sg_loaded_kernel *loaded, const sg_sources *sources, double deadline,
                         sg_observer *observer, sg_error *error) {
    *loaded = (sg_loaded_kernel){0};
    sg_compiler compiler;
    SG_TRY(sg_compiler_find(&compiler, error));
    char *cache = sg_cache_open(observer);
    sg_status status = SG_OK;
    if (cache == NULL || !open_cached(loaded, cache, key_of(sources, &compiler))) {
        status = build_and_open(loaded, cache, sources, &compiler, deadline, observer, error);
    }
    sg_free(cache);
    sg_compiler_clear(&compiler);
    return status;
}

void sg_kernel_unload(sg_loaded_kernel *loaded) {
    if (loaded->library != NULL) {
        dlclose(loaded->library);
    }
    *loaded = (sg_loaded_kernel){0};
}
