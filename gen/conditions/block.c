#include "gen/conditions/block.h"

#include "base/memory.h"

enum { WRAP_COLUMN = 60, EXPONENTS = SG_MAX_WORD + 1, ZERO_WIDTH = sizeof "0, " - 1 };
enum { QUAD_DOUBLE_DIGITS = 64 };

void sg_notation_add(sg_text *text, const char *string) {
    if (string != NULL) {
        sg_text_add(text, string);
    }
}

static void add_between(sg_text *text, sg_affixes affixes, const char *middle) {
    sg_notation_add(text, affixes.open);
    sg_text_add(text, middle);
    sg_notation_add(text, affixes.close);
}

static void add_name(sg_text *text, const sg_notation *notation, const sg_name *name) {
    sg_text_append(text, name->text, 1);
    add_between(text, notation->index, name->text + 1);
}

void sg_notation_format_unknowns(sg_text *text, const sg_notation *notation,
                                 const sg_system *system) {
    const char *quote = notation->is_table ? "\"" : "";
    for (int u = 0; u < system->unknowns; u++) {
        sg_text_printf(text, "%s%s", u > 0 ? ", " : "", quote);
        add_name(text, notation, &system->names[u]);
        sg_text_add(text, quote);
    }
}

static void spell_power(sg_text *text, const sg_notation *notation, const sg_name *name,
                        int exponent) {
    char digits[12];
    snprintf(digits, sizeof digits, "%d", exponent);
    if (notation->is_table) {
        sg_text_add(text, digits);
        return;
    }
    add_name(text, notation, name);
    if (exponent > 1) {
        add_between(text, notation->exponent, digits);
    }
}

void sg_block_init(sg_block *block, const sg_system *system, const sg_notation *notation) {
    *block = (sg_block){.notation = notation,
                        .unknowns = system->unknowns,
                        .powers = SG_NEW(sg_text, system->unknowns * EXPONENTS)};
    for (int u = 0; u < system->unknowns; u++) {
        sg_text_add(&block->zeros, u > 0 ? ", 0" : "0");
        for (int exponent = 1; exponent < EXPONENTS; exponent++) {
            spell_power(&block->powers[u * EXPONENTS + exponent], notation, &system->names[u],
                        exponent);
        }
    }
}

void sg_block_clear(sg_block *block) {
    for (int i = 0; i < block->unknowns * EXPONENTS; i++) {
        sg_text_clear(&block->powers[i]);
    }
    sg_free(block->powers);
    sg_text_clear(&block->zeros);
    sg_text_clear(&block->text);
}

void sg_block_reset(sg_block *block) {
    block->text.length = 0;
    block->line_start = 0;
}

static void add_integer_magnitude(sg_text *text, const fmpz_t integer) {
    if (!fmpz_fits_si(integer)) {
        char *digits = fmpz_get_str(sg_alloc(fmpz_sizeinbase(integer, 10) + 2, 1), 10, integer);
        sg_text_add(text, digits + (digits[0] == '-'));
        sg_free(digits);
        return;
    }
    const slong value = fmpz_get_si(integer);
    ulong rest = value < 0 ? -(ulong)value : (ulong)value;
    char digits[24];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    sg_text_append(text, digits + start, sizeof digits - start);
}

static void add_decimal_magnitude(sg_text *text, const fmpq *value) {
    mpfr_t rounded;
    mpfr_init2(rounded, 4 * (mpfr_prec_t)QUAD_DOUBLE_DIGITS);
    fmpq_get_mpfr(rounded, value, MPFR_RNDN);
    char digits[QUAD_DOUBLE_DIGITS + 32];
    mpfr_snprintf(digits, sizeof digits, "%.*RE", QUAD_DOUBLE_DIGITS, rounded);
    sg_text_add(text, digits + (digits[0] == '-'));
    mpfr_clear(rounded);
}

static void add_magnitude(sg_text *text, const sg_notation *notation, const fmpq *value) {
    const size_t longest = (size_t)notation->longest_integer;
    if (longest > 0 && (fmpz_sizeinbase(fmpq_numref(value), 10) > longest ||
                        fmpz_sizeinbase(fmpq_denref(value), 10) > longest)) {
        add_decimal_magnitude(text, value);
        return;
    }
    if (fmpz_is_one(fmpq_denref(value))) {
        add_integer_magnitude(text, fmpq_numref(value));
        return;
    }
    sg_notation_add(text, notation->fraction.open);
    add_integer_magnitude(text, fmpq_numref(value));
    sg_text_add(text, notation->over);
    add_integer_magnitude(text, fmpq_denref(value));
    sg_notation_add(text, notation->fraction.close);
}

