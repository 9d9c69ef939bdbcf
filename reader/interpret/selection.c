#include "reader/interpret/selection.h"

#include "base/memory.h"
#include "reader/interpret/choice.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* What was computed must keep to the limits of what is written, or no scheme file could hold it. */
static sg_status check_limits(const sg_table *table, int line, sg_error *error) {
    sg_number *copy = sg_numbers_new(1);
    sg_status status = SG_OK;
    for (int i = 0; i < sg_table_entries(table) && status == SG_OK; i++) {
        sg_text text = {0};
        sg_number_format(&text, &table->coefficients[i]);
        status = sg_number_parse(copy, text.bytes, error);
        if (status != SG_OK) {
            sg_error_prefix(error, "line %d: %s", line,
                            sg_entry_name(sg_table_frame(table), i).text);
        }
        sg_text_clear(&text);
    }
    sg_numbers_free(copy, 1);
    return status;
}

static sg_status take_compiled(sg_table *table, const sg_draft *draft, const sg_candidate *taken,
                               sg_error *error) {
    if (!sg_draft_complete(table, draft, taken->reading, SG_SEEN, taken->begins_with_b)) {
        const char *pitfalls = sg_text_string(&draft->pitfalls);
        return SG_FAIL(error, SG_INVALID,
                       "as the compiler sees them, the numbers make no table: %.*s",
                       (int)FLINT_MAX(draft->pitfalls.length, 1) - 1, pitfalls);
    }
    return check_limits(table, draft->first_line, error);
}

static sg_status make_pair(sg_scheme *scheme, const sg_draft *draft, sg_reading main,
                           const sg_hints *hints, sg_error *error) {
    const sg_hints alike = {.words = hints->words & main & (SG_A_FIRST | SG_B_FIRST)
                                         ? main & (SG_A_FIRST | SG_B_FIRST)
                                         : 0,
                            .order = 1,
                            .tolerance = hints->tolerance};
    sg_candidate choice;
    sg_status status = sg_draft_choose(&choice, draft->pair, &alike, error);
    if (status == SG_OK) {
        scheme->pair_kind = draft->pair_kind;
        status = take_compiled(&scheme->pair, draft->pair, &choice, error);
    }
    sg_candidate_clear(&choice);
    SG_TRY(status);
    if (scheme->pair.operators != scheme->table.operators ||
        scheme->pair.structure.has_gradient > scheme->table.structure.has_gradient) {
        return SG_FAIL(error, SG_INVALID,
                       "the scheme has %d rows and the associated one %d; give both the same rows",
                       sg_frame_letters(sg_table_frame(&scheme->table)),
                       sg_frame_letters(sg_table_frame(&scheme->pair)));
    }
    sg_table_set_structure(&scheme->pair, &scheme->table.structure);
    return SG_OK;
}

static void name_operators(sg_text *text, const sg_draft *draft, const sg_candidate *taken) {
    const bool has_rows = taken->reading & (SG_AS_STEPS | SG_AS_GRADIENT);
    const int operators = taken->table.operators;
    if (!has_rows || draft->naming == SG_BARE_GRID) {
        sg_text_add(text, taken->begins_with_b ? "; B acts first" : "");
        return;
    }
    const int a_row = taken->begins_with_b != ((taken->reading & SG_B_FIRST) != 0);
    const bool is_evident =
        strcasecmp(sg_draft_row_name(draft, a_row).text, "a") == 0 && operators == 2;
    for (int i = 0; i < operators && !is_evident; i++) {
        sg_text_printf(text, "%s %c is %s", i == 0 ? ";" : ",", 'A' + i,
                       sg_draft_row_name(draft, operators == 2 ? i ^ a_row : i).text);
    }
}

static void note_reading(sg_provenance *provenance, const sg_draft *draft, sg_candidate *taken,
                         const sg_hints *hints) {
    const bool is_plain = !taken->reason && (taken->reading & (SG_WHOLE | SG_B_FIRST)) == SG_WHOLE;
    if (!is_plain || !draft->is_sheet) {
        sg_text text = {0};
        sg_reading_describe(&text, taken->reading, draft);
        name_operators(&text, draft, taken);
        sg_remark(&provenance->notes, "%s%s%s: %s", draft->is_sheet ? "" : provenance->table,
                  draft->is_sheet ? "" : " in ", sg_draft_lines(draft).text, text.bytes);
        sg_text_clear(&text);
    }
    if (taken->reason) {
        sg_remark(&provenance->notes, "this is a guess (--reading %s): %s",
                  provenance->reading.text, taken->reason);
    }
    if (taken->may_exchange && !sg_kind_traits(hints->structure)->has_roles &&
        !(is_plain && draft->is_sheet)) {
        sg_candidate_measure(taken, hints->tolerance);
        if (taken->exchanged_rkn_order > taken->rkn_order) {
            sg_remark(&provenance->notes,
                      "if the operator that acts first is the kick, the table has order %d; "
                      "--structure rkn reads it that way",
                      taken->exchanged_rkn_order);
        }
    }
    if (!taken->reason && taken->bad_sums == taken->table.operators && hints->words == 0) {
        sg_remark(&provenance->notes,
                  "no row sums to 1; if this is half of a symmetric table, `--reading "
                  "half`, `mirrored` or `free` completes it");
    }
    sg_text_add(&provenance->notes, sg_text_string(&draft->notes));
}

