/* The functions that make lists or take them. */
#ifndef SG_READER_EVALUATE_LIST_FUNCTIONS_H
#define SG_READER_EVALUATE_LIST_FUNCTIONS_H

#include "reader/evaluate/value.h"

typedef struct {
    sg_arena *arena;
    const char *name;         /* the last part, in lower case */
    const sg_value *given;    /* all arguments */
    const sg_value *operands; /* those that are no types, shapes or options */
    const sg_value *first;    /* of these */
} sg_call;

/* Returns NULL if the arguments do not fit. */
typedef const sg_value *sg_function(const sg_call *at);

/* NULL if there is none of this name. */
sg_function *sg_list_function(const char *name);

#endif
