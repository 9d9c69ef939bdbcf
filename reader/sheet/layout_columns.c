#include "reader/sheet/layout.h"

#include <string.h>
#include <strings.h>

static bool names_column(sg_label *label, const sg_cell *cell) {
    return cell->kind == SG_CELL_TEXT && sg_label_parse(label, cell->text) && label->index < 0;
}

bool sg_layout_is_header(const sg_record *record) {
    int names = 0;
    for (int i = 0; i < record->count; i++) {
        sg_label label;
        if (names_column(&label, &record->cells[i])) {
            names += label.row == SG_ROW_WEIGHTS && !label.is_loose && record->count <= 3 ? 2 : 1;
        }
    }
    return names >= 2 &&
           sg_record_count(record, SG_CELL_NUMBER) + sg_record_count(record, SG_CELL_TARGET) == 0;
}

/* The records of data under one header. */
typedef struct {
    const sg_record *header;
    const sg_record *first;
    int count;
    int shift; /* 1 if each record has an index in front that the header lacks */
    int stages[SG_MAX_COEFFICIENTS]; /* of each record, from 1 */
} block;

/* NULL if the cell is empty or absent. */
static sg_cell *cell_at(const sg_record *record, int column) {
    const bool is_there = column < record->count;
    return is_there && record->cells[column].kind != SG_CELL_EMPTY ? &record->cells[column] : NULL;
}

/* Text in columns that are not read does not make a record prose. */
static bool is_data(const sg_record *header, const sg_record *record) {
    bool has_entry = false;
    bool has_number = false;
    for (int column = 0; column < header->count; column++) {
        sg_label label;
        const sg_cell *cell = cell_at(record, column);
        if (cell && names_column(&label, &header->cells[column])) {
            has_entry = true;
            has_number |= cell->kind == SG_CELL_NUMBER;
        }
    }
    if (!has_entry && !sg_record_has_decimals(record)) {
        return false;
    }
    if (sg_layout_is_header(record) || sg_record_count(record, SG_CELL_TARGET) > 0 ||
        sg_record_is_sum(record)) {
        return false;
    }
    return !sg_record_is_prose(record) ||
           (has_number && record->count >= header->count - 1 &&
            (sg_record_has_coefficients(record) || sg_record_count(record, SG_CELL_NUMBER) >= 2));
}

/* Whether a column holds small whole numbers alone. */
static bool holds_indices(const block *data, int column) {
    for (int i = 0; i < data->count; i++) {
        const sg_cell *cell = cell_at(data->first + i, column);
        if (!cell || sg_cell_integer(cell) < 0 || sg_cell_integer(cell) > SG_MAX_COEFFICIENTS) {
            return false;
        }
    }
    return true;
}

/* A column of indices gives the order of the stages, however the records are sorted. */
static sg_status read_stages(block *data, sg_error *error) {
    int column = data->shift > 0 ? 0 : -1;
    for (int at = 0; at < data->header->count && column < 0; at++) {
        sg_label label;
        const bool varies =
            holds_indices(data, at) &&
            strcmp(data->first->cells[at].text, data->first[data->count - 1].cells[at].text) != 0;
        column = varies && !names_column(&label, &data->header->cells[at]) ? at : -1;
    }
    long least = SG_MAX_COEFFICIENTS;
    for (int i = 0; i < data->count; i++) {
        data->stages[i] = column < 0 ? i + 1 : (int)sg_cell_integer(&data->first[i].cells[column]);
        least = FLINT_MIN(least, data->stages[i]);
    }
    for (int i = 0; i < data->count; i++) {
        data->stages[i] += least == 0;
        if (data->stages[i] > data->count) {
            return SG_FAIL_AT(error, data->first[i].line,
                              "this is stage %d of a table of %d lines; add the missing stages, or "
                              "remove the column that numbers them",
                              data->stages[i], data->count);
        }
    }
    return SG_OK;
}

static sg_status read_column(sg_entries *entries, const block *data, const sg_label *label,
                             int column, sg_error *error) {
    for (int i = 0; i < data->count; i++) {
        sg_cell *cell = cell_at(data->first + i, column);
        if (cell) {
            SG_TRY(sg_entries_put(entries, label, data->stages[i], cell, error));
        } else {
            sg_entries_skip(entries, label, data->stages[i], data->first[i].line);
        }
    }
    return SG_OK;
}

/* A header that names a row again begins the next table. */
static void end_table_if_repeated(sg_entries *entries, const sg_record *header) {
    for (int column = 0; column < header->count; column++) {
        sg_label label;
        if (names_column(&label, &header->cells[column]) && sg_entries_rival(entries, &label)) {
            sg_entries_end_table(entries);
        }
    }
}

static sg_status read_block(sg_entries *entries, block *data, sg_error *error) {
    const sg_record *header = data->header;
    if (data->count > SG_MAX_STAGES) {
        return SG_FAIL_AT(error, data->first[SG_MAX_STAGES].line,
                          "the table has %d stages; the limit is %d", data->count, SG_MAX_STAGES);
    }
    const bool is_numbered =
        holds_indices(data, 0) && data->count > 1 &&
        sg_cell_integer(data->first[1].cells) == sg_cell_integer(data->first[0].cells) + 1;
    data->shift = data->first->count == header->count + 1 && is_numbered;
    for (int i = 0; i < data->count; i++) {
        const sg_record *record = data->first + i;
        if (record->count > header->count + data->shift) {
            return SG_FAIL_AT(error, record->line,
                              "there are %d cells under a header of %d; with decimal commas, put "
                              "semicolons or tabs between the columns",
                              record->count, header->count);
        }
    }
    SG_TRY(read_stages(data, error));
    end_table_if_repeated(entries, header);
    for (int column = 0; column < header->count; column++) {
        sg_label label;
        if (names_column(&label, &header->cells[column])) {
            SG_TRY(read_column(entries, data, &label, column + data->shift, error));
        } else if (column > 0 && strcasecmp(header->cells[column].text, "e") == 0) {
            return SG_FAIL_AT(error, header->line, "there is a column e; the limit is %d operators",
                              SG_MAX_OPERATORS);
        }
    }
    return SG_OK;
}

sg_status sg_layout_read_columns(sg_entries *entries, const sg_sheet *sheet, sg_error *error) {
    const sg_record *end = sheet->records + sheet->count;
    const sg_record *header = NULL;
    const sg_record *prose = NULL; /* the first line after the data */
    for (const sg_record *record = sheet->records; record < end; record++) {
        if (sg_layout_is_header(record)) {
            header = record;
            prose = NULL;
        } else if (!header && sg_record_has_decimals(record) && !sg_record_is_prose(record)) {
            return SG_FAIL_AT(error, record->line,
                              "these numbers stand above the header; move them");
        } else if (header && is_data(header, record)) {
            if (prose) {
                return sg_record_refuse_break(prose, error);
            }
            block data = {.header = header, .first = record};
            while (record + data.count < end && is_data(header, record + data.count)) {
                data.count++;
            }
            SG_TRY(read_block(entries, &data, error));
            record += data.count - 1;
            prose = record + 1;
        } else if (!sg_record_is_sum(record)) {
            entries->title = record;
        }
    }
    return SG_OK;
}
