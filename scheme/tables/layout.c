#include "scheme/tables/layout.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

int sg_record_start(const sg_record *record) {
    int start = 0;
    while (record->cells[start].kind == SG_CELL_EMPTY) {
        start++;
    }
    return start;
}

int sg_record_count(const sg_record *record, sg_cell_kind kind) {
    int count = 0;
    for (int i = 0; i < record->count; i++) {
        count += record->cells[i].kind == kind;
    }
    return count;
}

bool sg_record_has_decimals(const sg_record *record) {
    for (int i = 0; i < record->count; i++) {
        if (record->cells[i].kind == SG_CELL_NUMBER && sg_cell_integer(&record->cells[i]) < 0) {
            return true;
        }
    }
    return false;
}

bool sg_record_has_coefficients(const sg_record *record) {
    for (int i = 0; i < record->count; i++) {
        if (record->cells[i].kind == SG_CELL_NUMBER && sg_cell_integer(&record->cells[i]) <= 1) {
            return true;
        }
    }
    return false;
}

/* Two letters in a row, in something that is not what programs print for a missing number. */
static bool is_wordy(const sg_cell *cell) {
    static const char *const stand_ins[] = {"nan", "inf", "infinity", "na", "null", "none"};
    const char *text = cell->text + strspn(cell->text, "+-");
    for (int i = 0; i < SG_COUNT(stand_ins); i++) {
        if (strcasecmp(text, stand_ins[i]) == 0) {
            return false;
        }
    }
    const size_t digits = strspn(text, "0123456789.,");
    if (cell->kind == SG_CELL_NUMBER || *text == '#' || strcspn(text, ".,") < digits ||
        sg_is_label(text)) {
        return false;
    }
    int run = 0;
    for (; *text && run < 2; text++) {
        run = isalpha((unsigned char)*text) || (unsigned char)*text > '~' ? run + 1 : 0;
    }
    return run == 2;
}

bool sg_record_is_prose(const sg_record *record) {
    const sg_cell *first = &record->cells[sg_record_start(record)];
    if (first->kind == SG_CELL_TARGET || is_wordy(first)) {
        return true;
    }
    for (int i = 0; i < record->count && !sg_record_has_decimals(record); i++) {
        if (is_wordy(&record->cells[i])) {
            return true;
        }
    }
    return false;
}

sg_status sg_layout_refuse_break(const sg_record *prose, sg_error *error) {
    return SG_FAIL_AT(error, prose->line,
                      "'%.60s' stands among the numbers, and is neither a number nor the name of a "
                      "row (a, b, c, d, gamma); mend it, or put # in front of the line",
                      prose->cells[sg_record_start(prose)].text);
}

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