/* Of a table that the program goes on to change, only a short form is taken: the change completes
 * it. */
static sg_status refuse_if_changed(sg_status status, const sg_draft *draft,
                                   const sg_candidate *taken, sg_error *error) {
    if (status == SG_OK && !sg_candidate_is(taken, SG_WHOLE)) {
        return SG_OK;
    }
    if (status == SG_OK) {
        sg_error_set(error, "use --reading %s", sg_reading_phrase(taken->reading).text);
    }
    sg_error_prefix(error,
                    "line %d changes the table in a way that splitgen cannot follow; write the "
                    "final numbers out. For the table as it was before that line",
                    draft->changed_line);
    return SG_INVALID;
}

/* Makes a draft the scheme, as the compiler sees it, and tells how it was read. Clear both whatever
 * the outcome. */
static sg_status make_scheme(sg_scheme *scheme, sg_provenance *provenance, const sg_draft *draft,
                             const sg_hints *hints, sg_error *error) {
    sg_candidate choice;
    sg_status status = sg_draft_choose(&choice, draft, hints, error);
    if (draft->changed_line > 0 && !draft->fault && hints->words == 0) {
        status = refuse_if_changed(status, draft, &choice, error);
    }
    if (status == SG_OK) {
        status = take_compiled(&scheme->table, draft, &choice, error);
    }
    if (status == SG_OK && draft->pair) {
        status = make_pair(scheme, draft, choice.reading, hints, error);
    }
    if (status == SG_OK) {
        provenance->first_line = draft->first_line;
        provenance->last_line = draft->last_line;
        provenance->reading = sg_reading_phrase(choice.reading);
        provenance->is_guessed = choice.reason != NULL;
        provenance->may_be_b_first =
            !draft->is_sequence && sg_candidate_is(&choice, SG_AS_STEPS | SG_A_FIRST | SG_WHOLE);
        note_reading(provenance, draft, &choice, hints);
        sg_text_add(&provenance->pitfalls, sg_text_string(&draft->pitfalls));
        sg_text_add(&provenance->pitfalls,
                    draft->pair ? sg_text_string(&draft->pair->pitfalls) : "");
    }
    if (status == SG_OK && draft->pitfalls.length > 0) {
        sg_table_init_copy(&provenance->meant, &choice.table);
    }
    sg_candidate_clear(&choice);
    return status;
}

typedef struct {
    const sg_draft *items[SG_MOST_DRAFTS];
    int count;
    sg_evidence standing; /* the highest of these */
    sg_lines others;      /* of the lists that are left out */
} draft_selection;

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

/* Of the closest matches, those that look like tables; or else those that cannot be read, or else
 * all. */
static void find_matches(draft_selection *found, const sg_drafts *drafts,
                         const sg_evidence *standings, const char *wanted) {
    enum { PARTS = 1, LISTS, UNREAD, TABLES, CLASSES };
    int ranks[SG_MOST_DRAFTS];
    int highest = CLASSES;
    for (int i = 0; i < drafts->count; i++) {
        const sg_draft *draft = drafts->items[i];
        const int class =
            standings[i] >= SG_POSSIBLE     ? TABLES
            : standings[i] == SG_SUPERSEDED ? PARTS
            : draft->fault && !draft->is_input && (draft->has_fractions || draft->is_sequence)
                ? UNREAD
                : LISTS;
        const bool is_void = standings[i] == SG_SUPERSEDED && draft->is_joined;
        ranks[i] = is_void ? 0 : CLASSES * (wanted ? match(draft, wanted) : 1) + class;
        highest = FLINT_MAX(highest, ranks[i]);
    }
    *found = (draft_selection){0};
    for (int i = 0; i < drafts->count; i++) {
        const sg_draft *draft = drafts->items[i];
        if (ranks[i] == highest && (highest % CLASSES != UNREAD || found->count == 0)) {
            found->items[found->count++] = draft;
            found->standing = FLINT_MAX(found->standing, standings[i]);
        } else if (standings[i] == SG_UNLIKELY && !wanted && draft->has_fractions) {
            sg_lines_add(&found->others, draft->first_line);
        }
    }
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

static void add_summary(sg_text *text, const sg_draft *draft, const sg_hints *hints) {
    const sg_hints unbiased = {.tolerance = hints->tolerance};
    sg_candidate choice;
    sg_error error;
    if (sg_draft_choose(&choice, draft, &unbiased, &error) == SG_OK) {
        sg_candidate_measure(&choice, hints->tolerance);
        sg_text_add(text, sg_candidate_phrase(&choice).text);
        add_kick_first(text, draft, &choice, &unbiased);
        if (draft->changed_line > 0 && sg_candidate_is(&choice, SG_WHOLE)) {
            sg_text_printf(text, " until line %d changes it", draft->changed_line);
        }
        sg_text_add(text,
                    draft->pitfalls.length > 0 ? ", but the compiler computes other numbers" : "");
    } else {
        sg_text_add(text, draft->fault ? "cannot be read" : "no clear reading");
    }
    sg_candidate_clear(&choice);
}

static sg_status refuse_with_list(const draft_selection *found, const char *opening,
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
        add_summary(&text, draft, hints);
        sg_free(label);
    }
    if (found->others.count > 0) {
        sg_text_printf(&text, "\nThere are further lists of numbers in %s",
                       sg_lines_phrase(&found->others).text);
    }
    sg_error_set(error, "%s", text.bytes);
    sg_text_clear(&text);
    return SG_INVALID;
}

