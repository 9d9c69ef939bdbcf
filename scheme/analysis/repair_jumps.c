#include "scheme/analysis/repair.h"

#include "scheme/analysis/rounding.h"

#include <math.h>

enum { SHOWN_DIGITS = 15 };

/* Weights that are written with fewer digits than this are not told from a coincidence. */
static const double agreement = 1e-7;

/* Whether the weights are so many copies of one block, all to one scale but for the middle one. The
 * first block is then scaled to a sum of 1, and `outer` gets that scale. */
static bool factor(double *weights, int count, int copies, double *outer) {
    const int length = count / copies;
    double scales[2] = {0, 0};
    for (int i = 0; i < length; i++) {
        scales[0] += weights[i];
        scales[1] += weights[copies / 2 * length + i];
    }
    for (int i = 0; i < count; i++) {
        if (count % copies != 0 || !(fabs(weights[i] / scales[i / length == copies / 2] -
                                          weights[i % length] / scales[0]) < agreement)) {
            return false;
        }
    }
    for (int i = 0; i < length; i++) {
        weights[i] /= scales[0];
    }
    *outer = scales[0];
    return true;
}

static void describe_jump(sg_text *message, int copies, int order, double given, double right) {
    const int base = copies - 1;
    const double root = log(base) / log(base - 1 / given);
    sg_text_printf(message, "the %s jump to order %d ", copies == 3 ? "triple" : "fivefold", order);
    if (fabs(root - round(root)) < sqrt(agreement) && fabs(root) >= 1) {
        sg_text_printf(message, "is made with %d^(1/%.0f) for %d^(1/%d), and ", base, root, base,
                       order - 1);
    }
    sg_text_printf(message, "has the outer weight %.16g for %.17g; ", given, right);
}

/* From the outside in, gives each jump of Yoshida's or Suzuki's the weights for its order. */
static void mend(double *weights, int count, int order, sg_text *message) {
    for (int copies = 3; copies <= 5 && copies <= count && order > 2; copies += 2) {
        double given = 0;
        if (!factor(weights, count, copies, &given)) {
            continue;
        }
        const int length = count / copies;
        const double right = (double)(1 / (copies - 1 - powl(copies - 1, 1.0L / (order - 1))));
        if (fabs(given - right) > agreement) {
            describe_jump(message, copies, order, given, right);
        }
        mend(weights, length, order - 2, message);
        for (int i = count - 1; i >= 0; i--) {
            weights[i] =
                weights[i % length] * (i / length == copies / 2 ? 1 - (copies - 1) * right : right);
        }
        return;
    }
}

static void set_step(sg_number *step, double value, int digits) {
    sg_number_set_double(step, value, 0);
    step->digits = FLINT_MIN(step->digits, digits);
}

bool sg_repair_jumps(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int first = sg_number_is_zero(table->coefficients);
    if (table->operators != 2 || faulty->order % 2 != 0 || !sg_table_is_real(table)) {
        return false;
    }
    const int count = table->stages - 1;
    double weights[SG_MAX_STAGES + 2] = {0};
    for (int i = 0; i < count; i++) {
        weights[i + 1] = sg_number_re(&table->coefficients[first + 2 * i + 1]);
    }
    for (int i = 0; i <= count; i++) {
        if (fabs(sg_number_re(&table->coefficients[first + 2 * i]) -
                 (weights[i] + weights[i + 1]) / 2) > agreement) {
            return false;
        }
    }
    sg_text causes = {0};
    mend(weights + 1, count, faulty->order, &causes);
    sg_table trial;
    sg_table_init_copy(&trial, table);
    const int digits = FLINT_MAX(sg_table_digits(table), SG_LEAST_ROUNDED_DIGITS);
    for (int i = 0; i <= count && causes.length > 0; i++) {
        set_step(&trial.coefficients[first + 2 * i], (weights[i] + weights[i + 1]) / 2, digits);
        if (i < count) {
            set_step(&trial.coefficients[first + 2 * i + 1], weights[i + 1], digits);
        }
    }
    const bool is_found = sg_repair_try(faulty, &trial, "jump");
    if (is_found) {
        sg_text_add(&faulty->diagnosis->message, causes.bytes);
        sg_repair_describe(faulty, SHOWN_DIGITS);
    }
    sg_text_clear(&causes);
    return is_found;
}
