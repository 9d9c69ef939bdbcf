#include "gen/kernel/sweeps.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

sg_sum *sg_sums_add(sg_sums *sums, const sg_word *word, sg_entry target) {
    if (sums->count % 64 == 0) {
        sums->items = SG_RESIZE(sg_sum, sums->items, sums->count + 64);
    }
    sums->items[sums->count] = (sg_sum){.word = *word, .target = target};
    return &sums->items[sums->count++];
}

double sg_term_scale(const sg_form *form, int term) {
    return (double)sg_factorial(sg_form_degree(form)) * (double)sg_form_term_at(form, term).weight /
           (double)form->divisor;
}

sg_sum *sg_sums_add_derivative(sg_sums *sums, const sg_form *form, int term, int row) {
    const sg_word word = sg_form_term_at(form, term).word;
    sg_sum *sum = sg_sums_add(sums, &word, (sg_entry){SG_COLUMN, row});
    sum->scale = sg_term_scale(form, term);
    return sum;
}

void sg_sum_add_term(sg_sum *sum, sg_entry first, sg_entry second) {
    sum->terms[sum->term_count][0] = first;
    sum->terms[sum->term_count++][1] = second;
}

sg_entry sg_power_entry(int exponent) {
    return (sg_entry){exponent > 0 ? SG_POWER : SG_ONE, exponent};
}

static sg_entry prefix_entry(const sg_sweeps *sweeps, const sg_word *word, int length) {
    const sg_word prefix = sg_word_slice(word, 0, length);
    return (sg_entry){length > 0 ? SG_PREFIX : SG_ONE, sg_words_find(&sweeps->prefixes, &prefix)};
}

/* The suffix as the exponential of `letter` finds it: the stage's earlier letters have acted. */
static sg_entry suffix_entry(const sg_sweeps *sweeps, const sg_word *word, int start, char letter) {
    const sg_word suffix = sg_word_slice(word, start, sg_word_length(word) - start);
    const sg_array array = suffix.letters[0] == '\0'    ? SG_ONE
                           : suffix.letters[0] < letter ? SG_AFTER
                                                        : SG_BEFORE;
    return (sg_entry){array, sg_words_find(&sweeps->suffixes, &suffix)};
}

static void note_run(sg_sweeps *sweeps, int run) {
    sweeps->longest_run = run > sweeps->longest_run ? run : sweeps->longest_run;
}

static void add_suffix_sum(sg_sweeps *sweeps, int index) {
    const sg_word *word = &sweeps->suffixes.items[index];
    const char letter = word->letters[0];
    sg_sum *sum = sg_sums_add(&sweeps->sums[SG_SUFFIX_SWEEP][letter - 'A'], word,
                              (sg_entry){SG_AFTER, index});
    for (int k = 0; k <= sg_word_leading_run(word); k++) {
        sg_sum_add_term(sum, sg_power_entry(k), suffix_entry(sweeps, word, k, letter));
    }
    note_run(sweeps, sum->term_count - 1);
}

static void add_prefix_sum(sg_sweeps *sweeps, int index) {
    const sg_word *word = &sweeps->prefixes.items[index];
    const sg_word backwards = sg_word_reversed(word);
    sg_sum *sum = sg_sums_add(&sweeps->sums[SG_PREFIX_SWEEP][backwards.letters[0] - 'A'], word,
                              (sg_entry){SG_PREFIX, index});
    for (int k = 0; k <= sg_word_leading_run(&backwards); k++) {
        sg_sum_add_term(sum, sg_power_entry(k),
                        prefix_entry(sweeps, word, sg_word_length(word) - k));
    }
    note_run(sweeps, sum->term_count - 1);
}

static void add_derivative_sum(sg_sweeps *sweeps, const sg_form *form, int term, int row,
                               char letter) {
    sg_sum *sum =
        sg_sums_add_derivative(&sweeps->sums[SG_DERIVATIVE][letter - 'A'], form, term, row);
    const sg_word *word = &sum->word;
    for (int place = 0; word->letters[place] != '\0'; place++) {
        if (word->letters[place] == letter) {
            sg_sum_add_term(sum, prefix_entry(sweeps, word, place),
                            suffix_entry(sweeps, word, place + 1, letter));
        }
    }
}

