#include "base/memory.h"
#include "base/text.h"
#include "cli/report/report.h"
#include "scheme/scheme_json.h"

#include <limits.h>
#include <stdio.h>

void cli_print_json(json_t *value) {
    sg_text text = {0};
    sg_json_format(&text, value);
    fputs(sg_text_string(&text), stdout);
    sg_text_clear(&text);
    json_decref(value);
}

void cli_print_safely(const char *text) {
    char *plain = sg_plain_text(text, INT_MAX);
    fputs(plain, stdout);
    sg_free(plain);
}
