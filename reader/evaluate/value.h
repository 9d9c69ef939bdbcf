/* The value of an expression: a number, a list, a string, a call, or the reason why it is unknown.
 * Values never change, and live as long as their arena. The entries and slices of a
 * list follow each language's rules for indices. */
#ifndef SG_READER_EVALUATE_VALUE_H
#define SG_READER_EVALUATE_VALUE_H

#include "base/number.h"
#include "reader/syntax/tree.h"

enum {
    SG_MOST_ITEMS = 1024,
    SG_MOST_WORK = 1000000, /* in operations on short numbers */
    SG_ROOT_DIGITS = 60
};

typedef enum { SG_UNKNOWN, SG_SCALAR, SG_LIST, SG_STRING, SG_CALL } sg_value_kind;

/* In the order in which arithmetic promotes them. */
typedef enum {
    SG_UNTYPED,
    SG_WHOLE_TYPE,
    SG_UNSIGNED_TYPE,
    SG_SINGLE_TYPE,
    SG_DOUBLE_TYPE,
    SG_OTHER_TYPE /* as char or bool, whose values are unknown */
} sg_type;

static inline bool sg_type_is_whole(sg_type type) {
    return type == SG_WHOLE_TYPE || type == SG_UNSIGNED_TYPE;
}

/* A place where the language gives another number than its author meant. */
typedef struct {
    const char *message; /* the line, the cause and the cure */
    int line;
    bool is_rounding; /* to single precision */
} sg_pitfall;

typedef struct sg_value {
    sg_value_kind kind;
    int line;
    const char *text;      /* why it is unknown; a scalar's symbol; the string; the function */
    const char *key;       /* in a dictionary, or of a named argument; else NULL */
    bool is_syntax_error;  /* the reason why it is unknown */
    bool is_from_variable; /* and not written out here */

    /* A scalar is a number times a power of a symbol: a name without a value, as the step size. */
    const sg_number *meant;
    const sg_number *seen; /* by the compiler */
    const sg_pitfall *pitfall;
    const struct sg_value *cause; /* what is unknown about the symbol, or NULL */
    const char *assumption;       /* on which it rests, for a note; or NULL */
    sg_type type;
    int power;
    bool is_bare;             /* the symbol alone */
    bool is_irrational;       /* so it has SG_ROOT_DIGITS */
    bool is_single_by_choice; /* and not by accident */
    bool is_type_doubtful;    /* a whole number whose type may be one of reals */
    char macro_sign;          /* the last operator of a macro without parentheses, or 0 */

    /* The entries of a list, or the arguments of a call. */
    const struct sg_value **items;
    int count;
    int base;      /* the index of the first */
    int depth;     /* of nesting */
    bool is_array; /* arithmetic goes entry by entry, also where lists are joined */
    bool is_column;
    bool is_partial; /* it may have further entries */
} sg_value;

/* Begins as `{.language = ...}`. */
typedef struct {
    const sg_language *language;
    int line;      /* that new values get */
    bool is_exact; /* no compiler reads the text, so the numbers count as they are meant */
    long work;
    struct sg_arena_block *blocks;
    int overlong_line; /* of the first list past SG_MOST_ITEMS, or 0 */
} sg_arena;

void sg_arena_clear(sg_arena *arena);
void *sg_arena_alloc(sg_arena *arena, size_t size);
sg_number *sg_arena_number(sg_arena *arena);
const char *sg_arena_format(sg_arena *arena, const char *format, ...) SG_PRINTF(2);

static inline bool sg_arena_is_in(const sg_arena *arena, unsigned languages) {
    return sg_language_is(arena->language, languages);
}

static inline bool sg_arena_is_exhausted(const sg_arena *arena) {
    return arena->work > SG_MOST_WORK;
}

sg_value *sg_value_copy(sg_arena *arena, const sg_value *value);
sg_value *sg_value_unknown(sg_arena *arena, const char *format, ...) SG_PRINTF(2);
sg_value *sg_value_number(sg_arena *arena, const sg_number *number, sg_type type);
sg_value *sg_value_whole(sg_arena *arena, long whole);
sg_value *sg_value_imaginary(sg_arena *arena, long whole);
sg_value *sg_value_symbol(sg_arena *arena, const char *name, const sg_value *cause);

/* A list in the making. `sg_items items = {0}` is empty. */
typedef struct {
    const sg_value **items;
    int count; /* past SG_MOST_ITEMS, entries are only counted */
} sg_items;

void sg_items_add(sg_items *items, const sg_value *value);

/* Adds the entries of a list, or any other value itself. */
void sg_items_splice(sg_items *items, const sg_value *value);

/* Empties the items. The result is unknown if the list is past a limit. */
sg_value *sg_items_finish(sg_arena *arena, sg_items *items);

/* A list that holds this value so many times. */
sg_value *sg_value_repeat(sg_arena *arena, const sg_value *value, int times);

/* A call that is not followed; or the arguments themselves, if they are no list. */
const sg_value *sg_value_call(sg_arena *arena, const char *name, const sg_value *arguments);

/* The integers from `first` up to `last`, or down to it; none for a stride of 0. */
sg_value *sg_value_range(sg_arena *arena, int first, int last, int stride);

static inline bool sg_value_is_constant(const sg_value *value) {
    return value->kind == SG_SCALAR && value->power == 0;
}

static inline bool sg_value_is_record(const sg_value *value) {
    return value->count > 0 && value->items[0]->key;
}

/* A list without keys, whose length is known. */
static inline bool sg_value_is_sequence(const sg_value *value) {
    return value->kind == SG_LIST && !value->is_partial && !sg_value_is_record(value);
}

/* Whether the compiler sees a small whole number. */
bool sg_value_get_whole(int *whole, const sg_value *value);

/* An unknown value that says why this one is no constant. */
const sg_value *sg_value_as_unknown(sg_arena *arena, const sg_value *value);

/* The indices that a range such as 3:-1:1 or ::-1 stands for in a list. Its `count` parts are NULL
 * where they are left out. */
const sg_value *sg_subscript_range(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *parts, int count);

/* The index is a number, a list of numbers or a key. */
const sg_value *sg_subscript_read(sg_arena *arena, const sg_value *list, const sg_value *index);

const sg_value *sg_value_member(sg_arena *arena, const sg_value *list, const char *key);

/* The list with entries replaced or added, by an index for each depth. Anything but a list counts
 * as empty. NULL if an index is not known. */
const sg_value *sg_subscript_write(sg_arena *arena, const sg_value *list,
                                   const sg_value *const *indices, int count,
                                   const sg_value *value);

#endif
