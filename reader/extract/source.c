#include "reader/extract/source.h"

#include "base/memory.h"
#include "reader/evaluate/blocks.h"
#include "reader/extract/calls.h"
#include "reader/extract/lists.h"
#include "reader/name.h"

#include <string.h>

typedef enum { UNUSED, HOLDS, FEEDS } use;

/* Marks the variables that hold a draft, and all from which these are computed. */
static void trace(unsigned char *uses, sg_script *script, const sg_indices *holders) {
    memset(uses, UNUSED, (size_t)script->variable_count);
    sg_indices pending = {0};
    for (int i = 0; i < holders->count; i++) {
        uses[holders->items[i]] = HOLDS;
        sg_indices_add(&pending, holders->items[i]);
    }
    for (int next = 0; next < pending.count; next++) {
        const sg_indices *reads = &script->variables[pending.items[next]].reads;
        for (int i = 0; i < reads->count; i++) {
            if (uses[reads->items[i]] == UNUSED) {
                uses[reads->items[i]] = FEEDS;
                sg_indices_add(&pending, reads->items[i]);
            }
        }
    }
    sg_free(pending.items);
}

static bool is_telling(const sg_token *token) {
    const char *digits = token->text + strspn(token->text, "0.");
    return token->kind == SG_TOKEN_NUMBER && strchr(token->text, '.') &&
           strspn(digits, ".0123456789") >= SG_TELLING_DIGITS;
}

static bool has_fraction(const sg_value *value) {
    for (int i = 0; i < value->count && value->depth <= 2; i++) {
        if (has_fraction(value->items[i])) {
            return true;
        }
    }
    return value->kind == SG_SCALAR && !fmpz_is_one(fmpq_denref(value->meant->re));
}

static bool is_a_row_of(const sg_draft *draft, const sg_find *find) {
    for (int i = 0; i < draft->count; i++) {
        if (strncmp(draft->rows[i].name, find->name, strlen(draft->rows[i].name)) == 0) {
            return true;
        }
    }
    return find->kind == SG_FIND_RUN ||
           (draft->gradient.name && strcmp(draft->gradient.name, find->name) == 0);
}

/* Each long decimal in the text, and each list with a fraction, is part of the table or named here.
 */
static void account(sg_draft *draft, const sg_script *script, const sg_finds *finds,
                    const unsigned char *uses) {
    const sg_token *tokens = script->tokens.items;
    bool *is_used = SG_NEW(bool, script->tokens.count);
    bool *is_aside = SG_NEW(bool, tokens[script->tokens.count].line + 1);
    for (int i = 0; i < script->variable_count; i++) {
        const sg_indices *literals = &script->variables[i].literals;
        for (int k = 0; uses[i] != UNUSED && k < literals->count; k++) {
            is_used[literals->items[k]] = true;
        }
    }
    for (int i = 0; i < script->tokens.count; i++) {
        is_aside[tokens[i].line] |= !is_used[i] && is_telling(&tokens[i]);
    }
    for (int i = 0; i < finds->count; i++) {
        const sg_find *find = &finds->items[i];
        const use how = uses[find->variables[0]];
        const bool is_sibling = how == HOLDS &&
                                find->value != script->variables[find->variables[0]].value &&
                                !find->is_family && !is_a_row_of(draft, find);
        is_aside[find->first_line] |= find->kind != SG_FIND_SCALAR &&
                                      (how == UNUSED || is_sibling) && has_fraction(find->value);
    }
    sg_lines lines = {0};
    for (int line = 1; line <= tokens[script->tokens.count].line; line++) {
        sg_lines_add(&lines, is_aside[line] ? line : 0);
    }
    sg_draft_note_unused(draft, &lines);
    sg_free(is_aside);
    sg_free(is_used);
}

static bool only_feeds(const unsigned char *uses, const sg_indices *holders) {
    for (int i = 0; i < holders->count; i++) {
        if (uses[holders->items[i]] != FEEDS) {
            return false;
        }
    }
    return true;
}

/* What only serves to compute a table is not one of the file's tables: the result is what runs. */
static void relate(const sg_harvest *harvest, sg_script *script, const sg_finds *finds) {
    const sg_drafts *drafts = harvest->drafts;
    unsigned char *uses = SG_NEW(unsigned char, script->variable_count);
    bool *serves = SG_NEW(bool, drafts->count);
    for (int i = 0; i < drafts->count; i++) {
        sg_draft *draft = drafts->items[i];
        trace(uses, script, &harvest->holders[i]);
        account(draft, script, finds, uses);
        for (int k = 0; k < drafts->count && !draft->fault; k++) {
            /* A list that is merely handed to a call leaves no digits in the result. */
            const bool shows = draft->has_long_numbers || !drafts->items[k]->has_long_numbers;
            if (shows && only_feeds(uses, &harvest->holders[k]) && !serves[i]) {
                serves[k] = true;
                draft->interest = FLINT_MAX(draft->interest, drafts->items[k]->interest);
            }
        }
    }
    for (int i = 0; i < drafts->count; i++) {
        drafts->items[i]->interest = serves[i] ? SG_IF_ALONE : drafts->items[i]->interest;
    }
    sg_free(serves);
    sg_free(uses);
}

