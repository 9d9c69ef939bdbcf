#include "reader/syntax/token.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Where fixed-form Fortran marks a line that continues the last, and where a line ends. */
enum { MARK_COLUMN = 5, LAST_COLUMN = 72 };

static const char shared_operators[] =
    "== != <= >= => += -= *= /= ^= |= &= <<= >>= && || << \u221a \u221b";

typedef struct {
    const sg_language *language;
    const char *at;
    const char *line_start;
    char *out;
    int line;
    bool is_fixed_form;
    bool starts_line;
    bool follows_space;
    bool is_continued;
    bool follows_value; /* so that an apostrophe transposes */
} lexer;

/* The length of the longest of these words with which the text starts, or 0. */
static size_t leading_word(const char *text, const char *words) {
    size_t longest = 0;
    while (words && *words) {
        const size_t length = strcspn(words, " ");
        longest = length > longest && strncmp(text, words, length) == 0 ? length : longest;
        words += length + (words[length] == ' ');
    }
    return longest;
}

static size_t operator_length(const lexer *lex) {
    const size_t own = leading_word(lex->at, lex->language->operators);
    const size_t shared = leading_word(lex->at, shared_operators);
    return own > shared ? own : shared;
}

static bool is_in(const lexer *lex, unsigned languages) {
    return sg_language_is(lex->language, languages);
}

static bool is_in_name(const lexer *lex) {
    const unsigned char letter = (unsigned char)*lex->at;
    return isalnum(letter) || letter == '_' || (letter > '~' && operator_length(lex) == 0);
}

static bool is_fixed_comment(const char *line) {
    return *line && strchr("cC*!#", *line);
}

/* The length of the margin of a line that continues the last; else 0. */
static size_t continuation_margin(const char *line) {
    if (*line == '\t') {
        return line[1] >= '1' && line[1] <= '9' ? 2 : 0;
    }
    return strspn(line, " ") == MARK_COLUMN && !strchr("0\n", line[MARK_COLUMN]) ? MARK_COLUMN + 1
                                                                                 : 0;
}

static bool is_fixed_form(const char *text) {
    bool has_code = false;
    for (const char *line = text; *line; line += strcspn(line, "\n"), line += *line == '\n') {
        const size_t length = strcspn(line, "!\n");
        const size_t margin = strspn(line, " 0123456789");
        if (is_fixed_comment(line) || strspn(line, " \t") >= length) {
            continue;
        }
        const char *ampersand = memrchr(line, '&', length);
        if ((margin < MARK_COLUMN && line[margin] != '\t') ||
            (!has_code && continuation_margin(line) > 0) ||
            (ampersand && ampersand > line + MARK_COLUMN)) {
            return false;
        }
        has_code = true;
    }
    return has_code;
}

static void skip_line(lexer *lex) {
    lex->at += strcspn(lex->at, "\n");
}

static void begin_line(lexer *lex) {
    lex->line++;
    lex->line_start = lex->at;
    lex->starts_line = !lex->is_continued;
    if (lex->is_fixed_form && is_fixed_comment(lex->at)) {
        skip_line(lex);
    } else if (lex->is_fixed_form && continuation_margin(lex->at) > 0) {
        lex->at += continuation_margin(lex->at);
        lex->starts_line = false;
    }
}

static void skip_to(lexer *lex, const char *end) {
    while (lex->at < end) {
        if (*lex->at++ == '\n') {
            lex->line++;
            lex->line_start = lex->at;
        }
    }
}

/* MATLAB's marks stand alone on their lines. */
static bool is_comment_mark(const lexer *lex, const char *at, int closes) {
    const size_t length = leading_word(at, lex->language->block_comment[closes]);
    return length > 0 && (!is_in(lex, SG_MATLAB) || strchr("\n", at[2 + strspn(at + 2, " \t")]));
}

static void skip_block_comment(lexer *lex) {
    const int line = lex->line;
    const char *at = lex->at + 2;
    for (int depth = 1; *at && depth > 0;) {
        const int change =
            is_comment_mark(lex, at, 1)
                ? -1
                : is_in(lex, SG_RUST | SG_JULIA | SG_MATLAB) && is_comment_mark(lex, at, 0);
        depth += change;
        at += change != 0 ? 2 : 1;
    }
    skip_to(lex, at);
    lex->starts_line |= lex->line > line && !lex->is_continued;
}

/* What stands apart past the last column is read by some compilers, and by others not. */
static bool is_past_the_margin(const lexer *lex) {
    return lex->is_fixed_form && lex->at - lex->line_start >= LAST_COLUMN &&
           strspn(lex->line_start + LAST_COLUMN - 2, " ") >= 2;
}

