/* What the PROBLEM options say. */
#ifndef SG_ALGEBRA_PROBLEM_PROBLEM_H
#define SG_ALGEBRA_PROBLEM_PROBLEM_H

#include "algebra/structure/structure.h"
#include "algebra/words/frame.h"
#include "base/number.h"

typedef struct {
    int coefficient;  /* index in a1, b1, a2, ... */
    bool of_gradient; /* the value is that of the gradient beside this kick */
    sg_number value;
} sg_fix;

typedef struct {
    int order;
    int stages;
    int operators;
    sg_ansatz ansatz;
    bool outer_b;
    bool is_complex;
    sg_structure structure;
    bool has_gradient_at[SG_MAX_STAGES]; /* if the structure has gradients; none set means all */
    sg_fix *fixes;
    int fix_count;
} sg_problem;

void sg_problem_clear(sg_problem *problem);
void sg_problem_init_copy(sg_problem *problem, const sg_problem *original);
void sg_problem_add_fix(sg_problem *problem, int coefficient, bool of_gradient,
                        const sg_number *value);

static inline sg_frame sg_problem_frame(const sg_problem *problem) {
    return (sg_frame){problem->operators, problem->stages, problem->structure.has_gradient};
}

/* The fixes that are not of gradients. */
int sg_problem_fixed_steps(const sg_problem *problem);

sg_name sg_fix_name(const sg_fix *fix, int operators);

/* False where every kick is to have a gradient. */
bool sg_problem_names_gradients(const sg_problem *problem);

/* Appends "2,4" or "all". */
void sg_problem_format_gradients(sg_text *text, const sg_problem *problem);

/* Symmetric or composition: only odd degrees carry conditions and error terms. */
bool sg_problem_is_symmetric(const sg_problem *problem);

/* Appends the options that state the problem, in one canonical form: "-p 4 -s 7 --ansatz ...". */
void sg_problem_format(sg_text *text, const sg_problem *problem);

#endif
