/* The syntax tree of a text, in one form for all languages. Parsing never fails: whatever lies
 * outside the subset of docs/source.md becomes an opaque node. */
#ifndef SG_READER_SYNTAX_TREE_H
#define SG_READER_SYNTAX_TREE_H

#include "reader/name.h"
#include "reader/syntax/token.h"

enum { SG_MOST_DEPTH = 64 };

/* With the meaning of each kind's text, and its children in brackets. */
typedef enum {
    SG_NODE_EMPTY,
    SG_NODE_OPAQUE, /* why it is not understood [what it may write to...] */

    SG_NODE_NUMBER,
    SG_NODE_STRING,        /* the string [in YAML, the formula that it may be] */
    SG_NODE_NAME,          /* the name */
    SG_NODE_MEMBER,        /* its name [owner] */
    SG_NODE_CALL,          /* [function, list of arguments, perhaps a template's type] */
    SG_NODE_INDEX,         /* [what is subscripted, list of indices] */
    SG_NODE_UNARY,         /* the operator [operand] */
    SG_NODE_BINARY,        /* the operator [left, right] */
    SG_NODE_CAST,          /* [type, operand] */
    SG_NODE_TYPE,          /* its tokens say which [Fortran's kind] */
    SG_NODE_RANGE,         /* [two or three bounds, which may be empty] */
    SG_NODE_GROUP,         /* [what stands in parentheses] */
    SG_NODE_LIST,          /* the bracket, or "" [entries...] */
    SG_NODE_ROWS,          /* [lists that semicolons or line ends separate...] */
    SG_NODE_KEYED,         /* the key [value] */
    SG_NODE_SPREAD,        /* [a list whose entries are meant] */
    SG_NODE_COMPREHENSION, /* [formula, then for each clause a list keyed by its variable...] */

    SG_NODE_ASSIGNMENT,  /* the sign [targets..., value] */
    SG_NODE_DECLARATION, /* the name [type, list of dimensions, value or empty] */
    SG_NODE_DATA,        /* Fortran's [list of targets, list of values] */
    SG_NODE_MACRO,       /* its name [body; then an empty node if it has parameters] */
    SG_NODE_RETURN,      /* [value] */
    SG_NODE_DIRECTIVE,   /* its first word; its tokens say the rest, as in `implicit none` */
    SG_NODE_LABEL,

    /* Blocks. The text is a title, or NULL [statements...]. */
    SG_NODE_BLOCK,
    SG_NODE_CHOICE, /* its branches exclude each other */
    SG_NODE_BRANCH,
    SG_NODE_LOOP,     /* the first child is a block that sets its variables */
    SG_NODE_FUNCTION, /* the first child is a block that declares its parameters */
    SG_NODE_CLASS,
    SG_NODE_MODULE
} sg_node_kind;

typedef struct sg_node {
    sg_node_kind kind;
    const char *text;
    const sg_token *first;
    const sg_token *end; /* past its last token */
    const struct sg_node **children;
    int count;
    int depth;

    char *own_text;
    struct sg_node *older;
} sg_node;

typedef struct {
    const sg_language *language;
    sg_tokens tokens;
    const sg_node *root;
    sg_node *newest;
    bool has_goto;
    bool has_types; /* some variable is declared with one */
} sg_syntax;

void sg_syntax_clear(sg_syntax *tree);

/* Its text is that of its first token. */
sg_node *sg_node_new(sg_syntax *tree, sg_node_kind kind, const sg_token *first,
                     const sg_token *end);

/* Returns the parent, which now reaches at least to the end of the child. */
sg_node *sg_node_add(sg_node *parent, const sg_node *child);

/* Takes over the text. */
sg_node *sg_node_set_text(sg_node *node, char *text);

static inline int sg_node_last_line(const sg_node *node) {
    return node->end > node->first ? node->end[-1].line : node->first->line;
}

static inline bool sg_node_is(const sg_node *node, sg_node_kind kind, const char *texts) {
    return node->kind == kind && node->text && sg_word_in(node->text, texts);
}

/* An array with room for one more item. Its capacity follows from the count. */
void *sg_grow(void *items, int count, size_t size);

#endif
