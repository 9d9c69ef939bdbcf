#include "reader/decode.h"

#include "base/memory.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static bool starts_with(const char *bytes, size_t length, const char *mark, size_t mark_length) {
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

/* NULL for an encoding of single bytes. Without a mark, UTF-16 shows by its zero bytes. */
static const char *wide_encoding(const char *bytes, size_t length) {
    static const struct {
        const char *mark;
        size_t length;
        const char *encoding;
    } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
                 {"\0\0\xfe\xff", 4, "UTF-32BE"},
                 {"\xff\xfe", 2, "UTF-16LE"},
                 {"\xfe\xff", 2, "UTF-16BE"}};
    for (int i = 0; i < SG_COUNT(marks); i++) {
        if (starts_with(bytes, length, marks[i].mark, marks[i].length)) {
            return marks[i].encoding;
        }
    }
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < length; i++) {
        zeros[i % 2] += bytes[i] == '\0';
    }
    if (zeros[0] + zeros[1] <= length / 4) {
        return NULL;
    }
    return zeros[1] >= zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static bool convert(sg_text *text, const char *encoding, const char *bytes, size_t length) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = (char *)bytes;
    bool is_valid = true;
    while (length > 0 && is_valid) {
        char block[BUFSIZ];
        char *output = block;
        size_t room = sizeof block;
        is_valid =
            iconv(converter, &input, &length, &output, &room) != (size_t)-1 || errno == E2BIG;
        sg_text_append(text, block, sizeof block - room);
    }
    iconv_close(converter);
    if (!is_valid) {
        sg_text_clear(text);
    }
    return is_valid;
}

static sg_status append_lines(sg_text *text, const sg_text *raw, sg_error *error) {
    static const char mark[] = "\ufeff";
    size_t length = raw->length;
    while (length > 0 && (raw->bytes[length - 1] == '\0' || raw->bytes[length - 1] == '\x1a')) {
        length--;
    }
    int line = 1;
    for (size_t i = 0; i < length; i++) {
        const char *at = raw->bytes + i;
        if (starts_with(at, length - i, mark, strlen(mark))) {
            i += strlen(mark) - 1;
        } else if (*at == '\n' || *at == '\f' || (*at == '\r' && at[1] != '\n')) {
            sg_text_add(text, "\n");
            line++;
        } else if ((unsigned char)*at >= ' ' || *at == '\t') {
            sg_text_append(text, at, 1);
        } else if (*at != '\r') {
            return SG_FAIL(
                error, SG_INVALID,
                "line %d has the control character %d, so this is not a text file; save the "
                "table as CSV or plain text",
                line, *at);
        }
    }
    return SG_OK;
}

sg_status sg_decode_bytes(sg_text *text, const char *bytes, size_t length, sg_error *error) {
    if (starts_with(bytes, length, "PK\3\4", 4) || starts_with(bytes, length, "\xd0\xcf\x11", 3)) {
        return SG_FAIL(error, SG_INVALID,
                       "this is a workbook or an archive; save the table as CSV");
    }
    if (starts_with(bytes, length, "SQLite format 3", sizeof "SQLite format 3")) {
        return SG_FAIL(error, SG_INVALID,
                       "this is a database; for a campaign's best scheme, name its folder");
    }
    sg_text raw = {0};
    const char *wide = wide_encoding(bytes, length);
    /* Code pages agree on everything that a number is written with, so any one will do. */
    const bool is_decoded = wide ? convert(&raw, wide, bytes, length)
                                 : convert(&raw, "UTF-8", bytes, length) ||
                                       convert(&raw, "CP1252", bytes, length) ||
                                       convert(&raw, "ISO-8859-1", bytes, length);
    const sg_status status =
        is_decoded
            ? append_lines(text, &raw, error)
            : SG_FAIL(error, SG_INVALID, "this is not valid %s text; save the table as UTF-8",
                      wide ? wide : "UTF-8");
    sg_text_clear(&raw);
    return status;
}

