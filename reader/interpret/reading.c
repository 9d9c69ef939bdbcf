#include "reader/interpret/reading.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

/* In the order of their bits. */
static const char *const words[] = {"rows", "columns",  "steps",   "gradient", "ab",      "abc",
                                    "abcd", "weights",  "adjoint", "a-first",  "b-first", "whole",
                                    "half", "mirrored", "free",    "inward",   "outward"};

static void add_words(sg_text *text, sg_reading reading, const char *between) {
    for (int bit = 0, count = 0; bit < SG_COUNT(words); bit++) {
        if (reading >> bit & 1) {
            sg_text_printf(text, "%s%s", count++ > 0 ? between : "", words[bit]);
        }
    }
}

sg_status sg_reading_parse(sg_reading *reading, const char *text, sg_error *error) {
    *reading = 0;
    do {
        const size_t length = strcspn(text, ",");
        int bit = 0;
        while (bit < SG_COUNT(words) &&
               (strlen(words[bit]) != length || strncmp(words[bit], text, length) != 0)) {
            bit++;
        }
        if (bit == SG_COUNT(words)) {
            sg_text all = {0};
            add_words(&all, ~0U, ", ");
            sg_error_set(
                error,
                "--reading has no word '%.*s'; give some of these, with commas between them: %s",
                (int)FLINT_MIN(length, 60), text, all.bytes);
            sg_text_clear(&all);
            return SG_INVALID;
        }
        *reading |= 1U << bit;
        text += length;
    } while (*text++ == ',');
    return SG_OK;
}

sg_phrase sg_reading_phrase(sg_reading reading) {
    sg_text text = {0};
    add_words(&text, reading, ",");
    const sg_phrase phrase = sg_short_phrase("%s", sg_text_string(&text));
    sg_text_clear(&text);
    return phrase;
}

static const char *meaning_of(sg_reading reading) {
    return reading & SG_AS_WEIGHTS    ? "weights of Strang steps"
           : reading & SG_AS_ADJOINT  ? "weights of a first-order method and its adjoint, in turn"
           : reading & SG_AS_AB       ? "one list a1, b1, a2, ..."
           : reading & SG_AS_ABC      ? "one list a1, b1, c1, a2, ..."
           : reading & SG_AS_ABCD     ? "one list a1, b1, c1, d1, a2, ..."
           : reading & SG_AS_GRADIENT ? "drifts, kicks and a gradient row"
           : reading & SG_AS_COLUMNS  ? "a column for each operator"
                                      : "a row for each operator";
}

static const char *extent_of(sg_reading reading) {
    return reading & SG_HALF ? "half of a symmetric table, with its middle"
           : reading & SG_MIRRORED
               ? "half of a symmetric table, all of which is repeated in reverse"
           : reading & SG_FREE
               ? "half of a symmetric table, whose middle follows from the sums being 1"
               : NULL;
}

void sg_reading_describe(sg_text *text, sg_reading reading, const sg_draft *draft) {
    const bool has_names = draft->naming != SG_BARE_GRID;
    if (has_names && reading & SG_AS_STEPS) {
        for (int i = 0; i < draft->count; i++) {
            const int row = draft->count == 2 && reading & SG_B_FIRST ? 1 - i : i;
            sg_text_printf(text, "%s%s", i > 0 ? ", then " : "in each stage ",
                           sg_draft_row_name(draft, row).text);
        }
    } else {
        sg_text_add(text, meaning_of(reading));
        if (reading & SG_B_FIRST) {
            sg_text_printf(text, ", with %s first",
                           has_names ? sg_draft_row_name(draft, 1).text : "the second");
        }
    }
    if (extent_of(reading)) {
        sg_text_printf(text, "; %s%s", extent_of(reading),
                       reading & SG_OUTWARD ? ", listed from the middle outwards" : "");
    }
}

typedef struct {
    sg_reading *items;
    int count;
} reading_list;

