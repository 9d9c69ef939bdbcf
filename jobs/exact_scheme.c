#include "jobs/exact_scheme.h"

#include "base/ball.h"
#include "base/memory.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/rounding.h"
#include "scheme/equations/double_roots.h"
#include "scheme/equations/estimate.h"
#include "scheme/equations/setup.h"
#include "scheme/whole.h"

#include <math.h>

enum { GUARD_BITS = 48, MOST_CERTIFIED_DIGITS = 290, EXACT_DIGITS = 40 };

/* One way to read a table. */
typedef struct {
    double tolerance; /* of the structure, if above the table's own; negative for none at all */
    sg_kept_shape kept;
    bool is_unproved;
} reading;

/* A search that is given more freedom than a scheme uses ends near its structure, not on it. */
static const reading refine_readings[] = {{.tolerance = 0},
                                          {.tolerance = 1e-10},
                                          {.tolerance = 1e-8},
                                          {.tolerance = 1e-6},
                                          {.tolerance = 0, .is_unproved = true},
                                          {.tolerance = -1},
                                          {.tolerance = -1, .is_unproved = true}};
static const reading certify_readings[] = {{.tolerance = 0},
                                           {.tolerance = 1e-10},
                                           {.tolerance = 1e-8},
                                           {.tolerance = 1e-6},
                                           {.tolerance = -1},
                                           {.kept = SG_NO_SHAPE},
                                           {.kept = SG_SHAPE_BUT_ZERO_PARTS}};

typedef struct {
    const sg_scheme *scheme;
    const sg_refinement *wanted;
    bool is_certificate;
    sg_orders orders;
    double tolerances[2];
    sg_refine_options options;
    const sg_stability *stability; /* whose double roots are to stay; or NULL */
} task;

static slong bits_of(int digits) {
    return (slong)ceil(digits * log2(10));
}

static int table_count(const sg_scheme *scheme) {
    return scheme->pair_kind == SG_PAIR_NONE ? 1 : 2;
}

/* The zeros after the binary point in the smallest part. */
static slong leading_zeros(const sg_table *table) {
    slong zeros = 0;
    for (int i = 0; i < 2 * sg_table_entries(table); i++) {
        const fmpq *part = sg_part(table->coefficients, i);
        zeros = FLINT_MAX(zeros, (slong)fmpz_bits(fmpq_denref(part)) -
                                     (slong)fmpz_bits(fmpq_numref(part)));
    }
    return zeros;
}

static void allow_for(sg_refine_options *options, double tolerance) {
    options->tolerance = fmax(options->tolerance, tolerance);
    options->reach = fmin(fmax(100 * options->tolerance, 1e-5), 0.05);
}

static void measure_tables(task *job) {
    const sg_refinement *wanted = job->wanted;
    sg_table product;
    sg_scheme_init_product(&product, job->scheme);
    slong zeros = 0;
    for (int i = 0; i < table_count(job->scheme); i++) {
        const sg_table *table = i == SG_OF_SCHEME ? &product : &job->scheme->pair;
        const double residual = job->orders.found[i].max_residual;
        const double tolerance =
            fmax(sg_shape_tolerance(table, residual), fmin(residual, wanted->required.tolerance));
        /* A residual far below what rounding would leave shows that nothing was rounded. */
        job->tolerances[i] = residual < 1e-12 * tolerance ? 0 : tolerance;
        allow_for(&job->options, job->tolerances[i]);
        zeros = FLINT_MAX(zeros, leading_zeros(table));
    }
    sg_table_clear(&product);
    job->options.accuracy = bits_of(wanted->digits) + GUARD_BITS + zeros;
}

static sg_status check_digits(const sg_solution *solution, int digits, sg_error *error) {
    for (int i = 0; i < solution->count; i++) {
        const slong known = FLINT_MIN(arb_rel_accuracy_bits(acb_realref(solution->numbers + i)),
                                      arb_rel_accuracy_bits(acb_imagref(solution->numbers + i)));
        if (known < bits_of(digits) + GUARD_BITS / 3) {
            return SG_FAIL(error, SG_NEGATIVE,
                           "a small coefficient tends to 0, so its digits are not determined; "
                           "write it as 0");
        }
    }
    return SG_OK;
}

