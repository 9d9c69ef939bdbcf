#include "reader/interpret/choice.h"

#include "scheme/analysis/diagnosis.h"
#include "scheme/analysis/order.h"

#include <string.h>

enum { MOST_LISTED = 8 };

/* The readings that meet some condition, the likeliest first; and the one that the names give. */
static void list_readings(sg_text *text, const sg_candidates *all) {
    bool is_done[SG_MOST_READINGS] = {0};
    for (int listed = 0; listed < MOST_LISTED; listed++) {
        const sg_candidate *next = NULL;
        for (int i = 0; i < all->count; i++) {
            const sg_candidate *candidate = &all->items[i];
            const int score = sg_candidate_score(all, candidate);
            const bool is_worth_it =
                candidate == all->presumed || score > 0 ||
                (candidate->bad_sums == 0 && !sg_candidate_is(candidate, SG_FREE));
            if (!is_done[i] && is_worth_it && (!next || score > sg_candidate_score(all, next))) {
                next = candidate;
            }
        }
        if (!next) {
            return;
        }
        for (int i = 0; i < all->count; i++) {
            is_done[i] |= &all->items[i] == next || sg_candidate_same(&all->items[i], next);
        }
        sg_text_printf(text, "\n  --reading %s (%s): ", sg_reading_phrase(next->reading).text,
                       sg_candidate_phrase(next).text);
        sg_reading_describe(text, next->reading, all->draft);
    }
}

/* Whether the rows a and b would be a table without the others. */
static bool has_extra_row(const sg_candidates *all) {
    const sg_candidate *presumed = all->presumed;
    return presumed && all->draft->naming == SG_LETTERS && all->draft->count > 2 &&
           !all->draft->is_sheet &&
           sg_table_sum_error(&presumed->table, 0) + sg_table_sum_error(&presumed->table, 1) < 1e-3;
}

static sg_status refuse_readings(const sg_candidates *all, sg_error *error) {
    const sg_draft *draft = all->draft;
    sg_text readings = {0};
    list_readings(&readings, all);
    if (has_extra_row(all)) {
        sg_text_printf(&readings, "\n  --table %s,%s: if %s is not part of the scheme",
                       draft->rows[0].name, draft->rows[1].name, draft->rows[2].name);
    }
    const bool has_rows =
        draft->naming == SG_LETTERS || (all->presumed && draft->naming != SG_BARE_GRID);
    const sg_phrase cause =
        draft->is_sequence && all->items->bad_sums > 0
            ? sg_short_phrase(
                  "a sum is off by %.2g, so either a step is wrong or these are not all the steps",
                  all->items->sum_error)
        : draft->is_sequence
            ? sg_short_phrase("nothing shows that %.60s is a Strang step", draft->rows[0].name)
        : has_rows
            ? sg_short_phrase("the rows do not sum to 1, so either only part of the table is given "
                              "or an entry is wrong")
            : sg_short_phrase("nothing tells which operator each of these numbers belongs to%s",
                              readings.length > 0 ? "; they can be read in more than one way" : "");
    sg_error_set(error, "line %d: %s. %s%s%s", draft->first_line, cause.text,
                 all->hints->order > 0
                     ? ""
                     : "To look for a wrong entry, give the intended order with --order P. ",
                 readings.length > 0 ? "To read it as you say, pick a reading:"
                                     : "No reading meets an order condition",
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
                       "line %d: the table cannot be read as '%s'; leave out --reading to try "
                       "every reading that fits its shape",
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
                   "an operator does not act",
                   draft->last_line, draft->rows[0].name, draft->rows[0].count, row->name,
                   row->count);
}

/* A row that misses 1 by this much is something other than a row with a wrong entry. */
static const double far_off = 0.5;

/* The one with clearly the highest score, or NULL. */
static sg_candidate *find_best(sg_candidates *all, bool *is_tied) {
    sg_candidate *best = NULL;
    for (sg_candidate *candidate = all->items; candidate < all->items + all->count; candidate++) {
        sg_candidate_measure(candidate, all->hints->tolerance);
        const int lead =
            sg_candidate_score(all, candidate) - (best ? sg_candidate_score(all, best) : 0);
        if (lead > 0) {
            best = candidate;
            *is_tied = sg_candidate_may_be_adjoint(all, candidate);
        } else if (lead == 0 && best) {
            *is_tied |= !sg_candidate_same(best, candidate);
        }
    }
    return *is_tied ? NULL : best;
}

/* The extents that leave no entry to be computed. */
enum { ALL_GIVEN = SG_WHOLE | SG_HALF | SG_MIRRORED };

typedef bool candidate_test(const sg_candidates *all, const sg_candidate *candidate);

/* The one table of these extents that passes, where the presumed or customary one goes first; or
 * NULL. */
