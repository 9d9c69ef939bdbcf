#include "reader/extract/source.h"

#include "base/memory.h"
#include "reader/evaluate/evaluator.h"
#include "reader/extract/extraction.h"
#include "reader/syntax/parser.h"

#include <string.h>

typedef enum { UNUSED, HOLDS, IS_INPUT } variable_use;

/* Marks the variables that hold a draft, and all from which these are computed. */
static void mark_uses(unsigned char *uses, sg_draft *draft, sg_environment *env) {
    memset(uses, UNUSED, (size_t)env->variable_count);
    sg_indices pending = {0};
    for (int i = 0; i < draft->holder_count; i++) {
        uses[draft->holders[i]] = HOLDS;
        sg_indices_add(&pending, draft->holders[i]);
    }
    for (int next = 0; next < pending.count; next++) {
        const sg_variable *variable = env->variables[pending.items[next]];
        const sg_indices *reads = &variable->reads;
        for (int i = 0; i < reads->count; i++) {
            const sg_variable *input = env->variables[reads->items[i]];
            if (input->shared_line > 0 && !input->value->is_bare &&
                input->value->kind != SG_UNKNOWN && input->value->kind != SG_CALL &&
                variable->origin != SG_EXPORTED &&
                env->scopes[input->scope].function != env->scopes[variable->scope].function &&
                strcmp(input->name, variable->name) != 0) {
                sg_draft_fail(draft, input->shared_line,
                              "%.60s is set anew here, so its value in line %d is not known",
                              input->name, variable->line);
            }
            if (uses[reads->items[i]] == UNUSED) {
                uses[reads->items[i]] = IS_INPUT;
                sg_indices_add(&pending, reads->items[i]);
            }
        }
    }
    sg_free(pending.items);
}

static bool has_fraction(const sg_value *value) {
    for (int i = 0; i < value->count && value->depth <= 2; i++) {
        if (has_fraction(value->items[i])) {
            return true;
        }
    }
    return value->kind == SG_SCALAR && !fmpz_is_one(fmpq_denref(value->meant->re));
}

static bool is_a_row_of(const sg_draft *draft, const sg_named_value *named) {
    for (int i = 0; i < draft->count; i++) {
        if (strncmp(draft->rows[i].name, named->name, strlen(draft->rows[i].name)) == 0) {
            return true;
        }
    }
    return named->kind == SG_HOLDS_CALLS ||
           (draft->gradient.name && strcmp(draft->gradient.name, named->name) == 0);
}

/* Each long decimal in the text, and each list with a fraction, is part of the table or named here.
 */
static void note_unused(sg_draft *draft, const sg_environment *env, const sg_named_values *values,
                        const unsigned char *uses) {
    const sg_token *tokens = env->tree->tokens.items;
    bool *is_used = SG_NEW(bool, env->tree->tokens.count);
    bool *has_unused = SG_NEW(bool, tokens[env->tree->tokens.count].line + 1);
    for (int i = 0; i < env->variable_count; i++) {
        const sg_indices *literals = &env->variables[i]->literals;
        for (int k = 0; uses[i] != UNUSED && k < literals->count; k++) {
            is_used[literals->items[k]] = true;
        }
    }
    for (int i = 0; i < env->tree->tokens.count; i++) {
        has_unused[tokens[i].line] |= !is_used[i] && sg_token_is_long_decimal(&tokens[i]);
    }
    for (int i = 0; i < values->count; i++) {
        const sg_named_value *named = &values->items[i];
        const variable_use how = uses[named->variables[0]];
        const bool is_sibling = how == HOLDS &&
                                named->value != env->variables[named->variables[0]]->value &&
                                !named->is_family && !is_a_row_of(draft, named);
        has_unused[named->first_line] |= named->kind != SG_HOLDS_SCALAR &&
                                         (how == UNUSED || is_sibling) &&
                                         has_fraction(named->value);
    }
    sg_lines lines = {0};
    for (int line = 1; line <= tokens[env->tree->tokens.count].line; line++) {
        sg_lines_add(&lines, has_unused[line] ? line : 0);
    }
    sg_draft_note_unused(draft, &lines);
    sg_free(has_unused);
    sg_free(is_used);
}

static bool is_only_input(const unsigned char *uses, const sg_draft *draft) {
    for (int i = 0; i < draft->holder_count; i++) {
        if (uses[draft->holders[i]] != IS_INPUT) {
            return false;
        }
    }
    return true;
}

/* Whether nothing else is written down in the text but whole numbers and calls. */
static bool is_alone(const sg_environment *env, const unsigned char *uses) {
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *variable = env->variables[i];
        if (uses[i] == UNUSED && variable->first_line > 0 && variable->origin == SG_ASSIGNED &&
            !(variable->value->kind == SG_SCALAR && !has_fraction(variable->value))) {
            return false;
        }
    }
    return true;
}

/* The first line that computes with both the step size and one of the holders; else 0. */
static int find_application(const sg_environment *env, const unsigned char *uses) {
    for (int i = 0; i < env->variable_count; i++) {
        const sg_variable *variable = env->variables[i];
        bool has_holder = false;
        bool has_step = false;
        for (int k = 0; k < variable->reads.count && uses[i] == UNUSED; k++) {
            const sg_variable *input = env->variables[variable->reads.items[k]];
            has_holder |= uses[input->index] == HOLDS;
            has_step |= input->value->kind == SG_SCALAR && input->value->power == 1 &&
                        sg_name_may_be_step(input->value->text);
        }
        if (has_holder && has_step) {
            return variable->line;
        }
    }
    return 0;
}