/* How far rounding may take kappa was judged when the order was checked. Where nothing is rounded,
 * that is 0. */
static sg_status check_kappa(sg_exact_scheme *exact, const task *job, sg_error *error) {
    const sg_scheme *scheme = job->scheme;
    const sg_solution *solution = &exact->solution;
    const slong precision = job->options.accuracy + bits_of(EXACT_DIGITS);
    acb_t miss;
    acb_init(miss);
    sg_number_get_acb(miss, scheme->kappa, precision);
    acb_sub(miss, miss,
            solution->numbers + sg_table_entries(&scheme->table) + sg_table_entries(&scheme->pair),
            precision);
    exact->kappa_distance = sg_ball_size(miss);
    const bool differs = !acb_contains_zero(miss);
    acb_clear(miss);
    const bool is_unrounded =
        scheme->kappa->digits < SG_LEAST_ROUNDED_DIGITS && sg_table_digits(&scheme->table) == 0 &&
        sg_table_digits(&scheme->pair) == 0 && solution->distance < pow(10, -EXACT_DIGITS);
    if (differs && is_unrounded) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the pair's kappa is off by %.2g; `splitgen refine` sets it",
                       exact->kappa_distance);
    }
    return SG_OK;
}

static sg_status check_pair(sg_exact_scheme *exact, const task *job, sg_error *error) {
    const sg_scheme *scheme = job->scheme;
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return SG_OK;
    }
    SG_TRY(sg_estimate_prove(scheme, exact->solution.numbers, exact->orders, error));
    const bool has_kappa = scheme->pair_kind == SG_PAIR_MILNE && scheme->kappa != NULL;
    return has_kappa ? check_kappa(exact, job, error) : SG_OK;
}

/* `tried` is the number of relations in the last reading of this kind: the same again is skipped.
 */
static sg_status try_reading(sg_exact_scheme *exact, int *tried, const task *job,
                             const reading *way, sg_error *error) {
    sg_setup setup = {.orders = {exact->orders[0], exact->orders[1]},
                      .bound = job->wanted->bound,
                      .kept = way->kept};
    for (int i = 0; i < 2; i++) {
        setup.tolerances[i] = way->tolerance < 0 ? 0 : fmax(way->tolerance, job->tolerances[i]);
    }
    sg_equations equations;
    sg_status status = sg_equations_setup(&equations, &exact->shape, job->scheme, &setup, error);
    if (status == SG_OK && job->stability != NULL) {
        sg_equations_add_double_roots(&equations, job->stability, &exact->shape);
    }
    if (status == SG_OK) {
        sg_refine_options options = job->options;
        options.needs_proof = exact->is_proved = !way->is_unproved;
        status = equations.relations.count == *tried
                     ? SG_NEGATIVE
                     : sg_refine(&exact->solution, &equations, &options, error);
        *tried = equations.relations.count;
    }
    sg_equations_clear(&equations);
    if (status == SG_OK) {
        status = job->is_certificate ? check_pair(exact, job, error)
                                     : check_digits(&exact->solution, job->wanted->digits, error);
    }
    if (status != SG_OK) {
        sg_solution_clear(&exact->solution);
    }
    return status;
}

/* Of all the reasons for failure, the user hears that of the likeliest reading. */
static sg_status try_order(sg_exact_scheme *exact, const task *job, int order, sg_error *error) {
    const reading *readings = job->is_certificate ? certify_readings : refine_readings;
    const int count = job->is_certificate ? SG_COUNT(certify_readings) : SG_COUNT(refine_readings);
    exact->orders[SG_OF_SCHEME] = order;
    exact->orders[SG_OF_PAIR] =
        job->scheme->pair_kind == SG_PAIR_EMBEDDED ? job->orders.found[SG_OF_PAIR].order : order;
    int tried[2] = {-1, -1};
    sg_status status = SG_NEGATIVE;
    for (int i = 0; i < count && status == SG_NEGATIVE; i++) {
        const reading *way = &readings[i];
        if (way->kept == SG_SHAPE_BUT_ZERO_PARTS && sg_table_is_real(&job->scheme->table)) {
            continue;
        }
        sg_error reason = {{0}};
        status = try_reading(exact, &tried[way->is_unproved], job, way, &reason);
        const bool is_likeliest = way->tolerance == 0 && way->kept == SG_WHOLE_SHAPE;
        if (reason.message[0] != '\0' && (is_likeliest || status == SG_INVALID)) {
            *error = reason;
        }
    }
    return status;
}