static sg_candidate *find_only(sg_candidates *all, sg_reading extents, candidate_test *passes) {
    if (all->presumed && all->presumed->reading & extents && passes(all, all->presumed)) {
        return all->presumed;
    }
    sg_candidate *found[2] = {NULL, NULL};
    bool is_ambiguous[2] = {false, false};
    for (sg_candidate *candidate = all->items; candidate < all->items + all->count; candidate++) {
        if (candidate != all->presumed && !sg_candidate_may_be_adjoint(all, candidate) &&
            candidate->reading & extents && passes(all, candidate)) {
            const int kind = sg_candidate_is_customary(all, candidate);
            is_ambiguous[kind] |= found[kind] && !sg_candidate_same(found[kind], candidate);
            found[kind] = found[kind] ? found[kind] : candidate;
        }
    }
    const int kind = found[1] != NULL;
    return is_ambiguous[kind] ? NULL : found[kind];
}

/* Below order 3 a wrong entry can be found in nearly any numbers. */
static bool has_one_wrong_entry(const sg_candidates *all, const sg_candidate *candidate) {
    const int most_bad_sums = candidate->reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT) ? 2 : 1;
    const sg_table *table = &candidate->table;
    const bool has_kicks =
        table->operators == 2 &&
        (sg_kind_traits(all->hints->structure)->has_trees || table->structure.has_gradient);
    const sg_table view = sg_table_view(table, has_kicks ? SG_RKN : SG_ANY_OPERATORS);
    return candidate->bad_sums <= most_bad_sums && all->hints->order > 2 &&
           all->hints->order <= sg_max_order(view.operators) &&
           sg_diagnose_finds_typo(&view, all->hints->order, all->hints->tolerance,
                                  sg_candidate_is(candidate, SG_FREE));
}

static bool has_its_sums(const sg_candidates *all, const sg_candidate *candidate) {
    (void)all;
    return candidate->bad_sums == 0;
}

static bool fits(const sg_candidates *all, const sg_candidate *candidate) {
    return has_its_sums(all, candidate) && (sg_candidate_trivial_order(all, candidate) == 0 ||
                                            sg_candidate_is(candidate, SG_AS_GRADIENT));
}

static bool nearly_fits(const sg_candidates *all, const sg_candidate *candidate) {
    return candidate->bad_sums <= 1 && sg_candidate_trivial_order(all, candidate) == 0 &&
           (all->draft->naming != SG_BARE_GRID || all->draft->count == 1 ||
            all->draft->rows[0].count == 1 || !(candidate->reading & SG_AS_ONE_LIST));
}

static bool has_the_shape(const sg_candidates *all, const sg_candidate *candidate) {
    return sg_candidate_is(candidate, SG_AS_STEPS) &&
           (all->draft->naming != SG_BARE_GRID || candidate->table.stages > SG_MAX_OPERATORS);
}

/* Weights of Strang steps by their name may be those of a method and its adjoint; and a program
 * applies rows that are not called a and b in any order that it likes. */
static bool may_replace_presumed(const sg_candidates *all, const sg_candidate *candidate) {
    const sg_reading presumed = all->presumed->reading;
    if (presumed & SG_AS_WEIGHTS) {
        return sg_candidate_is(candidate, SG_AS_ADJOINT | SG_WHOLE);
    }
    return all->draft->a_row < 0 && !all->draft->is_sheet &&
           candidate->reading == (presumed ^ SG_A_FIRST ^ SG_B_FIRST);
}

static sg_candidate *confirm(sg_candidates *all) {
    for (sg_candidate *candidate = all->items; candidate < all->items + all->count; candidate++) {
        if (!may_replace_presumed(all, candidate)) {
            continue;
        }
        sg_candidate_measure(candidate, all->hints->tolerance);
        if (candidate->order > (sg_candidate_is(candidate, SG_AS_ADJOINT) ? 2 : 1)) {
            sg_candidate_measure(all->presumed, all->hints->tolerance);
            if (sg_candidate_score(all, candidate) > sg_candidate_score(all, all->presumed)) {
                return candidate;
            }
        }
    }
    return all->presumed;
}

static bool has_an_order(const sg_candidate *candidate, double tolerance) {
    const sg_table view = sg_table_view(&candidate->table, SG_ANY_OPERATORS);
    return candidate->bad_sums == 0 && sg_table_order_up_to(&view, 1, tolerance).order > 0;
}

/* Whether a diagnosis finds the mistake that keeps it from the order. */
static bool has_a_cause(const sg_candidates *all, const sg_candidate *candidate) {
    const int order = all->hints->order;
    if (order <= 2 || order > sg_max_order(candidate->table.operators)) {
        return false;
    }
    sg_diagnosis diagnosis = {0};
    sg_diagnose(&diagnosis, &candidate->table, order, all->hints->tolerance);
    const bool is_found = diagnosis.repaired.coefficients && strcmp(diagnosis.kind, "nearest") != 0;
    sg_diagnosis_clear(&diagnosis);
    return is_found;
}

