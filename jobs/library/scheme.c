#include "jobs/library/handles.h"

#include "base/memory.h"
#include "scheme/scheme_json.h"

#include <string.h>

splitgen_scheme *sg_scheme_handle(sg_scheme *scheme, const char *source) {
    json_t *object = sg_scheme_to_json(scheme);
    sg_text json = {0};
    sg_json_format(&json, object);
    json_decref(object);
    source = source != NULL ? source : scheme->name;
    splitgen_scheme *handle = SG_NEW(splitgen_scheme, 1);
    *handle = (splitgen_scheme){
        *scheme, sg_strdup(source != NULL ? source : "scheme"), sg_text_take(&json), {0}};
    *scheme = (sg_scheme){0};
    return handle;
}

void splitgen_scheme_free(splitgen_scheme *scheme) {
    if (scheme != NULL) {
        sg_scheme_clear(&scheme->scheme);
        sg_provenance_clear(&scheme->provenance);
        sg_free(scheme->source);
        sg_free(scheme->json);
        sg_free(scheme);
    }
}

const char *splitgen_scheme_json(const splitgen_scheme *scheme) {
    return scheme->json;
}

int splitgen_scheme_stages(const splitgen_scheme *scheme) {
    return scheme->scheme.table.stages;
}

static int copy_row(double *real, double *imaginary, const sg_table *table, const char *row) {
    const sg_number *gradients = strcmp(row, "gradient") == 0 ? sg_table_gradients(table) : NULL;
    const int index = row[0] - 'a';
    if (gradients == NULL && (index < 0 || index >= table->operators || row[1] != '\0')) {
        return 0;
    }
    for (int stage = 0; stage < table->stages; stage++) {
        const sg_number *entry = gradients != NULL
                                     ? &gradients[stage]
                                     : &table->coefficients[stage * table->operators + index];
        if (real != NULL) {
            real[stage] = sg_number_re(entry);
        }
        if (imaginary != NULL) {
            imaginary[stage] = sg_number_im(entry);
        }
    }
    return 1;
}

int splitgen_scheme_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                        const char *row) {
    return copy_row(real, imaginary, &scheme->scheme.table, row);
}

int splitgen_processor_stages(const splitgen_scheme *scheme) {
    return scheme->scheme.processor.stages;
}

int splitgen_processor_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                           const char *row) {
    return copy_row(real, imaginary, &scheme->scheme.processor, row);
}