/* A short form of one list may begin at either end. */
static void add_forms(reading_list *all, sg_reading reading, sg_reading extents, bool is_one_list) {
    for (sg_reading extent = SG_WHOLE; extent <= SG_FREE; extent <<= 1) {
        const bool has_ends = is_one_list && extent != SG_WHOLE;
        for (int end = 0; extent & extents && end <= has_ends; end++) {
            all->items[all->count++] =
                reading | extent | (has_ends ? (sg_reading)SG_INWARD << end : 0);
        }
    }
}

enum { ANY_EXTENT = SG_WHOLE | SG_HALF | SG_MIRRORED | SG_FREE };

static void add_list_readings(reading_list *all, const sg_draft *draft) {
    if (draft->naming == SG_NAMED_LIST) {
        add_forms(all, (sg_reading)SG_AS_AB << (draft->operators - 2),
                  draft->operators == 2 ? ANY_EXTENT : SG_WHOLE, true);
        return;
    }
    const sg_reading named = draft->naming == SG_NAMED_WEIGHTS ? SG_AS_WEIGHTS
                             : draft->naming == SG_NAMED_ALPHA ? SG_AS_ADJOINT
                                                               : SG_AS_AB;
    const sg_reading meanings[] = {named,      SG_AS_AB,      SG_AS_ABC,
                                   SG_AS_ABCD, SG_AS_WEIGHTS, SG_AS_ADJOINT};
    for (int i = 0; i < SG_COUNT(meanings); i++) {
        if (i == 0 || meanings[i] != named) {
            add_forms(all, meanings[i],
                      meanings[i] & (SG_AS_ABC | SG_AS_ABCD) ? SG_WHOLE
                      : meanings[i] & SG_AS_ADJOINT          ? ANY_EXTENT & ~SG_HALF
                                                             : ANY_EXTENT,
                      true);
        }
    }
}

static void add_row_readings(reading_list *all, const sg_draft *draft, sg_reading layout,
                             int rows) {
    if (rows > 2 && rows <= SG_MAX_OPERATORS) {
        add_forms(all, layout | SG_AS_STEPS, SG_WHOLE, false);
    }
    if (rows != 2 && rows != 3) {
        return;
    }
    for (sg_reading extent = SG_WHOLE; extent <= SG_FREE; extent <<= 1) {
        for (sg_reading first = SG_A_FIRST; first <= SG_B_FIRST; first <<= 1) {
            add_forms(all, layout | first | (rows == 2 ? SG_AS_STEPS : SG_AS_GRADIENT), extent,
                      false);
        }
    }
    for (sg_reading first = SG_A_FIRST; rows == 2 && !draft->gradient.name && first <= SG_B_FIRST;
         first <<= 1) {
        add_forms(all, layout | first | SG_AS_ADJOINT, SG_WHOLE | SG_MIRRORED, false);
    }
}

int sg_draft_readings(sg_reading *readings, const sg_draft *draft) {
    reading_list all = {readings, 0};
    if (draft->is_sequence) {
        add_forms(&all,
                  draft->count == 1 ? SG_AS_WEIGHTS
                                    : SG_AS_STEPS | (draft->count == 2 ? SG_A_FIRST : 0),
                  SG_WHOLE, false);
        return all.count;
    }
    if (draft->naming == SG_BARE_GRID && draft->count > 1) {
        add_row_readings(&all, draft, SG_AS_COLUMNS, draft->rows[0].count);
        add_row_readings(&all, draft, SG_AS_ROWS, draft->count);
    } else if (draft->count > 1) {
        add_row_readings(&all, draft, 0, draft->count);
    }
    if ((draft->naming == SG_BARE_GRID || draft->count == 1) && !draft->gradient.name) {
        add_list_readings(&all, draft);
    }
    return all.count;
}

enum { MOST_STEPS = 4 * SG_MAX_COEFFICIENTS };

