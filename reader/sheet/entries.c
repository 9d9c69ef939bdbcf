#include "reader/sheet/entries.h"

#include <string.h>

static int kind_of(const sg_entries *entries, const sg_label *label) {
    const bool has_kicks = entries->rows[label->pair != SG_PAIR_NONE][1][0].end > 0;
    return label->is_g && has_kicks ? SG_ROW_GRADIENT : label->row;
}

static sg_entry_row *row_of(sg_entries *entries, const sg_label *label) {
    return &entries
                ->rows[label->pair != SG_PAIR_NONE][kind_of(entries, label)][label->is_imaginary];
}

/* Weights and lists are a table by themselves. */
static bool has_no_place(const sg_entries *entries, const sg_label *label) {
    const int kind = kind_of(entries, label);
    for (int row = 0; row < SG_ROW_KINDS; row++) {
        const sg_entry_row *parts = entries->rows[label->pair != SG_PAIR_NONE][row];
        if (row != kind && FLINT_MAX(row, kind) >= SG_ROW_WEIGHTS &&
            parts[0].end + parts[1].end > 0) {
            return true;
        }
    }
    return false;
}

bool sg_entries_conflict(sg_entries *entries, const sg_label *label) {
    return row_of(entries, label)->end > 0 || has_no_place(entries, label);
}

sg_status sg_entries_put(sg_entries *entries, const sg_label *label, int index, sg_cell *cell,
                         sg_error *error) {
    if (index > SG_MAX_COEFFICIENTS || entries->drafts->count > SG_MOST_DRAFTS) {
        return SG_FAIL_AT(error, cell->line, "the table is too long; the limit is %d stages",
                          SG_MAX_STAGES);
    }
    const sg_cell *before = row_of(entries, label)->cells[index];
    if ((before &&
         (before == entries->first || entries->title != entries->own_title || label->index < 0)) ||
        has_no_place(entries, label)) {
        sg_entries_end_table(entries);
    } else if (before) {
        return SG_FAIL_AT(error, cell->line,
                          "%s%d was already given in line %d; correct its index, or put a title "
                          "between two tables",
                          sg_row_names[label->row], index, before->line);
    }
    if (!entries->first) {
        entries->first = cell;
        entries->own_title = entries->title;
    }
    sg_entry_row *row = row_of(entries, label);
    row->cells[index] = cell;
    row->end = FLINT_MAX(row->end, index + 1);
    entries->pair = FLINT_MAX(entries->pair, label->pair);
    return SG_OK;
}

void sg_entries_skip(sg_entries *entries, const sg_label *label, int index, int line) {
    row_of(entries, label)->empty_lines[index] = line;
}

/* The rows of one table. */
typedef struct {
    sg_entry_row (*rows)[2];
    int base; /* the first index */
    sg_sheet *sheet;
    sg_draft *draft;
} table_cells;

static int length_of(const table_cells *from, int row) {
    return FLINT_MAX(FLINT_MAX(from->rows[row][0].end, from->rows[row][1].end) - from->base, 0);
}

/* That of its empty cell, or else of the next entry that is there. */
static int line_of_gap(const table_cells *from, int row, int part, int index) {
    const sg_entry_row *parts = from->rows[row];
    int next = index;
    while (!parts[0].cells[next] && !parts[1].cells[next]) {
        next++;
    }
    return parts[part].empty_lines[index] > 0 ? parts[part].empty_lines[index]
                                              : parts[!parts[0].cells[next]].cells[next]->line;
}

static sg_status read_part(sg_number *number, const table_cells *from, int row, int part, int index,
                           sg_error *error) {
    sg_cell *cell = from->rows[row][part].cells[index];
    if (!cell) {
        return SG_FAIL_AT(error, line_of_gap(from, row, part, index),
                          "%s%s%d is missing; write 0 if it is zero",
                          part == 1 ? "the imaginary part of " : "", sg_row_names[row], index);
    }
    from->draft->first_line = FLINT_MIN(from->draft->first_line, cell->line);
    from->draft->last_line = FLINT_MAX(from->draft->last_line, cell->line);
    SG_TRY(sg_sheet_number(number, from->sheet, cell, error));
    if (from->rows[row][1].end > 0 && !sg_number_is_real(number)) {
        return SG_FAIL_AT(
            error, cell->line,
            "'%.60s' is complex, but is given as a real or imaginary part; remove its i",
            cell->text);
    }
    return SG_OK;
}

