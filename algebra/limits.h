#ifndef SG_ALGEBRA_LIMITS_H
#define SG_ALGEBRA_LIMITS_H

enum {
    SG_MAX_OPERATORS = 4,
    SG_MAX_STAGES = 128,
    SG_MAX_COEFFICIENTS = SG_MAX_OPERATORS * SG_MAX_STAGES,
    SG_MAX_ORDER = 12,
    SG_MAX_EFFECTIVE_ORDER = 8,    /* a processor for more would have too many stages */
    SG_MAX_WORD = SG_MAX_ORDER + 3 /* the next error term of a symmetric scheme */
};

static inline int sg_max_order(int operators) {
    return operators <= 2 ? SG_MAX_ORDER : operators == 3 ? 8 : 6;
}

#endif
