/* The lists and numbers in a script's variables, each with a name. */
#ifndef SG_READER_EXTRACT_NAMED_VALUES_H
#define SG_READER_EXTRACT_NAMED_VALUES_H

#include "reader/evaluate/environment.h"

typedef enum {
    SG_FIND_SCALAR, /* or an unknown value */
    SG_FIND_ROW,
    SG_FIND_MATRIX, /* a list of rows */
    SG_FIND_RUN,    /* a list of calls */
    SG_FIND_STRING
} sg_find_kind;

typedef struct {
    sg_find_kind kind;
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
} sg_find;

/* `sg_finds finds = {0}` is empty. Free the items. */
typedef struct {
    sg_find *items;
    int count;
} sg_finds;

/* In the order of the text. */
void sg_finds_gather(sg_finds *finds, sg_script *script);

#endif
