/* A program has many lists of numbers. One is taken for a scheme only on evidence: its names, or
 * order conditions that numbers do not meet by chance (docs/source.md). */
#include "reader/interpret/choice.h"

#include "reader/name.h"

static bool names_a_scheme(const char *name) {
    return name &&
           sg_name_find_word(name, "strang leapfrog verlet split splitting scheme table") >= 0;
}

/* The least order that shows a draft to be a scheme. Any weights of Strang steps that sum to 1 have
 * order 2, and so do many lists of halves. */
static int least_order(const sg_draft *draft, const sg_candidate *taken) {
    if (taken->reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT | SG_FREE) ||
        (draft->is_string && !draft->has_telling_names)) {
        return 3;
    }
    /* Order 1 is only two sums, which the weights c and d of a Runge-Kutta pair have too. */
    const bool has_roles = draft->a_row >= 0 || draft->drift_row >= 0;
    if (draft->has_telling_names && draft->has_fractions &&
        (draft->count == 1 || draft->is_sequence || (draft->count == 2 && has_roles))) {
        return 1;
    }
    const bool has_names = draft->has_telling_names || has_roles || names_a_scheme(draft->name) ||
                           names_a_scheme(draft->title);
    return has_names || draft->has_long_numbers || draft->is_sequence ? 2 : 3;
}

static bool meets_conditions(const sg_draft *draft, const sg_hints *hints) {
    const sg_hints unbiased = {.tolerance = hints->tolerance,
                               .structure = hints->structure,
                               .is_processed = hints->is_processed};
    sg_candidate choice;
    sg_error ignored;
    bool meets = sg_draft_choose(&choice, draft, &unbiased, &ignored) == SG_OK;
    if (meets) {
        sg_candidate_measure(&choice, hints->tolerance);
        meets = sg_candidate_best_order(&choice) >= least_order(draft, &choice) ||
                (choice.is_generalized && draft->has_long_numbers);
    }
    sg_candidate_clear(&choice);
    return meets;
}

static sg_evidence weigh(const sg_draft *draft, const sg_hints *hints) {
    if (draft->is_sheet) {
        return SG_EVIDENT;
    }
    if (draft->is_input || (draft->fault && draft->is_sequence && !draft->shows_all_steps)) {
        return SG_UNLIKELY;
    }
    if (!draft->fault && (draft->has_fractions || draft->has_telling_names) &&
        meets_conditions(draft, hints)) {
        return SG_EVIDENT;
    }
    return draft->has_long_numbers || (draft->has_telling_names && draft->has_fractions)
               ? SG_POSSIBLE
               : SG_UNLIKELY;
}

static sg_evidence *standing_of(sg_evidence *standings, const sg_drafts *drafts,
                                const sg_draft *draft) {
    int index = 0;
    while (drafts->items[index] != draft) {
        index++;
    }
    return &standings[index];
}

/* Lists are one table if they are a scheme together, and not each by itself. A matrix is also one
 * where none of its lines is a scheme. */
static void group(sg_evidence *standings, const sg_drafts *drafts, int index,
                  const sg_hints *hints) {
    const sg_draft *whole = drafts->items[index];
    int evident = 0;
    bool is_free = true;
    for (int i = 0; i < whole->parts.count; i++) {
        const sg_evidence part = *standing_of(standings, drafts, whole->parts.items[i]);
        evident += part == SG_EVIDENT;
        is_free &= part != SG_SUPERSEDED;
    }
    const bool has_evidence = standings[index] == SG_EVIDENT ||
                              (standings[index] == SG_POSSIBLE && evident < whole->parts.count &&
                               sg_draft_has_typo(whole, hints));
    const bool is_one =
        is_free && (has_evidence ? evident < whole->count : evident == 0 && !whole->is_joined);
    standings[index] = is_one ? standings[index] : SG_SUPERSEDED;
    for (int i = 0; is_one && i < whole->parts.count; i++) {
        *standing_of(standings, drafts, whole->parts.items[i]) = SG_SUPERSEDED;
    }
}

void sg_drafts_weigh(sg_evidence *standings, const sg_drafts *drafts, const sg_hints *hints) {
    for (int i = 0; i < drafts->count; i++) {
        standings[i] = weigh(drafts->items[i], hints);
    }
    for (int i = 0; i < drafts->count; i++) {
        if (drafts->items[i]->parts.count > 0) {
            group(standings, drafts, i, hints);
        }
    }
}
