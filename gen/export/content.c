#include "gen/export/content.h"

#include "scheme/analysis/error_term.h"
#include "scheme/lift.h"
#include "scheme/whole.h"

const sg_part_keys sg_export_keys[SG_PARTS] = {
    [SG_PART_SCHEME] = {"table", "gradient", "stages", ""},
    [SG_PART_PAIR] = {"pair_table", "pair_gradient", "pair_stages", "pair_"},
    [SG_PART_PRE] = {"pre_table", "pre_gradient", "pre_stages", "pre_"},
    [SG_PART_POST] = {"post_table", "post_gradient", "post_stages", "post_"},
    [SG_PART_SWEEPS] = {"sweep_table", "sweep_gradient", "sweep_stages", "sweep_"},
    [SG_PART_PRE_SWEEPS] = {"pre_sweeps", "pre_sweep_gradient", "pre_sweep_stages", "pre_sweep_"},
    [SG_PART_POST_SWEEPS] = {"post_sweeps", "post_sweep_gradient", "post_sweep_stages",
                             "post_sweep_"}};

bool sg_export_is_real(const sg_scheme *scheme) {
    return sg_table_is_real(&scheme->table) && sg_table_is_real(&scheme->pair) &&
           sg_table_is_real(&scheme->processor);
}

static const char *why_no_sweeps(const sg_scheme *scheme, const sg_export_facts *facts) {
    if (scheme->table.operators != 2) {
        return "only a scheme for two operators carries over to any number";
    }
    if (scheme->order == 0) {
        return "the scheme does not converge";
    }
    if (!sg_processor_can_be_lifted(scheme->order, facts->core_order)) {
        return "the rows of the processor have different sums";
    }
    if (scheme->table.structure.has_gradient) {
        return "a gradient is for one drift and one kick";
    }
    return facts->needs_structure ? "the order holds only for two operators of that structure"
                                  : NULL;
}

static void init_parts(sg_export_content *content) {
    const sg_scheme *scheme = content->scheme;
    sg_table_init_copy(&content->parts[SG_PART_SCHEME], &scheme->table);
    if (scheme->pair_kind != SG_PAIR_NONE) {
        sg_table_init_copy(&content->parts[SG_PART_PAIR], &scheme->pair);
    }
    if (sg_scheme_has_processor(scheme)) {
        sg_table_init_copy(&content->parts[SG_PART_PRE], &scheme->processor);
        sg_table_init_inverse(&content->parts[SG_PART_POST], &scheme->processor);
    }
    content->lacks_sweeps = why_no_sweeps(scheme, content->facts);
    if (content->lacks_sweeps == NULL) {
        sg_table_init_sweeps(&content->parts[SG_PART_SWEEPS], &scheme->table);
    }
    if (content->lacks_sweeps == NULL && sg_scheme_has_processor(scheme)) {
        sg_table_init_sweeps(&content->parts[SG_PART_PRE_SWEEPS], &content->parts[SG_PART_PRE]);
        sg_table_init_sweeps(&content->parts[SG_PART_POST_SWEEPS], &content->parts[SG_PART_POST]);
    }
}

static sg_status measure(sg_export_content *content, sg_error *error) {
    const sg_scheme *scheme = content->scheme;
    sg_table whole;
    sg_scheme_init_product(&whole, scheme);
    const sg_measure own = {.kind = sg_structure_measure(&whole.structure)};
    if (own.kind != SG_LEM) {
        content->lem_name = sg_structure_traits(&whole.structure).measure_key;
    } else if (sg_structure_is_needed(&whole.structure, scheme->order)) {
        content->lem_name = "generalized LEM";
    }
    const sg_status status = sg_table_measure(&content->lem, &whole, scheme->order, &own, error);
    sg_table_clear(&whole);
    return status;
}

sg_status sg_export_content_init(sg_export_content *content, const sg_scheme *scheme,
                                 const sg_export_facts *facts, const sg_export_options *options,
                                 sg_error *error) {
    *content =
        (sg_export_content){.scheme = scheme,
                            .facts = facts,
                            .options = options,
                            .is_complex = options->complex_state || !sg_export_is_real(scheme),
                            .digits = sg_precision_digits(options->precision),
                            .lem_name = "LEM"};
    init_parts(content);
    SG_TRY(sg_estimate_init(&content->estimate, scheme, content->digits, error));
    return scheme->order > 0 ? measure(content, error) : SG_OK;
}

void sg_export_content_clear(sg_export_content *content) {
    for (int part = 0; part < SG_PARTS; part++) {
        sg_table_clear(&content->parts[part]);
    }
    sg_estimate_clear(&content->estimate);
}
