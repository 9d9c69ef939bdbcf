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
    const char *suffix; /* of a number; "." for an operator that goes entry by entry */
    sg_token_kind kind;
    int line;
    int column;
    int partner;      /* how far ahead, or back, the other bracket of a pair is; else 0 */
    bool starts_line; /* and the last line is not continued */
    bool follows_space;
} sg_token;

/* So that a parser may look ahead. */
enum { SG_END_TOKENS = 4 };

typedef struct {
    sg_token *items; /* and then SG_END_TOKENS of the kind SG_TOKEN_END */
    int count;
    char *texts;
    bool is_fixed_form;
} sg_tokens;

/* Fortran is in fixed form if it looks so, unless `is_free_form`. */
void sg_tokens_init(sg_tokens *tokens, const char *text, const sg_language *language,
                    bool is_free_form);
void sg_tokens_clear(sg_tokens *tokens);

/* Whether the token is a name or a sign, and one of these words. */
bool sg_token_in(const sg_token *token, const char *words);

/* From here on a decimal is rounded, and not a short exact one. */
enum { SG_LONG_DIGITS = 6 };

bool sg_token_is_long_decimal(const sg_token *token);

/* The next token at this depth of brackets. */
static inline const sg_token *sg_token_after(const sg_token *token) {
    return token + (token->partner > 0 ? token->partner : 0) + 1;
}

/* The first of these words from `from` on and outside brackets, or else `to`. */
const sg_token *sg_token_find(const sg_token *from, const sg_token *to, const char *words);

#endif
