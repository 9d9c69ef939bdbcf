#include "reader/sheet/layout.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

static int filled_cells(const sg_record *record) {
    return record->count - sg_record_count(record, SG_CELL_EMPTY);
}

/* Tabs that align columns leave empty cells. They mean nothing if each line fills every column. */
static void close_gaps(sg_sheet *sheet, sg_record *header) {
    const sg_record *end = sheet->records + sheet->count;
    for (const sg_record *record = header; record < end; record++) {
        if (sg_record_start(record) > 0 ||
            (!sg_record_is_prose(record) && filled_cells(record) != filled_cells(header))) {
            return;
        }
    }
    const int columns = filled_cells(header);
    for (sg_record *record = header; record < end; record++) {
        if (filled_cells(record) != columns) {
            continue;
        }
        int kept = 0;
        for (int i = 0; i < record->count; i++) {
            if (record->cells[i].kind == SG_CELL_EMPTY) {
                sg_free(record->cells[i].text);
            } else {
                record->cells[kept++] = record->cells[i];
            }
        }
        record->count = kept;
    }
}

static sg_status read_untitled(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const bool is_named = sg_layout_is_named(sheet);
    sg_record *header = NULL;
    for (int i = 0; i < sheet->count && !is_named; i++) {
        header = sg_layout_is_header(&sheet->records[i]) ? &sheet->records[i] : header;
    }
    if (header) {
        close_gaps(sheet, header);
    } else if (!is_named) {
        return sg_layout_read_bare(drafts, sheet, error);
    }
    sg_entries *entries = SG_NEW(sg_entries, 1);
    entries->drafts = drafts;
    entries->sheet = sheet;
    const sg_status status =
        (is_named ? sg_layout_read_named : sg_layout_read_columns)(entries, sheet, error);
    if (status == SG_OK) {
        sg_entries_end_table(entries);
    }
    for (int i = 0; i < drafts->count; i++) {
        drafts->items[i]->has_header = !is_named;
    }
    sg_free(entries);
    return status;
}

/* A title such as "A 10-6" looks like the row a, until the next line begins that row. */
static bool has_false_row(const sg_sheet *sheet) {
    sg_label labels[2];
    for (int i = 0; i < 2; i++) {
        if (i >= sheet->count || sheet->records[i].cells->kind == SG_CELL_NUMBER ||
            !sg_label_parse(&labels[i], sheet->records[i].cells->text)) {
            return false;
        }
    }
    const sg_record *title = sheet->records;
    for (int i = 0; i < title->count; i++) {
        if (strchr(title->cells[i].text, '.') || title->cells[i].kind == SG_CELL_TARGET) {
            return false;
        }
    }
    return strlen(title->cells->text) == 1 && !sg_layout_is_header(title) &&
           labels[0].row == labels[1].row && labels[1].pair == SG_PAIR_NONE &&
           (sheet->records[1].count == 1 || sg_layout_is_header(title + 1)) &&
           !labels[1].is_imaginary;
}

static bool has_decimals(const sg_cell *cell) {
    const char *point = strchr(cell->text, '.');
    return cell->kind == SG_CELL_NUMBER
               ? sg_cell_integer(cell) < 0
               : point && point > cell->text && strspn(point + 1, "0123456789") >= 4;
}

static void account(const sg_drafts *drafts, const sg_sheet *sheet) {
    sg_lines lines = {0};
    for (const sg_record *record = sheet->records; record < sheet->records + sheet->count;
         record++) {
        for (int i = 0; i < record->count && !sg_record_is_sum(record); i++) {
            sg_lines_add(&lines, !record->cells[i].is_used && has_decimals(&record->cells[i])
                                     ? record->line
                                     : 0);
        }
    }
    for (int i = 0; i < drafts->count; i++) {
        drafts->items[i]->is_sheet = true;
        if (lines.count > 0) {
            sg_remark(&drafts->items[i]->aside, "numbers in %s are no part of the table",
                      sg_lines_phrase(&lines).text);
        }
    }
}

sg_status sg_layout_read(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const int skipped = has_false_row(sheet);
    sg_record none = {0}; /* C allows no offset from a null pointer, not even 0 */
    sg_sheet rest = {.records = sheet->records ? sheet->records + skipped : &none,
                     .count = sheet->count - skipped};
    SG_TRY(read_untitled(drafts, &rest, error));
    account(drafts, &rest);
    return drafts->count > 0
               ? SG_OK
               : SG_FAIL(error, SG_INVALID, "the scheme's rows a and b have no numbers");
}

bool sg_layout_may_be_program(const sg_sheet *sheet) {
    for (int k = 0; k < sheet->count; k++) {
        const sg_record *record = &sheet->records[k];
        for (int i = 0; i < record->count; i++) {
            const bool is_count =
                i + 2 == record->count && sg_cell_integer(&record->cells[i + 1]) >= 0;
            if (record->cells[i].kind == SG_CELL_TARGET && !sg_is_label(record->cells[i].text) &&
                !(is_count && isalnum((unsigned char)*record->cells[i].text))) {
                return true;
            }
        }
    }
    return false;
}
