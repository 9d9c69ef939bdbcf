/* A search problem in real numbers: minimize |errors(y)| specification to conditions(y) = 0 and
 * linear bounds. Complex unknowns, objectives and pairs all come down to this. */
#ifndef SG_RUNTIME_SEARCH_MODEL_H
#define SG_RUNTIME_SEARCH_MODEL_H

#include "algebra/problem/system.h"
#include "algebra/structure/effective_map.h"
#include "base/matrix.h"
#include "scheme/scheme.h"

#include <splitgen/kernel.h>

/* What the user asks of the coefficients. Bit k of a mask stands for row k. */
typedef struct {
    double bound; /* 0 for none */
    unsigned positive_rows;
    unsigned real_rows;
} sg_restrictions;

/* low <= offset + weights . y <= high, for one real or imaginary part of a coefficient */
typedef struct {
    double low;
    double high;
    double offset;
    int term_count;
    int *variables;
    double *weights;
} sg_bound;

/* Results of no use: those whose first `rows` error rows lie in one of these balls. The centers are
 * on the axis of the first row. */
typedef struct {
    int rows;
    int count;
    struct {
        double center;
        double radius;
    } balls[2];
} sg_exclusions;

/* The model's rows in terms of the kernel's, real and imaginary parts counted apart. */
typedef struct {
    sg_matrix mix;        /* the conditions first */
    sg_products products; /* of the kernel's rows; the mix reads them after those */
    int conditions;
    double first_error_offset;
    sg_exclusions exclusions;
    double lightest; /* the weight of the error terms that count least; 0 stands for 1 */
} sg_goal;

void sg_goal_clear(sg_goal *goal);

/* Rows are mixed a panel at a time, so that a source that is loaded serves several. */
enum { SG_PANEL = 4 };

typedef struct {
    int source;
    double weights[SG_PANEL];
} sg_mix_term;

typedef struct {
    const sg_system *system;
    sg_restrictions restrictions;

    splitgen_batch *batch;          /* these three come from the kernel, once it is loaded */
    splitgen_hosted_program hosted; /* NULLs from a kernel of version 1 */
    int lanes;

    int parts; /* of a number: 1, or 2 if complex */
    int variables;
    int step_variables; /* the others, which come last, are gradients */
    int *slots;         /* of each variable: unknown * parts + part */

    int kernel_rows; /* parts counted apart */
    sg_products products;
    int sources; /* the kernel's rows and the products, parts counted apart */
    int conditions;
    int rows;
    int *panel_starts; /* panel i sums mix[panel_starts[i]] up to mix[panel_starts[i + 1]] */
    sg_mix_term *mix;
    int mixed_rows;  /* the later ones are the kernel's own */
    int source_rows; /* the sources that the mixed ones read */
    double first_error_offset;
    sg_exclusions exclusions;
    double zero; /* an objective below this is rounding: the scheme has a higher order */

    sg_bound *bounds;
    int bound_count;
} sg_model;

/* The system must outlive the model. On failure there is nothing to clear. */
sg_status sg_model_init(sg_model *model, const sg_system *system, const sg_goal *goal,
                        const sg_restrictions *restrictions, sg_error *error);
void sg_model_clear(sg_model *model);

/* The mix as a dense matrix, which `get` initializes. */
void sg_model_get_mix(sg_matrix *mix, const sg_model *model);
void sg_model_set_mix(sg_model *model, const sg_matrix *mix);

double sg_bound_value(const sg_bound *bound, const double *point);

/* Error row i is errors[i * stride]. */
bool sg_model_excludes(const sg_model *model, const double *errors, int stride);

/* Real and imaginary part of every entry of the system's frame. */
void sg_model_expand(double *coefficients, const sg_model *model, const double *point);

#endif
