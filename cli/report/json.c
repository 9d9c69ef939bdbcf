#include "cli/report/json.h"

#include "scheme/scheme_json.h"

#include <stdio.h>

void cli_print_json(json_t *value) {
    sg_text text = {0};
    sg_json_format(&text, value);
    fputs(sg_text_string(&text), stdout);
    sg_text_clear(&text);
    json_decref(value);
}
