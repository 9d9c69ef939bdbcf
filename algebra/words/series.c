#include "algebra/words/series.h"

#include "algebra/words/lie.h"
#include "base/memory.h"

#include <string.h>

static int size_of(const sg_series *series) {
    return 2 << series->degree;
}

void sg_series_init_one(sg_series *series, int degree) {
    series->degree = degree;
    series->at = SG_NEW(sg_complex, size_of(series));
    series->at[sg_series_index(0, 0)] = 1;
}

void sg_series_clear(sg_series *series) {
    sg_free(series->at);
}

void sg_series_set(sg_series *series, const sg_series *value) {
    memcpy(series->at, value->at, (size_t)size_of(series) * sizeof *series->at);
}

/* Adds factor * word * (the words of one length), or with the word on the right. */
static void add_extended(sg_series *series, int length, int word, int word_length,
                         sg_complex factor, bool is_right) {
    const sg_complex *rests = series->at + sg_series_index(length, 0);
    sg_complex *longer =
        series->at + sg_series_index(length + word_length, is_right ? word : word << length);
    const int stride = is_right ? 1 << word_length : 1;
    for (int i = 0; i < 1 << length; i++) {
        longer[i * stride] += factor * rests[i];
    }
}

/* Longer words go first here and below, so that each is read before it changes. */
void sg_series_flow(sg_series *series, int letter, sg_complex step, bool is_right) {
    for (int length = series->degree - 1; length >= 0; length--) {
        sg_complex power = 1;
        for (int run = 1; length + run <= series->degree; run++) {
            power *= step / run;
            add_extended(series, length, letter * ((1 << run) - 1), run, power, is_right);
        }
    }
}

void sg_series_exp(sg_series *series, const sg_complex *exponent, int length, int sign,
                   bool is_right) {
    sg_series term;
    sg_series_init_one(&term, series->degree);
    sg_series_set(&term, series);
    for (int power = 1; power * length <= series->degree; power++) {
        for (int rest = series->degree; rest >= 0; rest--) {
            for (int word = 0; rest + length <= series->degree && word < 1 << length; word++) {
                add_extended(&term, rest, word, length, sign * exponent[word] / power, is_right);
            }
            memset(term.at + sg_series_index(rest, 0), 0, sizeof *term.at << rest);
        }
        for (int i = 0; i < size_of(series); i++) {
            series->at[i] += term.at[i];
        }
    }
    sg_series_clear(&term);
}

void sg_series_init_product(sg_series *series, int degree, const sg_complex *entries,
                            sg_frame frame) {
    enum { ABB = 3, BAB = 5, BBA = 6 };
    sg_series_init_one(series, degree);
    for (int i = 0; i < sg_frame_steps(frame); i++) {
        sg_series_flow(series, i % 2, entries[i], false);
        if (sg_frame_gradient_of(frame, i) >= 0) {
            const sg_complex gradient = entries[sg_frame_gradient_of(frame, i)];
            const sg_complex bracket[8] = {
                [ABB] = -gradient, [BAB] = 2 * gradient, [BBA] = -gradient};
            sg_series_exp(series, bracket, 3, 1, false);
        }
    }
}

static double share_of(const sg_form *form, const sg_form_term *term, int degree) {
    return (double)term->weight * (double)sg_factorial(degree) / (double)form->divisor;
}

sg_complex sg_series_form(const sg_series *series, const sg_form *form) {
    const int degree = sg_form_degree(form);
    sg_complex sum = 0;
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        sum += share_of(form, &term, degree) *
               series->at[sg_series_index(degree, sg_lie_place(term.word.letters, degree, 2))];
    }
    return sum;
}

sg_complex sg_series_form_around(const sg_series *left, int letter, const sg_series *right,
                                 const sg_form *form) {
    const int degree = sg_form_degree(form);
    sg_complex sum = 0;
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        const int index = sg_series_index(degree, sg_lie_place(term.word.letters, degree, 2));
        sg_complex coefficient = 0;
        for (int after = 0; after < degree; after++) {
            if ((index >> after & 1) == letter) {
                coefficient += left->at[index >> (after + 1)] *
                               right->at[sg_series_index(after, index & ((1 << after) - 1))];
            }
        }
        sum += share_of(form, &term, degree) * coefficient;
    }
    return sum;
}