static const char *const replacements[][2] = {
    {"\u2212", "-"},      {"\u2010", "-"},     {"\u2011", "-"},   {"\u2012", "-"},
    {"\u2013", "-"},      {"\u2014", "-"},     {"\u00a0", " "},   {"\u2002", " "},
    {"\u2003", " "},      {"\u2007", " "},     {"\u2009", " "},   {"\u202f", " "},
    {"\u3000", " "},      {"\u200b", ""},      {"\u200e", ""},    {"\u2060", ""},
    {"\u2028", "\n"},     {"\u201c", "\""},    {"\u201d", "\""},  {"\u2018", "'"},
    {"\u2019", "'"},      {"\u2080", "0"},     {"\u2081", "1"},   {"\u2082", "2"},
    {"\u2083", "3"},      {"\u2084", "4"},     {"\u2085", "5"},   {"\u2086", "6"},
    {"\u2087", "7"},      {"\u2088", "8"},     {"\u2089", "9"},   {"\u1d62", "_i"},
    {"\u2c7c", "_j"},     {"\u03b3", "gamma"}, {"\u03a3", "sum"}, {"\u00d7", "*"},
    {"\u00b7", "*"},      {"\u00bd", "1/2"},   {"\u00bc", "1/4"}, {"\u00be", "3/4"},
    {"\\gamma", "gamma"}, {"\\times", "*"},    {"\\cdot", "*"},   {"\\mathrm{i}", "i"},
    {"\\hline", ""},      {"\\toprule", ""},   {"\\midrule", ""}, {"\\bottomrule", ""},
    {"\\begin", "%"},     {"\\end", "%"},      {"\\\\", " "},     {"\\,", ""},
    {"\\phantom{-}", ""}, {"$", ""},           {"`", ""}};

/* "1.5*10^{-3}" and Mathematica's "1.5*^-3" become "1.5e-3". Returns the bytes that it took. */
static size_t take_power_of_ten(sg_text *plain, const char *text) {
    const char *at = text + strspn(text, " ");
    if (*at != '*') {
        return 0;
    }
    at += 1 + strspn(at + 1, " ");
    at += strncmp(at, "10", 2) == 0 ? 2 : 0;
    if (*at != '^') {
        return 0;
    }
    const bool has_bracket = at[1] == '{' || at[1] == '(';
    at += 1 + has_bracket;
    const size_t length = strspn(at, "+-0123456789");
    if (has_bracket && at[length] != '}' && at[length] != ')') {
        return 0;
    }
    sg_text_printf(plain, "e%.*s", (int)length, at);
    return (size_t)(at - text) + length + has_bracket;
}

/* "\frac{1}{3}", "\tfrac" and "\dfrac" become "1/3". Returns the bytes that it took. */
static size_t take_fraction(sg_text *plain, const char *text) {
    if (*text != '\\') {
        return 0;
    }
    const char *name = text + 1 + (text[1] == 't' || text[1] == 'd');
    if (strncmp(name, "frac{", strlen("frac{")) != 0) {
        return 0;
    }
    const char *top = name + strlen("frac{");
    const char *top_end = top + strspn(top, "0123456789");
    if (strncmp(top_end, "}{", 2) != 0) {
        return 0;
    }
    const char *bottom = top_end + 2;
    const char *end = bottom + strspn(bottom, "0123456789");
    /* Next to a digit it is a product or a mixed number, which must not turn into other digits. */
    const bool follows_digit =
        plain->length > 0 && strchr("0123456789.", plain->bytes[plain->length - 1]);
    if (*end != '}' || follows_digit || isdigit((unsigned char)end[1])) {
        return 0;
    }
    sg_text_printf(plain, "%.*s/%.*s", (int)(top_end - top), top, (int)(end - bottom), bottom);
    return (size_t)(end + 1 - text);
}

static size_t take_replacement(sg_text *plain, const char *text) {
    const bool could_match = (unsigned char)*text > '~' || strchr("\\$`", *text);
    for (int i = 0; could_match && i < SG_COUNT(replacements); i++) {
        const size_t length = strlen(replacements[i][0]);
        if (strncmp(text, replacements[i][0], length) == 0) {
            sg_text_add(plain, replacements[i][1]);
            return length;
        }
    }
    sg_text_append(plain, text, 1);
    return 1;
}

void sg_decode_signs(sg_text *plain, const char *text) {
    while (*text) {
        if ((unsigned char)*text > '~') {
            text += take_replacement(plain, text);
        } else {
            sg_text_append(plain, text++, 1);
        }
    }
}

void sg_decode_typography(sg_text *plain, const char *text) {
    sg_text replaced = {0};
    while (*text) {
        const size_t taken = take_fraction(&replaced, text);
        text += taken > 0 ? taken : take_replacement(&replaced, text);
    }
    for (const char *at = sg_text_string(&replaced); *at;) {
        const bool is_digit = isdigit((unsigned char)*at);
        sg_text_append(plain, at++, 1);
        at += is_digit ? take_power_of_ten(plain, at) : 0;
    }
    sg_text_clear(&replaced);
}
