#include "base/relations.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

void sg_relations_truncate(sg_relations *relations, int count) {
    while (relations->count > count) {
        sg_relation *last = &relations->items[--relations->count];
        sg_free(last->terms);
        fmpq_clear(last->constant);
    }
}

void sg_relations_clear(sg_relations *relations) {
    sg_relations_truncate(relations, 0);
    sg_free(relations->items);
    *relations = (sg_relations){0};
}

sg_relation *sg_relations_add(sg_relations *relations) {
    relations->items = SG_RESIZE(sg_relation, relations->items, relations->count + 1);
    sg_relation *relation = &relations->items[relations->count++];
    *relation = (sg_relation){0};
    fmpq_init(relation->constant);
    return relation;
}

void sg_relation_add_term(sg_relation *relation, int part, int weight) {
    relation->terms = SG_RESIZE(sg_part_term, relation->terms, relation->count + 1);
    relation->terms[relation->count++] = (sg_part_term){part, weight};
}

void sg_relations_add_value(sg_relations *relations, int part, const fmpq *value) {
    sg_relation *relation = sg_relations_add(relations);
    sg_relation_add_term(relation, part, 1);
    if (value != NULL) {
        fmpq_set(relation->constant, value);
    }
}

void sg_relations_add_equality(sg_relations *relations, int part, int other, int sign) {
    sg_relation *relation = sg_relations_add(relations);
    sg_relation_add_term(relation, part, 1);
    sg_relation_add_term(relation, other, -sign);
}

bool sg_relations_hold(const sg_relations *relations, int first, const sg_number *numbers,
                       double tolerance) {
    fmpq_t miss;
    fmpq_t term;
    fmpq_init(miss);
    fmpq_init(term);
    bool hold = true;
    for (int i = first; i < relations->count && hold; i++) {
        const sg_relation *relation = &relations->items[i];
        fmpq_set(miss, relation->constant);
        int weight = 0;
        for (int k = 0; k < relation->count; k++) {
            fmpq_mul_si(term, sg_part(numbers, relation->terms[k].part), relation->terms[k].weight);
            fmpq_sub(miss, miss, term);
            weight += abs(relation->terms[k].weight);
        }
        hold = fmpq_is_zero(miss) || fabs(fmpq_get_d(miss)) < weight * tolerance;
    }
    fmpq_clear(miss);
    fmpq_clear(term);
    return hold;
}
