#include "scheme/scheme.h"

#include "base/memory.h"

#include <string.h>

const char *const sg_pair_kind_names[] = {"embedded", "milne", "adjoint", NULL};

void sg_table_init_under(sg_table *table, int operators, int stages,
                         const sg_structure *structure) {
    *table = (sg_table){.operators = operators, .stages = stages, .structure = *structure};
    table->coefficients = sg_numbers_new(sg_table_entries(table));
}

void sg_table_init(sg_table *table, int operators, int stages) {
    sg_table_init_under(table, operators, stages, &(sg_structure){0});
}

void sg_table_clear(sg_table *table) {
    sg_numbers_free(table->coefficients, sg_table_entries(table));
    *table = (sg_table){0};
}

static void init_copy_under(sg_table *table, const sg_table *original,
                            const sg_structure *structure) {
    sg_table_init_under(table, original->operators, original->stages, structure);
    for (int i = 0; i < sg_table_entries(table) && i < sg_table_entries(original); i++) {
        sg_number_set(&table->coefficients[i], &original->coefficients[i]);
    }
}

void sg_table_init_copy(sg_table *table, const sg_table *original) {
    init_copy_under(table, original, &original->structure);
}

void sg_table_set_structure(sg_table *table, const sg_structure *structure) {
    sg_table old = *table;
    const sg_structure wanted = *structure; /* it may be the table's own */
    init_copy_under(table, &old, &wanted);
    sg_table_clear(&old);
}

sg_table sg_table_view(const sg_table *table, sg_structure_kind kind) {
    sg_table view = *table;
    view.structure = (sg_structure){.kind = kind,
                                    .has_gradient = sg_kind_traits(kind)->takes_gradients &&
                                                    table->structure.has_gradient};
    return view;
}

const sg_number *sg_table_gradient_at(const sg_table *table, int coefficient) {
    const int entry = sg_frame_gradient_of(sg_table_frame(table), coefficient);
    return entry >= 0 && !sg_number_is_zero(&table->coefficients[entry])
               ? &table->coefficients[entry]
               : NULL;
}

/* Returns the places used; a NULL `reversed` only counts them. */
static int place_reversed(sg_table *reversed, const sg_table *original) {
    int place = 0;
    for (int i = sg_table_size(original) - 1; i >= 0; i--) {
        const sg_number *gradient = sg_table_gradient_at(original, i);
        if (sg_number_is_zero(&original->coefficients[i]) && gradient == NULL) {
            continue;
        }
        while (place % original->operators != i % original->operators) {
            place++;
        }
        if (reversed) {
            sg_number_set(&reversed->coefficients[place], &original->coefficients[i]);
        }
        if (reversed && gradient != NULL) {
            sg_number_set(&sg_table_gradients(reversed)[place / original->operators], gradient);
        }
        place++;
    }
    return place;
}

static int adjoint_stages(const sg_table *table) {
    return (FLINT_MAX(place_reversed(NULL, table), 1) - 1) / table->operators + 1;
}

void sg_table_init_adjoint(sg_table *table, const sg_table *original) {
    sg_table_init_under(table, original->operators, adjoint_stages(original), &original->structure);
    place_reversed(table, original);
}

void sg_table_init_inverse(sg_table *table, const sg_table *original) {
    sg_table_init_adjoint(table, original);
    for (int i = 0; i < sg_table_entries(table); i++) {
        fmpq_neg(table->coefficients[i].re, table->coefficients[i].re);
        fmpq_neg(table->coefficients[i].im, table->coefficients[i].im);
    }
}

bool sg_table_is_real(const sg_table *table) {
    for (int i = 0; i < sg_table_entries(table); i++) {
        if (!sg_number_is_real(&table->coefficients[i])) {
            return false;
        }
    }
    return true;
}

static bool agree_at(const sg_table *first, const sg_table *second, int coefficient) {
    const sg_number *one = sg_table_gradient_at(first, coefficient);
    const sg_number *other = sg_table_gradient_at(second, coefficient);
    return sg_number_equal(&first->coefficients[coefficient], &second->coefficients[coefficient]) &&
           (one != NULL && other != NULL ? sg_number_equal(one, other) : one == other);
}

int sg_table_shared(const sg_table *first, const sg_table *second) {
    const int most = FLINT_MIN(sg_table_size(first), sg_table_size(second));
    int shared = 0;
    while (shared < most && agree_at(first, second, shared)) {
        shared++;
    }
    return shared;
}

bool sg_table_equal(const sg_table *first, const sg_table *second) {
    return first->operators == second->operators && first->stages == second->stages &&
           sg_table_shared(first, second) == sg_table_size(first);
}

