/* Splits source code into tokens, without its comments, and pairs the brackets. This never
 * fails. */
#ifndef SG_READER_SYNTAX_TOKEN_H
#define SG_READER_SYNTAX_TOKEN_H

#include "reader/syntax/language.h"

typedef enum {
    SG_TOKEN_END,
    SG_TOKEN_NAME,
    SG_TOKEN_NUMBER,
    SG_TOKEN_STRING,
    SG_TOKEN_SIGN
} sg_token_kind;

typedef struct {
    const char *text;   /* a string has no quotes, a number no groups, and ".*" no dot */
    const char *suffix; /* of a number */
    sg_token_kind kind;
    int line;
    int column;
    int partner;      /* of an opening bracket that is closed; else 0 */
    bool starts_line; /* and the last line is not continued */
    bool follows_space;
} sg_token;

typedef struct {
    sg_token *items; /* and one of the kind SG_TOKEN_END */
    int count;
    char *texts;
    bool is_fixed_form;
} sg_tokens;

/* The tokens from `from` up to, and without, `to`. */
typedef struct {
    int from;
    int to;
} sg_token_span;

void sg_tokens_init(sg_tokens *tokens, const char *text, const sg_language *language);
void sg_tokens_clear(sg_tokens *tokens);

/* Whether the token is a name or a sign, and one of these words. */
bool sg_token_in(const sg_token *token, const char *words);

/* The next token at this depth of brackets. */
static inline int sg_token_after(const sg_token *tokens, int at) {
    return (tokens[at].partner > 0 ? tokens[at].partner : at) + 1;
}

/* Whether (*this) begins here. */
bool sg_token_opens_this(const sg_token *token);

/* The first of these words from `from` on and outside brackets, or else `to`. */
int sg_token_find(const sg_token *tokens, int from, int to, const char *words);

#endif
