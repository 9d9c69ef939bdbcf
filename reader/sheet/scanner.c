/* Splits the text of a plain table into records and cells, whatever its delimiters, quotes,
 * brackets and comments. */
#include "reader/sheet/sheet.h"

#include "base/memory.h"
#include "reader/name.h"

#include <ctype.h>
#include <string.h>

enum {
    /* Several times what the largest pair needs, and few enough to refuse a larger table at once.
     */
    MOST_CELLS = 20000,
    MOST_PIECES = 5, /* of one number: "0.2 - 0.1 * i" */
    LONGEST_HEADER = 80
};

typedef struct {
    sg_sheet *sheet;
    bool decimal_comma;
    int line;
    int depth;      /* of brackets, which may span lines */
    int cell_count; /* made so far, kept or not */

    sg_record record;       /* in the making */
    const char *delimiters; /* of this line */
    bool is_delimited;      /* the line has more than spaces between its cells */
    int empties;            /* cells that count only if something follows them */
    bool is_after_cell;     /* a bracket has ended a cell, so the next delimiter ends none */

    sg_text pending; /* the cell in the making */
    bool had_comma;
} cell_scanner;

static bool is_full(const cell_scanner *scan) {
    return scan->cell_count > MOST_CELLS;
}

static void add_cell(cell_scanner *scan, sg_cell_kind kind, const char *text, size_t length) {
    sg_record *record = &scan->record;
    if (++scan->cell_count > MOST_CELLS) {
        return;
    }
    record->cells = SG_RESIZE(sg_cell, record->cells, record->count + 1);
    record->cells[record->count++] =
        (sg_cell){sg_format("%.*s", (int)length, text), kind, scan->line, scan->had_comma, false};
}