acb_ptr sg_table_to_acb(const sg_table *table, slong precision) {
    acb_ptr values = _acb_vec_init(sg_table_entries(table));
    for (int i = 0; i < sg_table_entries(table); i++) {
        sg_number_get_acb(values + i, &table->coefficients[i], precision);
    }
    return values;
}

void sg_scheme_drop_pair(sg_scheme *scheme) {
    char *credit = scheme->credit != NULL ? strstr(scheme->credit, SG_PAIR_CREDIT) : NULL;
    if (credit != NULL) {
        *credit = '\0';
    }
    sg_table_clear(&scheme->pair);
    sg_numbers_free(scheme->kappa, 1);
    json_decref(scheme->pair_extra);
    scheme->pair_kind = SG_PAIR_NONE;
    scheme->pair_order = 0;
    scheme->kappa = NULL;
    scheme->pair_extra = NULL;
}

void sg_scheme_clear(sg_scheme *scheme) {
    sg_scheme_drop_pair(scheme);
    sg_free(scheme->name);
    sg_free(scheme->credit);
    sg_free(scheme->source);
    sg_table_clear(&scheme->table);
    json_decref(scheme->extra);
    sg_table_clear(&scheme->processor);
    json_decref(scheme->processor_extra);
    *scheme = (sg_scheme){0};
}

void sg_scheme_init_copy(sg_scheme *scheme, const sg_scheme *original) {
    *scheme = (sg_scheme){.name = sg_strdup(original->name),
                          .credit = sg_strdup(original->credit),
                          .source = sg_strdup(original->source),
                          .order = original->order,
                          .extra = json_deep_copy(original->extra),
                          .processor_extra = json_deep_copy(original->processor_extra),
                          .pair_kind = original->pair_kind,
                          .pair_order = original->pair_order,
                          .pair_extra = json_deep_copy(original->pair_extra)};
    sg_table_init_copy(&scheme->table, &original->table);
    if (original->pair.coefficients) {
        sg_table_init_copy(&scheme->pair, &original->pair);
    }
    if (sg_scheme_has_processor(original)) {
        sg_table_init_copy(&scheme->processor, &original->processor);
    }
    if (original->kappa) {
        scheme->kappa = sg_numbers_new(1);
        sg_number_set(scheme->kappa, original->kappa);
    }
}

sg_status sg_whole_check_stages(const sg_table *core, const sg_table *processor, sg_error *error) {
    const int stages = core->operators == 2
                           ? sg_whole_stages(core->stages, processor->stages)
                           : processor->stages + core->stages + adjoint_stages(processor);
    if (stages > SG_MAX_STAGES) {
        return SG_FAIL(error, SG_INVALID,
                       "with its processor and the inverse of that, the scheme has %d stages; the "
                       "limit is %d",
                       stages, SG_MAX_STAGES);
    }
    return SG_OK;
}

static sg_status check_processing(const sg_scheme *scheme, sg_error *error) {
    if (scheme->pair_kind != SG_PAIR_NONE) {
        return SG_FAIL(error, SG_INVALID,
                       "a processor holds for one step size and a pair is for "
                       "changing it; keep one of them");
    }
    return sg_scheme_has_processor(scheme)
               ? sg_whole_check_stages(&scheme->table, &scheme->processor, error)
               : SG_OK;
}

sg_status sg_scheme_assume(sg_scheme *scheme, const sg_structure *structure, int order,
                           sg_error *error) {
    sg_structure assumed = *structure;
    assumed.has_gradient = scheme->table.structure.has_gradient;
    assumed.is_processed = assumed.is_processed || sg_scheme_has_processor(scheme);
    sg_structure checked = assumed;
    checked.is_processed = assumed.is_processed && !sg_scheme_has_lifted_processor(scheme);
    SG_TRY(sg_structure_check(&checked, scheme->table.operators, error));
    sg_table_set_structure(&scheme->table, &assumed);
    const bool has_order_list = sg_kind_traits(assumed.kind)->has_order_list;
    scheme->order = has_order_list ? order : scheme->order;
    /* An embedded partner has a generalized order of its own, or none. */
    const bool keeps_its_own = scheme->pair_kind == SG_PAIR_EMBEDDED && has_order_list;
    if (scheme->pair_kind != SG_PAIR_NONE && !keeps_its_own) {
        sg_table_set_structure(&scheme->pair, &assumed);
    }
    if (sg_scheme_has_processor(scheme)) {
        assumed.is_processed = false;
        sg_table_set_structure(&scheme->processor, &assumed);
    }
    return scheme->table.structure.is_processed ? check_processing(scheme, error) : SG_OK;
}
