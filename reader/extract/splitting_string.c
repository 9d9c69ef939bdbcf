#include "reader/extract/splitting_string.h"

#include "base/memory.h"
#include "reader/draft.h"
#include "reader/name.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    char names[SG_MAX_OPERATORS][3]; /* V, or V0 for a group of forces */
    int uses[SG_MAX_OPERATORS];
    int operators;
    int flows[SG_MAX_COEFFICIENTS];
    int count;
} letter_sequence;

/* Braces, which ask for a Metropolis test, are no flows. */
static bool spell(letter_sequence *spelled, const char *text, const char *alphabet) {
    *spelled = (letter_sequence){0};
    for (const char *at = text; *(at += strspn(at, " \t{}"));) {
        if (!strchr(alphabet, *at) || spelled->count == SG_MAX_COEFFICIENTS) {
            return false;
        }
        const char name[] = {at[0], (char)(*at == 'V' && sg_is_digit(at[1]) ? at[1] : '\0'), '\0'};
        at += strlen(name);
        int known = 0;
        while (known < spelled->operators && strcmp(spelled->names[known], name) != 0) {
            known++;
        }
        if (known == SG_MAX_OPERATORS) {
            return false;
        }
        memcpy(spelled->names[known], name, sizeof name);
        spelled->operators += known == spelled->operators;
        spelled->uses[known]++;
        spelled->flows[spelled->count++] = known;
    }
    /* Fewer letters, or each once without spaces, are more likely a word. */
    return spelled->operators >= 2 && spelled->count >= 3 &&
           (spelled->count > spelled->operators || strchr(text, ' ') || strchr(text, 'O'));
}

sg_draft *sg_draft_of_string(const char *text, const char *name, int line) {
    letter_sequence spelled;
    if (!spell(&spelled, text, "ABCO") && !spell(&spelled, text, "VRO") &&
        !spell(&spelled, text, "DKO")) {
        return NULL;
    }
    sg_draft *draft = sg_draft_new(*name ? name : text, line, line);
    const char *names[SG_MAX_COEFFICIENTS];
    sg_row *steps = sg_draft_add_row(draft, "", spelled.count);
    for (int i = 0; i < spelled.count; i++) {
        names[i] = spelled.names[spelled.flows[i]];
        for (int version = 0; version < SG_NUMBER_VERSIONS; version++) {
            fmpq_set_si(steps->versions[version][i].re, 1, (ulong)spelled.uses[spelled.flows[i]]);
        }
    }
    sg_draft_arrange_flows(draft, names);
    if (draft->count == 2 && strchr(text, 'K') && strchr(text, 'D')) {
        draft->drift_row = *draft->rows[1].name == 'D';
    }
    /* In a program, such letters may be any word or abbreviation. */
    draft->is_string = true;
    draft->has_fractions = draft->has_telling_names =
        strcasestr(name, "split") || (strchr(text, ' ') && strchr(text, 'V') && strchr(text, 'R'));
    return draft;
}

void sg_drafts_of_strings(sg_drafts *drafts, const char *text) {
    char *copy = sg_strdup(text);
    char *rest = copy;
    for (int line = 1; rest && drafts->count <= SG_MOST_DRAFTS; line++) {
        char *name = strsep(&rest, "\n");
        name += strspn(name, " \t");
        name[strcspn(name, "#%!/")] = '\0';
        const size_t length = strcspn(name, "=:");
        char *string = name[length] ? name + length + 1 : name;
        string += strspn(string, " \t\"'");
        if (*name == '\0') {
            continue;
        }
        string[strcspn(string, "\"'")] = '\0';
        char *first_word =
            sg_format("%.*s", string > name + length ? (int)strcspn(name, " \t=:") : 0, name);
        sg_draft *draft = sg_draft_of_string(string, first_word, line);
        sg_free(first_word);
        if (!draft) {
            sg_drafts_clear(drafts);
            break;
        }
        draft->has_fractions = draft->has_telling_names = true;
        sg_drafts_add(drafts, draft);
    }
    sg_free(copy);
}
