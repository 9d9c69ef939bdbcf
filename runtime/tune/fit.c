/* Fits errors to features by Bayesian linear regression, and tells which run would add most. */
#include "runtime/tune/fit.h"

#include "base/dense.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* What the two degrees miss grows faster than the error itself, so the best runs count most. */
static const double deviation_power = 1.5;

/* Of a run's own variance; keeps the factorization clear of rounding. */
static const double jitter = 1e-13;

/* The two numbers that the data choose, by their likelihood. */
typedef struct {
    double next_weight; /* of the next degree: the square of the step size that the problem feels */
    double deviation;   /* from linearity, as a share of a typical error */
} prior;

typedef struct {
    const sg_observations *seen;
    sg_matrix errors; /* a row for each run: a short vector with the right inner products */
    double *sizes;
    double typical_size;

    prior assumed;
    double *variances; /* of each feature's effect, up to `scale` */
    sg_matrix lower;   /* the Cholesky factor of the runs' covariance */
    sg_matrix whitened;
    double scale;
} regression;

static int compare_doubles(const void *first, const void *second) {
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

double sg_median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    return values[count / 2];
}

static double squared_norm(const sg_matrix *matrix) {
    return sg_dot(matrix->entries, matrix->entries, matrix->rows * matrix->columns);
}

static void init_covariance(sg_matrix *covariance, const regression *state) {
    const sg_matrix *features = &state->seen->features;
    const int runs = features->rows;
    sg_matrix_init(covariance, runs, runs);
    double *shares = SG_NEW(double, runs);
    for (int i = 0; i < runs; i++) {
        double *row = sg_matrix_row(covariance, i);
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k < features->columns; k++) {
                row[j] += sg_matrix_row(features, i)[k] * state->variances[k] *
                          sg_matrix_row(features, j)[k];
            }
        }
        shares[i] = row[i] / (state->sizes[i] * state->sizes[i]);
    }
    const double unit = sg_median(shares, runs); /* of a squared error */
    for (int i = 0; i < runs; i++) {
        const double deviation = state->assumed.deviation * state->typical_size *
                                 pow(state->sizes[i] / state->typical_size, deviation_power);
        double *diagonal = sg_matrix_row(covariance, i) + i;
        *diagonal += jitter * *diagonal +
                     unit * (deviation * deviation + state->seen->noise * state->seen->noise);
    }
    sg_free(shares);
}

/* Returns the logarithm of the likelihood, up to a factor and a constant. */
static double assume(regression *state, prior assumed) {
    const sg_observations *seen = state->seen;
    const int runs = seen->features.rows;
    state->assumed = assumed;
    for (int k = 0; k < seen->features.columns; k++) {
        state->variances[k] = k < seen->leading ? 1 : assumed.next_weight * assumed.next_weight;
    }
    sg_matrix covariance;
    init_covariance(&covariance, state);
    for (double shift = 0;
         !sg_cholesky(&state->lower, &covariance, runs, shift) && isfinite(shift);) {
        shift = 100 * shift + 1e-30;
    }
    sg_matrix_clear(&covariance);
    sg_matrix_clear(&state->whitened);
    sg_matrix_init_forward(&state->whitened, &state->lower, &state->errors);
    state->scale = squared_norm(&state->whitened) / runs;
    double likelihood = -runs * log(state->scale);
    for (int i = 0; i < runs; i++) {
        likelihood -= 2 * log(sg_matrix_row(&state->lower, i)[i]);
    }
    return likelihood;
}

/* A few runs say little about either number, so far values must earn their place. */
static double plausibility(prior assumed) {
    return -pow(log10(assumed.next_weight), 2) - pow(log10(assumed.deviation / 0.01), 2) / 2;
}

static void choose_prior(regression *state) {
    prior best = {1, 0.01};
    double most = -INFINITY;
    for (int i = -5; i <= 5; i++) {
        for (int k = -10; k <= 1; k++) {
            const prior tried = {pow(10, i / 2.0), pow(10, k / 2.0)};
            const double credit = assume(state, tried) + plausibility(tried);
            if (credit > most) {
                most = credit;
                best = tried;
            }
        }
    }
    assume(state, best);
}

/* A' B */
static void init_inner(sg_matrix *product, const sg_matrix *first, const sg_matrix *second) {
    sg_matrix transposed;
    sg_matrix_init_transposed(&transposed, first);
    sg_matrix_init_product(product, &transposed, second);
    sg_matrix_clear(&transposed);
}

