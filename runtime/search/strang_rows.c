#include "runtime/search/strang_rows.h"

#include "algebra/problem/strang_algebra.h"
#include "base/matrix.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* In one step, a word has the coefficient w^degree / length!. Degree and length are both odd or
 * both even, and this numbers their pairs without gaps. */
static int factor_index(int degree, int length) {
    return degree * degree / 4 + (length - 1) / 2;
}

static void sums_init(sg_product_sums *sums, int count) {
    *sums = (sg_product_sums){count, SG_NEW(int, count + 1),
                              SG_NEW(sg_index_pair, count * SG_MAX_WORD)};
}

static void sums_clear(sg_product_sums *sums) {
    sg_free(sums->starts);
    sg_free(sums->pairs);
}

static int find_slice(const sg_words *sorted, const sg_word *word, int start, int length) {
    const sg_word slice = sg_word_slice(word, start, length);
    return sg_words_find(sorted, &slice);
}

static void init_sweep(sg_product_sums *sums, const sg_words *ends, bool are_suffixes) {
    sums_init(sums, ends->count);
    int count = 0;
    for (int i = 0; i < ends->count; i++) {
        const sg_word *word = &ends->items[i];
        const int length = sg_word_length(word);
        for (int taken = 1; taken <= length; taken++) {
            const sg_word part = sg_word_slice(word, are_suffixes ? 0 : length - taken, taken);
            sums->pairs[count++] =
                (sg_index_pair){find_slice(ends, word, are_suffixes ? taken : 0, length - taken),
                                factor_index(sg_strang_word_degree(&part), taken)};
        }
        sums->starts[i + 1] = count;
    }
}

static void init_cuts(sg_strang_rows *rows, const sg_words *words, const sg_words *prefixes,
                      const sg_words *suffixes) {
    sums_init(&rows->rows, words->count);
    rows->prefix_of = SG_NEW(int, words->count);
    int count = 0;
    for (int i = 0; i < words->count; i++) {
        const sg_word *word = &words->items[i];
        const int length = sg_word_length(word);
        for (int cut = 1; cut <= length; cut++) {
            rows->rows.pairs[count++] = (sg_index_pair){
                find_slice(prefixes, word, 0, cut), find_slice(suffixes, word, cut, length - cut)};
        }
        rows->rows.starts[i + 1] = count;
        rows->prefix_of[i] = sg_words_find(prefixes, word);
    }
}

void sg_strang_rows_init(sg_strang_rows *rows, int order, bool with_leading_term) {
    *rows = (sg_strang_rows){.degree = with_leading_term ? order + 1 : order - 1};
    sg_words words = {0};
    for (int degree = 1; degree <= rows->degree; degree += 2) {
        sg_strang_algebra_basis(&words, degree);
        rows->conditions = degree < order ? words.count : rows->conditions;
    }
    /* A step takes at least the first letter, so no whole word is needed as a suffix. */
    sg_words tails = {0};
    for (int i = 0; i < words.count; i++) {
        const sg_word tail = sg_word_slice(&words.items[i], 1, sg_word_length(&words.items[i]) - 1);
        sg_words_add(&tails, &tail);
    }
    sg_words prefixes = {0};
    sg_words suffixes = {0};
    sg_words_prefixes(&prefixes, &words);
    sg_words_suffixes(&suffixes, &tails);
    init_sweep(&rows->prefixes, &prefixes, false);
    init_sweep(&rows->suffixes, &suffixes, true);
    init_cuts(rows, &words, &prefixes, &suffixes);
    sg_words_clear(&prefixes);
    sg_words_clear(&suffixes);
    sg_words_clear(&tails);
    sg_words_clear(&words);
}

void sg_strang_rows_clear(sg_strang_rows *rows) {
    sums_clear(&rows->prefixes);
    sums_clear(&rows->suffixes);
    sums_clear(&rows->rows);
    sg_free(rows->prefix_of);
}

/* The work is on arrays that hold one coefficient at every step, so it runs in vectors along the
 * steps. */
enum { BLOCK = 8 };

static int padded(int steps) {
    return (steps / BLOCK + 1) * BLOCK;
}

static int factor_count(const sg_strang_rows *rows) {
    return factor_index(rows->degree + 1, 1);
}

size_t sg_strang_rows_workspace(const sg_strang_rows *rows, int steps) {
    const int arrays = 2 * (factor_count(rows) + rows->prefixes.count) + rows->suffixes.count + 1;
    return (size_t)arrays * (size_t)padded(steps);
}

