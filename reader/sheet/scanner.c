#include "reader/sheet/cutter.h"

#include "base/memory.h"
#include "reader/label.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_HEADER = 80 };

typedef struct {
    sg_cutter cutter;
    bool decimal_comma;
    int depth;              /* of brackets, which may span lines */
    int empties;            /* cells that count only if something follows them */
    bool is_after_cell;     /* a bracket has ended a cell, so the next delimiter ends none */
    const char *delimiters; /* of this line */
} scanner;

static bool is_digit(char letter) {
    return isdigit((unsigned char)letter);
}

static bool is_blank(const sg_text *text) {
    return text->length == 0;
}

/* Spaces never open a cell. */
static void push(scanner *scan, const char *text, size_t length) {
    if (is_blank(&scan->cutter.pending) && length == 1 && *text == ' ') {
        return;
    }
    for (; scan->empties > 0; scan->empties--) {
        sg_cutter_add(&scan->cutter, SG_CELL_EMPTY, "", 0);
    }
    sg_text_append(&scan->cutter.pending, text, length);
}

static void end_record(scanner *scan, bool is_comment) {
    sg_cutter_end_record(&scan->cutter, is_comment);
    scan->empties = 0;
    scan->is_after_cell = false;
}

/* A comma within quotes can only be a decimal sign, or part of some text. */
static const char *take_quoted(scanner *scan, const char *open) {
    const char *close = strchr(open + 1, *open);
    if (!close) {
        return open + 1;
    }
    for (const char *at = open + 1; at < close; at++) {
        const bool is_decimal = *at == ',' && is_digit(at[-1]) && is_digit(at[1]);
        scan->cutter.had_comma |= is_decimal;
        push(scan, is_decimal ? "." : *at == '\t' ? " " : at, 1);
    }
    return close + 1;
}

static bool is_one_of(const sg_text *text, const char *const *words) {
    for (; *words; words++) {
        if (strcasecmp(sg_text_string(text), *words) == 0) {
            return true;
        }
    }
    return false;
}

/* Whether the cell before is the name of a whole row, and an equals sign. */
static bool follows_row_name(const scanner *scan) {
    const sg_record *record = &scan->cutter.record;
    sg_label label;
    return scan->depth == 0 && record->count > 0 &&
           record->cells[record->count - 1].kind == SG_CELL_TARGET &&
           !(sg_label_parse(&label, record->cells[record->count - 1].text) && label.index >= 0);
}

/* Takes "(re, im)" as a complex number, and keeps "(0.25)" as text: accountants mean -0.25. Returns
 * NULL for any other parenthesis. */
