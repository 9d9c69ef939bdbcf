/* Turns evaluated lists into the rows of a draft, and records from which variables each draft
 * comes. */
#include "reader/extract/extraction.h"

#include "base/memory.h"
#include "scheme/analysis/rounding.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { IRRATIONAL_DIGITS = 40, MOST_IRRATIONAL_DIGITS = SG_ROOT_DIGITS - 10, MOST_PITFALLS = 4 };

/* What is left of an irrational number that cancels. */
static const double irrational_noise = 1e-50;

/* What the entries of a table have in common. */
typedef struct {
    sg_draft *draft;
    sg_arena *arena;
    int digits; /* of the longest literal */
    bool has_irrational;
    bool has_fraction;
    const sg_value *plain;  /* an entry that is no multiple of the step size */
    const sg_value *scaled; /* and one that is */
    int pitfalls;
    sg_lines rounded_lines;
} entry_summary;

static int length_of(const sg_value *list) {
    return list->kind == SG_LIST ? list->count : 1;
}

static const sg_value *entry_of(const sg_value *list, int index) {
    return list->kind == SG_LIST ? list->items[index] : list;
}

static void refuse_entry(const entry_summary *all, const char *name, const sg_value *entry) {
    const sg_value *unknown = sg_value_as_unknown(all->arena, entry);
    all->draft->is_syntax_error |= !all->draft->fault && unknown->is_syntax_error;
    sg_draft_fail(all->draft, unknown->line, "%s, so %s%.60s cannot be read; write the numbers out",
                  unknown->text, *name ? "" : "the list", name);
}

static void inspect(entry_summary *all, const sg_named_list *row, bool is_gradient) {
    for (int i = 0; i < length_of(row->list); i++) {
        const sg_value *entry = entry_of(row->list, i);
        const bool is_scaled = entry->kind == SG_SCALAR && entry->power == (is_gradient ? 3 : 1) &&
                               sg_name_may_be_step(entry->text);
        if (!is_scaled && !sg_value_is_constant(entry)) {
            refuse_entry(all, row->name, entry);
            continue;
        }
        if (is_scaled && all->scaled && strcmp(all->scaled->text, entry->text) != 0) {
            refuse_entry(all, row->name, entry);
        }
        if (!sg_number_is_zero(entry->meant) && !is_gradient) {
            *(is_scaled ? &all->scaled : &all->plain) = entry;
        }
        all->digits = FLINT_MAX(all->digits, entry->meant->digits);
        all->has_irrational |= entry->is_irrational;
        all->has_fraction |= !fmpz_is_one(fmpq_denref(entry->meant->re));
    }
}

static void set_entry(sg_number *number, const sg_number *value, const entry_summary *all,
                      bool is_irrational) {
    sg_number_set(number, value);
    if (!is_irrational) {
        return;
    }
    acb_t ball;
    acb_init(ball);
    sg_number_get_acb(ball, value, 4 * SG_ROOT_DIGITS);
    if (fabs(sg_number_re(value)) < irrational_noise) {
        arb_zero(acb_realref(ball));
    }
    if (fabs(sg_number_im(value)) < irrational_noise) {
        arb_zero(acb_imagref(ball));
    }
    sg_number_set_acb(number, ball,
                      all->digits >= SG_LONG_DIGITS ? FLINT_MIN(all->digits, MOST_IRRATIONAL_DIGITS)
                                                    : IRRATIONAL_DIGITS);
    acb_clear(ball);
}

/* Rounding to single precision is no mistake where the author chose it, or wrote no more digits. */
static bool has_pitfall(entry_summary *all, const sg_value *entry) {
    const sg_pitfall *pitfall = entry->pitfall;
    const bool is_short =
        all->digits <= FLT_DECIMAL_DIG &&
        all->digits >= (all->has_irrational ? SG_LONG_DIGITS : SG_LEAST_ROUNDED_DIGITS);
    if (!pitfall || (!pitfall->is_rounding && sg_number_equal(entry->seen, entry->meant))) {
        return false;
    }
    if (all->arena->is_exact) {
        if (all->pitfalls == 0 && !(pitfall->is_rounding && is_short)) {
            all->pitfalls++;
            sg_remark(&all->draft->notes,
                      "the numbers are read exactly, but a compiler would differ (`--language` "
                      "reads them so); %s",
                      pitfall->message);
        }
        return false;
    }
    if (pitfall->is_rounding && (is_short || entry->is_single_by_choice)) {
        sg_remark(&all->draft->notes, "the program keeps these numbers in single precision, about "
                                      "7 digits; they are read as written");
        return false;
    }
    if (pitfall->is_rounding ? all->rounded_lines.count == 0 : all->pitfalls < MOST_PITFALLS) {
        const size_t before = all->draft->pitfalls.length;
        sg_remark(&all->draft->pitfalls, "%s", pitfall->message);
        all->pitfalls += all->draft->pitfalls.length > before;
    }
    if (pitfall->is_rounding) {
        sg_lines_add(&all->rounded_lines, pitfall->line);
    }
    return true;
}

