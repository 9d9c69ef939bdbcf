#include "gen/export/literal.h"

#include <string.h>

enum { PRECISION = 512, LINE_BYTES = 100 };

static void add_decimal(sg_text *text, const fmpq_t value, int digits) {
    mpq_t exact;
    mpfr_t close;
    mpq_init(exact);
    mpfr_init2(close, PRECISION);
    fmpq_get_mpq(exact, value);
    mpfr_set_q(close, exact, MPFR_RNDN);
    char decimal[128];
    mpfr_snprintf(decimal, sizeof decimal, "%.*Rg", digits, close);
    sg_text_printf(text, "%s%s", decimal, strpbrk(decimal, ".e") == NULL ? ".0" : "");
    mpfr_clear(close);
    mpq_clear(exact);
}

static void add_part(sg_text *text, const fmpq_t value, const sg_literal_style *style) {
    sg_text_add(text, style->real[0]);
    add_decimal(text, value, style->digits);
    sg_text_add(text, style->real[1]);
}

void sg_literal(sg_text *text, const sg_number *number, const sg_literal_style *style) {
    if (sg_number_is_real(number) && !style->is_always_complex) {
        add_part(text, number->re, style);
        return;
    }
    fmpq_t magnitude;
    fmpq_init(magnitude);
    fmpq_abs(magnitude, number->im);
    sg_text_add(text, style->complex[0]);
    add_part(text, number->re, style);
    sg_text_add(text, style->complex[fmpq_sgn(number->im) >= 0 ? 1 : 2]);
    add_part(text, magnitude, style);
    sg_text_add(text, style->complex[3]);
    fmpq_clear(magnitude);
}

static size_t add_stage(sg_text *text, const sg_number *stage, int operators,
                        const sg_literal_style *style, const char *between) {
    const size_t start = text->length;
    for (int k = 0; k < operators; k++) {
        sg_text_add(text, k > 0 ? between : "");
        sg_literal(text, &stage[k], style);
    }
    return text->length - start;
}

void sg_literal_rows(sg_text *text, const sg_table *table, const sg_literal_style *style,
                     const sg_row_style *row) {
    const int operators = table->operators;
    bool fits = true;
    sg_text trial = {0};
    for (int i = 0; i < sg_table_size(table); i += operators) {
        fits &= add_stage(&trial, &table->coefficients[i], operators, style, row->between) <=
                LINE_BYTES - strlen(row->open) - strlen(row->close);
    }
    sg_text_clear(&trial);
    for (int i = 0; i < sg_table_size(table); i += operators) {
        sg_text_add(text, row->open);
        add_stage(text, &table->coefficients[i], operators, style,
                  fits ? row->between : row->wrapped);
        sg_text_printf(text, "%s\n", row->close);
    }
}
