#include "reader/syntax/tree.h"

#include "base/memory.h"

void *sg_grow(void *items, int count, size_t size) {
    return (count & (count - 1)) == 0 ? sg_resize(items, 2 * (size_t)count + 1, size) : items;
}

void sg_syntax_clear(sg_syntax *tree) {
    while (tree->newest) {
        sg_node *node = tree->newest;
        tree->newest = node->older;
        sg_free(node->children);
        sg_free(node->own_text);
        sg_free(node);
    }
    sg_tokens_clear(&tree->tokens);
}

sg_node *sg_node_new(sg_syntax *tree, sg_node_kind kind, const sg_token *first,
                     const sg_token *end) {
    sg_node *node = SG_NEW(sg_node, 1);
    *node = (sg_node){
        .kind = kind, .text = first->text, .first = first, .end = end, .older = tree->newest};
    return tree->newest = node;
}

sg_node *sg_node_add(sg_node *parent, const sg_node *child) {
    parent->children = sg_grow(parent->children, parent->count, sizeof(const sg_node *));
    parent->children[parent->count++] = child;
    parent->depth = child->depth < parent->depth ? parent->depth : child->depth + 1;
    parent->end = child->end > parent->end ? child->end : parent->end;
    return parent;
}

sg_node *sg_node_set_text(sg_node *node, char *text) {
    sg_free(node->own_text);
    node->text = node->own_text = text;
    return node;
}
