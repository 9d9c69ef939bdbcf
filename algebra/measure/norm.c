#include "algebra/measure/norm.h"

#include "algebra/structure/subspace.h"
#include "algebra/structure/trees.h"
#include "base/dense.h"
#include "base/flint.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

/* 3^9, the leading term at the highest order for three operators. */
enum { MOST_WORDS = 19683 };

/* Right-nested commutators, AAB = [A,[A,B]], by order. */
static const char *const omelyan_bases[] = {
    [2] = "AAB BBA",
    [4] = "AAAAB AABAB BAAAB ABBBA BBABA BBBBA",
    [6] = ("AAAAAAB AABAAAB ABAAAAB BAAAAAB AABABAB ABAABAB ABBAAAB BABAAAB BAAABAB "
           "ABBBABA ABABBBA BAABBBA BABBABA BBABABA ABBBBBA BABBBBA BBABBBA BBBBBBA")};

static int nested_coefficient(const char *nested, const char *word, int length) {
    if (length == 1) {
        return *nested == *word;
    }
    const int from_left =
        *nested == *word ? nested_coefficient(nested + 1, word + 1, length - 1) : 0;
    const int from_right =
        *nested == word[length - 1] ? nested_coefficient(nested + 1, word, length - 1) : 0;
    return from_left - from_right;
}

static void init_to_nested(sg_norm *norm, const char *nested_basis) {
    const int count = norm->forms.count;
    const int length = sg_form_degree(norm->forms.items);
    fmpq_mat_t exact;
    fmpq_mat_init(exact, count, count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const char *nested = nested_basis + j * (length + 1);
            const int entry = nested_coefficient(nested, norm->forms.items[i].word.letters, length);
            fmpq_set_si(fmpq_mat_entry(exact, i, j), entry * sg_factorial(length), 1);
        }
    }
    fmpq_mat_inv(exact, exact);
    sg_matrix_init(&norm->to_nested, count, count);
    for (int i = 0; i < count * count; i++) {
        norm->to_nested.entries[i] = fmpq_get_d(fmpq_mat_entry(exact, i / count, i % count));
    }
    fmpq_mat_clear(exact);
}

static int image_size(const sg_norm *norm) {
    const sg_lie_basis *basis = &norm->space.parts->basis;
    int size = norm->kind == SG_WORDS ? norm->space.all_words : norm->forms.count;
    if (norm->kind == SG_TREES) {
        sg_trees(&size, basis->length);
    } else if (norm->kind == SG_RANDOM) {
        size = 0;
        for (int level = basis->length; level >= 0; level -= 2) {
            size += sg_lie_word_count(basis->operators, level);
        }
    }
    return size;
}

static void norm_init(sg_norm *norm, sg_measure_kind kind, const sg_error_kind *of, int excess,
                      bool needs_space) {
    *norm = (sg_norm){.kind = kind, .small = of->structure->small > 0 ? of->structure->small : 1};
    sg_error_forms(&norm->forms, of->structure, of->operators, of->order, excess);
    if (needs_space || kind != SG_LEM) {
        sg_error_space_init(&norm->space, &norm->forms, of->operators);
    }
    norm->image_size = image_size(norm);
}

static sg_status check_defined(sg_measure_kind kind, const sg_error_kind *of, sg_error *error) {
    const sg_traits traits = sg_structure_traits(of->structure);
    if ((traits.measures >> kind & 1U) == 0) {
        return SG_FAIL(error, SG_INVALID, "the measure %s %s", sg_measure_names[kind],
                       traits.measure_refusal);
    }
    if (kind == SG_TREES && of->operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure trees is defined for a drift and a kick, not for %d operators; "
                       "use words or random",
                       of->operators);
    }
    if (kind == SG_OMELYAN &&
        (of->operators != 2 || of->order >= SG_COUNT(omelyan_bases) || !omelyan_bases[of->order])) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure omelyan is defined for two operators and the orders 2, 4 and "
                       "6, not for %d operators and order %d; use words or random",
                       of->operators, of->order);
    }
    return SG_OK;
}

static int gap_of(const sg_error_kind *of) {
    return of->is_symmetric ? 2 : 1;
}

static sg_status check_energy(const sg_measure *measure, const sg_error_kind *of, sg_error *error) {
    const sg_traits traits = sg_structure_traits(of->structure);
    if (measure->step == 0) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure energy needs --step H, the step size times the problem's "
                       "highest frequency; try 1 to 1.5 for each kick");
    }
    if (of->operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure energy is defined for a drift and a kick, not for %d "
                       "operators; use random",
                       of->operators);
    }
    if (traits.energy_refusal != NULL) {
        return SG_FAIL(error, SG_INVALID, "the measure energy %s", traits.energy_refusal);
    }
    if (!of->is_symmetric) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure energy is defined for symmetric schemes, since hybrid Monte "
                       "Carlo needs a reversible step; search with --ansatz symmetric");
    }
    return SG_OK;
}

