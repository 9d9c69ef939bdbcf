#include "gen/kernel/mirror.h"

#include "base/memory.h"

/* At first most of the series is zero. Skipping that takes a function for each exponential, which
 * pays for the first few, while they are quick to compile. */
enum { SPARSE_EXPONENTIALS = 3, MOST_SPARSE_WORDS = 128 };

enum { MOST_SERIES_BYTES = 1 << 20, WIDEST_VECTOR_BYTES = 64 };

typedef struct {
    sg_mirror *mirror;
    const sg_forms *rows;
    const sg_system *system;
    int unknown_of[SG_MAX_COEFFICIENTS]; /* -1 for a structural zero */
    int slots[SG_MAX_STAGES + 1];        /* of the series before each stage */
} planner;

static char letter_of(const planner *plan, int coefficient) {
    return (char)('A' + coefficient % plan->system->problem.operators);
}

static sg_word image_of(const planner *plan, const sg_word *word) {
    const sg_problem *problem = &plan->system->problem;
    return problem->ansatz == SG_PALINDROMIC ? sg_word_mirrored(word, problem->operators)
                                             : sg_word_reversed(word);
}

/* Whether the word can occur in the product of the first `acted` exponentials. */
static bool can_occur(const planner *plan, const sg_word *word, int acted) {
    int left = sg_word_length(word);
    for (int i = 0; i < acted; i++) {
        while (left > 0 && plan->unknown_of[i] >= 0 &&
               word->letters[left - 1] == letter_of(plan, i)) {
            left--;
        }
    }
    const bool is_small =
        plan->mirror->words.count <= MOST_SPARSE_WORDS && !plan->system->problem.is_complex;
    return left == 0 || acted >= SPARSE_EXPONENTIALS || !is_small;
}

/* The word's entry in the series of an exponential's stage, just before or after that exponential.
 * Returns false if it is zero. */
static bool find_entry(sg_entry *entry, const planner *plan, const sg_word *word, int coefficient,
                       bool is_after, bool is_twin) {
    const bool is_renewed = word->letters[0] < letter_of(plan, coefficient) + is_after;
    const sg_array renewed = is_twin ? SG_TWIN_AFTER : SG_AFTER;
    const sg_array old = is_twin ? SG_TWIN_BEFORE : SG_BEFORE;
    *entry = (sg_entry){word->letters[0] == '\0' ? SG_ONE
                        : is_renewed             ? renewed
                                                 : old,
                        sg_words_find(&plan->mirror->words, word)};
    const bool is_initial = entry->array == old && coefficient < plan->system->problem.operators;
    return !is_initial && can_occur(plan, word, coefficient + is_after);
}

static sg_mirror_call *add_call(const planner *plan, sg_sweep_kind kind, int coefficient,
                                int twin) {
    const int *own = plan->slots + coefficient / plan->system->problem.operators;
    const int *twins = plan->slots + twin / plan->system->problem.operators;
    sg_mirror_call *call = &plan->mirror->calls[plan->mirror->call_count++];
    *call = (sg_mirror_call){.kind = kind,
                             .coefficient = coefficient,
                             .unknown = plan->unknown_of[coefficient],
                             .slots = {own[1], own[0], twins[1], twins[0]}};
    return call;
}

static void add_sweep(const planner *plan, int coefficient) {
    sg_mirror *mirror = plan->mirror;
    sg_sums *sums = &add_call(plan, SG_SUFFIX_SWEEP, coefficient, coefficient)->sums;
    for (int index = 1; index < mirror->words.count; index++) {
        const sg_word *word = &mirror->words.items[index];
        if (word->letters[0] != letter_of(plan, coefficient)) {
            continue;
        }
        sg_sum *sum = sg_sums_add(sums, word, (sg_entry){SG_AFTER, index});
        const int run = plan->unknown_of[coefficient] >= 0 ? sg_word_leading_run(word) : 0;
        mirror->longest_run = run > mirror->longest_run ? run : mirror->longest_run;
        for (int k = 0; k <= run; k++) {
            const sg_word rest = sg_word_slice(word, k, sg_word_length(word) - k);
            sg_entry entry;
            if (find_entry(&entry, plan, &rest, coefficient, false, false)) {
                sg_sum_add_term(sum, sg_power_entry(k), entry);
            }
        }
    }
    sg_sums_sort(sums, SG_SUFFIX_SWEEP);
}

/* One part of the word comes from the series after the later exponential, and the other from that
 * before its twin. */
static void add_product(sg_sum *sum, const planner *plan, const sg_word *late, int coefficient,
                        const sg_word *early, int twin) {
    sg_entry first;
    sg_entry second;
    if (find_entry(&first, plan, late, coefficient, true, false) &&
        find_entry(&second, plan, early, twin, false, true)) {
        sg_sum_add_term(sum, first, second);
    }
}

