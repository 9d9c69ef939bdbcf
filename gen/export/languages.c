/* The tables of the formats that are source code. */
#include "gen/export/content.h"
#include "gen/export/literal.h"

static void fill_factor(sg_template *values, const sg_export_content *content,
                        const sg_literal_style *style) {
    sg_text text = {0};
    sg_literal(&text, &content->estimate.factor, style);
    sg_template_move(values, "factor", &text);
}

static void fill_rows(sg_template *values, const char *key, const sg_table *table,
                      const sg_literal_style *style, const sg_row_style *row) {
    sg_text text = {0};
    sg_literal_rows(&text, table, style, row);
    sg_template_move(values, key, &text);
}

/* A view of the gradients as a table of one column, without stages if there are none. */
static sg_table gradients_of(const sg_table *table) {
    return (sg_table){.operators = 1,
                      .stages = table->structure.has_gradient ? table->stages : 0,
                      .coefficients = sg_table_gradients(table)};
}

static const sg_row_style ONE_A_LINE = {"    ", "", "", ","};

static void declare_in_c(sg_template *values, const sg_part_keys *keys, const sg_table *table,
                         const sg_literal_style *style) {
    const char *scalar = sg_template_get(values, "scalar");
    const char *name = sg_template_get(values, "name");
    sg_text text = {0};
    sg_text_printf(&text, "static const %s %s_%s[%d][%d] = {\n", scalar, name, keys->table,
                   table->stages, table->operators);
    sg_literal_rows(&text, table, style, &(sg_row_style){"    {", ", ", ",\n     ", "},"});
    const sg_table gradients = gradients_of(table);
    if (gradients.stages > 0) {
        sg_text_printf(&text, "};\nstatic const %s %s_%s[%d] = {\n", scalar, name, keys->gradient,
                       table->stages);
        sg_literal_rows(&text, &gradients, style, &ONE_A_LINE);
    }
    sg_text_add(&text, "};\n");
    sg_template_move(values, keys->table, &text);
}

void sg_export_fill_c(sg_template *values, const sg_export_content *content) {
    const bool is_quad = content->options->precision == SG_QUAD;
    const char *real = is_quad ? "splitgen_quad" : "double";
    const char *complex = is_quad ? "splitgen_complex_quad" : "double _Complex";
    sg_template_set(values, "real", "%s", real);
    sg_template_set(values, "scalar", "%s", content->is_complex ? complex : real);
    /* Flows of two types cannot be one array. */
    sg_template_set(values, "passed",
                    content->scheme->table.structure.has_gradient ? "flow_a, flow_b" : "flows");

    const sg_literal_style style = {.digits = content->digits,
                                    .real = {is_quad ? "SPLITGEN_QUAD(" : "", is_quad ? ")" : ""},
                                    .complex = {"", " + ", " - ", " * I"}};
    for (int part = 0; part < SG_PARTS; part++) {
        declare_in_c(values, &sg_export_keys[part], &content->parts[part], &style);
    }
    fill_factor(values, content, &style);
}

void sg_export_fill_python(sg_template *values, const sg_export_content *content) {
    const sg_literal_style style = {content->digits, {"", ""}, {"", " + ", " - ", "j"}, false};
    for (int part = 0; part <= SG_PART_PRE; part++) {
        const sg_table gradients = gradients_of(&content->parts[part]);
        fill_rows(values, sg_export_keys[part].table, &content->parts[part], &style,
                  &(sg_row_style){"    [", ", ", ",\n     ", "],"});
        fill_rows(values, sg_export_keys[part].gradient, &gradients, &style, &ONE_A_LINE);
    }
    fill_factor(values, content, &style);
}

/* SUNDIALS wants the times reached, and skips a substep only between equal ones. */
static void fill_nodes(sg_template *values, const char *key, const sg_table *table,
                       const sg_literal_style *style) {
    sg_table nodes = {0};
    sg_table_init(&nodes, table->operators, table->stages + 1);
    for (int i = 0; i < sg_table_size(table); i++) {
        fmpq_add(nodes.coefficients[i + table->operators].re, nodes.coefficients[i].re,
                 table->coefficients[i].re);
    }
    fill_rows(values, key, &nodes, style, &(sg_row_style){"        ", ", ", ",\n        ", ","});
    sg_table_clear(&nodes);
}

void sg_export_fill_sundials(sg_template *values, const sg_export_content *content) {
    const sg_literal_style style = {.digits = content->digits, .real = {"SUN_RCONST(", ")"}};
    fill_nodes(values, "table", &content->scheme->table, &style);
    fill_nodes(values, "pair_table", &content->scheme->pair, &style);
    fill_factor(values, content, &style);
}

/* Ends a declaration with one row of a table. */
static void add_fortran_row(sg_text *text, const sg_table *table, int row,
                            const sg_literal_style *style) {
    sg_text_printf(text, "(%d) = [ &\n", table->stages);
    for (int j = 0; j < table->stages; j++) {
        sg_text_add(text, "    ");
        sg_literal(text, &table->coefficients[j * table->operators + row], style);
        sg_text_add(text, j + 1 < table->stages ? ", &\n" : "]\n");
    }
}

/* An array for each operator first, as a statement may have only 255 continuation lines. */
static void declare_in_fortran(sg_template *values, const sg_part_keys *keys, const sg_table *table,
                               const sg_literal_style *style) {
    sg_text start = {0};
    const char *name = sg_template_get(values, "name");
    sg_text_printf(&start, "  %s, parameter :: %s_", sg_template_get(values, "scalar"), name);
    sg_text text = {0};
    for (int k = 0; k < table->operators; k++) {
        sg_text_printf(&text, "%s%s%c", start.bytes, keys->row, 'a' + k);
        add_fortran_row(&text, table, k, style);
    }
    sg_text_printf(&text, "%s%s(%d, %d) = reshape([", start.bytes, keys->table, table->operators,
                   table->stages);
    for (int k = 0; k < table->operators; k++) {
        sg_text_printf(&text, "%s &\n    %s_%s%c", k > 0 ? "," : "", name, keys->row, 'a' + k);
    }
    sg_text_printf(&text, "], [%d, %d], order=[2, 1])\n", table->operators, table->stages);
    const sg_table gradients = gradients_of(table);
    if (gradients.stages > 0) {
        sg_text_printf(&text, "%s%s", start.bytes, keys->gradient);
        add_fortran_row(&text, &gradients, 0, style);
    }
    sg_text_clear(&start);
    sg_template_move(values, keys->table, &text);
}

void sg_export_fill_fortran(sg_template *values, const sg_export_content *content) {
    const sg_literal_style style = {
        content->digits, {"", "_wp"}, {"(", ", ", ", -", ")"}, content->is_complex};
    sg_template_set(values, "scalar", content->is_complex ? "complex(wp)" : "real(wp)");
    for (int part = 0; part < SG_PARTS; part++) {
        declare_in_fortran(values, &sg_export_keys[part], &content->parts[part], &style);
    }
    fill_factor(values, content, &style);
}
