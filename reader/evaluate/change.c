#include "reader/evaluate/change.h"

#include "base/memory.h"
#include "reader/evaluate/assignment.h"
#include "reader/evaluate/expression.h"
#include "reader/evaluate/functions.h"
#include "reader/name.h"

#include <string.h>

static bool is_list(sg_script *script, const char *name) {
    const sg_variable *variable = sg_script_find(script, name);
    return variable && variable->value->kind == SG_LIST;
}

static void change_list(sg_script *script, const char *name, const char *method,
                        sg_span arguments) {
    sg_arena *arena = &script->arena;
    const sg_variable *variable = sg_script_find(script, name);
    const bool is_new = variable->value->is_bare && variable->unfollowed_line == 0;
    const sg_value *list = sg_script_read(script, name);
    sg_items items = {0};
    if (!is_new) {
        sg_items_splice(&items, list);
    }
    if (strcmp(method, "reverse") == 0) {
        sg_items_finish(arena, &items);
        sg_items_add(&items, list);
        list = sg_function_call(arena, "reversed", sg_items_finish(arena, &items));
    } else {
        const bool spreads = !arena->language->joins_lists
                                 ? !sg_word_in(method, "push_back emplace_back")
                                 : strcmp(method, "extend") == 0;
        (spreads ? sg_items_splice : sg_items_add)(&items, sg_evaluate(script, arguments));
        list = sg_items_finish(arena, &items);
    }
    sg_store_name(script, name, list, script->tokens.items[arguments.to].line);
}

/* a.append(x), push!(a, x) and the like. */
static bool read_method(sg_script *script, sg_span span) {
    static const char followed[] = "append extend push push_back emplace_back reverse";
    static const char others[] =
        "insert pop pop_back remove sort fill resize swap erase pushfirst prepend clear assign "
        "rotate_left rotate_right";
    const sg_token *tokens = script->tokens.items;
    int at = span.from;
    const char *path = sg_take_path(script, &at, span.to);
    const char *method = sg_name_tail(path);
    const bool is_julias = sg_token_in(&tokens[at], "!");
    at += is_julias;
    if (at >= span.to || tokens[at].partner != span.to - 1 ||
        !(sg_word_in(method, followed) || sg_word_in(method, others))) {
        return false;
    }
    const char *name = is_julias       ? tokens[at + 1].text
                       : method > path ? sg_store_owner(script, path)
                                       : "";
    if (!is_list(script, name) && !(sg_script_find(script, name) && strstr(method, "_back"))) {
        return false;
    }
    if (sg_word_in(method, followed)) {
        change_list(script, name, method,
                    (sg_span){FLINT_MIN(at + 1 + 2 * is_julias, span.to - 1), span.to - 1});
    } else {
        sg_store_unfollowed(script, name);
    }
    return true;
}

/* A bit for each argument to which the function writes. Julia marks such functions with !. */
static unsigned written_arguments(const char *function, bool is_julias) {
    static const struct {
        const char *names;
        unsigned arguments;
    } writers[] = {{"reverse rotate sort fill fill_n shuffle for_each memcpy memmove memset", 1},
                   {"swap iter_swap", 1 | 2},
                   {"copy copy_n reverse_copy transform partial_sum", 4}};
    for (int i = 0; i < SG_COUNT(writers) && !is_julias; i++) {
        if (sg_word_in(function, writers[i].names)) {
            return writers[i].arguments;
        }
    }
    return is_julias;
}

/* std::reverse(a.begin(), a.end()), circshift!(a, 1) and the like. */
static void mark_arguments(sg_script *script, sg_span span) {
    const sg_token *tokens = script->tokens.items;
    int at = span.from + sg_token_in(&tokens[span.from], "call");
    if (at >= span.to || tokens[at].kind != SG_TOKEN_NAME) {
        return;
    }
    const char *function = sg_name_tail(sg_take_path(script, &at, span.to));
    const bool is_julias = sg_token_in(&tokens[at], "!");
    at += is_julias;
    if (at >= span.to || tokens[at].partner != span.to - 1) {
        return;
    }
    for (unsigned written = written_arguments(function, is_julias); written && at < span.to - 1;
         written /= 2) {
        const int end = sg_token_find(tokens, (sg_span){at + 1, span.to - 1}, ",");
        if (written % 2) {
            sg_store_mark(script, (sg_span){at + 1, end});
        }
        at = end;
    }
}

bool sg_change_read(sg_script *script, sg_span statement) {
    if (sg_token_in(&script->tokens.items[statement.from], "del")) {
        const sg_token *last = &script->tokens.items[statement.to - 1];
        if (sg_token_in(last, "]")) {
            sg_store_mark(script, (sg_span){statement.from + 1, statement.to});
        }
        return true;
    }
    if (read_method(script, statement)) {
        return true;
    }
    mark_arguments(script, statement);
    return false;
}
