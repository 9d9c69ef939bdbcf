#include "gen/kernel/print_sums.h"

#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Compilers take quadratic time on long functions, so those are cut into parts. */
enum { PART_PRODUCTS = 200, LINE_WIDTH = 96 };

static const char *const array_names[] = {
    [SG_POWER] = "power",         [SG_PREFIX] = "prefix", [SG_BEFORE] = "before",
    [SG_AFTER] = "after",         [SG_COLUMN] = "column", [SG_TWIN_AFTER] = "twin_new",
    [SG_TWIN_BEFORE] = "twin_old"};

static const struct {
    const char *name;
    sg_array arrays[6]; /* the parameters, the written one first; SG_ONE ends them */
} sweep_forms[] = {[SG_SUFFIX_SWEEP] = {"suffixes", {SG_AFTER, SG_BEFORE, SG_POWER}},
                   [SG_PREFIX_SWEEP] = {"prefixes", {SG_PREFIX, SG_POWER}},
                   [SG_DERIVATIVE] = {"derivatives", {SG_COLUMN, SG_PREFIX, SG_AFTER, SG_BEFORE}},
                   [SG_WHOLE_COLUMN] = {
                       "column", {SG_COLUMN, SG_AFTER, SG_BEFORE, SG_TWIN_AFTER, SG_TWIN_BEFORE}}};

typedef struct {
    sg_text *text;
    size_t line_start;
    bool is_first_term;
} statement;

static void print_piece(statement *line, char sign, const char *piece) {
    if (!line->is_first_term) {
        if (line->text->length - line->line_start + strlen(piece) + 3 > LINE_WIDTH) {
            line->line_start = line->text->length + 1;
            sg_text_add(line->text, "\n       ");
        }
        sg_text_printf(line->text, " %c ", sign);
    }
    line->is_first_term = false;
    sg_text_add(line->text, piece);
}

static void print_product(statement *line, char sign, const sg_entry *term, const char *first_part,
                          const char *second_part) {
    char piece[96];
    snprintf(piece, sizeof piece, "%s[%d]%s * %s[%d]%s", array_names[term[0].array], term[0].index,
             first_part, array_names[term[1].array], term[1].index, second_part);
    print_piece(line, sign, piece);
}

/* `part` is "", ".re" or ".im". */
static void print_term(statement *line, const sg_entry *term, const char *part) {
    const bool is_imaginary = strcmp(part, ".im") == 0;
    if (term[0].array == SG_ONE || term[1].array == SG_ONE) {
        const sg_entry factor = term[term[0].array == SG_ONE];
        char piece[48];
        if (factor.array == SG_ONE) {
            snprintf(piece, sizeof piece, "%d.0", !is_imaginary);
        } else {
            snprintf(piece, sizeof piece, "%s[%d]%s", array_names[factor.array], factor.index,
                     part);
        }
        print_piece(line, '+', piece);
    } else if (*part == '\0') {
        print_product(line, '+', term, "", "");
    } else {
        print_product(line, '+', term, ".re", part);
        print_product(line, is_imaginary ? '+' : '-', term, ".im", is_imaginary ? ".re" : ".im");
    }
}

static bool is_constant(const sg_sum *sum) {
    for (int i = 0; i < sum->term_count; i++) {
        if (sum->terms[i][0].array != SG_ONE || sum->terms[i][1].array != SG_ONE) {
            return false;
        }
    }
    return true;
}

void sg_print_factor(sg_text *text, double factor) {
    sg_text_printf(text, factor == round(factor) ? "%.1f" : "%.17g", factor);
}

