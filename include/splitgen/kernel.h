/* The one struct through which the runtime sees a generated kernel, linked or loaded. */
#ifndef SPLITGEN_KERNEL_H
#define SPLITGEN_KERNEL_H

#include <stddef.h>

#define SPLITGEN_KERNEL_VERSION 2

/* Evaluates `lanes` points at once, on arrays laid out as for kernel_batch. */
typedef void splitgen_batch(const double *x, double *r, double *jacobian);

typedef struct {
    splitgen_batch *batch;
    const char *const *words; /* the word or tree of each row of r; NULL ends the list */
} splitgen_program;

/* The same program for a caller that brings the workspace, aligned to 64 bytes. */
typedef struct {
    void (*batch_in)(const double *x, double *r, double *jacobian, void *workspace);
    size_t (*workspace_bytes)(void);
} splitgen_hosted_program;

typedef struct {
    int version;         /* SPLITGEN_KERNEL_VERSION of the generator */
    const char *problem; /* as options: "-p 4 -s 7 --ansatz symmetric" */
    int unknowns;
    int lanes;
    int program_count;
    const splitgen_program *programs; /* a search takes the one with the rows that it needs */
    const splitgen_hosted_program *hosted_programs; /* one for each program; from version 2 on */
} splitgen_kernel;

#endif
