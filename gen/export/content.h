/* What the writers of the formats share. */
#ifndef SG_GEN_EXPORT_CONTENT_H
#define SG_GEN_EXPORT_CONTENT_H

#include "gen/export/comment.h"
#include "gen/export/estimate.h"
#include "gen/export/export.h"
#include "gen/template.h"

typedef enum {
    SG_PART_SCHEME,
    SG_PART_PAIR,
    SG_PART_PRE,    /* the processor */
    SG_PART_POST,   /* its inverse */
    SG_PART_SWEEPS, /* the scheme for any number of operators */
    SG_PART_PRE_SWEEPS,
    SG_PART_POST_SWEEPS,
    SG_PARTS
} sg_export_part;

/* What the templates call a part's values. Emitted code has the same names after NAME_. */
typedef struct {
    const char *table;
    const char *gradient;
    const char *stages;
    const char *row; /* before the letter of a single row */
} sg_part_keys;

extern const sg_part_keys sg_export_keys[SG_PARTS];

typedef struct {
    const sg_scheme *scheme;
    const sg_export_facts *facts;
    const sg_export_options *options;
    sg_table parts[SG_PARTS]; /* empty where the scheme has no such part */
    const char *lacks_sweeps; /* why, as a clause; NULL if it has them */
    bool is_complex;
    int digits;
    double lem;           /* the structure's own measure, of the whole product */
    const char *lem_name; /* "LEM" or the like */
    sg_estimate estimate; /* of a pair */
} sg_export_content;

/* Clear the content whatever the outcome. */
sg_status sg_export_content_init(sg_export_content *content, const sg_scheme *scheme,
                                 const sg_export_facts *facts, const sg_export_options *options,
                                 sg_error *error);
void sg_export_content_clear(sg_export_content *content);

bool sg_export_is_real(const sg_scheme *scheme);

/* Each sets the values that only its own template uses. */
void sg_export_fill_c(sg_template *values, const sg_export_content *content);
void sg_export_fill_fortran(sg_template *values, const sg_export_content *content);
void sg_export_fill_sundials(sg_template *values, const sg_export_content *content);
void sg_export_fill_python(sg_template *values, const sg_export_content *content);
void sg_export_fill_csv(sg_template *values, const sg_export_content *content);
void sg_export_fill_latex(sg_template *values, const sg_export_content *content);

/* Sets "preamble" to the comment that an export opens with. */
void sg_export_fill_preamble(sg_template *values, const sg_export_content *content,
                             const sg_comment_style *style);

/* "Order 4", "Order 6 under rkn" or "Generalized order 10,4". */
sg_phrase sg_export_order_title(const sg_scheme *scheme);

#endif
