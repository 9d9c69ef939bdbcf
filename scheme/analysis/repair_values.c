#include "scheme/analysis/repair.h"

#include "base/memory.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <math.h>

enum { SHORT_DIGITS = 12 }; /* past these, rounding stays below the default tolerance */
enum { MOST_FITTED_STAGES = 24, NEWTON_STEPS = 12, NEWTON_ORDER = 4, NEWTON_DIGITS = 12 };

static const double farthest = 1e6; /* that a fit may move a value */

/* How one typo spreads: over one entry; over all equal entries, as when half of a symmetric table
 * is mirrored; or, from a weight of a Strang step, also over half of each neighbour. */
typedef enum { ALONE, WITH_COPIES, AS_WEIGHT, SPREADS } spread;

/* A change of one value, as twice its share in each coefficient. */
typedef struct {
    int halves[SG_MAX_COEFFICIENTS];
    int in_row; /* the sum of those in the value's own row */
} direction;

/* False if an earlier place or spread gives the same direction, or it makes no sense. */
static bool find_direction(direction *typo, const sg_table *table, int place, spread how) {
    const int size = sg_table_size(table);
    const sg_number *value = &table->coefficients[place];
    *typo = (direction){0};
    if (how != ALONE && (sg_number_is_zero(value) || (how == AS_WEIGHT && table->operators > 2))) {
        return false;
    }
    for (int i = 0; i < size; i++) {
        const bool in_row = (i - place) % table->operators == 0;
        if (how == ALONE ? i != place
                         : !sg_number_equal(&table->coefficients[i], value) ||
                               (how == AS_WEIGHT && !in_row)) {
            continue;
        }
        if (i < place || (how == AS_WEIGHT && (i == 0 || i == size - 1))) {
            return false;
        }
        typo->halves[i] += 2;
        typo->in_row += in_row ? 2 : 0;
        if (how == AS_WEIGHT) {
            typo->halves[i - 1]++;
            typo->halves[i + 1]++;
        }
    }
    return true;
}

/* Moves the table along the direction until the value's row has gained `amount`. */
static void move(sg_table *trial, const direction *typo, const sg_number *amount, int digits) {
    fmpq_t share;
    fmpq_init(share);
    for (int i = 0; i < sg_table_entries(trial); i++) {
        sg_number *entry = &trial->coefficients[i];
        if (typo->halves[i] != 0) {
            fmpq_set_si(share, typo->halves[i], (ulong)typo->in_row);
            fmpq_addmul(entry->re, amount->re, share);
            fmpq_addmul(entry->im, amount->im, share);
            entry->digits = digits > 0 && !sg_number_is_zero(entry);
        }
    }
    /* The other entries say how many places the table has, unless none of them is long. */
    const bool is_shortened = sg_table_digits(trial) < digits;
    for (int i = 0; is_shortened && i < sg_table_entries(trial); i++) {
        trial->coefficients[i].digits *= typo->halves[i] != 0 ? digits : 1;
    }
    fmpq_clear(share);
}

/* A single typo spoils its row's sum, and the sum tells how much. In a short table the sum has the
 * rounding errors of the whole row; so the amount may need a nudge. */
static bool try_one(const sg_faulty_table *faulty, int place, spread how, int nudge) {
    static const char *const kinds[] = {"entry", "value", "weight"};
    static const char *const openings[] = {"", "one value is wrong wherever it stands",
                                           "one weight of the composition is wrong"};
    const sg_table *table = &faulty->table;
    const int row = place % table->operators;
    direction typo;
    if (!(faulty->off_rows >> row & 1) || !find_direction(&typo, table, place, how)) {
        return false;
    }
    sg_number *amount = sg_numbers_new(1);
    sg_number_set_double(amount, nudge * faulty->roundings[row], 0);
    fmpq_add(amount->re, amount->re, faulty->deficits[row].re);
    fmpq_set(amount->im, faulty->deficits[row].im);
    sg_table trial;
    sg_table_init_copy(&trial, table);
    move(&trial, &typo, amount, faulty->deficits[row].digits);
    sg_numbers_free(amount, 1);
    if (!sg_repair_try(faulty, &trial, kinds[how])) {
        return false;
    }
    sg_text *message = &faulty->diagnosis->message;
    if (how == ALONE) {
        sg_text_printf(message, "%c%d alone is wrong", 'a' + row, place / table->operators + 1);
    }
    sg_text_printf(message, "%s: ", openings[how]);
    sg_repair_describe(faulty, sg_table_digits(table));
    return true;
}

