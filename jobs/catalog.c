#include "jobs/catalog.h"

#include "base/memory.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"
#include "scheme/shape.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *const sg_catalog_class_names[] = {"general",     "rkn",       "gradient",
                                              "generalized", "processed", NULL};

const char *const sg_catalog_sort_names[] = {"objective", "stability_limit",
                                             "stability_limit_per_kick", NULL};

static sg_catalog_class class_of(const sg_scheme *scheme) {
    const sg_structure *structure = &scheme->table.structure;
    const char *name = sg_scheme_has_processor(scheme) ? "processed"
                       : structure->has_gradient       ? "gradient"
                                                       : sg_kind_traits(structure->kind)->name;
    sg_catalog_class class = 0;
    while (class < SG_FOR_ANY && strcmp(sg_catalog_class_names[class], name) != 0) {
        class ++;
    }
    return class;
}

static sg_status describe(sg_catalog_entry *entry, sg_error *error) {
    const sg_table *table = &entry->scheme.table;
    const sg_shape shape =
        sg_shape_find(NULL, table, sg_shape_tolerance(table, SG_DEFAULT_TOLERANCE));
    entry->symmetry = sg_shape_symmetry(&shape);
    entry->class = class_of(&entry->scheme);
    const sg_table general = sg_table_view(table, SG_ANY_OPERATORS);
    int order = entry->scheme.order;
    if (entry->class != SG_FOR_GENERAL) {
        entry->own_measure = sg_table_lem(table, order);
        order = sg_table_order_up_to(&general, order, 0).order;
    }
    for (sg_measure_kind kind = SG_LEM; kind < SG_OMELYAN; kind++) {
        SG_TRY(sg_table_measure(&entry->measures[kind], &general, order, &(sg_measure){kind, 0},
                                error));
    }
    return SG_OK;
}

/* Fails where the filter's figures are undefined for the scheme. */
static sg_status rank(sg_catalog_entry *entry, const sg_catalog_filter *filter, sg_error *error) {
    const sg_table *table = &entry->scheme.table;
    entry->stability_limit = sg_table_stability_limit(table);
    if (filter->has_measure) {
        SG_TRY(sg_table_measure(&entry->objective, table, entry->scheme.order, &filter->measure,
                                error));
    }
    if (filter->sort == SG_BY_OBJECTIVE) {
        /* Norms of different error terms cannot be compared. */
        const bool is_norm = filter->measure.kind != SG_ENERGY;
        entry->sort_keys[0] = table->operators;
        entry->sort_keys[1] = is_norm ? entry->scheme.order : 0;
        entry->sort_keys[2] = fmin(entry->objective, DBL_MAX);
    } else if (filter->sort != SG_BY_CLASS) {
        const int kicks = filter->sort == SG_BY_STABILITY_LIMIT ? 1 : sg_table_kicks(table);
        entry->sort_keys[0] = -entry->stability_limit / kicks;
    }
    return isnan(entry->sort_keys[0])
               ? SG_FAIL(error, SG_INVALID,
                         "only real schemes of two operators have a stability limit")
               : SG_OK;
}

static int compare_entries(const void *first_entry, const void *second_entry) {
    const sg_catalog_entry *first = first_entry;
    const sg_catalog_entry *second = second_entry;
    const double differences[] = {first->sort_keys[0] - second->sort_keys[0],
                                  first->sort_keys[1] - second->sort_keys[1],
                                  first->sort_keys[2] - second->sort_keys[2],
                                  (int)first->class - (int)second->class,
                                  second->is_published - first->is_published,
                                  first->scheme.table.operators - second->scheme.table.operators,
                                  first->scheme.order - second->scheme.order,
                                  first->scheme.table.stages - second->scheme.table.stages,
                                  first->own_measure - second->own_measure,
                                  first->measures[SG_LEM] - second->measures[SG_LEM]};
    for (int i = 0; i < SG_COUNT(differences); i++) {
        if (differences[i] != 0) {
            return differences[i] < 0 ? -1 : 1;
        }
    }
    return strcmp(first->scheme.name, second->scheme.name);
}

static bool is_wanted(const sg_scheme *scheme, const sg_catalog_filter *filter) {
    const sg_catalog_class class = class_of(scheme);
    const bool is_of_class = filter->class == SG_FOR_ANY || filter->class == class ||
                             (filter->class == SG_FOR_RKN && class == SG_FOR_GRADIENT);
    return is_of_class && (filter->order == 0 || scheme->order == filter->order) &&
           (filter->operators == 0 || scheme->table.operators == filter->operators) &&
           (filter->kicks == 0 ||
            (scheme->table.operators == 2 && sg_table_kicks(&scheme->table) == filter->kicks));
}

sg_status sg_catalog_list(sg_listing *listing, const sg_catalog_filter *filter, sg_error *error) {
    *listing =
        (sg_listing){.entries = SG_NEW(sg_catalog_entry, sg_catalog_count()), .filter = *filter};
    sg_error undefined = {{0}};
    for (int i = 0; i < sg_catalog_count(); i++) {
        sg_catalog_entry *entry = &listing->entries[listing->count];
        SG_TRY(sg_catalog_load(&entry->scheme, i, error));
        if (!is_wanted(&entry->scheme, filter) || rank(entry, filter, &undefined) != SG_OK) {
            sg_scheme_clear(&entry->scheme);
            continue;
        }
        listing->count++;
        entry->index = i;
        entry->is_published = sg_catalog_is_published(i);
        SG_TRY(describe(entry, error));
    }
    qsort(listing->entries, (size_t)listing->count, sizeof(sg_catalog_entry), compare_entries);
    if (listing->count == 0 && undefined.message[0] != '\0') {
        return SG_FAIL(error, SG_INVALID, "%s", undefined.message);
    }
    if (listing->count == 0) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the catalog has no such scheme; `splitgen search` finds new ones, and "
                       "`splitgen lift` takes any to more operators");
    }
    return SG_OK;
}

void sg_listing_clear(sg_listing *listing) {
    for (int i = 0; i < listing->count; i++) {
        sg_scheme_clear(&listing->entries[i].scheme);
    }
    sg_free(listing->entries);
}