/* Returns whether there was space, a comment or a continuation mark to skip. */
static bool skip_blank(lexer *lex) {
    const sg_language *language = lex->language;
    const size_t mark = leading_word(lex->at, language->continuation);
    if (*lex->at == '\n') {
        lex->at++;
        begin_line(lex);
    } else if (*lex->at == ' ' || *lex->at == '\t') {
        lex->at++;
    } else if (is_comment_mark(lex, lex->at, 0)) {
        skip_block_comment(lex);
    } else if (is_past_the_margin(lex) && isalnum((unsigned char)*lex->at)) {
        skip_line(lex); /* a card's number */
    } else if (leading_word(lex->at, language->comments) > 0) {
        skip_line(lex);
        while (is_in(lex, SG_C_FAMILY) && lex->at[-1] == '\\' && *lex->at == '\n') {
            skip_to(lex, lex->at + 1);
            skip_line(lex);
        }
    } else if (mark > 0) {
        /* Fortran may repeat the mark where the line goes on; MATLAB's begins a comment. */
        lex->at += mark;
        lex->is_continued = true;
        if (is_in(lex, SG_MATLAB)) {
            skip_line(lex);
        }
    } else {
        return false;
    }
    return true;
}

static void copy(lexer *lex, size_t length) {
    memcpy(lex->out, lex->at, length);
    lex->out += length;
    lex->at += length;
}

static void take_name(lexer *lex) {
    for (; is_in_name(lex); lex->at++) {
        *lex->out++ = (char)(is_in(lex, SG_FORTRAN) ? tolower((unsigned char)*lex->at) : *lex->at);
    }
}

static void take_digits(lexer *lex) {
    const int group = is_in(lex, SG_FORTRAN) ? '0' : is_in(lex, SG_C_FAMILY) ? '\'' : '_';
    const char *start = lex->at;
    while (sg_is_digit(*lex->at) ||
           (*lex->at == group && lex->at > start && sg_is_digit(lex->at[1]))) {
        if (sg_is_digit(*lex->at)) {
            copy(lex, 1);
        } else {
            lex->at++;
        }
    }
}

static void take_decimal(lexer *lex) {
    take_digits(lex);
    if (lex->at[0] == '.' && (lex->at[1] != '.' || is_in(lex, SG_MATLAB))) {
        copy(lex, 1);
        take_digits(lex);
    }
    if (*lex->at && strchr(lex->language->exponents, *lex->at)) {
        const size_t sign = lex->at[1] == '-' || lex->at[1] == '+';
        if (sg_is_digit(lex->at[1 + sign])) {
            copy(lex, 1 + sign);
            take_digits(lex);
        }
    }
}

static void take_number(lexer *lex, sg_token *token) {
    if (strncasecmp(lex->at, "0x", 2) == 0) {
        char *end = NULL;
        (void)strtod(lex->at, &end);
        copy(lex, (size_t)(end - lex->at));
    } else {
        take_decimal(lex);
    }
    *lex->out++ = '\0';
    token->suffix = lex->out;
    if (!is_in(lex, SG_JULIA)) {
        take_name(lex);
    }
}

/* False for a quote that opens no string. */
static bool take_string(lexer *lex) {
    const char quote = *lex->at;
    const bool is_character = quote == '\'' && !strchr(lex->language->quotes, quote) &&
                              lex->at[1] && (lex->at[2] == quote || lex->at[1] == '\\');
    const bool transposes = quote == '\'' && lex->follows_value && !lex->follows_space &&
                            is_in(lex, SG_WITH_SPACED_LISTS);
    if (transposes || !(is_character || strchr(lex->language->quotes, quote))) {
        return false;
    }
    const char triple[] = {quote, quote, quote, '\0'};
    if (strncmp(lex->at, triple, 3) == 0 && !is_in(lex, SG_FORTRAN)) {
        const char *close = strstr(lex->at + 3, triple);
        skip_to(lex, close ? close + 3 : lex->at + strlen(lex->at));
        return true;
    }
    if (is_in(lex, SG_C_FAMILY) && lex->at > lex->line_start && lex->at[-1] == 'R' &&
        quote == '"') {
        char *mark = sg_format(")%.*s\"", (int)strcspn(lex->at + 1, "(\n"), lex->at + 1);
        const char *close = strstr(lex->at, mark);
        skip_to(lex, close ? close + strlen(mark) : lex->at + strlen(lex->at));
        sg_free(mark);
        return true;
    }
    const bool spans_lines = quote == '"' && is_in(lex, SG_RUST | SG_JULIA);
    const bool has_escapes = !is_in(lex, SG_FORTRAN) && !is_in(lex, SG_MATLAB);
    const char *close = lex->at + 1;
    for (; *close && *close != quote && (*close != '\n' || spans_lines); close++) {
        close += has_escapes && *close == '\\' && close[1];
    }
    lex->out = mempcpy(lex->out, lex->at + 1, (size_t)(close - lex->at - 1));
    skip_to(lex, close + (*close == quote));
    return true;
}

