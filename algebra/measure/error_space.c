#include "algebra/measure/error_space.h"

#include "base/echelon.h"
#include "base/memory.h"

#include <string.h>

/* Finds as many brackets as forms that the forms tell apart, and inverts their values. */
static void init_section(sg_error_part *part, const sg_forms *forms) {
    const int count = forms->count;
    const int brackets = part->basis.lyndon.count;
    fmpq_mat_t values;
    fmpq_mat_t augmented;
    sg_lie_init_values(values, &part->basis, forms);
    fmpq_mat_init(augmented, count, brackets + count);
    for (int form = 0; form < count; form++) {
        for (int bracket = 0; bracket < brackets; bracket++) {
            fmpq_swap(fmpq_mat_entry(augmented, form, bracket),
                      fmpq_mat_entry(values, bracket, form));
        }
        fmpq_one(fmpq_mat_entry(augmented, form, brackets + form));
    }
    int *pivots = SG_NEW(int, count);
    sg_exact_pivots(pivots, augmented);
    for (int row = 0; row < count; row++) {
        double *weights = sg_matrix_row(&part->section, pivots[row]) + (forms->items - part->forms);
        for (int form = 0; form < count; form++) {
            weights[form] = fmpq_get_d(fmpq_mat_entry(augmented, row, brackets + form));
        }
    }
    sg_free(pivots);
    fmpq_mat_clear(augmented);
    fmpq_mat_clear(values);
}

/* Trees with one number of kicks stand together, and make a small problem of their own. */
static void init_sections(sg_error_part *part) {
    sg_matrix_init(&part->section, part->basis.lyndon.count, part->form_count);
    for (int first = 0, end = 0; first < part->form_count; first = end) {
        const int kicks = sg_word_count(&part->forms[first].word, 'B');
        while (end < part->form_count && sg_word_count(&part->forms[end].word, 'B') == kicks) {
            end++;
        }
        init_section(part, &(sg_forms){.items = part->forms + first, .count = end - first});
    }
}

void sg_error_space_init(sg_error_space *space, const sg_forms *forms, int operators) {
    *space = (sg_error_space){0};
    for (int first = 0; first < forms->count;) {
        const sg_forms run = sg_forms_of_one_degree(forms, first);
        sg_error_part *part = &space->parts[space->part_count++];
        *part = (sg_error_part){.forms = run.items,
                                .first_form = first,
                                .form_count = run.count,
                                .first_word = space->all_words};
        first += run.count;
        sg_lie_basis_init(&part->basis, operators, sg_form_degree(run.items));
        space->all_words += part->basis.all_words;
        if (part->forms->terms != NULL) {
            init_sections(part);
        }
    }
}

void sg_error_space_clear(sg_error_space *space) {
    for (int i = 0; i < space->part_count; i++) {
        sg_lie_basis_clear(&space->parts[i].basis);
        sg_matrix_clear(&space->parts[i].section);
    }
}

static void expand_part(double *all, const sg_error_part *part, const double *values) {
    const sg_lie_basis *basis = &part->basis;
    if (part->section.rows > 0) {
        memset(all, 0, (size_t)basis->all_words * sizeof *all);
        for (int i = 0; i < basis->lyndon.count; i++) {
            sg_lie_add_bracket(all, basis, i,
                               sg_dot(sg_matrix_row(&part->section, i), values, part->form_count));
        }
        return;
    }
    double *lyndon = SG_NEW(double, basis->lyndon.count);
    for (int i = 0, form = 0; form < part->form_count; i++) {
        if (strcmp(basis->lyndon.items[i].letters, part->forms[form].word.letters) == 0) {
            lyndon[i] = values[form++];
        }
    }
    sg_lie_expand(all, NULL, basis, lyndon);
    sg_free(lyndon);
}

void sg_error_space_expand(double *all, const sg_error_space *space, const double *values) {
    for (const sg_error_part *part = space->parts; part < space->parts + space->part_count;
         part++) {
        expand_part(all + part->first_word, part, values + part->first_form);
    }
}

/* d degrees above E, S - exp(X) is F + (sum over k of X^k E X^(d-k)) / (d+1)!. X is the sum of the
 * operators, so its coefficient of a word is a sum of those of E over the word's factors. */
static double carried_into(const sg_form *form, const sg_lie_basis *basis, const double *all) {
    const int gap = sg_form_degree(form) - basis->length;
    double carried = 0;
    for (int i = 0; i < form->count; i++) {
        const sg_form_term term = sg_form_term_at(form, i);
        for (int k = 0; k <= gap && !sg_term_has_gradient(form, &term); k++) {
            carried += (double)term.weight *
                       all[sg_lie_place(term.word.letters + k, basis->length, basis->operators)];
        }
    }
    return carried / (double)form->divisor / (double)sg_factorial(gap + 1);
}

void sg_error_space_next(double *values, const sg_forms *next, int gap, const sg_error_space *space,
                         const double *leading) {
    double *all = SG_NEW(double, space->all_words);
    sg_error_space_expand(all, space, leading);
    for (int i = 0; i < next->count; i++) {
        const int degree = sg_form_degree(&next->items[i]);
        values[i] *= (double)sg_factorial(degree - gap) / (double)sg_factorial(degree);
        for (int k = 0; k < space->part_count; k++) {
            const sg_error_part *part = &space->parts[k];
            if (part->basis.length == degree - gap) {
                values[i] -= carried_into(&next->items[i], &part->basis, all + part->first_word);
            }
        }
    }
    sg_free(all);
}
