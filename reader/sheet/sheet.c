#include "reader/sheet/sheet.h"

#include "base/memory.h"
#include "reader/name.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void sg_sheet_clear(sg_sheet *sheet) {
    for (int i = 0; i < sheet->count; i++) {
        for (int k = 0; k < sheet->records[i].count; k++) {
            sg_free(sheet->records[i].cells[k].text);
        }
        sg_free(sheet->records[i].cells);
    }
    sg_free(sheet->records);
    *sheet = (sg_sheet){0};
}

bool sg_is_number(const char *text) {
    if (!strpbrk(text, "0123456789") || (isalpha((unsigned char)*text) && !strchr(text, '*'))) {
        return false;
    }
    sg_number number;
    sg_number_init(&number);
    sg_error ignored;
    const bool is_number = sg_number_parse(&number, text, &ignored) == SG_OK;
    sg_number_clear(&number);
    return is_number;
}

long sg_cell_integer(const sg_cell *cell) {
    const bool is_integer =
        cell->kind == SG_CELL_NUMBER && strspn(cell->text, "0123456789") == strlen(cell->text);
    return is_integer ? strtol(cell->text, NULL, 10) : -1;
}

/* No scheme has a step of 10 or more that is a whole number. */
static bool looks_like_digit_group(const char *text) {
    const size_t digits = strspn(text, "0123456789");
    const char *rest = text + digits + strspn(text + digits, " ");
    const bool is_scaled_down = isalpha((unsigned char)rest[0]) && rest[1] == '-';
    return digits >= 2 && *rest != '.' && !strchr(rest, '/') && !is_scaled_down;
}

sg_status sg_sheet_number(sg_number *number, sg_sheet *sheet, sg_cell *cell, sg_error *error) {
    cell->is_used = true;
    if (cell->kind == SG_CELL_EMPTY) {
        return SG_FAIL_AT(error, cell->line, "a cell is empty; write 0 if it is zero");
    }
    if (sg_number_parse(number, cell->text, error) != SG_OK) {
        sg_error_prefix(error, "line %d", cell->line);
        return SG_INVALID;
    }
    if (cell->kind != SG_CELL_NUMBER) {
        return SG_FAIL_AT(error, cell->line,
                          "'%.60s' could be a number or a word; write a coefficient like -0.25 or "
                          "0+1i, with no space after its sign",
                          cell->text);
    }
    if (looks_like_digit_group(cell->text)) {
        return SG_FAIL_AT(error, cell->line,
                          "'%.60s' looks like digits cut off a number by a comma or a space; write "
                          "it with a decimal point, and without groups of digits",
                          cell->text);
    }
    if (strchr(cell->text, '.')) {
        *(cell->had_comma ? &sheet->with_comma : &sheet->with_point) = cell;
    }
    if (sheet->with_comma && sheet->with_point) {
        return SG_FAIL_AT(error, cell->line,
                          "there is a decimal comma in line %d and a decimal point in line %d, so "
                          "one of them may group thousands; use one decimal sign throughout",
                          sheet->with_comma->line, sheet->with_point->line);
    }
    return SG_OK;
}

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

bool sg_record_is_sum(const sg_record *record) {
    const char *text = record->cells[sg_record_start(record)].text;
    static const char *const words[] = {"sum",   "sums",   "summe",  "somme",
                                        "total", "totals", "gesamt", NULL};
    return sg_word_index(words, text, strcspn(text, " :")) >= 0;
}

char *sg_record_text(const sg_record *record) {
    enum { LONGEST = 40 };
    sg_text text = {0};
    for (int i = sg_record_start(record); i < record->count && text.length < LONGEST; i++) {
        sg_text_printf(&text, "%s%.*s", text.length > 0 ? " " : "", LONGEST, record->cells[i].text);
    }
    return sg_text_take(&text);
}

/* Whether it has a number other than an integer above `largest`. */
static bool has_number_up_to(const sg_record *record, long largest) {
    for (int i = 0; i < record->count; i++) {
        if (record->cells[i].kind == SG_CELL_NUMBER &&
            sg_cell_integer(&record->cells[i]) <= largest) {
            return true;
        }
    }
    return false;
}

bool sg_record_has_decimals(const sg_record *record) {
    return has_number_up_to(record, -1);
}

bool sg_record_has_coefficients(const sg_record *record) {
    return has_number_up_to(record, 1);
}

/* Two letters in a row, in something that is not what programs print for a missing number. */
static bool is_wordy(const sg_cell *cell) {
    static const char *const stand_ins[] = {"nan", "inf", "infinity", "na", "null", "none", NULL};
    const char *text = cell->text + strspn(cell->text, "+-");
    const size_t digits = strspn(text, "0123456789.,");
    if (cell->kind == SG_CELL_NUMBER || *text == '#' || strcspn(text, ".,") < digits ||
        sg_is_label(text) || sg_word_index(stand_ins, text, strlen(text)) >= 0) {
        return false;
    }
    int letters = 0;
    for (; *text && letters < 2; text++) {
        letters = sg_is_letter(*text) ? letters + 1 : 0;
    }
    return letters == 2;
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

sg_status sg_record_refuse_break(const sg_record *prose, sg_error *error) {
    return SG_FAIL_AT(error, prose->line,
                      "'%.60s' stands among the numbers, and is neither a number nor the name of a "
                      "row (a, b, c, d, gamma); correct it, or put # in front of the line",
                      prose->cells[sg_record_start(prose)].text);
}
