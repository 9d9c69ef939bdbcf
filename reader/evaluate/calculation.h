/* Arithmetic on exact numbers, within limits of size and work. No language's rules apply here. */
#ifndef SG_READER_EVALUATE_CALCULATION_H
#define SG_READER_EVALUATE_CALCULATION_H

#include "reader/evaluate/value.h"

enum { SG_MOST_POWER = 1000, SG_ROOT_WORK = 20 };

typedef void sg_ball_function(acb_t result, const acb_t argument, slong precision);

bool sg_number_is_whole(const sg_number *number);

/* These return NULL, or why there is no result. The sign is one of + - * ^, or else divides. */
const char *sg_calculate(sg_arena *arena, sg_number *result, char sign, const sg_number *left,
                         const sg_number *right);
const char *sg_calculate_function(sg_arena *arena, sg_number *result, sg_ball_function *function,
                                  const sg_number *argument);

#endif
