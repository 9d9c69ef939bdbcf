#include "gen/conditions/free_terms.h"

enum { UNPLACED = -1 };

/* Places number the word's letters in the order in which they act. */
typedef struct {
    const sg_factors *factors;
    int length;
    sg_word letters;         /* by place */
    int turns[SG_MAX_WORD];  /* the places in the order of dealing: A's, then B's, ... */
    int placed[SG_MAX_WORD]; /* the factor of each place */
    const fmpq *share;       /* of the word in its form; NULL for 1 */
    sg_term_range *range;
    sg_term term;
} placement;

static void placement_init(placement *state, const sg_factors *factors, const sg_word *word) {
    *state = (placement){
        .factors = factors, .length = sg_word_length(word), .letters = sg_word_reversed(word)};
    int turn = 0;
    for (int letter = 'A'; turn < state->length; letter++) {
        for (int place = 0; place < state->length; place++) {
            state->placed[place] = UNPLACED;
            if (state->letters.letters[place] == letter) {
                state->turns[turn++] = place;
            }
        }
    }
}

static bool fits(const placement *state, int place, int factor) {
    return state->factors->items[factor].letter == state->letters.letters[place];
}

static uint64_t count_completions(const placement *state) {
    uint64_t ways[SG_MAX_WORD + 1] = {1}; /* to assign so many places to the factors passed */
    for (int factor = 0; factor < state->factors->count; factor++) {
        for (int place = 0; place < state->length; place++) {
            const int placed = state->placed[place];
            if (placed == UNPLACED ? fits(state, place, factor) : placed == factor) {
                ways[place + 1] += ways[place];
            }
        }
    }
    return ways[state->length];
}

/* The first (direction 1) or last (-1) factor for a place that leaves room for the undealt places
 * on that side. Out of range if there is none. */
static int extreme_factor(const placement *state, int place, int direction) {
    const int neighbour = place - direction;
    int factor = direction > 0 ? 0 : state->factors->count - 1;
    if (neighbour >= 0 && neighbour < state->length) {
        factor = state->placed[neighbour] != UNPLACED ? state->placed[neighbour]
                                                      : extreme_factor(state, neighbour, direction);
    }
    while (factor >= 0 && factor < state->factors->count && !fits(state, place, factor)) {
        factor += direction;
    }
    return factor;
}

static void place_from(placement *state, int turn, ulong multinomial);

static void place_at(placement *state, int turn, ulong multinomial, int unknown) {
    sg_term *term = &state->term;
    if (turn > 0 && term->powers[term->power_count - 1].unknown == unknown) {
        int *exponent = &term->powers[term->power_count - 1].exponent;
        ++*exponent;
        place_from(state, turn + 1, multinomial / (ulong)*exponent);
        --*exponent;
    } else {
        term->powers[term->power_count++] = (sg_power){unknown, 1};
        place_from(state, turn + 1, multinomial);
        term->power_count--;
    }
}

static void deliver(placement *state, ulong multinomial) {
    fmpq *coefficient = state->term.coefficient.re;
    if (state->share == NULL) {
        fmpz_set_ui(fmpq_numref(coefficient), multinomial);
    } else {
        fmpq_mul_ui(coefficient, state->share, multinomial);
    }
    state->range->receive(&state->term, state->range->context);
    state->range->wanted--;
}

static void place_from(placement *state, int turn, ulong multinomial) {
    sg_term_range *range = state->range;
    if (turn == state->length) {
        deliver(state, multinomial);
        return;
    }
    const int place = state->turns[turn];
    const int last = extreme_factor(state, place, -1);
    for (int i = extreme_factor(state, place, 1); i <= last && range->wanted > 0; i++) {
        if (!fits(state, place, i)) {
            continue;
        }
        state->placed[place] = i;
        const uint64_t completions = range->skip > 0 ? count_completions(state) : 1;
        if (completions <= range->skip) {
            range->skip -= completions;
        } else {
            place_at(state, turn, multinomial, state->factors->layers[i].unknown);
        }
    }
    state->placed[place] = UNPLACED;
}

uint64_t sg_free_terms_count(const sg_factors *factors, const sg_form *form) {
    uint64_t count = 0;
    for (int i = 0; i < form->count; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        placement state;
        placement_init(&state, factors, &term.word);
        count += count_completions(&state);
    }
    return count;
}

void sg_free_terms(sg_term_range *range, const sg_factors *factors, const sg_form *form) {
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0; i < form->count && range->wanted > 0; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        placement state;
        placement_init(&state, factors, &term.word);
        const uint64_t count = count_completions(&state);
        if (count <= range->skip) {
            range->skip -= count;
            continue;
        }
        fmpq_set_si(share, term.weight, (ulong)form->divisor);
        state.share = fmpq_is_one(share) ? NULL : share;
        state.range = range;
        sg_number_init(&state.term.coefficient);
        place_from(&state, 0, (ulong)sg_factorial(sg_form_degree(form)));
        sg_number_clear(&state.term.coefficient);
    }
    fmpq_clear(share);
}
