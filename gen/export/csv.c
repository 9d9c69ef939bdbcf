#include "gen/export/content.h"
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
void sg_export_fill_csv(sg_template *values, const sg_export_content *content) {
    const sg_scheme *scheme = content->scheme;
    const sg_frame frame = sg_table_frame(&scheme->table);
    const int letters = sg_frame_letters(frame);
    const int columns = scheme->pair_kind != SG_PAIR_NONE ? 2 * letters : letters;
    sg_text text = {0};
    for (int column = 0; column < columns; column++) {
        const char letter[] = {(char)('a' + column % letters), '\0'};
        sg_text_printf(&text, "%s%s", column > 0 ? "," : "",
                       column % letters < frame.operators ? letter : "gradient");
        if (column >= letters) {
            sg_text_printf(&text, " %s", sg_pair_kind_names[scheme->pair_kind - 1]);
        }
    }
    for (int stage = 0; stage < FLINT_MAX(scheme->table.stages, scheme->pair.stages); stage++) {
        for (int column = 0; column < columns; column++) {
            const sg_table *table = column < letters ? &scheme->table : &scheme->pair;
            sg_text_add(&text, column > 0 ? "," : "\n");
            if (stage < table->stages) {
                const int place = stage * letters + column % letters;
                add_cell(&text, &table->coefficients[sg_frame_entry(sg_table_frame(table), place)],
                         content->digits);
            }
        }
    }
    sg_template_move(values, "table", &text);
    sg_template_set(values, "options", "%s",
                    sg_structure_is_needed(&scheme->table.structure, scheme->order)
                        ? sg_order_options(&scheme->table.structure, scheme->order).text
                        : "");
}
