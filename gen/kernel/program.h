/* One evaluator of residuals and Jacobian, from templates/kernel/program.c. */
#ifndef SG_GEN_KERNEL_PROGRAM_H
#define SG_GEN_KERNEL_PROGRAM_H

#include "algebra/problem/system.h"
#include "gen/template.h"

/* Sets the values that templates/kernel/prelude.c and the two functions below need. */
void sg_program_describe_ansatz(sg_template *values, const sg_system *system);

/* Appends the type `lanes` or `scalar`, which the programs that follow then work on. */
sg_status sg_program_emit_type(sg_text *text, sg_template *values, bool has_lanes, sg_error *error);

/* Appends NAME_evaluate, and sets the value "operations" to its number of multiply-adds. */
sg_status sg_program_emit(sg_text *text, sg_template *values, const char *name,
                          const sg_forms *rows, const sg_system *system, sg_error *error);

#endif
