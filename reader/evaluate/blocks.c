#include "reader/evaluate/blocks.h"

#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/statement.h"

#include <string.h>

typedef struct {
    sg_environment *env;
    const sg_token *tokens;
    int at;
    int depth;
} yaml_reader;

static int yaml_line_end(const yaml_reader *from) {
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
    const sg_token_span span = {from->at, yaml_line_end(from)};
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
    const int end = yaml_line_end(from);
    const sg_token_span key = {from->at, sg_token_find(from->tokens, from->at, end, ":")};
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
        from->at = yaml_line_end(from);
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

/* Reads nested keys and lists as values without a name. */
static void read_yaml(sg_environment *env) {
    yaml_reader from = {env, env->tokens.items, 0, 0};
    while (from.at < env->tokens.count && !sg_arena_is_exhausted(&env->arena)) {
        sg_assign_begin(env);
        const sg_value *node = take_node(&from);
        sg_assign_unnamed(env, "", node, from.tokens[from.at - 1].line);
    }
}

static const char loops[] = "for parfor while do loop";
static const char branches[] =
    "if ifdef ifndef elif else elseif case default otherwise except catch";
static const char selections[] = "switch select match try with begin let block associate";
static const char containers[] = "class struct module program namespace impl mod classdef";

/* What a condition compares with: "BM4", RUTH, or order6 for `order == 6`. */
static const char *branch_title(sg_environment *env, sg_token_span header) {
    const sg_token *tokens = env->tokens.items;
    bool compares =
        sg_token_in(&tokens[header.from], "case ifdef") || sg_token_in(&tokens[header.to], "=>");
    const char *name = "case";
    const char *title = NULL;
    for (int i = header.from; i < header.to; i++) {
        const sg_token *token = &tokens[i];
        compares |= sg_token_in(token, "== eq");
        if (token->kind == SG_TOKEN_STRING && *token->text) {
            return token->text;
        }
        if (token->kind == SG_TOKEN_NAME && !sg_token_in(token, "case default then eq _")) {
            name = token->text;
            title = compares ? name : title;
        } else if (token->kind == SG_TOKEN_NUMBER && compares) {
            title = sg_arena_format(&env->arena, "%.40s%.10s", name, token->text);
        }
    }
    return title;
}

static void read_loop(sg_environment *env, sg_token_span header) {
    const sg_token *tokens = env->tokens.items;
    if (tokens[header.from].partner == header.to - 1 && header.to > 1) {
        header = (sg_token_span){header.from + 1, header.to - 1};
    }
    const int sign = sg_token_find(tokens, header.from, header.to, "= in : \u2208");
    sg_assign_begin(env);
    if (sign < header.to && !sg_token_in(&tokens[sign], "=")) {
        const sg_value *range = sg_evaluate(env, (sg_token_span){sign + 1, header.to});
        if (range->kind == SG_CALL || (range->kind == SG_LIST && !range->is_from_variable)) {
            sg_assign_unnamed(env, "", range, tokens[header.to - 1].line);
        }
    }
    const char *list = sg_token_find(tokens, header.from, header.to, "& && iter_mut") < header.to
                           ? sg_first_list_name(env, (sg_token_span){sign + 1, header.to})
                           : NULL;
    for (int i = header.from; i < sign && sign < header.to; i++) {
        if (tokens[i].kind == SG_TOKEN_NAME) {
            sg_assign_new(env, tokens[i].text, SG_UNTYPED, NULL, 0)->points_into = list;
        }
    }
}

static void read_parameters(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    const bool is_named_last = env->arena.language->has_declarations;
    for (int at = span.from, end; at < span.to; at = end + 1) {
        end = sg_token_find(tokens, at, span.to, ", ;");
        const int sign = sg_token_find(tokens, at, end, "=");
        const char *name = NULL;
        for (int i = at; i < sign; i = sg_token_after(tokens, i)) {
            if (tokens[i].kind == SG_TOKEN_NAME && !sg_token_in(&tokens[i], "mut") &&
                (is_named_last || !name)) {
                name = tokens[i].text;
            }
        }
        if (name) {
            sg_assign_new(env, name, SG_UNTYPED, NULL, 0);
        }
        /* A default of 0 or 1 is a flag, or stands in for what the caller gives. */
        if (sign + 1 < end && (end > sign + 2 || tokens[sign + 1].kind != SG_TOKEN_NAME)) {
            sg_statement_read(env, (sg_token_span){at, end});
        }
    }
}

/* A constructor's a{0.5, 0.5}, b({1, 0}). */
static void read_members(sg_environment *env, sg_token_span span) {
    const sg_token *tokens = env->tokens.items;
    for (int at = span.from; at + 1 < span.to; at = sg_token_after(tokens, at)) {
        if (tokens[at].kind == SG_TOKEN_NAME && tokens[at + 1].partner > 0) {
            const int close = tokens[at + 1].partner;
            sg_assign_begin(env);
            env->arena.line = tokens[at].line;
            const sg_value *value = sg_evaluate(env, (sg_token_span){at + 1, close + 1});
            sg_assign_name(env, tokens[at].text,
                           value->kind == SG_LIST && value->count == 1 ? value->items[0] : value,
                           tokens[close].line);
        }
    }
}

static void open_function(sg_environment *env, sg_token_span header) {
    const sg_token *tokens = env->tokens.items;
    const int keyword = sg_token_find(tokens, header.from, header.to, "function subroutine def fn");
    const char *name = NULL;
    int at = keyword < header.to ? keyword + 1 : header.from;
    for (; at < header.to && !sg_token_in(&tokens[at], "("); at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], "<") && keyword < header.to) {
            at = sg_token_find(tokens, at, header.to, "(");
            break;
        }
        name = tokens[at].kind == SG_TOKEN_NAME ? tokens[at].text : name;
    }
    if (name) {
        sg_variable_add(env, sg_arena_format(&env->arena, "%.100s()", name));
    }
    /* The class says more than a name that every class has. */
    const bool is_common = name && env->scopes[env->scope].title &&
                           sg_word_in(name, "__init__ __call__ new operator step integrate");
    sg_scope_open(env, SG_FUNCTION, is_common ? NULL : name);
    if (at < header.to && tokens[at].partner > 0) {
        read_parameters(env, (sg_token_span){at + 1, tokens[at].partner});
        if (env->arena.language->has_declarations) {
            read_members(env,
                         (sg_token_span){sg_token_find(tokens, at, header.to, ":"), header.to});
        }
    }
}

