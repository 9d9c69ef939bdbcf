/* The ansatzes and the error measures that a user chooses from by name. */
#ifndef SG_ALGEBRA_CHOICES_H
#define SG_ALGEBRA_CHOICES_H

typedef enum { SG_GENERAL, SG_SYMMETRIC, SG_PALINDROMIC, SG_COMPOSITION } sg_ansatz;

typedef enum {
    SG_LEM,
    SG_WORDS,
    SG_RANDOM,
    SG_OMELYAN,
    SG_TREES,
    SG_ENERGY /* at large steps; the others are norms of the leading error term */
} sg_measure_kind;

/* Indexed by the two enumerations, NULL-terminated. */
extern const char *const sg_ansatz_names[];
extern const char *const sg_measure_names[];

typedef struct {
    sg_measure_kind kind;
    /* If positive, a norm also counts the next error term, as at this step size. For `energy`, it
     * is the largest step size. */
    double step;
} sg_measure;

#endif
