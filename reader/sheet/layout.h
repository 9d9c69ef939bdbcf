/* Finds out which number of a sheet is which, from columns under a header, from names in front of
 * the numbers, or from the numbers alone (docs/tables.md). */
#ifndef SG_READER_SHEET_LAYOUT_H
#define SG_READER_SHEET_LAYOUT_H

#include "reader/draft.h"
#include "reader/sheet/sheet.h"

/* Fills empty drafts, which the caller clears whatever the outcome. */
sg_status sg_layout_read(sg_drafts *drafts, sg_sheet *sheet, sg_error *error);

/* Whether it assigns to names that mean nothing in a sheet. */
bool sg_layout_may_be_program(const sg_sheet *sheet);

#endif
