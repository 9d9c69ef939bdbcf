/* The precision of exported code. */
#ifndef SG_GEN_EXPORT_PRECISION_H
#define SG_GEN_EXPORT_PRECISION_H

typedef enum { SG_DOUBLE, SG_QUAD } sg_precision;

/* The significant digits of a literal. */
static inline int sg_precision_digits(sg_precision precision) {
    return precision == SG_QUAD ? 38 : 20;
}

/* The largest residual that this precision cannot tell from zero. */
static inline double sg_precision_residual(sg_precision precision) {
    return precision == SG_QUAD ? 1e-35 : 1e-17;
}

#endif
