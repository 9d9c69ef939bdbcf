#include "scheme/analysis/repair.h"

#include "base/memory.h"

/* Every two entries of a row are tried, so longer tables would take seconds. */
enum { MOST_SWAPPED_STAGES = 40 };

static sg_number *entry(const sg_table *table, int stage, int row) {
    return &table->coefficients[stage * table->operators + row];
}

/* Reads `code` as digits in base `operators`. False unless they are all different. */
static bool decode_permutation(int *rows, int code, int operators) {
    unsigned seen = 0;
    for (int row = 0; row < operators; row++, code /= operators) {
        rows[row] = code % operators;
        seen |= 1U << rows[row];
    }
    return code == 0 && seen + 1 == 1U << operators;
}

static void describe_permutation(sg_text *message, const int *rows, int operators) {
    int moved[SG_MAX_OPERATORS];
    int count = 0;
    for (int row = 0; row < operators; row++) {
        moved[count] = row;
        count += rows[row] != row;
    }
    if (count == 2) {
        sg_text_printf(message, "the order is reached with the columns %c and %c exchanged",
                       'a' + moved[0], 'a' + moved[1]);
        return;
    }
    sg_text_add(message, "the order is reached with the columns exchanged, so that they stand as");
    for (int row = 0; row < operators; row++) {
        sg_text_printf(message, "%s %c", row > 0 ? "," : "", 'a' + rows[row]);
    }
}

bool sg_repair_columns(const sg_faulty_table *faulty) {
    enum { CODES = 4 * 4 * 4 * 4 };
    const sg_table *table = &faulty->table;
    for (int code = CODES - 1; code >= 0; code--) {
        int rows[SG_MAX_OPERATORS];
        if (!decode_permutation(rows, code, table->operators)) {
            continue;
        }
        sg_table trial;
        sg_table_init_copy(&trial, table);
        for (int i = 0; i < sg_table_size(table); i++) {
            sg_number_set(&trial.coefficients[i],
                          entry(table, i / table->operators, rows[i % table->operators]));
        }
        if (sg_repair_try(faulty, &trial, "columns")) {
            describe_permutation(&faulty->diagnosis->message, rows, table->operators);
            if (table->operators == 2 && !sg_kind_traits(table->structure.kind)->has_roles) {
                sg_text_add(&faulty->diagnosis->message,
                            ", or, which is the same, if b acts before a in each "
                            "stage");
                faulty->diagnosis->is_b_first = true;
            }
            return true;
        }
    }
    return false;
}

/* Each of these rewrites one row of a copy. */
static void move_up(sg_table *trial, const sg_table *table, int row) {
    for (int stage = 0; stage < table->stages; stage++) {
        sg_number_set(entry(trial, stage, row), entry(table, (stage + 1) % table->stages, row));
    }
}

static void move_down(sg_table *trial, const sg_table *table, int row) {
    for (int stage = 0; stage < table->stages; stage++) {
        sg_number_set(entry(trial, (stage + 1) % table->stages, row), entry(table, stage, row));
    }
}

static void reverse(sg_table *trial, const sg_table *table, int row) {
    for (int stage = 0; stage < table->stages; stage++) {
        sg_number_set(entry(trial, stage, row), entry(table, table->stages - 1 - stage, row));
    }
}

static void take_differences(sg_table *trial, const sg_table *table, int row) {
    for (int stage = 1; stage < table->stages; stage++) {
        sg_number *step = entry(trial, stage, row);
        fmpq_sub(step->re, step->re, entry(table, stage - 1, row)->re);
        fmpq_sub(step->im, step->im, entry(table, stage - 1, row)->im);
        const int digits = FLINT_MAX(step->digits, entry(table, stage - 1, row)->digits);
        step->digits = sg_number_is_zero(step) ? 0 : digits;
    }
}

static void scale(sg_number *row, int stages, int stride, slong numerator, ulong denominator) {
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_set_si(factor, numerator, denominator);
    for (int stage = 0; stage < stages; stage++) {
        sg_number *step = row + stage * stride;
        fmpq_mul(step->re, step->re, factor);
        fmpq_mul(step->im, step->im, factor);
    }
    fmpq_clear(factor);
}

static void conjugate(sg_table *trial, const sg_table *table, int row) {
    for (int stage = 0; stage < table->stages; stage++) {
        fmpq_neg(entry(trial, stage, row)->im, entry(table, stage, row)->im);
    }
}

static const struct {
    void (*edit)(sg_table *trial, const sg_table *table, int row); /* NULL: scale */
    slong numerator;
    ulong denominator;
    const char *description;
} row_edits[] = {
    {move_up, 1, 1, "moved up by one stage"},
    {move_down, 1, 1, "moved down by one stage"},
    {reverse, 1, 1, "read backwards"},
    {conjugate, 1, 1, "conjugated"},
    {take_differences, 1, 1, "taken as running sums, and replaced by their increments"},
    {NULL, 2, 1, "doubled"},
    {NULL, 1, 2, "halved"},
    {NULL, -1, 1, "negated"}};

