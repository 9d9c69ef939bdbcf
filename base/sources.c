#include "base/sources.h"

#include "base/file.h"
#include "base/memory.h"

#include <string.h>

sg_status sg_sources_write(const char *directory, const sg_sources *sources, sg_error *error) {
    sg_status status = sg_directory_create(directory, error);
    for (int i = 0; i < sources->count && status == SG_OK; i++) {
        char *path = sg_format("%s/%s", directory, sources->files[i].name);
        char *slash = strrchr(path, '/');
        *slash = '\0';
        status = sg_directory_create(path, error);
        *slash = '/';
        if (status == SG_OK) {
            status = sg_file_write(path, &sources->files[i].content, error);
        }
        sg_free(path);
    }
    return status;
}

void sg_sources_clear(sg_sources *sources) {
    for (int i = 0; i < sources->count; i++) {
        sg_text_clear(&sources->files[i].content);
    }
    sources->count = 0;
}
