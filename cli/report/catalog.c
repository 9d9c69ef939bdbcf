#include "cli/report/catalog.h"

#include "base/memory.h"
#include "scheme/sequence.h"

#include <string.h>

static void print_entry(const sg_catalog_entry *entry, int width) {
    const sg_scheme *scheme = &entry->scheme;
    char *traits =
        sg_format("%s%s%s", strcmp(entry->symmetry, "none") == 0 ? "general" : entry->symmetry,
                  sg_table_is_real(&scheme->table) ? "" : ", complex",
                  scheme->pair_kind == SG_PAIR_NONE ? "" : ", pair");
    printf("%-*s %3d %5d %6d %4d %11.6g %11.6g  %-28s  %s\n", width, scheme->name,
           scheme->table.operators, scheme->order, scheme->table.stages,
           sg_table_cost(&scheme->table), entry->measures[SG_LEM], entry->measures[SG_RANDOM],
           traits, scheme->credit ? scheme->credit : "");
    sg_free(traits);
}

void cli_catalog_print(const sg_catalog_entry *entries, int count) {
    int width = (int)strlen("found by splitgen");
    for (int i = 0; i < count; i++) {
        width = FLINT_MAX(width, (int)strlen(entries[i].scheme.name));
    }
    for (int i = 0; i < count; i++) {
        if (i == 0 || entries[i].is_published != entries[i - 1].is_published) {
            printf("%s%-*s %3s %5s %6s %4s %11s %11s  %-28s  %s\n", i > 0 ? "\n" : "", width,
                   entries[i].is_published ? "published" : "found by splitgen", "ops", "order",
                   "stages", "cost", "LEM", "random", "kind", "credit");
        }
        print_entry(&entries[i], width);
    }
}
