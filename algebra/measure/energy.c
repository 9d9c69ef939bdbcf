#include "algebra/measure/energy.h"

#include "algebra/measure/oscillator.h"
#include "algebra/measure/stability.h"

#include <math.h>
#include <stddef.h>

enum { MOST_ENTRIES = 3 * SG_MAX_STAGES, MOST_ROWS = 4 * SG_MAX_STAGES + 2, MOST_SECANTS = 40 };

/* Grid points for each degree of the polynomials. */
enum { SEARCH_DENSITY = 6, CHECK_DENSITY = 100 };

/* Nearer to a double root than this, u is 0 / 0 within rounding, and is interpolated. */
static const double root_margin = 3e-4;

/* About the largest peak over the root mean square of B + C, at the best schemes. */
static const double peak_factor = 1.2;

typedef struct {
    sg_frame frame;
    const double *entries;
    double step;
    int grid;
    int root_count;
    double roots[MOST_ROWS];    /* of B - C */
    double residues[MOST_ROWS]; /* of u, which are 0 but for rounding */
} curve;

/* A function of h, with its derivative. */
typedef struct {
    double value;
    double slope;
} jet;

/* B and C are h times polynomials in h^2 of at most this degree. */
static int degree_of(sg_frame frame) {
    return frame.stages * (1 + frame.has_gradient);
}

/* Chebyshev's points for [-step, step], which crowd where polynomials vary fastest. */
static double node(double step, double index, int count) {
    return step * sin(M_PI / 2 * index / count);
}

static void evaluate(jet *sum, jet *difference, sg_step_matrix *jacobian, const curve *of,
                     double h) {
    sg_step_matrix slope;
    const sg_step_matrix step = sg_oscillator_step(&slope, jacobian, of->frame, of->entries, h);
    *sum = (jet){step.qp + step.pq, slope.qp + slope.pq};
    *difference = (jet){step.qp - step.pq, slope.qp - slope.pq};
}

/* Adds factor times the gradient of (B + C) - ratio (B - C). */
static void add_gradient(double *gradient, const sg_step_matrix *jacobian, sg_frame frame,
                         double ratio, double factor) {
    for (int i = 0; i < sg_frame_entries(frame); i++) {
        gradient[i] += factor * ((1 - ratio) * jacobian[i].qp + (1 + ratio) * jacobian[i].pq);
    }
}

/* Row `index` of a Jacobian, set to zero; NULL if there is no Jacobian. */
static double *new_row(double *jacobian, sg_frame frame, int index) {
    double *row = jacobian != NULL ? jacobian + index * sg_frame_entries(frame) : NULL;
    for (int i = 0; row != NULL && i < sg_frame_entries(frame); i++) {
        row[i] = 0;
    }
    return row;
}

static double difference_at(const curve *of, double h) {
    const sg_step_matrix step = sg_oscillator_step(NULL, NULL, of->frame, of->entries, h);
    return step.qp - step.pq;
}

/* Adds weight times u without its poles to `ratio`, and to `gradient` unless that is NULL. */
static void add_ratio(jet *ratio, double *gradient, const curve *of, double h, double weight) {
    sg_step_matrix jacobian[MOST_ENTRIES];
    jet sum;
    jet difference;
    evaluate(&sum, &difference, gradient != NULL ? jacobian : NULL, of, h);
    const double u = sum.value / difference.value;
    ratio->value += weight * u;
    ratio->slope += weight * (sum.slope - u * difference.slope) / difference.value;
    for (int i = 0; i < of->root_count; i++) {
        const double root = of->roots[i];
        const double inverse = 1 / ((h - root) * (h + root));
        ratio->value -= weight * of->residues[i] * 2 * h * h / root * inverse;
        ratio->slope += weight * of->residues[i] * 4 * h * root * inverse * inverse;
    }
    if (gradient != NULL) {
        add_gradient(gradient, jacobian, of->frame, u, weight / difference.value);
    }
}

static jet ratio_at(double *gradient, const curve *of, double h, double weight) {
    jet ratio = {0};
    for (int i = 0; i < of->root_count; i++) {
        const double offset = (h - of->roots[i]) / root_margin;
        if (fabs(offset) < 1) {
            add_ratio(&ratio, gradient, of, of->roots[i] - root_margin, weight * (1 - offset) / 2);
            add_ratio(&ratio, gradient, of, of->roots[i] + root_margin, weight * (1 + offset) / 2);
            return ratio;
        }
    }
    add_ratio(&ratio, gradient, of, h, weight);
    return ratio;
}

static double ratio_slope_at(const curve *of, double h) {
    return ratio_at(NULL, of, h, 1).slope;
}

typedef double function(const curve *of, double h);

/* The root between two points at which the function has opposite signs, by the Illinois method. */
static double find_root(function *f, const curve *of, double kept, double at_kept, double last,
                        double at_last, double tolerance) {
    for (int i = 0; i < MOST_SECANTS && at_last != 0; i++) {
        const double next = last - at_last * (last - kept) / (at_last - at_kept);
        if (!(fabs(next - last) > tolerance * last)) {
            return isfinite(next) ? next : last;
        }
        const double at_next = f(of, next);
        const bool is_across = (at_next < 0) != (at_last < 0);
        kept = is_across ? last : kept;
        at_kept = is_across ? at_last : at_kept / 2;
        last = next;
        at_last = at_next;
    }
    return last;
}

