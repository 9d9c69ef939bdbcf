#include "gen/conditions/factors.h"

#include "base/memory.h"

/* The part of the step that is still to be expanded, as integers over the common denominator. */
typedef struct {
    fmpz_mat_t parts; /* a row an entry: its weights, then its constant's two parts */
    const sg_problem *problem;
    int unknowns;
    int right;
    int left;
} remainder_of_step;

static void scale_to_integers(fmpz_mat_t parts, fmpz_t denominator, const sg_system *system) {
    fmpq_mat_t exact;
    fmpq_mat_init(exact, system->coefficients, system->unknowns + 2);
    for (int i = 0; i < system->coefficients; i++) {
        for (int u = 0; u < system->unknowns; u++) {
            fmpq_set(fmpq_mat_entry(exact, i, u), fmpq_mat_entry(system->weights, i, u));
        }
        fmpq_set(fmpq_mat_entry(exact, i, system->unknowns), system->offsets[i].re);
        fmpq_set(fmpq_mat_entry(exact, i, system->unknowns + 1), system->offsets[i].im);
    }
    fmpq_mat_get_fmpz_mat_matwise(parts, denominator, exact);
    fmpq_mat_clear(exact);
}

/* A kick and its gradient commute, so either may act first. In the second half of a symmetric step
 * the gradient does: then their unknowns nest. */
static int letter_at(const remainder_of_step *rest, int exponential) {
    const sg_frame frame = sg_problem_frame(rest->problem);
    const int letter = exponential % sg_frame_letters(frame);
    const bool is_mirrored = frame.has_gradient && sg_problem_is_symmetric(rest->problem) &&
                             exponential / sg_frame_letters(frame) >= frame.stages / 2;
    return is_mirrored && letter >= SG_KICK_ROW ? frame.operators + SG_KICK_ROW - letter : letter;
}

static fmpz *parts_at(const remainder_of_step *rest, int exponential) {
    const sg_frame frame = sg_problem_frame(rest->problem);
    const int stage_start = exponential - exponential % sg_frame_letters(frame);
    return fmpz_mat_entry(rest->parts,
                          sg_frame_entry(frame, stage_start + letter_at(rest, exponential)), 0);
}

static int first_unknown(const remainder_of_step *rest, int exponential) {
    const fmpz *parts = parts_at(rest, exponential);
    for (int u = 0; u < rest->unknowns; u++) {
        if (!fmpz_is_zero(parts + u)) {
            return u;
        }
    }
    return -1;
}

static int outermost_unknown(const remainder_of_step *rest) {
    int unknown = -1;
    for (int i = rest->right; i <= rest->left && unknown < 0; i++) {
        unknown = first_unknown(rest, i);
    }
    return unknown;
}

/* Moves a weight out of the remainder into a new factor. `im` is NULL unless it is a constant. */
static void take(sg_factors *factors, char letter, bool is_left, fmpz *re, fmpz *im) {
    if (fmpz_is_zero(re) && (im == NULL || fmpz_is_zero(im))) {
        return;
    }
    factors->items = SG_RESIZE(sg_factor, factors->items, factors->count + 1);
    sg_factor *factor = &factors->items[factors->count++];
    *factor = (sg_factor){.letter = letter, .is_constant = im != NULL, .is_left = is_left};
    fmpz_swap(factor->weight.re, re);
    if (im != NULL) {
        fmpz_swap(factor->weight.im, im);
    }
}

static void walk(sg_factors *factors, remainder_of_step *rest, int unknown, bool is_left) {
    int *end = is_left ? &rest->left : &rest->right;
    for (; rest->right <= rest->left; *end += is_left ? -1 : 1) {
        fmpz *parts = parts_at(rest, *end);
        const char letter = (char)('A' + letter_at(rest, *end));
        take(factors, letter, is_left, parts + rest->unknowns, parts + rest->unknowns + 1);
        take(factors, letter, is_left, parts + unknown, NULL);
        if (first_unknown(rest, *end) >= 0) {
            return;
        }
    }
}

static bool remains(const remainder_of_step *rest, int unknown) {
    for (int i = rest->right; i <= rest->left; i++) {
        if (!fmpz_is_zero(parts_at(rest, i) + unknown)) {
            return true;
        }
    }
    return false;
}

sg_status sg_factors_init(sg_factors *factors, const sg_system *system, sg_error *error) {
    *factors = (sg_factors){.layers = SG_NEW(sg_layer, system->unknowns)};
    remainder_of_step rest = {.problem = &system->problem,
                              .unknowns = system->unknowns,
                              .left = system->coefficients - 1};
    fmpz_mat_init(rest.parts, system->coefficients, system->unknowns + 2);
    scale_to_integers(rest.parts, factors->denominator, system);

    sg_status status = SG_OK;
    for (int unknown = outermost_unknown(&rest); unknown >= 0 && status == SG_OK;
         unknown = outermost_unknown(&rest)) {
        const int first = factors->count;
        walk(factors, &rest, unknown, false);
        walk(factors, &rest, unknown, true);
        factors->layers[factors->layer_count++] = (sg_layer){unknown, first, factors->count};
        if (remains(&rest, unknown)) {
            status = SG_FAIL(error, SG_INVALID,
                             "cannot expand this ansatz: the places of %s cross those of another "
                             "unknown; `splitgen generate` writes the factored form",
                             system->names[unknown].text);
            sg_factors_clear(factors);
        }
    }
    fmpz_mat_clear(rest.parts);
    return status;
}

void sg_factors_clear(sg_factors *factors) {
    for (int i = 0; i < factors->count; i++) {
        fmpz_clear(factors->items[i].weight.re);
        fmpz_clear(factors->items[i].weight.im);
    }
    sg_free(factors->items);
    sg_free(factors->layers);
    fmpz_clear(factors->denominator);
    *factors = (sg_factors){0};
}

bool sg_factors_are_free(const sg_factors *factors) {
    for (int i = 0; i < factors->count; i++) {
        const sg_factor *factor = &factors->items[i];
        if (factor->is_constant || !fmpz_equal(factor->weight.re, factors->denominator)) {
            return false;
        }
    }
    return factors->count == factors->layer_count;
}
