#include "cli/report/report.h"

#include "base/memory.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"

#include <math.h>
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
    printf(" %9s  %-28s  %s\n", "stable to", "kind", "credit");
}

static void print_figure(double figure, int width, int digits) {
    if (isfinite(figure)) {
        printf(" %*.*g", width, digits, figure);
    } else {
        printf(" %*s", width, isnan(figure) ? "-" : "unstable");
    }
}

static void print_credit(const sg_catalog_entry *entry) {
    printf("  %s", entry->scheme.credit ? entry->scheme.credit : "");
    for (int rank = 0; sg_catalog_alias(entry->index, rank) != NULL; rank++) {
        printf("%s%s", rank == 0 ? "; also called " : ", ", sg_catalog_alias(entry->index, rank));
    }
    putchar('\n');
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
    print_figure(entry->stability_limit, 9, 4);
    /* The heading of the processed schemes names no structure. */
    const sg_traits *kind = sg_kind_traits(table->structure.kind);
    const bool names_kind = sg_scheme_has_processor(scheme) && kind->assumption != NULL;
    char *traits = sg_format("%s%s%s%s%s%s",
                             strcmp(entry->symmetry, "none") == 0 ? "general" : entry->symmetry,
                             sg_table_is_real(table) ? "" : ", complex",
                             scheme->pair_kind == SG_PAIR_NONE ? "" : ", pair",
                             names_kind ? ", " : "", names_kind ? kind->name : "",
                             names_kind && table->structure.has_gradient ? ", gradient" : "");
    printf("  %-28s", traits);
    sg_free(traits);
    print_credit(entry);
}

static void print_by_class(const sg_catalog_entry *entries, int count, int width) {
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

static void print_sorted(const sg_listing *listing, int width) {
    const sg_catalog_filter *filter = &listing->filter;
    printf("%-*s %-11s %3s %7s %5s %9s %8s", width, "name", "structure", "ops", "order", "kicks",
           "stable to", "per kick");
    printf("%*s  credit\n", filter->has_measure ? 12 : 0,
           filter->has_measure ? sg_measure_names[filter->measure.kind] : "");
    for (int i = 0; i < listing->count; i++) {
        const sg_catalog_entry *entry = &listing->entries[i];
        const sg_table *table = &entry->scheme.table;
        const double kicks = table->operators == 2 ? sg_table_kicks(table) : (double)NAN;
        printf("%-*s %-11s %3d %7s", width, entry->scheme.name,
               sg_catalog_class_names[entry->class], table->operators,
               sg_order_list(&table->structure, entry->scheme.order).text);
        print_figure(kicks, 5, 3);
        print_figure(entry->stability_limit, 9, 4);
        print_figure(entry->stability_limit / kicks, 8, 3);
        if (filter->has_measure) {
            print_figure(entry->objective, 11, 4);
        }
        print_credit(entry);
    }
}

void cli_catalog_print(const sg_listing *listing) {
    int width = (int)strlen("found by splitgen");
    for (int i = 0; i < listing->count; i++) {
        width = FLINT_MAX(width, (int)strlen(listing->entries[i].scheme.name));
    }
    if (listing->filter.sort == SG_BY_CLASS) {
        print_by_class(listing->entries, listing->count, width);
    } else {
        print_sorted(listing, width);
    }
}
