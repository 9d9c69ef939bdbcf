#include "reader/sheet/layout.h"

#include "base/memory.h"

/* Where a record's numbers begin: after a name that means nothing here, as in "table = [...". */
static int data_start(const sg_record *record) {
    const int start = sg_record_start(record);
    const bool is_list = sg_record_count(record, SG_CELL_NUMBER) >= 2 &&
                         sg_record_count(record, SG_CELL_TARGET) == 1 &&
                         sg_record_count(record, SG_CELL_TEXT) == 0;
    return start + (record->cells[start].kind == SG_CELL_TARGET && is_list);
}

static bool is_data(const sg_record *record) {
    return data_start(record) > sg_record_start(record) ||
           (!sg_record_is_prose(record) &&
            (sg_record_count(record, SG_CELL_NUMBER) > 0 || record->count == 1));
}

/* Prose that has the shape of its neighbour may be a line of data with a word for a number. */
static bool mimics(const sg_record *prose, const sg_record *data) {
    return prose->count == data->count && sg_record_has_coefficients(prose) &&
           sg_record_count(prose, SG_CELL_TEXT) == 1;
}

/* The column 0, 1 could also be a row of coefficients, and is read as one. */
static bool is_numbered(const sg_record *first, int count) {
    const long base = sg_cell_integer(&first->cells[data_start(first)]);
    for (int i = 0; i < count; i++) {
        const int start = data_start(first + i);
        if (first[i].count < start + 2 || sg_cell_integer(&first[i].cells[start]) != base + i) {
            return false;
        }
    }
    return (base == 1 && count >= 2) || (base == 0 && count >= 3);
}

static void read_grid(sg_draft *draft, sg_sheet *sheet, const sg_record *first, int count) {
    const int skipped = is_numbered(first, count);
    int total = 0;
    for (const sg_record *record = first; record < first + count && !draft->fault; record++) {
        const int start = data_start(record) + skipped;
        total += record->count - start;
        if (total > SG_MAX_COEFFICIENTS) {
            sg_draft_fail(draft, record->line, "the table is too long; the limit is %d stages",
                          SG_MAX_STAGES);
            return;
        }
        char *name = sg_format("line %d", record->line);
        sg_row *row = sg_draft_add_row(draft, name, record->count - start);
        sg_free(name);
        for (int i = 0; i < row->count && !draft->fault; i++) {
            sg_error error;
            if (sg_sheet_number(&row->layers[SG_MEANT][i], sheet, &record->cells[start + i],
                                &error) != SG_OK) {
                sg_draft_fail(draft, 0, "%s", error.message);
            }
            sg_number_set(&row->layers[SG_SEEN][i], &row->layers[SG_MEANT][i]);
        }
    }
}

/* Each block of numbers between lines of text is a table. */
sg_status sg_layout_read_bare(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const sg_record *end = sheet->records + sheet->count;
    const sg_record *first = NULL;
    for (const sg_record *record = sheet->records; record < end;) {
        const sg_record *block = record;
        while (record < end && is_data(record)) {
            record++;
        }
        if (record == block) {
            const sg_record *neighbour =
                record + 1 < end && is_data(record + 1) ? record + 1 : first;
            if (neighbour && mimics(record, neighbour)) {
                return sg_record_refuse_break(record, error);
            }
            record++;
            continue;
        }
        first = block;
        sg_draft *draft = sg_draft_new("", block->line, record[-1].line);
        draft->title = block > sheet->records ? sg_record_text(block - 1) : NULL;
        draft->naming = SG_GRID;
        read_grid(draft, sheet, block, (int)(record - block));
        sg_drafts_add(drafts, draft);
    }
    return first ? SG_OK
                 : SG_FAIL(
                       error, SG_INVALID,
                       "there is no table here; expected columns of numbers under a header 'a,b', "
                       "rows like 'a = 1/2, 1/2', a program's arrays, or a scheme file");
}
