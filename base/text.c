#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdarg.h>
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
