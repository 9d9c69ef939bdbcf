#include "scheme/tables/read.h"

#include "scheme/tables/decode.h"
#include "scheme/tables/layout.h"
#include "scheme/tables/read_json.h"

#include <ctype.h>
#include <string.h>

/* The text under one meaning of the comma. */
typedef struct {
    sg_scheme scheme;
    sg_status status;
    sg_error error;
    int numbers; /* cells that were decimals */
} reading;

static void read_sheet(reading *result, const char *text, bool decimal_comma) {
    sg_sheet sheet = {0};
    result->status = sg_sheet_cut(&sheet, text, decimal_comma, &result->error);
    if (result->status == SG_OK) {
        result->status = sg_layout_read(&result->scheme, &sheet, &result->error);
    }
    for (int i = 0; i < sheet.count; i++) {
        for (int k = 0; k < sheet.records[i].count; k++) {
            const sg_cell *cell = &sheet.records[i].cells[k];
            result->numbers += cell->kind == SG_CELL_NUMBER && strchr(cell->text, '.');
        }
    }
    sg_sheet_clear(&sheet);
}

/* The first line with a comma between two digits, or 0. */
static int comma_line(const char *text) {
    int line = 1;
    for (; *text; text++) {
        line += *text == '\n';
        if (isdigit((unsigned char)text[0]) && text[1] == ',' && isdigit((unsigned char)text[2])) {
            return line;
        }
    }
    return 0;
}

/* Returns the reading whose scheme, or whose error, stands. */
static reading *choose(reading *separating, reading *decimal, int line) {
    if (separating->status != SG_OK && decimal->status != SG_OK) {
        return decimal->numbers > separating->numbers ? decimal : separating;
    }
    if (separating->status != SG_OK || decimal->status != SG_OK) {
        return separating->status == SG_OK ? separating : decimal;
    }
    const sg_table *first = &separating->scheme.table;
    const sg_table *second = &decimal->scheme.table;
    if (sg_table_equal(first, second) &&
        sg_table_equal(&separating->scheme.pair, &decimal->scheme.pair)) {
        return separating;
    }
    if ((sg_table_misfits(first) == 0) != (sg_table_misfits(second) == 0)) {
        return sg_table_misfits(first) == 0 ? separating : decimal;
    }
    separating->status = SG_FAIL_AT(&separating->error, line,
                                    "a comma between digits may be a decimal sign or part two "
                                    "numbers; use decimal points, or put a space after each comma "
                                    "that parts numbers");
    return separating;
}

static sg_status parse_table(sg_scheme *scheme, const char *typeset, sg_error *error) {
    sg_text plain = {0};
    sg_decode_typography(&plain, typeset);
    const char *text = sg_text_string(&plain);
    reading separating = {0};
    reading decimal = {0};
    reading *chosen = &separating;
    read_sheet(&separating, text, false);
    const int line = comma_line(text);
    if (line > 0) {
        read_sheet(&decimal, text, true);
        chosen = choose(&separating, &decimal, line);
    }
    if (chosen->status == SG_OK) {
        *scheme = chosen->scheme;
        chosen->scheme = (sg_scheme){0};
    } else {
        *error = chosen->error;
    }
    sg_scheme_clear(&separating.scheme);
    sg_scheme_clear(&decimal.scheme);
    sg_text_clear(&plain);
    return chosen->status;
}

/* If the text is JSON, blanks the comment lines before it and the Markdown fence around it. Braces
 * also hold lists of numbers in C and Mathematica. */
static bool unwrap_json(char *text) {
    char *start = text + strspn(text, " \t\n");
    while (*start && strchr("`/#", *start)) {
        start += strcspn(start, "\n");
        start += strspn(start, " \t\n");
    }
    if (*start != '{' || !(strchr(start, ':') || start[1] == '}')) {
        return false;
    }
    for (; text < start; text++) {
        *text = *text == '\n' ? '\n' : ' ';
    }
    char *fence = strstr(start, "\n```");
    if (fence && !strchr(fence, '{')) {
        *fence = '\0';
    }
    return true;
}

sg_status sg_scheme_parse(sg_scheme *scheme, const char *bytes, size_t length, sg_error *error) {
    if (length > SG_MAX_TABLE_BYTES) {
        return SG_FAIL(error, SG_INVALID, "the table is larger than the limit of 1 MB");
    }
    sg_text decoded = {0};
    sg_status status = sg_decode_bytes(&decoded, bytes, length, error);
    if (status == SG_OK) {
        sg_text_add(&decoded, "");
        status = (unwrap_json(decoded.bytes) ? sg_scheme_parse_json
                                             : parse_table)(scheme, decoded.bytes, error);
    }
    sg_text_clear(&decoded);
    return status;
}
