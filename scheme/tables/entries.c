#include "scheme/tables/entries.h"

#include <math.h>

static const double sum_tolerance = 0.01;

sg_status sg_entries_put(sg_entries *entries, const sg_label *label, int index, const sg_cell *cell,
                         sg_error *error) {
    sg_entry_row *row =
        &entries->rows[label->pair != SG_PAIR_NONE][label->row][label->is_imaginary];
    if (index > SG_MAX_COEFFICIENTS) {
        return SG_FAIL_AT(error, cell->line, "the table is too long; the limit is %d stages",
                          SG_MAX_STAGES);
    }
    if (row->cells[index]) {
        return SG_FAIL_AT(error, cell->line,
                          "%s%d was already given in line %d; keep one table in a file, and call "
                          "the rows of a pair's second scheme 'a associated' and so on",
                          sg_row_names[label->row], index, row->cells[index]->line);
    }
    row->cells[index] = cell;
    row->end = FLINT_MAX(row->end, index + 1);
    entries->pair = FLINT_MAX(entries->pair, label->pair);
    return SG_OK;
}

/* The rows of one table. */
typedef struct {
    const sg_entry_row (*rows)[2];
    int base; /* the first index */
    sg_sheet *sheet;
} source;

static int length_of(const source *from, int row) {
    return FLINT_MAX(FLINT_MAX(from->rows[row][0].end, from->rows[row][1].end) - from->base, 0);
}

static int last_line(const source *from, int row) {
    const sg_entry_row *part = &from->rows[row][from->rows[row][0].end == 0];
    return part->cells[part->end - 1]->line;
}

static sg_status read_part(sg_number *number, const source *from, int row, int part, int index,
                           sg_error *error) {
    const sg_cell *cell = from->rows[row][part].cells[index];
    if (!cell) {
        return SG_FAIL_AT(error, last_line(from, row), "%s%s%d is missing; write 0 if it is zero",
                          part == 1 ? "the imaginary part of " : "", sg_row_names[row], index);
    }
    SG_TRY(sg_sheet_number(number, from->sheet, cell, error));
    if (from->rows[row][1].end > 0 && !sg_number_is_real(number)) {
        return SG_FAIL_AT(error, cell->line,
                          "'%.60s' is complex, but stands for one part; drop its i", cell->text);
    }
    return SG_OK;
}

static sg_status read_row(sg_number *numbers, int stride, const source *from, int row,
                          sg_error *error) {
    sg_status status = SG_OK;
    for (int i = 0; i < length_of(from, row) && status == SG_OK; i++) {
        sg_number *number = &numbers[i * stride];
        status = read_part(number, from, row, 0, from->base + i, error);
        if (status == SG_OK && from->rows[row][1].end > 0) {
            sg_number *imaginary = sg_numbers_new(1);
            status = read_part(imaginary, from, row, 1, from->base + i, error);
            fmpq_set(number->im, imaginary->re);
            number->digits = FLINT_MAX(number->digits, imaginary->digits);
            sg_numbers_free(imaginary, 1);
        }
    }
    return status;
}

static sg_status init_table(sg_table *table, int operators, int stages, int line, sg_error *error) {
    if (stages > SG_MAX_STAGES) {
        return SG_FAIL_AT(error, line, "the table has %d stages; the limit is %d", stages,
                          SG_MAX_STAGES);
    }
    sg_table_init(table, operators, stages);
    return SG_OK;
}

static void add_half(sg_number *sum, const sg_number *weight) {
    fmpq_t half;
    fmpq_init(half);
    fmpq_set_si(half, 1, 2);
    fmpq_addmul(sum->re, weight->re, half);
    fmpq_addmul(sum->im, weight->im, half);
    /* Inexact if a weight is, but only the weights say how long the table's entries are. */
    sum->digits = !sg_number_is_zero(sum) && (sum->digits > 0 || weight->digits > 0);
    fmpq_clear(half);
}

static sg_status build_composition(sg_table *table, const source *from, sg_error *error) {
    const int steps = length_of(from, SG_ROW_WEIGHTS);
    const int line = last_line(from, SG_ROW_WEIGHTS);
    SG_TRY(init_table(table, 2, steps + 1, line, error));
    sg_number *weights = table->coefficients + 1;
    SG_TRY(read_row(weights, 2, from, SG_ROW_WEIGHTS, error));
    double sum = 0;
    for (int i = 0; i < 2 * steps; i += 2) {
        add_half(&weights[i - 1], &weights[i]);
        add_half(&weights[i + 1], &weights[i]);
        sum += sg_number_re(&weights[i]);
    }
    /* Half of a symmetric list may begin or end with the middle weight, or leave it out. */
    const double ends[] = {sg_number_re(&weights[0]), sg_number_re(&weights[2 * steps - 2])};
    if (fabs(sum - 1) > sum_tolerance && fabs(ends[0] - ends[1]) > sum_tolerance &&
        fmin(fabs(2 * sum - ends[0] - 1), fabs(2 * sum - ends[1] - 1)) < sum_tolerance) {
        return SG_FAIL_AT(error, line,
                          "these weights are half of a symmetric composition; list all of them, in "
                          "the order in which they act");
    }
    return SG_OK;
}

