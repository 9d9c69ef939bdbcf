#include "reader/sheet/cutter.h"

#include "base/memory.h"
#include "reader/label.h"

#include <ctype.h>
#include <string.h>

enum { MOST_PIECES = 5 }; /* of one number: "0.2 - 0.1 * i" */

void sg_cutter_add(sg_cutter *cutter, sg_cell_kind kind, const char *text, size_t length) {
    sg_record *record = &cutter->record;
    if (++cutter->work > SG_MOST_CELLS) {
        return;
    }
    record->cells = SG_RESIZE(sg_cell, record->cells, record->count + 1);
    record->cells[record->count++] = (sg_cell){sg_format("%.*s", (int)length, text), kind,
                                               cutter->line, cutter->had_comma, false};
}

static bool holds_for_span(bool (*test)(const char *), char *start, char *end) {
    const char cut = *end;
    *end = '\0';
    const bool holds = test(start);
    *end = cut;
    return holds;
}

/* A sign that stands apart may be a dash, a bullet or a subtraction. */
static bool has_lone_sign(const char *text) {
    return (text[0] == '-' || text[0] == '+') && text[1] == ' ';
}

/* The end of the longest number at the start, or else of the first word. */
static char *piece_end(char *start, bool *is_number) {
    char *end = start + strcspn(start, " ");
    char *reach = start;
    *is_number = false;
    for (int pieces = 0; pieces < MOST_PIECES && *reach && !has_lone_sign(start); pieces++) {
        reach += strspn(reach, " ");
        reach += strcspn(reach, " ");
        if (holds_for_span(sg_is_number, start, reach)) {
            end = reach;
            *is_number = true;
        }
        if (isdigit((unsigned char)reach[strspn(reach, " ")]) &&
            isdigit((unsigned char)reach[-1])) {
            break;
        }
    }
    return end;
}

static void drop_cells(sg_record *record, int kept) {
    while (record->count > kept) {
        sg_free(record->cells[--record->count].text);
    }
}

/* Returns whether the pieces were numbers and labels alone, and not all labels. */
static bool add_pieces(sg_cutter *cutter, char *text) {
    bool has_words = false;
    bool has_numbers = false;
    while (*text && !sg_cutter_is_full(cutter)) {
        bool is_number = false;
        char *end = piece_end(text, &is_number);
        has_numbers |= is_number;
        has_words |= !is_number && !holds_for_span(sg_is_label, text, end);
        sg_cutter_add(cutter, is_number ? SG_CELL_NUMBER : SG_CELL_TEXT, text,
                      (size_t)(end - text));
        text = end + strspn(end, " ");
    }
    return has_numbers && !has_words;
}

static char *trimmed(sg_text *text) {
    sg_text_add(text, "");
    while (text->length > 0 && text->bytes[text->length - 1] == ' ') {
        text->bytes[--text->length] = '\0';
    }
    return text->bytes + strspn(text->bytes, " ");
}

static void add_cells(sg_cutter *cutter, char *text) {
    const int before = cutter->record.count;
    if (sg_is_number(text) && (before > 0 || !has_lone_sign(text))) {
        sg_cutter_add(cutter, SG_CELL_NUMBER, text, strlen(text));
    } else if (sg_is_label(text) || (!add_pieces(cutter, text) && cutter->is_delimited)) {
        drop_cells(&cutter->record, before);
        sg_cutter_add(cutter, SG_CELL_TEXT, text, strlen(text));
    }
}

bool sg_cutter_flush(sg_cutter *cutter) {
    char *text = trimmed(&cutter->pending);
    const bool is_blank = *text == '\0';
    if (!is_blank && !sg_cutter_is_full(cutter)) {
        add_cells(cutter, text);
    }
    sg_text_clear(&cutter->pending);
    cutter->had_comma = false;
    return !is_blank;
}

/* Where the last word begins; spaces within brackets belong to it. */
static char *last_name(char *text) {
    char *start = text + strlen(text);
    for (int depth = 0; start > text && (depth > 0 || start[-1] != ' '); start--) {
        depth += (strchr(")]}", start[-1]) != NULL) - (strchr("([{", start[-1]) != NULL);
    }
    return start;
}

void sg_cutter_flush_target(sg_cutter *cutter) {
    char *text = trimmed(&cutter->pending);
    char *start = sg_is_label(text) ? text : last_name(text);
    char *name = sg_strdup(start);
    *start = '\0';
    cutter->pending.length = (size_t)(start - cutter->pending.bytes);
    sg_cutter_flush(cutter);
    /* Words alone in front of the name introduce it: "first row: a =". */
    bool is_declaration = true;
    for (int i = 0; i < cutter->record.count; i++) {
        is_declaration &= cutter->record.cells[i].kind == SG_CELL_TEXT;
    }
    drop_cells(&cutter->record, is_declaration ? 0 : cutter->record.count);
    if (*name) {
        sg_cutter_add(cutter, SG_CELL_TARGET, name, strlen(name));
    }
    sg_free(name);
}

static bool is_header(const sg_record *record) {
    for (int i = 0; i < record->count; i++) {
        const bool may_head_indices = i == 0 && record->count > 2;
        const sg_cell *cell = &record->cells[i];
        if (cell->kind == SG_CELL_TARGET || (!may_head_indices && !sg_is_label(cell->text))) {
            return false;
        }
    }
    return true;
}

void sg_cutter_end_record(sg_cutter *cutter, bool is_comment) {
    sg_cutter_flush(cutter);
    sg_record *record = &cutter->record;
    while (record->count > 0 && record->cells[record->count - 1].kind == SG_CELL_EMPTY) {
        drop_cells(record, record->count - 1);
    }
    if (record->count == 0 || (is_comment && !is_header(record))) {
        drop_cells(record, 0);
        sg_free(record->cells);
    } else {
        sg_sheet *sheet = cutter->sheet;
        record->line = cutter->line;
        sheet->records = SG_RESIZE(sg_record, sheet->records, sheet->count + 1);
        sheet->records[sheet->count++] = *record;
    }
    *record = (sg_record){0};
}
