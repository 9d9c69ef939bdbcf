/* Where the numbers of a scheme lie in one list: a1, b1, a2, b2, ... in the order in which they
 * act, and after them, if there is a gradient row, g1, g2, ... */
#ifndef SG_ALGEBRA_WORDS_FRAME_H
#define SG_ALGEBRA_WORDS_FRAME_H

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    int operators;
    int stages;
    bool has_gradient;
} sg_frame;

enum { SG_KICK_ROW = 1 };

/* Without the gradients. */
static inline int sg_frame_steps(sg_frame frame) {
    return frame.operators * frame.stages;
}

/* In words, a gradient is the letter C, which acts right after its kick. */
static inline int sg_frame_letters(sg_frame frame) {
    return frame.operators + frame.has_gradient;
}

static inline int sg_frame_entries(sg_frame frame) {
    return sg_frame_letters(frame) * frame.stages;
}

/* The entry that acts at a place: stage * letters + letter. */
static inline int sg_frame_entry(sg_frame frame, int place) {
    const int stage = place / sg_frame_letters(frame);
    const int letter = place % sg_frame_letters(frame);
    return letter < frame.operators ? stage * frame.operators + letter
                                    : sg_frame_steps(frame) + stage;
}

/* The gradient that goes with a coefficient, or -1. */
static inline int sg_frame_gradient_of(sg_frame frame, int coefficient) {
    const bool has_one = frame.has_gradient && coefficient % frame.operators == SG_KICK_ROW;
    return has_one ? sg_frame_steps(frame) + coefficient / frame.operators : -1;
}

/* A gradient belongs to the row of its kick. */
static inline int sg_frame_row(sg_frame frame, int entry) {
    return entry < sg_frame_steps(frame) ? entry % frame.operators : SG_KICK_ROW;
}

typedef struct {
    char text[16];
} sg_name;

/* "a1", "b1", "a2", ..., "g1", ... */
static inline sg_name sg_entry_name(sg_frame frame, int entry) {
    const int gradient = entry - sg_frame_steps(frame);
    sg_name name;
    snprintf(name.text, sizeof name.text, "%c%d",
             gradient < 0 ? 'a' + entry % frame.operators : 'g',
             (gradient < 0 ? entry / frame.operators : gradient) + 1);
    return name;
}

#endif
