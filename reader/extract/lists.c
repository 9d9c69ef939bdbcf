/* Finds the tables that are written as lists of numbers. Lists belong to one table if their names
 * say so, or if they are neighbours of about one length. */
#include "reader/extract/extraction.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Lists whose names differ in one word alone, by the role of that word. */
typedef struct {
    sg_named_value *members[SG_ROLE_WEIGHTS + 1];
    int count;
    const char *stem; /* the rest of their names */
} name_match;

/* How many named values may lie between the rows of a table. */
enum { NAME_REACH = 400 };

/* The place of the one word in which two names differ; else -1. */
static int differing_word(const sg_name_words *first, const sg_name_words *second) {
    int place = -1;
    for (int i = 0; i < first->count && first->count == second->count; i++) {
        if (strcmp(first->items[i], second->items[i]) != 0) {
            if (place >= 0) {
                return -1;
            }
            place = i;
        }
    }
    return place;
}

/* The name without one of its words, spelled as it was. */
static const char *stem_of(sg_arena *arena, const char *name, const sg_name_words *words,
                           int place) {
    const char *at = name;
    for (int i = 0; i <= place && at; i++) {
        at = strcasestr(at + (i > 0 ? strlen(words->items[i - 1]) : 0), words->items[i]);
    }
    if (!at) {
        return name;
    }
    const char *rest = at + strlen(words->items[place]);
    const bool ends = *rest == '\0';
    return sg_arena_format(arena, "%.*s%s",
                           (int)(at - name) - (ends && at > name && strchr("_.", at[-1])), name,
                           rest + (!ends && strchr("_.", *rest)));
}

static bool is_letter(sg_row_role role) {
    return role >= SG_ROLE_A && role <= SG_ROLE_D;
}

/* Beside a and b, g is a gradient; alone it is short for gamma. */
static sg_row_role role_in_group(const char *word) {
    const sg_row_role role = strcmp(word, "g") == 0 ? SG_ROLE_GRADIENT : sg_word_role(word);
    return role <= SG_ROLE_GRADIENT ? role : SG_ROLE_NONE;
}

static bool may_join(const sg_named_value *first, const sg_named_value *other, sg_row_role role,
                     bool mixes) {

    if (other->kind == SG_HOLDS_SCALAR) {
        return mixes && first->kind == SG_HOLDS_ROW && role <= SG_ROLE_B && !other->value->is_bare;
    }
    return other->kind == first->kind && (mixes || other->is_family == first->is_family);
}

static name_match match_at(sg_arena *arena, const sg_named_values *values, int first,
                           const sg_name_words *words, int place, bool mixes) {
    name_match match = {0};
    const sg_row_role own = role_in_group(words->items[place]);
    match.members[own] = &values->items[first];
    for (int i = FLINT_MAX(first - NAME_REACH, 0); i < values->count && i < first + NAME_REACH;
         i++) {
        sg_named_value *other = &values->items[i];
        if (other->section != values->items[first].section || other->is_taken ||
            (other->kind == SG_HOLDS_SCALAR && !mixes)) {
            continue;
        }
        sg_name_words others;
        sg_name_split(&others, other->name);
        arena->work += i % 4 == 0;
        const sg_row_role role = differing_word(words, &others) == place
                                     ? role_in_group(others.items[place])
                                     : SG_ROLE_NONE;
        const bool is_alike =
            role == SG_ROLE_GRADIENT || (is_letter(role) == is_letter(own) && (mixes || i > first));
        if (role != SG_ROLE_NONE && is_alike && !match.members[role] &&
            may_join(&values->items[first], other, role, mixes)) {
            match.members[role] = other;
        }
    }
    return match;
}

/* Rows come as a, b, ...; as c and d; or as drifts and kicks. */
static bool keep_complete_set(name_match *match) {
    sg_named_value **members = match->members;
    const bool has_a_and_b = members[SG_ROLE_A] && members[SG_ROLE_B];
    if (has_a_and_b) {
        members[members[SG_ROLE_C] ? SG_ROLE_GRADIENT : SG_ROLE_D] = NULL;
    } else {
        members[SG_ROLE_A] = members[SG_ROLE_B] = NULL;
    }
    for (sg_row_role role = SG_ROLE_A; role <= SG_ROLE_GRADIENT; role++) {
        match->count += members[role] != NULL;
    }
    return has_a_and_b || (members[SG_ROLE_C] && members[SG_ROLE_D]) ||
           (members[SG_ROLE_DRIFT] && members[SG_ROLE_KICK]);
}