static void init_forms(sg_fit *fit, const regression *state) {
    sg_matrix spread;
    sg_matrix_init_forward(&spread, &state->lower, &state->seen->features);
    const int count = spread.columns;
    for (int i = 0; i < spread.rows * count; i++) {
        spread.entries[i] *= state->variances[i % count];
    }
    sg_matrix effects;
    init_inner(&effects, &state->whitened, &spread);
    init_inner(&fit->mean, &effects, &effects);
    init_inner(&fit->uncertainty, &spread, &spread);
    for (int i = 0; i < count; i++) {
        double *row = sg_matrix_row(&fit->uncertainty, i);
        for (int j = 0; j < count; j++) {
            row[j] = state->scale * ((i == j ? (1 + jitter) * state->variances[i] : 0) - row[j]);
        }
    }
    sg_matrix_clear(&effects);
    sg_matrix_clear(&spread);
}

/* With the covariance K and the errors E, run i is missed by (K^-1 E)_i / (K^-1)_ii. */
static double leave_one_out(const regression *state) {
    const int runs = state->lower.rows;
    sg_matrix identity;
    sg_matrix inverse;
    sg_matrix precision;
    sg_matrix pulls;
    sg_matrix_init_identity(&identity, runs);
    sg_matrix_init_forward(&inverse, &state->lower, &identity);
    init_inner(&precision, &inverse, &inverse);
    init_inner(&pulls, &inverse, &state->whitened);
    double *misses = SG_NEW(double, runs);
    for (int i = 0; i < runs; i++) {
        const double *pull = sg_matrix_row(&pulls, i);
        misses[i] = sqrt(sg_dot(pull, pull, pulls.columns)) / sg_matrix_row(&precision, i)[i] /
                    state->sizes[i];
    }
    const double typical = sg_median(misses, runs);
    sg_free(misses);
    sg_matrix_clear(&pulls);
    sg_matrix_clear(&precision);
    sg_matrix_clear(&inverse);
    sg_matrix_clear(&identity);
    return typical;
}

void sg_fit_init(sg_fit *fit, const sg_observations *seen) {
    const int runs = seen->features.rows;
    regression state = {.seen = seen,
                        .sizes = SG_NEW(double, 2 * runs),
                        .variances = SG_NEW(double, seen->features.columns)};
    sg_matrix root;
    sg_matrix_init_root(&root, &seen->products);
    sg_matrix_init_transposed(&state.errors, &root);
    sg_matrix_init(&state.lower, runs, runs);
    for (int i = 0; i < runs; i++) {
        state.sizes[i] = state.sizes[runs + i] = sqrt(sg_matrix_row(&seen->products, i)[i]);
    }
    state.typical_size = sg_median(state.sizes + runs, runs);
    choose_prior(&state);
    init_forms(fit, &state);
    fit->misfit = leave_one_out(&state);
    sg_matrix_clear(&state.whitened);
    sg_matrix_clear(&state.lower);
    sg_matrix_clear(&state.errors);
    sg_matrix_clear(&root);
    sg_free(state.variances);
    sg_free(state.sizes);
}

void sg_fit_clear(sg_fit *fit) {
    sg_matrix_clear(&fit->mean);
    sg_matrix_clear(&fit->uncertainty);
}

double sg_form_size(const sg_matrix *form, const double *features) {
    double sum = 0;
    for (int i = 0; i < form->rows; i++) {
        sum += features[i] * sg_dot(sg_matrix_row(form, i), features, form->columns);
    }
    return sqrt(fmax(sum, 0));
}

/* A run is taken to tell its error to this share. */
static const double accuracy = 0.01;

static double variance_of_run(const double *features, int count) {
    return accuracy * accuracy * sg_dot(features, features, count) + 1e-300;
}

void sg_design_add(sg_matrix *covariance, const double *features) {
    const int count = covariance->rows;
    double *gain = SG_NEW(double, count);
    for (int i = 0; i < count; i++) {
        gain[i] = sg_dot(sg_matrix_row(covariance, i), features, count);
    }
    const double variance = sg_dot(gain, features, count) + variance_of_run(features, count);
    for (int i = 0; i < count; i++) {
        sg_add_scaled(sg_matrix_row(covariance, i), -gain[i] / variance, gain, count);
    }
    sg_free(gain);
}

double sg_design_leverage(const sg_matrix *covariance, const double *features) {
    return pow(sg_form_size(covariance, features), 2) / variance_of_run(features, covariance->rows);
}