/* The last such word: a template's parameters have them too. */
static int find_container(const sg_token *tokens, sg_token_span header) {
    int found = header.to;
    for (int at = header.from; at < header.to; at = sg_token_after(tokens, at)) {
        found = sg_token_in(&tokens[at], containers) ? at : found;
    }
    return found;
}

/* Opens the block that a function's head, a condition or a loop begins. Its parameters and loop
 * variables have no value there, unless a default gives one. */
static void open_block(sg_environment *env, sg_token_span header, sg_scope_extent extent) {
    const sg_token *tokens = env->tokens.items;
    const int loop = sg_token_find(tokens, header.from, header.to, loops);
    const int container = find_container(tokens, header);
    const bool is_function =
        sg_token_find(tokens, header.from, header.to, "function subroutine def fn") < header.to;
    const bool has_parameters = sg_token_find(tokens, header.from, header.to, "(") < header.to;
    if (sg_token_find(tokens, header.from, header.to, branches) < header.to ||
        sg_token_in(&tokens[header.to], "=>")) {
        const bool selects = sg_token_in(&tokens[header.from], selections);
        sg_scope_open(env, selects ? SG_PLAIN_BLOCK : SG_BRANCH, branch_title(env, header));
    } else if (container + 1 < header.to && !is_function &&
               !(has_parameters && sg_token_in(&tokens[header.to], "{"))) {
        /* Rust's impl Trait for Type. */
        const sg_token *name = &tokens[(loop + 1 < header.to ? loop : container) + 1];
        sg_scope_open(env, SG_PLAIN_BLOCK, name->kind == SG_TOKEN_NAME ? name->text : NULL);
    } else if (loop < header.to) {
        sg_scope_open(env, SG_LOOP, NULL);
        read_loop(env, (sg_token_span){loop + 1, header.to});
    } else if (is_function || (has_parameters && sg_token_find(tokens, header.from, header.to,
                                                               selections) == header.to)) {
        open_function(env, header);
    } else {
        sg_scope_open(env, SG_PLAIN_BLOCK, NULL);
    }
    env->scopes[env->scope].extent = extent;
    env->scopes[env->scope].column = tokens[header.from].column;
}

