#include "algebra/problem/strang_algebra.h"

#include "algebra/words/lyndon.h"

#include <math.h>

/* One degree of a series in the operators: an integer for every word, read as a number in base K.
 * A span needs its elements only up to a factor, so denominators are dropped throughout. */
typedef struct {
    fmpz *entries;
    slong size;
} layer;

static layer layer_new(slong size) {
    return (layer){_fmpz_vec_init(size), size};
}

static void layer_free(layer part) {
    _fmpz_vec_clear(part.entries, part.size);
}

/* sum += factor * left * right */
static void add_product(layer sum, slong factor, layer left, layer right) {
    fmpz_t scaled;
    fmpz_init(scaled);
    for (slong i = 0; i < left.size; i++) {
        fmpz_mul_si(scaled, left.entries + i, factor);
        _fmpz_vec_scalar_addmul_fmpz(sum.entries + i * right.size, right.entries, right.size,
                                     scaled);
    }
    fmpz_clear(scaled);
}

/* Layer q is stored times q!, which keeps exponentials integral. */
typedef struct {
    layer layers[SG_MAX_WORD + 1];
    int degree;
} series;

static series series_new(int operators, int degree) {
    series zero = {.degree = degree};
    zero.layers[0] = layer_new(1);
    for (int q = 1; q <= degree; q++) {
        zero.layers[q] = layer_new(zero.layers[q - 1].size * operators);
    }
    return zero;
}

static void series_free(series *value) {
    for (int q = 0; q <= value->degree; q++) {
        layer_free(value->layers[q]);
    }
}

static void series_multiply(series *left, const series *right, int operators) {
    series product = series_new(operators, left->degree);
    for (int q = 0; q <= left->degree; q++) {
        for (int k = 0; k <= q; k++) {
            add_product(product.layers[q], sg_factorial(q) / sg_factorial(k) / sg_factorial(q - k),
                        left->layers[k], right->layers[q - k]);
        }
    }
    series_free(left);
    *left = product;
}

/* A step of length 2, whose half steps are whole. */
static series strang_step(const sg_problem *problem, int degree) {
    const int operators = problem->operators;
    series step = series_new(operators, degree);
    fmpz_one(step.layers[0].entries);
    for (int i = 0; i < 2 * operators; i++) {
        const int depth = i < operators ? i : 2 * operators - 1 - i;
        const int letter = problem->outer_b ? 1 - depth : depth;
        series exponential = series_new(operators, degree);
        for (slong q = 0, power = 0; q <= degree; q++, power = power * operators + letter) {
            fmpz_one(exponential.layers[q].entries + power);
        }
        series_multiply(&step, &exponential, operators);
        series_free(&exponential);
    }
    return step;
}

/* degree! * log(1 + X) = (c1 - (c2 - (c3 - ...) X) X) X with ck = degree!/k. */
static series strang_logarithm(const sg_problem *problem, int degree) {
    series excess = strang_step(problem, degree);
    fmpz_zero(excess.layers[0].entries);
    series logarithm = series_new(problem->operators, degree);
    for (int k = degree; k >= 1; k--) {
        fmpz_set_si(logarithm.layers[0].entries, (k % 2 == 1 ? 1 : -1) * sg_factorial(degree) / k);
        series_multiply(&logarithm, &excess, problem->operators);
    }
    series_free(&excess);
    return logarithm;
}

static int generator_degree(char letter) {
    return 2 * (letter - 'A') + 1;
}

/* Extends `start` to the Lyndon words over the generators that have `missing` more degrees. */
static void collect_basis(sg_words *basis, sg_word start, int missing) {
    const int length = sg_word_length(&start);
    if (missing == 0 && sg_word_is_lyndon(&start)) {
        sg_words_add(basis, &start);
    }
    for (char letter = 'A'; generator_degree(letter) <= missing; letter++) {
        start.letters[length] = letter;
        collect_basis(basis, start, missing - generator_degree(letter));
    }
}

void sg_strang_algebra_basis(sg_words *basis, int degree) {
    collect_basis(basis, (sg_word){{0}}, degree);
}

int sg_strang_word_degree(const sg_word *word) {
    int degree = 0;
    for (const char *letter = word->letters; *letter != 0; letter++) {
        degree += generator_degree(*letter);
    }
    return degree;
}

