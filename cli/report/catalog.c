#include "cli/report/report.h"

#include "base/memory.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"

#include <string.h>

static const char *const titles[] = {
    [SG_FOR_GENERAL] = "For any operators",
    [SG_FOR_RKN] = "For a drift and a kick; the orders hold under rkn",
    [SG_FOR_GRADIENT] = ("For a drift and a kick with force gradients, each counted as one more "
                         "kick; the orders hold under rkn"),
    [SG_FOR_GENERALIZED] = "For a small perturbation B; the orders are generalized orders",
    [SG_FOR_PROCESSING] = "With a processor; the orders and errors are effective ones"};

static void print_heading(const sg_catalog_entry *entry, int width) {
    printf("%-*s ", width, entry->is_published ? "published" : "found by splitgen");
    if (entry->class == SG_FOR_GENERAL) {
        printf("%3s %5s %6s %4s %11s %11s", "ops", "order", "stages", "cost", "LEM", "random");
    } else {
        printf("%9s %6s %5s %11s", "order", "stages", "kicks",
               entry->class == SG_FOR_PROCESSING
                   ? "error"
                   : sg_structure_traits(&entry->scheme.table.structure).measure_label);
    }
    printf("  %-28s  %s\n", "kind", "credit");
}

static void print_entry(const sg_catalog_entry *entry, int width) {
    const sg_scheme *scheme = &entry->scheme;
    const sg_table *table = &scheme->table;
    printf("%-*s ", width, scheme->name);
    if (entry->class == SG_FOR_GENERAL) {
        printf("%3d %5d %6d %4d %11.6g %11.6g", table->operators, scheme->order, table->stages,
               sg_table_exponentials(table), entry->measures[SG_LEM], entry->measures[SG_RANDOM]);
    } else {
        printf("%9s %6d %5d %11.6g", sg_order_list(&table->structure, scheme->order).text,
               table->stages, sg_table_kicks(table), entry->own_measure);
    }
    /* The heading of the processed schemes names no structure. */
    const sg_traits *kind = sg_kind_traits(table->structure.kind);
    const bool names_kind = sg_scheme_has_processor(scheme) && kind->assumption != NULL;
    char *traits = sg_format("%s%s%s%s%s%s",
                             strcmp(entry->symmetry, "none") == 0 ? "general" : entry->symmetry,
                             sg_table_is_real(table) ? "" : ", complex",
                             scheme->pair_kind == SG_PAIR_NONE ? "" : ", pair",
                             names_kind ? ", " : "", names_kind ? kind->name : "",
                             names_kind && table->structure.has_gradient ? ", gradient" : "");
    printf("  %-28s  %s", traits, scheme->credit ? scheme->credit : "");
    sg_free(traits);
    for (int rank = 0; sg_catalog_alias(entry->index, rank) != NULL; rank++) {
        printf("%s%s", rank == 0 ? "; also called " : ", ", sg_catalog_alias(entry->index, rank));
    }
    putchar('\n');
}

void cli_catalog_print(const sg_catalog_entry *entries, int count) {
    int width = (int)strlen("found by splitgen");
    for (int i = 0; i < count; i++) {
        width = FLINT_MAX(width, (int)strlen(entries[i].scheme.name));
    }
    for (int i = 0; i < count; i++) {
        const bool opens_class = i == 0 || entries[i].class != entries[i - 1].class;
        if (opens_class) {
            printf("%s%s:\n", i > 0 ? "\n" : "", titles[entries[i].class]);
        }
        if (opens_class || entries[i].is_published != entries[i - 1].is_published) {
            putchar('\n');
            print_heading(&entries[i], width);
        }
        print_entry(&entries[i], width);
    }
}
