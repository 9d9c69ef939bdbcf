#ifndef SG_CLI_REPORT_CATALOG_H
#define SG_CLI_REPORT_CATALOG_H

#include "algebra/measure.h"
#include "scheme/scheme.h"

typedef struct {
    sg_scheme scheme;
    bool is_published;
    const char *symmetry;
    double measures[SG_OMELYAN]; /* those that every scheme has */
} cli_catalog_entry;

void cli_catalog_print(const cli_catalog_entry *entries, int count);

/* A new reference. */
json_t *cli_catalog_to_json(const cli_catalog_entry *entries, int count);

#endif
