/* Which calls advance the state, by which operator and how far. */
#ifndef SG_READER_EXTRACT_FLOWS_H
#define SG_READER_EXTRACT_FLOWS_H

#include "reader/draft.h"
#include "reader/evaluate/value.h"
#include "reader/name.h"

enum { SG_MOST_FLOWS = 2 * SG_MAX_COEFFICIENTS };

typedef struct {
    const char *name; /* of its operator */
    sg_role role;
    const sg_value *step; /* as a multiple of the step size */
    const sg_value *gradient;
    bool is_bare;     /* it takes the step size itself */
    bool has_factor;  /* beside the step size, as in kick(h, 0.5) */
    bool is_doubtful; /* neither its name nor a step size says that it is one */
    int variable;
} sg_flow;

typedef struct {
    sg_flow items[SG_MOST_FLOWS];
    int count;
} sg_run;

/* Adds the call, if it is a flow. Calls among its arguments act first. */
void sg_run_add(sg_run *flows, sg_arena *arena, const sg_value *call, int variable, bool is_listed);

bool sg_flow_is_like(const sg_flow *first, const sg_flow *second);

/* The first flow of each operator. Returns their count, which stops one past `most`. */
int sg_run_operators(const sg_flow **operators, const sg_run *flows, int most);

/* In p -= h * gradient(q), the sign is that of the force. */
void sg_run_turn_forces(sg_run *flows, sg_arena *arena);

/* Leaves out the calls that only come along, joins a gradient to its kick, and takes the i out of
 * exp(-i h H). */
void sg_run_tidy(sg_run *flows, sg_arena *arena, sg_text *notes);

#endif
