#include "scheme/processor/ideal.h"

#include "algebra/measure/norm.h"
#include "base/memory.h"

#include <complex.h>

/* The part of Z that cancels most of a product's error past an order. A new array. */
static sg_complex *new_generator(const sg_series *product, const sg_structure *structure, int order,
                                 sg_measure_kind measure) {
    sg_norms norms;
    sg_norms_init(&norms, &(sg_measure){measure, 0}, &(sg_error_kind){structure, 2, order, true});
    const sg_forms *forms = &norms.leading.forms;
    sg_complex *generator = SG_NEW(sg_complex, 1 << order);
    double *words = SG_NEW(double, 1 << order);
    double *values = SG_NEW(double, forms->count);
    for (int is_imaginary = 0; is_imaginary < 2; is_imaginary++) {
        for (int i = 0; i < forms->count; i++) {
            const sg_complex residual = sg_series_form(product, &forms->items[i]) - 1;
            values[i] = is_imaginary ? cimag(residual) : creal(residual);
        }
        sg_norm_remove(words, &norms.leading, values);
        for (int i = 0; i < 1 << order; i++) {
            generator[i] += is_imaginary ? words[i] * (sg_complex)I : words[i];
        }
    }
    sg_free(values);
    sg_free(words);
    sg_norms_clear(&norms);
    return generator;
}

void sg_ideal_processor_init(sg_series *ideal, const sg_table *core, int order,
                             sg_measure_kind measure) {
    sg_complex *entries = SG_NEW(sg_complex, sg_table_entries(core));
    for (int i = 0; i < sg_table_entries(core); i++) {
        entries[i] = sg_number_value(&core->coefficients[i]);
    }
    sg_series product;
    sg_series_init_product(&product, order + 1, entries, sg_table_frame(core));
    sg_free(entries);
    sg_series_init_one(ideal, order + 1);
    const sg_structure structure = {.kind = core->structure.kind, .is_processed = true};
    for (int length = 2; length <= order; length += 2) {
        sg_complex *generator = new_generator(&product, &structure, length, measure);
        sg_series_exp(&product, generator, length, -1, false);
        sg_series_exp(&product, generator, length, 1, true);
        sg_series_exp(ideal, generator, length, 1, true);
        sg_free(generator);
    }
    sg_series_clear(&product);
}
