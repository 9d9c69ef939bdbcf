/* Made by: {{command}}
 * {{prefix}}_batch takes {{operations}} multiply-adds a point, Jacobian included.
 *
 * The polynomials are never expanded. Multiplying a series by exp(xX) on the right changes only the
 * words that end in X, so one sweep over the prefixes of the wanted words gives the residuals. The
 * derivative by x is (what acts from there on) X (what has acted before): a sum over the places of
 * X in a word, of a prefix times a suffix. A sweep from the other end supplies the suffixes,
 * unless the step is its own mirror image. */
#include "kernel.h"

{{>kernel/prelude.c}}
{{programs}}int {{prefix}}_lanes(void) {
    return {{PREFIX}}_LANES;
}

void {{prefix}}_expand(const {{number}} *x, {{number}} *coefficients) {
    scalar_expand((const scalar *)x, (scalar *)coefficients);
}

void {{prefix}}_conditions(const {{number}} *x, {{number}} *r, {{number}} *jacobian) {
    conditions_evaluate((const scalar *)x, (scalar *)r, (scalar *)jacobian);
}

void {{prefix}}_leading(const {{number}} *x, {{number}} *r, {{number}} *jacobian) {
    leading_evaluate((const scalar *)x, (scalar *)r, (scalar *)jacobian);
}

void {{prefix}}_batch(const double *x, double *r, double *jacobian) {
    batch_evaluate((const lanes *)x, (lanes *)r, (lanes *)jacobian);
}

size_t {{prefix}}_workspace_bytes(void) {
    return sizeof(struct batch_workspace);
}

void {{prefix}}_batch_in(const double *x, double *r, double *jacobian, void *workspace) {
    batch_compute((const lanes *)x, (lanes *)r, (lanes *)jacobian, workspace);
}
