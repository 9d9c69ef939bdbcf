/* Parses YAML's nested keys and bullets into lists. */
#include "reader/syntax/parser.h"

#include "base/text.h"

#include <string.h>

typedef struct {
    sg_parser parser;
    sg_node *anchors; /* keyed by their names */
} yaml_parser;

static const sg_token *line_end(const sg_token *at) {
    do {
        at = sg_token_after(at);
    } while (!at->starts_line);
    return at;
}

static bool is_bullet(const sg_token *token) {
    return sg_token_in(token, "-") && (token[1].follows_space || token[1].kind == SG_TOKEN_END);
}

/* A node whose text is these tokens as they were written. */
static sg_node *spelled(yaml_parser *yaml, sg_node_kind kind, const sg_token *from,
                        const sg_token *to) {
    enum { MOST_TOKENS = 24 };
    sg_text text = {0};
    for (const sg_token *at = from; at < to && at - from < MOST_TOKENS; at++) {
        sg_text_printf(&text, "%s%.40s%.40s", at->follows_space && at > from ? " " : "", at->text,
                       at->suffix);
    }
    sg_text_add(&text, "");
    return sg_node_set_text(sg_node_new(yaml->parser.tree, kind, from, to), sg_text_take(&text));
}

static const sg_node *take_plain(yaml_parser *yaml) {
    const sg_token *start = yaml->parser.at;
    const sg_token *end = yaml->parser.at = line_end(start);
    const sg_node *formula = sg_parse_between(&yaml->parser, start, end);
    return start->kind == SG_TOKEN_NAME
               ? sg_node_add(spelled(yaml, SG_NODE_STRING, start, end), formula)
               : formula;
}

static const sg_node *take_node(yaml_parser *yaml);

static const sg_node *refuse(yaml_parser *yaml, const sg_token *where, const char *why) {
    sg_node *opaque = sg_node_new(yaml->parser.tree, SG_NODE_OPAQUE, where, where);
    opaque->text = why;
    return opaque;
}

static const sg_node *find_anchor(yaml_parser *yaml, const sg_node *alias) {
    enum { REACH = 1000 };
    for (int i = yaml->anchors->count - 1; i >= 0 && i >= yaml->anchors->count - REACH; i--) {
        const sg_node *anchor = yaml->anchors->children[i];
        if (strcmp(anchor->text, alias->text) == 0 && anchor->depth < SG_MOST_DEPTH) {
            return anchor->children[0];
        }
    }
    return refuse(yaml, alias->first, "an alias has no anchor");
}

/* What belongs to a key or a bullet, on its line or below it. A tag says nothing here. */
static const sg_node *take_content(yaml_parser *yaml, const sg_token *owner) {
    const sg_token **at = &yaml->parser.at;
    sg_node *anchor = NULL;
    while (!(*at)->starts_line && sg_token_in(*at, "! & *")) {
        const sg_token *mark = (*at)++;
        while (!(*at)->follows_space && !(*at)->starts_line) {
            (*at)++;
        }
        sg_node *name = spelled(yaml, SG_NODE_KEYED, mark + 1, *at);
        if (*mark->text == '*') {
            return find_anchor(yaml, name);
        }
        anchor = *mark->text == '&' ? name : anchor;
    }
    const sg_token *next = *at;
    const bool is_below = next->column > owner->column ||
                          (next->column == owner->column && is_bullet(next) && !is_bullet(owner));
    const sg_node *content = next->kind == SG_TOKEN_END || (next->starts_line && !is_below)
                                 ? refuse(yaml, owner, "an entry is empty")
                             : next->starts_line || is_bullet(owner) ? take_node(yaml)
                                                                     : take_plain(yaml);
    if (anchor) {
        sg_node_add(yaml->anchors, sg_node_add(anchor, content));
    }
    return content;
}

static const sg_node *take_member(yaml_parser *yaml) {
    const sg_token *first = yaml->parser.at;
    if (is_bullet(first)) {
        yaml->parser.at++;
        return take_content(yaml, first);
    }
    const sg_token *end = line_end(first);
    const sg_token *colon = sg_token_find(first, end, ":");
    if (colon == end) {
        return take_plain(yaml);
    }
    yaml->parser.at = colon + 1;
    sg_node *member = spelled(yaml, SG_NODE_KEYED, first, colon);
    return sg_node_add(member, take_content(yaml, first));
}

static const sg_node *take_node(yaml_parser *yaml) {
    const sg_token *first = yaml->parser.at;
    if (yaml->parser.depth >= SG_MOST_DEPTH) {
        yaml->parser.at = line_end(first);
        return refuse(yaml, first, "keys are nested past the limit of 64");
    }
    yaml->parser.depth++;
    sg_node *list = sg_node_new(yaml->parser.tree, SG_NODE_LIST, first, first);
    list->text = "";
    for (const sg_token *next = first;
         next->kind != SG_TOKEN_END && next->column >= first->column &&
         (next->column > first->column || is_bullet(next) == is_bullet(first));
         next = yaml->parser.at) {
        /* A line further in than its neighbours belongs to the text above it. */
        const sg_node *member = take_member(yaml);
        if (next->column == first->column || is_bullet(first)) {
            sg_node_add(list, member);
        }
    }
    yaml->parser.depth--;
    return list->count == 1 && !is_bullet(first) && list->children[0]->kind != SG_NODE_KEYED
               ? list->children[0]
               : list;
}

void sg_parse_yaml(sg_node *root, sg_parser parser) {
    yaml_parser yaml = {parser, sg_node_new(parser.tree, SG_NODE_LIST, parser.at, parser.at)};
    while (yaml.parser.at < parser.to) {
        sg_node_add(root, take_node(&yaml));
    }
}
