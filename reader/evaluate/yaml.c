#include "reader/evaluate/yaml.h"

#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"

typedef struct {
    sg_environment *env;
    const sg_token *tokens;
    int at;
    int depth;
} yaml_reader;

static int line_end(const yaml_reader *from) {
    int at = from->at;
    do {
        at = sg_token_after(from->tokens, at);
    } while (!from->tokens[at].starts_line);
    return at;
}

static bool is_bullet(const sg_token *token) {
    return sg_token_in(token, "-") && (token[1].follows_space || token[1].kind == SG_TOKEN_END);
}

/* The tokens of a span as they were written. */
static const char *spell(const yaml_reader *from, sg_token_span span) {
    enum { MOST_TOKENS = 24 };
    const char *text = "";
    for (int i = span.from; i < span.to && i < span.from + MOST_TOKENS; i++) {
        const sg_token *token = &from->tokens[i];
        text = sg_arena_format(&from->env->arena, "%s%s%.40s%.40s", text,
                               token->follows_space && i > span.from ? " " : "", token->text,
                               token->suffix);
    }
    return text;
}

/* What is no formula is text. */
static const sg_value *take_plain(yaml_reader *from) {
    const sg_token_span span = {from->at, line_end(from)};
    from->at = span.to;
    const sg_value *value = sg_evaluate(from->env, span);
    if (from->tokens[span.from].kind != SG_TOKEN_NAME || sg_value_is_constant(value)) {
        return value;
    }
    return sg_value_copy(&from->env->arena,
                         &(sg_value){.kind = SG_STRING, .text = spell(from, span)});
}

static const sg_value *take_node(yaml_reader *from);

static const sg_value *take_unmarked(yaml_reader *from, const sg_token *owner) {
    const sg_token *next = &from->tokens[from->at];
    const bool is_below = next->column > owner->column ||
                          (next->column == owner->column && is_bullet(next) && !is_bullet(owner));
    if (next->kind == SG_TOKEN_END || (next->starts_line && !is_below)) {
        return sg_value_unknown(&from->env->arena, "an entry is empty");
    }
    return next->starts_line || is_bullet(owner) ? take_node(from) : take_plain(from);
}

/* What belongs to a key or a bullet, on its line or below it. A tag says nothing here; an anchor is
 * a variable. */
static const sg_value *take_content(yaml_reader *from, const sg_token *owner) {
    const char *anchor = NULL;
    while (!from->tokens[from->at].starts_line && sg_token_in(&from->tokens[from->at], "! & *")) {
        const sg_token *mark = &from->tokens[from->at];
        const int start = ++from->at;
        while (!from->tokens[from->at].follows_space && !from->tokens[from->at].starts_line) {
            from->at++;
        }
        const char *name = sg_arena_format(&from->env->arena, "*%s",
                                           spell(from, (sg_token_span){start, from->at}));
        if (*mark->text == '*') {
            return sg_variable_read(from->env, name);
        }
        anchor = *mark->text == '&' ? name : anchor;
    }
    const sg_value *content = take_unmarked(from, owner);
    if (anchor) {
        sg_variable_add(from->env, anchor)->value = content;
    }
    return content;
}

static const sg_value *take_member(yaml_reader *from) {
    sg_arena *arena = &from->env->arena;
    const sg_token *first = &from->tokens[from->at];
    arena->line = first->line;
    if (is_bullet(first)) {
        from->at++;
        return take_content(from, first);
    }
    const int end = line_end(from);
    const sg_token_span key = {from->at,
                               sg_token_find(from->tokens, (sg_token_span){from->at, end}, ":")};
    if (key.to == end) {
        return take_plain(from);
    }
    from->at = key.to + 1;
    sg_value *member = sg_value_copy(arena, take_content(from, first));
    member->key = spell(from, key);
    member->line = first->line;
    return member;
}

static const sg_value *take_node(yaml_reader *from) {
    sg_arena *arena = &from->env->arena;
    const sg_token *first = &from->tokens[from->at];
    if (from->depth >= SG_MOST_DEPTH) {
        from->at = line_end(from);
        return sg_value_unknown(arena, "keys are nested past the limit of %d", SG_MOST_DEPTH);
    }
    from->depth++;
    sg_items members = {0};
    const sg_token *next = first;
    for (; next->kind != SG_TOKEN_END && next->column >= first->column &&
           !sg_arena_is_exhausted(arena) &&
           (next->column > first->column || is_bullet(next) == is_bullet(first));
         next = &from->tokens[from->at]) {
        /* A line further in than its neighbours belongs to the text above it. */
        const bool is_stray = next->column > first->column;
        const sg_value *member = take_member(from);
        if (!is_stray || is_bullet(first)) {
            sg_items_add(&members, member);
        }
    }
    from->depth--;
    arena->line = first->line;
    const sg_value *node = sg_items_finish(arena, &members);
    return node->count == 1 && !is_bullet(first) && !node->items[0]->key ? node->items[0] : node;
}

void sg_yaml_read(sg_environment *env) {
    yaml_reader from = {env, env->tokens.items, 0, 0};
    while (from.at < env->tokens.count && !sg_arena_is_exhausted(&env->arena)) {
        sg_assign_begin(env);
        const sg_value *node = take_node(&from);
        sg_assign_unnamed(env, "", node, from.tokens[from.at - 1].line);
    }
}
