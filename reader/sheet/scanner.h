/* Splits the text of a plain table into records and cells, whatever its delimiters, quotes,
 * brackets and comments. */
#ifndef SG_READER_SHEET_SCANNER_H
#define SG_READER_SHEET_SCANNER_H

#include "reader/sheet/sheet.h"

/* With `decimal_comma`, a comma between two digits is a decimal sign. Clear the sheet whatever the
 * outcome. */
sg_status sg_sheet_scan(sg_sheet *sheet, const char *text, bool decimal_comma, sg_error *error);

#endif
