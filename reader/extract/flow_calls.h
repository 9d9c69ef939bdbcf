/* Tells which calls are flows, and with which step. A flow advances the state by one operator, as
 * drift(h / 2) does. */
#ifndef SG_READER_EXTRACT_FLOW_CALLS_H
#define SG_READER_EXTRACT_FLOW_CALLS_H

#include "reader/draft.h"
#include "reader/evaluate/environment.h"

#include <string.h>

typedef struct {
    const char *name; /* of its operator */
    sg_row_role role;
    const sg_value *step; /* as a multiple of the step size */
    const sg_value *gradient;
    const char *unit;   /* the name of the step size, or NULL */
    const char *others; /* the other arguments */
    const char *time;   /* the name of one that is a time, or NULL */
    bool is_bare;       /* it takes the step size itself */
    bool has_factor;    /* beside the step size, as in kick(h, 0.5) */
    bool is_doubtful;   /* nothing shows that it is a flow, so it is left out */
    const sg_variable *statement;
} sg_flow_call;

typedef struct {
    sg_flow_call items[SG_MOST_FLOWS];
    int count;
} sg_flow_calls;

static inline bool sg_same_operator(const sg_flow_call *first, const sg_flow_call *second) {
    return strcmp(first->name, second->name) == 0;
}

/* Adds the call, if it may be a flow. Calls among its arguments act first. */
void sg_flow_calls_add(sg_flow_calls *flows, sg_arena *arena, const sg_value *call,
                       const sg_variable *statement, bool is_listed);

/* Leaves out the calls that are not flows, joins a gradient to its kick, and takes the sign of a
 * force and the i of exp(-i h H) out of the steps. The draft gets the notes on this, or a fault. */
void sg_flow_calls_normalize(sg_flow_calls *flows, sg_arena *arena, sg_draft *draft);

/* Counts up to one past `most`, and gives the first flow of each. */
int sg_flow_calls_operators(const sg_flow_call **operators, const sg_flow_calls *flows, int most);

/* Gives the draft a fault unless the statements of these flows show that. */
void sg_data_flow_check(sg_draft *draft, sg_environment *env, const sg_flow_calls *flows);

#endif
