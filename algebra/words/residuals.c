#include "algebra/words/residuals.h"

#include "base/memory.h"

#include <math.h>
#include <stdbool.h>

/* What an exponential of `letter` adds to one end of a word: a term for each of `run` letters that
 * it can take off, times the entry of what is left. */
typedef struct {
    char letter;
    int run;
    int rests[SG_MAX_WORD];
} sweep_rule;

/* The suffixes of the words, which grow on the left, or their prefixes, on the right. */
typedef struct {
    sg_words ends;
    sweep_rule *rules;
    int operators;
    acb_srcptr coefficients;
    slong precision;
} sweep;

static void sweep_init(sweep *side, const sg_words *words, bool of_suffixes) {
    (of_suffixes ? sg_words_suffixes : sg_words_prefixes)(&side->ends, words);
    side->rules = SG_NEW(sweep_rule, side->ends.count);
    for (int i = 1; i < side->ends.count; i++) {
        const sg_word *end = &side->ends.items[i];
        const sg_word open_end_first = of_suffixes ? *end : sg_word_reversed(end);
        sweep_rule *rule = &side->rules[i];
        rule->letter = open_end_first.letters[0];
        rule->run = sg_word_leading_run(&open_end_first);
        for (int k = 1; k <= rule->run; k++) {
            const sg_word rest = sg_word_slice(end, of_suffixes ? k : 0, sg_word_length(end) - k);
            rule->rests[k - 1] = sg_words_find(&side->ends, &rest);
        }
    }
}

static void sweep_clear(sweep *side) {
    sg_words_clear(&side->ends);
    sg_free(side->rules);
}

static acb_ptr identity_state(const sweep *side) {
    acb_ptr state = _acb_vec_init(side->ends.count);
    acb_one(state);
    return state;
}

static char letter_of(const sweep *side, int coefficient) {
    return (char)('A' + coefficient % side->operators);
}

/* Multiplies by one exponential. Longer words go first, so they read the old shorter ones. */
static void sweep_apply(acb_ptr state, const sweep *side, int coefficient) {
    acb_srcptr value = side->coefficients + coefficient;
    if (acb_is_zero(value)) {
        return;
    }
    acb_ptr powers = _acb_vec_init(SG_MAX_WORD + 1); /* x^k / k! */
    acb_ptr sum = powers;                            /* the place of k = 0 is free */
    acb_set(powers + 1, value);
    int known = 1;
    for (int i = side->ends.count - 1; i > 0; i--) {
        const sweep_rule *rule = &side->rules[i];
        if (rule->letter != letter_of(side, coefficient)) {
            continue;
        }
        for (; known < rule->run; known++) {
            acb_mul(powers + known + 1, powers + known, value, side->precision);
            acb_div_si(powers + known + 1, powers + known + 1, known + 1, side->precision);
        }
        acb_struct rests[SG_MAX_WORD]; /* shallow copies */
        for (int k = 0; k < rule->run; k++) {
            rests[k] = state[rule->rests[k]];
        }
        acb_dot(sum, state + i, 0, powers + 1, 1, rests, 1, rule->run, side->precision);
        acb_swap(state + i, sum);
    }
    _acb_vec_clear(powers, SG_MAX_WORD + 1);
}

/* For each place in a word, the indices of what stands to its left and to its right. */
typedef struct {
    int prefix[SG_MAX_WORD];
    int suffix[SG_MAX_WORD];
} word_cuts;

static word_cuts *cut_words(const sg_words *words, const sweep *prefixes, const sweep *suffixes) {
    word_cuts *cuts = SG_NEW(word_cuts, words->count);
    for (int i = 0; i < words->count; i++) {
        const sg_word *word = &words->items[i];
        const int length = sg_word_length(word);
        for (int place = 0; place < length; place++) {
            const sg_word left = sg_word_slice(word, 0, place);
            const sg_word right = sg_word_slice(word, place + 1, length - place - 1);
            cuts[i].prefix[place] = sg_words_find(&prefixes->ends, &left);
            cuts[i].suffix[place] = sg_words_find(&suffixes->ends, &right);
        }
    }
    return cuts;
}

static void derivative(acb_t entry, const sg_word *word, const word_cuts *cuts, char letter,
                       acb_srcptr after, acb_srcptr before, slong precision) {
    acb_struct lefts[SG_MAX_WORD]; /* shallow copies */
    acb_struct rights[SG_MAX_WORD];
    const int length = sg_word_length(word);
    int count = 0;
    for (int place = 0; place < length; place++) {
        if (word->letters[place] == letter) {
            lefts[count] = after[cuts->prefix[place]];
            rights[count++] = before[cuts->suffix[place]];
        }
    }
    if (count == 0) {
        acb_zero(entry);
        return;
    }
    acb_dot(entry, NULL, 0, lefts, 1, rights, 1, count, precision);
    acb_mul_si(entry, entry, sg_factorial(length), precision);
}

/* The prefix sweep runs backwards and meets the suffix sweep's states in reverse order. Only every
 * `stride`-th of those was kept; the ones between are computed again, a block at a time. */
