/* Nothing is known of the operators, so every Lyndon word is a condition. */
#include "algebra/structure/traits.h"

#include "algebra/words/lyndon.h"

void sg_add_lyndon_forms(sg_forms *forms, const sg_structure *structure, int operators,
                         int degree) {
    (void)structure;
    sg_words words = {0};
    sg_lyndon_words(&words, operators, degree);
    sg_forms_add_words(forms, &words);
    sg_words_clear(&words);
}

const sg_traits sg_general_traits = {
    .add_forms = sg_add_lyndon_forms,
    .most_degree = SG_MAX_WORD,
    .most_order = SG_MAX_ORDER,
    .takes_processor = true,
    .measure = SG_LEM,
    .simulation_measure = SG_RANDOM,
    .measures = ~0U,
    .costs = {{1, 1, 1, 1}},
    .name = "general",
    .option = "",
    .order_option = "--order",
    .measure_key = "lem",
    .title = "any operators",
    .order_noun = "order",
    .order_suffix = "",
    .measure_label = "LEM",
};
