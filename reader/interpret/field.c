#include "reader/interpret/field.h"

#include "base/memory.h"

bool sg_field_is_customary(const sg_field *all, const sg_candidate *candidate) {
    const sg_naming naming = all->draft->naming;
    if (naming == SG_NAMED_ALPHA) {
        return sg_candidate_is(candidate, SG_AS_ADJOINT) && !sg_candidate_is(candidate, SG_OUTWARD);
    }
    return !(candidate->reading & (SG_B_FIRST | SG_AS_WEIGHTS | SG_AS_ADJOINT)) &&
           (naming == SG_LETTERS || (naming == SG_GRID && sg_candidate_is(candidate, SG_WHOLE) &&
                                     !sg_candidate_is(candidate, SG_AS_GRADIENT)));
}

/* Numbers without names stand as is customary, if that gives one table whose rows sum to 1. */
static sg_candidate *find_customary(sg_field *all) {
    sg_candidate *found = NULL;
    for (sg_candidate *candidate = all->items; candidate < all->items + all->count; candidate++) {
        if (sg_field_is_customary(all, candidate) && candidate->misfits == 0) {
            if (found && !sg_candidate_same(found, candidate)) {
                return NULL;
            }
            found = found ? found : candidate;
        }
    }
    return found;
}

static sg_candidate *find_firm(sg_field *all) {
    static const sg_reading named[] = {[SG_LETTERS] = SG_AS_STEPS,
                                       [SG_NAMED_WEIGHTS] = SG_AS_WEIGHTS,
                                       [SG_NAMED_ALPHA] = SG_AS_ADJOINT,
                                       [SG_NAMED_LIST] = SG_AS_ONE_LIST};
    sg_candidate *first = all->items;
    if (all->hints->words != 0) {
        return all->count == 1 || sg_candidate_is(first, SG_WHOLE) ? first : NULL;
    }
    if (all->draft->naming == SG_GRID) {
        return find_customary(all);
    }
    const bool is_in_order = all->draft->naming == SG_IN_ORDER && first->misfits == 0;
    return sg_candidate_is(first, SG_WHOLE) &&
                   first->reading & (is_in_order ? SG_AS_STEPS : named[all->draft->naming])
               ? first
               : NULL;
}

static bool is_named_so(const sg_field *all, const sg_candidate *candidate) {
    const sg_naming naming = all->draft->naming;
    const sg_reading meanings = all->hints->words |
                                (naming == SG_NAMED_WEIGHTS ? SG_AS_WEIGHTS : 0) |
                                (naming == SG_NAMED_ALPHA ? SG_AS_ADJOINT : 0);
    return candidate->reading & meanings & (SG_AS_WEIGHTS | SG_AS_ADJOINT | SG_AS_GRADIENT);
}

int sg_field_free_order(const sg_field *all, const sg_candidate *candidate) {
    if (sg_candidate_is(candidate, SG_FREE) || sg_candidate_is(candidate, SG_AS_AB | SG_MIRRORED)) {
        return 2;
    }
    return is_named_so(all, candidate)                            ? 0
           : sg_candidate_is(candidate, SG_AS_GRADIENT)           ? candidate->order
           : candidate->reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT) ? 2
                                                                  : 0;
}

/* The weights of a method and its adjoint, sound or with pairs exchanged, also meet the conditions
 * of order 4 for Strang steps. Their count is even, and that of a symmetric composition odd. */
bool sg_field_may_be_adjoint(const sg_field *all, const sg_candidate *candidate) {
    return sg_candidate_is(candidate, SG_AS_WEIGHTS) && !is_named_so(all, candidate) &&
           !sg_candidate_is(candidate, SG_HALF) && !sg_candidate_is(candidate, SG_FREE) &&
           candidate->table.stages % 2 == 1 && sg_table_is_real(&candidate->table);
}

int sg_field_strength(const sg_field *all, const sg_candidate *candidate) {
    const int order = sg_candidate_best_order(candidate);
    const bool shows_structure =
        candidate->is_generalized && !sg_candidate_is(candidate, SG_AS_GRADIENT);
    if ((order <= sg_field_free_order(all, candidate) && !shows_structure) ||
        (all->draft->naming == SG_NAMED_ALPHA && sg_field_may_be_adjoint(all, candidate))) {
        return 0;
    }
    /* At one order, a method and its adjoint meet more conditions than Strang steps do. */
    const bool is_stricter = sg_candidate_is(candidate, SG_AS_ADJOINT) && order > 2;
    const int rank = sg_candidate_is(candidate, SG_AS_WEIGHTS) ? order : candidate->order;
    const int traits[] = {is_stricter, rank, shows_structure, !sg_candidate_is(candidate, SG_FREE),
                          sg_field_is_customary(all, candidate)};
    int total = order;
    for (int i = 0; i < SG_COUNT(traits); i++) {
        total = total * (SG_MAX_ORDER + 1) + traits[i];
    }
    return total;
}

sg_field *sg_field_new(const sg_draft *draft, const sg_hints *hints) {
    sg_field *all = SG_NEW(sg_field, 1);
    all->draft = draft;
    all->hints = hints;
    sg_reading readings[SG_MOST_READINGS];
    const int count = sg_draft_readings(readings, draft);
    for (int i = 0; i < count; i++) {
        if ((readings[i] & hints->words) == hints->words) {
            all->count += sg_candidate_init(&all->items[all->count], draft, readings[i], hints);
        }
    }
    all->firm = all->count > 0 ? find_firm(all) : NULL;
    return all;
}

void sg_field_free(sg_field *all) {
    for (int i = 0; i < all->count; i++) {
        sg_candidate_clear(&all->items[i]);
    }
    sg_free(all);
}