static void read_row(sg_row *numbers, const table_cells *from, int row) {
    sg_error error;
    sg_status status = SG_OK;
    for (int i = 0; i < numbers->count && status == SG_OK; i++) {
        sg_number *number = &numbers->versions[SG_MEANT][i];
        status = read_part(number, from, row, 0, from->base + i, &error);
        if (status == SG_OK && from->rows[row][1].end > 0) {
            sg_number *imaginary = sg_numbers_new(1);
            status = read_part(imaginary, from, row, 1, from->base + i, &error);
            fmpq_set(number->im, imaginary->re);
            number->digits = FLINT_MAX(number->digits, imaginary->digits);
            sg_numbers_free(imaginary, 1);
        }
        sg_number_set(&numbers->versions[SG_SEEN][i], number);
    }
    if (status != SG_OK) {
        sg_draft_fail(from->draft, 0, "%s", error.message);
    }
}

/* After Yoshida, many call the two rows c and d. A lone row may be a list of any kind. */
static void name_rows(sg_draft *draft, unsigned given) {
    enum { A_B = 0x3, A_TO_C = 0x7, A_TO_D = 0xf, C_D = 0xc };
    if (given >= 1U << SG_ROW_WEIGHTS) {
        draft->naming = given == 1U << SG_ROW_WEIGHTS ? SG_NAMED_WEIGHTS : SG_NAMED_LIST;
        draft->operators = given >> SG_ROW_ABCD ? 4 : given >> SG_ROW_ABC ? 3 : 2;
    } else if (given == A_B || given == C_D ||
               (!draft->gradient.name && (given == A_TO_C || given == A_TO_D))) {
        draft->naming = SG_LETTERS;
        draft->a_row = 0;
    } else if (draft->count != 1 || draft->gradient.name) {
        int missing = 0;
        while (given >> missing & 1) {
            missing++;
        }
        if (missing > 1 && draft->gradient.name) {
            sg_draft_fail(draft, draft->first_line,
                          "a gradient row goes with the rows a and b alone");
        }
        sg_draft_fail(
            draft, draft->last_line,
            "the table has no row %s; it needs a and b, then c and d if there are more operators",
            sg_row_names[missing]);
    }
}

static sg_draft *make_draft(sg_entries *entries, bool is_pair) {
    table_cells from = {entries->rows[is_pair], 1, entries->sheet,
                        sg_draft_new("", entries->first->line, entries->first->line)};
    for (int row = 0; row < SG_ROW_KINDS; row++) {
        from.base = from.rows[row][0].cells[0] || from.rows[row][1].cells[0] ? 0 : from.base;
    }
    unsigned given = 0;
    for (int row = 0; row < SG_ROW_KINDS; row++) {
        if (length_of(&from, row) > 0 && row == SG_ROW_GRADIENT) {
            sg_row_init(&from.draft->gradient, sg_row_names[row], length_of(&from, row));
            read_row(&from.draft->gradient, &from, row);
        } else if (length_of(&from, row) > 0) {
            given |= 1U << row;
            read_row(sg_draft_add_row(from.draft, sg_row_names[row], length_of(&from, row)), &from,
                     row);
        }
    }
    name_rows(from.draft, given);
    return from.draft;
}

void sg_entries_end_table(sg_entries *entries) {
    if (!entries->first) {
        return;
    }
    sg_draft *draft = make_draft(entries, false);
    draft->title = entries->own_title ? sg_record_text(entries->own_title) : NULL;
    if (entries->pair != SG_PAIR_NONE) {
        draft->pair = make_draft(entries, true);
        draft->pair_kind = entries->pair;
        draft->last_line = FLINT_MAX(draft->last_line, draft->pair->last_line);
    }
    sg_drafts_add(entries->drafts, draft);
    memset(entries->rows, 0, sizeof entries->rows);
    entries->pair = SG_PAIR_NONE;
    entries->first = NULL;
}
