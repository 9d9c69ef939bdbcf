#include "gen/export/content.h"
#include "scheme/cost.h"

#include <ctype.h>

sg_phrase sg_export_order_title(const sg_scheme *scheme) {
    sg_phrase phrase = sg_order_phrase(&scheme->table.structure, scheme->order);
    phrase.text[0] = (char)toupper(phrase.text[0]);
    return phrase;
}

static void add_order_of_application(sg_text *text, const sg_comment_style *style,
                                     const sg_table *table) {
    sg_text stage = {0};
    for (int k = 0; k < table->operators; k++) {
        sg_text_printf(&stage, "%s%c for %c_j h", k > 0 ? ", then " : "", 'A' + k, 'a' + k);
    }
    sg_comment(text, style, "Stage j of a step of size h applies %s. a_1 acts first.", stage.bytes);
    sg_text_clear(&stage);
    if (table->structure.has_gradient) {
        sg_comment(text, style,
                   "With its gradient g_j, the kick of stage j also takes g_j h^3 [B,[A,B]]. For "
                   "q' = M p and p' = f(q), that is p += 2 g_j h^3 f'(q) M f(q).");
    }
}

/* "eps h^10 + eps^2 h^4" */
static void add_error_bound(sg_text *text, const sg_comment_style *style, const sg_scheme *scheme) {
    int orders[SG_MAX_ORDER + 1];
    const int count = sg_structure_orders(orders, &scheme->table.structure, scheme->order);
    sg_text terms = {0};
    sg_text_printf(&terms, "eps h^%d", orders[0]);
    for (int i = 1; i < count; i++) {
        sg_text_printf(&terms, " + eps^%d h^%d", i + 1, orders[i]);
    }
    sg_comment(text, style, "If B is of size eps, the error is O(%s).", terms.bytes);
    sg_text_clear(&terms);
}

static void add_assumption(sg_text *text, const sg_comment_style *style,
                           const sg_export_content *content) {
    const sg_structure *structure = &content->scheme->table.structure;
    if (sg_structure_assumption(structure) == NULL) {
        return;
    }
    sg_comment(text, style, "This assumes that %s.", sg_structure_assumption(structure));
    if (sg_kind_traits(structure->kind)->has_order_list) {
        add_error_bound(text, style, content->scheme);
    }
    sg_comment(text, style, "For any two operators%s the order is %d.",
               structure->has_gradient ? ", without the gradients," : "",
               content->facts->general_order);
}

static void add_processing(sg_text *text, const sg_comment_style *style,
                           const sg_export_content *content) {
    sg_comment(text, style,
               "The scheme is processed. Apply the processor, whose stages act as those of a step "
               "do, once before the first step, and keep h fixed. For output, apply its exact "
               "inverse (the same flows backwards, negated%s) to a copy of the state, and step on "
               "from the original. Without the processor the order is %d.",
               content->scheme->table.structure.has_gradient ? ", gradients too" : "",
               content->facts->core_order);
}

static void add_order(sg_text *text, const sg_comment_style *style,
                      const sg_export_content *content) {
    const sg_scheme *scheme = content->scheme;
    if (scheme->order == 0) {
        sg_comment(text, style, "Order 0: a row does not sum to 1, so it does not converge.");
        return;
    }
    sg_comment(text, style, "%s, %s %.6g, %d exponentials a step.",
               sg_export_order_title(scheme).text, content->lem_name, content->lem,
               sg_table_exponentials(&scheme->table));
    add_assumption(text, style, content);
}

void sg_export_fill_preamble(sg_template *values, const sg_export_content *content,
                             const sg_comment_style *style) {
    const sg_scheme *scheme = content->scheme;
    sg_text text = {0};
    sg_comment(&text, style, "Made by: %s", content->options->command);
    sg_text_printf(&text, "%s\n", style->prefix);
    if (scheme->name != NULL) {
        sg_comment(&text, style, "Scheme: %s", scheme->name);
    }
    add_order_of_application(&text, style, &scheme->table);
    add_order(&text, style, content);
    if (sg_scheme_has_processor(scheme)) {
        add_processing(&text, style, content);
    }
    if (scheme->pair_kind != SG_PAIR_NONE) {
        sg_comment(&text, style, "Pair: %s, of %s.", sg_pair_kind_names[scheme->pair_kind - 1],
                   sg_order_phrase(&scheme->pair.structure, scheme->pair_order).text);
    }
    if (scheme->credit != NULL) {
        sg_comment(&text, style, "Credit: %s", scheme->credit);
    }
    if (scheme->source != NULL) {
        sg_comment(&text, style, "Source: %s", scheme->source);
    }
    sg_template_move(values, "preamble", &text);
}
