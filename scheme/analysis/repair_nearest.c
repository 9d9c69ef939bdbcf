#include "scheme/analysis/repair.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { MOST_UNKNOWNS = 2 * SG_MAX_COEFFICIENTS, PLACES = 20, SHOWN_DIGITS = 15 };
enum { MOST_STEPS = 60, MOST_STARTS = 16, MOST_SLIDES = 30, MOST_REWEIGHTINGS = 14 };

/* Conditions times entries times evaluations: about two seconds. */
static const double most_work = 2e6;
static const double most_restart_work = 3e5;
static const double solved = 1e-12; /* a residual, over the largest slope */
static const double dependent = 1e-9;
static const double farthest = 10;
static const double degree_weight = 2; /* the lower conditions are met first */

/* The conditions as functions of how far each distinct value moves. Zeros stay. */
typedef struct {
    const sg_table *table;
    int classes[SG_MAX_COEFFICIENTS]; /* of each entry: entries of one value move together; or -1 */
    int parts;                        /* 2 for a complex table */
    int size;
    sg_forms forms;
    double work;
    double *scales;    /* of each condition, so that none outweighs the others */
    double *residuals; /* these three at the last point */
    sg_matrix jacobian;
    double steepest;
} nearest_fit;

/* The sum of the places of a step and of its mirror image. */
static int mirror_sum(const sg_table *table) {
    int first = 0;
    int last = sg_table_size(table) - 1;
    for (; first < last && sg_number_is_zero(&table->coefficients[first]); first++) {
    }
    for (; first < last && sg_number_is_zero(&table->coefficients[last]); last--) {
    }
    return first + last;
}

/* Without `keeps_all`, equal steps move together only with their mirror images. */
static void init_fit(nearest_fit *model, const sg_faulty_table *faulty, bool keeps_all) {
    const sg_table *table = &faulty->table;
    *model = (nearest_fit){.table = table, .parts = sg_table_is_real(table) ? 1 : 2};
    const int mirror = mirror_sum(table);
    double units[SG_MAX_COEFFICIENTS];
    sg_table_units(units, table);
    for (int i = 0; i < sg_table_entries(table); i++) {
        const sg_complex value = sg_number_value(&table->coefficients[i]);
        const bool is_step = i < sg_table_size(table);
        int twin = is_step ? 0 : sg_table_size(table);
        while (twin < i &&
               !(cabs(value - sg_number_value(&table->coefficients[twin])) <= 2 * units[i] &&
                 model->classes[twin] >= 0 && (keeps_all || !is_step || twin + i == mirror))) {
            twin++;
        }
        model->classes[i] = value == 0 ? -1 : twin < i ? model->classes[twin] : model->size;
        model->size += model->classes[i] == model->size ? model->parts : 0;
    }
    sg_table_conditions(&model->forms, table, faulty->order);
    model->residuals = SG_NEW(double, model->parts * model->forms.count);
    model->scales = SG_NEW(double, model->forms.count);
    sg_matrix_init(&model->jacobian, model->parts * model->forms.count, model->size);
}

static void clear_fit(nearest_fit *model) {
    sg_matrix_clear(&model->jacobian);
    sg_free(model->residuals);
    sg_free(model->scales);
    sg_forms_clear(&model->forms);
}

static sg_complex shift_of(const nearest_fit *model, const double *shifts, int entry) {
    const int at = model->classes[entry];
    return at < 0 ? 0 : shifts[at] + (model->parts == 2 ? shifts[at + 1] : 0) * (sg_complex)I;
}

/* Returns the norm of the residuals, which is infinite once the work is spent. */
static double evaluate(nearest_fit *model, const double *shifts) {
    const int entries = sg_table_entries(model->table);
    model->work += (double)model->forms.count * entries;
    if (model->work > most_work || !(sg_max_norm(shifts, model->size) < farthest)) {
        return INFINITY;
    }
    sg_point point;
    sg_point_init(&point, model->table, PLACES);
    for (int j = 0; j < entries; j++) {
        sg_point_shift(&point, j, shift_of(model, shifts, j));
    }
    sg_complex *slopes = NULL;
    sg_complex *residuals = sg_point_residuals(&slopes, &point, &model->forms);
    for (int form = 0; form < model->forms.count; form++) {
        if (model->scales[form] == 0) {
            const double weight = pow(degree_weight, 1 - sg_form_degree(&model->forms.items[form]));
            model->scales[form] =
                weight / fmax(sg_vector_norm(slopes + form * entries, entries), 1);
        }
        residuals[form] *= model->scales[form];
    }
    memset(model->jacobian.entries, 0,
           (size_t)(model->jacobian.rows * model->size) * sizeof(double));
    for (int row = 0; row < model->jacobian.rows; row++) {
        const int form = row / model->parts;
        const sg_complex part = row % model->parts == 0 ? 1 : -(sg_complex)I;
        model->residuals[row] = creal(part * residuals[form]);
        for (int j = 0; j < entries; j++) {
            for (int k = 0; model->classes[j] >= 0 && k < model->parts; k++) {
                sg_matrix_row(&model->jacobian, row)[model->classes[j] + k] +=
                    model->scales[form] *
                    creal(part * slopes[form * entries + j] * (k == 0 ? 1 : (sg_complex)I));
            }
        }
    }
    model->steepest = sg_max_norm(model->jacobian.entries, model->jacobian.rows * model->size);
    const double norm = sg_vector_norm(residuals, model->forms.count);
    sg_free(residuals);
    sg_free(slopes);
    sg_point_clear(&point);
    return norm;
}