/* A list from which a table is computed does not count as a table: the program uses the result. */
static void mark_inputs(const sg_extraction *extraction, sg_draft *draft,
                        const unsigned char *uses) {
    for (int k = 0; k < extraction->drafts->count && !draft->is_input && !draft->is_joined; k++) {
        sg_draft *other = extraction->drafts->items[k];
        /* A list that is merely handed to a call leaves no digits in the result. */
        if ((draft->fault ? draft->shows_all_steps
                          : draft->has_long_numbers || !other->has_long_numbers) &&
            is_only_input(uses, other)) {
            other->is_input = true;
            draft->has_long_numbers |= other->has_long_numbers;
            draft->has_telling_names |=
                other->has_telling_names && other->has_fractions && draft->naming == SG_BARE_GRID;
        }
    }
}

/* Tells each draft how it stands to the rest of the text. */
static void relate(const sg_extraction *extraction) {
    sg_environment *env = extraction->env;
    unsigned char *uses = SG_NEW(unsigned char, env->variable_count);
    for (int i = 0; i < extraction->drafts->count; i++) {
        sg_draft *draft = extraction->drafts->items[i];
        mark_uses(uses, draft, env);
        note_unused(draft, env, &extraction->values, uses);
        draft->is_alone = !draft->is_argument && is_alone(env, uses);
        draft->applied_line = draft->is_family ? find_application(env, uses) : 0;
        mark_inputs(extraction, draft, uses);
    }
    sg_free(uses);
}

/* Rows such as a_hat and b_hat, beside a and b, are the associated scheme of a pair. */
static void join_pairs(sg_drafts *drafts) {
    for (int i = 1; i < drafts->count; i++) {
        sg_draft *scheme = drafts->items[i - 1];
        sg_draft *partner = drafts->items[i];
        sg_label labels[2];
        if (scheme->naming != SG_LETTERS || partner->naming != SG_LETTERS || scheme->pair ||
            !sg_label_parse(&labels[0], scheme->rows[0].name) ||
            !sg_label_parse(&labels[1], partner->rows[0].name) || labels[0].pair != SG_PAIR_NONE ||
            labels[1].pair == SG_PAIR_NONE ||
            labels[0].has_other_words != labels[1].has_other_words) {
            continue;
        }
        scheme->pair = partner;
        scheme->pair_kind = labels[1].pair;
        scheme->last_line = FLINT_MAX(scheme->last_line, partner->last_line);
        sg_draft_add_holders(scheme, partner->holders, partner->holder_count);
        drafts->count--;
        memmove(drafts->items + i, drafts->items + i + 1,
                (size_t)(drafts->count - i) * sizeof(sg_draft *));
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
static void advise_on_numbers(sg_text *advice, const sg_environment *env) {
    sg_lines lines = {0};
    for (int i = 0; i < env->tree->tokens.count; i++) {
        const sg_token *token = &env->tree->tokens.items[i];
        sg_lines_add(&lines, sg_token_is_long_decimal(token) ? token->line : 0);
    }
    if (lines.count > 0) {
        sg_text_printf(advice,
                       "the numbers in %s are in no list and in no unbroken sequence of drifts and "
                       "kicks, so nothing says in which order they act; add the steps as one list, "
                       "like ab = [x, 0.5, 1 - 2*x, 0.5, x]",
                       sg_lines_phrase(&lines).text);
    }
}

sg_status sg_source_read(sg_drafts *drafts, sg_text *advice, const sg_source *source,
                         const char *rows, sg_error *error) {
    sg_syntax tree;
    sg_syntax_init(&tree, source->text, source->language, sg_file_is_free_form(source->path));
    sg_environment *env = sg_environment_new(&tree);
    env->arena.is_exact = source->is_guessed && (sg_file_is_prose(source->path) || !tree.has_types);
    sg_extraction extraction = {.env = env, .drafts = drafts};
    sg_evaluate_statements(env, tree.root);
    const int line = env->arena.line;
    sg_named_values_collect(&extraction);
    if (rows && strchr(rows, ',')) {
        sg_extract_named(&extraction, rows);
    }
    if (drafts->count == 0) {
        sg_extract_lists(&extraction);
        sg_extract_calls(&extraction);
    }
    if (drafts->count == 0) {
        advise_on_numbers(advice, env);
    }
    const bool is_exhausted = sg_arena_is_exhausted(&env->arena);
    if (!is_exhausted && drafts->count <= SG_MOST_DRAFTS) {
        join_pairs(drafts);
        relate(&extraction);
        sort_by_line(drafts);
    }

    sg_free(extraction.values.items);
    const int overlong_line = drafts->count == 0 ? env->arena.overlong_line : 0;
    sg_environment_free(env);
    sg_syntax_clear(&tree);
    if (overlong_line > 0) {
        return SG_FAIL(error, SG_INVALID,
                       "line %d: a list has over %d entries; the limit of a table is %d stages",
                       overlong_line, SG_MOST_ITEMS, SG_MAX_STAGES);
    }
    return is_exhausted
               ? SG_FAIL(error, SG_INVALID,
                         "line %d: the text takes more than the limit of %d operations; copy "
                         "the table into a file of its own",
                         line, SG_MOST_WORK)
               : SG_OK;
}
