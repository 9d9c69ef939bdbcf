#include "reader/extract/lists.h"

#include "base/memory.h"
#include "reader/evaluate/arithmetic.h"
#include "reader/interpret/choice.h"
#include "reader/name.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Lists whose names differ in one word alone, by the role of that word. */
typedef struct {
    sg_find *members[SG_ROLE_WEIGHTS + 1];
    int count;
    const char *stem; /* the rest of their names */
} sg_kin;

/* How many finds may lie between the rows of a table. */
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

static bool is_letter(sg_role role) {
    return role >= SG_ROLE_A && role <= SG_ROLE_D;
}

/* Beside a and b, g is a gradient; alone it is short for gamma. */
static sg_role role_in_group(const char *word) {
    const sg_role role = strcmp(word, "g") == 0 ? SG_ROLE_GRADIENT : sg_word_role(word);
    return role <= SG_ROLE_GRADIENT ? role : SG_ROLE_NONE;
}

static bool may_join(const sg_find *first, const sg_find *other, sg_role role, bool mixes) {
    if (other->is_taken || other->section != first->section) {
        return false;
    }
    if (other->kind == SG_FIND_SCALAR) {
        return mixes && first->kind == SG_FIND_ROW && role <= SG_ROLE_B && !other->value->is_bare;
    }
    return other->kind == first->kind && (mixes || other->is_family == first->is_family);
}

static sg_kin gather_at(sg_arena *arena, const sg_finds *finds, int first,
                        const sg_name_words *words, int place, bool mixes) {
    sg_kin kin = {.count = 1};
    const sg_role own = role_in_group(words->items[place]);
    kin.members[own] = &finds->items[first];
    for (int i = FLINT_MAX(first - NAME_REACH, 0); i < finds->count && i < first + NAME_REACH;
         i++) {
        sg_find *other = &finds->items[i];
        if (other->section != finds->items[first].section || other->is_taken ||
            (other->kind == SG_FIND_SCALAR && !mixes)) {
            continue;
        }
        sg_name_words others;
        sg_name_split(&others, other->name);
        arena->work += i % 4 == 0;
        const sg_role role = differing_word(words, &others) == place
                                 ? role_in_group(others.items[place])
                                 : SG_ROLE_NONE;
        const bool is_alike =
            role == SG_ROLE_GRADIENT || (is_letter(role) == is_letter(own) && (mixes || i > first));
        if (role != SG_ROLE_NONE && is_alike && !kin.members[role] &&
            may_join(&finds->items[first], other, role, mixes)) {
            kin.members[role] = other;
            kin.count++;
        }
    }
    return kin;
}

static void dismiss(sg_kin *kin, sg_role role) {
    kin->count -= kin->members[role] != NULL;
    kin->members[role] = NULL;
}

/* Rows come as a, b, ...; as c and d; or as drifts and kicks. */
static bool make_whole(sg_kin *kin) {
    sg_find **members = kin->members;
    if (members[SG_ROLE_A] && members[SG_ROLE_B]) {
        if (!members[SG_ROLE_C]) {
            dismiss(kin, SG_ROLE_D);
        } else {
            dismiss(kin, SG_ROLE_GRADIENT);
        }
        return true;
    }
    dismiss(kin, SG_ROLE_A);
    dismiss(kin, SG_ROLE_B);
    return (members[SG_ROLE_C] && members[SG_ROLE_D]) ||
           (members[SG_ROLE_DRIFT] && members[SG_ROLE_KICK]);
}

/* The largest such group that begins with a find. With `mixes`, it may have both arrays and
 * families, and a or b may be a single number. The count is below 2 if there is none. */
static sg_kin match_names(sg_arena *arena, const sg_finds *finds, int first, bool mixes) {
    const sg_find *find = &finds->items[first];
    sg_name_words words;
    sg_name_split(&words, find->name);
    sg_kin best = {0};
    for (int place = words.count - 1; place >= 0; place--) {
        const sg_role role = role_in_group(words.items[place]);
        if (role == SG_ROLE_NONE || role == SG_ROLE_GRADIENT) {
            continue;
        }
        sg_kin kin = gather_at(arena, finds, first, &words, place, mixes);
        if (make_whole(&kin) && kin.members[role] && kin.count > best.count) {
            best = kin;
            best.stem = stem_of(arena, find->name, &words, place);
        }
    }
    return best;
}

static int find_word(const sg_name_words *words, const char *wanted) {
    int place = words->count - 1;
    while (place >= 0 && !sg_word_in(words->items[place], wanted)) {
        place--;
    }
    return place;
}