sg_status sg_measure_check(const sg_measure *measure, const sg_error_kind *of, sg_error *error) {
    if (measure->kind == SG_ENERGY) {
        return check_energy(measure, of, error);
    }
    const int operators = of->operators;
    SG_TRY(check_defined(measure->kind, of, error));
    const int most =
        FLINT_MIN(sg_structure_traits(of->structure).most_order, sg_max_order(operators));
    if (of->order > most) {
        return SG_FAIL(error, SG_INVALID, "the order is at most %d for %d operators", most,
                       operators);
    }
    if (measure->step > 0 && of->order == 0) {
        return SG_FAIL(error, SG_INVALID, "--step needs a scheme of order 1 or more");
    }
    /* The LEM of a generalized order needs only a few of its long words. */
    const int expanded =
        measure->kind == SG_LEM ? of->order : sg_structure_reach(of->structure, of->order, 1);
    const int degree = expanded + 1 + gap_of(of);
    if (measure->step > 0 && sg_lie_word_count(operators, degree) > MOST_WORDS) {
        return SG_FAIL(error, SG_INVALID,
                       "--step needs the %d^%d words of the next error term, and the limit is %d; "
                       "leave it out, or lower the order",
                       operators, degree, MOST_WORDS);
    }
    return SG_OK;
}

static void apply_plainly(double *image, const sg_norm *norm, const double *values);

static void get_row(double *row, const fmpq_mat_t matrix, int index) {
    for (slong j = 0; j < matrix->c; j++) {
        row[j] = fmpq_get_d(fmpq_mat_entry(matrix, index, j));
    }
}

/* Gram-Schmidt, twice against cancellation. The generators follow their images. */
static void orthonormalize(sg_norm *norm, int row) {
    double *image = sg_matrix_row(&norm->removable, row);
    double *generator = sg_matrix_row(&norm->generators, row);
    const int words = norm->generators.columns;
    for (int k = 0; k < 2 * row; k++) {
        const double *unit = sg_matrix_row(&norm->removable, k % row);
        const double share = sg_dot(image, unit, norm->image_size);
        sg_add_scaled(image, -share, unit, norm->image_size);
        sg_add_scaled(generator, -share, sg_matrix_row(&norm->generators, k % row), words);
    }
    const double length = sqrt(sg_dot(image, image, norm->image_size));
    for (int i = 0; i < norm->image_size; i++) {
        image[i] /= length;
    }
    for (int i = 0; i < words; i++) {
        generator[i] /= length;
    }
}

static void init_removable(sg_norm *norm, const sg_error_kind *of) {
    const sg_structure *structure = of->structure;
    const int degree = norm->forms.count > 0 ? sg_form_degree(norm->forms.items) : 0;
    if (!structure->is_processed || of->operators != 2 || degree < 3 || degree % 2 == 0) {
        return;
    }
    sg_subspace span;
    sg_subspace_init_removable(&span, structure, degree);
    sg_matrix_init(&norm->removable, span.rank, norm->image_size);
    sg_matrix_init(&norm->generators, span.rank, (int)span.words->c);
    double *values = SG_NEW(double, span.forms.count);
    for (int i = 0; i < span.rank; i++) {
        get_row(values, span.values, i);
        get_row(sg_matrix_row(&norm->generators, i), span.words, i);
        apply_plainly(sg_matrix_row(&norm->removable, i), norm, values);
        orthonormalize(norm, i);
    }
    sg_free(values);
    sg_subspace_clear(&span);
}

void sg_norms_init(sg_norms *norms, const sg_measure *measure, const sg_error_kind *of) {
    const bool is_omelyan = measure->kind == SG_OMELYAN;
    *norms = (sg_norms){.gap = gap_of(of), .weight = pow(measure->step, gap_of(of))};
    norm_init(&norms->leading, measure->kind, of, 1, measure->step > 0);
    if (is_omelyan) {
        init_to_nested(&norms->leading, omelyan_bases[of->order]);
    }
    if (measure->step > 0) {
        norm_init(&norms->next, is_omelyan ? SG_WORDS : measure->kind, of, 1 + norms->gap, false);
        /* Omelyan's measure is of log S itself, without the factorial of the residuals. */
        norms->weight /= is_omelyan ? (double)sg_factorial(of->order + 1) : 1;
    }
    init_removable(&norms->leading, of);
    init_removable(&norms->next, of);
}

static void norm_clear(sg_norm *norm) {
    sg_error_space_clear(&norm->space);
    sg_forms_clear(&norm->forms);
    sg_matrix_clear(&norm->to_nested);
    sg_matrix_clear(&norm->removable);
    sg_matrix_clear(&norm->generators);
}

