#include "base/embedded.h"

#include <string.h>

const char *sg_embedded_find(const sg_embedded_file *folder, const char *path) {
    while (folder->path != NULL && strcmp(folder->path, path) != 0) {
        folder++;
    }
    return folder->content;
}
