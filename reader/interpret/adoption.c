#include "reader/interpret/adoption.h"

#include "base/memory.h"
#include "reader/interpret/completion.h"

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

static sg_status take_seen(sg_table *table, const sg_draft *draft, const sg_candidate *taken,
                           sg_error *error) {
    if (!sg_draft_complete(table, draft, taken->reading, SG_SEEN, taken->begins_with_b)) {
        const char *pitfalls = sg_text_string(&draft->pitfalls);
        return SG_FAIL(error, SG_INVALID,
                       "as the compiler sees them, the numbers make no table: %.*s",
                       (int)FLINT_MAX(draft->pitfalls.length, 1) - 1, pitfalls);
    }
    return check_limits(table, draft->first_line, error);
}

static sg_status adopt_pair(sg_scheme *scheme, const sg_draft *draft, sg_reading main,
                            const sg_hints *hints, sg_error *error) {
    const sg_hints alike = {.words = hints->words & main & (SG_A_FIRST | SG_B_FIRST)
                                         ? main & (SG_A_FIRST | SG_B_FIRST)
                                         : 0,
                            .order = 1,
                            .tolerance = hints->tolerance};
    sg_choice choice;
    sg_status status = sg_draft_choose(&choice, draft->pair, &alike, error);
    if (status == SG_OK) {
        scheme->pair_kind = draft->pair_kind;
        status = take_seen(&scheme->pair, draft->pair, &choice.taken, error);
    }
    sg_choice_clear(&choice);
    SG_TRY(status);
    if (scheme->pair.operators != scheme->table.operators ||
        scheme->pair.structure.has_gradient > scheme->table.structure.has_gradient) {
        return SG_FAIL(error, SG_INVALID,
                       "the scheme has %d rows and the associated one %d; give both the same",
                       sg_frame_letters(sg_table_frame(&scheme->table)),
                       sg_frame_letters(sg_table_frame(&scheme->pair)));
    }
    sg_table_set_structure(&scheme->pair, &scheme->table.structure);
    return SG_OK;
}

static void name_operators(sg_text *text, const sg_draft *draft, const sg_candidate *taken) {
    const bool has_rows = taken->reading & (SG_AS_STEPS | SG_AS_GRADIENT);
    const int operators = taken->table.operators;
    if (!has_rows || draft->naming == SG_GRID) {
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

static void tell_reading(sg_provenance *provenance, const sg_draft *draft, sg_choice *choice,
                         const sg_hints *hints) {
    sg_candidate *taken = &choice->taken;
    const bool is_plain = !choice->reason && (taken->reading & (SG_WHOLE | SG_B_FIRST)) == SG_WHOLE;
    if (!is_plain || !draft->is_sheet) {
        sg_text text = {0};
        sg_reading_describe(&text, taken->reading, draft);
        name_operators(&text, draft, taken);
        sg_remark(&provenance->notes, "%s%s%s: %s", draft->is_sheet ? "" : provenance->table,
                  draft->is_sheet ? "" : " in ", sg_draft_lines(draft).text, text.bytes);
        sg_text_clear(&text);
    }
    if (choice->reason) {
        sg_remark(&provenance->notes, "this is a guess (--reading %s): %s",
                  provenance->reading.text, choice->reason);
    }
    if (taken->may_exchange && hints->structure == SG_ANY_OPERATORS &&
        !(is_plain && draft->is_sheet)) {
        sg_candidate_measure(taken, hints->tolerance);
        if (taken->exchanged_rkn_order > taken->rkn_order) {
            sg_remark(&provenance->notes,
                      "if the first to act is a kick, the table has order %d; --structure rkn "
                      "reads it so",
                      taken->exchanged_rkn_order);
        }
    }
    sg_text_add(&provenance->notes, sg_text_string(&choice->rivals));
    sg_text_add(&provenance->notes, sg_text_string(&draft->notes));
}

/* Of a table that the program goes on to change, only a short form is taken: the change completes
 * it. */
static sg_status mind_change(sg_status status, const sg_draft *draft, const sg_candidate *taken,
                             sg_error *error) {
    if (status == SG_OK && !sg_candidate_is(taken, SG_WHOLE)) {
        return SG_OK;
    }
    if (status == SG_OK) {
        sg_error_set(error, "--reading %s takes it", sg_reading_phrase(taken->reading).text);
    }
    sg_error_prefix(error,
                    "line %d changes the table in a way that is not followed; write the final "
                    "numbers out. As it was before",
                    draft->changed_line);
    return SG_INVALID;
}

sg_status sg_draft_adopt(sg_scheme *scheme, sg_provenance *provenance, const sg_draft *draft,
                         const sg_hints *hints, sg_error *error) {
    sg_choice choice;
    sg_status status = sg_draft_choose(&choice, draft, hints, error);
    if (draft->changed_line > 0 && !draft->fault && hints->words == 0) {
        status = mind_change(status, draft, &choice.taken, error);
    }
    if (status == SG_OK) {
        status = take_seen(&scheme->table, draft, &choice.taken, error);
    }
    if (status == SG_OK && draft->pair) {
        status = adopt_pair(scheme, draft, choice.taken.reading, hints, error);
    }
    if (status == SG_OK) {
        provenance->first_line = draft->first_line;
        provenance->last_line = draft->last_line;
        provenance->reading = sg_reading_phrase(choice.taken.reading);
        provenance->is_guessed = choice.reason != NULL;
        tell_reading(provenance, draft, &choice, hints);
        sg_text_add(&provenance->pitfalls, sg_text_string(&draft->pitfalls));
        sg_text_add(&provenance->pitfalls,
                    draft->pair ? sg_text_string(&draft->pair->pitfalls) : "");
    }
    if (status == SG_OK && draft->pitfalls.length > 0) {
        sg_table_init_copy(&provenance->meant, &choice.taken.table);
    }
    sg_choice_clear(&choice);
    return status;
}