/* The largest match of names that begins with the value `first`. With `mixes`, it may have both
 * arrays and families, and a or b may be a single number. The count is below 2 if there is none. */
static name_match match_names(sg_arena *arena, const sg_named_values *values, int first,
                              bool mixes) {
    const sg_named_value *named = &values->items[first];
    sg_name_words words;
    sg_name_split(&words, named->name);
    name_match best = {0};
    for (int place = words.count - 1; place >= 0; place--) {
        const sg_row_role role = role_in_group(words.items[place]);
        if (role == SG_ROLE_NONE || role == SG_ROLE_GRADIENT) {
            continue;
        }
        name_match match = match_at(arena, values, first, &words, place, mixes);
        if (keep_complete_set(&match) && match.members[role] && match.count > best.count) {
            best = match;
            best.stem = stem_of(arena, named->name, &words, place);
        }
    }
    return best;
}

/* The name without its word for a part, or itself. */
static const char *without_part(sg_arena *arena, const char *name, const char *part) {
    sg_name_words words;
    sg_name_split(&words, name);
    const int place = sg_name_find_word(name, part);
    return place >= 0 ? stem_of(arena, name, &words, place) : name;
}

/* Adds each list of imaginary parts, as a_im, to that of the real ones. */
static void join_complex_parts(sg_arena *arena, const sg_named_values *values) {
    for (int i = 0; i < values->count && !sg_arena_is_exhausted(arena); i++) {
        sg_named_value *imaginary = &values->items[i];
        const char *stem = imaginary->kind == SG_HOLDS_ROW
                               ? without_part(arena, imaginary->name, SG_IMAGINARY_WORDS)
                               : imaginary->name;
        for (int k = FLINT_MAX(i - NAME_REACH, 0);
             stem != imaginary->name && k < values->count && k < i + NAME_REACH; k++) {
            sg_named_value *real = &values->items[k];
            if (real->kind == SG_HOLDS_ROW && real->section == imaginary->section &&
                !real->is_taken &&
                strcmp(without_part(arena, real->name, SG_REAL_WORDS), stem) == 0) {
                const sg_value *unit = sg_value_imaginary(arena, 1);
                const sg_value *parts = sg_value_combine(arena, '*', unit, imaginary->value);
                real->value = sg_value_combine(arena, '+', real->value, parts);
                real->name = stem;
                real->last_line = FLINT_MAX(real->last_line, imaginary->last_line);
                imaginary->is_taken = true;
                break;
            }
        }
    }
}

typedef struct {
    sg_named_value *rows[SG_MAX_OPERATORS + 1]; /* the last may be a gradient */
    int count;
    bool has_gradient;
    const char *name; /* NULL: after the rows */
    sg_naming naming;
    int a_row;
    int drift_row;
} row_group;

static int members_of(const row_group *rows) {
    return rows->count + rows->has_gradient;
}

static sg_draft *begin_draft(sg_arena *arena, const row_group *rows, const char *suffix) {
    /* To --table, digits alone are a line. */
    const bool has_name = rows->name && rows->name[strspn(rows->name, "0123456789")] != '\0';
    const char *name = has_name ? rows->name : rows->rows[0]->name;
    for (int i = 1; i < rows->count && !has_name; i++) {
        name = sg_arena_format(arena, "%.60s,%.60s", name, rows->rows[i]->name);
    }
    sg_draft *draft =
        sg_draft_new(sg_arena_format(arena, "%.70s%s", strcmp(name, ",") == 0 ? "" : name, suffix),
                     rows->rows[0]->first_line, 0);
    for (int i = 0; i < members_of(rows); i++) {
        const sg_named_value *named = rows->rows[i];
        draft->first_line = FLINT_MIN(draft->first_line, named->first_line);
        draft->last_line = FLINT_MAX(draft->last_line, named->last_line);
        draft->is_family |= named->is_family;
        if (named->callee) {
            draft->is_argument = true;
            sg_remark(&draft->notes, "the numbers are given to %.60s(), which is not followed",
                      named->callee);
        }
        if (named->kind == SG_HOLDS_ROW && named->value->base > 1) {
            sg_draft_fail(draft, named->first_line,
                          "%.60s begins at %d, and the entries before it are missing; write 0 "
                          "where one is zero",
                          named->name, named->value->base);
        }
    }
    draft->naming = rows->naming;
    draft->a_row = rows->a_row;
    draft->drift_row = rows->drift_row;
    return draft;
}