static void fill_row(entry_summary *all, sg_row *row, const sg_value *list) {
    for (int i = 0; i < row->count; i++) {
        const sg_value *entry = entry_of(list, i);
        set_entry(&row->versions[SG_MEANT][i], entry->meant, all, entry->is_irrational);
        if (has_pitfall(all, entry)) {
            set_entry(&row->versions[SG_SEEN][i], entry->seen, all,
                      entry->is_irrational && !entry->pitfall->is_rounding);
        } else {
            sg_number_set(&row->versions[SG_SEEN][i], &row->versions[SG_MEANT][i]);
        }
        if (entry->assumption) {
            sg_remark(&all->draft->notes, "%s", entry->assumption);
        }
        all->arena->work += 1 + (long)fmpq_height_bits(entry->meant->re) / FLINT_BITS;
    }
}

void sg_draft_fill(sg_draft *draft, sg_arena *arena, const sg_named_list *rows, int count,
                   const sg_named_list *gradient) {
    entry_summary all = {.draft = draft, .arena = arena};
    for (int i = 0; i < count + (gradient != NULL); i++) {
        inspect(&all, i < count ? &rows[i] : gradient, i == count);
    }
    if (all.plain && all.scaled && all.scaled->cause) {
        refuse_entry(&all, rows[0].name, all.scaled);
    } else if (all.plain && all.scaled) {
        sg_draft_fail(draft, all.scaled->line,
                      "only some entries are multiples of '%.60s', which is the step size or has "
                      "no known value; write the numbers out",
                      all.scaled->text);
    }
    draft->has_long_numbers = all.digits >= SG_LONG_DIGITS || all.has_irrational;
    draft->has_fractions = all.has_fraction;
    for (int i = 0; i < count; i++) {
        sg_row *row =
            sg_draft_add_row(draft, rows[i].name, draft->fault ? 0 : length_of(rows[i].list));
        fill_row(&all, row, rows[i].list);
    }
    if (gradient && !draft->fault) {
        sg_row_init(&draft->gradient, gradient->name, length_of(gradient->list));
        fill_row(&all, &draft->gradient, gradient->list);
    }
    if (all.rounded_lines.count > 1) {
        sg_remark(&draft->pitfalls, "numbers are rounded in this way in %s",
                  sg_lines_phrase(&all.rounded_lines).text);
    }
}

static void note_history(sg_draft *draft, const sg_environment *env, const sg_variable *variable) {
    const char *name = sg_name_tail(variable->name);
    if (variable->changed_line > 0) {
        draft->changed_line =
            variable->is_only_scaled ? draft->changed_line : variable->changed_line;
        sg_remark(&draft->notes,
                  "line %d changes %.60s in a way that splitgen cannot follow; its value before "
                  "that line is read",
                  variable->changed_line, name);
    } else if (variable->handed_line > 0 && variable->value->kind == SG_LIST) {
        sg_remark(&draft->notes, "line %d gives %.60s to %.60s(), which is not followed",
                  variable->handed_line, name, variable->handed_to);
    }
    if (variable->overwritten_line > 0 && sg_is_in(env, SG_PLAIN_TEXT)) {
        draft->is_syntax_error |= !draft->fault;
        sg_draft_fail(draft, variable->overwritten_line, "%.60s is given a second value; keep one",
                      name);
    } else if (variable->overwritten_line > 0) {
        sg_remark(&draft->notes, "line %d overwrites a value that %.60s was given before",
                  variable->overwritten_line, name);
    }
}

void sg_extraction_add(sg_extraction *extraction, sg_draft *draft) {
    const sg_environment *env = extraction->env;
    const char *title = env->scopes[env->variables[draft->holders[0]]->scope].title;
    draft->title = title && strcmp(title, draft->rows[0].name) != 0 ? sg_strdup(title) : NULL;
    int replaced = 0;
    int replaced_line = 0;
    for (int i = 0; i < draft->holder_count; i++) {
        const sg_variable *variable = env->variables[draft->holders[i]];
        note_history(draft, env, variable);
        replaced += variable->replaced_line > 0;
        replaced_line = FLINT_MAX(replaced_line, variable->replaced_line);
    }
    /* Where all of a table is set anew, there are two tables; where a part is, neither is whole. */
    if (replaced > 0 && replaced < draft->holder_count && draft->changed_line == 0) {
        draft->changed_line = replaced_line;
    }

    sg_drafts_add(extraction->drafts, draft);
}