static const char *take_parenthesis(scanner *scan, const char *open) {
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

static const char *take_opening(scanner *scan, const char *open) {
    static const char *const makers[] = {"cmplx", "dcmplx", "complex", NULL};
    sg_text *pending = &scan->cutter.pending;
    const bool holds_list = follows_row_name(scan);
    const bool is_maker = is_one_of(pending, makers);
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
    sg_cutter_flush(&scan->cutter);
    const char *next =
        *open == '(' && (is_maker || !holds_list) ? take_parenthesis(scan, open) : NULL;
    if (next) {
        return next;
    }
    scan->depth++;
    return open + 1;
}

static void take_closing(scanner *scan, char bracket) {
    sg_cutter_flush(&scan->cutter);
    scan->depth = FLINT_MAX(scan->depth - 1, 0);
    if (scan->depth > 0 && bracket != ')') {
        end_record(scan, false);
    }
    scan->is_after_cell = true;
}

static void take_delimiter(scanner *scan, char delimiter) {
    const bool has_ended_cell = sg_cutter_flush(&scan->cutter) || scan->is_after_cell;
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
    const bool is_percentage = *at == '%' && at - line >= 2 && at[-1] == ' ' && is_digit(at[-2]) &&
                               !isalpha((unsigned char)at[1 + strspn(at + 1, " ")]);
    return !follows_word && !is_percentage &&
           (*at == '!' || *at == '%' || (at[0] == '/' && (at[1] == '/' || at[1] == '*')));
}

static bool is_assignment(const scanner *scan, const char *at) {
    const sg_text *name = &scan->cutter.pending;
    return (*at == '=' && scan->depth == 0) ||
           (*at == ':' && at[1] != '=' && name->length < LONGEST_HEADER &&
            sg_is_label(sg_text_string(name)));
}

static bool is_decimal_comma(const scanner *scan, const char *line, const char *at) {
    return *at == ',' && scan->decimal_comma && at > line && is_digit(at[-1]) && is_digit(at[1]);
}

/* Returns where scanning goes on. */
static const char *take_sign(scanner *scan, const char *line, const char *at) {
    sg_cutter *cutter = &scan->cutter;
    if (is_decimal_comma(scan, line, at)) {
        cutter->had_comma = true;
        push(scan, ".", 1);
    } else if (strchr(scan->delimiters, *at)) {
        take_delimiter(scan, *at);
    } else if ((*at == '"' || *at == '\'') && is_blank(&cutter->pending)) {
        return take_quoted(scan, at);
    } else if (strchr("([{", *at)) {
        return take_opening(scan, at);
    } else if (strchr(")]}", *at)) {
        take_closing(scan, *at);
    } else if (is_assignment(scan, at)) {
        sg_cutter_flush_target(cutter);
        scan->is_after_cell = true;
    } else if (!(at[0] == ':' && at[1] == '=')) {
        push(scan, *at == '\t' ? " " : at, 1);
    }
    return at + 1;
}

/* The strongest delimiter in a line is the only one, so text may hold the others. Lists have
 * commas and semicolons both. */
static const char *choose_delimiters(const scanner *scan, const char *line) {
    if (scan->depth > 0 || strpbrk(line, "=[{")) {
        return ",;&|";
    }
    static const char *const strong[] = {"|", ";", "&"};
    for (int i = 0; i < SG_COUNT(strong); i++) {
        const char *first = strstr(line + 1, strong[i]);
        if (first && first[1 + strspn(first + 1, " \t")] != '\0') {
            return strong[i];
        }
    }
    const bool has_tabs = strchr(line, '\t') && !strstr(line, ",\t") && !strstr(line, "\t,");
    return has_tabs && line[0] != ' ' ? "\t,;|&" : ",;|&";
}

static bool has_delimiter(const scanner *scan, const char *line) {
    for (const char *at = line; *at; at++) {
        if (!is_decimal_comma(scan, line, at) && strchr(scan->delimiters, *at)) {
            return true;
        }
    }
    return false;
}

static void cut_line(scanner *scan, const char *line) {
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
    const int work = scan->cutter.work;
    scan->delimiters = choose_delimiters(scan, line);
    scan->cutter.is_delimited = has_delimiter(scan, line);
    const char *at = line;
    while (*at && !opens_comment(line, at) && !sg_cutter_is_full(&scan->cutter)) {
        at = take_sign(scan, line, at);
    }
    end_record(scan, is_comment);
    if (is_comment) {
        scan->depth = depth;
        scan->cutter.work = work + 1;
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

sg_status sg_sheet_cut(sg_sheet *sheet, const char *text, bool decimal_comma, sg_error *error) {
    scanner scan = {.cutter = {.sheet = sheet}, .decimal_comma = decimal_comma};
    char *copy = sg_strdup(text);
    blank_block_comments(copy);
    for (char *rest = copy; rest && !sg_cutter_is_full(&scan.cutter);) {
        scan.cutter.line++;
        cut_line(&scan, strsep(&rest, "\n"));
    }
    sg_free(copy);
    if (sg_cutter_is_full(&scan.cutter)) {
        return SG_FAIL_AT(error, scan.cutter.line,
                          "the table has more than %d cells; the limit is %d stages", SG_MOST_CELLS,
                          SG_MAX_STAGES);
    }
    return SG_OK;
}
