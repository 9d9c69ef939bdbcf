#include "reader/sheet/layout.h"

#include "base/memory.h"
#include "reader/sheet/entries.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static bool names_column(sg_label *label, const sg_cell *cell) {
    return cell->kind == SG_CELL_TEXT && sg_label_parse(label, cell->text) && label->index < 0;
}

/* Whether the record names columns. */
static bool is_header(const sg_record *record) {
    int names = 0;
    for (int i = 0; i < record->count; i++) {
        sg_label label;
        if (names_column(&label, &record->cells[i])) {
            names +=
                label.row == SG_ROW_WEIGHTS && !label.has_other_words && record->count <= 3 ? 2 : 1;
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
} column_block;

/* NULL if the cell is empty or absent. */
static sg_cell *cell_at(const sg_record *record, int column) {
    const bool is_there = column < record->count;
    return is_there && record->cells[column].kind != SG_CELL_EMPTY ? &record->cells[column] : NULL;
}

/* Text in columns that are not read does not make a record prose. */
static bool is_column_data(const sg_record *header, const sg_record *record) {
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
    if (is_header(record) || sg_record_count(record, SG_CELL_TARGET) > 0 ||
        sg_record_is_sum(record)) {
        return false;
    }
    return !sg_record_is_prose(record) ||
           (has_number && record->count >= header->count - 1 &&
            (sg_record_has_coefficients(record) || sg_record_count(record, SG_CELL_NUMBER) >= 2));
}

/* Whether a column holds small whole numbers alone. */
static bool holds_indices(const column_block *data, int column) {
    for (int i = 0; i < data->count; i++) {
        const sg_cell *cell = cell_at(data->first + i, column);
        if (!cell || sg_cell_integer(cell) < 0 || sg_cell_integer(cell) > SG_MAX_COEFFICIENTS) {
            return false;
        }
    }
    return true;
}

/* A column of indices gives the order of the stages, however the records are sorted. */
static sg_status read_stages(column_block *data, sg_error *error) {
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

static sg_status read_column(sg_entries *entries, const column_block *data, const sg_label *label,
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
        if (names_column(&label, &header->cells[column]) && sg_entries_conflict(entries, &label)) {
            sg_entries_end_table(entries);
        }
    }
}

static sg_status read_block(sg_entries *entries, column_block *data, sg_error *error) {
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

static sg_status read_columns(sg_entries *entries, const sg_sheet *sheet, sg_error *error) {
    const sg_record *end = sheet->records + sheet->count;
    const sg_record *header = NULL;
    const sg_record *prose = NULL; /* the first line after the data */
    for (const sg_record *record = sheet->records; record < end; record++) {
        if (is_header(record)) {
            header = record;
            prose = NULL;
        } else if (!header && sg_record_has_decimals(record) && !sg_record_is_prose(record)) {
            return SG_FAIL_AT(error, record->line,
                              "these numbers stand above the header; move them");
        } else if (header && is_column_data(header, record)) {
            if (prose) {
                return sg_record_refuse_break(prose, error);
            }
            column_block data = {.header = header, .first = record};
            while (record + data.count < end && is_column_data(header, record + data.count)) {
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

/* In front of an equals sign, a name may have more to it: "a_coefficients". */
static bool read_name(sg_label *label, const sg_cell *cell) {
    return cell->kind != SG_CELL_NUMBER && sg_label_parse(label, cell->text) &&
           (cell->kind == SG_CELL_TARGET || !label->has_other_words);
}

static bool opens_with_name(const sg_record *record) {
    const int start = sg_record_start(record);
    sg_label label;
    if (!read_name(&label, &record->cells[start])) {
        return false;
    }
    return record->cells[start].kind == SG_CELL_TARGET ||
           (!sg_record_is_prose(record) && !is_header(record)) || start + 1 == record->count;
}

/* Names in front of the numbers: "a = ...", "b3 = ...", or a name above a block. */
static bool has_named_rows(const sg_sheet *sheet) {
    for (int i = 0; i < sheet->count; i++) {
        const sg_record *record = &sheet->records[i];
        const bool numbers_follow = sg_record_count(record, SG_CELL_NUMBER) > 0 ||
                                    (i + 1 < sheet->count && !sg_record_is_prose(record + 1) &&
                                     sg_record_count(record + 1, SG_CELL_NUMBER) > 0);
        if (numbers_follow && opens_with_name(record)) {
            return true;
        }
    }
    return false;
}

/* A name and the numbers after it. */
typedef struct {
    const sg_cell *name; /* NULL before the first, and after prose */
    sg_label label;
    sg_cell *values[SG_MAX_COEFFICIENTS + 1];
    int count;
} named_row;

static sg_status close_row(sg_entries *entries, named_row *open, sg_error *error) {
    const sg_cell *name = open->name;
    const int index = open->label.index;
    open->name = NULL;
    if (!name) {
        return SG_OK;
    }
    if (open->count == 0) {
        return SG_FAIL_AT(error, name->line,
                          "no number follows '%s'; write its coefficients after it", name->text);
    }
    /* With several numbers, a(7) and a[7] declare a length. */
    const bool is_entry = index >= 0 && open->count == 1;
    const bool is_declared =
        name->kind == SG_CELL_TARGET && (index == open->count || open->label.has_other_words);
    if (index >= 0 && !is_entry && !is_declared) {
        return SG_FAIL_AT(error, open->values[1]->line, "%d numbers follow '%s'; give it one",
                          open->count, name->text);
    }
    for (int i = 0; i < open->count; i++) {
        SG_TRY(sg_entries_put(entries, &open->label, is_entry ? index : i + 1, open->values[i],
                              error));
    }
    return SG_OK;
}

static sg_status read_cells(sg_entries *entries, named_row *open, const sg_record *record,
                            sg_error *error) {
    for (int i = sg_record_start(record); i < record->count; i++) {
        sg_cell *cell = &record->cells[i];
        sg_label label;
        if (read_name(&label, cell)) {
            SG_TRY(close_row(entries, open, error));
            open->name = cell;
            open->label = label;
            open->count = 0;
        } else if (cell->kind != SG_CELL_EMPTY) {
            if (open->count == SG_MAX_COEFFICIENTS) {
                return SG_FAIL_AT(error, cell->line, "the row is too long; the limit is %d stages",
                                  SG_MAX_STAGES);
            }
            if (cell->kind != SG_CELL_NUMBER) {
                return SG_FAIL_AT(error, cell->line,
                                  "'%.60s' is not a number within the limits; write each "
                                  "coefficient like 0.25, -1.5e-3, 1/3 or 0.2-0.1i",
                                  cell->text);
            }
            open->values[open->count++] = cell;
        } else if (open->label.index < 0 && cell[1].kind == SG_CELL_NUMBER) {
            return SG_FAIL_AT(error, cell->line,
                              "a cell in the row is empty; write 0 if it is zero");
        }
    }
    return SG_OK;
}

/* "order = 4" is prose, but "e = [0.5, 0.5]" would be a row that is lost. */
static bool is_unknown_row(const sg_record *record) {
    const int numbers = sg_record_count(record, SG_CELL_NUMBER);
    return numbers >= 2 && numbers + 1 == record->count - sg_record_start(record) &&
           sg_record_has_decimals(record);
}

static sg_status read_named(sg_entries *entries, const sg_sheet *sheet, sg_error *error) {
    named_row open = {0};
    const sg_record *prose = NULL;
    bool has_begun = false;
    for (const sg_record *record = sheet->records; record < sheet->records + sheet->count;
         record++) {
        const bool is_named = opens_with_name(record);
        if (!is_named && (sg_record_is_prose(record) || is_header(record) ||
                          (!has_begun && !sg_record_has_decimals(record)))) {
            if (is_unknown_row(record)) {
                return sg_record_refuse_break(record, error);
            }
            SG_TRY(close_row(entries, &open, error));
            prose = record;
            entries->title = sg_record_count(record, SG_CELL_TARGET) == 0 ? record : entries->title;
        } else if (!is_named && !open.name) {
            return prose
                       ? sg_record_refuse_break(prose, error)
                       : SG_FAIL_AT(error, record->line,
                                    "these numbers have no name; put a, b, c, d or gamma in front");
        } else {
            SG_TRY(read_cells(entries, &open, record, error));
            has_begun = true;
        }
    }
    return close_row(entries, &open, error);
}

/* Where a record's numbers begin: after a name that means nothing here, as in "table = [...". */
static int data_start(const sg_record *record) {
    const int start = sg_record_start(record);
    const bool is_list = sg_record_count(record, SG_CELL_NUMBER) >= 2 &&
                         sg_record_count(record, SG_CELL_TARGET) == 1 &&
                         sg_record_count(record, SG_CELL_TEXT) == 0;
    return start + (record->cells[start].kind == SG_CELL_TARGET && is_list);
}

static bool is_bare_data(const sg_record *record) {
    return data_start(record) > sg_record_start(record) ||
           (!sg_record_is_prose(record) &&
            (sg_record_count(record, SG_CELL_NUMBER) > 0 || record->count == 1));
}

/* Prose that has the shape of its neighbour may be a line of data with a word for a number. */
static bool resembles(const sg_record *prose, const sg_record *data) {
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
            if (sg_sheet_number(&row->versions[SG_MEANT][i], sheet, &record->cells[start + i],
                                &error) != SG_OK) {
                sg_draft_fail(draft, 0, "%s", error.message);
            }
            sg_number_set(&row->versions[SG_SEEN][i], &row->versions[SG_MEANT][i]);
        }
    }
}

/* Numbers alone: each block of them between lines of text is a table. */
static sg_status read_bare(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const sg_record *end = sheet->records + sheet->count;
    const sg_record *first = NULL;
    for (const sg_record *record = sheet->records; record < end;) {
        const sg_record *block = record;
        while (record < end && is_bare_data(record)) {
            record++;
        }
        if (record == block) {
            const sg_record *neighbour =
                record + 1 < end && is_bare_data(record + 1) ? record + 1 : first;
            if (neighbour && resembles(record, neighbour)) {
                return sg_record_refuse_break(record, error);
            }
            record++;
            continue;
        }
        first = block;
        sg_draft *draft = sg_draft_new("", block->line, record[-1].line);
        draft->title = block > sheet->records ? sg_record_text(block - 1) : NULL;
        draft->naming = SG_BARE_GRID;
        read_grid(draft, sheet, block, (int)(record - block));
        sg_drafts_add(drafts, draft);
    }
    return first ? SG_OK
                 : SG_FAIL(
                       error, SG_INVALID,
                       "there is no table here; expected columns of numbers under a header 'a,b', "
                       "rows like 'a = 1/2, 1/2', a program's arrays, or a scheme file");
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

static sg_status read_untitled(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const bool is_named = has_named_rows(sheet);
    sg_record *header = NULL;
    for (int i = 0; i < sheet->count && !is_named; i++) {
        header = is_header(&sheet->records[i]) ? &sheet->records[i] : header;
    }
    if (header) {
        close_gaps(sheet, header);
    } else if (!is_named) {
        return read_bare(drafts, sheet, error);
    }
    sg_entries *entries = SG_NEW(sg_entries, 1);
    entries->drafts = drafts;
    entries->sheet = sheet;
    const sg_status status = (is_named ? read_named : read_columns)(entries, sheet, error);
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
    return strlen(title->cells->text) == 1 && !is_header(title) && labels[0].row == labels[1].row &&
           labels[1].pair == SG_PAIR_NONE &&
           (sheet->records[1].count == 1 || is_header(title + 1)) && !labels[1].is_imaginary;
}

static bool has_decimals(const sg_cell *cell) {
    const char *point = strchr(cell->text, '.');
    return cell->kind == SG_CELL_NUMBER
               ? sg_cell_integer(cell) < 0
               : point && point > cell->text && strspn(point + 1, "0123456789") >= 4;
}

static void note_unused(const sg_drafts *drafts, const sg_sheet *sheet) {
    sg_lines lines = {0};
    for (const sg_record *record = sheet->records; record < sheet->records + sheet->count;
         record++) {
        for (int i = 0; i < record->count && !sg_record_is_sum(record); i++) {
            const sg_cell *cell = &record->cells[i];
            sg_lines_add(&lines, !cell->is_used && has_decimals(cell) ? record->line : 0);
        }
    }
    for (int i = 0; i < drafts->count; i++) {
        drafts->items[i]->is_sheet = true;
        sg_draft_note_unused(drafts->items[i], &lines);
    }
}

/* Under a header such as "kick,drift" the columns act in their order, so they become a and b.
 * Returns which of them is the drift, or -1 if the sheet has no such header. */
static int rename_flow_columns(const sg_sheet *sheet) {
    sg_record *header = sheet->records;
    while (header + 1 < sheet->records + sheet->count && !sg_record_has_decimals(header + 1)) {
        header++;
    }
    while (header > sheet->records && !sg_record_is_prose(header)) {
        header--;
    }
    sg_cell *named[2];
    int count = 0;
    for (int i = 0; header + 1 < sheet->records + sheet->count && i < header->count && count <= 2;
         i++) {
        sg_cell *cell = &header->cells[i];
        if (strlen(cell->text) > 2 &&
            sg_name_role(cell->text, SG_ROLE_DRIFT, SG_ROLE_KICK) != SG_ROLE_NONE && count++ < 2) {
            named[count - 1] = cell;
        }
    }
    const bool is_a_header = count == 2 && header[1].count == header->count && !is_header(header) &&
                             !has_named_rows(sheet);
    const int drift = is_a_header ? sg_names_drift_row(named[0]->text, named[1]->text) : -1;
    for (int i = 0; i < 2 && drift >= 0; i++) {
        memcpy(named[i]->text, sg_row_names[i], sizeof "a");
    }
    return drift;
}

static void restore_flow_names(sg_draft *draft, int drift) {
    for (int i = 0; i < 2; i++) {
        sg_free(draft->rows[i].name);
        draft->rows[i].name = sg_strdup(i == drift ? "drift" : "kick");
    }
    draft->a_row = -1;
    draft->drift_row = drift;
    sg_remark(&draft->notes, "the %s acts first, as its column comes first", draft->rows[0].name);
}

sg_status sg_layout_read(sg_drafts *drafts, sg_sheet *sheet, sg_error *error) {
    const int skipped = has_false_row(sheet);
    sg_record none = {0}; /* C allows no offset from a null pointer, not even 0 */
    sg_sheet rest = {.records = sheet->records ? sheet->records + skipped : &none,
                     .count = sheet->count - skipped};
    const int drift = rename_flow_columns(&rest);
    SG_TRY(read_untitled(drafts, &rest, error));
    if (drift >= 0 && drafts->count > 0 && drafts->items[0]->count == 2) {
        restore_flow_names(drafts->items[0], drift);
    }
    note_unused(drafts, &rest);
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
