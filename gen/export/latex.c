#include "base/memory.h"
#include "base/plain_text.h"
#include "gen/export/job.h"
#include "gen/export/literal.h"

#include <stdlib.h>
#include <string.h>

static void fill_text(sg_template *values, const char *key, const char *string) {
    static const char specials[] = "\\^~<>|\"{}$&#_%";
    static const char *const names[] = {"backslash", "asciicircum", "asciitilde",   "less",
                                        "greater",   "bar",         "quotedblright"};
    char *plain = sg_plain_text(string != NULL ? string : "", SG_COMMENT_LIMIT);
    sg_text text = {0};
    for (const char *at = plain; *at != '\0'; at++) {
        const char *special = strchr(specials, *at);
        if (special != NULL && special - specials < SG_COUNT(names)) {
            sg_text_printf(&text, "\\text%s{}", names[special - specials]);
        } else {
            sg_text_printf(&text, "%s%c", special != NULL ? "\\" : "", *at);
        }
    }
    sg_template_move(values, key, &text);
    sg_free(plain);
}

static void add_number(sg_text *text, const sg_number *number, int digits) {
    sg_text plain = {0};
    sg_literal(&plain, number,
               &(sg_literal_style){digits, {"", ""}, {"", " + ", " - ", "i"}, false});
    for (char *at = plain.bytes; *at != '\0';) {
        if (*at == 'e') {
            sg_text_printf(text, " \\cdot 10^{%ld}", strtol(at + 1, &at, 10));
        } else if (*at++ == 'i') {
            sg_text_add(text, "\\,\\mathrm{i}");
        } else {
            sg_text_append(text, at - 1, 1);
        }
    }
    sg_text_clear(&plain);
}

/* A stage to a line where the page is wide enough, else a coefficient. */
static int coefficients_per_line(const sg_export_job *job) {
    const int operators = job->scheme->table.operators;
    return operators * job->digits * (job->is_complex ? 2 : 1) <= 60 ? operators : 1;
}

static void fill_rows(sg_template *values, const char *key, const char *accent,
                      const sg_table *table, const sg_export_job *job) {
    const int per_line = coefficients_per_line(job);
    sg_text text = {0};
    for (int i = 0; i < sg_table_size(table); i++) {
        sg_text_printf(&text, "%s$%s%c_{%d}$ & $", i % per_line == 0 ? "    " : " & ", accent,
                       'a' + i % table->operators, i / table->operators + 1);
        add_number(&text, &table->coefficients[i], job->digits);
        sg_text_add(&text, (i + 1) % per_line == 0 ? "$ \\\\\n" : "$");
    }
    sg_template_move(values, key, &text);
}

void sg_export_fill_latex(sg_template *values, const sg_export_job *job) {
    fill_text(values, "title", job->scheme->name);
    fill_text(values, "credit", job->scheme->credit);
    fill_rows(values, "table", "", &job->scheme->table, job);
    fill_rows(values, "pair_table", "\\hat ", &job->scheme->pair, job);
    sg_template_set(values, "columns", "%.*s", 2 * coefficients_per_line(job), "llllllll");
    sg_template_flag(values, "converges", job->scheme->order > 0);
    sg_template_set(values, "lem", "%.6g", job->lem);
    sg_text factor = {0};
    add_number(&factor, &job->estimate.factor, job->digits);
    sg_template_move(values, "factor", &factor);
}
