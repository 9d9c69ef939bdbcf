#include "jobs/options/structure.h"

#include <stdlib.h>

#define STRUCTURE_OPTION                                                                           \
    {                                                                                              \
        .name = "structure", .value = "NAME",                                                      \
        .help = "rkn if A is a drift and B a kick, or A a kinetic and B a potential energy",       \
        .choices = sg_structure_names                                                              \
    }
#define GENERALIZED_ORDER_OPTION                                                                   \
    {                                                                                              \
        .name = "generalized-order", .value = "LIST",                                              \
        .help = "for A + eps B, in place of -p: 10,6,4 is an error of O(eps h^10 + eps^2 h^6 + "   \
                "eps^3 h^4)"                                                                       \
    }

const sg_option sg_structure_options[] = {
    STRUCTURE_OPTION,
    GENERALIZED_ORDER_OPTION,
    {.name = "processed",
     .help = "the table is the kernel of a processed scheme, and the order its effective order"},
    {0}};

const sg_option sg_assumption_options[] = {STRUCTURE_OPTION, GENERALIZED_ORDER_OPTION, {0}};

const sg_option sg_small_options[] = {
    {.name = "small",
     .value = "EPS",
     .help = "under a generalized order, the size of eps in the objective; 1 by default"},
    {0}};

static sg_status read_orders(sg_structure *structure, int *order, const char *text,
                             sg_error *error) {
    int orders[SG_MAX_ORDER + 1];
    int count = 0;
    char *end = NULL;
    do {
        const char *start = end != NULL ? end + 1 : text;
        const long entry = strtol(start, &end, 10);
        if (end == start || (*end != ',' && *end != '\0') || labs(entry) > 1000) {
            return SG_FAIL(error, SG_INVALID,
                           "--generalized-order takes a list such as 10,6,4, not '%.60s'", text);
        }
        orders[count++] = (int)entry;
    } while (*end == ',' && count <= SG_MAX_ORDER);
    return sg_structure_set_orders(structure, order, orders, count, error);
}

static sg_status read_small(sg_structure *structure, const sg_settings *settings, sg_error *error) {
    if (sg_setting_is_given(settings, "small") &&
        !sg_kind_traits(structure->kind)->has_order_list) {
        return SG_FAIL(error, SG_INVALID,
                       "--small weighs the terms of a generalized order; add --generalized-order");
    }
    SG_TRY(sg_setting_positive(&structure->small, settings, "small", error));
    if (structure->small > 1) {
        return SG_FAIL(error, SG_INVALID,
                       "--small is at most 1; if B is the larger part, exchange A and B");
    }
    structure->small = structure->small == 1 ? 0 : structure->small;
    return SG_OK;
}

sg_status sg_structure_read(sg_structure *structure, int *order, const sg_settings *settings,
                            sg_error *error) {
    const int kind = sg_setting_choice(settings, "structure", -1);
    const char *orders = sg_setting_text(settings, "generalized-order");
    if (orders != NULL && (kind > 0 || sg_setting_is_given(settings, "gradient"))) {
        return SG_FAIL(error, SG_INVALID,
                       "--generalized-order takes any A and a small B, and rkn a drift and a kick "
                       "of any size; choose one of them");
    }
    const bool is_processed = structure->is_processed || sg_setting_is_given(settings, "processed");
    if (orders != NULL) {
        SG_TRY(read_orders(structure, order, orders, error));
    } else if (kind >= 0) {
        *structure = (sg_structure){.kind = (sg_structure_kind)kind};
    }
    structure->is_processed = is_processed;
    return read_small(structure, settings, error);
}

sg_status sg_scheme_read_structure(sg_scheme *scheme, const sg_settings *settings,
                                   sg_error *error) {
    sg_structure structure = scheme->table.structure;
    int order = scheme->order;
    SG_TRY(sg_structure_read(&structure, &order, settings, error));
    return sg_scheme_assume(scheme, &structure, order, error);
}