static void sum_products(double *result, const sg_product_sums *sums, int index, const double *left,
                         const double *right, int width) {
    for (int first = 0; first < width; first += BLOCK) {
        double block[BLOCK] = {0};
        for (int k = sums->starts[index]; k < sums->starts[index + 1]; k++) {
            const double *one = left + sums->pairs[k].left * width + first;
            const double *other = right + sums->pairs[k].right * width + first;
#pragma GCC unroll 8
            for (int i = 0; i < BLOCK; i++) {
                block[i] += one[i] * other[i];
            }
        }
        memcpy(result + first, block, sizeof block);
    }
}

static void set_factors(double *factors, double *slopes, int most_degree, const double *weights,
                        int steps) {
    const int width = padded(steps);
    double inverse_factorials[SG_MAX_WORD + 1] = {1};
    for (int length = 1; length <= most_degree; length++) {
        inverse_factorials[length] = inverse_factorials[length - 1] / length;
    }
    for (int step = 0, mirror = steps - 1; step <= mirror; step++, mirror--) {
        double power = 1;
        for (int degree = 1; degree <= most_degree; degree++) {
            const double slope = degree * power;
            power *= weights[step];
            for (int length = degree; length > 0; length -= 2) {
                const int first = factor_index(degree, length) * width;
                factors[first + step] = factors[first + mirror] =
                    inverse_factorials[length] * power;
                slopes[first + step] = slopes[first + mirror] = inverse_factorials[length] * slope;
            }
        }
    }
}

/* Entry k of a prefix is its coefficient in the steps before step k, and that of a suffix in the
 * steps after it. */
static void sweep(double *series, double *gains, const sg_product_sums *sums, const double *factors,
                  int steps, bool is_backwards) {
    const int width = padded(steps);
    for (int step = 0; step < width; step++) {
        series[step] = 1;
    }
    for (int word = 1; word < sums->count; word++) {
        sum_products(gains, sums, word, series, factors, width);
        double *own = series + word * width;
        double sum = 0;
        for (int i = 0; i < steps; i++) {
            const int step = is_backwards ? steps - 1 - i : i;
            own[step] = sum;
            sum += gains[step];
        }
        own[steps] = sum;
    }
}

static void scale_to_unit_gradient(double *value, double *gradient, int count) {
    const double square = sg_dot(gradient, gradient, count);
    const double scale = square > 0 ? 1 / sqrt(square) : 1;
    *value *= scale;
    for (int i = 0; i < count; i++) {
        gradient[i] *= scale;
    }
}

static void set_squares(double *values, double *jacobian, const double *weights, int count) {
    memset(jacobian, 0, (size_t)count * (size_t)count * sizeof(double));
    for (int i = 0; i < count; i++) {
        values[i] = weights[i] * weights[i];
        jacobian[i * count + i] = 2 * weights[i];
    }
}

void sg_strang_rows_evaluate(double *values, double *jacobian, const sg_strang_rows *rows,
                             const double *weights, int steps, double *workspace) {
    const int width = padded(steps);
    const int count = (steps + 1) / 2;
    double *by_steps = workspace;
    double *factors = by_steps + width;
    double *slopes = factors + factor_count(rows) * width;
    double *before = slopes + factor_count(rows) * width;
    double *derivatives = before + rows->prefixes.count * width;
    double *after = derivatives + rows->prefixes.count * width;
    set_factors(factors, slopes, rows->degree, weights, steps);
    sweep(before, by_steps, &rows->prefixes, factors, steps, false);
    sweep(after, by_steps, &rows->suffixes, factors, steps, true);
    for (int word = 1; word < rows->prefixes.count; word++) {
        sum_products(derivatives + word * width, &rows->prefixes, word, before, slopes, width);
    }
    for (int row = 0; row < rows->rows.count; row++) {
        double *gradient = jacobian + row * count;
        sum_products(by_steps, &rows->rows, row, derivatives, after, width);
        for (int step = 0, mirror = steps - 1; step <= mirror; step++, mirror--) {
            gradient[step] = by_steps[step] + (step < mirror ? by_steps[mirror] : 0);
        }
        /* The exact flow is exp(Y1), and Y1 is the first row. */
        values[row] = before[rows->prefix_of[row] * width + steps] - (row == 0);
        if (row < rows->conditions) {
            scale_to_unit_gradient(values + row, gradient, count);
        }
    }
    if (rows->rows.count == rows->conditions) {
        set_squares(values + rows->conditions, jacobian + rows->conditions * count, weights, count);
    }
}
