#include "cli/report/catalog.h"
#include "base/memory.h"
#include "base/options.h"
#include "cli/report/json.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"
#include "scheme/catalog.h"
#include "scheme/shape.h"

#include <stdlib.h>
#include <string.h>

static const cli_option options[] = {
    {.name = "order", .letter = 'p', .value = "P", .help = "only schemes of this order"},
    {.name = "operators", .value = "K", .help = "only schemes for so many operators"},
    {0}};

static sg_status describe(cli_catalog_entry *entry, sg_error *error) {
    const sg_table *table = &entry->scheme.table;
    const sg_shape shape =
        sg_shape_find(NULL, table, sg_shape_tolerance(table, SG_DEFAULT_TOLERANCE));
    entry->symmetry = sg_shape_symmetry(&shape);
    for (sg_measure_kind kind = SG_LEM; kind < SG_OMELYAN; kind++) {
        SG_TRY(sg_table_measure(&entry->measures[kind], table, entry->scheme.order,
                                &(sg_measure){kind, 0}, error));
    }
    return SG_OK;
}

static int compare_entries(const void *first_entry, const void *second_entry) {
    const cli_catalog_entry *first = first_entry;
    const cli_catalog_entry *second = second_entry;
    const double differences[] = {second->is_published - first->is_published,
                                  first->scheme.table.operators - second->scheme.table.operators,
                                  first->scheme.order - second->scheme.order,
                                  first->scheme.table.stages - second->scheme.table.stages,
                                  first->measures[SG_LEM] - second->measures[SG_LEM]};
    for (int i = 0; i < SG_COUNT(differences); i++) {
        if (differences[i] != 0) {
            return differences[i] < 0 ? -1 : 1;
        }
    }
    return strcmp(first->scheme.name, second->scheme.name);
}

static sg_status collect(cli_catalog_entry *entries, int *count, int order, int operators,
                         sg_error *error) {
    for (int i = 0; i < sg_catalog_count(); i++) {
        cli_catalog_entry *entry = &entries[*count];
        SG_TRY(sg_catalog_load(&entry->scheme, i, error));
        if ((order > 0 && entry->scheme.order != order) ||
            (operators > 0 && entry->scheme.table.operators != operators)) {
            sg_scheme_clear(&entry->scheme);
            continue;
        }
        ++*count;
        entry->is_published = sg_catalog_is_published(i);
        SG_TRY(describe(entry, error));
    }
    qsort(entries, (size_t)*count, sizeof *entries, compare_entries);
    return SG_OK;
}

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    int order = 0;
    int operators = 0;
    SG_TRY(cli_int(&order, arguments, "order", 1, SG_MAX_ORDER, error));
    SG_TRY(cli_int(&operators, arguments, "operators", 2, SG_MAX_OPERATORS, error));
    cli_catalog_entry *entries = SG_NEW(cli_catalog_entry, sg_catalog_count());
    int count = 0;
    sg_status status = collect(entries, &count, order, operators, error);
    if (status == SG_OK && cli_has(arguments, "json")) {
        cli_print_json(cli_catalog_to_json(entries, count));
    } else if (status == SG_OK) {
        cli_catalog_print(entries, count);
    }
    if (status == SG_OK && count == 0) {
        status = SG_FAIL(error, SG_NEGATIVE,
                         "the catalog has no such scheme; `splitgen search` finds new ones, and "
                         "`splitgen lift` takes any to more operators");
    }
    for (int i = 0; i < count; i++) {
        sg_scheme_clear(&entries[i].scheme);
    }
    sg_free(entries);
    return status;
}

const cli_command cli_catalog_command = {
    .name = "catalog",
    .usage = "[-p P] [--operators K]",
    .summary = "list the built-in schemes",
    .description = "Lists the published schemes with their credits, then those found by splitgen, "
                   "by order and stages. The cost is in exponentials a step. Each name serves "
                   "wherever a command takes a SCHEME.",
    .example = "splitgen catalog -p 6\nsplitgen catalog --operators 3 --json",
    .options = {options, cli_json_options},
    .run = run};
