#include "reader/extract/kin.h"

#include "reader/evaluate/arithmetic.h"
#include "reader/evaluate/functions.h"

#include <string.h>

/* How many finds may lie between the rows of a table. */
enum { REACH = 400 };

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
    for (int i = FLINT_MAX(first - REACH, 0); i < finds->count && i < first + REACH; i++) {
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

sg_kin sg_kin_find(sg_arena *arena, const sg_finds *finds, int first, bool mixes) {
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

void sg_kin_join_parts(sg_arena *arena, const sg_finds *finds) {
    for (int i = 0; i < finds->count && !sg_arena_is_spent(arena); i++) {
        sg_find *imaginary = &finds->items[i];
        const char *stem = imaginary->kind == SG_FIND_ROW
                               ? without_part(arena, imaginary->name, "im imag")
                               : imaginary->name;
        for (int k = FLINT_MAX(i - REACH, 0);
             stem != imaginary->name && k < finds->count && k < i + REACH; k++) {
            sg_find *real = &finds->items[k];
            if (real->kind == SG_FIND_ROW && real->section == imaginary->section &&
                !real->is_taken && strcmp(without_part(arena, real->name, "re real"), stem) == 0) {
                const sg_value *unit =
                    sg_function_constant(arena, arena->language->has_orientation ? "i" : "I");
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
