/* The repairs that a diagnosis tries. Each returns true once it has filled in the diagnosis. */
#ifndef SG_SCHEME_ANALYSIS_REPAIR_H
#define SG_SCHEME_ANALYSIS_REPAIR_H

#include "scheme/analysis/diagnosis.h"
#include "scheme/analysis/order.h"

typedef struct {
    sg_table table;
    int order;
    double tolerance;
    sg_number *deficits; /* of each row: 1 - its sum */
    sg_diagnosis *diagnosis;
    sg_order found;
    double roundings[SG_MAX_OPERATORS]; /* how far rounding is likely to move each row's sum */
    unsigned off_rows;                  /* bit r: row r misses 1 by more than that */
} sg_faulty_table;

/* Sets the table, to as many digits as a diagnosis needs, and its deficits. */
void sg_faulty_table_init(sg_faulty_table *faulty, const sg_table *table);
void sg_faulty_table_clear(sg_faulty_table *faulty);

/* Takes over the trial table. If that has the order, it becomes the repaired one. */
bool sg_repair_try(const sg_faulty_table *faulty, sg_table *trial, const char *kind);

/* Appends "b3 = -0.1027 and b5 = 0.25": where the repaired table differs, to so many digits. */
void sg_repair_describe(const sg_faulty_table *faulty, int digits);

/* Appends "a = 0.5, 0.5": a row of the repaired table. */
void sg_repair_describe_row(const sg_faulty_table *faulty, int row);

/* The right numbers in the wrong places. */
bool sg_repair_columns(const sg_faulty_table *faulty);
bool sg_repair_row(const sg_faulty_table *faulty);
bool sg_repair_stage(const sg_faulty_table *faulty);
bool sg_repair_swap(const sg_faulty_table *faulty);

/* The right numbers, put together in the wrong way. */
bool sg_repair_kick_first(const sg_faulty_table *faulty);
bool sg_repair_roles(const sg_faulty_table *faulty);
bool sg_repair_reversed_half(const sg_faulty_table *faulty);
bool sg_repair_adjoint(const sg_faulty_table *faulty);
bool sg_repair_merger(const sg_faulty_table *faulty);

/* Wrong numbers. */
bool sg_repair_entry(const sg_faulty_table *faulty);
bool sg_repair_jumps(const sg_faulty_table *faulty);
bool sg_repair_gradient(const sg_faulty_table *faulty);
bool sg_repair_two_values(const sg_faulty_table *faulty);

/* Where no typo is found: another scheme that has the order. These append to the message. */
bool sg_repair_from_catalog(const sg_faulty_table *faulty);
bool sg_repair_nearest(const sg_faulty_table *faulty);

#endif
