#include "reader/interpret/refusal.h"

enum { MOST_LISTED = 8 };

static bool goes_before(const sg_field *all, const sg_candidate *first,
                        const sg_candidate *second) {
    const int leads[] = {sg_field_strength(all, first) - sg_field_strength(all, second),
                         sg_candidate_is(second, SG_FREE) - sg_candidate_is(first, SG_FREE),
                         second->misfits - first->misfits};
    return leads[0] != 0                                        ? leads[0] > 0
           : leads[1] != 0 && first->misfits == second->misfits ? leads[1] > 0
                                                                : leads[2] > 0;
}

/* The likeliest first; of those whose sums are off, only the firm one and the nearest. */
static void list_readings(sg_text *text, const sg_field *all) {
    bool is_done[SG_MOST_READINGS] = {0};
    int listed_misfits = 0;
    bool has_strong = false;
    for (int listed = 0; listed < MOST_LISTED; listed++) {
        const sg_candidate *next = NULL;
        for (int i = 0; i < all->count; i++) {
            const sg_candidate *candidate = &all->items[i];
            const bool is_worth_it =
                candidate == all->firm || sg_field_strength(all, candidate) > 0 ||
                (candidate->misfits == 0 && !sg_candidate_is(candidate, SG_FREE)) ||
                (!has_strong &&
                 (candidate->misfits == 0 || (listed_misfits < 2 && candidate->misfits == 1)));
            if (!is_done[i] && is_worth_it && (!next || goes_before(all, candidate, next))) {
                next = candidate;
            }
        }
        next = listed == MOST_LISTED - 1 && all->firm && !is_done[all->firm - all->items]
                   ? all->firm
                   : next;
        next = next || listed > 0 ? next : all->items;
        if (!next) {
            return;
        }
        for (int i = 0; i < all->count; i++) {
            is_done[i] |= &all->items[i] == next || sg_candidate_same(&all->items[i], next);
        }
        listed_misfits += next->misfits > 0;
        has_strong |= sg_field_strength(all, next) > 0 ||
                      (next->misfits == 0 && !sg_candidate_is(next, SG_FREE));
        sg_text_printf(text, "\n  --reading %s (%s): ", sg_reading_phrase(next->reading).text,
                       sg_candidate_phrase(next).text);
        sg_reading_describe(text, next->reading, all->draft);
        if (sg_candidate_is(next, SG_FREE) && sg_field_strength(all, next) == 0) {
            sg_text_add(text, "; any numbers get this order so");
        }
    }
}

static sg_status refuse_readings(const sg_field *all, sg_error *error) {
    const sg_draft *draft = all->draft;
    sg_text readings = {0};
    list_readings(&readings, all);
    if (draft->naming == SG_LETTERS && draft->count > 2 && !draft->is_sheet) {
        sg_text_printf(&readings, "\n  --table %s,%s: if %s is no part of the scheme",
                       draft->rows[0].name, draft->rows[1].name, draft->rows[2].name);
    }
    const bool has_rows = draft->naming == SG_LETTERS || draft->naming == SG_IN_ORDER;
    sg_error_set(
        error, "line %d: %s. %s:%s", draft->first_line,
        has_rows || (all->firm && draft->naming != SG_GRID)
            ? "as they stand the rows do not sum to 1, so this is a short form or has a fault"
            : "nothing tells which of these numbers is which; they can be read in more than one "
              "way",
        all->hints->order > 0 ? "Pick a reading"
                              : "Give --order P to have a slip looked for, or pick a reading",
        sg_text_string(&readings));
    sg_text_clear(&readings);
    return SG_INVALID;
}

static sg_status refuse_shape(const sg_draft *draft, const sg_hints *hints, sg_error *error) {
    int total = 0;
    int longest = 0;
    for (int i = 0; i < draft->count; i++) {
        total += draft->rows[i].count;
        longest = FLINT_MAX(longest, draft->rows[i].count);
    }
    if (longest >= SG_MAX_STAGES || total > 2 * SG_MAX_STAGES) {
        return SG_FAIL(error, SG_INVALID, "line %d: the table is too long; the limit is %d stages",
                       draft->last_line, SG_MAX_STAGES);
    }
    if (hints->words != 0) {
        return SG_FAIL(error, SG_INVALID,
                       "line %d: the table has no reading '%s'; without --reading, those that it "
                       "has are tried",
                       draft->first_line, sg_reading_phrase(hints->words).text);
    }
    int odd = draft->count - 1;
    while (odd > 1 && draft->rows[odd].count == draft->rows[0].count) {
        odd--;
    }
    const sg_row *row = draft->gradient.name && odd == 1 && draft->gradient.count > longest
                            ? &draft->gradient
                            : &draft->rows[odd];
    return SG_FAIL(error, SG_INVALID,
                   "line %d: %s has %d entries and %s has %d; give them equal length, with 0 where "
                   "an operator rests",
                   draft->last_line, draft->rows[0].name, draft->rows[0].count, row->name,
                   row->count);
}

sg_status sg_field_refuse(const sg_field *all, sg_error *error) {
    return all->count > 0 ? refuse_readings(all, error)
                          : refuse_shape(all->draft, all->hints, error);
}
