#include "reader/interpret/selection.h"

#include "base/memory.h"
#include "reader/interpret/adoption.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef struct {
    const sg_draft *items[SG_MOST_DRAFTS];
    int count;
} shortlist;

/* For sg_free. A name with commas is only that of the rows. */
static char *label_of(const sg_draft *draft) {
    if (!draft->title) {
        return sg_strdup(*draft->name ? draft->name : "unnamed");
    }
    const bool has_name = *draft->name && !strchr(draft->name, ',');
    return sg_format("%s%s%s", draft->title, has_name ? "/" : "", has_name ? draft->name : "");
}

/* The higher, the closer; 0 for no match. */
static int match(const sg_draft *draft, const char *wanted) {
    enum { PART = 1, AROUND, ROW, TITLE, LABEL };
    char *end = NULL;
    const long line = strtol(wanted, &end, 10);
    char *label = label_of(draft);
    int rank = 0;
    if (*end == '\0') {
        rank = line == draft->first_line                              ? LABEL
               : line > draft->first_line && line <= draft->last_line ? AROUND
                                                                      : 0;
    } else if (strcasecmp(label, wanted) == 0) {
        rank = LABEL + (strcmp(label, wanted) == 0);
    } else if (strcasecmp(draft->name, wanted) == 0 ||
               (draft->title && strcasecmp(draft->title, wanted) == 0)) {
        rank = TITLE;
    } else {
        rank = strcasestr(label, wanted) ? PART : 0;
        for (int i = 0; i < draft->count; i++) {
            rank = strcasecmp(draft->rows[i].name, wanted) == 0 ? ROW : rank;
        }
    }
    sg_free(label);
    return rank;
}

static void find_matches(shortlist *found, const sg_drafts *drafts, const char *wanted) {
    int closest = 1;
    for (int i = 0; i < drafts->count; i++) {
        const int rank = wanted ? match(drafts->items[i], wanted) : 1;
        found->count = rank > closest ? 0 : found->count;
        closest = FLINT_MAX(closest, rank);
        if (rank == closest) {
            found->items[found->count++] = drafts->items[i];
        }
    }
}

/* Leaves out lists that are no tables or only serve one, if there are others. */
static void narrow(shortlist *found, const sg_hints *hints) {
    int kept = 0;
    for (int i = 0; i < found->count && found->count > 1; i++) {
        const sg_draft *draft = found->items[i];
        if (draft->interest == SG_ALWAYS ||
            (draft->interest == SG_IF_SOUND && sg_draft_is_sound(draft, hints))) {
            found->items[kept++] = draft;
        }
    }
    found->count = kept > 0 ? kept : found->count;
}

/* A kick before the drift is so common that the list tells of it. */
static void add_kick_first(sg_text *text, const sg_draft *draft, const sg_candidate *taken,
                           const sg_hints *hints) {
    sg_candidate other;
    if (draft->naming == SG_LETTERS && taken->reading == (SG_AS_STEPS | SG_A_FIRST | SG_WHOLE) &&
        sg_candidate_init(&other, draft, SG_AS_STEPS | SG_B_FIRST | SG_WHOLE, hints)) {
        sg_candidate_measure(&other, hints->tolerance);
        if (sg_candidate_best_order(&other) > sg_candidate_best_order(taken)) {
            sg_text_printf(text, "; with --reading b-first, %s", sg_candidate_phrase(&other).text);
        }
        sg_candidate_clear(&other);
    }
}

static void add_verdict(sg_text *text, const sg_draft *draft, const sg_hints *hints) {
    const sg_hints unbiased = {.tolerance = hints->tolerance};
    sg_choice choice;
    sg_error error;
    if (sg_draft_choose(&choice, draft, &unbiased, &error) == SG_OK) {
        sg_candidate_measure(&choice.taken, hints->tolerance);
        sg_text_add(text, sg_candidate_phrase(&choice.taken).text);
        add_kick_first(text, draft, &choice.taken, &unbiased);
        if (draft->changed_line > 0 && sg_candidate_is(&choice.taken, SG_WHOLE)) {
            sg_text_printf(text, " until line %d changes it", draft->changed_line);
        }
        sg_text_add(text, draft->pitfalls.length > 0 ? ", but not as the compiler sees it" : "");
    } else {
        sg_text_add(text, draft->fault ? "cannot be read" : "no clear reading");
    }
    sg_choice_clear(&choice);
}

