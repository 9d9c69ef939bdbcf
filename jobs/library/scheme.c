#include "jobs/library/handles.h"

#include "base/memory.h"
#include "scheme/scheme_json.h"

#include <string.h>

static sg_rounded_table round_table(const sg_table *table) {
    const int count = sg_table_entries(table);
    const sg_rounded_table rounded = {SG_NEW(double, count), SG_NEW(double, count)};
    for (int i = 0; i < count; i++) {
        rounded.real[i] = sg_number_re(&table->coefficients[i]);
        rounded.imaginary[i] = sg_number_im(&table->coefficients[i]);
    }
    return rounded;
}

static void clear_rounded(sg_rounded_table *rounded) {
    sg_free(rounded->real);
    sg_free(rounded->imaginary);
}

splitgen_scheme *sg_scheme_handle(sg_scheme *scheme, const char *source) {
    json_t *object = sg_scheme_to_json(scheme);
    sg_text json = {0};
    sg_json_format(&json, object);
    json_decref(object);
    source = source != NULL ? source : scheme->name;
    splitgen_scheme *handle = SG_NEW(splitgen_scheme, 1);
    *handle = (splitgen_scheme){.scheme = *scheme,
                                .source = sg_strdup(source != NULL ? source : "scheme"),
                                .json = sg_text_take(&json),
                                .table = round_table(&scheme->table),
                                .processor = round_table(&scheme->processor)};
    *scheme = (sg_scheme){0};
    return handle;
}

void splitgen_scheme_free(splitgen_scheme *scheme) {
    if (scheme != NULL) {
        sg_scheme_clear(&scheme->scheme);
        sg_provenance_clear(&scheme->provenance);
        clear_rounded(&scheme->table);
        clear_rounded(&scheme->processor);
        sg_free(scheme->source);
        sg_free(scheme->json);
        sg_free(scheme);
    }
}

const char *splitgen_scheme_json(const splitgen_scheme *scheme) {
    return scheme != NULL ? scheme->json : "";
}

int splitgen_scheme_stages(const splitgen_scheme *scheme) {
    return scheme != NULL ? scheme->scheme.table.stages : 0;
}

static int copy_row(double *real, double *imaginary, const sg_table *table,
                    const sg_rounded_table *rounded, const char *row) {
    const bool is_gradient = strcmp(row, "gradient") == 0 && sg_table_gradients(table) != NULL;
    const int index = row[0] - 'a';
    if (!is_gradient && (index < 0 || index >= table->operators || row[1] != '\0')) {
        return 0;
    }
    for (int stage = 0; stage < table->stages; stage++) {
        const int entry =
            is_gradient ? sg_table_size(table) + stage : stage * table->operators + index;
        if (real != NULL) {
            real[stage] = rounded->real[entry];
        }
        if (imaginary != NULL) {
            imaginary[stage] = rounded->imaginary[entry];
        }
    }
    return 1;
}

int splitgen_scheme_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                        const char *row) {
    return scheme != NULL && row != NULL &&
           copy_row(real, imaginary, &scheme->scheme.table, &scheme->table, row);
}

int splitgen_processor_stages(const splitgen_scheme *scheme) {
    return scheme != NULL ? scheme->scheme.processor.stages : 0;
}

int splitgen_processor_row(double *real, double *imaginary, const splitgen_scheme *scheme,
                           const char *row) {
    return scheme != NULL && row != NULL &&
           copy_row(real, imaginary, &scheme->scheme.processor, &scheme->processor, row);
}
