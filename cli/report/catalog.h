#ifndef SG_CLI_REPORT_CATALOG_H
#define SG_CLI_REPORT_CATALOG_H

#include "jobs/catalog.h"

void cli_catalog_print(const sg_catalog_entry *entries, int count);

#endif