/* The damped Gauss-Newton step from the last point, in which each value moves by its `freedom`. */
static bool find_step(double *step, const nearest_fit *model, const double *freedoms,
                      double damping) {
    sg_matrix normal;
    sg_matrix scratch;
    sg_matrix_init(&normal, model->size, model->size);
    sg_matrix_init(&scratch, model->size, model->size);
    memset(step, 0, (size_t)model->size * sizeof(double));
    for (int row = 0; row < model->jacobian.rows; row++) {
        double slopes[MOST_UNKNOWNS];
        for (int j = 0; j < model->size; j++) {
            slopes[j] = sg_matrix_row(&model->jacobian, row)[j] * freedoms[j];
        }
        sg_add_scaled(step, -model->residuals[row], slopes, model->size);
        for (int j = 0; j < model->size; j++) {
            sg_add_scaled(sg_matrix_row(&normal, j), slopes[j], slopes, model->size);
        }
    }
    const bool is_found = sg_solve_shifted(step, &scratch, &normal, model->size,
                                           damping * model->steepest * model->steepest);
    for (int j = 0; j < model->size; j++) {
        step[j] *= freedoms[j];
    }
    sg_matrix_clear(&scratch);
    sg_matrix_clear(&normal);
    return is_found;
}

/* Levenberg and Marquardt's method. After success the model is at the solution. */
static bool solve(double *shifts, nearest_fit *model, const double *freedoms, double damping) {
    const double least_damping = 1e-14;
    const double stalled = 0.999;
    double norm = evaluate(model, shifts);
    bool is_solved = false;
    for (int i = 0; i < MOST_STEPS && isfinite(norm) && damping < 1e3; i++) {
        double trial[MOST_UNKNOWNS];
        const double steepest = model->steepest;
        if (!find_step(trial, model, freedoms, damping)) {
            damping *= 10;
            continue;
        }
        sg_add_scaled(trial, 1, shifts, model->size);
        const double reached = evaluate(model, trial);
        is_solved = fmin(norm, reached) < solved * steepest;
        if (is_solved && !(reached < norm / 4)) {
            return isfinite(evaluate(model, shifts));
        }
        damping = fmax(damping * (reached < norm ? 0.1 : 30), least_damping);
        if (reached < norm && reached > stalled * norm && damping <= least_damping) {
            break;
        }
        if (reached < norm) {
            memcpy(shifts, trial, (size_t)model->size * sizeof(double));
        }
        norm = reached < norm ? reached : evaluate(model, shifts);
    }
    return is_solved;
}

/* Slides a solution, at which the model is, along the others until the table is nearest, with each
 * shift counted over its freedom. Returns the number of independent conditions. */
static int slide(double *shifts, nearest_fit *model, const double *freedoms, int rounds) {
    sg_lq lq;
    sg_lq_init(&lq, model->jacobian.rows, model->size);
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < model->jacobian.rows * model->size; i++) {
            model->jacobian.entries[i] *= freedoms[i % model->size];
        }
        sg_lq_factor(&lq, &model->jacobian, model->jacobian.rows, dependent * model->steepest);
        double scaled[MOST_UNKNOWNS];
        double trial[MOST_UNKNOWNS] = {0};
        for (int j = 0; j < model->size; j++) {
            scaled[j] = shifts[j] / freedoms[j];
        }
        for (int k = 0; k < lq.rank; k++) {
            const double *normal = sg_matrix_row(&lq.basis, k);
            sg_add_scaled(trial, sg_dot(normal, scaled, model->size), normal, model->size);
        }
        for (int j = 0; j < model->size; j++) {
            trial[j] *= freedoms[j];
        }
        if (lq.rank == model->size || !solve(trial, model, freedoms, dependent)) {
            break;
        }
        double length = 0;
        for (int j = 0; j < model->size; j++) {
            length += pow(trial[j] / freedoms[j], 2);
        }
        if (!(length < (1 - dependent) * sg_dot(scaled, scaled, model->size))) {
            break;
        }
        memcpy(shifts, trial, (size_t)model->size * sizeof(double));
    }
    const int rank = lq.rank;
    sg_lq_clear(&lq);
    return rank;
}

/* Typos are few. If fewer values than there are conditions need to move, that is no accident; they
 * are found by giving each value the more freedom the further it has moved. */
