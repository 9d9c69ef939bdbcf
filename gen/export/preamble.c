#include "gen/export/job.h"
#include "scheme/sequence.h"

static void add_order_of_application(sg_text *text, const sg_comment_style *style, int operators) {
    sg_text stage = {0};
    for (int k = 0; k < operators; k++) {
        sg_text_printf(&stage, "%s%c for %c_j h", k > 0 ? ", then " : "", 'A' + k, 'a' + k);
    }
    sg_comment(text, style, "Stage j of a step of size h applies %s. a_1 acts first.", stage.bytes);
    sg_text_clear(&stage);
}

void sg_export_fill_preamble(sg_template *values, const sg_export_job *job,
                             const sg_comment_style *style) {
    const sg_scheme *scheme = job->scheme;
    sg_text text = {0};
    sg_comment(&text, style, "Made by: %s", job->options->command);
    sg_text_printf(&text, "%s\n", style->prefix);
    if (scheme->name != NULL) {
        sg_comment(&text, style, "Scheme: %s", scheme->name);
    }
    add_order_of_application(&text, style, scheme->table.operators);
    if (scheme->order > 0) {
        sg_comment(&text, style, "Order %d, LEM %.6g, %d exponentials a step.", scheme->order,
                   job->lem, sg_table_cost(&scheme->table));
    } else {
        sg_comment(&text, style, "Order 0: a row does not sum to 1, so it does not converge.");
    }
    if (scheme->pair_kind != SG_PAIR_NONE) {
        sg_comment(&text, style, "Pair: %s, of order %d.",
                   sg_pair_kind_names[scheme->pair_kind - 1], scheme->pair_order);
    }
    if (scheme->credit != NULL) {
        sg_comment(&text, style, "Credit: %s", scheme->credit);
    }
    if (scheme->source != NULL) {
        sg_comment(&text, style, "Source: %s", scheme->source);
    }
    sg_template_move(values, "preamble", &text);
}