static sg_draft *keep(sg_extraction *extraction, const row_group *rows, sg_draft *draft) {
    for (int i = 0; i < members_of(rows); i++) {
        rows->rows[i]->is_taken = true;
        sg_draft_add_holders(draft, rows->rows[i]->variables, rows->rows[i]->variable_count);
    }
    sg_extraction_add(extraction, draft);
    return draft;
}

/* From the whole lists; or, unless `line` is negative, from that line of each matrix. */
static sg_draft *add_table(sg_extraction *extraction, const row_group *rows, int line) {
    sg_arena *arena = &extraction->env->arena;
    sg_draft *draft = begin_draft(
        arena, rows,
        line < 0 ? "" : sg_arena_format(arena, ".%d", rows->rows[0]->value->base + line));
    sg_named_list lists[SG_MAX_OPERATORS + 1] = {0};
    for (int i = 0; i < members_of(rows); i++) {
        const sg_value *value = rows->rows[i]->value;
        lists[i] = (sg_named_list){rows->rows[i]->name, line < 0 ? value : value->items[line]};
    }
    if (line >= 0) {
        const sg_value *first = rows->rows[0]->value->items[line];
        draft->first_line = FLINT_MAX(draft->first_line, first->items[0]->line);
        draft->last_line = FLINT_MAX(draft->first_line, first->items[first->count - 1]->line);
    }
    sg_draft_fill(draft, arena, lists, rows->count,
                  rows->has_gradient ? &lists[rows->count] : NULL);
    /* Many lists are called w, x or v; few are called a and b, or drift and kick, and sum to 1. */
    draft->has_telling_names =
        rows->naming == SG_LETTERS || rows->naming == SG_NAMED_LIST ||
        (rows->drift_row >= 0 && strcasestr(rows->rows[1 - rows->drift_row]->name, "kick"));
    if (rows->naming == SG_NAMED_LIST) {
        draft->operators =
            2 + (int)sg_name_role(rows->rows[0]->name, SG_ROLE_AB, SG_ROLE_ABCD) - SG_ROLE_AB;
    }
    return keep(extraction, rows, draft);
}

/* Matrices with matching names hold a table in each line. */
static void keep_all(sg_extraction *extraction, const row_group *rows) {
    sg_environment *env = extraction->env;
    int lines = SG_MOST_ITEMS;
    for (int i = 0; i < members_of(rows); i++) {
        lines = rows->rows[i]->kind == SG_HOLDS_MATRIX
                    ? FLINT_MIN(lines, rows->rows[i]->value->count)
                    : 0;
        if (lines == 0) {
            add_table(extraction, rows, -1);
            return;
        }
    }
    for (int line = 0; line < lines && !sg_arena_is_exhausted(&env->arena); line++) {
        add_table(extraction, rows, line);
    }
}

static row_group group_of_match(const name_match *match) {
    const bool has_letters = !match->members[SG_ROLE_DRIFT];
    row_group rows = {.name = match->stem,
                      .naming = has_letters ? SG_LETTERS : SG_UNNAMED,
                      .a_row = match->members[SG_ROLE_A] ? 0 : -1,
                      .drift_row = has_letters ? -1 : 0};
    for (sg_row_role role = SG_ROLE_A; role <= SG_ROLE_GRADIENT; role++) {
        if (match->members[role]) {
            rows.rows[rows.count] = match->members[role];
            rows.has_gradient = role == SG_ROLE_GRADIENT;
            rows.count += !rows.has_gradient;
        }
    }
    /* a0, a1, ... and b1, b2, ... do not say which acts first. */
    const sg_value *values[] = {rows.rows[0]->value, rows.rows[1]->value};
    if (values[0]->kind == SG_LIST && values[1]->kind == SG_LIST &&
        values[0]->base > values[1]->base && values[0]->count == values[1]->count) {
        rows.naming = SG_UNNAMED;
    }
    return rows;
}

