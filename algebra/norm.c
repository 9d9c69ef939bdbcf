#include "algebra/norm.h"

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
    const int count = norm->basis.lyndon.count;
    const int length = norm->basis.length;
    fmpq_mat_t exact;
    fmpq_mat_init(exact, count, count);
    for (int i = 0; i < count; i++) {
        for (int j = 0; j < count; j++) {
            const char *nested = nested_basis + j * (length + 1);
            const int entry =
                nested_coefficient(nested, norm->basis.lyndon.items[i].letters, length);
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

static void norm_init(sg_norm *norm, sg_measure_kind kind, int operators, int length) {
    *norm = (sg_norm){.kind = kind};
    sg_lie_basis_init(&norm->basis, operators, length);
    norm->image_size = kind == SG_WORDS ? norm->basis.all_words : norm->basis.lyndon.count;
    if (kind == SG_RANDOM) {
        norm->image_size = 0;
        for (int level = length; level >= 0; level -= 2) {
            norm->image_size += sg_lie_word_count(operators, level);
        }
    }
}

sg_status sg_norms_init(sg_norms *norms, const sg_measure *measure, int operators, int order,
                        bool symmetric, sg_error *error) {
    const bool is_omelyan = measure->kind == SG_OMELYAN;
    if (is_omelyan &&
        (operators != 2 || order >= SG_COUNT(omelyan_bases) || !omelyan_bases[order])) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure omelyan is defined for two operators and the orders 2, 4 and "
                       "6, not for %d operators and order %d; use words or random",
                       operators, order);
    }
    if (order > sg_max_order(operators)) {
        return SG_FAIL(error, SG_INVALID, "the order is at most %d for %d operators",
                       sg_max_order(operators), operators);
    }
    const int gap = symmetric ? 2 : 1;
    if (measure->step > 0 && order == 0) {
        return SG_FAIL(error, SG_INVALID, "--step needs a scheme of order 1 or more");
    }
    if (measure->step > 0 && sg_lie_word_count(operators, order + 1 + gap) > MOST_WORDS) {
        return SG_FAIL(error, SG_INVALID,
                       "--step needs the %d^%d words of the next error term, and the limit is %d; "
                       "leave it out, or lower the order",
                       operators, order + 1 + gap, MOST_WORDS);
    }
    *norms = (sg_norms){.weight = pow(measure->step, gap)};
    norm_init(&norms->leading, measure->kind, operators, order + 1);
    if (is_omelyan) {
        init_to_nested(&norms->leading, omelyan_bases[order]);
    }
    if (measure->step > 0) {
        norm_init(&norms->next, is_omelyan ? SG_WORDS : measure->kind, operators, order + 1 + gap);
        /* Omelyan's measure is of log S itself, without the factorial of the residuals. */
        norms->weight /= is_omelyan ? (double)sg_factorial(order + 1) : 1;
    }
    return SG_OK;
}

void sg_norms_clear(sg_norms *norms) {
    sg_lie_basis_clear(&norms->leading.basis);
    sg_matrix_clear(&norms->leading.to_nested);
    sg_lie_basis_clear(&norms->next.basis);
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
    const sg_lie_basis *basis = &norm->basis;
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

void sg_norm_apply(double *image, const sg_norm *norm, const double *lyndon) {
    const int count = norm->basis.lyndon.count;
    if (norm->kind == SG_LEM) {
        memcpy(image, lyndon, (size_t)count * sizeof *image);
    } else if (norm->kind == SG_OMELYAN) {
        for (int i = 0; i < count; i++) {
            image[i] = 0;
            for (int j = 0; j < count; j++) {
                image[i] += sg_matrix_row(&norm->to_nested, i)[j] * lyndon[j];
            }
        }
    } else {
        sg_lie_expand(image, NULL, &norm->basis, lyndon);
        if (norm->kind == SG_RANDOM) {
            apply_to_vacuum(image, norm);
        }
    }
}

/* How often each letter occurs; for `random`, which removes letters in pairs, only the parity. */
int sg_norm_class(const sg_norm *norm, int word) {
    int content = 0;
    for (const char *letter = norm->basis.lyndon.items[word].letters; *letter; letter++) {
        const int one = 1 << 4 * (*letter - 'A');
        content = norm->kind == SG_RANDOM ? content ^ one : content + one;
    }
    return content;
}