static sg_scope *current(const sg_environment *env) {
    return &env->scopes[env->scope];
}

static void close_while(sg_environment *env, sg_scope_extent extent) {
    while (env->scope > 0 && current(env)->extent == extent) {
        sg_scope_close(env);
    }
}

static int line_end(const sg_token *tokens, int at) {
    do {
        at++;
    } while (!tokens[at].starts_line);
    return at;
}

/* A line that ends in an operator goes on, and so does a list of numbers that ends in a comma. */
static bool goes_on(const sg_token *tokens, int at) {
    return sg_token_in(&tokens[at - 1], "= + - * ^") ||
           (sg_token_in(&tokens[at - 1], "/") && !sg_token_in(&tokens[at], "data end") &&
            tokens[at].column > 0 && tokens[at].kind != SG_TOKEN_NAME) ||
           (sg_token_in(&tokens[at - 1], ",") &&
            !sg_token_in(&tokens[at + (tokens[at].kind != SG_TOKEN_END)], "="));
}

static int statement_end(const sg_environment *env, int at, const char *stops) {
    const sg_token *tokens = env->tokens.items;
    const bool needs_marks = env->arena.language->is_fortran;
    do {
        at = sg_token_after(tokens, at);
    } while (at < env->tokens.count && !sg_token_in(&tokens[at], stops) &&
             (!tokens[at].starts_line || (!needs_marks && goes_on(tokens, at))));
    return at;
}

/* Each of the take_ functions returns the token after what it has read. */
static int take_simple(sg_environment *env, sg_token_span statement) {
    sg_statement_read(env, statement);
    close_while(env, SG_FOR_ONE_STATEMENT);
    return statement.to;
}

/* Other braces hold a list. */
static bool opens_block(const sg_environment *env, int from, int brace, bool has_opener) {
    const sg_token *tokens = env->tokens.items;
    if (tokens[brace].partner == 0 || tokens[brace].partner == brace + 1) {
        return tokens[brace].partner == 0 || brace == from || !sg_token_in(&tokens[brace - 1], "=");
    }
    const sg_token_span inside = {brace + 1, tokens[brace].partner};
    const bool initializes_member = brace > from + 2 && sg_token_in(&tokens[brace - 2], ": ,") &&
                                    sg_token_in(&tokens[inside.to + 1], ", {");
    if (initializes_member || (brace > from && sg_token_in(&tokens[brace - 1], "="))) {
        return false;
    }
    const bool follows_head = brace > from + 1 &&
                              sg_token_in(&tokens[brace - 1], ") } const override noexcept") &&
                              !sg_token_in(&tokens[brace - 2], "]");
    return has_opener || follows_head ||
           sg_token_find(tokens, inside.from, inside.to, "; if for while switch") < inside.to;
}

/* A snippet may lack its semicolons. */
static bool lacks_semicolon(const sg_token *tokens, int at) {
    return tokens[at].starts_line &&
           (sg_token_in(&tokens[at], "#") ||
            (tokens[at].kind == SG_TOKEN_NAME &&
             (tokens[at - 1].kind == SG_TOKEN_NUMBER || sg_token_in(&tokens[at - 1], "} ]") ||
              (sg_token_in(&tokens[at - 1], ")") &&
               !sg_token_in(&tokens[at], "const override noexcept where")))));
}

