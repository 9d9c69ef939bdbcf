#include "jobs/search/result.h"

#include "base/file.h"
#include "base/memory.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/order.h"
#include "scheme/cost.h"
#include "scheme/scheme_json.h"
#include "scheme/whole.h"

#include <complex.h>
#include <math.h>

int sg_result_cost(const sg_result *result) {
    const sg_scheme *scheme = &result->scheme;
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return sg_table_merged_exponentials(&scheme->table);
    }
    int cost = 0;
    for (int i = sg_table_shared(&scheme->table, &scheme->pair); i < sg_table_size(&scheme->pair);
         i++) {
        cost += !sg_number_is_zero(&scheme->pair.coefficients[i]);
    }
    return cost;
}

/* A dearer partner with less error is nearer to the scheme itself, and no better an estimator. */
bool sg_result_is_better(const sg_result *result, const sg_result *other) {
    if (result->scheme.pair_kind != SG_PAIR_NONE &&
        sg_result_cost(result) != sg_result_cost(other)) {
        return sg_result_cost(result) < sg_result_cost(other);
    }
    return result->objective < other->objective * (1 - 1e-6);
}

const sg_table *sg_result_table(const sg_result *result) {
    return result->scheme.pair_kind != SG_PAIR_NONE ? &result->scheme.pair : &result->scheme.table;
}

void sg_result_measure(sg_result *result) {
    const sg_table *table = sg_result_table(result);
    sg_table whole = {0};
    const sg_table *judged = table;
    if (sg_scheme_has_lifted_processor(&result->scheme)) {
        sg_scheme_init_product(&whole, &result->scheme);
        judged = &whole;
    }
    const int most = sg_scheme_is_fitted(&result->scheme) ? result->scheme.order
                                                          : sg_max_order(table->operators);
    int order = sg_table_order_up_to(judged, most, 0).order;
    /* A processor for a lower order than its kernel's limits the scheme to that, an even one. */
    if (sg_scheme_has_processor(&result->scheme)) {
        order = sg_scheme_order_up_to(&result->scheme, order) / 2 * 2;
    }
    result->order = order;
    /* As a core, the product is measured as `check` measures it. */
    whole.structure.is_processed = true;
    result->lem = sg_table_lem(judged, order);
    result->stability_limit = sg_table_stability_limit(table);
    result->next_term = sg_table_next_term(judged, order);
    sg_table_clear(&whole);
    *(table == &result->scheme.pair ? &result->scheme.pair_order : &result->scheme.order) = order;
    for (int i = 0; i < sg_table_size(table); i++) {
        const sg_number *step = &table->coefficients[i];
        result->largest_step =
            fmax(result->largest_step, hypot(sg_number_re(step), sg_number_im(step)));
    }
}

/* As in `check`, "lem" is for general operators, and a structure's own measure has its own key. */
static void add_measures(json_t *object, const sg_table *table, double own) {
    const sg_table general = sg_table_view(table, SG_ANY_OPERATORS);
    if (!sg_structure_is_plain(&table->structure)) {
        json_object_set_new(object, "lem", sg_json_figure(sg_table_order(&general, 0).lem));
    }
    json_object_set_new(object, sg_structure_traits(&table->structure).measure_key,
                        sg_json_figure(own));
}

json_t *sg_result_to_file(const sg_result *result) {
    json_t *object = sg_scheme_to_json(&result->scheme);
    json_t *pair = json_object_get(object, "pair");
    if (pair != NULL) {
        add_measures(object, &result->scheme.table, sg_table_order(&result->scheme.table, 0).lem);
        json_object_set_new(pair, "objective", sg_json_figure(result->objective));
    }
    add_measures(pair != NULL ? pair : object, sg_result_table(result), result->lem);
    json_object_set_new(object, "objective", sg_json_figure(result->objective));
    return object;
}

sg_status sg_result_write_best(const char *directory, const sg_result *result, sg_error *error) {
    json_t *object = sg_result_to_file(result);
    sg_text content = {0};
    sg_json_format(&content, object);
    char *path = sg_format("%s/best.json", directory);
    const sg_status status = sg_file_write(path, &content, error);
    sg_free(path);
    sg_text_clear(&content);
    json_decref(object);
    return status;
}

int sg_result_imitated_gradient(const sg_result *result) {
    const sg_table *table = &result->scheme.table;
    const bool may_imitate = sg_kind_traits(table->structure.kind)->takes_gradients &&
                             result->scheme.pair_kind == SG_PAIR_NONE;
    for (int i = SG_KICK_ROW; may_imitate && i + 2 < sg_table_size(table); i += 2) {
        const sg_complex first = sg_number_value(&table->coefficients[i]);
        const sg_complex second = sg_number_value(&table->coefficients[i + 2]);
        const double size = fmin(cabs(first), cabs(second));
        const bool is_tiny = cabs(sg_number_value(&table->coefficients[i + 1])) < 0.05 * size;
        if (size > 1 && is_tiny && cabs(first + second) < size) {
            return i;
        }
    }
    return -1;
}
