/* The tables of the formats that are source code. */
#include "gen/export/job.h"
#include "gen/export/literal.h"

static void fill_factor(sg_template *values, const sg_export_job *job,
                        const sg_literal_style *style) {
    sg_text text = {0};
    sg_literal(&text, &job->estimate.factor, style);
    sg_template_move(values, "factor", &text);
}

static void fill_rows(sg_template *values, const char *key, const sg_table *table,
                      const sg_literal_style *style, const sg_row_style *row) {
    sg_text text = {0};
    sg_literal_rows(&text, table, style, row);
    sg_template_move(values, key, &text);
}

static void fill_tables(sg_template *values, const sg_export_job *job,
                        const sg_literal_style *style, const sg_row_style *row) {
    fill_rows(values, "table", &job->scheme->table, style, row);
    fill_rows(values, "pair_table", &job->scheme->pair, style, row);
    fill_factor(values, job, style);
}

void sg_export_fill_c(sg_template *values, const sg_export_job *job) {
    const bool is_quad = job->options->precision == SG_QUAD;
    const sg_literal_style style = {.digits = job->digits,
                                    .real = {is_quad ? "SPLITGEN_QUAD(" : "", is_quad ? ")" : ""},
                                    .complex = {"", " + ", " - ", " * I"}};
    fill_tables(values, job, &style, &(sg_row_style){"    {", ", ", ",\n     ", "},"});
    const char *real = is_quad ? "splitgen_quad" : "double";
    const char *complex = is_quad ? "splitgen_complex_quad" : "double _Complex";
    sg_template_set(values, "real", "%s", real);
    sg_template_set(values, "scalar", "%s", job->is_complex ? complex : real);
}

void sg_export_fill_python(sg_template *values, const sg_export_job *job) {
    const sg_literal_style style = {job->digits, {"", ""}, {"", " + ", " - ", "j"}, false};
    fill_tables(values, job, &style, &(sg_row_style){"    [", ", ", ",\n     ", "],"});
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

void sg_export_fill_sundials(sg_template *values, const sg_export_job *job) {
    const sg_literal_style style = {.digits = job->digits, .real = {"SUN_RCONST(", ")"}};
    fill_nodes(values, "table", &job->scheme->table, &style);
    fill_nodes(values, "pair_table", &job->scheme->pair, &style);
    fill_factor(values, job, &style);
}

/* An array for each operator, as a statement may have only 255 continuation lines. */
static void fill_arrays(sg_template *values, const char *key, const char *prefix,
                        const sg_table *table, const sg_literal_style *style) {
    sg_text text = {0};
    for (int k = 0; k < table->operators; k++) {
        sg_text_printf(&text, "  %s(wp), parameter :: %s%c(%d) = [ &\n",
                       style->is_always_complex ? "complex" : "real", prefix, 'a' + k,
                       table->stages);
        for (int j = 0; j < table->stages; j++) {
            sg_text_add(&text, "    ");
            sg_literal(&text, &table->coefficients[j * table->operators + k], style);
            sg_text_add(&text, j + 1 < table->stages ? ", &\n" : "]\n");
        }
    }
    sg_template_move(values, key, &text);
}

void sg_export_fill_fortran(sg_template *values, const sg_export_job *job) {
    const sg_literal_style style = {
        job->digits, {"", "_wp"}, {"(", ", ", ", -", ")"}, job->is_complex};
    fill_arrays(values, "table", "", &job->scheme->table, &style);
    fill_arrays(values, "pair_table", "pair_", &job->scheme->pair, &style);
    fill_factor(values, job, &style);
    sg_template_set(values, "scalar", job->is_complex ? "complex(wp)" : "real(wp)");
    sg_template_set(values, "flows", "%.*s", 8 * job->scheme->table.operators - 2,
                    "flow_a, flow_b, flow_c, flow_d");
}
