#include "runtime/refine/hold.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { SHORT_DIGITS = 6, AMPLE_DIGITS = 12 };

typedef struct {
    sg_relations *holds;
    const sg_number *given;
    int parts;        /* that may be held: not kappa's */
    int scheme_parts; /* the pair's follow */
    int longest[2];   /* digits, in the scheme and in the pair */
    int missing;
    sg_matrix tangents; /* row i: how part i moves along the directions that are still free */
    double *direction;
} chooser;

static void remove_direction(sg_matrix *tangents, const double *unit) {
    for (int part = 0; part < tangents->rows; part++) {
        double *row = sg_matrix_row(tangents, part);
        const double share = sg_dot(row, unit, tangents->columns);
        for (int j = 0; j < tangents->columns; j++) {
            row[j] -= share * unit[j];
        }
    }
}

/* Holds part - sign * other, if that moves by at least `least` along the free directions: holding
 * what hardly moves would pass its rounding on to the rest, magnified. A sign of 0 holds a value.
 */
static bool try_hold(chooser *choice, int part, int other, int sign, double least) {
    const int length = choice->tangents.columns;
    double *direction = choice->direction;
    for (int j = 0; j < length; j++) {
        direction[j] = sg_matrix_row(&choice->tangents, part)[j] -
                       sign * sg_matrix_row(&choice->tangents, other)[j];
    }
    const double motion = sqrt(sg_dot(direction, direction, length));
    if (choice->missing == 0 || !(motion >= least)) {
        return false;
    }
    for (int j = 0; j < length; j++) {
        direction[j] /= motion;
    }
    remove_direction(&choice->tangents, direction);
    if (sign == 0) {
        sg_relations_add_value(choice->holds, part, sg_part(choice->given, part));
    } else {
        sg_relations_add_equality(choice->holds, part, other, sign);
    }
    choice->missing--;
    return true;
}

/* The more digits bear out that a value is exact, the less its motion matters. */
static double least_motion(int digits) {
    return pow(10, -FLINT_MIN(digits, AMPLE_DIGITS) / 2.0);
}

/* Significant digits without the zeros at the end; 0 for integers and fractions. */
static int needed_digits(const sg_number *numbers, int part) {
    if (numbers[part / 2].digits == 0) {
        return 0;
    }
    sg_number alone;
    sg_number_init(&alone);
    fmpq_abs(alone.re, sg_part(numbers, part));
    alone.digits = 1;
    sg_text text = {0};
    sg_number_format(&text, &alone);
    const char *start = text.bytes + strspn(text.bytes, "0.");
    const int digits = (int)strcspn(start, "e") - (strchr(start, '.') != NULL);
    sg_text_clear(&text);
    sg_number_clear(&alone);
    return digits;
}

/* How many digits bear out that a value of this length was chosen; 0 if it may just be rounded. */
static int spare_digits(const chooser *choice, int part, int length) {
    const bool is_of_pair = part >= choice->scheme_parts;
    const int longest = choice->longest[is_of_pair];
    if (length == 0 || longest < 4) {
        return AMPLE_DIGITS;
    }
    if (longest - length < FLINT_MIN(length, 3)) {
        return 0;
    }
    /* A long one is what an earlier refinement held, or a double among longer entries. */
    return length <= SHORT_DIGITS ? longest - length : is_of_pair ? 0 : 3;
}

static void hold_short_values(chooser *choice) {
    int *digits = SG_NEW(int, choice->parts);
    for (int part = 0; part < choice->parts; part++) {
        digits[part] = needed_digits(choice->given, part);
    }
    const int most = FLINT_MAX(choice->longest[0], choice->longest[1]);
    for (int length = 0; length <= most && choice->missing > 0; length++) {
        for (int part = 0; part < choice->parts; part++) {
            const int spare = digits[part] == length ? spare_digits(choice, part, length) : 0;
            if (spare > 0) {
                try_hold(choice, part, part, 0, least_motion(spare));
            }
        }
    }
    sg_free(digits);
}

static bool are_held_equal(const chooser *choice, int part, int other, int sign, double tolerance) {
    sg_relations equality = {0};
    sg_relations_add_equality(&equality, part, other, sign);
    const bool holds = sg_relations_hold(&equality, 0, choice->given, tolerance / 2);
    sg_relations_clear(&equality);
    return holds;
}

static void hold_equalities(chooser *choice, double tolerance) {
    double *values = SG_NEW(double, choice->parts); /* to pass over most pairs quickly */
    for (int part = 0; part < choice->parts && choice->missing > 0; part++) {
        values[part] = fmpq_get_d(sg_part(choice->given, part));
        for (int other = 0; other < part && values[part] != 0; other++) {
            const int sign = values[part] * values[other] > 0 ? 1 : -1;
            if (fabs(values[part] - sign * values[other]) <= tolerance &&
                are_held_equal(choice, part, other, sign, tolerance)) {
                try_hold(choice, part, other, sign, least_motion(choice->longest[0]));
            }
        }
    }
    sg_free(values);
}

static bool hold_most_mobile(chooser *choice, int parts, double least) {
    int best = 0;
    double widest = 0;
    for (int part = 0; part < parts; part++) {
        const double *row = sg_matrix_row(&choice->tangents, part);
        const double motion = sg_dot(row, row, choice->tangents.columns);
        if (motion > widest) {
            best = part;
            widest = motion;
        }
    }
    return try_hold(choice, best, best, 0, least);
}

void sg_choose_holds(sg_relations *holds, const sg_ball_model *model, const sg_matrix *normals,
                     bool prefers_simple, double tolerance) {
    const sg_equations *equations = model->equations;
    chooser choice = {.holds = holds,
                      .given = equations->given,
                      .parts = 2 * equations->coefficients,
                      .scheme_parts = 2 * sg_equations_offset(equations, SG_OF_PAIR),
                      .missing = model->unknowns - normals->rows,
                      .direction = SG_NEW(double, model->unknowns)};
    for (int part = 0; part < choice.parts; part += 2) {
        int *longest = &choice.longest[part >= choice.scheme_parts];
        *longest = FLINT_MAX(*longest, equations->given[part / 2].digits);
    }
    sg_matrix_init(&choice.tangents, model->parts, model->unknowns);
    for (int i = 0; i < model->dependence_count; i++) {
        const sg_dependence *link = &model->dependences[i];
        sg_matrix_row(&choice.tangents, link->part)[link->unknown] = fmpq_get_d(link->weight);
    }
    for (int row = 0; row < normals->rows; row++) {
        remove_direction(&choice.tangents, sg_matrix_row(normals, row));
    }
    if (prefers_simple) {
        hold_short_values(&choice);
        hold_equalities(&choice, tolerance);
    }
    /* A pair does not change its scheme, unless both are so coarse that every digit counts. */
    const bool scheme_leads = choice.longest[0] >= FLINT_MIN(choice.longest[1] + 2, AMPLE_DIGITS);
    while ((scheme_leads && hold_most_mobile(&choice, choice.scheme_parts, 0.01)) ||
           hold_most_mobile(&choice, choice.parts, 1e-9)) {
    }
    sg_matrix_clear(&choice.tangents);
    sg_free(choice.direction);
}
