/* Collects the lists, numbers and strings that a text's variables hold, also within records, and
 * gives each a name. */
#ifndef SG_READER_EXTRACT_NAMED_VALUES_H
#define SG_READER_EXTRACT_NAMED_VALUES_H

#include "reader/evaluate/environment.h"

typedef enum {
    SG_HOLDS_SCALAR, /* or an unknown value */
    SG_HOLDS_ROW,
    SG_HOLDS_MATRIX, /* a list of rows */
    SG_HOLDS_CALLS,  /* a list of calls */
    SG_HOLDS_STRING
} sg_named_kind;

typedef struct {
    sg_named_kind kind;
    const char *name;
    const sg_value *value;
    const int *variables; /* that hold it */
    int variable_count;
    int place; /* in the order of finding */
    int section;
    int first_line;
    int last_line;
    const char *callee; /* a function to which it is given, or NULL */
    bool is_family;     /* a row of the variables a1, a2, ... */
    bool is_taken;
} sg_named_value;

/* `sg_named_values values = {0}` is empty. Free the items. */
typedef struct {
    sg_named_value *items;
    int count;
} sg_named_values;

/* In the order of the text. */
void sg_named_values_collect(sg_named_values *values, sg_environment *env);

#endif
