/* The cells of a sheet, sorted by the coefficient that each one gives. */
#ifndef SG_SCHEME_TABLES_ENTRIES_H
#define SG_SCHEME_TABLES_ENTRIES_H

#include "scheme/tables/label.h"
#include "scheme/tables/sheet.h"

/* By index, which may start at 0 or at 1. */
typedef struct {
    const sg_cell *cells[SG_MAX_COEFFICIENTS + 1];
    int end; /* past the highest index; 0 if there are none */
} sg_entry_row;

typedef struct {
    sg_entry_row rows[2][SG_ROW_KINDS][2]; /* scheme or pair; row; real or imaginary part */
    sg_pair_kind pair;
} sg_entries;

sg_status sg_entries_put(sg_entries *entries, const sg_label *label, int index, const sg_cell *cell,
                         sg_error *error);

/* Fills an empty scheme, which the caller clears on failure. */
sg_status sg_entries_build(sg_scheme *scheme, const sg_entries *entries, sg_sheet *sheet,
                           sg_error *error);

/* How many rows are far from summing to 1. This tells readings of one text apart. */
int sg_table_misfits(const sg_table *table);

#endif