static sg_candidate *find_typo(sg_candidates *all) {
    sg_candidate *found = find_only(all, ALL_GIVEN, has_one_wrong_entry);
    /* A wrong entry in the middle of a half is one in its mirrored reading too. */
    return found ? found : find_only(all, SG_HALF, has_one_wrong_entry);
}

/* With an order to go by, a faulty table can be told from a misread one. A reading that is only
 * guessed is accused of no fault: it must have names, a repair or conditions that speak for it. */
static sg_candidate *find_faulty(sg_candidates *all, sg_candidate *best, bool is_tied,
                                 const char **reason) {
    sg_candidate *found = find_typo(all);
    sg_candidate *fitting = find_only(all, ALL_GIVEN, fits);
    fitting = fitting ? fitting : find_only(all, ALL_GIVEN, has_its_sums);
    if (!found && !best && !fitting) {
        found = find_only(all, SG_FREE, has_one_wrong_entry);
    }
    *reason = "read this way, one wrong entry explains why the order is missed";
    if (found || is_tied) {
        return found;
    }
    *reason = "no other reading has so high an order";
    if (best && (best == all->presumed || sg_candidate_best_order(best) > 2)) {
        return best;
    }
    *reason = "read this way, one mistake explains why the order is missed";
    found = best            ? best
            : fitting       ? fitting
            : all->presumed ? all->presumed
                            : find_only(all, SG_WHOLE, nearly_fits);
    found = found ? found : find_only(all, SG_WHOLE, has_the_shape);
    if (!found || found == all->presumed) {
        return found;
    }
    /* The calls of an unknown function may be steps of any order. */
    const bool is_known = !all->draft->is_sequence || all->draft->naming != SG_UNNAMED;
    const bool has_one_reading = all->draft->naming == SG_IN_ORDER &&
                                 all->draft->has_telling_names && found->bad_sums == 1 &&
                                 found->sum_error < far_off;
    *reason = has_one_reading ? NULL : *reason;
    return sg_candidate_best_order(found) < all->hints->order &&
                   (has_one_reading || (is_known && has_a_cause(all, found)))
               ? found
               : NULL;
}

/* Named rows are taken as they stand even with a wrong entry, unless they look like something
 * else. */
static bool is_plausible(sg_candidates *all) {
    const sg_candidate *presumed = all->presumed;
    const sg_candidate *fitting = find_only(all, ALL_GIVEN, fits);
    if (all->hints->words != 0 || (fitting == presumed && all->draft->naming != SG_BARE_GRID)) {
        return true;
    }
    return !fitting && all->draft->naming != SG_BARE_GRID &&
           ((all->draft->is_sheet && all->draft->naming == SG_LETTERS &&
             (all->draft->has_header || presumed->table.stages > 2)) ||
            (presumed->bad_sums < presumed->table.operators && presumed->sum_error < far_off));
}

static sg_candidate *decide(sg_candidates *all, const char **reason) {
    *reason = "no other reading has so high an order";
    if (all->presumed && ((all->count == 1 && all->hints->words != 0) ||
                          has_an_order(all->presumed, all->hints->tolerance))) {
        return confirm(all);
    }
    bool is_tied = false;
    sg_candidate *best = find_best(all, &is_tied);
    if (all->hints->order > (best ? sg_candidate_best_order(best) : 0)) {
        return find_faulty(all, best, is_tied, reason);
    }
    return best ? best : !is_tied && all->presumed && is_plausible(all) ? all->presumed : NULL;
}

sg_status sg_draft_choose(sg_candidate *choice, const sg_draft *draft, const sg_hints *hints,
                          sg_error *error) {
    *choice = (sg_candidate){0};
    if (draft->fault) {
        return SG_FAIL(error, SG_INVALID, "%s", draft->fault);
    }
    sg_candidates *all = sg_candidates_new(draft, hints);
    const char *reason = NULL;
    sg_candidate *taken = all->count > 0 ? decide(all, &reason) : NULL;
    const sg_status status = taken            ? SG_OK
                             : all->count > 0 ? refuse_readings(all, error)
                                              : refuse_shape(draft, hints, error);
    if (taken) {
        *choice = *taken;
        choice->reason = taken == all->presumed ? NULL : reason;
        taken->table = (sg_table){0};
    }
    sg_candidates_free(all);
    return status;
}

bool sg_draft_has_typo(const sg_draft *draft, const sg_hints *hints) {
    sg_candidates *all = sg_candidates_new(draft, hints);
    const bool has_typo = !draft->fault && find_typo(all);
    sg_candidates_free(all);
    return has_typo;
}
