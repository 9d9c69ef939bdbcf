#include "jobs/kernel_folder.h"

#include "base/memory.h"
#include "gen/kernel/emit.h"

#include <dlfcn.h>
#include <libgen.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

static sg_status check_replaceable(const char *directory, const char *name, sg_error *error) {
    char *path = sg_format("%s/%s", directory, name);
    FILE *file = fopen(path, "re");
    char first_line[64] = "";
    sg_status status = SG_OK;
    if (file != NULL) {
        if (fgets(first_line, sizeof first_line, file) != NULL &&
            strstr(first_line, "Made by: splitgen") == NULL) {
            status = SG_FAIL(error, SG_INVALID,
                             "%s was not made by splitgen and would be replaced; choose another "
                             "folder with -o",
                             path);
        }
        fclose(file);
    }
    sg_free(path);
    return status;
}

/* Of the program or shared library that holds this code. For free; NULL if it is gone. */
static char *own_path(void) {
    static const char marker = 0;
    Dl_info unused;
    struct link_map *object = NULL;
    const bool is_shared = dladdr1(&marker, &unused, (void **)&object, RTLD_DL_LINKMAP) != 0 &&
                           object->l_name[0] != '\0';
    return realpath(is_shared ? object->l_name : "/proc/self/exe", NULL);
}

sg_status sg_kernel_folder_write(const char *directory, const sg_system *system, const char *prefix,
                                 sg_error *error) {
    /* The CMake package lies beside the program in a build tree, and under the prefix above it in
     * an installation. */
    char *program = own_path();
    char *beside = program != NULL ? dirname(program) : NULL;
    char *above = sg_strdup(beside);
    const char *const hints[] = {beside, above != NULL ? dirname(above) : NULL, NULL};

    sg_sources sources = {0};
    sg_status status = sg_kernel_emit_folder(&sources, system, prefix, hints, error);
    for (int i = 0; i < sources.count && status == SG_OK; i++) {
        status = check_replaceable(directory, sources.files[i].name, error);
    }
    if (status == SG_OK) {
        status = sg_sources_write(directory, &sources, error);
    }
    sg_sources_clear(&sources);
    sg_free(above);
    free(program);
    return status;
}

sg_status sg_generate(sg_generated_kernel *kernel, const sg_generate_request *request,
                      sg_error *error) {
    const sg_system *system = &request->system;
    *kernel = (sg_generated_kernel){request->directory, system->unknowns, system->conditions.count,
                                    system->leading.count};
    return sg_kernel_folder_write(request->directory, system, request->prefix, error);
}
