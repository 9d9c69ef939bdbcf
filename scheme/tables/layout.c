#include "scheme/tables/layout.h"

#include "base/memory.h"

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

static sg_status read_untitled(sg_scheme *scheme, sg_sheet *sheet, sg_error *error) {
    const bool is_named = sg_layout_is_named(sheet);
    sg_record *header = NULL;
    for (int i = 0; i < sheet->count && !is_named; i++) {
        header = sg_layout_is_header(&sheet->records[i]) ? &sheet->records[i] : header;
    }
    if (header) {
        close_gaps(sheet, header);
    } else if (!is_named) {
        return sg_layout_read_bare(&scheme->table, sheet, error);
    }
    sg_entries *entries = SG_NEW(sg_entries, 1);
    sg_status status =
        (is_named ? sg_layout_read_named : sg_layout_read_columns)(entries, sheet, error);
    if (status == SG_OK) {
        status = sg_entries_build(scheme, entries, sheet, error);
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

sg_status sg_layout_read(sg_scheme *scheme, sg_sheet *sheet, sg_error *error) {
    if (has_false_row(sheet)) {
        return read_untitled(
            scheme, &(sg_sheet){.records = sheet->records + 1, .count = sheet->count - 1}, error);
    }
    return read_untitled(scheme, sheet, error);
}
