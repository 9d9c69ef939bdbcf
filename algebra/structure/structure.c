#include "algebra/structure/structure.h"

#include <stdio.h>
#include <string.h>

static const sg_traits *const kinds[SG_STRUCTURE_KINDS] = {[SG_ANY_OPERATORS] = &sg_general_traits,
                                                           [SG_RKN] = &sg_rkn_traits,
                                                           [SG_PERTURBED] = &sg_perturbed_traits};

const char *const sg_structure_names[] = {"general", "rkn", NULL};

const sg_traits *sg_kind_traits(sg_structure_kind kind) {
    return kinds[kind];
}

sg_traits sg_structure_traits(const sg_structure *structure) {
    sg_traits traits = *kinds[structure->kind];
    if (structure->is_processed) {
        sg_traits_process(&traits);
    }
    return traits;
}

sg_status sg_structure_allow(const sg_structure *structure, sg_use use, sg_error *error) {
    const char *refusal = sg_structure_traits(structure).refusals[use];
    return refusal == NULL ? SG_OK : SG_FAIL(error, SG_INVALID, "%s", refusal);
}

sg_status sg_structure_check(const sg_structure *structure, int operators, sg_error *error) {
    const sg_traits *traits = kinds[structure->kind];
    if (traits->has_roles && operators != 2) {
        return SG_FAIL(error, SG_INVALID, "this structure is for two operators, not %d: %s",
                       operators, traits->assumption);
    }
    if (structure->is_processed && operators != 2) {
        return SG_FAIL(error, SG_INVALID,
                       "a processor is found only for two operators, not %d; `splitgen lift` "
                       "carries a processed scheme over to more",
                       operators);
    }
    if (structure->is_processed && !traits->takes_processor) {
        return SG_FAIL(
            error, SG_INVALID,
            "there is no processing for a %s; give a processed scheme a plain order, for "
            "general operators or under the structure rkn",
            traits->order_noun);
    }
    if (structure->has_gradient && !traits->takes_gradients) {
        return SG_FAIL(error, SG_INVALID,
                       "a scheme with a gradient row is for a drift and a kick, so its structure "
                       "can only be rkn");
    }
    return SG_OK;
}

bool sg_structure_is_needed(const sg_structure *structure, int order) {
    return kinds[structure->kind]->has_order_list ? sg_structure_reach(structure, order, 1) > order
                                                  : !sg_structure_is_plain(structure);
}

sg_structure_kind sg_structure_needed_kind(const sg_structure *structure, int order) {
    return sg_structure_is_needed(structure, order) ? structure->kind : SG_ANY_OPERATORS;
}

int sg_structure_orders(int *orders, const sg_structure *structure, int order) {
    int count = 0;
    for (; count < structure->higher_count && structure->higher[count] > order; count++) {
        orders[count] = structure->higher[count];
    }
    orders[count] = order;
    return count + 1;
}

int sg_structure_reach(const sg_structure *structure, int order, int kicks) {
    const int index = kicks > 0 ? kicks - 1 : 0;
    const bool is_higher =
        order > 0 && index < structure->higher_count && structure->higher[index] > order;
    return is_higher ? structure->higher[index] : order;
}

void sg_structure_forms(sg_forms *forms, const sg_structure *structure, int operators, int degree) {
    kinds[structure->kind]->add_forms(forms, structure, operators, degree);
}

/* An order, and a number of degrees past its reach. */
typedef struct {
    int order;
    int excess;
} edge;

static int degree_at(edge limit, const sg_structure *structure, int kicks) {
    return sg_structure_reach(structure, limit.order, kicks) + limit.excess;
}

/* Appends the forms of one degree that lie past `low` and not past `high`. */
static void add_band(sg_forms *forms, const sg_structure *structure, int operators, int degree,
                     edge low, edge high) {
    sg_forms all = {0};
    sg_structure_forms(&all, structure, operators, degree);
    for (int i = 0; i < all.count; i++) {
        const int kicks = sg_word_count(&all.items[i].word, 'B');
        if (degree > degree_at(low, structure, kicks) &&
            degree <= degree_at(high, structure, kicks)) {
            sg_forms_add(forms, &all.items[i]);
        }
    }
    sg_forms_clear(&all);
}

static void add_between(sg_forms *forms, const sg_structure *structure, int operators, edge low,
                        edge high) {
    for (int degree = low.order + low.excess + 1; degree <= degree_at(high, structure, 0);
         degree++) {
        add_band(forms, structure, operators, degree, low, high);
    }
}

void sg_degree_conditions(sg_forms *forms, const sg_structure *structure, int operators, int order,
                          int degree) {
    add_band(forms, structure, operators, degree, (edge){0, 0}, (edge){order, 0});
}

void sg_order_conditions(sg_forms *forms, const sg_structure *structure, int operators, int met,
                         int order) {
    add_between(forms, structure, operators, (edge){met, 0}, (edge){order, 0});
}

void sg_error_forms(sg_forms *forms, const sg_structure *structure, int operators, int order,
                    int excess) {
    add_between(forms, structure, operators, (edge){order, excess - 1}, (edge){order, excess});
}

sg_phrase sg_order_list(const sg_structure *structure, int order) {
    int orders[SG_MAX_ORDER + 1];
    const int count = order > 0 ? sg_structure_orders(orders, structure, order) : 0;
    sg_phrase list = {"0"};
    for (int i = 0, length = 0; i < count; i++) {
        length += snprintf(list.text + length, sizeof list.text - (size_t)length, "%s%d",
                           i > 0 ? "," : "", orders[i]);
    }
    return list;
}

/* Appends the words and a space, unless there are none. */
static void add_words(sg_phrase *phrase, const char *words) {
    const size_t length = strlen(phrase->text);
    if (words != NULL && words[0] != '\0') {
        snprintf(phrase->text + length, sizeof phrase->text - length, "%s ", words);
    }
}

static sg_phrase join(const char *first, const char *second, const char *third,
                      const sg_structure *structure, int order, const char *suffix) {
    sg_phrase phrase = {""};
    add_words(&phrase, first);
    add_words(&phrase, second);
    add_words(&phrase, third);
    const size_t length = strlen(phrase.text);
    snprintf(phrase.text + length, sizeof phrase.text - length, "%.36s%s",
             sg_order_list(structure, order).text, suffix);
    return phrase;
}

sg_phrase sg_order_phrase(const sg_structure *structure, int order) {
    const sg_traits traits = sg_structure_traits(structure);
    return join(traits.prefix.adjective, NULL, traits.order_noun, structure, order,
                traits.order_suffix);
}

sg_phrase sg_order_options(const sg_structure *structure, int order) {
    const sg_traits traits = sg_structure_traits(structure);
    return join(traits.prefix.option, traits.option, traits.order_option, structure, order, "");
}

sg_phrase sg_structure_options_for(const sg_structure *structure, int order) {
    sg_phrase options = sg_order_options(structure, order);
    char *plain_order = strstr(options.text, "--order");
    if (plain_order != NULL) {
        plain_order[plain_order > options.text ? -1 : 0] = '\0';
    }
    return options;
}
