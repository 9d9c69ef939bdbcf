#include "jobs/reports/reports.h"

json_t *sg_certificate_to_json(const sg_certificate *certificate) {
    const int *orders = certificate->orders;
    if (!certificate->is_proved) {
        return json_pack("{s:b, s:i, s:n, s:s}", "certified", false, "order", orders[SG_OF_SCHEME],
                         "radius", "reason", certificate->reason.message);
    }
    sg_text shape = {0};
    sg_shape_format(&shape, &certificate->shape);
    json_t *object =
        json_pack("{s:b, s:i, s:f, s:s}", "certified", true, "order", orders[SG_OF_SCHEME],
                  "radius", certificate->radius, "structure", shape.bytes);
    sg_text_clear(&shape);
    if (certificate->pair_kind != SG_PAIR_NONE) {
        json_object_set_new(object, "pair",
                            json_pack("{s:s, s:i}", "kind",
                                      sg_pair_kind_names[certificate->pair_kind - 1], "order",
                                      orders[SG_OF_PAIR]));
    }
    return object;
}