static bool try_row_edit(const sg_faulty_table *faulty, int edit, int first, int last) {
    sg_table trial;
    sg_table_init_copy(&trial, &faulty->table);
    for (int row = first; row <= last; row++) {
        if (row_edits[edit].edit) {
            row_edits[edit].edit(&trial, &faulty->table, row);
        }
        scale(entry(&trial, 0, row), trial.stages, trial.operators, row_edits[edit].numerator,
              row_edits[edit].denominator);
    }
    if (!sg_repair_try(faulty, &trial, "row")) {
        return false;
    }
    sg_text_printf(&faulty->diagnosis->message,
                   "the order is reached with the entries of %s%.*s %s",
                   first == last ? "row " : "all rows", first == last, &"abcd"[first],
                   row_edits[edit].description);
    return true;
}

/* Authors differ in the sign of the commutator, and in where they put its factor 2. */
static bool try_gradient_scales(const sg_faulty_table *faulty) {
    static const struct {
        slong numerator;
        ulong denominator;
    } factors[] = {{-1, 1}, {1, 2}, {2, 1}, {-1, 2}, {-2, 1}};
    const sg_table *table = &faulty->table;
    for (int i = 0; table->structure.has_gradient && i < SG_COUNT(factors); i++) {
        sg_table trial;
        sg_table_init_copy(&trial, table);
        scale(sg_table_gradients(&trial), trial.stages, 1, factors[i].numerator,
              factors[i].denominator);
        if (sg_repair_try(faulty, &trial, "row")) {
            sg_text_printf(&faulty->diagnosis->message,
                           "the order is reached with the gradient row times %g; a kick takes p += "
                           "2 g h^3 f'(q) M f(q)",
                           (double)factors[i].numerator / (double)factors[i].denominator);
            return true;
        }
    }
    return false;
}

bool sg_repair_row(const sg_faulty_table *faulty) {
    const int last = faulty->table.operators - 1;
    for (int edit = 0; edit < SG_COUNT(row_edits); edit++) {
        for (int row = last; row >= 0; row--) {
            if (try_row_edit(faulty, edit, row, row)) {
                return true;
            }
        }
        if (try_row_edit(faulty, edit, 0, last)) {
            return true;
        }
    }
    return try_gradient_scales(faulty);
}

/* Leaves a stage out (change -1), or puts one in that makes every row sum to 1 (change 1). */
static void init_restaged(sg_table *trial, const sg_faulty_table *faulty, int stage, int change) {
    const sg_table *table = &faulty->table;
    sg_table_init_under(trial, table->operators, table->stages + change, &table->structure);
    for (int at = 0; table->structure.has_gradient && at < trial->stages; at++) {
        if (change < 0 || at != stage) {
            sg_number_set(&sg_table_gradients(trial)[at],
                          &sg_table_gradients(table)[at < stage ? at : at - change]);
        }
    }
    for (int i = 0; i < sg_table_size(trial); i++) {
        const int at = i / table->operators;
        const int row = i % table->operators;
        sg_number_set(&trial->coefficients[i],
                      change > 0 && at == stage ? &faulty->deficits[row]
                                                : entry(table, at < stage ? at : at - change, row));
    }
}

bool sg_repair_stage(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    sg_text *message = &faulty->diagnosis->message;
    sg_table trial;
    for (int stage = table->stages - 1; stage >= 0 && table->stages > 1; stage--) {
        init_restaged(&trial, faulty, stage, -1);
        if (sg_repair_try(faulty, &trial, "stage")) {
            sg_text_printf(message, "stage %d is one too many: without it the order is reached",
                           stage + 1);
            return true;
        }
    }
    const bool may_lack_one = faulty->off_rows != 0 && table->stages < SG_MAX_STAGES;
    for (int stage = table->stages; stage >= 0 && may_lack_one; stage--) {
        init_restaged(&trial, faulty, stage, 1);
        for (int row = 0; row < table->operators; row++) {
            sg_number *added = entry(&trial, stage, row);
            added->digits = FLINT_MIN(added->digits, 1); /* as long as the others happen to be */
        }
        if (sg_repair_try(faulty, &trial, "stage")) {
            sg_text_printf(message, "stage %d is missing: putting in", stage + 1);
            for (int row = 0; row < table->operators; row++) {
                sg_text_printf(message, "%s %c%d = ", row > 0 ? "," : "", 'a' + row, stage + 1);
                sg_number_format(message, entry(&faulty->diagnosis->repaired, stage, row));
            }
            sg_text_add(message, " restores the order");
            return true;
        }
    }
    return false;
}

bool sg_repair_swap(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int size = table->stages <= MOST_SWAPPED_STAGES ? sg_table_size(table) : 0;
    for (int first = 0; first < size; first++) {
        for (int second = first + 1; second < size; second++) {
            const int gap = second - first;
            if (gap > table->operators && gap % table->operators != 0) {
                continue;
            }
            sg_table trial;
            sg_table_init_copy(&trial, table);
            sg_number_set(&trial.coefficients[first], &table->coefficients[second]);
            sg_number_set(&trial.coefficients[second], &table->coefficients[first]);
            if (sg_repair_try(faulty, &trial, "swap")) {
                sg_text_printf(&faulty->diagnosis->message,
                               "the order is reached with the entries %s and %s exchanged",
                               sg_entry_name(sg_table_frame(table), first).text,
                               sg_entry_name(sg_table_frame(table), second).text);
                return true;
            }
        }
    }
    return false;
}