static sg_status refuse_with_list(const shortlist *found, const char *opening,
                                  const sg_hints *hints, sg_error *error) {
    enum { SPARE_BYTES = 600, WIDEST = 40 };
    int width = 0;
    for (int i = 0; i < found->count; i++) {
        char *label = label_of(found->items[i]);
        width = FLINT_MIN(FLINT_MAX(width, (int)strlen(label)), WIDEST);
        sg_free(label);
    }
    sg_text text = {0};
    sg_text_printf(&text, "%s; pick one with --table NAME or --table LINE:", opening);
    for (int i = 0; i < found->count; i++) {
        const sg_draft *draft = found->items[i];
        if (text.length + SPARE_BYTES > sizeof error->message) {
            sg_text_printf(&text, "\n  and %d more, from line %d on", found->count - i,
                           draft->first_line);
            break;
        }
        char *label = label_of(draft);
        sg_text_printf(&text, "\n  %-*s  %-14s ", width, label, sg_draft_lines(draft).text);
        add_verdict(&text, draft, hints);
        sg_free(label);
    }
    sg_error_set(error, "%s", text.bytes);
    sg_text_clear(&text);
    return SG_INVALID;
}

static sg_status refuse_several(shortlist *found, const sg_drafts *drafts, const char *wanted,
                                const sg_hints *hints, sg_error *error) {
    char *opening = found->count == 0 ? sg_format("no table has the name or line '%.60s'", wanted)
                    : wanted          ? sg_format("'%.60s' fits %d tables", wanted, found->count)
                    : found->items[0]->interest == SG_IF_ALONE
                        ? sg_format("there is no clear table here, only these lists of numbers")
                        : sg_format("there are %d tables", found->count);
    if (found->count == 0) {
        find_matches(found, drafts, NULL);
        narrow(found, hints);
    }
    const sg_status status = refuse_with_list(found, opening, hints, error);
    sg_free(opening);
    return status;
}

/* The table that is refused may be made from one that can be read. */
static void mention_others(const sg_drafts *drafts, const sg_draft *refused, const sg_hints *hints,
                           sg_error *error) {
    for (int i = 0; i < drafts->count; i++) {
        const sg_draft *draft = drafts->items[i];
        if (draft != refused && sg_draft_is_sound(draft, hints)) {
            sg_error_set(error, "%s\n`--table %d` reads %s instead", error->message,
                         draft->first_line, *draft->name ? draft->name : "another list");
            return;
        }
    }
}

sg_status sg_drafts_settle(sg_scheme *scheme, sg_provenance *provenance, const sg_drafts *drafts,
                           const char *wanted, const sg_hints *hints, sg_error *error) {
    if (drafts->count > SG_MOST_DRAFTS) {
        return SG_FAIL(error, SG_INVALID,
                       "line %d: there are more than %d lists of numbers; copy the table into a "
                       "file of its own",
                       drafts->items[SG_MOST_DRAFTS]->first_line, SG_MOST_DRAFTS);
    }
    shortlist found = {0};
    find_matches(&found, drafts, wanted);
    narrow(&found, hints);
    /* A list such as [1, 1] is the table only where there are no other numbers. */
    if (found.count != 1 || (!wanted && found.items[0]->interest == SG_IF_ALONE &&
                             !found.items[0]->fault && found.items[0]->aside.length > 0)) {
        return refuse_several(&found, drafts, wanted, hints, error);
    }
    const sg_draft *draft = found.items[0];
    provenance->table = label_of(draft);
    const sg_status status = sg_draft_adopt(scheme, provenance, draft, hints, error);
    if (status != SG_OK && !wanted) {
        mention_others(drafts, draft, hints, error);
    }
    if (!wanted) {
        sg_text_add(&provenance->notes, sg_text_string(&draft->aside));
    }
    return status;
}
