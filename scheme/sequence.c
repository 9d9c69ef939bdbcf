#include "scheme/sequence.h"

#include <math.h>

/* Stricter than for a relation: a last digit of 1 is no zero. */
bool sg_part_vanishes(const fmpq *part, double tolerance) {
    return fmpq_is_zero(part) || fabs(fmpq_get_d(part)) < tolerance / 2;
}

static bool vanishes(const sg_number *number, double tolerance) {
    return number == NULL ||
           (sg_part_vanishes(number->re, tolerance) && sg_part_vanishes(number->im, tolerance));
}

void sg_sequence_read(sg_sequence *sequence, const sg_table *table, int offset, unsigned rows,
                      double tolerance) {
    sequence->count = 0;
    sequence->frame = sg_table_frame(table);
    sequence->offset = offset;
    for (int i = 0; i < sg_table_size(table); i++) {
        const sg_number *step = &table->coefficients[i];
        const int row = i % table->operators;
        if ((rows >> row & 1) == 0 ||
            (vanishes(step, tolerance) && vanishes(sg_table_gradient_at(table, i), tolerance))) {
            continue;
        }
        if (sequence->count > 0 && sequence->items[sequence->count - 1].row == row) {
            sequence->items[sequence->count - 1].last = offset + i;
        } else {
            sequence->items[sequence->count++] = (sg_exponential){row, offset + i, offset + i};
        }
    }
}

void sg_flows_read(sg_flows *flows, const sg_table *table) {
    sg_sequence sequence;
    sg_sequence_read(&sequence, table, 0, SG_ALL_ROWS, 0);
    flows->count = sequence.count;
    for (int item = 0; item < sequence.count; item++) {
        const sg_exponential *exponential = &sequence.items[item];
        flows->operators[item] = exponential->row;
        flows->times[item] = flows->gradients[item] = 0;
        for (int i = exponential->first; i <= exponential->last; i += table->operators) {
            const sg_number *gradient = sg_table_gradient_at(table, i);
            flows->times[item] += sg_number_value(&table->coefficients[i]);
            flows->gradients[item] += gradient != NULL ? sg_number_value(gradient) : 0;
        }
    }
}

void sg_sequence_add_step(sg_relation *relation, const sg_sequence *sequence, int item,
                          bool imaginary, int weight) {
    const sg_exponential *exponential = &sequence->items[item];
    for (int i = exponential->first; i <= exponential->last; i += sequence->frame.operators) {
        sg_relation_add_term(relation, 2 * i + imaginary, weight);
    }
}

static void add_gradient(sg_relation *relation, const sg_sequence *sequence, int item,
                         bool imaginary, int weight) {
    const sg_exponential *kick = &sequence->items[item];
    for (int i = kick->first; i <= kick->last; i += sequence->frame.operators) {
        const int entry =
            sequence->offset + sg_frame_gradient_of(sequence->frame, i - sequence->offset);
        sg_relation_add_term(relation, 2 * entry + imaginary, weight);
    }
}

bool sg_sequence_mirror(sg_relations *relations, const sg_sequence *first,
                        const sg_sequence *second, const int *renamed, bool conjugate) {
    if (first->count != second->count) {
        return false;
    }
    for (int i = 0; i < first->count; i++) {
        const int image = first->count - 1 - i;
        const int row = first->items[i].row;
        if (second->items[image].row != (renamed != NULL ? renamed[row] : row)) {
            return false;
        }
        for (int imaginary = 0; imaginary < 2; imaginary++) {
            const int sign = conjugate && imaginary ? 1 : -1;
            sg_relation *relation = sg_relations_add(relations);
            sg_sequence_add_step(relation, first, i, imaginary, 1);
            sg_sequence_add_step(relation, second, image, imaginary, sign);
            if (first->frame.has_gradient && row == SG_KICK_ROW) {
                relation = sg_relations_add(relations);
                add_gradient(relation, first, i, imaginary, 1);
                add_gradient(relation, second, image, imaginary, sign);
            }
        }
    }
    return true;
}

bool sg_flows_repeat(sg_flows *flows, int times) {
    const sg_flows step = *flows;
    if (times * step.count > SG_MAX_COEFFICIENTS) {
        return false;
    }
    flows->count = 0;
    for (int i = 0; i < times * step.count; i++) {
        const int from = i % step.count;
        if (flows->count == 0 || flows->operators[flows->count - 1] != step.operators[from]) {
            flows->operators[flows->count] = step.operators[from];
            flows->times[flows->count] = flows->gradients[flows->count] = 0;
            flows->count++;
        }
        flows->times[flows->count - 1] += step.times[from] / times;
        flows->gradients[flows->count - 1] += step.gradients[from] / (times * times * times);
    }
    return true;
}