/* Steps in the order in which they act, with the operators in turn. */
typedef struct {
    const sg_number *values[MOST_STEPS]; /* NULL is 0 */
    const sg_number *gradients[MOST_STEPS];
    int count;
    int operators;
    sg_number *made[MOST_STEPS]; /* those that are not the draft's */
    int made_count;
    int digits;
} step_list;

static void push(step_list *list, const sg_number *value, const sg_number *gradient) {
    list->values[list->count] = value;
    list->gradients[list->count++] = gradient;
}

static bool is_zero(const sg_number *number) {
    return !number || sg_number_is_zero(number);
}

static sg_number *make(step_list *list) {
    return list->made[list->made_count++] = sg_numbers_new(1);
}

/* A sum is inexact if a term is, but only the draft's own numbers say how long entries are. */
static void add_halves(sg_number *sum, const sg_number *term, slong halves) {
    if (is_zero(term)) {
        return;
    }
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_set_si(factor, halves, 2);
    fmpq_addmul(sum->re, term->re, factor);
    fmpq_addmul(sum->im, term->im, factor);
    sum->digits = !sg_number_is_zero(sum) && (sum->digits > 0 || term->digits > 0);
    fmpq_clear(factor);
}

/* A row or a column of a draft. */
typedef struct {
    const sg_number *entries[SG_MAX_COEFFICIENTS];
    int count;
} draft_line;

static bool take_line(draft_line *taken, const sg_draft *draft, sg_reading reading,
                      sg_number_version version, int index) {
    taken->count = 0;
    const bool is_column = reading & SG_AS_COLUMNS;
    const sg_row *row = index < 0 ? &draft->gradient : &draft->rows[is_column ? 0 : index];
    const int count = is_column ? draft->count : row->count;
    for (int i = 0; i < count && count <= SG_MAX_COEFFICIENTS; i++) {
        row = is_column ? &draft->rows[i] : row;
        if (is_column && (i + 1 < count ? row->count != draft->rows[0].count
                                        : row->count > draft->rows[0].count)) {
            return false;
        }
        if (!is_column || index < row->count) {
            taken->entries[taken->count++] = &row->versions[version][is_column ? index : i];
        }
    }
    return count <= SG_MAX_COEFFICIENTS;
}

static void trim(draft_line *row, const draft_line *gradients) {
    while (row->count > 0 && is_zero(row->entries[row->count - 1]) &&
           !(gradients && row->count <= gradients->count &&
             !is_zero(gradients->entries[row->count - 1]))) {
        row->count--;
    }
}

/* Later rows may lack their last entry, as a symmetric scheme's do. */
static bool lengths_fit(const draft_line *rows, const int *order, int operators) {
    for (int i = 1; i < operators; i++) {
        if (rows[order[i]].count > rows[order[i - 1]].count ||
            rows[order[i]].count < rows[order[0]].count - 1) {
            return false;
        }
    }
    return rows[order[0]].count > 0;
}

static bool interleave(step_list *list, const sg_draft *draft, sg_reading reading,
                       sg_number_version version) {
    draft_line rows[SG_MAX_OPERATORS + 1] = {0};
    const int given = reading & SG_AS_COLUMNS ? draft->rows[0].count : draft->count;
    const int operators = reading & SG_AS_GRADIENT ? 2 : given;
    for (int i = 0; i < given; i++) {
        if (!take_line(&rows[i], draft, reading, version, i)) {
            return false;
        }
    }
    draft_line *gradients =
        reading & SG_AS_GRADIENT || draft->gradient.name ? &rows[operators] : NULL;
    const int kicks = draft->drift_row == 1 ? 0 : 1;
    if (draft->gradient.name && (given != 2 || !take_line(gradients, draft, 0, version, -1))) {
        return false;
    }
    const int order[] = {(reading & SG_B_FIRST) != 0, !(reading & SG_B_FIRST), 2, 3};
    for (int i = 0;
         i < operators && (!(reading & SG_WHOLE) || !lengths_fit(rows, order, operators)); i++) {
        trim(&rows[order[operators - 1 - i]], order[operators - 1 - i] == kicks ? gradients : NULL);
    }
    if (gradients) {
        trim(gradients, NULL);
    }
    if (!lengths_fit(rows, order, operators) || rows[order[0]].count > SG_MAX_STAGES + 1 ||
        (gradients && gradients->count > rows[kicks].count)) {
        return false;
    }
    list->operators = operators;
    for (int i = 0; i / operators < rows[order[i % operators]].count; i++) {
        const int stage = i / operators;
        const bool has_gradient =
            gradients && order[i % operators] == kicks && stage < gradients->count;
        push(list, rows[order[i % operators]].entries[stage],
             has_gradient ? gradients->entries[stage] : NULL);
    }
    return true;
}

