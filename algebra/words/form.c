#include "algebra/words/form.h"

#include "base/memory.h"

void sg_forms_clear(sg_forms *forms) {
    sg_free(forms->items);
    *forms = (sg_forms){0};
}

void sg_forms_add(sg_forms *forms, const sg_form *form) {
    if (forms->count == forms->capacity) {
        forms->capacity = 2 * forms->capacity + 16;
        forms->items = SG_RESIZE(sg_form, forms->items, forms->capacity);
    }
    forms->items[forms->count++] = *form;
}

void sg_forms_extend(sg_forms *forms, const sg_forms *more) {
    for (int i = 0; i < more->count; i++) {
        sg_forms_add(forms, &more->items[i]);
    }
}

void sg_forms_add_words(sg_forms *forms, const sg_words *words) {
    for (int i = 0; i < words->count; i++) {
        sg_forms_add(forms, &(sg_form){.word = words->items[i], .count = 1, .divisor = 1});
    }
}

sg_forms sg_forms_of_one_degree(const sg_forms *forms, int first) {
    sg_forms run = {.items = forms->items + first};
    while (first + run.count < forms->count &&
           sg_form_degree(&run.items[run.count]) == sg_form_degree(run.items)) {
        run.count++;
    }
    return run;
}

bool sg_forms_are_words(const sg_forms *forms) {
    for (int i = 0; i < forms->count; i++) {
        if (forms->items[i].count > 1) {
            return false;
        }
    }
    return true;
}

void sg_forms_words(sg_words *words, const sg_forms *forms) {
    for (int i = 0; i < forms->count; i++) {
        for (int k = 0; k < forms->items[i].count; k++) {
            const sg_form_term term = sg_form_term_at(&forms->items[i], k);
            sg_words_add(words, &term.word);
        }
    }
    sg_words_sort(words);
}