/* A table may have a higher order than is stated. Refinement keeps that unless another is asked
 * for, and a proof may need it. */
static sg_status solve(sg_exact_scheme *exact, task *job, sg_error *error) {
    const sg_refinement *wanted = job->wanted;
    *exact = (sg_exact_scheme){0};
    if (sg_scheme_has_lifted_processor(job->scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "a processed scheme is refined and proved only for two operators; do that "
                       "before you lift it");
    }
    sg_status status = sg_required_order_check(&job->orders, job->scheme, &wanted->required, error);
    const int least = exact->orders[SG_OF_SCHEME] = job->orders.least;
    const int found = job->orders.found[SG_OF_SCHEME].order;
    SG_TRY(status);
    const int partners = job->orders.found[SG_OF_PAIR].order;
    const bool proves_pair = job->is_certificate && job->scheme->pair_kind != SG_PAIR_NONE;
    if (proves_pair) {
        SG_TRY(sg_required_order_check_pair(&job->orders, job->scheme, &wanted->required, error));
    }
    measure_tables(job);
    /* A pair is of its kind at the orders that it has, whatever is asked of it. */
    const bool prefers_least = !proves_pair && (job->is_certificate || wanted->required.order > 0 ||
                                                sg_scheme_is_fitted(job->scheme));
    status = try_order(exact, job, prefers_least ? least : found, error);
    if (status == SG_NEGATIVE && found > least) {
        status = try_order(exact, job, prefers_least ? found : least, error);
    }
    if (job->is_certificate) {
        exact->orders[SG_OF_SCHEME] = least;
        exact->orders[SG_OF_PAIR] = FLINT_MIN(exact->orders[SG_OF_PAIR], partners);
    }
    return status;
}

/* Of a family of exact schemes, takes one that has the table's double roots too. A table of high
 * order and few digits may only seem to have one, and then no such scheme lies as near. */
static void keep_double_roots(sg_exact_scheme *exact, const task *job) {
    enum { MOST_UNITS = 4 };
    const sg_table *table = &job->scheme->table;
    const bool is_isolated = exact->solution.held == 0 && exact->solution.distance > 0;
    if (is_isolated || sg_table_digits(table) == 0 || sg_scheme_has_processor(job->scheme) ||
        sg_scheme_is_fitted(job->scheme)) {
        return;
    }
    sg_stability stability;
    sg_table_stability(&stability, table);
    if (stability.root_count == 0) {
        return;
    }
    /* The table may meet the order conditions exactly, and yet be rounded. */
    const double rounding = fmax(sg_shape_tolerance(table, 0), SG_LEAST_BAND);
    task rooted = *job;
    allow_for(&rooted.options, rounding);
    rooted.stability = &stability;
    sg_exact_scheme kept = {0};
    sg_error ignored;
    if (try_order(&kept, &rooted, exact->orders[SG_OF_SCHEME], &ignored) == SG_OK &&
        kept.solution.distance <= MOST_UNITS * fmax(rounding, exact->solution.distance)) {
        sg_solution_clear(&exact->solution);
        *exact = kept;
        exact->double_roots = stability.root_count;
    } else {
        sg_solution_clear(&kept.solution);
    }
}

sg_status sg_exact_scheme_refine(sg_exact_scheme *exact, const sg_scheme *scheme,
                                 const sg_refinement *wanted, sg_error *error) {
    task job = {.scheme = scheme, .wanted = wanted};
    SG_TRY(solve(exact, &job, error));
    keep_double_roots(exact, &job);
    return SG_OK;
}

sg_status sg_exact_scheme_certify(sg_exact_scheme *exact, const sg_scheme *scheme,
                                  const sg_required_order *required, sg_error *error) {
    const sg_refinement wanted = {
        .digits = FLINT_MIN(sg_table_digits(&scheme->table), MOST_CERTIFIED_DIGITS),
        .required = *required};
    return solve(exact, &(task){.scheme = scheme, .wanted = &wanted, .is_certificate = true},
                 error);
}
