/* A step as a product of exponentials that each hold one unknown or one constant. */
#ifndef SG_GEN_CONDITIONS_FACTORS_H
#define SG_GEN_CONDITIONS_FACTORS_H

#include "algebra/problem/system.h"

typedef struct {
    fmpz_t re;
    fmpz_t im;
} sg_gaussian;

/* exp(weight * unknown * letter / denominator), or the same without the unknown. */
typedef struct {
    char letter;
    bool is_constant;
    bool is_left; /* taken from the end of the step that acts last */
    sg_gaussian weight;
} sg_factor;

/* All the factors of one unknown, and the constants next to them. */
typedef struct {
    int unknown;
    int first;
    int end;
} sg_layer;

/* The step is expanded from both ends, a layer at a time. */
typedef struct {
    sg_factor *items;
    int count;
    sg_layer *layers;
    int layer_count;
    fmpz_t denominator;
} sg_factors;

/* Fails, leaving nothing to clear, if the unknowns do not lie inside one another like brackets. */
sg_status sg_factors_init(sg_factors *factors, const sg_system *system, sg_error *error);
void sg_factors_clear(sg_factors *factors);

/* Each exponential is an unknown of its own, so factor i is layer i and no two terms are alike. */
bool sg_factors_are_free(const sg_factors *factors);

#endif
