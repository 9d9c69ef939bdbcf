#include "scheme/catalog.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "scheme/scheme_json.h"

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

/* The names that people use. */
static const struct {
    const char *alias;
    const char *name;
} aliases[] = {{"leapfrog", "strang"},        {"verlet", "strang"},
               {"forest-ruth", "yoshida-4"},  {"triple-jump", "yoshida-4"},
               {"omf2", "mclachlan-s-m2-o2"}, {"omf4", "omelyan-4mn5fv"}};

const char *sg_catalog_alias(int index, int rank) {
    for (int i = 0; i < SG_COUNT(aliases); i++) {
        if (strcmp(aliases[i].name, name_of(index).text) == 0 && rank-- == 0) {
            return aliases[i].alias;
        }
    }
    return NULL;
}

int sg_catalog_find(const char *name) {
    for (int i = 0; i < SG_COUNT(aliases); i++) {
        name = strcasecmp(aliases[i].alias, name) == 0 ? aliases[i].name : name;
    }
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
    return sg_scheme_parse_json(scheme, NULL, content, error);
}

/* A name that holds what was typed is as near as one typo, however long it is. */
static int distance_between(const char *known, const char *typed) {
    const int edits = sg_edit_distance(known, typed);
    return (strcasestr(known, typed) ? 1 : edits) * NAME_SIZE + edits;
}

void sg_catalog_format_nearest(sg_text *text, const char *name) {
    const int count = sg_catalog_count();
    int *distances = SG_NEW(int, count);
    entry_name *nearest_names = SG_NEW(entry_name, count);
    entry_name typed;
    snprintf(typed.text, sizeof typed.text, "%s", name);
    for (int i = 0; i < count; i++) {
        nearest_names[i] = name_of(i);
        distances[i] = distance_between(nearest_names[i].text, typed.text);
        const char *alias = NULL;
        for (int rank = 0; (alias = sg_catalog_alias(i, rank)) != NULL; rank++) {
            if (distance_between(alias, typed.text) < distances[i]) {
                distances[i] = distance_between(alias, typed.text);
                snprintf(nearest_names[i].text, NAME_SIZE, "%s", alias);
            }
        }
    }
    for (int shown = 0; shown < NEAREST_NAMES && shown < count; shown++) {
        int nearest = 0;
        for (int i = 1; i < count; i++) {
            nearest = distances[i] < distances[nearest] ? i : nearest;
        }
        sg_text_printf(text, "%s%s", shown > 0 ? ", " : "", nearest_names[nearest].text);
        distances[nearest] = INT_MAX;
    }
    sg_free(nearest_names);
    sg_free(distances);
}
