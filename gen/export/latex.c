/* The tables of a scheme as floats that fit the page of the standard classes, at 10 to 12 pt. */
#include "gen/export/content.h"
#include "gen/export/latex_text.h"
#include "gen/export/literal.h"

#include <stdlib.h>
#include <string.h>

/* Widths are in digits. */
enum {
    PAGE_WIDTH = 65,
    LABEL_WIDTH = 8, /* with the space around it and its number */
    PAGE_LINES = 35,
    CAPTION_WIDTH = 50,
    LINES_OF_A_CLAUSE = 2,
    FLOATS_IN_A_ROW = 12 /* LaTeX can hold only so many back */
};

typedef struct {
    sg_text text;
    int per_line; /* coefficients */
    bool splits;  /* real and imaginary parts have a line each */
    int room;     /* lines left in this float */
    int floats;
    int digits;
} layout;

/* Returns the width. */
static double add_number(sg_text *text, const sg_number *number, int digits) {
    sg_text plain = {0};
    sg_literal(&plain, number, &(sg_literal_style){digits, {"", ""}, {"", " +", " -", "i"}, false});
    double width = 0;
    for (char *at = plain.bytes; *at != '\0'; at++) {
        if (*at == 'e') {
            sg_text_printf(text, " \\cdot 10^{%ld}", strtol(at + 1, &at, 10));
            at--;
            width += 7.5;
        } else if (*at == ' ') {
            sg_text_printf(text, " %c ", *++at);
            width += 2.5;
        } else if (*at == 'i') {
            sg_text_add(text, "\\,\\mathrm{i}");
            width += 1;
        } else {
            sg_text_append(text, at, 1);
            width += *at == '-' ? 1.6 : *at == '.' ? 0.6 : 1;
        }
    }
    sg_text_clear(&plain);
    return width;
}

/* A stage to a line where the page is wide enough, else a coefficient, else half of one. */
static void choose_columns(layout *page, const sg_export_content *content) {
    const int letters = sg_frame_letters(sg_table_frame(&content->scheme->table));
    double widths[SG_MAX_OPERATORS] = {0};
    sg_text trial = {0};
    for (int part = 0; part <= SG_PART_PRE; part++) {
        const sg_table *table = &content->parts[part];
        for (int place = 0; place < sg_table_entries(table); place++) {
            const int entry = sg_frame_entry(sg_table_frame(table), place);
            const double width = add_number(&trial, &table->coefficients[entry], content->digits);
            widths[place % letters] = FLINT_MAX(widths[place % letters], width);
        }
    }
    sg_text_clear(&trial);
    double stage = 0;
    for (int k = 0; k < letters; k++) {
        stage += LABEL_WIDTH + widths[k];
        page->splits |= LABEL_WIDTH + widths[k] > PAGE_WIDTH;
    }
    page->per_line = stage <= PAGE_WIDTH ? letters : 1;
}

static void open_tabular(layout *page) {
    sg_text_printf(&page->text, "  \\begin{tabular}{%.*s}\n    \\hline\n", 2 * page->per_line,
                   "llllllll");
}

static void continue_in_next_float(layout *page) {
    sg_text_printf(&page->text,
                   "    \\hline\n  \\end{tabular}\n\\end{table}\n%s\\begin{table}\n  \\centering\n"
                   "  \\tablename~\\thetable, continued.\\par\\medskip\n",
                   ++page->floats % FLOATS_IN_A_ROW == 0 ? "\\clearpage\n" : "");
    open_tabular(page);
    page->room = PAGE_LINES - 2;
}

static void take_room(layout *page, int lines) {
    if (page->room < lines) {
        continue_in_next_float(page);
    }
    page->room -= lines;
}

static void add_cell(layout *page, const char *label, const sg_number *number) {
    if (!page->splits) {
        sg_text_printf(&page->text, "$%s$ & $", label);
        add_number(&page->text, number, page->digits);
        return;
    }
    sg_number part;
    sg_number_init(&part);
    fmpq_set(part.re, number->re);
    sg_text_printf(&page->text, "$\\Re %s$ & $", label);
    add_number(&page->text, &part, page->digits);
    fmpq_set(part.re, number->im);
    sg_text_printf(&page->text, "$ \\\\\n    $\\Im %s$ & $", label);
    add_number(&page->text, &part, page->digits);
    sg_number_clear(&part);
}

static void add_rows(layout *page, const sg_table *table, const char *accent, const char *heading) {
    const sg_frame frame = sg_table_frame(table);
    const int letters = sg_frame_letters(frame);
    for (int place = 0; place < sg_table_entries(table); place++) {
        const bool is_headed = place == 0 && heading != NULL;
        if (place % letters == 0) {
            take_room(page, letters / page->per_line * (page->splits ? 2 : 1) + is_headed);
        }
        if (is_headed) {
            sg_text_printf(&page->text, "    \\multicolumn{2}{l}{%s} \\\\\n", heading);
        }
        const int entry = sg_frame_entry(frame, place);
        const sg_name name = sg_entry_name(frame, entry);
        char label[32];
        snprintf(label, sizeof label, "%s%c_{%s}", accent, name.text[0], name.text + 1);
        sg_text_add(&page->text, place % page->per_line == 0 ? "    " : " & ");
        add_cell(page, label, &table->coefficients[entry]);
        sg_text_add(&page->text, (place + 1) % page->per_line == 0 ? "$ \\\\\n" : "$");
    }
    sg_text_add(&page->text, table->stages > 0 ? "    \\hline\n" : "");
}

/* Returns how many characters it prints. */
static int fill_text(sg_template *values, const char *key, const char *string) {
    sg_text text = {0};
    const int printed = sg_latex_add_text(&text, string != NULL ? string : "");
    sg_template_move(values, key, &text);
    return printed;
}

/* Returns the lines that the caption may need. */
static int fill_caption(sg_template *values, const sg_export_content *content) {
    const sg_scheme *scheme = content->scheme;
    const char *assumption = sg_structure_assumption(&scheme->table.structure);
    const int printed = fill_text(values, "title", scheme->name) +
                        fill_text(values, "credit", scheme->credit) +
                        fill_text(values, "assumption", assumption);
    sg_template_set(values, "order_title", "%s", sg_export_order_title(scheme).text);
    sg_template_set(values, "pair_phrase", "%s",
                    sg_order_phrase(&scheme->pair.structure, scheme->pair_order).text);
    sg_template_flag(values, "converges", scheme->order > 0);
    sg_template_set(values, "lem", "%s %.6g", content->lem_name, content->lem);
    sg_text factor = {0};
    add_number(&factor, &content->estimate.factor, content->digits);
    sg_template_move(values, "factor", &factor);
    const bool has_two_tables = scheme->pair.stages + scheme->processor.stages > 0;
    return printed / CAPTION_WIDTH + LINES_OF_A_CLAUSE * (has_two_tables ? 4 : 2);
}

void sg_export_fill_latex(sg_template *values, const sg_export_content *content) {
    layout page = {.room = PAGE_LINES - fill_caption(values, content), .digits = content->digits};
    choose_columns(&page, content);
    open_tabular(&page);
    add_rows(&page, &content->scheme->table, "", NULL);
    add_rows(&page, &content->scheme->pair, "\\hat ", NULL);
    /* Under the same letters, so that a reader of tables cannot pass over them unawares. */
    add_rows(&page, &content->scheme->processor, "", "Processor");
    sg_template_move(values, "table", &page.text);
}