static void add_derivative(sg_sum *sum, const planner *plan, int coefficient, int twin) {
    const sg_word *word = &sum->word;
    for (int place = 0; word->letters[place] != '\0'; place++) {
        const sg_word head = sg_word_slice(word, 0, place);
        const sg_word image = image_of(plan, &head);
        const sg_word tail = sg_word_slice(word, place + 1, sg_word_length(word) - place - 1);
        if (word->letters[place] == letter_of(plan, twin)) {
            add_product(sum, plan, &image, coefficient, &tail, twin);
        }
        if (word->letters[place] == letter_of(plan, coefficient) && twin != coefficient) {
            add_product(sum, plan, &tail, coefficient, &image, twin);
        }
    }
}

static void add_column(const planner *plan, int coefficient, int twin) {
    sg_sums *sums = &add_call(plan, SG_WHOLE_COLUMN, coefficient, twin)->sums;
    for (int row = 0; row < plan->rows->count; row++) {
        const sg_form *form = &plan->rows->items[row];
        for (int term = 0; term < form->count; term++) {
            add_derivative(sg_sums_add_derivative(sums, form, term, row), plan, coefficient, twin);
        }
    }
    sg_sums_sort(sums, SG_WHOLE_COLUMN);
    sg_sums_settle_column(sums, plan->rows->count, true);
}

static void collect_words(const planner *plan) {
    sg_words words = {0};
    sg_forms_words(&words, plan->rows);
    sg_words ends = {0};
    for (int i = 0; i < words.count; i++) {
        const sg_word *word = &words.items[i];
        const sg_word head = sg_word_slice(word, 0, sg_word_length(word) - 1);
        const sg_word parts[] = {image_of(plan, &head),
                                 sg_word_slice(word, 1, sg_word_length(word) - 1)};
        sg_words_add(&ends, &parts[0]);
        sg_words_add(&ends, &parts[1]);
    }
    sg_words_suffixes(&plan->mirror->words, &ends);
    sg_words_clear(&ends);
    sg_words_clear(&words);
}

/* The last coefficient with each unknown; the first is its representative. */
static void find_unknowns(planner *plan, int *last_of) {
    const sg_system *system = plan->system;
    for (int i = 0; i < system->coefficients; i++) {
        plan->unknown_of[i] = -1;
        for (int unknown = 0; unknown < system->unknowns; unknown++) {
            if (!fmpq_is_zero(fmpq_mat_entry(system->weights, i, unknown))) {
                plan->unknown_of[i] = unknown;
                last_of[unknown] = i;
            }
        }
    }
}

static void assign_slots(planner *plan, const int *last_of) {
    const sg_system *system = plan->system;
    const int operators = system->problem.operators;
    int slot_needed_until[SG_MAX_STAGES + 1] = {0};
    plan->slots[0] = SG_NO_SLOT;
    for (int stage = 0; stage < system->problem.stages; stage++) {
        int slot = 0;
        while (slot < plan->mirror->slot_count && slot_needed_until[slot] >= stage) {
            slot++;
        }
        plan->mirror->slot_count += slot == plan->mirror->slot_count;
        plan->slots[stage + 1] = slot;
        slot_needed_until[slot] = stage + 1;
        for (int unknown = 0; unknown < system->unknowns; unknown++) {
            const int representative = system->representatives[unknown] / operators;
            const int last = last_of[unknown] / operators;
            if ((representative == stage || representative == stage + 1) &&
                last > slot_needed_until[slot]) {
                slot_needed_until[slot] = last;
            }
        }
    }
}

bool sg_mirror_init(sg_mirror *mirror, const sg_forms *rows, const sg_system *system) {
    const sg_problem *problem = &system->problem;
    *mirror = (sg_mirror){0};
    if ((problem->ansatz != SG_SYMMETRIC && problem->ansatz != SG_PALINDROMIC) ||
        problem->fix_count > 0 || problem->structure.has_gradient) {
        return false;
    }
    planner plan = {.mirror = mirror, .rows = rows, .system = system};
    int last_of[SG_MAX_COEFFICIENTS] = {0};
    find_unknowns(&plan, last_of);
    collect_words(&plan);
    assign_slots(&plan, last_of);
    const long numbers = (long)mirror->slot_count * mirror->words.count;
    if (numbers * WIDEST_VECTOR_BYTES * (problem->is_complex ? 2 : 1) > MOST_SERIES_BYTES) {
        sg_mirror_clear(mirror);
        return false;
    }
    mirror->calls = SG_NEW(sg_mirror_call, system->coefficients + system->unknowns);
    for (int i = 0; i <= last_of[0]; i++) {
        const int unknown = plan.unknown_of[i];
        add_sweep(&plan, i);
        if (unknown >= 0 && last_of[unknown] == i) {
            add_column(&plan, i, system->representatives[unknown]);
        }
    }
    return true;
}

void sg_mirror_clear(sg_mirror *mirror) {
    for (int i = 0; i < mirror->call_count; i++) {
        sg_free(mirror->calls[i].sums.items);
    }
    sg_free(mirror->calls);
    sg_words_clear(&mirror->words);
}