static bool holds_for_span(bool (*test)(const char *), char *start, char *end) {
    const char last = *end;
    *end = '\0';
    const bool holds = test(start);
    *end = last;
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
        if (sg_is_digit(reach[strspn(reach, " ")]) && sg_is_digit(reach[-1])) {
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
static bool add_pieces(cell_scanner *scan, char *text) {
    bool has_words = false;
    bool has_numbers = false;
    while (*text && !is_full(scan)) {
        bool is_number = false;
        char *end = piece_end(text, &is_number);
        has_numbers |= is_number;
        has_words |= !is_number && !holds_for_span(sg_is_label, text, end);
        add_cell(scan, is_number ? SG_CELL_NUMBER : SG_CELL_TEXT, text, (size_t)(end - text));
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

static void add_cells(cell_scanner *scan, char *text) {
    const int before = scan->record.count;
    if (sg_is_number(text) && (before > 0 || !has_lone_sign(text))) {
        add_cell(scan, SG_CELL_NUMBER, text, strlen(text));
    } else if (sg_is_label(text) || (!add_pieces(scan, text) && scan->is_delimited)) {
        drop_cells(&scan->record, before);
        add_cell(scan, SG_CELL_TEXT, text, strlen(text));
    }
}

/* Turns the pending text into cells, several if spaces separate numbers. False if it was blank. */
static bool flush_cells(cell_scanner *scan) {
    char *text = trimmed(&scan->pending);
    const bool is_blank = *text == '\0';
    if (!is_blank && !is_full(scan)) {
        add_cells(scan, text);
    }
    sg_text_clear(&scan->pending);
    scan->had_comma = false;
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

/* At an equals sign: the name at the end of the pending text becomes a target. */
static void flush_target(cell_scanner *scan) {
    char *text = trimmed(&scan->pending);
    char *start = sg_is_label(text) ? text : last_name(text);
    char *name = sg_strdup(start);
    *start = '\0';
    scan->pending.length = (size_t)(start - scan->pending.bytes);
    flush_cells(scan);
    /* Words alone in front of the name introduce it: "first row: a =". */
    bool is_declaration = true;
    for (int i = 0; i < scan->record.count; i++) {
        is_declaration &= scan->record.cells[i].kind == SG_CELL_TEXT;
    }
    drop_cells(&scan->record, is_declaration ? 0 : scan->record.count);
    if (*name) {
        add_cell(scan, SG_CELL_TARGET, name, strlen(name));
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

/* A comment is kept only if it is a header, as in "# stage a b". */
static void end_record(cell_scanner *scan, bool is_comment) {
    flush_cells(scan);
    sg_record *record = &scan->record;
    while (record->count > 0 && record->cells[record->count - 1].kind == SG_CELL_EMPTY) {
        drop_cells(record, record->count - 1);
    }
    if (record->count == 0 || (is_comment && !is_header(record))) {
        drop_cells(record, 0);
        sg_free(record->cells);
    } else {
        sg_sheet *sheet = scan->sheet;
        record->line = scan->line;
        sheet->records = SG_RESIZE(sg_record, sheet->records, sheet->count + 1);
        sheet->records[sheet->count++] = *record;
    }
    *record = (sg_record){0};
    scan->empties = 0;
    scan->is_after_cell = false;
}

static bool is_blank(const sg_text *text) {
    return text->length == 0;
}

/* Spaces never open a cell. */
static void push(cell_scanner *scan, const char *text, size_t length) {
    if (is_blank(&scan->pending) && length == 1 && *text == ' ') {
        return;
    }
    for (; scan->empties > 0; scan->empties--) {
        add_cell(scan, SG_CELL_EMPTY, "", 0);
    }
    sg_text_append(&scan->pending, text, length);
}

/* A comma within quotes can only be a decimal sign, or part of some text. */
static const char *take_quoted(cell_scanner *scan, const char *open) {
    const char *close = strchr(open + 1, *open);
    if (!close) {
        return open + 1;
    }
    for (const char *at = open + 1; at < close; at++) {
        const bool is_decimal = *at == ',' && sg_is_digit(at[-1]) && sg_is_digit(at[1]);
        scan->had_comma |= is_decimal;
        push(scan, is_decimal ? "." : *at == '\t' ? " " : at, 1);
    }
    return close + 1;
}

/* Whether the cell before is the name of a whole row, and an equals sign. */
static bool follows_row_name(const cell_scanner *scan) {
    const sg_record *record = &scan->record;
    sg_label label;
    return scan->depth == 0 && record->count > 0 &&
           record->cells[record->count - 1].kind == SG_CELL_TARGET &&
           !(sg_label_parse(&label, record->cells[record->count - 1].text) && label.index >= 0);
}

/* Takes "(re, im)" as a complex number, and keeps "(0.25)" as text: accountants mean -0.25. Returns
 * NULL for any other parenthesis. */
static const char *take_parenthesis(cell_scanner *scan, const char *open) {
    const char *close = open + 1 + strcspn(open + 1, "()");
    const char *comma = memchr(open, ',', (size_t)(close - open));
    if (*close != ')') {
        return NULL;
    }
    char *re = sg_format("%.*s", (int)((comma ? comma : close) - open - 1), open + 1);
    const char *second = comma ? comma + 1 + strspn(comma + 1, " +") : close;
    char *whole =
        comma ? sg_format("%s%s%.*si", re, *second == '-' ? "" : "+", (int)(close - second), second)
              : sg_format("(%s)", re);
    /* A kind suffix would swallow the i. */
    char *kind = comma ? strrchr(whole + strlen(re), '_') : NULL;
    if (kind && !strchr(kind, ',')) {
        memcpy(kind, "i", sizeof "i");
    }
    const bool is_taken = comma && !scan->decimal_comma
                              ? sg_is_number(whole)
                              : (comma || sg_is_number(re)) && !strpbrk(re, "iIjJ-");
    if (is_taken) {
        push(scan, scan->decimal_comma ? open : whole,
             scan->decimal_comma ? (size_t)(close + 1 - open) : strlen(whole));
    }
    sg_free(whole);
    sg_free(re);
    return is_taken ? close + 1 : NULL;
}

static const char *take_opening(cell_scanner *scan, const char *open) {
    static const char *const makers[] = {"cmplx", "dcmplx", "complex", NULL};
    sg_text *pending = &scan->pending;
    const bool holds_list = follows_row_name(scan);
    const bool is_maker = sg_word_index(makers, sg_text_string(pending), pending->length) >= 0;
    if (is_maker) {
        sg_text_clear(pending);
    }
    if (!is_blank(pending) &&
        (open[-1] != ' ' || (*open == '(' && isalpha((unsigned char)open[1])))) {
        /* Part of a name, as in a(1), or of a formula, which is then refused whole. */
        const size_t length = strcspn(open, ")]}");
        push(scan, open, length + (open[length] != '\0'));
        return open + length + (open[length] != '\0');
    }
    flush_cells(scan);
    const char *next =
        *open == '(' && (is_maker || !holds_list) ? take_parenthesis(scan, open) : NULL;
    if (next) {
        return next;
    }
    scan->depth++;
    return open + 1;
}

static void take_closing(cell_scanner *scan, char bracket) {
    flush_cells(scan);
    scan->depth = FLINT_MAX(scan->depth - 1, 0);
    if (scan->depth > 0 && bracket != ')') {
        end_record(scan, false);
    }
    scan->is_after_cell = true;
}

static void take_delimiter(cell_scanner *scan, char delimiter) {
    const bool has_ended_cell = flush_cells(scan) || scan->is_after_cell;
    scan->empties += !has_ended_cell;
    scan->is_after_cell = false;
    if (delimiter == ';' && scan->depth > 0) {
        end_record(scan, false);
    }
}

/* Errors of spreadsheets (#REF!, #N/A) and percentages are no comments. */
static bool opens_comment(const char *line, const char *at) {
    if (*at == '#') {
        const size_t name = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
        const bool is_error =
            name >= 3 && (at[name + 1] == '!' || at[name + 1] == '?' || at[2] == '/');
        return !is_error && (at == line || isspace((unsigned char)at[-1]));
    }
    const bool follows_word = at > line && isalnum((unsigned char)at[-1]);
    const bool is_percentage = *at == '%' && at - line >= 2 && at[-1] == ' ' &&
                               sg_is_digit(at[-2]) &&
                               !isalpha((unsigned char)at[1 + strspn(at + 1, " ")]);
    return !follows_word && !is_percentage &&
           (*at == '!' || *at == '%' || (at[0] == '/' && (at[1] == '/' || at[1] == '*')));
}

static bool is_assignment(const cell_scanner *scan, const char *at) {
    const sg_text *name = &scan->pending;
    return (*at == '=' && scan->depth == 0) ||
           (*at == ':' && at[1] != '=' && name->length < LONGEST_HEADER &&
            sg_is_label(sg_text_string(name)));
}

static bool is_decimal_comma(const cell_scanner *scan, const char *line, const char *at) {
    return *at == ',' && scan->decimal_comma && at > line && sg_is_digit(at[-1]) &&
           sg_is_digit(at[1]);
}

/* Returns where scanning goes on. */
static const char *take_sign(cell_scanner *scan, const char *line, const char *at) {
    if (is_decimal_comma(scan, line, at)) {
        scan->had_comma = true;
        push(scan, ".", 1);
    } else if (strchr(scan->delimiters, *at)) {
        take_delimiter(scan, *at);
    } else if ((*at == '"' || *at == '\'') && is_blank(&scan->pending)) {
        return take_quoted(scan, at);
    } else if (strchr("([{", *at)) {
        return take_opening(scan, at);
    } else if (strchr(")]}", *at)) {
        take_closing(scan, *at);
    } else if (is_assignment(scan, at)) {
        flush_target(scan);
        scan->is_after_cell = true;
    } else if (!(at[0] == ':' && at[1] == '=')) {
        push(scan, *at == '\t' ? " " : at, 1);
    }
    return at + 1;
}

/* The delimiter of the highest priority in a line is the only one, so text may hold the others.
 * Lists have commas and semicolons both. */
static const char *choose_delimiters(const cell_scanner *scan, const char *line) {
    if (scan->depth > 0 || strpbrk(line, "=[{")) {
        return ",;&|";
    }
    static const char *const by_priority[] = {"|", ";", "&"};
    for (int i = 0; i < SG_COUNT(by_priority); i++) {
        const char *first = strstr(line + 1, by_priority[i]);
        if (first && first[1 + strspn(first + 1, " \t")] != '\0') {
            return by_priority[i];
        }
    }
    const bool has_tabs = strchr(line, '\t') && !strstr(line, ",\t") && !strstr(line, "\t,");
    return has_tabs && line[0] != ' ' ? "\t,;|&" : ",;|&";
}

static bool has_delimiter(const cell_scanner *scan, const char *line) {
    for (const char *at = line; *at; at++) {
        if (!is_decimal_comma(scan, line, at) && strchr(scan->delimiters, *at)) {
            return true;
        }
    }
    return false;
}

static void scan_line(cell_scanner *scan, const char *line) {
    const char *start = line + strspn(line, " \t");
    const bool is_comment = opens_comment(start, start);
    if (is_comment) {
        line = start + strspn(start, "#%!/*");
    }
    const bool is_rule = line[strspn(line, " \t-=+|:_")] == '\0';
    if (is_rule ||
        (is_comment && (strlen(line) > LONGEST_HEADER || strpbrk(line, "0123456789[{")))) {
        return;
    }
    const int depth = scan->depth;
    const int cell_count = scan->cell_count;
    scan->delimiters = choose_delimiters(scan, line);
    scan->is_delimited = has_delimiter(scan, line);
    const char *at = line;
    while (*at && !opens_comment(line, at) && !is_full(scan)) {
        at = take_sign(scan, line, at);
    }
    end_record(scan, is_comment);
    if (is_comment) {
        scan->depth = depth;
        scan->cell_count = cell_count + 1;
    }
}

/* Lines keep their numbers. */
static void blank_block_comments(char *text) {
    for (char *open = strstr(text, "/*"); open; open = strstr(open, "/*")) {
        const char *close = strstr(open + 2, "*/");
        if (!close) {
            return;
        }
        for (; open < close + 2; open++) {
            *open = *open == '\n' ? '\n' : ' ';
        }
    }
}

sg_status sg_sheet_scan(sg_sheet *sheet, const char *text, bool decimal_comma, sg_error *error) {
    cell_scanner scan = {.sheet = sheet, .decimal_comma = decimal_comma};
    char *copy = sg_strdup(text);
    blank_block_comments(copy);
    for (char *rest = copy; rest && !is_full(&scan);) {
        scan.line++;
        scan_line(&scan, strsep(&rest, "\n"));
    }
    sg_free(copy);
    if (is_full(&scan)) {
        return SG_FAIL_AT(error, scan.line,
                          "the table has more than %d cells; the limit is %d stages", MOST_CELLS,
                          SG_MAX_STAGES);
    }
    return SG_OK;
}
