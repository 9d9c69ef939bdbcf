/* Exact linear relations between the parts of a list of numbers. Part 2i is the real part of number
 * i, and part 2i + 1 its imaginary part. */
#ifndef SG_BASE_RELATIONS_H
#define SG_BASE_RELATIONS_H

#include "base/number.h"

typedef struct {
    int part;
    int weight;
} sg_part_term;

/* The sum of the terms equals the constant. */
typedef struct {
    sg_part_term *terms;
    int count;
    fmpq_t constant;
} sg_relation;

/* `sg_relations relations = {0}` is empty. */
typedef struct {
    sg_relation *items;
    int count;
} sg_relations;

static inline const fmpq *sg_part(const sg_number *numbers, int part) {
    return part % 2 == 0 ? numbers[part / 2].re : numbers[part / 2].im;
}

void sg_relations_clear(sg_relations *relations);

/* Drops all but the first `count`. */
void sg_relations_truncate(sg_relations *relations, int count);

/* Appends 0 = 0. The pointer lasts until the next relation is added. */
sg_relation *sg_relations_add(sg_relations *relations);
void sg_relation_add_term(sg_relation *relation, int part, int weight);

/* Appends part = value; NULL is 0. */
void sg_relations_add_value(sg_relations *relations, int part, const fmpq *value);

/* Appends part = sign * other. */
void sg_relations_add_equality(sg_relations *relations, int part, int other, int sign);

/* Whether errors of `tolerance` in the parts explain by how much each relation, from number `first`
 * on, is missed. */
bool sg_relations_hold(const sg_relations *relations, int first, const sg_number *numbers,
                       double tolerance);

#endif
