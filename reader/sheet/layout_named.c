#include "reader/sheet/layout.h"

/* In front of an equals sign, a name may have more to it: "a_coefficients". */
static bool read_name(sg_label *label, const sg_cell *cell) {
    return cell->kind != SG_CELL_NUMBER && sg_label_parse(label, cell->text) &&
           (cell->kind == SG_CELL_TARGET || !label->is_loose);
}

static bool opens_with_name(const sg_record *record) {
    const int start = sg_record_start(record);
    sg_label label;
    if (!read_name(&label, &record->cells[start])) {
        return false;
    }
    return record->cells[start].kind == SG_CELL_TARGET ||
           (!sg_record_is_prose(record) && !sg_layout_is_header(record)) ||
           start + 1 == record->count;
}

bool sg_layout_is_named(const sg_sheet *sheet) {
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
} series;

static sg_status close_series(sg_entries *entries, series *open, sg_error *error) {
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
        name->kind == SG_CELL_TARGET && (index == open->count || open->label.is_loose);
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

static sg_status read_cells(sg_entries *entries, series *open, const sg_record *record,
                            sg_error *error) {
    for (int i = sg_record_start(record); i < record->count; i++) {
        sg_cell *cell = &record->cells[i];
        sg_label label;
        if (read_name(&label, cell)) {
            SG_TRY(close_series(entries, open, error));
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

sg_status sg_layout_read_named(sg_entries *entries, const sg_sheet *sheet, sg_error *error) {
    series open = {0};
    const sg_record *prose = NULL;
    bool has_begun = false;
    for (const sg_record *record = sheet->records; record < sheet->records + sheet->count;
         record++) {
        const bool is_named = opens_with_name(record);
        if (!is_named && (sg_record_is_prose(record) || sg_layout_is_header(record) ||
                          (!has_begun && !sg_record_has_decimals(record)))) {
            if (is_unknown_row(record)) {
                return sg_record_refuse_break(record, error);
            }
            SG_TRY(close_series(entries, &open, error));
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
    return close_series(entries, &open, error);
}
