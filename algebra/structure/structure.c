#include "algebra/structure/structure.h"

#include "algebra/structure/trees.h"
#include "algebra/words/lyndon.h"

#include <stdio.h>

const char *const sg_structure_names[] = {"general", "rkn", NULL};

static void add_lyndon_words(sg_forms *forms, const sg_structure *structure, int operators,
                             int degree) {
    (void)structure;
    sg_words words = {0};
    sg_lyndon_words(&words, operators, degree);
    sg_forms_add_words(forms, &words);
    sg_words_clear(&words);
}

static void add_trees(sg_forms *forms, const sg_structure *structure, int operators, int degree) {
    (void)operators;
    sg_independent_trees(forms, degree, structure->has_gradient);
}

static const struct {
    void (*add_forms)(sg_forms *, const sg_structure *, int operators, int degree);
    int most_degree;
    sg_measure_kind measure;
    const char *measure_key;
    const char *assumption;
    const char *phrase[2]; /* before and after the order */
    const char *options;
} kinds[] = {[SG_ANY_OPERATORS] =
                 {add_lyndon_words, SG_MAX_WORD, SG_LEM, "lem", NULL, {"order ", ""}, "--order "},
             [SG_RKN] = {add_trees,
                         SG_MAX_TREE_NODES,
                         SG_TREES,
                         "trees",
                         "A is a drift or kinetic energy, and B a kick or potential energy",
                         {"order ", " under rkn"},
                         "--structure rkn --order "},
             [SG_PERTURBED] = {add_lyndon_words,
                               SG_MAX_WORD,
                               SG_LEM,
                               "generalized_lem",
                               "B is a small perturbation of A",
                               {"generalized order ", ""},
                               "--generalized-order "}};

sg_status sg_structure_set_orders(sg_structure *structure, int *order, const int *orders, int count,
                                  sg_error *error) {
    if (count < 1 || count > SG_MAX_ORDER) {
        return SG_FAIL(error, SG_INVALID,
                       "a generalized order has from 1 to %d entries, as in 10,6,4", SG_MAX_ORDER);
    }
    for (int i = 0; i < count; i++) {
        if (orders[i] < 1 || orders[i] > SG_MAX_ORDER) {
            return SG_FAIL(error, SG_INVALID,
                           "each entry of a generalized order is from 1 to %d, not %d",
                           SG_MAX_ORDER, orders[i]);
        }
        if (i > 0 && orders[i] > orders[i - 1]) {
            return SG_FAIL(error, SG_INVALID,
                           "a generalized order begins with its highest entry and never rises, as "
                           "in 10,6,4; here %d follows %d",
                           orders[i], orders[i - 1]);
        }
    }
    *order = orders[count - 1];
    *structure = (sg_structure){.kind = SG_PERTURBED};
    while (orders[structure->higher_count] > *order) {
        structure->higher[structure->higher_count] = orders[structure->higher_count];
        structure->higher_count++;
    }
    return SG_OK;
}

sg_status sg_structure_check(const sg_structure *structure, int operators, sg_error *error) {
    if (structure->kind != SG_ANY_OPERATORS && operators != 2) {
        return SG_FAIL(error, SG_INVALID, "this structure is for two operators, not %d: %s",
                       operators, kinds[structure->kind].assumption);
    }
    if (structure->is_processed && operators != 2) {
        return SG_FAIL(error, SG_INVALID, "processing is for two operators, not %d", operators);
    }
    if (structure->is_processed && structure->kind == SG_PERTURBED) {
        return SG_FAIL(error, SG_INVALID,
                       "a processed scheme is for general operators or for the structure rkn; "
                       "give it a plain order, not a generalized one");
    }
    return SG_OK;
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
    kinds[structure->kind].add_forms(forms, structure, operators, degree);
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

int sg_structure_most_order(const sg_structure *structure, int operators) {
    return structure->is_processed ? SG_MAX_EFFECTIVE_ORDER : sg_max_order(operators);
}

int sg_structure_most_degree(const sg_structure *structure) {
    return structure->is_processed ? SG_MAX_EFFECTIVE_ORDER + 3
                                   : kinds[structure->kind].most_degree;
}

/* What is left of a kernel's error depends on the norm, so that must be one that tracks the real
 * error. */
sg_measure_kind sg_structure_measure(const sg_structure *structure) {
    const sg_measure_kind measure = kinds[structure->kind].measure;
    return structure->is_processed && measure == SG_LEM ? SG_RANDOM : measure;
}

const char *sg_structure_measure_key(const sg_structure *structure) {
    return structure->is_processed ? "effective_error" : kinds[structure->kind].measure_key;
}

const char *sg_structure_assumption(const sg_structure *structure) {
    return kinds[structure->kind].assumption;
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

static sg_phrase join(const char *if_processed, const char *before, const sg_structure *structure,
                      int order, const char *after) {
    sg_phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%.12s%.24s%.36s%.12s",
             structure->is_processed ? if_processed : "", before,
             sg_order_list(structure, order).text, after);
    return phrase;
}

sg_phrase sg_order_phrase(const sg_structure *structure, int order) {
    const char *const *phrase = kinds[structure->kind].phrase;
    return join("effective ", phrase[0], structure, order, phrase[1]);
}

sg_phrase sg_order_options(const sg_structure *structure, int order) {
    return join("--processed ", kinds[structure->kind].options, structure, order, "");
}
