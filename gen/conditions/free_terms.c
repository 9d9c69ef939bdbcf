#include "gen/conditions/free_terms.h"

enum { UNDEALT = -1 };

/* Places number the word's letters in the order in which they act. */
typedef struct {
    const sg_factors *factors;
    int length;
    sg_word letters;        /* by place */
    int turns[SG_MAX_WORD]; /* the places in the order of dealing: A's, then B's, ... */
    int dealt[SG_MAX_WORD]; /* the factor of each place */
    const fmpq *share;      /* of the word in its form; NULL for 1 */
    sg_term_range *range;
    sg_term term;
} dealer;

static void dealer_init(dealer *deal, const sg_factors *factors, const sg_word *word) {
    *deal = (dealer){
        .factors = factors, .length = sg_word_length(word), .letters = sg_word_reversed(word)};
    int turn = 0;
    for (int letter = 'A'; turn < deal->length; letter++) {
        for (int place = 0; place < deal->length; place++) {
            deal->dealt[place] = UNDEALT;
            if (deal->letters.letters[place] == letter) {
                deal->turns[turn++] = place;
            }
        }
    }
}

static bool fits(const dealer *deal, int place, int factor) {
    return deal->factors->items[factor].letter == deal->letters.letters[place];
}

static uint64_t count_completions(const dealer *deal) {
    uint64_t ways[SG_MAX_WORD + 1] = {1}; /* to deal so many places to the factors passed */
    for (int factor = 0; factor < deal->factors->count; factor++) {
        for (int place = 0; place < deal->length; place++) {
            const int dealt = deal->dealt[place];
            if (dealt == UNDEALT ? fits(deal, place, factor) : dealt == factor) {
                ways[place + 1] += ways[place];
            }
        }
    }
    return ways[deal->length];
}

/* The first (direction 1) or last (-1) factor for a place that leaves room for the undealt places
 * on that side. Out of range if there is none. */
static int extreme_factor(const dealer *deal, int place, int direction) {
    const int neighbour = place - direction;
    int factor = direction > 0 ? 0 : deal->factors->count - 1;
    if (neighbour >= 0 && neighbour < deal->length) {
        factor = deal->dealt[neighbour] != UNDEALT ? deal->dealt[neighbour]
                                                   : extreme_factor(deal, neighbour, direction);
    }
    while (factor >= 0 && factor < deal->factors->count && !fits(deal, place, factor)) {
        factor += direction;
    }
    return factor;
}

static void deal_from(dealer *deal, int turn, ulong multinomial);

static void deal_to(dealer *deal, int turn, ulong multinomial, int unknown) {
    sg_term *term = &deal->term;
    if (turn > 0 && term->powers[term->power_count - 1].unknown == unknown) {
        int *exponent = &term->powers[term->power_count - 1].exponent;
        ++*exponent;
        deal_from(deal, turn + 1, multinomial / (ulong)*exponent);
        --*exponent;
    } else {
        term->powers[term->power_count++] = (sg_power){unknown, 1};
        deal_from(deal, turn + 1, multinomial);
        term->power_count--;
    }
}

static void deliver(dealer *deal, ulong multinomial) {
    fmpq *coefficient = deal->term.coefficient.re;
    if (deal->share == NULL) {
        fmpz_set_ui(fmpq_numref(coefficient), multinomial);
    } else {
        fmpq_mul_ui(coefficient, deal->share, multinomial);
    }
    deal->range->receive(&deal->term, deal->range->context);
    deal->range->wanted--;
}

static void deal_from(dealer *deal, int turn, ulong multinomial) {
    sg_term_range *range = deal->range;
    if (turn == deal->length) {
        deliver(deal, multinomial);
        return;
    }
    const int place = deal->turns[turn];
    const int last = extreme_factor(deal, place, -1);
    for (int i = extreme_factor(deal, place, 1); i <= last && range->wanted > 0; i++) {
        if (!fits(deal, place, i)) {
            continue;
        }
        deal->dealt[place] = i;
        const uint64_t completions = range->skip > 0 ? count_completions(deal) : 1;
        if (completions <= range->skip) {
            range->skip -= completions;
        } else {
            deal_to(deal, turn, multinomial, deal->factors->layers[i].unknown);
        }
    }
    deal->dealt[place] = UNDEALT;
}

uint64_t sg_dealing_count(const sg_factors *factors, const sg_form *form) {
    uint64_t count = 0;
    for (int i = 0; i < form->count; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        dealer deal;
        dealer_init(&deal, factors, &term.word);
        count += count_completions(&deal);
    }
    return count;
}

void sg_dealing_terms(sg_term_range *range, const sg_factors *factors, const sg_form *form) {
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0; i < form->count && range->wanted > 0; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        dealer deal;
        dealer_init(&deal, factors, &term.word);
        const uint64_t count = count_completions(&deal);
        if (count <= range->skip) {
            range->skip -= count;
            continue;
        }
        fmpq_set_si(share, term.weight, (ulong)form->divisor);
        deal.share = fmpq_is_one(share) ? NULL : share;
        deal.range = range;
        sg_number_init(&deal.term.coefficient);
        deal_from(&deal, 0, (ulong)sg_factorial(sg_form_degree(form)));
        sg_number_clear(&deal.term.coefficient);
    }
    fmpq_clear(share);
}
