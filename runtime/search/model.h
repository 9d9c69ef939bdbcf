/* A search problem in real numbers: minimize |errors(y)| subject to conditions(y) = 0 and linear
 * bounds. Complex unknowns, objectives and pairs all come down to this. Where an objective has rows
 * of its own, the errors only lead to a basin, in which its largest peak is minimized. */
#ifndef SG_RUNTIME_SEARCH_MODEL_H
#define SG_RUNTIME_SEARCH_MODEL_H

#include "algebra/measure/own_rows.h"
#include "algebra/problem/system.h"
#include "algebra/structure/effective_map.h"
#include "base/matrix.h"
#include "runtime/search/strang_rows.h"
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
    sg_own_rows own;      /* and after the products, its errors */
    int conditions;
    double first_error_offset;
    sg_exclusions exclusions;
    double zero;  /* errors below this are rounding */
    double scale; /* how far good schemes lie from even steps; 1 under a norm of the error term */

    /* The errors in terms of the leading rows of strang_rows.h; empty unless those rows can stand
     * for the kernel's. */
    sg_matrix strang_errors;
} sg_goal;

/* The conditions as they are, then the errors. */
void sg_mix_init(sg_matrix *mix, int conditions, const sg_matrix *errors);

void sg_goal_clear(sg_goal *goal);

/* Rows are mixed a panel at a time, so that a source that is loaded serves several. */
enum { SG_PANEL = 4 };

typedef struct {
    int source;
    double weights[SG_PANEL];
} sg_mix_term;

/* A part of an entry, 2 * entry + (0 or 1), depends on a variable with this weight. */
typedef struct {
    int part;
    int variable;
    double weight;
} sg_link;

typedef struct {
    const sg_system *system;
    sg_restrictions restrictions;

    splitgen_batch *batch;          /* these three come from the kernel, once it is loaded */
    splitgen_hosted_program hosted; /* NULLs from a kernel of version 1 */
    int lanes;

    /* Unless this is NULL, its rows replace the kernel's, in one lane and always with their
     * Jacobian. */
    const sg_strang_rows *strang;
    int strang_steps;
    sg_matrix strang_errors; /* the goal's */

    int parts; /* of a number: 1, or 2 if complex */
    int variables;
    int step_variables; /* the others, which come last, are gradients */
    int *slots;         /* of each variable: unknown * parts + part */
    double *offsets;    /* of the parts of the entries */
    sg_link *links;
    int link_count;

    int kernel_rows; /* parts counted apart */
    sg_products products;
    sg_own_rows own;
    int sources; /* the kernel's rows, the products and the own errors, parts counted apart */
    int conditions;
    int rows;
    int *panel_starts; /* panel i sums mix[panel_starts[i]] up to mix[panel_starts[i + 1]] */
    sg_mix_term *mix;
    int mixed_rows;  /* the later ones are the kernel's own */
    int source_rows; /* the sources that the mixed ones read */
    double first_error_offset;
    sg_exclusions exclusions;
    double zero;
    double scale;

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

/* Calls one of the functions in model->own at a point, and returns the number of rows. `jacobian`
 * may be NULL, and is by the variables. In all three arrays, neighbours are `stride` apart. */
int sg_model_own_rows(double *rows, double *jacobian, int stride, const sg_model *model,
                      sg_own_function *function, const double *point, double *scratch);

/* The numbers that `scratch` must hold. */
size_t sg_model_own_scratch(const sg_model *model);

/* The objective as the user sees it, of a scheme whose errors have this size. 0 for rounding. */
double sg_model_objective(const sg_model *model, double size);

#endif
