/* From an evaluated text to drafts: named_values.c collects what the variables hold, lists.c and
 * calls.c find the tables in that, and rows.c gives each its numbers. */
#ifndef SG_READER_EXTRACT_EXTRACTION_H
#define SG_READER_EXTRACT_EXTRACTION_H

#include "reader/draft.h"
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

/* Free the items. */
typedef struct {
    sg_named_value *items;
    int count;
} sg_named_values;

typedef struct {
    const char *name;
    const sg_value *list; /* or one number */
} sg_named_list;

/* Adds the rows, and the gradient row unless that is NULL. It sets what the draft says of its
 * numbers, or else its fault. */
void sg_draft_fill(sg_draft *draft, sg_arena *arena, const sg_named_list *rows, int count,
                   const sg_named_list *gradient);

/* An evaluated text, and the drafts that have been found in it so far. */
typedef struct {
    sg_environment *env;
    sg_named_values values;
    sg_drafts *drafts;
} sg_extraction;

/* Fills its values, in the order of the text. */
void sg_named_values_collect(sg_extraction *into);

/* Takes over a draft that has its holders, and gives it the title of its block. */
void sg_extraction_add(sg_extraction *extraction, sg_draft *draft);

void sg_extract_lists(sg_extraction *extraction);

/* Only the tables whose rows have these names, with commas between them. */
void sg_extract_named(sg_extraction *extraction, const char *names);

/* Statements such as drift(0.5 * h), and lists of such calls. */
void sg_extract_calls(sg_extraction *extraction);

#endif
