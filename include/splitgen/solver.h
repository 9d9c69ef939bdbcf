/* The command line of a generated `solver`. */
#ifndef SPLITGEN_SOLVER_H
#define SPLITGEN_SOLVER_H

#include <splitgen/kernel.h>

/* Does what `splitgen search` does, on a linked kernel. Returns the exit status. */
int splitgen_solver_main(const splitgen_kernel *kernel, int argc, char **argv);

#endif