/* Rows such as a_hat and b_hat, beside a and b, are the associated scheme of a pair. */
static void join_pairs(sg_harvest *harvest) {
    sg_drafts *drafts = harvest->drafts;
    for (int i = 1; i < drafts->count; i++) {
        sg_draft *scheme = drafts->items[i - 1];
        sg_draft *partner = drafts->items[i];
        sg_label labels[2];
        if (scheme->naming != SG_LETTERS || partner->naming != SG_LETTERS || scheme->pair ||
            !sg_label_parse(&labels[0], scheme->rows[0].name) ||
            !sg_label_parse(&labels[1], partner->rows[0].name) || labels[0].pair != SG_PAIR_NONE ||
            labels[1].pair == SG_PAIR_NONE || labels[0].is_loose != labels[1].is_loose) {
            continue;
        }
        scheme->pair = partner;
        scheme->pair_kind = labels[1].pair;
        scheme->last_line = FLINT_MAX(scheme->last_line, partner->last_line);
        for (int k = 0; k < harvest->holders[i].count; k++) {
            sg_indices_add(&harvest->holders[i - 1], harvest->holders[i].items[k]);
        }
        sg_free(harvest->holders[i].items);
        drafts->count--;
        memmove(drafts->items + i, drafts->items + i + 1,
                (size_t)(drafts->count - i) * sizeof(sg_draft *));
        memmove(harvest->holders + i, harvest->holders + i + 1,
                (size_t)(drafts->count - i) * sizeof(sg_indices));
    }
}

static void sort_by_line(sg_drafts *drafts) {
    for (int i = 1; i < drafts->count; i++) {
        for (int k = i; k > 0 && drafts->items[k - 1]->first_line > drafts->items[k]->first_line;
             k--) {
            sg_draft *later = drafts->items[k - 1];
            drafts->items[k - 1] = drafts->items[k];
            drafts->items[k] = later;
        }
    }
}

/* For a text without a table. */
static void tell_loose_numbers(sg_text *clue, const sg_script *script) {
    sg_lines lines = {0};
    for (int i = 0; i < script->tokens.count; i++) {
        sg_lines_add(&lines,
                     is_telling(&script->tokens.items[i]) ? script->tokens.items[i].line : 0);
    }
    if (lines.count > 0) {
        sg_text_printf(clue,
                       "the numbers in %s are in no list and in no unbroken run of drifts and "
                       "kicks, so nothing says in which order they act; add the steps as one list, "
                       "like ab = [x, 0.5, 1 - 2*x, 0.5, x]",
                       sg_lines_phrase(&lines).text);
    }
}

sg_status sg_source_read(sg_drafts *drafts, sg_text *clue, const char *text,
                         const sg_language *language, const char *rows, sg_error *error) {
    sg_script *script = sg_script_new(text, language);
    sg_finds finds = {0};
    sg_harvest harvest = {.drafts = drafts, .holders = SG_NEW(sg_indices, 1)};
    sg_blocks_read(script);
    const int line = script->arena.line;
    sg_finds_gather(&finds, script);
    if (rows && strchr(rows, ',')) {
        sg_harvest_named(&harvest, script, &finds, rows);
    }
    if (drafts->count == 0) {
        sg_harvest_groups(&harvest, script, &finds);
        sg_harvest_runs(&harvest, script, &finds);
    }
    if (drafts->count == 0) {
        tell_loose_numbers(clue, script);
    }
    const bool is_spent = sg_arena_is_spent(&script->arena);
    if (!is_spent && drafts->count <= SG_MOST_DRAFTS) {
        join_pairs(&harvest);
        relate(&harvest, script, &finds);
        sort_by_line(drafts);
    }
    for (int i = 0; i < drafts->count; i++) {
        sg_free(harvest.holders[i].items);
    }
    sg_free(harvest.holders);
    sg_free(finds.items);
    sg_script_free(script);
    return is_spent ? SG_FAIL(error, SG_INVALID,
                              "line %d: the text takes more than the limit of %d operations; copy "
                              "the table into a file of its own",
                              line, SG_MOST_WORK)
                    : SG_OK;
}