/* The name without its word for a part, or itself. */
static const char *without_part(sg_arena *arena, const char *name, const char *part) {
    sg_name_words words;
    sg_name_split(&words, name);
    const int place = find_word(&words, part);
    return place >= 0 ? stem_of(arena, name, &words, place) : name;
}

/* Adds each list of imaginary parts, as a_im, to that of the real ones. */
static void join_complex_parts(sg_arena *arena, const sg_finds *finds) {
    for (int i = 0; i < finds->count && !sg_arena_is_spent(arena); i++) {
        sg_find *imaginary = &finds->items[i];
        const char *stem = imaginary->kind == SG_FIND_ROW
                               ? without_part(arena, imaginary->name, "im imag")
                               : imaginary->name;
        for (int k = FLINT_MAX(i - NAME_REACH, 0);
             stem != imaginary->name && k < finds->count && k < i + NAME_REACH; k++) {
            sg_find *real = &finds->items[k];
            if (real->kind == SG_FIND_ROW && real->section == imaginary->section &&
                !real->is_taken && strcmp(without_part(arena, real->name, "re real"), stem) == 0) {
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
    sg_find *rows[SG_MAX_OPERATORS + 1]; /* the last may be a gradient */
    int count;
    bool has_gradient;
    const char *name; /* NULL: after the rows */
    sg_naming naming;
    int a_row;
    int drift_row;
} group;

static int members_of(const group *rows) {
    return rows->count + rows->has_gradient;
}

static sg_draft *begin_draft(sg_arena *arena, const group *rows, const char *suffix) {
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
        const sg_find *find = rows->rows[i];
        draft->first_line = FLINT_MIN(draft->first_line, find->first_line);
        draft->last_line = FLINT_MAX(draft->last_line, find->last_line);
        if (find->callee) {
            sg_remark(&draft->notes, "the numbers are given to %.60s(), which is not followed",
                      find->callee);
        }
        if (find->kind == SG_FIND_ROW && find->value->base > 1) {
            sg_draft_fail(draft, find->first_line,
                          "%.60s begins at %d, and the entries before it are missing; write 0 "
                          "where one is zero",
                          find->name, find->value->base);
        }
    }
    draft->naming = rows->naming;
    draft->a_row = rows->a_row;
    draft->drift_row = rows->drift_row;
    return draft;
}

/* From the finds themselves; or, unless `line` is negative, from that line of each matrix. */
static sg_draft *make_draft(sg_arena *arena, const group *rows, int line) {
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
    sg_draft_transcribe(draft, arena, lists, rows->count,
                        rows->has_gradient ? &lists[rows->count] : NULL);
    if (rows->naming == SG_LETTERS || rows->naming >= SG_NAMED_WEIGHTS) {
        draft->interest = FLINT_MIN(
            draft->interest + (rows->naming == SG_LETTERS || draft->interest > SG_IF_ALONE),
            SG_ALWAYS);
    }
    if (rows->naming == SG_NAMED_LIST) {
        draft->operators =
            2 + (int)sg_name_role(rows->rows[0]->name, SG_ROLE_AB, SG_ROLE_ABCD) - SG_ROLE_AB;
    }
    return draft;
}

static void keep(sg_harvest *harvest, sg_script *script, const group *rows, sg_draft *draft) {
    sg_indices holders = {0};
    for (int i = 0; i < members_of(rows); i++) {
        rows->rows[i]->is_taken = true;
        for (int k = 0; k < rows->rows[i]->variable_count; k++) {
            sg_indices_add(&holders, rows->rows[i]->variables[k]);
        }
    }
    sg_harvest_add(harvest, script, draft, holders);
}

/* Matrices with kindred names hold a table in each line. */
static void keep_all(sg_harvest *harvest, sg_script *script, const group *rows) {
    int lines = SG_MOST_ITEMS;
    for (int i = 0; i < members_of(rows); i++) {
        lines = rows->rows[i]->kind == SG_FIND_MATRIX
                    ? FLINT_MIN(lines, rows->rows[i]->value->count)
                    : 0;
        if (lines == 0) {
            keep(harvest, script, rows, make_draft(&script->arena, rows, -1));
            return;
        }
    }
    for (int line = 0; line < lines && !sg_arena_is_spent(&script->arena); line++) {
        keep(harvest, script, rows, make_draft(&script->arena, rows, line));
    }
}

static group group_of_kin(const sg_kin *kin) {
    const bool has_letters = !kin->members[SG_ROLE_DRIFT];
    group rows = {.name = kin->stem,
                  .naming = has_letters ? SG_LETTERS : SG_UNNAMED,
                  .a_row = kin->members[SG_ROLE_A] ? 0 : -1,
                  .drift_row = has_letters ? -1 : 0};
    for (sg_role role = SG_ROLE_A; role <= SG_ROLE_GRADIENT; role++) {
        if (kin->members[role]) {
            rows.rows[rows.count] = kin->members[role];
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

static group group_of_one(sg_find *find) {
    const char *tail = sg_name_tail(find->name);
    const sg_role role =
        sg_name_role(sg_is_digit(*tail) ? find->name : tail, SG_ROLE_WEIGHTS, SG_ROLE_ABCD);
    return (group){.rows = {find},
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

static group group_of_two(sg_find *first, sg_find *second) {
    const sg_role roles[] = {sg_name_role(first->name, SG_ROLE_DRIFT, SG_ROLE_KICK),
                             sg_name_role(second->name, SG_ROLE_DRIFT, SG_ROLE_KICK)};
    const bool are_named =
        roles[0] != roles[1] && roles[0] != SG_ROLE_NONE && roles[1] != SG_ROLE_NONE;
    return (group){.rows = {first, second},
                   .count = 2,
                   .a_row = is_called_a(first->name)    ? 0
                            : is_called_a(second->name) ? 1
                                                        : -1,
                   .drift_row = are_named ? roles[1] == SG_ROLE_DRIFT : -1};
}

static bool is_sound(sg_arena *arena, const group *rows) {
    enum { WORK_PER_ENTRY = 40 };
    sg_draft *draft = make_draft(arena, rows, -1);
    arena->work += WORK_PER_ENTRY * rows->rows[0]->value->count;
    const bool is = draft->interest > SG_IF_ALONE && sg_draft_is_sound(draft, &(sg_hints){0});
    sg_draft_free(draft);
    return is;
}

static bool has_fractions(const sg_value *row) {
    for (int i = 0; i < row->count; i++) {
        if (row->items[i]->kind == SG_SCALAR &&
            !fmpz_is_one(fmpq_denref(row->items[i]->meant->re))) {
            return true;
        }
    }
    return false;
}

static bool is_loose_row(const sg_find *find) {
    return find->kind == SG_FIND_ROW && !find->is_taken && find->value->base <= 1;
}

/* Where names tell nothing, neighbours of about one length are the rows of a table, unless each is
 * one by itself. In a first round they must make a sound one. */
static void pair_neighbours(sg_harvest *harvest, sg_script *script, const sg_finds *finds,
                            bool must_be_sound) {
    enum { NEIGHBOUR_REACH = 200 };
    sg_arena *arena = &script->arena;
    for (int i = 0; i < finds->count && !sg_arena_is_spent(arena); i++) {
        sg_find *first = &finds->items[i];
        int k = i + 1;
        while (is_loose_row(first) && k < finds->count && k < i + NEIGHBOUR_REACH &&
               !(is_loose_row(&finds->items[k]) && finds->items[k].section == first->section &&
                 finds->items[k].is_family == first->is_family)) {
            k++;
        }
        sg_find *second = k < finds->count ? &finds->items[k] : first;
        if (second == first || !is_loose_row(first) || !is_loose_row(second) ||
            second->section != first->section ||
            abs(first->value->count - second->value->count) > 1 ||
            !(has_fractions(first->value) || has_fractions(second->value))) {
            continue;
        }
        const group alone[] = {group_of_one(first), group_of_one(second)};
        const group both = group_of_two(first, second);
        const int sound_ones = is_sound(arena, &alone[0]) + is_sound(arena, &alone[1]);
        const bool may_be_faulty =
            first->value->count > 1 && second->value->count > 1 && has_fractions(first->value) &&
            has_fractions(second->value) &&
            (sound_ones == 0 || (alone[0].naming == SG_UNNAMED && alone[1].naming == SG_UNNAMED));
        if (sound_ones < 2 && (must_be_sound ? is_sound(arena, &both) : may_be_faulty)) {
            keep_all(harvest, script, &both);
        }
    }
}

/* A matrix of drifts and kicks may be followed by its gradient row. */
static sg_find *gradient_after(const sg_finds *finds, sg_find *find) {
    const sg_value *matrix = find->value;
    sg_find *next = find + 1;
    return next < finds->items + finds->count && next->kind == SG_FIND_ROW &&
                   next->section == find->section &&
                   (matrix->count == 2 || matrix->items[0]->count == 2) &&
                   sg_name_role(next->name, SG_ROLE_GRADIENT, SG_ROLE_GRADIENT) != SG_ROLE_NONE
               ? next
               : NULL;
}

static void keep_matrix(sg_harvest *harvest, sg_script *script, sg_find *find, sg_find *gradient) {
    const sg_value *matrix = find->value;
    group whole = group_of_one(find);
    whole.rows[1] = gradient;
    whole.has_gradient = gradient != NULL;
    bool is_regular = true;
    sg_named_list *lines = SG_NEW(sg_named_list, matrix->count);
    for (int i = 0; i < matrix->count; i++) {
        lines[i] = (sg_named_list){find->name, matrix->items[i]};
        is_regular &= abs(matrix->items[i]->count - matrix->items[0]->count) <= 1;
    }
    sg_draft *draft = begin_draft(&script->arena, &whole, "");
    draft->naming = SG_GRID;
    sg_draft_transcribe(draft, &script->arena, lines, matrix->count,
                        gradient ? &(sg_named_list){gradient->name, gradient->value} : NULL);
    sg_free(lines);
    const bool is_narrow = FLINT_MIN(matrix->count, matrix->items[0]->count) <= SG_MAX_OPERATORS;
    if ((is_regular && is_narrow) || sg_draft_is_sound(draft, &(sg_hints){0})) {
        keep(harvest, script, &whole, draft);
    } else {
        sg_draft_free(draft);
        keep_all(harvest, script, &whole);
    }
}

void sg_harvest_groups(sg_harvest *harvest, sg_script *script, const sg_finds *finds) {
    sg_arena *arena = &script->arena;
    join_complex_parts(arena, finds);
    for (int mixes = 0; mixes < 2; mixes++) {
        for (int i = 0; i < finds->count && !sg_arena_is_spent(arena); i++) {
            const sg_find *find = &finds->items[i];
            const bool is_list =
                !find->is_taken && (find->kind == SG_FIND_ROW || find->kind == SG_FIND_MATRIX);
            const sg_kin kin = is_list ? match_names(arena, finds, i, mixes) : (sg_kin){0};
            if (kin.count >= 2) {
                const group rows = group_of_kin(&kin);
                keep_all(harvest, script, &rows);
            }
        }
    }
    pair_neighbours(harvest, script, finds, true);
    pair_neighbours(harvest, script, finds, false);
    for (int i = 0; i < finds->count && !sg_arena_is_spent(arena); i++) {
        sg_find *find = &finds->items[i];
        const group alone = group_of_one(find);
        if (find->kind == SG_FIND_MATRIX && !find->is_taken) {
            keep_matrix(harvest, script, find, gradient_after(finds, find));
        } else if (is_loose_row(find) && (find->value->count > 1 || alone.naming != SG_UNNAMED) &&
                   (has_fractions(find->value) || alone.naming != SG_UNNAMED)) {
            keep_all(harvest, script, &alone);
        }
    }
}

static sg_find *find_named(const sg_finds *finds, int section, const char *name, size_t length) {
    for (int i = 0; i < finds->count; i++) {
        sg_find *find = &finds->items[i];
        if (find->section == section && !find->is_taken &&
            (find->kind == SG_FIND_ROW || find->kind == SG_FIND_MATRIX) &&
            strlen(find->name) == length && strncasecmp(find->name, name, length) == 0) {
            return find;
        }
    }
    return NULL;
}

void sg_harvest_named(sg_harvest *harvest, sg_script *script, const sg_finds *finds,
                      const char *names) {
    for (int i = 0; i < finds->count && !sg_arena_is_spent(&script->arena); i++) {
        if (finds->items[i].kind == SG_FIND_SCALAR ||
            strncasecmp(finds->items[i].name, names, strcspn(names, ",")) != 0) {
            continue;
        }
        script->arena.work += finds->count / SG_MOST_DEPTH;
        group rows = {.name = names, .a_row = 0, .drift_row = -1};
        const char *name = names;
        for (; name && rows.count < SG_MAX_OPERATORS;
             name = strchr(name, ',') ? strchr(name, ',') + 1 : NULL) {
            rows.rows[rows.count] =
                find_named(finds, finds->items[i].section, name, strcspn(name, ","));
            if (!rows.rows[rows.count]) {
                break;
            }
            rows.count++;
        }
        if (!name) {
            rows.naming = SG_LETTERS;
            keep_all(harvest, script, &rows);
        }
    }
}
