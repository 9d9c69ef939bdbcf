#include "runtime/kernel/cache.h"

#include "base/file.h"
#include "base/memory.h"
#include "runtime/kernel/compiler.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *setting(const char *name) {
    const char *value = getenv(name);
    return value != NULL && *value != '\0' ? value : NULL;
}

/* A new string; NULL if there is no folder that this user owns and nobody else can write. */
static char *open_cache(void) {
    char *path = NULL;
    if (setting("SPLITGEN_CACHE") != NULL) {
        path = sg_strdup(setting("SPLITGEN_CACHE"));
    } else if (setting("XDG_CACHE_HOME") != NULL) {
        path = sg_format("%s/splitgen", setting("XDG_CACHE_HOME"));
    } else if (setting("HOME") != NULL) {
        path = sg_format("%s/.cache/splitgen", setting("HOME"));
    } else {
        return NULL;
    }
    sg_error ignored;
    if (!sg_path_exists(path) && sg_directory_create(path, &ignored) == SG_OK) {
        chmod(path, 0700);
    }
    struct stat folder;
    if (stat(path, &folder) != 0 || !S_ISDIR(folder.st_mode) || folder.st_uid != geteuid() ||
        (folder.st_mode & S_IWOTH) != 0 || access(path, W_OK) != 0) {
        sg_free(path);
        return NULL;
    }
    return path;
}

static char *entry_path(const char *cache, const sg_sources *sources, const sg_compiler *compiler) {
    sg_text key = {0};
    sg_compiler_describe(&key, compiler);
    for (int i = 0; i < sources->count; i++) {
        sg_text_add(&key, sg_text_string(&sources->files[i].content));
    }
    char *path = sg_format("%s/kernel-%016" PRIx64 ".so", cache, sg_hash(key.bytes, key.length));
    sg_text_clear(&key);
    return path;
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

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

/* A library that a crash had cut short would crash whoever loads it. */
static void publish(const char *library, const char *entry) {
    const int file = open(library, O_RDONLY | O_CLOEXEC);
    if (file >= 0) {
        if (fsync(file) == 0) {
            rename(library, entry);
        }
        close(file);
    }
}

/* `entry` is NULL where there is no cache. */
static sg_status build_and_open(sg_loaded_kernel *loaded, const char *parent, const char *entry,
                                const sg_sources *sources, const sg_compiler *compiler,
                                sg_observer *observer, sg_error *error) {
    char *workshop = sg_format("%s/splitgen-XXXXXX", parent);
    if (mkdtemp(workshop) == NULL) {
        sg_free(workshop);
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot compile in %s: %s; set SPLITGEN_CACHE",
                       parent, strerror(errno));
    }
    char *library = sg_format("%s/kernel.so", workshop);
    sg_status status = sg_sources_write(workshop, sources, error);
    if (status == SG_OK) {
        status = sg_compiler_build(compiler, workshop, observer, error);
    }
    if (status == SG_OK) {
        status = open_library(loaded, library, error);
    }
    if (status == SG_OK && entry != NULL) {
        publish(library, entry);
    }
    nftw(workshop, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
    sg_free(library);
    sg_free(workshop);
    return status;
}

sg_status sg_kernel_load(sg_loaded_kernel *loaded, const sg_sources *sources, sg_observer *observer,
                         sg_error *error) {
    *loaded = (sg_loaded_kernel){0};
    sg_compiler compiler;
    SG_TRY(sg_compiler_find(&compiler, error));
    char *cache = open_cache();
    char *entry = cache != NULL ? entry_path(cache, sources, &compiler) : NULL;
    sg_status status = SG_OK;
    if (entry == NULL || open_library(loaded, entry, error) != SG_OK) {
        const char *scratch = setting("TMPDIR") != NULL ? setting("TMPDIR") : "/tmp";
        status = build_and_open(loaded, cache != NULL ? cache : scratch, entry, sources, &compiler,
                                observer, error);
    }
    sg_free(entry);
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
