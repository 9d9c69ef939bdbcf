#include "base/scratch.h"

#include "base/memory.h"
#include "base/text.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

sg_status sg_scratch_make(char **folder, const char *parent, sg_error *error) {
    parent = parent != NULL ? parent : getenv("TMPDIR");
    parent = parent != NULL && *parent != '\0' ? parent : "/tmp";
    *folder = sg_format("%s/" SG_SCRATCH_PREFIX "XXXXXX", parent);
    if (mkdtemp(*folder) != NULL) {
        return SG_OK;
    }
    sg_error_set(error, "cannot make a folder in %s: %s", parent, strerror(errno));
    sg_free(*folder);
    *folder = NULL;
    return SG_ENVIRONMENT;
}

static int remove_entry(const char *path, const struct stat *entry, int kind, struct FTW *walk) {
    (void)entry;
    (void)kind;
    (void)walk;
    remove(path);
    return 0;
}

void sg_scratch_remove(const char *folder) {
    nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS);
}
