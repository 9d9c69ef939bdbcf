#include "reader/interpret/reading.h"

#include "base/memory.h"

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
    sg_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s", sg_text_string(&text));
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
    return reading & SG_HALF       ? "half of a symmetric table, with its middle"
           : reading & SG_MIRRORED ? "half of a symmetric table, all of it repeated"
           : reading & SG_FREE     ? "half of a symmetric table, whose middle the sums give"
                                   : NULL;
}

void sg_reading_describe(sg_text *text, sg_reading reading, const sg_draft *draft) {
    const bool has_names = draft->naming != SG_GRID;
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
} collection;

/* A short form of one list may begin at either end. */
static void add_forms(collection *all, sg_reading reading, sg_reading extents, bool is_one_list) {
    for (sg_reading extent = SG_WHOLE; extent <= SG_FREE; extent <<= 1) {
        const bool has_ends = is_one_list && extent != SG_WHOLE;
        for (int end = 0; extent & extents && end <= has_ends; end++) {
            all->items[all->count++] =
                reading | extent | (has_ends ? (sg_reading)SG_INWARD << end : 0);
        }
    }
}

enum { ANY_EXTENT = SG_WHOLE | SG_HALF | SG_MIRRORED | SG_FREE };

static void add_list_readings(collection *all, const sg_draft *draft) {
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

static void add_row_readings(collection *all, const sg_draft *draft, sg_reading layout, int rows) {
    if (rows > 2 && rows <= SG_MAX_OPERATORS) {
        add_forms(all, layout | SG_AS_STEPS, SG_WHOLE, false);
    }
    if (rows != 2 && rows != 3) {
        return;
    }
    const sg_reading last = draft->naming == SG_IN_ORDER ? SG_A_FIRST : SG_B_FIRST;
    for (sg_reading extent = SG_WHOLE; extent <= SG_FREE; extent <<= 1) {
        for (sg_reading first = SG_A_FIRST; first <= last; first <<= 1) {
            if (rows == 2 || draft->naming != SG_IN_ORDER) {
                add_forms(all, layout | first | (rows == 2 ? SG_AS_STEPS : SG_AS_GRADIENT), extent,
                          false);
            }
        }
    }
    for (sg_reading first = SG_A_FIRST; rows == 2 && !draft->gradient.name && first <= last;
         first <<= 1) {
        add_forms(all, layout | first | SG_AS_ADJOINT, SG_WHOLE | SG_MIRRORED, false);
    }
}

int sg_draft_readings(sg_reading *readings, const sg_draft *draft) {
    collection all = {readings, 0};
    if (draft->naming == SG_GRID && draft->count > 1) {
        add_row_readings(&all, draft, SG_AS_COLUMNS, draft->rows[0].count);
        add_row_readings(&all, draft, SG_AS_ROWS, draft->count);
    } else if (draft->count > 1) {
        add_row_readings(&all, draft, 0, draft->count);
    }
    if ((draft->naming == SG_GRID || draft->count == 1) && !draft->gradient.name) {
        add_list_readings(&all, draft);
    }
    return all.count;
}