static int take_braced(sg_environment *env, int from) {
    const sg_token *tokens = env->tokens.items;
    const bool is_arm = current(env)->extent == SG_FOR_ONE_STATEMENT && from > 0 &&
                        sg_token_in(&tokens[from - 1], "=>");
    bool has_opener = false;
    int at = from;
    for (; at < env->tokens.count; at = sg_token_after(tokens, at)) {
        if (sg_token_in(&tokens[at], is_arm ? "; } ," : "; }") ||
            (at > from && lacks_semicolon(tokens, at))) {
            break;
        }
        if (sg_token_in(&tokens[at], "=>")) {
            open_block(env, (sg_token_span){from, at}, SG_FOR_ONE_STATEMENT);
            return at + 1;
        }
        if (sg_token_in(&tokens[at], "{") && opens_block(env, from, at, has_opener)) {
            open_block(env, (sg_token_span){from, at}, SG_UNTIL_CLOSED);
            return at + 1;
        }
        has_opener |= sg_token_in(&tokens[at], env->arena.language->openers);
    }
    return take_simple(env, (sg_token_span){from, at});
}

static int take_by_braces(sg_environment *env, int at) {
    const sg_token *tokens = env->tokens.items;
    const sg_token *token = &tokens[at];
    if (sg_token_in(token, "}")) {
        close_while(env, SG_FOR_ONE_STATEMENT);
        close_while(env, SG_UNTIL_DIRECTIVE);
        close_while(env, SG_UNTIL_LABEL);
        sg_scope_close(env);
        close_while(env, SG_FOR_ONE_STATEMENT);
        return at + 1;
    }
    if (!env->arena.language->has_declarations) {
        return take_braced(env, at);
    }
    if (sg_token_in(token, "case default")) {
        const int colon = statement_end(env, at, ": ;");
        close_while(env, SG_UNTIL_LABEL);
        open_block(env, (sg_token_span){at, colon}, SG_UNTIL_LABEL);
        return colon + sg_token_in(&tokens[colon], ":");
    }
    if (token->kind == SG_TOKEN_NAME && sg_token_in(token + 1, ":")) {
        return at + 2;
    }
    const int keyword = at + (sg_token_in(token, "else") && sg_token_in(token + 1, "if"));
    const int body =
        sg_token_in(&tokens[keyword], "if for while") && tokens[keyword + 1].partner > 0
            ? tokens[keyword + 1].partner + 1
        : sg_token_in(token, "else") ? at + 1
                                     : 0;
    if (body > 0 && !sg_token_in(&tokens[body], "{ ;")) {
        open_block(env, (sg_token_span){at, body}, SG_FOR_ONE_STATEMENT);
        return body;
    }
    return take_braced(env, at);
}

static int take_by_indent(sg_environment *env, int at) {
    const sg_token *token = &env->tokens.items[at];
    while (token->starts_line && env->scope > 0 && current(env)->column >= token->column) {
        sg_scope_close(env);
    }
    const int colon =
        sg_token_in(token, env->arena.language->openers) ? statement_end(env, at, ": ; =") : at;
    if (colon > at && sg_token_in(&env->tokens.items[colon], ":")) {
        open_block(env, (sg_token_span){at, colon}, SG_UNTIL_CLOSED);
        return colon + 1;
    }
    return take_simple(env, (sg_token_span){at, statement_end(env, at, ";")});
}

static bool is_closer(const sg_environment *env, const sg_token *token) {
    if (sg_token_in(token, "continue")) {
        return env->arena.language->is_fortran && !token->starts_line &&
               current(env)->kind == SG_LOOP;
    }
    return token->kind == SG_TOKEN_NAME && strncmp(token->text, "end", strlen("end")) == 0 &&
           (token->text[3] == '\0' || sg_word_in(token->text + 3, env->arena.language->openers)) &&
           (token[1].starts_line || !sg_token_in(token + 1, "= type where forall enum"));
}

