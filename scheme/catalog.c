#include "scheme/catalog.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "scheme/tables/read.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

enum { NAME_SIZE = 128, NEAREST_NAMES = 3 };

typedef struct {
    char text[NAME_SIZE];
} entry_name;

/* The file's name without its folder and extension. */
static entry_name name_of(int index) {
    const char *file = basename(sg_embedded_catalog[index].path);
    const char *extension = strrchr(file, '.');
    entry_name name;
    snprintf(name.text, sizeof name.text, "%.*s", extension ? (int)(extension - file) : -1, file);
    return name;
}

int sg_catalog_count(void) {
    int count = 0;
    while (sg_embedded_catalog[count].path) {
        count++;
    }
    return count;
}

int sg_catalog_find(const char *name) {
    for (int i = 0; sg_embedded_catalog[i].path; i++) {
        if (strcasecmp(name_of(i).text, name) == 0) {
            return i;
        }
    }
    return -1;
}

bool sg_catalog_is_published(int index) {
    static const char folder[] = "published/";
    return strncmp(sg_embedded_catalog[index].path, folder, strlen(folder)) == 0;
}

sg_status sg_catalog_load(sg_scheme *scheme, int index, sg_error *error) {
    const char *content = sg_embedded_catalog[index].content;
    return sg_scheme_parse(scheme, content, strlen(content), error);
}

void sg_catalog_format_nearest(sg_text *text, const char *name) {
    const int count = sg_catalog_count();
    int *distances = SG_NEW(int, count);
    entry_name typed;
    snprintf(typed.text, sizeof typed.text, "%s", name);
    for (int i = 0; i < count; i++) {
        const entry_name known = name_of(i);
        /* A name that holds what was typed is as near as one slip, however long it is. */
        const int edits = sg_edit_distance(known.text, typed.text);
        distances[i] = (strcasestr(known.text, typed.text) ? 1 : edits) * NAME_SIZE + edits;
    }
    for (int shown = 0; shown < NEAREST_NAMES && shown < count; shown++) {
        int nearest = 0;
        for (int i = 1; i < count; i++) {
            nearest = distances[i] < distances[nearest] ? i : nearest;
        }
        sg_text_printf(text, "%s%s", shown > 0 ? ", " : "", name_of(nearest).text);
        distances[nearest] = INT_MAX;
    }
    sg_free(distances);
}
