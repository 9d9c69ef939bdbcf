#include "jobs/certify.h"

#include "jobs/processing.h"

#include <math.h>
#include <stdlib.h>

/* Two digits, and still an upper bound. */
static double round_up(double radius) {
    if (radius == 0) {
        return 0;
    }
    const double least = fmax(radius * (1 + 1e-9), 1e-300);
    const double exponent = floor(log10(least)) - 1;
    char text[32];
    snprintf(text, sizeof text, "%.0fe%.0f", ceil(least / pow(10, exponent)), exponent);
    return strtod(text, NULL);
}

sg_status sg_certify(sg_certificate *certificate, const sg_scheme *scheme,
                     const sg_required_order *required, sg_error *error) {
    /* A bare kernel's effective order is proved by a processor that gives it. */
    sg_scheme whole;
    sg_scheme_init_copy(&whole, scheme);
    sg_exact_scheme exact = {.orders = {required->order > 0 ? required->order : scheme->order}};
    sg_required_order required_of_whole = *required;
    sg_status status = sg_scheme_is_bare_core(scheme)
                           ? sg_scheme_add_processor(&whole, &required_of_whole, error)
                           : SG_OK;
    if (status == SG_OK) {
        status = sg_exact_scheme_certify(&exact, &whole, &required_of_whole, error);
    }
    sg_scheme_clear(&whole);
    *certificate =
        (sg_certificate){.is_proved = status == SG_OK,
                         .orders = {exact.orders[SG_OF_SCHEME], exact.orders[SG_OF_PAIR]},
                         .structures = {scheme->table.structure, scheme->pair.structure},
                         .radius = round_up(exact.solution.distance),
                         .shape = exact.shape,
                         .pair_kind = scheme->pair_kind,
                         .has_processor = sg_scheme_has_processor(scheme),
                         .has_kappa = scheme->pair_kind == SG_PAIR_MILNE && scheme->kappa != NULL,
                         .kappa_radius = round_up(exact.kappa_distance)};
    sg_solution_clear(&exact.solution);
    if (status == SG_NEGATIVE) {
        certificate->reason = *error;
        sg_error_prefix(error, "no proof");
    }
    return status;
}