static void take_sign(lexer *lex, sg_token *token) {
    const size_t length = operator_length(lex);
    if (is_past_the_margin(lex)) {
        lex->out = stpcpy(lex->out, "?");
        skip_line(lex);
    } else if (length == 2 && (lex->at[0] == '(' || lex->at[1] == ')')) {
        *lex->out++ = lex->at[0] == '(' ? '[' : ']';
        lex->at += 2;
    } else if (length >= 2 && strchr(".:", lex->at[0]) && !strchr(":.'", lex->at[1]) &&
               !is_in(lex, SG_PYTHON)) {
        token->suffix = ".";
        lex->at++;
        copy(lex, length - 1);
    } else {
        copy(lex, length > 0 ? length : 1);
    }
}

static void take_token(lexer *lex, sg_token *token) {
    *token = (sg_token){.text = lex->out,
                        .suffix = "",
                        .line = lex->line,
                        .column = (int)(lex->at - lex->line_start),
                        .starts_line = lex->starts_line,
                        .follows_space = lex->follows_space};
    if (sg_is_digit(lex->at[0]) || (lex->at[0] == '.' && sg_is_digit(lex->at[1]))) {
        token->kind = SG_TOKEN_NUMBER;
        take_number(lex, token);
    } else if (is_in_name(lex)) {
        token->kind = SG_TOKEN_NAME;
        take_name(lex);
    } else if (take_string(lex)) {
        token->kind = SG_TOKEN_STRING;
    } else {
        token->kind = SG_TOKEN_SIGN;
        take_sign(lex, token);
    }
    *lex->out++ = '\0';
    lex->follows_value = token->kind != SG_TOKEN_SIGN || sg_token_in(token, ") ] } ' .'");
    lex->starts_line = lex->follows_space = lex->is_continued = false;
}

/* A bracket that is not closed gives way to an outer one that is. */
static void pair_brackets(sg_tokens *tokens) {
    enum { MOST_UNCLOSED = 8 };
    int *open = SG_NEW(int, tokens->count);
    int depth = 0;
    for (int i = 0; i < tokens->count; i++) {
        if (sg_token_in(&tokens->items[i], "( [ {")) {
            open[depth++] = i;
        } else if (sg_token_in(&tokens->items[i], ") ] }")) {
            const char closing = *tokens->items[i].text;
            const int opening = closing == ')' ? '(' : closing == ']' ? '[' : '{';
            for (int k = depth - 1; k >= 0 && k >= depth - MOST_UNCLOSED; k--) {
                if (*tokens->items[open[k]].text == opening) {
                    tokens->items[open[k]].partner = i - open[k];
                    tokens->items[i].partner = open[k] - i;
                    depth = k;
                    break;
                }
            }
        }
    }
    sg_free(open);
}

void sg_tokens_init(sg_tokens *tokens, const char *text, const sg_language *language,
                    bool is_free_form) {
    /* At worst each byte is a number, with its end and that of its suffix. */
    *tokens = (sg_tokens){.texts = SG_NEW(char, 3 * strlen(text) + 1)};
    lexer lex = {.language = language,
                 .at = text,
                 .out = tokens->texts,
                 .is_fixed_form =
                     language->id == SG_FORTRAN && !is_free_form && is_fixed_form(text)};
    tokens->is_fixed_form = lex.is_fixed_form;
    begin_line(&lex);
    for (int capacity = 0;; tokens->count++) {
        while (skip_blank(&lex)) {
            lex.follows_space = true;
        }
        if (tokens->count + SG_END_TOKENS > capacity) {
            capacity = 2 * capacity + 64;
            tokens->items = SG_RESIZE(sg_token, tokens->items, capacity);
        }
        if (*lex.at == '\0') {
            break;
        }
        take_token(&lex, &tokens->items[tokens->count]);
    }
    for (int i = 0; i < SG_END_TOKENS; i++) {
        tokens->items[tokens->count + i] =
            (sg_token){.text = "", .suffix = "", .line = lex.line, .starts_line = true};
    }
    pair_brackets(tokens);
}

void sg_tokens_clear(sg_tokens *tokens) {
    sg_free(tokens->items);
    sg_free(tokens->texts);
}

bool sg_token_in(const sg_token *token, const char *words) {
    return (token->kind == SG_TOKEN_NAME || token->kind == SG_TOKEN_SIGN) &&
           sg_word_in(token->text, words);
}

bool sg_token_is_long_decimal(const sg_token *token) {
    const char *digits = token->text + strspn(token->text, "0.");
    return token->kind == SG_TOKEN_NUMBER && strchr(token->text, '.') &&
           strspn(digits, ".0123456789") >= SG_LONG_DIGITS;
}

const sg_token *sg_token_find(const sg_token *from, const sg_token *to, const char *words) {
    while (from < to && !sg_token_in(from, words)) {
        from = sg_token_after(from);
    }
    return from < to ? from : to;
}
