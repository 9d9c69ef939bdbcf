/* The evaluator's state: the blocks of a text, and the variables in them. Each assignment makes a
 * new variable, so that what an earlier statement has read stays as it was. */
#ifndef SG_READER_EVALUATE_ENVIRONMENT_H
#define SG_READER_EVALUATE_ENVIRONMENT_H

#include "reader/evaluate/value.h"

/* `sg_indices indices = {0}` is empty. */
typedef struct {
    int *items;
    int count;
} sg_indices;

/* What is known about a variable's type. */
typedef struct {
    sg_type type;
    bool is_doubtful; /* its type has a name that is not known */
    bool is_real;     /* and not complex */
    bool is_constant;
    bool is_reference; /* or a pointer */
    bool is_array;
    bool has_odd_bounds; /* that are not followed */
    int base;            /* the first index, less the language's */
    int extent;          /* or 0 */
} sg_declared;

typedef enum {
    SG_MENTIONED, /* it is read, and has no value */
    SG_DECLARED,
    SG_PARAMETER,
    SG_COUNTER, /* of a loop */
    SG_ASSIGNED,
    SG_TOUCHED,  /* changed in a way that is not followed */
    SG_EXPORTED, /* what a block that has ended leaves of it */
    SG_CALLED,   /* no variable, but a call; it is named after what receives its result */
    SG_UPDATED   /* the same for a statement such as x += h * v */
} sg_origin;

typedef struct sg_variable {
    const char *name; /* with dots between its parts; "" for a value that is only written down */
    const sg_value *value;
    const sg_node *macro;
    sg_declared declared;
    sg_origin origin;
    int index;
    int scope;
    int home;          /* the block with which it ends */
    const char *owner; /* the class whose member it may be, or NULL */
    int section;
    int parameter;   /* its place among those of its function, from 1; else 0 */
    unsigned writes; /* of a function: a bit for each parameter that it changes */
    int line;        /* where it is made */
    int first_line;  /* 0 unless its value is written down as a possible table */
    int last_line;
    int first_written; /* one more than the first index that was set by itself; else 0 */
    const char *start; /* of an update: the name that it adds to, */
    const char *rate;  /* and the functions and masses in what it adds */

    /* Lines, or 0. */
    int changed_line;     /* it is changed there in a way that is not followed, */
    bool is_only_scaled;  /* if only by the step size */
    int overwritten_line; /* it replaces a value there */
    int replaced_line;    /* it is replaced there before it is read */
    int shared_line;      /* it is replaced there, after another function has read it */
    int handed_line;      /* a function that is not followed may change it there */
    const char *handed_to;
    int handed_place; /* among the arguments */
    bool is_read;
    bool is_shared;

    sg_indices reads;            /* the variables from which it is computed */
    sg_indices literals;         /* and the tokens */
    struct sg_variable *earlier; /* in the same bucket */
} sg_variable;

enum { SG_LETTERS_COUNT = 26, SG_BUCKETS = 4096 };

typedef struct {
    sg_node_kind kind;
    const char *title;       /* of the function or case, here or further out; or NULL */
    const char *owner;       /* the class, or NULL */
    sg_variable *definition; /* of the innermost function, or NULL */
    int parent;
    int function;           /* the innermost one, which may be this block; 0 outside any */
    int section;            /* a part of the block; the next begins where a table is set anew */
    const char *first_name; /* of the coefficients in this section, or NULL */
    sg_indices variables;
    bool has_globals;
    sg_type implicit[SG_LETTERS_COUNT]; /* Fortran's types by the first letter */
} sg_scope;

/* A name that stands for each entry of a list in turn. */
typedef struct sg_binding {
    const char *name;
    const sg_value *value;
    const struct sg_binding *outer;
} sg_binding;

typedef struct {
    sg_arena arena;
    const sg_syntax *tree;
    sg_scope *scopes;
    int scope_count;
    int scope; /* the current one */
    int section_count;
    sg_variable **variables;
    int variable_count;
    sg_variable *buckets[SG_BUCKETS];
    sg_indices aliases;   /* pairs of variables that may be one list */
    sg_text whole_fields; /* the names of members that are declared as integers */
    bool is_rehearsal;    /* of a loop's body, to find what it changes */

    /* Of the statement at hand. */
    sg_indices reads;
    sg_indices literals;
    int last_line; /* 0 if what it sets is no possible table */
    const sg_binding *bindings;
    const sg_value *subscripted; /* whose last index `end` is; or NULL */
    bool is_in_call;             /* it is one, so what it reads goes into no variable */
    int depth;
} sg_environment;

void sg_indices_add(sg_indices *indices, int index);

sg_environment *sg_environment_new(const sg_syntax *tree);
void sg_environment_free(sg_environment *env);

static inline bool sg_is_in(const sg_environment *env, unsigned languages) {
    return sg_arena_is_in(&env->arena, languages);
}

static inline sg_scope *sg_scope_current(const sg_environment *env) {
    return &env->scopes[env->scope];
}

/* `title` may be NULL. */
sg_scope *sg_scope_open(sg_environment *env, sg_node_kind kind, const char *title);

/* Adds the last value of each variable that the block has set to `results`. */
void sg_scope_close(sg_environment *env, sg_indices *results);

/* Gives the current block what the closed ones have set outside themselves, and frees the results.
 * Where it depends on which of them ran, or how often, it is unknown. */
void sg_scope_export(sg_environment *env, sg_indices *results);

/* Whether a block is another one, or lies in it. */
bool sg_scope_is_within(const sg_environment *env, int inner, int outer);

/* The variable that a name stands for here, or NULL. */
sg_variable *sg_variable_find(sg_environment *env, const char *name);

/* The name of the variable that stands for a function of the text. */
const char *sg_function_key(sg_environment *env, const char *function);

/* Adds a variable to the current block. Its value is a symbol. It takes the place and the type of
 * `old`; without one it lives as long as the language lets an undeclared name. */
sg_variable *sg_variable_add(sg_environment *env, const char *name, sg_origin origin,
                             const sg_variable *old);

/* Records that the statement at hand has gone into a variable. */
void sg_variable_record(sg_environment *env, sg_variable *variable, int last_line);

/* The variable, which is made if there is none, and now counts as read. */
sg_variable *sg_variable_use(sg_environment *env, const char *name);

/* Its value, which is a symbol if it has none. */
const sg_value *sg_variable_value(sg_environment *env, const sg_variable *variable);

/* Notes that the current line changes a variable in a way that is not followed. */
void sg_variable_touch(sg_environment *env, const char *name);

/* Notes that the current line changes a variable in place: for its other names, for the caller of
 * the function, and for the functions that have read it. */
void sg_variable_spread_change(sg_environment *env, sg_variable *variable);

#endif
