/* The user's C compiler, started without a shell. */
#ifndef SG_RUNTIME_KERNEL_COMPILER_H
#define SG_RUNTIME_KERNEL_COMPILER_H

#include "base/text.h"
#include "runtime/observer.h"

typedef struct {
    char **words; /* the program, then its flags */
    int count;
} sg_compiler;

/* From CC and SPLITGEN_KERNEL_FLAGS. On failure there is nothing to clear. */
sg_status sg_compiler_find(sg_compiler *compiler, sg_error *error);
void sg_compiler_clear(sg_compiler *compiler);

/* Appends all that decides what it makes of a source: its command, its files and the CPU. */
void sg_compiler_describe(sg_text *text, const sg_compiler *compiler);

/* Builds DIRECTORY/descriptor.c into DIRECTORY/kernel.so. SG_NEGATIVE if the observer ends the
 * compiler, or the deadline does: on the clock of sg_seconds, but never within a few seconds. */
sg_status sg_compiler_build(const sg_compiler *compiler, const char *directory, double deadline,
                            sg_observer *observer, sg_error *error);

#endif