bool sg_repair_entry(const sg_faulty_table *faulty) {
    static const int nudges[] = {0, 1, -1};
    const sg_table *table = &faulty->table;
    const int digits = sg_table_digits(table);
    const int attempts = digits > 0 && digits <= SHORT_DIGITS ? SG_COUNT(nudges) : 1;
    for (spread how = ALONE; how < SPREADS; how++) {
        for (int attempt = 0; attempt < attempts; attempt++) {
            /* From the end: where several entries would do, a lost last one is the likeliest. */
            for (int place = sg_table_size(table) - 1; place >= 0; place--) {
                if (try_one(faulty, place, how, nudges[attempt])) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* Gauss-Newton on the low-order conditions along a line. 0 unless it ends near a root. */
static sg_complex solve_along(const sg_table *table, const double *line, const sg_forms *forms) {
    sg_point point;
    sg_point_init(&point, table, 2 * NEWTON_DIGITS);
    sg_complex distance = 0;
    double first = 0;
    double last = INFINITY;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        sg_complex *jacobian = NULL;
        sg_complex *residuals = sg_point_residuals(&jacobian, &point, forms);
        sg_complex pull = 0;
        double stiffness = 0;
        for (int i = 0; i < forms->count; i++) {
            sg_complex slope = 0;
            for (int j = 0; j < point.size; j++) {
                slope += jacobian[i * point.size + j] * line[j];
            }
            pull += conj(slope) * residuals[i];
            stiffness += creal(conj(slope) * slope);
        }
        const double size = sg_vector_norm(residuals, forms->count);
        sg_free(residuals);
        sg_free(jacobian);
        first = step == 0 ? size : first;
        const bool is_falling = size < 0.9 * last && isnormal(stiffness);
        last = size;
        if (!is_falling) {
            break;
        }
        for (int j = 0; j < point.size; j++) {
            sg_point_shift(&point, j, -pull / stiffness * line[j]);
        }
        distance -= pull / stiffness;
    }
    sg_point_clear(&point);
    return last < first / 2 && cabs(distance) < farthest ? distance : 0;
}

static bool try_two(const sg_faulty_table *faulty, const sg_forms *forms, int first, int second,
                    spread how) {
    const sg_table *table = &faulty->table;
    direction typos[2];
    if (!find_direction(&typos[0], table, first, how) ||
        !find_direction(&typos[1], table, second, how)) {
        return false;
    }
    const sg_number *deficit = &faulty->deficits[first % table->operators];
    const int digits = deficit->digits > 0 ? deficit->digits : NEWTON_DIGITS;
    sg_table trial;
    sg_table_init_copy(&trial, table);
    move(&trial, &typos[0], deficit, digits);
    double line[SG_MAX_COEFFICIENTS] = {0};
    for (int j = 0; j < sg_table_size(table); j++) {
        line[j] = (double)typos[0].halves[j] / typos[0].in_row -
                  (double)typos[1].halves[j] / typos[1].in_row;
    }
    const sg_complex distance = solve_along(&trial, line, forms);
    if (distance == 0) {
        sg_table_clear(&trial);
        return false;
    }
    sg_number *amount = sg_numbers_new(1);
    for (int k = 0; k < 2; k++) {
        sg_number_set_double(amount, (1 - 2 * k) * creal(distance), (1 - 2 * k) * cimag(distance));
        move(&trial, &typos[k], amount, digits);
    }
    sg_numbers_free(amount, 1);
    if (!sg_repair_try(faulty, &trial, "values")) {
        return false;
    }
    sg_text_add(&faulty->diagnosis->message,
                "two values are wrong, perhaps as one was computed from the other: ");
    sg_repair_describe(faulty, FLINT_MIN(digits, NEWTON_DIGITS));
    return true;
}

/* Tables often compute one entry as 1 less the rest, and then a typo leaves the sum right. Below
 * order 3 any two entries could be bent to fit, which would prove nothing. */
bool sg_repair_two_values(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int solved = FLINT_MIN(faulty->order, NEWTON_ORDER - (table->operators > 2));
    if (faulty->order < 3 || faulty->found.order >= solved || table->stages > MOST_FITTED_STAGES) {
        return false;
    }
    sg_forms forms = {0};
    sg_table_conditions(&forms, table, solved);
    const int size = sg_table_size(table);
    bool is_found = false;
    for (spread how = ALONE; how < SPREADS; how++) {
        for (int first = 0; first < size && !is_found; first++) {
            for (int second = first + table->operators; second < size && !is_found;
                 second += table->operators) {
                is_found = try_two(faulty, &forms, first, second, how);
            }
        }
    }
    sg_forms_clear(&forms);
    return is_found;
}

/* No sum tells of a wrong gradient, so the conditions must. */
static bool try_gradient(const sg_faulty_table *faulty, const sg_forms *forms, int entry,
                         spread how) {
    const sg_table *table = &faulty->table;
    const sg_number *value = &table->coefficients[entry];
    direction typo = {.in_row = 2};
    double line[SG_MAX_COEFFICIENTS] = {0};
    for (int i = entry; i < sg_table_entries(table); i++) {
        line[i] = i == entry || (how == WITH_COPIES && !sg_number_is_zero(value) &&
                                 sg_number_equal(&table->coefficients[i], value));
        typo.halves[i] = 2 * (int)line[i];
    }
    const sg_complex distance = solve_along(table, line, forms);
    sg_number *amount = sg_numbers_new(1);
    sg_number_set_double(amount, creal(distance), cimag(distance));
    sg_table trial;
    sg_table_init_copy(&trial, table);
    move(&trial, &typo, amount, FLINT_MAX(sg_table_digits(table), NEWTON_DIGITS));
    sg_numbers_free(amount, 1);
    if (!sg_repair_try(faulty, &trial, "gradient")) {
        return false;
    }
    sg_text_add(&faulty->diagnosis->message, "one gradient is wrong: ");
    sg_repair_describe(faulty, NEWTON_DIGITS);
    return true;
}

bool sg_repair_gradient(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    if (!table->structure.has_gradient || faulty->found.order != 2) {
        return false;
    }
    sg_forms forms = {0};
    sg_table_conditions(&forms, table, FLINT_MIN(faulty->order, NEWTON_ORDER));
    bool is_found = false;
    for (int k = 0; k < 2 * table->stages && !is_found; k++) {
        is_found = try_gradient(faulty, &forms, sg_table_size(table) + k % table->stages,
                                k < table->stages ? WITH_COPIES : ALONE);
    }
    sg_forms_clear(&forms);
    return is_found;
}