static bool flatten(step_list *list, const sg_draft *draft, sg_reading reading,
                    sg_number_version version) {
    list->operators = reading & SG_AS_ABCD ? 4 : reading & SG_AS_ABC ? 3 : 2;
    for (int i = 0; i < draft->count; i++) {
        for (int k = 0; k < draft->rows[i].count; k++) {
            if (list->count == SG_MAX_COEFFICIENTS) {
                return false;
            }
            push(list, &draft->rows[i].versions[version][k], NULL);
        }
    }
    while (!(reading & SG_WHOLE) && list->count > 0 && is_zero(list->values[list->count - 1])) {
        list->count--;
    }
    for (int i = 0; reading & SG_OUTWARD && i < list->count / 2; i++) {
        const sg_number *first = list->values[i];
        list->values[i] = list->values[list->count - 1 - i];
        list->values[list->count - 1 - i] = first;
    }
    /* A list that counts from 1 may have a zero in front. */
    while (reading & SG_OUTWARD && list->count > 0 && is_zero(list->values[list->count - 1])) {
        list->count--;
    }
    return list->count >= (reading & SG_AS_ONE_LIST && reading & SG_WHOLE ? list->operators : 1);
}

/* Appends (1 - twice the sum of every `stride`-th step before it) * halves / 2. */
static void push_middle(step_list *list, int stride, slong halves) {
    sg_number *middle = make(list);
    fmpq_set_si(middle->re, halves, 2);
    for (int i = list->count - stride; i >= 0; i -= stride) {
        add_halves(middle, list->values[i], -2 * halves);
    }
    const double noise = list->digits >= 4 ? pow(10, 2 - FLINT_MIN(list->digits, 14)) : 0;
    push(list, hypot(sg_number_re(middle), sg_number_im(middle)) > noise ? middle : NULL, NULL);
}

static void mirror(step_list *list, int skipped) {
    for (int i = list->count - 1 - skipped; i >= 0; i--) {
        push(list, list->values[i], list->gradients[i]);
    }
}

static const sg_number *doubled(step_list *list, const sg_number *number) {
    sg_number *sum = make(list);
    add_halves(sum, number, 4);
    return sum;
}

static bool is_palindrome(const step_list *list) {
    for (int i = 0; i < list->count / 2; i++) {
        const sg_number *last = list->values[list->count - 1 - i];
        if (!sg_number_equal(list->values[i], last)) {
            return false;
        }
    }
    return list->count >= 3;
}

