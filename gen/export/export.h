/* A scheme as code for a simulator, or as a table for another program. */
#ifndef SG_GEN_EXPORT_EXPORT_H
#define SG_GEN_EXPORT_EXPORT_H

#include "scheme/scheme.h"

/* The precision of exported code. */
typedef enum { SG_DOUBLE, SG_QUAD } sg_precision;

/* The significant digits of a literal. */
static inline int sg_precision_digits(sg_precision precision) {
    return precision == SG_QUAD ? 38 : 20;
}

/* The largest residual that this precision cannot tell from zero. */
static inline double sg_precision_residual(sg_precision precision) {
    return precision == SG_QUAD ? 1e-35 : 1e-17;
}

typedef enum {
    SG_EXPORT_C,
    SG_EXPORT_FORTRAN,
    SG_EXPORT_SUNDIALS,
    SG_EXPORT_PYTHON,
    SG_EXPORT_CSV,
    SG_EXPORT_LATEX,
    SG_EXPORT_JSON,
    SG_EXPORT_FORMATS
} sg_export_format;

/* Indexed by format and by precision, NULL-terminated. */
extern const char *const sg_export_format_names[];
extern const char *const sg_precision_names[];

typedef struct {
    sg_export_format format;
    sg_precision precision;
    const char *name;   /* of the emitted identifiers; NULL derives it from the scheme's name */
    bool complex_state; /* complex flows, though the coefficients are real */
    char *command;      /* what made the export, for its first line */
} sg_export_options;

/* What an export says besides the scheme's own order. */
typedef struct {
    int general_order;    /* for any operators, so without gradients */
    int core_order;       /* without the processor */
    bool needs_structure; /* so that `lift` would refuse it */
} sg_export_facts;

/* Refuses a bad name and a scheme that the format cannot hold. */
sg_status sg_export_check(const sg_scheme *scheme, const sg_export_options *options,
                          sg_error *error);

/* Appends the export of a scheme that passed sg_export_check. It takes the scheme's digits and
 * orders as true. */
sg_status sg_export(sg_text *text, const sg_scheme *scheme, const sg_export_facts *facts,
                    const sg_export_options *options, sg_error *error);

#endif
