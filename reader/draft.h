/* A draft is a table as it was written, before it is known how its numbers make a scheme. Plain
 * tables and source code both become drafts. */
#ifndef SG_READER_DRAFT_H
#define SG_READER_DRAFT_H

#include "scheme/scheme.h"

enum { SG_MOST_DRAFTS = 500 };

/* The numbers as their author meant them, and as the compiler sees them. */
typedef enum { SG_MEANT, SG_SEEN, SG_NUMBER_VERSIONS } sg_number_version;

typedef struct {
    char *name;
    sg_number *versions[SG_NUMBER_VERSIONS];
    int count;
} sg_row;

/* What the names say. */
typedef enum {
    SG_UNNAMED,       /* nothing */
    SG_BARE_GRID,     /* nor whether the lines are rows, stages, or one list */
    SG_LETTERS,       /* rows a, b, ..., which act in this order */
    SG_IN_ORDER,      /* the rows stand in the order in which they act */
    SG_NAMED_WEIGHTS, /* of Strang steps */
    SG_NAMED_ALPHA,   /* of a method and its adjoint */
    SG_NAMED_LIST     /* a1, b1, a2, ... */
} sg_naming;

/* `sg_drafts drafts = {0}` is empty. */
typedef struct {
    struct sg_draft **items;
    int count;
} sg_drafts;

typedef struct sg_draft {
    char *name;
    char *title; /* of the function or the section around it; or NULL */
    int first_line;
    int last_line;

    sg_naming naming;
    int operators; /* of a named list */
    sg_row *rows;
    int count;
    sg_row gradient; /* if a name says that it is one */
    int a_row;       /* the row named a, or -1 */
    int drift_row;   /* or -1 */
    struct sg_draft *pair;
    sg_pair_kind pair_kind;

    int changed_line;     /* where the program goes on to change it in a way that is not followed */
    char *fault;          /* why it has no rows; or NULL */
    bool is_syntax_error; /* the fault is one of syntax */
    bool is_sheet;
    bool is_sequence; /* of flows, which stand as they are applied */

    /* What speaks for its being a scheme, or against it. */
    bool has_long_numbers;
    bool has_fractions;
    bool has_telling_names;
    bool is_alone;        /* in its text */
    bool is_input;        /* of another draft */
    bool is_argument;     /* of a function that is not known */
    bool is_string;       /* of letters */
    bool is_family;       /* of single constants, a1, a2, ... */
    int applied_line;     /* where these are multiplied by the step size; or 0 */
    bool shows_all_steps; /* although it has a fault */
    bool is_joined;       /* of two lists, only because they are neighbours */
    sg_drafts parts;      /* the drafts of its rows, each by itself; not its own */

    int *holders; /* in source code, the variables that it is taken from */
    int holder_count;

    bool has_header;  /* it stands in columns under one */
    sg_text notes;    /* these three have a line for each remark */
    sg_text pitfalls; /* where the versions of the numbers differ */
    sg_text unused;   /* on the numbers of the text that are no part of it */
} sg_draft;

sg_draft *sg_draft_new(const char *name, int first_line, int last_line);
void sg_draft_free(sg_draft *draft);

/* All zero. */
void sg_row_init(sg_row *row, const char *name, int count);
void sg_row_clear(sg_row *row);
sg_row *sg_draft_add_row(sg_draft *draft, const char *name, int count);

void sg_draft_add_holders(sg_draft *draft, const int *variables, int count);

/* Keeps the first fault. */
void sg_draft_fail(sg_draft *draft, int line, const char *format, ...) SG_PRINTF(3);

/* Appends a line, unless the text has it. */
void sg_remark(sg_text *remarks, const char *format, ...) SG_PRINTF(2);

/* What does not fit is left off. */
sg_phrase sg_short_phrase(const char *format, ...) SG_PRINTF(1);

/* Takes over the draft. */
void sg_drafts_add(sg_drafts *drafts, sg_draft *draft);
void sg_drafts_clear(sg_drafts *drafts);

/* Lines, for a message. `sg_lines lines = {0}` is empty. */
typedef struct {
    int first[6];
    int count;
    int last;
} sg_lines;

/* A line that is not past the last one is left out. */
void sg_lines_add(sg_lines *lines, int line);

/* "line 3", or "lines 3, 4, 7 and 12 more". */
sg_phrase sg_lines_phrase(const sg_lines *lines);

/* Notes that these lines, if there are any, have numbers that are not in the table. */
void sg_draft_note_unused(sg_draft *draft, const sg_lines *lines);

/* Without what it belongs to, where that leaves the rows apart: "a" for tab.a. */
sg_phrase sg_draft_row_name(const sg_draft *draft, int row);

/* "line 3" or "lines 3-7". */
sg_phrase sg_draft_lines(const sg_draft *draft);

enum { SG_MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

/* The draft has one row, and perhaps a gradient row, with an entry for each flow; `names` has
 * their operators. Leaves a row for each operator, or else a fault. Neighbours of one operator are
 * merged. Operators called a, b, ... stand in that order, and others in the one in which they first
 * act. */
void sg_draft_arrange_flows(sg_draft *draft, const char *const *names);

#endif
