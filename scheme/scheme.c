#include "scheme/scheme.h"

#include "base/memory.h"

#include <string.h>

const char *const sg_pair_kind_names[] = {"embedded", "milne", "adjoint", NULL};

void sg_table_init(sg_table *table, int operators, int stages) {
    *table = (sg_table){operators, stages, sg_numbers_new(operators * stages)};
}

void sg_table_clear(sg_table *table) {
    sg_numbers_free(table->coefficients, sg_table_size(table));
    *table = (sg_table){0};
}

void sg_table_init_copy(sg_table *table, const sg_table *original) {
    sg_table_init(table, original->operators, original->stages);
    for (int i = 0; i < sg_table_size(table); i++) {
        sg_number_set(&table->coefficients[i], &original->coefficients[i]);
    }
}

/* Returns the places used; a NULL `reversed` only counts them. */
static int place_reversed(sg_number *reversed, const sg_table *original) {
    int place = 0;
    for (int i = sg_table_size(original) - 1; i >= 0; i--) {
        if (sg_number_is_zero(&original->coefficients[i])) {
            continue;
        }
        while (place % original->operators != i % original->operators) {
            place++;
        }
        if (reversed) {
            sg_number_set(&reversed[place], &original->coefficients[i]);
        }
        place++;
    }
    return place;
}

void sg_table_init_adjoint(sg_table *table, const sg_table *original) {
    const int places = place_reversed(NULL, original);
    sg_table_init(table, original->operators, (FLINT_MAX(places, 1) - 1) / original->operators + 1);
    place_reversed(table->coefficients, original);
}

bool sg_table_is_real(const sg_table *table) {
    for (int i = 0; i < sg_table_size(table); i++) {
        if (!sg_number_is_real(&table->coefficients[i])) {
            return false;
        }
    }
    return true;
}

int sg_table_shared(const sg_table *first, const sg_table *second) {
    const int most = FLINT_MIN(sg_table_size(first), sg_table_size(second));
    int shared = 0;
    while (shared < most &&
           sg_number_equal(&first->coefficients[shared], &second->coefficients[shared])) {
        shared++;
    }
    return shared;
}

bool sg_table_equal(const sg_table *first, const sg_table *second) {
    return first->operators == second->operators && first->stages == second->stages &&
           sg_table_shared(first, second) == sg_table_size(first);
}

acb_ptr sg_table_to_acb(const sg_table *table, slong precision) {
    acb_ptr values = _acb_vec_init(sg_table_size(table));
    for (int i = 0; i < sg_table_size(table); i++) {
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
    *scheme = (sg_scheme){0};
}

void sg_scheme_init_copy(sg_scheme *scheme, const sg_scheme *original) {
    *scheme = (sg_scheme){.name = sg_strdup(original->name),
                          .credit = sg_strdup(original->credit),
                          .source = sg_strdup(original->source),
                          .order = original->order,
                          .extra = json_deep_copy(original->extra),
                          .pair_kind = original->pair_kind,
                          .pair_order = original->pair_order,
                          .pair_extra = json_deep_copy(original->pair_extra)};
    sg_table_init_copy(&scheme->table, &original->table);
    if (original->pair.coefficients) {
        sg_table_init_copy(&scheme->pair, &original->pair);
    }
    if (original->kappa) {
        scheme->kappa = sg_numbers_new(1);
        sg_number_set(scheme->kappa, original->kappa);
    }
}
