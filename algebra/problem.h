/* What the PROBLEM options say. */
#ifndef SG_ALGEBRA_PROBLEM_H
#define SG_ALGEBRA_PROBLEM_H

#include "base/number.h"

typedef enum { SG_GENERAL, SG_SYMMETRIC, SG_PALINDROMIC, SG_COMPOSITION } sg_ansatz;

/* Indexed by sg_ansatz, NULL-terminated. */
extern const char *const sg_ansatz_names[];

typedef struct {
    int coefficient; /* index in a1, b1, a2, ... */
    sg_number value;
} sg_fix;

typedef struct {
    int order;
    int stages;
    int operators;
    sg_ansatz ansatz;
    bool outer_b;
    bool is_complex;
    sg_fix *fixes;
    int fix_count;
} sg_problem;

void sg_problem_clear(sg_problem *problem);
void sg_problem_init_copy(sg_problem *problem, const sg_problem *original);
void sg_problem_add_fix(sg_problem *problem, int coefficient, const sg_number *value);

/* Symmetric or composition: only odd degrees carry conditions and error terms. */
bool sg_problem_is_symmetric(const sg_problem *problem);

/* Appends the options that state the problem, in one canonical form: "-p 4 -s 7 --ansatz ...". */
void sg_problem_format(sg_text *text, const sg_problem *problem);

typedef struct {
    char text[16];
} sg_name;

/* "a1", "b1", "a2", ... */
sg_name sg_coefficient_name(int coefficient, int operators);

#endif