static void print_statement(sg_text *text, const sg_sum *sum, const char *part,
                            const sg_sum_style *style) {
    statement line = {text, text->length, true};
    const bool is_derivative = sum->target.array == SG_COLUMN;
    const bool is_scaled = is_derivative && sum->scale != 1 && sum->term_count > 0;
    sg_text_printf(text, "    %s[%d%s]%s %s", array_names[sum->target.array], sum->target.index,
                   is_derivative ? " * STRIDE" : "", part, sum->is_added ? "+= " : "= ");
    /* A vector cannot be assigned a plain number. */
    if (style->has_lanes && !sum->is_added && is_constant(sum)) {
        sg_text_add(text, sum->term_count > 0 ? "(vector){0} + " : "(vector){0}");
    } else if (sum->term_count == 0) {
        sg_text_add(text, "0.0");
    }
    if (is_scaled) {
        sg_print_factor(text, sum->scale);
        sg_text_add(text, " * (");
    }
    /* Terms that need no product go first: each product then fuses with its addition. */
    for (int has_product = 0; has_product < 2; has_product++) {
        for (int i = 0; i < sum->term_count; i++) {
            const sg_entry *term = sum->terms[i];
            if ((term[0].array != SG_ONE && term[1].array != SG_ONE) == has_product) {
                print_term(&line, term, part);
            }
        }
    }
    sg_text_add(text, is_scaled ? ");" : ";");
    if (strcmp(part, ".im") != 0) {
        sg_text_printf(text, " /* %s */", sum->word.letters);
    }
    sg_text_add(text, "\n");
}

/* The parameters as declared if `type` is given, else as passed on. */
static void print_parameters(sg_text *text, sg_sweep_kind kind, const char *type) {
    const sg_array *arrays = sweep_forms[kind].arrays;
    sg_text_add(text, type != NULL ? "(\n    " : "(");
    for (int i = 0; arrays[i] != SG_ONE; i++) {
        sg_text_add(text, i == 0 ? "" : type != NULL && i == 3 ? ",\n    " : ", ");
        if (type != NULL) {
            sg_text_printf(text, "%s%s *restrict ", i > 0 ? "const " : "", type);
        }
        sg_text_add(text, array_names[arrays[i]]);
    }
    sg_text_add(text, ")");
}

static void print_function(sg_text *text, const char *name, sg_sweep_kind kind, const sg_text *body,
                           const sg_sum_style *style) {
    sg_text_printf(text, "static NOINLINE void %s", name);
    print_parameters(text, kind, style->type);
    sg_text_add(text, " {\n");
    for (const sg_array *array = sweep_forms[kind].arrays; *array != SG_ONE; array++) {
        if (strstr(sg_text_string(body), array_names[*array]) == NULL) {
            sg_text_printf(text, "    (void)%s;\n", array_names[*array]);
        }
    }
    sg_text_printf(text, "%s}\n\n", sg_text_string(body));
}

/* Prints sums from `first` on until a part is full; returns the first one left. */
static int print_part(sg_text *body, const sg_sums *sums, int first, const sg_sum_style *style) {
    for (int products = 0; first < sums->count && products < PART_PRODUCTS; first++) {
        const sg_sum *sum = &sums->items[first];
        print_statement(body, sum, style->is_complex ? ".re" : "", style);
        if (style->is_complex) {
            print_statement(body, sum, ".im", style);
        }
        products += sum->term_count * (style->is_complex ? 4 : 1);
    }
    return first;
}

/* Its place in `arrays` of NAME_run. */
static int array_number(sg_sweep_kind kind, sg_array array) {
    int number = 0;
    while (array != SG_ONE && sweep_forms[kind].arrays[number++] != array) {
    }
    return number;
}

static void print_entry(sg_text *entries, sg_text *factors, sg_sweep_kind kind, const sg_sum *sum) {
    const bool is_column = kind == SG_DERIVATIVE || kind == SG_WHOLE_COLUMN;
    sg_text_printf(entries, "    {%d%s, %d, %d, ", sum->target.index, is_column ? " * STRIDE" : "",
                   sum->is_added, sum->term_count);
    sg_print_factor(entries, is_column ? sum->scale : 1);
    sg_text_printf(entries, "}, /* %s */\n", sum->word.letters);
    for (int i = 0; i < 2 * sum->term_count; i++) {
        const sg_entry factor = sum->terms[i / 2][i % 2];
        sg_text_printf(factors, "%s{%d, %d},", i % 8 == 0 ? "\n    " : " ",
                       array_number(kind, factor.array), factor.array == SG_ONE ? 0 : factor.index);
    }
}

