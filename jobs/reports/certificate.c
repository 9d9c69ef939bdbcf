#include "jobs/reports/reports.h"
#include "scheme/scheme_json.h"

/* "structure" is taken here for the table's shape. */
static json_t *with_order(json_t *object, const sg_certificate *certificate, sg_owner table) {
    const sg_structure *structure = &certificate->structures[table];
    const int order = certificate->orders[table];
    const char *key = sg_structure_traits(structure).order_key;
    if (key != NULL) {
        json_object_set_new(object, key, sg_orders_to_json(structure, order));
        json_object_set_new(object, "judged_as",
                            json_string(sg_order_phrase(structure, order).text));
    }
    return object;
}

json_t *sg_certificate_to_json(const sg_certificate *certificate) {
    const int *orders = certificate->orders;
    if (!certificate->is_proved) {
        return with_order(json_pack("{s:b, s:i, s:n, s:s}", "certified", false, "order",
                                    orders[SG_OF_SCHEME], "radius", "reason",
                                    certificate->reason.message),
                          certificate, SG_OF_SCHEME);
    }
    sg_text shape = {0};
    sg_shape_format(&shape, &certificate->shape);
    json_t *object =
        json_pack("{s:b, s:i, s:f, s:s}", "certified", true, "order", orders[SG_OF_SCHEME],
                  "radius", certificate->radius, "structure", shape.bytes);
    sg_text_clear(&shape);
    if (certificate->pair_kind != SG_PAIR_NONE) {
        json_object_set_new(object, "pair",
                            with_order(json_pack("{s:s, s:i}", "kind",
                                                 sg_pair_kind_names[certificate->pair_kind - 1],
                                                 "order", orders[SG_OF_PAIR]),
                                       certificate, SG_OF_PAIR));
    }
    if (certificate->has_kappa) {
        json_object_set_new(json_object_get(object, "pair"), "kappa_radius",
                            json_real(certificate->kappa_radius));
    }
    return with_order(object, certificate, SG_OF_SCHEME);
}