static row_group group_of_one(sg_named_value *named) {
    const char *tail = sg_name_tail(named->name);
    const sg_row_role role =
        sg_name_role(sg_is_digit(*tail) ? named->name : tail, SG_ROLE_WEIGHTS, SG_ROLE_ABCD);
    return (row_group){.rows = {named},
                       .count = 1,
                       .a_row = -1,
                       .drift_row = -1,
                       .naming = role == SG_ROLE_WEIGHTS ? SG_NAMED_WEIGHTS
                                 : role == SG_ROLE_ALPHA ? SG_NAMED_ALPHA
                                 : role >= SG_ROLE_AB    ? SG_NAMED_LIST
                                                         : SG_UNNAMED};
}

static bool is_called_a(const char *name) {
    return strcasecmp(sg_name_tail(name), "a") == 0;
}

static row_group group_of_two(sg_named_value *first, sg_named_value *second) {
    return (row_group){.rows = {first, second},
                       .count = 2,
                       .a_row = is_called_a(first->name)    ? 0
                                : is_called_a(second->name) ? 1
                                                            : -1,
                       .drift_row = sg_names_drift_row(first->name, second->name)};
}

static bool has_fractions(const sg_value *row) {
    for (int i = 0; i < row->count; i++) {
        const sg_value *entry = row->items[i];
        if (entry->kind == SG_SCALAR && !fmpz_is_one(fmpq_denref(entry->meant->re))) {
            return true;
        }
    }
    return false;
}

/* A list that cannot be evaluated is still shown, if decimals go into it. */
static bool may_have_fractions(const sg_environment *env, const sg_named_value *named) {
    const sg_indices *literals = &env->variables[named->variables[0]]->literals;
    bool has_decimal = false;
    for (int i = 0; i < literals->count && named->value->count > 2 && !named->callee; i++) {
        has_decimal |= sg_token_is_long_decimal(&env->tree->tokens.items[literals->items[i]]);
    }
    return has_fractions(named->value) ||
           (has_decimal && named->value == env->variables[named->variables[0]]->value);
}

/* Where names tell nothing, a list and the one before it may be the rows of a table, if they have
 * about one length. `drafts` has that of each list by itself. */
static void pair_with_neighbour(sg_extraction *extraction, sg_draft *const *drafts, int last) {
    enum { NEIGHBOUR_REACH = 200 };
    sg_named_value *second = &extraction->values.items[last];
    for (int i = last - 1; i >= 0 && i > last - NEIGHBOUR_REACH; i--) {
        sg_named_value *first = &extraction->values.items[i];
        if (first->kind != SG_HOLDS_ROW || first->section != second->section ||
            first->is_family != second->is_family || (first->is_taken && !drafts[i])) {
            continue;
        }
        if (abs(first->value->count - second->value->count) <= 1 && (drafts[i] || drafts[last]) &&
            first->value->base <= 1) {
            const row_group rows = group_of_two(first, second);
            sg_draft *both = add_table(extraction, &rows, -1);
            both->is_joined = true;
            for (int k = 0; k < 2; k++) {
                if (drafts[k ? last : i]) {
                    sg_drafts_add(&both->parts, drafts[k ? last : i]);
                }
            }
        }
        return;
    }
}

/* A matrix of drifts and kicks may be followed by its gradient row. */
static sg_named_value *gradient_after(const sg_named_values *values, sg_named_value *named) {
    const sg_value *matrix = named->value;
    sg_named_value *next = named + 1;
    return next < values->items + values->count && next->kind == SG_HOLDS_ROW &&
                   next->section == named->section &&
                   (matrix->count == 2 || matrix->items[0]->count == 2) &&
                   sg_name_role(next->name, SG_ROLE_GRADIENT, SG_ROLE_GRADIENT) != SG_ROLE_NONE
               ? next
               : NULL;
}