static void print_tables(sg_text *text, const char *name, sg_sweep_kind kind, const sg_sums *sums,
                         const sg_sum_style *style) {
    sg_text factors = {0};
    sg_text_printf(text, "static const struct %s_sum %s_sums[] = {\n", style->name, name);
    for (int i = 0; i < sums->count; i++) {
        print_entry(text, &factors, kind, &sums->items[i]);
    }
    sg_text_printf(text, "};\n\nstatic const struct %s_factor %s_factors[] = {%s\n};\n\n",
                   style->name, name, factors.bytes);
    sg_text_clear(&factors);
}

static void print_tabulated(sg_text *text, const char *name, sg_sweep_kind kind,
                            const sg_sums *sums, const sg_sum_style *style) {
    const sg_array *arrays = sweep_forms[kind].arrays;
    print_tables(text, name, kind, sums, style);
    sg_text body = {0};
    sg_text_printf(&body,
                   "    const %s one = %s_constant(1);\n    const %s *const arrays[] = {&one",
                   style->type, style->type, style->type);
    for (int i = 0; arrays[i] != SG_ONE; i++) {
        sg_text_printf(&body, ", %s", array_names[arrays[i]]);
    }
    sg_text_printf(&body, "};\n    %s_run(%s, arrays, %s_sums, %d, %s_factors);\n", style->name,
                   array_names[arrays[0]], name, sums->count, name);
    print_function(text, name, kind, &body, style);
    sg_text_clear(&body);
}

static bool has_terms(const sg_sums *sums) {
    for (int i = 0; i < sums->count; i++) {
        if (sums->items[i].term_count > 0) {
            return true;
        }
    }
    return false;
}

void sg_print_sums(sg_text *text, const char *name, sg_sweep_kind kind, const sg_sums *sums,
                   const sg_sum_style *style) {
    if (style->is_tabulated && has_terms(sums)) {
        print_tabulated(text, name, kind, sums, style);
        return;
    }
    sg_text calls = {0};
    sg_text body = {0};
    int next = print_part(&body, sums, 0, style);
    const bool has_parts = next < sums->count;
    for (int part = 1; has_parts && body.length > 0; part++) {
        char *part_name = sg_format("%s%d", name, part);
        print_function(text, part_name, kind, &body, style);
        sg_text_printf(&calls, "    %s", part_name);
        print_parameters(&calls, kind, NULL);
        sg_text_add(&calls, ";\n");
        sg_free(part_name);
        sg_text_clear(&body);
        next = print_part(&body, sums, next, style);
    }
    print_function(text, name, kind, has_parts ? &calls : &body, style);
    sg_text_clear(&body);
    sg_text_clear(&calls);
}

void sg_print_sweeps(sg_text *text, const sg_sweeps *sweeps, sg_sweep_kind kind,
                     const sg_sum_style *style) {
    sg_text table = {0};
    for (int letter = 0; letter < style->operators; letter++) {
        char *name = sg_format("%s_%s_%c", style->name, sweep_forms[kind].name, 'a' + letter);
        sg_print_sums(text, name, kind, &sweeps->sums[kind][letter], style);
        sg_text_printf(&table, "%s%s", letter > 0 ? ", " : "", name);
        sg_free(name);
    }
    sg_text_printf(text, "static void (*const %s_%s[])", style->name, sweep_forms[kind].name);
    print_parameters(text, kind, style->type);
    sg_text_printf(text, " = {\n    %s};\n\n", sg_text_string(&table));
    sg_text_clear(&table);
}
