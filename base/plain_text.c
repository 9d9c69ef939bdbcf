#include "base/plain_text.h"

#include "base/memory.h"

#include <stdbool.h>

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
