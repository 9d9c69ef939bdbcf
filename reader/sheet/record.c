#include "reader/sheet/record.h"

#include "base/memory.h"
#include "reader/label.h"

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

bool sg_record_is_sum(const sg_record *record) {
    const char *text = record->cells[sg_record_start(record)].text;
    static const char *const words[] = {"sum",   "sums",   "summe", "somme",
                                        "total", "totals", "gesamt"};
    const size_t length = strcspn(text, " :");
    for (int i = 0; i < SG_COUNT(words); i++) {
        if (length == strlen(words[i]) && strncasecmp(text, words[i], length) == 0) {
            return true;
        }
    }
    return false;
}

char *sg_record_text(const sg_record *record) {
    enum { LONGEST = 40 };
    sg_text text = {0};
    for (int i = sg_record_start(record); i < record->count && text.length < LONGEST; i++) {
        sg_text_printf(&text, "%s%.*s", text.length > 0 ? " " : "", LONGEST, record->cells[i].text);
    }
    return sg_text_take(&text);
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

sg_status sg_record_refuse_break(const sg_record *prose, sg_error *error) {
    return SG_FAIL_AT(error, prose->line,
                      "'%.60s' stands among the numbers, and is neither a number nor the name of a "
                      "row (a, b, c, d, gamma); mend it, or put # in front of the line",
                      prose->cells[sg_record_start(prose)].text);
}
