/* A run of terms of one polynomial, as text. */
#ifndef SG_GEN_CONDITIONS_BLOCK_H
#define SG_GEN_CONDITIONS_BLOCK_H

#include "algebra/problem/system.h"
#include "gen/conditions/formats.h"
#include "gen/conditions/term.h"

/* The first term lacks its sign: what stands before it is known only when the block is written. */
typedef struct {
    const sg_notation *notation;
    int unknowns;
    sg_text *powers; /* [unknown][exponent], spelled once */
    sg_text zeros;   /* a row of exponents */
    sg_text text;
    bool starts_negative;
    size_t line_start;
} sg_block;

void sg_block_init(sg_block *block, const sg_system *system, const sg_notation *notation);
void sg_block_clear(sg_block *block);

/* Empties the block, keeping its memory. */
void sg_block_reset(sg_block *block);

/* The receiver of an sg_term_range whose context is a block. */
void sg_block_add(const sg_term *term, void *context);

/* Appends what joins the block to the earlier terms of its polynomial, if there are any. */
void sg_block_format_joint(sg_text *text, const sg_block *block, bool is_first);

/* Appends the unknowns' names, separated by commas. */
void sg_notation_format_unknowns(sg_text *text, const sg_notation *notation,
                                 const sg_system *system);

/* Appends a string of a notation, which may be NULL. */
void sg_notation_add(sg_text *text, const char *string);

#endif