static void concentrate(double *shifts, nearest_fit *model, int rank) {
    const double least_freedom = 1e-3;
    double sparse[MOST_UNKNOWNS];
    double freedoms[MOST_UNKNOWNS];
    memcpy(sparse, shifts, (size_t)model->size * sizeof(double));
    for (int round = 0; round < MOST_REWEIGHTINGS && isfinite(evaluate(model, sparse)); round++) {
        const double largest = sg_max_norm(sparse, model->size);
        for (int j = 0; j < model->size; j++) {
            freedoms[j] =
                fmax(pow(fabs(sparse[j]) / largest, 2 * round < MOST_REWEIGHTINGS ? 0.5 : 1),
                     least_freedom);
        }
        slide(sparse, model, freedoms, 1);
    }
    const double largest = sg_max_norm(sparse, model->size);
    int moved = 0;
    for (int j = 0; j < model->size; j++) {
        freedoms[j] = fabs(sparse[j]) > least_freedom * largest;
        sparse[j] *= freedoms[j];
        moved += freedoms[j] > 0;
    }
    if (moved < rank && solve(sparse, model, freedoms, dependent)) {
        memcpy(shifts, sparse, (size_t)model->size * sizeof(double));
    }
}

/* An entry stays if it moves by less than its rounding. Returns the largest move. */
static double init_moved(sg_table *moved, const nearest_fit *model, const double *shifts,
                         double slack) {
    double units[SG_MAX_COEFFICIENTS];
    sg_table_units(units, model->table);
    sg_table_init_copy(moved, model->table);
    double largest = 0;
    for (int i = 0; i < sg_table_entries(moved); i++) {
        const sg_complex shift = shift_of(model, shifts, i);
        if (cabs(shift) > slack * fmax(units[i], solved)) {
            sg_number *entry = &moved->coefficients[i];
            const sg_complex value = sg_number_value(entry) + shift;
            sg_number_set_double(entry, creal(value), cimag(value));
            entry->digits = FLINT_MIN(entry->digits, FLINT_MAX(sg_table_digits(model->table), 1));
            largest = fmax(largest, cabs(shift));
        }
    }
    return largest;
}

static bool report(const sg_faulty_table *faulty, const nearest_fit *model, const double *shifts,
                   const char *kept) {
    static const double slacks[] = {10, 0};
    for (int i = 0; i < SG_COUNT(slacks); i++) {
        sg_table trial;
        const double largest = init_moved(&trial, model, shifts, slacks[i]);
        if (sg_repair_try(faulty, &trial, "nearest")) {
            sg_text_printf(
                &faulty->diagnosis->message,
                "; the nearest scheme that keeps the table's %s moves entries by up to %.2g: ",
                kept, largest);
            sg_repair_describe(faulty, SHOWN_DIGITS);
            return true;
        }
    }
    return false;
}

/* From the table itself; failing that, the nearest of what starts around it lead to. */
static bool find_solution(double *shifts, nearest_fit *model, const double *freedoms) {
    const double damping = 1e-3;
    sg_random random = {0};
    double nearest = INFINITY;
    for (int start = 0; start < MOST_STARTS && (start == 0 || model->work < most_restart_work);
         start++) {
        double trial[MOST_UNKNOWNS] = {0};
        for (int i = 0; start > 0 && i < sg_table_entries(model->table); i++) {
            const double radius =
                cabs(sg_number_value(&model->table->coefficients[i])) * start / MOST_STARTS;
            for (int k = 0; model->classes[i] >= 0 && k < model->parts; k++) {
                trial[model->classes[i] + k] = radius * (sg_random_uniform(&random) - 0.5);
            }
        }
        if (solve(trial, model, freedoms, damping) && sg_dot(trial, trial, model->size) < nearest) {
            nearest = sg_dot(trial, trial, model->size);
            memcpy(shifts, trial, (size_t)model->size * sizeof(double));
            if (start == 0) {
                break;
            }
        }
    }
    return isfinite(nearest);
}

static bool try_pattern(const sg_faulty_table *faulty, nearest_fit *model, const char *kept) {
    double freedoms[MOST_UNKNOWNS];
    double shifts[MOST_UNKNOWNS] = {0};
    for (int j = 0; j < model->size; j++) {
        freedoms[j] = 1;
    }
    if (!find_solution(shifts, model, freedoms)) {
        return false;
    }
    if (isfinite(evaluate(model, shifts))) {
        const int rank = slide(shifts, model, freedoms, MOST_SLIDES);
        if (rank < model->size && sg_max_norm(shifts, model->size) > 0) {
            concentrate(shifts, model, rank);
        }
    }
    return report(faulty, model, shifts, kept);
}

/* Values may also be equal through the fault, so the second pattern is looser. */
bool sg_repair_nearest(const sg_faulty_table *faulty) {
    static const char *const patterns[] = {"equal values and zeros", "symmetry and zeros"};
    nearest_fit *model = SG_NEW(nearest_fit, 1);
    bool is_found = false;
    for (int i = 0, tried_size = 0; i < SG_COUNT(patterns) && !is_found; i++) {
        init_fit(model, faulty, i == 0);
        is_found = model->size > tried_size && try_pattern(faulty, model, patterns[i]);
        tried_size = model->size;
        clear_fit(model);
    }
    sg_free(model);
    return is_found;
}
