#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reserve(sg_text *text, size_t more) {
    if (text->bytes == NULL || text->length + more >= text->capacity) {
        text->capacity = 2 * (text->length + more) + 64;
        text->bytes = SG_RESIZE(char, text->bytes, text->capacity);
    }
}

void sg_text_vprintf(sg_text *text, const char *format, va_list values) {
    va_list again;
    va_copy(again, values);
    const int length = vsnprintf(NULL, 0, format, values);
    if (length >= 0) {
        reserve(text, (size_t)length);
        vsnprintf(text->bytes + text->length, (size_t)length + 1, format, again);
        text->length += (size_t)length;
    }
    va_end(again);
}

void sg_text_clear(sg_text *text) {
    sg_free(text->bytes);
    *text = (sg_text){0};
}

void sg_text_append(sg_text *text, const void *bytes, size_t length) {
    reserve(text, length);
    if (length > 0) {
        memcpy(text->bytes + text->length, bytes, length);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
}

void sg_text_add(sg_text *text, const char *string) {
    sg_text_append(text, string, strlen(string));
}

void sg_text_printf(sg_text *text, const char *format, ...) {
    va_list values;
    va_start(values, format);
    sg_text_vprintf(text, format, values);
    va_end(values);
}

sg_duration_text sg_duration(double seconds) {
    sg_duration_text duration = {"some time"};
    if (seconds < 6000) {
        snprintf(duration.text, sizeof duration.text, "about %.0f %s",
                 seconds < 100 ? seconds + 0.5 : seconds / 60, seconds < 100 ? "s" : "min");
    } else if (seconds < 1e12) {
        snprintf(duration.text, sizeof duration.text, "about %.1f h", seconds / 3600);
    }
    return duration;
}

const char *sg_text_string(const sg_text *text) {
    return text->bytes != NULL ? text->bytes : "";
}

char *sg_text_take(sg_text *text) {
    char *string = text->bytes != NULL ? text->bytes : sg_strdup("");
    *text = (sg_text){0};
    return string;
}

char *sg_format(const char *format, ...) {
    sg_text text = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&text, format, values);
    va_end(values);
    return sg_text_take(&text);
}

uint64_t sg_hash(const void *bytes, size_t length) {
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < length; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * 0x100000001b3U;
    }
    return hash;
}

static int least(int first, int second) {
    return first < second ? first : second;
}

int sg_edit_distance(const char *first, const char *second) {
    const int width = (int)strlen(second);
    int *row = SG_NEW(int, width + 1);
    for (int j = 0; j <= width; j++) {
        row[j] = j;
    }
    for (; *first != '\0'; first++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= width; j++) {
            const int differs =
                tolower((unsigned char)*first) != tolower((unsigned char)second[j - 1]);
            const int distance = least(diagonal + differs, least(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = distance;
        }
    }
    const int distance = row[width];
    sg_free(row);
    return distance;
}

void sg_text_add_size(sg_text *text, const char *label, double value) {
    char digits[32];
    for (int count = 15; value > 0; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value) {
            sg_text_printf(text, "%s%s", label, digits);
            return;
        }
    }
}

/* The length of the character at `bytes`. A stray byte counts as one NUL. */
static size_t decode(uint32_t *code, const char *bytes) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)bytes[0];
    const size_t length = first < 0xC0 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t value = length == 1 ? first : first & (0xFFU >> length);
    size_t used = 1;
    for (; used < length && sg_is_continuation_byte(bytes[used]); used++) {
        value = value << 6 | ((unsigned char)bytes[used] & 0x3FU);
    }
    const bool is_valid = used == length && value >= least[length] && value <= 0x10FFFF;
    *code = is_valid ? value : 0;
    return is_valid ? length : 1;
}

static bool is_visible(uint32_t code) {
    static const uint32_t hidden[][2] = {{0, 0x1F},        {0x7F, 0x9F},     {0x61C, 0x61C},
                                         {0x200B, 0x200F}, {0x2028, 0x202E}, {0x2060, 0x206F},
                                         {0xD800, 0xDFFF}, {0xFEFF, 0xFEFF}, {0xFFF0, 0xFFFF}};
    for (int i = 0; i < SG_COUNT(hidden); i++) {
        if (hidden[i][0] <= code && code <= hidden[i][1]) {
            return false;
        }
    }
    return true;
}

char *sg_plain_text(const char *string, int limit) {
    sg_text text = {0};
    for (int count = 0; *string != '\0' && count < limit; count++) {
        uint32_t code;
        const size_t length = decode(&code, string);
        if (is_visible(code)) {
            sg_text_append(&text, string, length);
        } else {
            sg_text_add(&text, code >= '\t' && code <= '\r' ? " " : "?");
        }
        string += length;
    }
    if (*string != '\0') {
        sg_text_add(&text, "...");
    }
    return sg_text_take(&text);
}
