/* The evaluator's state: the tokens of a text, its blocks, and the value of each variable in
 * them. */
#ifndef SG_READER_EVALUATE_ENVIRONMENT_H
#define SG_READER_EVALUATE_ENVIRONMENT_H

#include "reader/evaluate/value.h"
#include "reader/syntax/token.h"

typedef enum { SG_PLAIN_BLOCK, SG_FUNCTION, SG_BRANCH, SG_LOOP } sg_scope_kind;

/* What ends a block, besides the end of the one around it. */
typedef enum {
    SG_UNTIL_CLOSED,
    SG_UNTIL_LABEL,
    SG_FOR_ONE_STATEMENT,
    SG_UNTIL_DIRECTIVE
} sg_scope_extent;

typedef struct {
    const char *title; /* of the function or case, here or further out; or NULL */
    sg_scope_kind kind;
    sg_scope_extent extent;
    int parent;
    int function; /* the innermost one, which may be this block; 0 outside any */
    int column;
    int section;            /* a part of the block; the next begins where a table is set anew */
    const char *first_name; /* of the coefficients in this section, or NULL */
    const char *updated[2]; /* the names of the latest position and momentum, or NULL */
    bool is_open;
    bool is_in_loop;
} sg_scope;

/* `sg_indices indices = {0}` is empty. */
typedef struct {
    int *items;
    int count;
} sg_indices;

typedef struct {
    const char *name; /* with dots between its parts; "" for a value that is only written down */
    const sg_value *value;
    sg_type type;
    int scope;
    int section;
    int first_line;
    int last_line;
    int unfollowed_line; /* where it is changed in a way that is not known; else 0 */
    int overwritten_line;
    int base;                /* the first index, as declared */
    int first_written;       /* one more than the first index that was set by itself; else 0 */
    int earlier;             /* the next variable in the same bucket, or -1 */
    const char *points_into; /* the list whose entries a loop changes through it; or NULL */
    bool is_local;
    bool is_only_scaled; /* there, by the step size */
    bool is_call;        /* a statement that calls a function, and no variable */
    bool is_update;      /* or one such as x += h * v, which stands for a call */
    sg_indices reads;    /* the variables from which it is computed */
    sg_indices literals; /* and the tokens */
} sg_variable;

enum { SG_BUCKETS = 4096 };

typedef struct {
    sg_arena arena;
    sg_tokens tokens;
    sg_scope *scopes;
    bool has_implicit_types; /* Fortran's, by the first letter */
    int scope_count;
    int scope; /* the current one */
    int section_count;
    sg_variable *variables;
    int variable_count;
    int buckets[SG_BUCKETS];
    sg_indices reads; /* of the statement at hand */
    sg_indices literals;
} sg_environment;

void sg_indices_add(sg_indices *indices, int index);

sg_environment *sg_environment_new(const char *text, const sg_language *language);
void sg_environment_free(sg_environment *env);

/* Where types are declared, a name whose declaration is not in the text is taken for a double. */
sg_type sg_undeclared_type(const sg_environment *env, const char *name);

/* `title` may be NULL. */
sg_scope *sg_scope_open(sg_environment *env, sg_scope_kind kind, const char *title);
void sg_scope_close(sg_environment *env);

/* The variable in an open block, or NULL. The pointer holds until another one is added. */
sg_variable *sg_variable_find(sg_environment *env, const char *name);

/* Adds a variable to the current block. Its value is a symbol. */
sg_variable *sg_variable_add(sg_environment *env, const char *name);

/* Records that the statement at hand has gone into a variable. */
void sg_variable_record(sg_environment *env, sg_variable *variable, int last_line);

/* The value of a name, which is a symbol if it has none. */
const sg_value *sg_variable_read(sg_environment *env, const char *name);

/* Whether a block is another one, or lies in it. */
bool sg_scope_is_within(const sg_environment *env, int inner, int outer);

#endif
