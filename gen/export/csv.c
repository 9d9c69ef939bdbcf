#include "gen/export/job.h"
#include "gen/export/literal.h"

#include <string.h>

/* Decimals keep every digit. A spreadsheet would take a fraction for a date. */
static void add_cell(sg_text *text, const sg_number *number, int digits) {
    sg_text written = {0};
    sg_number_format(&written, number);
    if (strchr(written.bytes, '/') == NULL) {
        sg_text_add(text, written.bytes);
    } else {
        sg_literal(text, number, &(sg_literal_style){digits, {"", ""}, {"", "+", "-", "i"}, false});
    }
    sg_text_clear(&written);
}

/* A partner's columns stand to the right, and the shorter table ends in empty cells. */
void sg_export_fill_csv(sg_template *values, const sg_export_job *job) {
    const sg_scheme *scheme = job->scheme;
    const int operators = scheme->table.operators;
    const int columns = operators + scheme->pair.operators;
    sg_text text = {0};
    for (int column = 0; column < columns; column++) {
        sg_text_printf(&text, "%s%c", column > 0 ? "," : "", 'a' + column % operators);
        if (column >= operators) {
            sg_text_printf(&text, " %s", sg_pair_kind_names[scheme->pair_kind - 1]);
        }
    }
    for (int stage = 0; stage < FLINT_MAX(scheme->table.stages, scheme->pair.stages); stage++) {
        for (int column = 0; column < columns; column++) {
            const sg_table *table = column < operators ? &scheme->table : &scheme->pair;
            sg_text_add(&text, column > 0 ? "," : "\n");
            if (stage < table->stages) {
                add_cell(&text, &table->coefficients[stage * operators + column % operators],
                         job->digits);
            }
        }
    }
    sg_template_move(values, "table", &text);
}