/* Returns how many sign changes there are, up to `most`. */
static int find_roots(double *roots, int most, function *f, const curve *of, double end,
                      double tolerance) {
    int count = 0;
    double low = node(end, 1, of->grid);
    double at_low = f(of, low);
    for (int i = 2; i <= of->grid && count < most; i++) {
        const double high = node(end, i, of->grid);
        const double at_high = f(of, high);
        if ((at_low < 0) != (at_high < 0)) {
            roots[count++] = find_root(f, of, low, at_low, high, at_high, tolerance);
        }
        low = high;
        at_low = at_high;
    }
    return count;
}

/* Every root of B - C up to `end` is taken for a double root. */
static void curve_init(curve *made, const sg_own_rows *own, const double *entries, double end,
                       int density) {
    made->frame = own->frame;
    made->entries = entries;
    made->step = own->step;
    made->grid = density * (degree_of(own->frame) + 2);
    made->root_count = find_roots(made->roots, own->most_rows, difference_at, made, end, 1e-15);
    for (int i = 0; i < made->root_count; i++) {
        jet sum;
        jet difference;
        evaluate(&sum, &difference, NULL, made, made->roots[i]);
        made->residues[i] = sum.value / difference.slope;
    }
}

/* At the extrema of u, and at the end of the range. */
static int find_peaks(double *rows, double *jacobian, const curve *of, int most) {
    double places[MOST_ROWS];
    int count = find_roots(places, most - 1, ratio_slope_at, of, of->step, 1e-7);
    places[count++] = of->step;
    for (int i = 0; i < count; i++) {
        const double weight = copysign(M_SQRT2, ratio_at(NULL, of, places[i], 1).value);
        rows[i] = ratio_at(new_row(jacobian, of->frame, i), of, places[i], weight).value;
    }
    return count;
}

static int errors(double *rows, double *jacobian, const sg_own_rows *own, const double *entries) {
    const double weight = peak_factor / sqrt(own->error_count);
    sg_step_matrix by_entry[MOST_ENTRIES];
    for (int i = 0; i < own->error_count; i++) {
        const sg_step_matrix step =
            sg_oscillator_step(NULL, jacobian != NULL ? by_entry : NULL, own->frame, entries,
                               node(own->step, i + 0.5, own->error_count));
        rows[i] = weight * (step.qp + step.pq);
        if (jacobian != NULL) {
            add_gradient(new_row(jacobian, own->frame, i), by_entry, own->frame, 0, weight);
        }
    }
    return own->error_count;
}

/* B + C at each root of B - C, which moves with the entries. */
static int conditions(double *rows, double *jacobian, const sg_own_rows *own,
                      const double *entries) {
    curve of;
    curve_init(&of, own, entries, own->step, SEARCH_DENSITY);
    sg_step_matrix by_entry[MOST_ENTRIES];
    for (int i = 0; i < of.root_count; i++) {
        jet sum;
        jet difference;
        evaluate(&sum, &difference, by_entry, &of, of.roots[i]);
        rows[i] = sum.value;
        if (jacobian != NULL) {
            add_gradient(new_row(jacobian, own->frame, i), by_entry, own->frame,
                         sum.slope / difference.slope, 1);
        }
    }
    return of.root_count;
}

static int peaks(double *rows, double *jacobian, const sg_own_rows *own, const double *entries) {
    curve of;
    curve_init(&of, own, entries, own->step, SEARCH_DENSITY);
    return find_peaks(rows, jacobian, &of, own->most_rows);
}

static double rho_of(double peak) {
    return peak < M_SQRT2 ? peak * peak / (1 - peak * peak / 2) : INFINITY;
}

sg_own_rows sg_energy_rows(sg_frame frame, double step) {
    return (sg_own_rows){.frame = frame,
                         .step = step,
                         .errors = errors,
                         .error_count = degree_of(frame) + 1,
                         .conditions = conditions,
                         .peaks = peaks,
                         .most_rows = 2 * degree_of(frame) + 2,
                         .objective = rho_of};
}

double sg_energy_error(sg_frame frame, const double *entries, const double *units, double step) {
    sg_stability stability;
    sg_stability_find(&stability, frame, entries, units);
    if (!(step < stability.limit)) {
        return INFINITY;
    }
    const sg_own_rows own = sg_energy_rows(frame, step);
    curve of;
    /* The range may end at a double root, or just before one. */
    curve_init(&of, &own, entries, fmin(1.01 * step, (step + stability.limit) / 2), CHECK_DENSITY);
    double rows[MOST_ROWS];
    double largest = 0;
    for (int i = find_peaks(rows, NULL, &of, own.most_rows) - 1; i >= 0; i--) {
        largest = fmax(largest, rho_of(rows[i]));
    }
    return largest;
}