static const fmpz *entry_of(layer element, const sg_word *word, int operators) {
    slong index = 0;
    for (const char *letter = word->letters; *letter != 0; letter++) {
        index = index * operators + (*letter - 'A');
    }
    return element.entries + index;
}

static layer bracket_new(const sg_word *word, const series *logarithm) {
    if (sg_word_length(word) == 1) {
        const layer generator = logarithm->layers[generator_degree(word->letters[0])];
        const layer copy = layer_new(generator.size);
        fmpz_t content;
        fmpz_init(content);
        _fmpz_vec_content(content, generator.entries, generator.size);
        _fmpz_vec_scalar_divexact_fmpz(copy.entries, generator.entries, generator.size, content);
        fmpz_clear(content);
        return copy;
    }
    sg_word left_word;
    sg_word right_word;
    sg_lyndon_factorize(&left_word, &right_word, word);
    const layer left = bracket_new(&left_word, logarithm);
    const layer right = bracket_new(&right_word, logarithm);
    const layer bracket = layer_new(left.size * right.size);
    add_product(bracket, 1, left, right);
    add_product(bracket, -1, right, left);
    layer_free(left);
    layer_free(right);
    return bracket;
}

void sg_strang_algebra_span(fmpq_mat_t span, const sg_words *words, const sg_problem *problem) {
    const int degree = sg_word_length(&words->items[0]);
    sg_words basis = {0};
    sg_strang_algebra_basis(&basis, degree);
    series logarithm = strang_logarithm(problem, degree);
    fmpq_mat_init(span, basis.count, words->count);
    for (int row = 0; row < basis.count; row++) {
        const layer element = bracket_new(&basis.items[row], &logarithm);
        for (int column = 0; column < words->count; column++) {
            fmpz_set(fmpq_mat_entry_num(span, row, column),
                     entry_of(element, &words->items[column], problem->operators));
        }
        layer_free(element);
    }
    series_free(&logarithm);
    sg_words_clear(&basis);
}

/* The factor that bracket_new has dropped. */
static double bracket_scale(const sg_word *word, const series *logarithm) {
    double scale = 1;
    fmpz_t content;
    fmpz_init(content);
    for (const char *letter = word->letters; *letter != 0; letter++) {
        const int degree = generator_degree(*letter);
        const layer generator = logarithm->layers[degree];
        _fmpz_vec_content(content, generator.entries, generator.size);
        scale *= ldexp(fmpz_get_d(content), -degree) / (double)sg_factorial(degree) /
                 (double)sg_factorial(logarithm->degree);
    }
    fmpz_clear(content);
    return scale;
}

static double form_value(const sg_form *form, layer element, int operators) {
    double sum = 0;
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        sum += (double)term.weight * fmpz_get_d(entry_of(element, &term.word, operators));
    }
    return sum / (double)form->divisor;
}

/* Besides its own word, a bracket holds only later ones. So the columns follow from the last one
 * backwards. */
void sg_strang_algebra_residuals(sg_matrix *map, const sg_forms *forms, const sg_problem *problem) {
    const int degree = sg_form_degree(&forms->items[0]);
    sg_words basis = {0};
    sg_strang_algebra_basis(&basis, degree);
    series logarithm = strang_logarithm(problem, degree);
    sg_matrix_init(map, forms->count, basis.count);
    for (int column = basis.count - 1; column >= 0; column--) {
        const sg_word *word = &basis.items[column];
        const layer element = bracket_new(word, &logarithm);
        const double scale = (double)sg_factorial(degree) * bracket_scale(word, &logarithm);
        sg_word_sum bracket;
        sg_word_sum_init_bracket(&bracket, word);
        for (int i = 0; i < forms->count; i++) {
            double *row = sg_matrix_row(map, i);
            row[column] = scale * form_value(&forms->items[i], element, problem->operators);
            for (int later = column + 1; later < basis.count; later++) {
                const int term = sg_words_find(&bracket.words, &basis.items[later]);
                row[column] -= term >= 0 ? (double)bracket.coefficients[term] * row[later] : 0;
            }
        }
        sg_word_sum_clear(&bracket);
        layer_free(element);
    }
    series_free(&logarithm);
    sg_words_clear(&basis);
}
