#include "gen/export/identifier.h"

#include "base/memory.h"
#include "base/text.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

/* Leaves room for suffixes of 15 within Fortran's 63 characters. */
enum { MAX_LENGTH = 48 };

static bool is_reserved(const char *name, const char *reserved) {
    char *word = sg_format(" %s ", name);
    const bool is_listed = strcasestr(reserved, word) != NULL;
    sg_free(word);
    return is_listed;
}

sg_status sg_identifier_check(const char *name, const char *reserved, sg_error *error) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_') {
        length++;
    }
    if (!isalpha((unsigned char)name[0]) || name[length] != '\0' || length > MAX_LENGTH) {
        return SG_FAIL(error, SG_INVALID,
                       "--name must be a letter followed by letters, digits and underscores, %d "
                       "characters at most",
                       MAX_LENGTH);
    }
    if (is_reserved(name, reserved)) {
        return SG_FAIL(error, SG_INVALID,
                       "--name %s has another meaning in this format; try %s_scheme", name, name);
    }
    return SG_OK;
}

char *sg_identifier_derive(const char *title, const char *reserved) {
    sg_text text = {0};
    bool follows_gap = false;
    for (const char *at = title != NULL ? title : ""; *at != '\0'; at++) {
        const bool is_kept = isalnum((unsigned char)*at);
        if (is_kept && text.length + 1 < MAX_LENGTH) {
            const char *gap = follows_gap ? "_" : "";
            const char *start = isdigit((unsigned char)*at) ? "scheme_" : "";
            sg_text_printf(&text, "%s%c", text.length > 0 ? gap : start,
                           tolower((unsigned char)*at));
        }
        follows_gap = !is_kept;
    }
    if (text.length == 0) {
        sg_text_add(&text, "scheme");
    } else if (is_reserved(text.bytes, reserved)) {
        sg_text_add(&text, "_scheme");
    }
    return sg_text_take(&text);
}
