/* What the writers of the formats share. */
#ifndef SG_GEN_EXPORT_JOB_H
#define SG_GEN_EXPORT_JOB_H

#include "gen/export/comment.h"
#include "gen/export/estimate.h"
#include "gen/export/export.h"
#include "gen/template.h"

typedef struct {
    const sg_scheme *scheme;
    const sg_export_options *options;
    bool is_complex;
    int digits;
    double lem;
    sg_estimate estimate; /* of a pair */
} sg_export_job;

/* Each sets the values that only its own template uses. */
void sg_export_fill_c(sg_template *values, const sg_export_job *job);
void sg_export_fill_fortran(sg_template *values, const sg_export_job *job);
void sg_export_fill_sundials(sg_template *values, const sg_export_job *job);
void sg_export_fill_python(sg_template *values, const sg_export_job *job);
void sg_export_fill_csv(sg_template *values, const sg_export_job *job);
void sg_export_fill_latex(sg_template *values, const sg_export_job *job);

/* Sets "preamble" to the comment that an export opens with. */
void sg_export_fill_preamble(sg_template *values, const sg_export_job *job,
                             const sg_comment_style *style);

#endif
