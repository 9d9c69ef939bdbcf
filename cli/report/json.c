#include "cli/report/json.h"

#include "scheme/scheme_json.h"

#include <math.h>
#include <stdio.h>

json_t *cli_json_figure(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

void cli_print_json(json_t *value) {
    sg_text text = {0};
    sg_json_format(&text, value);
    fputs(sg_text_string(&text), stdout);
    sg_text_clear(&text);
    json_decref(value);
}