static sg_status refuse_several(draft_selection *found, const sg_drafts *drafts,
                                const sg_evidence *standings, const char *wanted,
                                const sg_hints *hints, sg_error *error) {
    const sg_phrase opening =
        found->count == 0 ? sg_short_phrase("no table has the name or line '%.60s'", wanted)
        : wanted          ? sg_short_phrase("'%.60s' fits %d tables", wanted, found->count)
        : found->standing < SG_POSSIBLE
            ? sg_short_phrase("there is no clear table here, only these lists of numbers")
            : sg_short_phrase("there are %d tables", found->count);
    if (found->count == 0) {
        find_matches(found, drafts, standings, NULL);
    }
    if (found->count == 0) {
        return SG_FAIL(error, SG_INVALID, "there is no table here");
    }
    return refuse_with_list(found, opening.text, hints, error);
}

/* Refuses a table that the user has not picked, unless there is evidence that it is the scheme. */
static sg_status require_evidence(const draft_selection *found, const sg_table *table,
                                  const sg_provenance *provenance, const sg_hints *hints,
                                  sg_error *error) {
    const sg_draft *draft = found->items[0];
    if (draft->applied_line > 0) {
        return SG_FAIL(error, SG_INVALID,
                       "line %d applies the constants of %s in a way that splitgen cannot follow, "
                       "so it does not know in which "
                       "order they act; `--table %d` checks the constants by themselves",
                       draft->applied_line, sg_draft_lines(draft).text, draft->first_line);
    }
    const bool has_a_sum = fmin(sg_table_sum_error(table, 0), sg_table_sum_error(table, 1)) < 1e-5;
    const bool has_names =
        draft->has_long_numbers
            ? draft->has_telling_names || (hints->order > 0 && draft->naming != SG_UNNAMED)
            : hints->order > 0 && draft->count == 2 && (draft->a_row >= 0 || draft->drift_row >= 0);
    const bool looks_faulty =
        found->standing == SG_POSSIBLE &&
        ((has_names && has_a_sum) ||
         (hints->order > 0 && (provenance->is_guessed || sg_draft_has_typo(draft, hints))));
    const bool is_handed_in = draft->is_alone && !draft->is_string &&
                              (draft->has_fractions || draft->naming != SG_UNNAMED);
    if (found->standing == SG_EVIDENT || hints->words != 0 ||
        (!hints->is_language_doubtful && (is_handed_in || looks_faulty))) {
        return SG_OK;
    }
    return SG_FAIL(error, SG_INVALID,
                   "neither names nor order conditions show that %.60s in %s is a scheme%s",
                   provenance->table, sg_draft_lines(draft).text,
                   draft->is_argument && found->standing < SG_POSSIBLE
                       ? ""
                       : "; if it is one, pick it with --table NAME or --table LINE");
}

sg_status sg_drafts_to_scheme(sg_scheme *scheme, sg_provenance *provenance, const sg_drafts *drafts,
                              const char *wanted, const sg_hints *hints, sg_error *error) {
    if (drafts->count > SG_MOST_DRAFTS) {
        return SG_FAIL(error, SG_INVALID,
                       "line %d: there are more than %d lists of numbers; copy the table into a "
                       "file of its own",
                       drafts->items[SG_MOST_DRAFTS]->first_line, SG_MOST_DRAFTS);
    }
    sg_evidence standings[SG_MOST_DRAFTS];
    draft_selection found;
    sg_drafts_weigh(standings, drafts, hints);
    find_matches(&found, drafts, standings, wanted);
    if (found.count != 1) {
        return refuse_several(&found, drafts, standings, wanted, hints, error);
    }
    const sg_draft *draft = found.items[0];
    provenance->table = label_of(draft);
    if (draft->fault && !wanted && found.standing < SG_POSSIBLE && draft->is_sequence) {
        return SG_FAIL(error, SG_INVALID,
                       "there is no table here, and the calls make no clear scheme: %s",
                       draft->fault);
    }
    SG_TRY(make_scheme(scheme, provenance, draft, hints, error));
    if (wanted) {
        return SG_OK;
    }
    sg_text_add(&provenance->notes, sg_text_string(&draft->unused));
    return require_evidence(&found, &scheme->table, provenance, hints, error);
}