static bool complete(step_list *list, sg_reading reading) {
    const bool is_weights = reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT);
    if (reading & SG_WHOLE) {
        return true;
    }
    /* What is symmetric already is whole, at whatever scale. */
    if (!is_weights && is_palindrome(list)) {
        return false;
    }
    if (reading & SG_FREE) {
        push_middle(list, is_weights ? 1 : 2, reading & SG_AS_WEIGHTS ? 2 : 1);
    }
    /* Nothing was left out; and around a zero, an error in the last entry would cancel. */
    if (reading & SG_FREE && !list->values[list->count - 1]) {
        return false;
    }
    if (reading & SG_FREE && !is_weights) {
        push_middle(list, 2, 2);
        /* Where only the very middle was left out, the two steps around this zero are one. */
        if (!list->values[list->count - 1]) {
            list->count--;
            reading |= SG_MIRRORED;
        }
    }
    const int last = list->count - 1;
    if (reading & SG_MIRRORED && !is_weights) {
        list->values[last] = doubled(list, list->values[last]);
        list->gradients[last] = doubled(list, list->gradients[last]);
    }
    mirror(list, !(reading & SG_AS_ADJOINT) && !(reading & SG_MIRRORED && is_weights));
    return true;
}

/* Strang steps share their outer flows; a method and its adjoint share A and B in turn. */
static bool multiply_out(step_list *list, sg_reading reading) {
    const int count = list->count;
    if (count > 2 * SG_MAX_STAGES || (reading & SG_AS_ADJOINT && count % 2 != 0)) {
        return false;
    }
    const sg_number *weights[2 * SG_MAX_STAGES + 2] = {0};
    for (int i = 0; i < count; i++) {
        weights[i + 1] = list->values[i];
    }
    list->count = 0;
    for (int i = 0; i <= count; i++) {
        sg_number *shared = make(list);
        add_halves(shared, weights[i], reading & SG_AS_WEIGHTS ? 1 : 2);
        add_halves(shared, weights[i + 1], reading & SG_AS_WEIGHTS ? 1 : 2);
        if (reading & SG_AS_ADJOINT && shared->digits > 0) {
            shared->digits = FLINT_MAX(weights[i] ? weights[i]->digits : 0,
                                       weights[i + 1] ? weights[i + 1]->digits : 0);
        }
        push(list, shared, NULL);
        if (reading & SG_AS_WEIGHTS && i < count) {
            push(list, weights[i + 1], NULL);
        }
    }
    return true;
}

static bool lay_out(sg_table *table, const step_list *list, bool has_gradient, bool begins_with_b) {
    /* A zero in front would only make an empty stage. */
    const int shift = !begins_with_b ? 0
                      : is_zero(list->values[0]) && is_zero(list->gradients[0]) && list->count > 1
                          ? -1
                          : 1;
    const int stages = (list->count + shift - 1) / list->operators + 1;
    if (stages > SG_MAX_STAGES) {
        return false;
    }
    sg_table_init_under(table, list->operators, stages,
                        &(sg_structure){.kind = has_gradient ? SG_RKN : SG_ANY_OPERATORS,
                                        .has_gradient = has_gradient});
    for (int i = shift < 0; i < list->count; i++) {
        if (list->values[i]) {
            sg_number_set(&table->coefficients[i + shift], list->values[i]);
        }
        if (!is_zero(list->gradients[i])) {
            sg_number_set(&sg_table_gradients(table)[(i + shift) / 2], list->gradients[i]);
        }
    }
    return true;
}

bool sg_draft_complete(sg_table *table, const sg_draft *draft, sg_reading reading,
                       sg_number_version version, bool begins_with_b) {
    *table = (sg_table){0};
    step_list *list = SG_NEW(step_list, 1);
    const bool has_rows = reading & (SG_AS_STEPS | SG_A_FIRST | SG_B_FIRST);
    bool is_made = (has_rows ? interleave : flatten)(list, draft, reading, version);
    for (int i = 0; i < list->count; i++) {
        list->digits = FLINT_MAX(list->digits, list->values[i]->digits);
    }
    is_made = is_made && complete(list, reading) &&
              (!(reading & (SG_AS_WEIGHTS | SG_AS_ADJOINT)) || multiply_out(list, reading)) &&
              lay_out(table, list, reading & SG_AS_GRADIENT || draft->gradient.name, begins_with_b);
    for (int i = 0; i < list->made_count; i++) {
        sg_numbers_free(list->made[i], 1);
    }
    sg_free(list);
    return is_made;
}