static int take_by_end(sg_environment *env, int at) {
    const sg_language *language = env->arena.language;
    const sg_token *tokens = env->tokens.items;
    const sg_token *token = &tokens[at];
    if (language->is_fortran && token->kind == SG_TOKEN_NUMBER && !token[1].starts_line &&
        token[1].kind == SG_TOKEN_NAME) {
        return at + 1; /* a label */
    }
    const sg_token_span span = {at,
                                statement_end(env, at, language->has_orientation ? "; ," : ";")};
    if (is_closer(env, token)) {
        close_while(env, SG_UNTIL_LABEL);
        sg_scope_close(env);
        return span.to;
    }
    if (!language->openers || (sg_token_in(token + 1, "=") && !token[1].starts_line)) {
        return take_simple(env, span);
    }
    if (sg_token_in(token, "else elseif case otherwise catch")) {
        close_while(env, SG_UNTIL_LABEL);
        open_block(env, span, SG_UNTIL_LABEL);
        return span.to;
    }
    const int opener = sg_token_find(tokens, span.from, span.to, language->openers);
    const int end = opener < span.to ? sg_token_find(tokens, opener, span.to, "end procedure") : 0;
    if (end < span.to || sg_token_in(&tokens[opener + 1], "= ,")) {
        return take_simple(env, span);
    }
    if (language->is_fortran && sg_token_in(token, "if") && token[1].partner > 0 &&
        !sg_token_in(&tokens[span.to - 1], "then")) {
        open_block(env, (sg_token_span){at, token[1].partner + 1}, SG_FOR_ONE_STATEMENT);
        return token[1].partner + 1;
    }
    /* MATLAB's functions need no end. */
    while (language->has_orientation && sg_token_in(token, "function") &&
           current(env)->function > 0) {
        sg_scope_close(env);
    }
    /* The first branch ends where the next begins, and all of them at one `end`. */
    const bool has_branches = sg_token_in(&tokens[opener], "if try");
    if (has_branches) {
        sg_scope_open(env, SG_PLAIN_BLOCK, NULL);
    }
    open_block(env, span, has_branches ? SG_UNTIL_LABEL : SG_UNTIL_CLOSED);
    return span.to;
}

/* The directive that ends the branch which begins here. */
static int branch_end(const sg_environment *env, int at) {
    const sg_token *tokens = env->tokens.items;
    for (int depth = 0; at < env->tokens.count; at = line_end(tokens, at)) {
        if (sg_token_in(&tokens[at], "#")) {
            if (depth == 0 && sg_token_in(&tokens[at + 1], "elif else endif")) {
                break;
            }
            depth += sg_token_in(&tokens[at + 1], "if ifdef ifndef") -
                     sg_token_in(&tokens[at + 1], "endif");
        }
    }
    return at;
}

/* The preprocessor's branches are read as the program's are, but for one that is commented out. */
static int take_directive(sg_environment *env, int at) {
    const sg_token *word = &env->tokens.items[at + 1];
    const int end = line_end(env->tokens.items, at);
    sg_assign_begin(env);
    if (sg_token_in(word, "define")) {
        sg_statement_read_macro(env, (sg_token_span){at + 2, end});
    }
    if (sg_token_in(word, "elif else endif") && current(env)->extent == SG_UNTIL_DIRECTIVE) {
        sg_scope_close(env);
    }
    if (sg_token_in(word, "if ifdef ifndef elif else")) {
        open_block(env, (sg_token_span){at + 1, end}, SG_UNTIL_DIRECTIVE);
    }
    const bool is_off = sg_token_in(word, "if") && end == at + 3 && strcmp(word[1].text, "0") == 0;
    return is_off ? branch_end(env, end) : end;
}

void sg_blocks_read(sg_environment *env) {
    const sg_language *language = env->arena.language;
    const sg_token *tokens = env->tokens.items;
    if (language->blocks == SG_BY_KEYS) {
        read_yaml(env);
        return;
    }
    for (int at = 0; at < env->tokens.count && !sg_arena_is_exhausted(&env->arena);) {
        env->arena.line = tokens[at].line;
        env->arena.work++;
        int next = at + 1;
        if (sg_token_in(&tokens[at], "#")) {
            next = take_directive(env, at);
        } else if (!sg_token_in(&tokens[at], "; ,")) {
            next = (language->blocks == SG_BY_BRACES   ? take_by_braces
                    : language->blocks == SG_BY_INDENT ? take_by_indent
                                                       : take_by_end)(env, at);
        }
        at = FLINT_MAX(next, at + 1);
    }
}