/* Reverse alphabetical order puts a word before its prefixes, as an update in place needs, and next
 * to the words that read the same entries, which then stay in registers. */
static int compare_from_left(const void *first, const void *second) {
    const sg_sum *one = first;
    const sg_sum *other = second;
    const int order = strcmp(other->word.letters, one->word.letters);
    return order != 0 ? order : one->target.index - other->target.index;
}

static int compare_from_right(const void *first, const void *second) {
    const sg_word one = sg_word_reversed(&((const sg_sum *)first)->word);
    const sg_word other = sg_word_reversed(&((const sg_sum *)second)->word);
    return strcmp(one.letters, other.letters);
}

void sg_sums_sort(sg_sums *sums, sg_sweep_kind kind) {
    if (sums->count > 0) {
        qsort(sums->items, (size_t)sums->count, sizeof(sg_sum),
              kind == SG_SUFFIX_SWEEP ? compare_from_right : compare_from_left);
    }
}

void sg_sums_settle_column(sg_sums *sums, int rows, bool overwrites) {
    bool *is_written = SG_NEW(bool, rows);
    int kept = 0;
    for (int i = 0; i < sums->count; i++) {
        sg_sum *sum = &sums->items[i];
        sum->is_added = !overwrites || is_written[sum->target.index];
        is_written[sum->target.index] = true;
        if (sum->term_count > 0 || !sum->is_added) {
            sums->items[kept++] = *sum;
        }
    }
    sums->count = kept;
    sg_free(is_written);
}

/* A sum has no padding, and its unused terms are zero. */
bool sg_sums_equal(const sg_sums *first, const sg_sums *second) {
    return first->count == second->count &&
           (first->count == 0 ||
            memcmp(first->items, second->items, (size_t)first->count * sizeof(sg_sum)) == 0);
}

void sg_sweeps_init(sg_sweeps *sweeps, const sg_forms *rows, int letters, bool adds_derivatives) {
    *sweeps = (sg_sweeps){0};
    sg_words words = {0};
    sg_forms_words(&words, rows);
    sg_words tails = {0};
    for (int i = 0; i < words.count; i++) {
        const sg_word *word = &words.items[i];
        const sg_word tail = sg_word_slice(word, 1, sg_word_length(word) - 1);
        sg_words_add(&tails, &tail);
    }
    sg_words_suffixes(&sweeps->suffixes, &tails);
    sg_words_prefixes(&sweeps->prefixes, &words);
    sg_words_clear(&words);
    sg_words_clear(&tails);

    for (int i = 1; i < sweeps->suffixes.count; i++) {
        add_suffix_sum(sweeps, i);
    }
    for (int i = 1; i < sweeps->prefixes.count; i++) {
        add_prefix_sum(sweeps, i);
    }
    for (int letter = 0; letter < letters; letter++) {
        for (int row = 0; row < rows->count; row++) {
            for (int term = 0; term < rows->items[row].count; term++) {
                add_derivative_sum(sweeps, &rows->items[row], term, row, (char)('A' + letter));
            }
        }
        for (int kind = 0; kind <= SG_DERIVATIVE; kind++) {
            sg_sums_sort(&sweeps->sums[kind][letter], (sg_sweep_kind)kind);
        }
        sg_sums_settle_column(&sweeps->sums[SG_DERIVATIVE][letter], rows->count, !adds_derivatives);
    }
}

void sg_sweeps_clear(sg_sweeps *sweeps) {
    sg_words_clear(&sweeps->prefixes);
    sg_words_clear(&sweeps->suffixes);
    for (int kind = 0; kind <= SG_DERIVATIVE; kind++) {
        for (int letter = 0; letter < SG_MAX_OPERATORS; letter++) {
            sg_free(sweeps->sums[kind][letter].items);
        }
    }
}

long sg_sums_operations(const sg_sums *sums) {
    long operations = 0;
    for (int i = 0; i < sums->count; i++) {
        const sg_sum *sum = &sums->items[i];
        const bool is_scaled = sum->target.array == SG_COLUMN;
        operations += sum->term_count - (!is_scaled && sum->term_count > 0);
    }
    return operations;
}