static void fill_jacobian(acb_mat_t jacobian, const sg_words *words, const sweep *suffixes,
                          acb_srcptr checkpoints, int stride, int size) {
    sweep prefixes = *suffixes;
    prefixes.ends = (sg_words){0};
    sweep_init(&prefixes, words, false);
    word_cuts *cuts = cut_words(words, &prefixes, suffixes);
    const slong width = suffixes->ends.count;
    acb_ptr after = identity_state(&prefixes);
    acb_ptr block = _acb_vec_init(stride * width);

    for (int start = (size - 1) / stride * stride; start >= 0; start -= stride) {
        const int length = FLINT_MIN(stride, size - start);
        _acb_vec_set(block, checkpoints + start / stride * width, width);
        for (int k = 1; k < length; k++) {
            _acb_vec_set(block + k * width, block + (k - 1) * width, width);
            sweep_apply(block + k * width, suffixes, start + k - 1);
        }
        for (int k = length - 1; k >= 0; k--) {
            sweep_apply(after, &prefixes, start + k);
            for (int i = 0; i < words->count; i++) {
                derivative(acb_mat_entry(jacobian, i, start + k), &words->items[i], &cuts[i],
                           letter_of(suffixes, start + k), after, block + k * width,
                           suffixes->precision);
            }
        }
    }
    _acb_vec_clear(block, stride * width);
    _acb_vec_clear(after, prefixes.ends.count);
    sg_free(cuts);
    sweep_clear(&prefixes);
}

static void word_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_words *words,
                           acb_srcptr coefficients, int operators, int stages, slong precision) {
    sweep suffixes = {.operators = operators, .coefficients = coefficients, .precision = precision};
    sweep_init(&suffixes, words, true);
    const slong width = suffixes.ends.count;
    const int size = operators * stages;
    const int stride = (int)sqrt(size) + 1;
    const slong kept = jacobian != NULL ? (size / stride + 1) * width : 1;
    acb_ptr checkpoints = _acb_vec_init(kept);
    acb_ptr state = identity_state(&suffixes);

    for (int i = 0; i < size; i++) {
        if (jacobian != NULL && i % stride == 0) {
            _acb_vec_set(checkpoints + i / stride * width, state, width);
        }
        sweep_apply(state, &suffixes, i);
    }
    for (int i = 0; i < words->count; i++) {
        const sg_word *word = &words->items[i];
        acb_mul_si(residuals + i, state + sg_words_find(&suffixes.ends, word),
                   sg_factorial(sg_word_length(word)), precision);
        acb_sub_ui(residuals + i, residuals + i, 1, precision);
    }
    if (jacobian != NULL) {
        fill_jacobian(jacobian, words, &suffixes, checkpoints, stride, size);
    }
    _acb_vec_clear(state, width);
    _acb_vec_clear(checkpoints, kept);
    sweep_clear(&suffixes);
}

/* The sweeps know no gradients: they take every word's length for its degree, and subtract 1. */
static long share_of(const sg_form *form, const sg_form_term *term) {
    return term->weight *
           (sg_factorial(sg_form_degree(form)) / sg_factorial(sg_word_length(&term->word)));
}

/* The words' derivatives stand in the order of acting, and the form's in that of the entries. */
static void combine(acb_t residual, acb_ptr gradient, const sg_form *form, const sg_words *words,
                    acb_srcptr values, const acb_mat_t slopes, sg_frame frame, slong precision) {
    const int columns = gradient != NULL ? sg_frame_entries(frame) : 0;
    acb_t value;
    acb_init(value);
    acb_zero(residual);
    _acb_vec_zero(gradient, columns);
    for (int k = 0; k < form->count; k++) {
        const sg_form_term term = sg_form_term_at(form, k);
        const long share = share_of(form, &term);
        const int word = sg_words_find(words, &term.word);
        acb_add_ui(value, values + word, sg_term_has_gradient(form, &term), precision);
        acb_addmul_si(residual, value, share, precision);
        for (int place = 0; place < columns; place++) {
            acb_addmul_si(gradient + sg_frame_entry(frame, place),
                          acb_mat_entry(slopes, word, place), share, precision);
        }
    }
    acb_clear(value);
    acb_div_si(residual, residual, form->divisor, precision);
    _acb_vec_scalar_div_ui(gradient, gradient, columns, (ulong)form->divisor, precision);
}

void sg_residuals(acb_ptr residuals, acb_mat_t jacobian, const sg_forms *forms, acb_srcptr entries,
                  sg_frame frame, slong precision) {
    sg_words words = {0};
    if (sg_forms_are_words(forms) && !frame.has_gradient) { /* which spares a second Jacobian */
        for (int i = 0; i < forms->count; i++) {
            sg_words_add(&words, &forms->items[i].word);
        }
        word_residuals(residuals, jacobian, &words, entries, frame.operators, frame.stages,
                       precision);
        sg_words_clear(&words);
        return;
    }
    sg_forms_words(&words, forms);
    const int size = sg_frame_entries(frame);
    acb_struct acting[SG_MAX_COEFFICIENTS]; /* shallow copies */
    for (int place = 0; place < size; place++) {
        acting[place] = entries[sg_frame_entry(frame, place)];
    }
    acb_ptr values = _acb_vec_init(words.count);
    acb_mat_t slopes;
    acb_mat_init(slopes, jacobian != NULL ? words.count : 0, size);
    word_residuals(values, jacobian != NULL ? slopes : NULL, &words, acting,
                   sg_frame_letters(frame), frame.stages, precision);
    for (int i = 0; i < forms->count; i++) {
        combine(residuals + i, jacobian != NULL ? acb_mat_entry(jacobian, i, 0) : NULL,
                &forms->items[i], &words, values, slopes, frame, precision);
    }
    acb_mat_clear(slopes);
    _acb_vec_clear(values, words.count);
    sg_words_clear(&words);
}