static void add_signed(sg_text *text, const sg_notation *notation, const sg_number *number) {
    sg_notation_add(text, fmpq_sgn(number->re) < 0 ? "-" : NULL);
    add_magnitude(text, notation, number->re);
    if (!sg_number_is_real(number)) {
        sg_text_add(text, fmpq_sgn(number->im) < 0 ? "-" : "+");
        add_magnitude(text, notation, number->im);
        sg_text_add(text, notation->imaginary_unit);
    }
}

static void add_power(sg_block *block, sg_power power) {
    const sg_text *spelled = &block->powers[power.unknown * EXPONENTS + power.exponent];
    sg_text_append(&block->text, spelled->bytes, spelled->length);
}

static void add_product(sg_block *block, const sg_term *term) {
    const sg_number *coefficient = &term->coefficient;
    bool is_started = true;
    if (!sg_number_is_real(coefficient)) {
        sg_text_add(&block->text, "(");
        add_signed(&block->text, block->notation, coefficient);
        sg_text_add(&block->text, ")");
    } else if (term->power_count == 0 || !fmpq_is_pm1(coefficient->re)) {
        add_magnitude(&block->text, block->notation, coefficient->re);
    } else {
        is_started = false;
    }
    for (int i = 0; i < term->power_count; i++) {
        if (is_started || i > 0) {
            sg_text_add(&block->text, block->notation->times);
        }
        add_power(block, term->powers[i]);
    }
}

/* Copies the row of zeros, with the term's exponents in place of some. */
static void add_table_row(sg_block *block, const sg_term *term) {
    sg_power sorted[SG_MAX_WORD];
    for (int i = 0; i < term->power_count; i++) {
        int at = i;
        for (; at > 0 && sorted[at - 1].unknown > term->powers[i].unknown; at--) {
            sorted[at] = sorted[at - 1];
        }
        sorted[at] = term->powers[i];
    }
    sg_text_add(&block->text, "[\"");
    add_signed(&block->text, block->notation, &term->coefficient);
    sg_text_add(&block->text, "\", [");
    const char *zeros = sg_text_string(&block->zeros);
    size_t copied = 0;
    for (int i = 0; i < term->power_count; i++) {
        const size_t column = (size_t)sorted[i].unknown * ZERO_WIDTH;
        sg_text_append(&block->text, zeros + copied, column - copied);
        add_power(block, sorted[i]);
        copied = column + 1;
    }
    sg_text_append(&block->text, zeros + copied, block->zeros.length - copied);
    sg_text_add(&block->text, "]]");
}

static void add_joint(sg_text *text, const sg_notation *notation, const char *space,
                      bool is_negative) {
    sg_notation_add(text, notation->is_list ? "," : NULL);
    sg_text_add(text, space != NULL ? space : " ");
    if (notation->is_list) {
        sg_notation_add(text, is_negative ? "-" : NULL);
    } else {
        sg_text_add(text, is_negative ? "- " : "+ ");
    }
}

void sg_block_format_joint(sg_text *text, const sg_block *block, bool is_first) {
    const sg_notation *notation = block->notation;
    if (is_first) {
        sg_notation_add(text, block->starts_negative ? "-" : NULL);
    } else {
        add_joint(text, notation,
                  notation->block_break != NULL ? notation->block_break : notation->line_break,
                  block->starts_negative);
    }
}

void sg_block_add(const sg_term *term, void *context) {
    sg_block *block = context;
    const sg_notation *notation = block->notation;
    const bool is_negative = !notation->is_table && fmpq_sgn(term->coefficient.re) < 0 &&
                             sg_number_is_real(&term->coefficient);
    if (block->text.length == 0) {
        block->starts_negative = is_negative;
    } else if (notation->is_table || block->text.length - block->line_start > WRAP_COLUMN) {
        block->line_start = block->text.length;
        add_joint(&block->text, notation, notation->line_break, is_negative);
    } else {
        add_joint(&block->text, notation, NULL, is_negative);
    }
    if (notation->is_table) {
        add_table_row(block, term);
    } else {
        add_product(block, term);
    }
}