void sg_norms_clear(sg_norms *norms) {
    norm_clear(&norms->leading);
    norm_clear(&norms->next);
}

/* Adds to the word u t the coefficient of u x x t, for each letter x and each u of length `cut`. */
static void contract(double *shorter, const double *longer, int operators, int length, int cut) {
    const int heads = sg_lie_word_count(operators, cut);
    const int tails = sg_lie_word_count(operators, length - cut - 2);
    for (int head = 0; head < heads; head++) {
        for (int letter = 0; letter < operators; letter++) {
            const double *from =
                longer + ((head * operators + letter) * operators + letter) * tails;
            for (int tail = 0; tail < tails; tail++) {
                shorter[head * tails + tail] += from[tail];
            }
        }
    }
}

/* Non-crossing pairings are the moments of free semicircular variables. Each of these acts on the
 * full Fock space by adding or removing a letter, so e* G e is the squared norm of e applied to the
 * vacuum. The image holds that vector's words of length q, then q - 2, and so on. */
static void apply_to_vacuum(double *image, const sg_norm *norm) {
    const sg_lie_basis *basis = &norm->space.parts->basis;
    memset(image + basis->all_words, 0,
           (size_t)(norm->image_size - basis->all_words) * sizeof *image);
    for (int cut = basis->length - 2; cut >= 0; cut--) {
        double *shorter = image + norm->image_size;
        for (int length = basis->length % 2 + 2; length <= basis->length; length += 2) {
            shorter -= sg_lie_word_count(basis->operators, length - 2);
            if (length >= cut + 2) {
                contract(shorter, shorter - sg_lie_word_count(basis->operators, length),
                         basis->operators, length, cut);
            }
        }
    }
}

static void apply_trees(double *image, const sg_norm *norm, const double *values) {
    const int nodes = norm->space.parts->basis.length;
    double *all = SG_NEW(double, norm->space.all_words);
    sg_error_space_expand(all, &norm->space, values);
    int count = 0;
    const sg_tree *trees = sg_trees(&count, nodes);
    for (int i = 0; i < count; i++) {
        const sg_form *form = &trees[i].form;
        double sum = 0;
        for (int k = 0; k < form->count; k++) {
            sum += (double)form->terms[k].weight *
                   all[sg_lie_place(form->terms[k].word.letters, nodes, 2)];
        }
        image[i] = sum / sqrt((double)trees[i].symmetry);
    }
    sg_free(all);
}

static void apply_plainly(double *image, const sg_norm *norm, const double *values) {
    const int count = norm->forms.count;
    double *weighted = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        const int kicks = sg_word_count(&norm->forms.items[i].word, 'B');
        weighted[i] =
            kicks > 1 && norm->small != 1 ? values[i] * pow(norm->small, kicks - 1) : values[i];
    }
    if (norm->kind == SG_LEM) {
        memcpy(image, weighted, (size_t)count * sizeof *image);
    } else if (norm->kind == SG_OMELYAN) {
        for (int i = 0; i < count; i++) {
            image[i] = sg_dot(sg_matrix_row(&norm->to_nested, i), weighted, count);
        }
    } else if (norm->kind == SG_TREES) {
        apply_trees(image, norm, weighted);
    } else {
        sg_error_space_expand(image, &norm->space, weighted);
        if (norm->kind == SG_RANDOM) {
            apply_to_vacuum(image, norm);
        }
    }
    sg_free(weighted);
}

void sg_norm_apply(double *image, const sg_norm *norm, const double *values) {
    apply_plainly(image, norm, values);
    for (int i = 0; i < norm->removable.rows; i++) {
        const double *unit = sg_matrix_row(&norm->removable, i);
        sg_add_scaled(image, -sg_dot(image, unit, norm->image_size), unit, norm->image_size);
    }
}

void sg_norm_remove(double *words, const sg_norm *norm, const double *values) {
    double *image = SG_NEW(double, norm->image_size);
    apply_plainly(image, norm, values);
    memset(words, 0, (size_t)norm->generators.columns * sizeof *words);
    for (int i = 0; i < norm->removable.rows; i++) {
        sg_add_scaled(words, sg_dot(image, sg_matrix_row(&norm->removable, i), norm->image_size),
                      sg_matrix_row(&norm->generators, i), norm->generators.columns);
    }
    sg_free(image);
}

/* How often each letter occurs; for `random`, which removes letters in pairs, only the parity. */
int sg_norm_class(const sg_norm *norm, int form) {
    if (norm->removable.rows > 0) {
        return 0;
    }
    int content = 0;
    for (const char *letter = norm->forms.items[form].word.letters; *letter; letter++) {
        const int one = 1 << 4 * (*letter - 'A');
        content = norm->kind == SG_RANDOM ? content ^ one : content + one;
    }
    return content;
}