static void keep_matrix(sg_extraction *extraction, sg_named_value *named,
                        sg_named_value *gradient) {
    enum { MOST_LINES = 32 };
    const sg_value *matrix = named->value;
    row_group whole = group_of_one(named);
    whole.rows[1] = gradient;
    whole.has_gradient = gradient != NULL;
    sg_named_list *lines = SG_NEW(sg_named_list, matrix->count);
    for (int i = 0; i < matrix->count; i++) {
        lines[i] = (sg_named_list){named->name, matrix->items[i]};
    }
    sg_draft *draft = begin_draft(&extraction->env->arena, &whole, "");
    draft->naming = SG_BARE_GRID;
    sg_draft_fill(draft, &extraction->env->arena, lines, matrix->count,
                  gradient ? &(sg_named_list){gradient->name, gradient->value} : NULL);
    sg_free(lines);
    if (FLINT_MIN(matrix->count, matrix->items[0]->count) > SG_MAX_OPERATORS) {
        sg_draft_fail(draft, named->first_line,
                      "%.60s has %d lines of %d numbers; the limit is %d operators", named->name,
                      matrix->count, matrix->items[0]->count, SG_MAX_OPERATORS);
    }
    keep(extraction, &whole, draft);
    /* Each line may be a table instead. */
    const row_group line = group_of_one(named);
    for (int i = 0; i < matrix->count && matrix->count <= MOST_LINES && !gradient; i++) {
        if (has_fractions(matrix->items[i])) {
            sg_drafts_add(&draft->parts, add_table(extraction, &line, i));
        }
    }
}

void sg_extract_lists(sg_extraction *extraction) {
    const sg_named_values *values = &extraction->values;
    sg_arena *arena = &extraction->env->arena;
    join_complex_parts(arena, values);
    for (int mixes = 0; mixes < 2; mixes++) {
        for (int i = 0; i < values->count && !sg_arena_is_exhausted(arena); i++) {
            const sg_named_value *named = &values->items[i];
            const bool is_list =
                !named->is_taken && (named->kind == SG_HOLDS_ROW || named->kind == SG_HOLDS_MATRIX);
            const name_match match =
                is_list ? match_names(arena, values, i, mixes) : (name_match){0};
            if (match.count >= 2) {
                const row_group rows = group_of_match(&match);
                keep_all(extraction, &rows);
            }
        }
    }
    sg_draft **drafts = SG_NEW(sg_draft *, values->count);
    for (int i = 0; i < values->count && !sg_arena_is_exhausted(arena); i++) {
        sg_named_value *named = &values->items[i];
        const row_group alone = group_of_one(named);
        if (named->kind == SG_HOLDS_MATRIX && !named->is_taken) {
            keep_matrix(extraction, named, gradient_after(values, named));
        } else if (named->kind == SG_HOLDS_ROW && !named->is_taken && named->value->base <= 1) {
            if (alone.naming != SG_UNNAMED ||
                (named->value->count > 1 && may_have_fractions(extraction->env, named))) {
                drafts[i] = add_table(extraction, &alone, -1);
            }
            pair_with_neighbour(extraction, drafts, i);
        }
    }
    sg_free(drafts);
}

static sg_named_value *find_named(const sg_named_values *values, int section, const char *name,
                                  size_t length) {
    for (int i = 0; i < values->count; i++) {
        sg_named_value *named = &values->items[i];
        if (named->section == section && !named->is_taken &&
            (named->kind == SG_HOLDS_ROW || named->kind == SG_HOLDS_MATRIX) &&
            strlen(named->name) == length && strncasecmp(named->name, name, length) == 0) {
            return named;
        }
    }
    return NULL;
}

void sg_extract_named(sg_extraction *extraction, const char *names) {
    const sg_named_values *values = &extraction->values;
    for (int i = 0; i < values->count && !sg_arena_is_exhausted(&extraction->env->arena); i++) {
        if (values->items[i].kind == SG_HOLDS_SCALAR ||
            strncasecmp(values->items[i].name, names, strcspn(names, ",")) != 0) {
            continue;
        }
        extraction->env->arena.work += values->count / SG_MOST_DEPTH;
        row_group rows = {.name = names, .a_row = 0, .drift_row = -1};
        const char *name = names;
        for (; name && rows.count < SG_MAX_OPERATORS;
             name = strchr(name, ',') ? strchr(name, ',') + 1 : NULL) {
            rows.rows[rows.count] =
                find_named(values, values->items[i].section, name, strcspn(name, ","));
            if (!rows.rows[rows.count]) {
                break;
            }
            rows.count++;
        }
        if (!name) {
            rows.naming = SG_LETTERS;
            keep_all(extraction, &rows);
        }
    }
}