/* Later rows may lack their last entry, as a symmetric scheme's do. */
static sg_status check_lengths(const source *from, int first, int operators, sg_error *error) {
    for (int row = first + 1; row < first + operators; row++) {
        const int before = length_of(from, row - 1);
        const int length = length_of(from, row);
        if (before == 0 || length == 0) {
            return SG_FAIL_AT(error, last_line(from, length == 0 ? row - 1 : row),
                              "the table has no row %s; it needs a and b, then c and d if there "
                              "are more operators",
                              sg_row_names[length == 0 ? row : row - 1]);
        }
        if (length > before || length < length_of(from, first) - 1) {
            return SG_FAIL_AT(error, last_line(from, row),
                              "%s has %d entries and %s has %d; give them equal length, with 0 "
                              "where an operator rests (%s1 acts first)",
                              sg_row_names[row - 1], before, sg_row_names[row], length,
                              sg_row_names[first]);
        }
    }
    return SG_OK;
}

static sg_status build_table(sg_table *table, source *from, sg_error *error) {
    int first = -1;
    int last = -1;
    for (int row = 0; row < SG_ROW_KINDS; row++) {
        if (from->rows[row][0].end + from->rows[row][1].end > 0) {
            first = first < 0 ? row : first;
            last = row;
            from->base =
                from->rows[row][0].cells[0] || from->rows[row][1].cells[0] ? 0 : from->base;
        }
    }
    if (first < 0) {
        return SG_FAIL(error, SG_INVALID, "the scheme's rows a and b have no numbers");
    }
    if (last >= SG_ROW_WEIGHTS && first != last) {
        return SG_FAIL_AT(error, last_line(from, last), "both %s and %s give the scheme; keep one",
                          sg_row_names[first], sg_row_names[last]);
    }
    if (last == SG_ROW_WEIGHTS) {
        return build_composition(table, from, error);
    }
    if (last >= SG_ROW_AB) {
        const int operators = 2 + last - SG_ROW_AB;
        SG_TRY(init_table(table, operators, (length_of(from, last) - 1) / operators + 1,
                          last_line(from, last), error));
        return read_row(table->coefficients, 1, from, last, error);
    }
    /* After Yoshida, many call the two rows c and d. */
    const bool is_c_and_d = first == 2 && last == 3;
    const int start = is_c_and_d ? first : 0;
    const int operators = FLINT_MAX(last - start + 1, 2);
    if (first > start) {
        return SG_FAIL_AT(error, last_line(from, first), "the table has a row %s but no row a",
                          sg_row_names[first]);
    }
    SG_TRY(check_lengths(from, start, operators, error));
    SG_TRY(init_table(table, operators, length_of(from, start), last_line(from, start), error));
    for (int row = 0; row < operators; row++) {
        SG_TRY(read_row(table->coefficients + row, operators, from, start + row, error));
    }
    return SG_OK;
}

sg_status sg_entries_build(sg_scheme *scheme, const sg_entries *entries, sg_sheet *sheet,
                           sg_error *error) {
    SG_TRY(build_table(&scheme->table, &(source){entries->rows[0], 1, sheet}, error));
    scheme->pair_kind = entries->pair;
    if (entries->pair == SG_PAIR_NONE) {
        return SG_OK;
    }
    SG_TRY(build_table(&scheme->pair, &(source){entries->rows[1], 1, sheet}, error));
    if (scheme->pair.operators != scheme->table.operators) {
        return SG_FAIL(error, SG_INVALID,
                       "the scheme has %d rows and the associated one %d; give both the same",
                       scheme->table.operators, scheme->pair.operators);
    }
    return SG_OK;
}

int sg_table_misfits(const sg_table *table) {
    int misfits = 0;
    for (int row = 0; row < table->operators; row++) {
        double re = 0;
        double im = 0;
        for (int i = row; i < sg_table_size(table); i += table->operators) {
            re += sg_number_re(&table->coefficients[i]);
            im += sg_number_im(&table->coefficients[i]);
        }
        misfits += hypot(re - 1, im) > sum_tolerance;
    }
    return misfits;
}
