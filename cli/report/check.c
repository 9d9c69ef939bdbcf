
#include "algebra/words/lyndon.h"
#include "cli/report/report.h"
#include "scheme/cost.h"

#include <complex.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_TERMS = 18 }; /* all those of order 6 */

static void label(const char *name) {
    printf("%-19s", name);
}

static void print_users_text(const char *name, const char *text) {
    if (text) {
        label(name);
        cli_print_safely(text);
        putchar('\n');
    }
}

static void print_reading(const sg_provenance *provenance) {
    json_t *remarks = provenance ? sg_provenance_remarks(provenance) : NULL;
    for (size_t i = 0; i < json_array_size(remarks); i++) {
        print_users_text(i == 0 ? "read as" : "", json_string_value(json_array_get(remarks, i)));
    }
    json_decref(remarks);
}

static void print_complex(sg_complex value) {
    printf("%.6g", creal(value));
    if (cimag(value) != 0) {
        printf("%+.6gi", cimag(value));
    }
}

static void print_order(const sg_assessment *assessment) {
    const sg_order *found = &assessment->found;
    label("order");
    const sg_structure *structure = &assessment->table->structure;
    const char *phrase = assessment->phrase.text;
    fputs(phrase + (strncmp(phrase, "order ", strlen("order ")) == 0 ? strlen("order ") : 0),
          stdout);
    if (assessment->is_missed) {
        printf(", not %s", sg_order_list(structure, assessment->expected).text);
    } else if (found->order == sg_max_order(assessment->table->operators)) {
        printf(" or more: no higher order is tested");
    }
    if (found->needs_rounding) {
        printf(", as far as its %d digits can tell; `splitgen refine` restores the rest",
               assessment->digits);
    }
    putchar('\n');
    if (sg_structure_assumption(structure) != NULL) {
        label("assuming");
        puts(sg_structure_assumption(structure));
    }
    if (assessment->diagnosis.kind) {
        label(assessment->is_missed ? "cause" : "note");
        if (!assessment->is_missed) {
            printf("order %d is missed: ", assessment->expected);
        }
        puts(sg_text_string(&assessment->diagnosis.message));
    }
    if (found->order == 0) {
        return;
    }
    label("largest residual");
    printf("%.1e\n", found->max_residual);
    label("digits");
    if (assessment->digits == 0) {
        puts("exact");
    } else if (assessment->true_digits < assessment->digits) {
        printf("%d are printed, but only about %d are true\n", assessment->digits,
               assessment->true_digits);
    } else {
        printf("%d\n", assessment->digits);
    }
}

static void print_step(const char *name, const sg_table *table, int coefficient) {
    label(name);
    printf("%s = ", sg_entry_name(sg_table_frame(table), coefficient).text);
    print_complex(sg_number_value(&table->coefficients[coefficient]));
    putchar('\n');
}

static void print_shape(const sg_assessment *assessment) {
    const sg_table *table = assessment->table;
    label("stages");
    printf("%d, for %d operators, %s\n", table->stages, table->operators,
           sg_table_is_real(table) ? "real" : "complex");
    label("cost");
    printf("%d exponentials", sg_table_exponentials(table));
    if (sg_kind_traits(table->structure.kind)->has_roles) {
        printf("; in a long run %d kicks%s", sg_table_kicks(table),
               table->structure.has_gradient ? " and gradients" : "");
    }
    putchar('\n');
    sg_text structure = {0};
    sg_shape_format(&structure, &assessment->shape);
    label("symmetry");
    puts(sg_text_string(&structure));
    sg_text_clear(&structure);
    print_step("largest step", table, assessment->largest);
    if (fmpq_sgn(table->coefficients[assessment->lowest].re) < 0) {
        print_step("most negative step", table, assessment->lowest);
    } else {
        label("most negative step");
        puts("none");
    }
    if (assessment->stability_limit > 0) {
        label("stability limit");
        printf("%.6g, or %.4g for each kick\n", assessment->stability_limit,
               assessment->stability_limit / sg_table_kicks(table));
    }
}

static void print_order_under(const sg_assessment *assessment, sg_structure_kind kind) {
    const sg_traits *traits = sg_kind_traits(kind);
    const sg_structured_order *under = &assessment->under[kind];
    const sg_phrase options = sg_structure_options_for(&under->structure, under->found.order);
    printf("for %-15s%s %s, %s %.6g", traits->title, traits->order_noun,
           sg_order_list(&under->structure, under->found.order).text, traits->measure_label,
           under->found.lem);
    if (options.text[0] != '\0') {
        printf(" (%s)", options.text);
    }
    puts(assessment->table->structure.has_gradient ? ", without the gradients" : "");
}

/* The orders that hold under a structure other than the table's, where they say something new. */
static void print_other_orders(const sg_assessment *assessment) {
    const sg_structure *own = &assessment->table->structure;
    if (own->is_processed) {
        const sg_structured_order *under = &assessment->under[own->kind];
        label("unprocessed");
        puts(sg_order_phrase(&under->structure, under->found.order).text);
    } else if (assessment->effective.order > 0) {
        label("as a kernel");
        printf("effective order %d, effective error %.6g (--processed)\n",
               assessment->effective.order, assessment->effective.lem);
    } else if (!sg_structure_is_plain(own)) {
        print_order_under(assessment, SG_ANY_OPERATORS);
    } else {
        for (sg_structure_kind kind = 1; kind < SG_STRUCTURE_KINDS; kind++) {
            if (sg_structure_gains(&assessment->under[kind], assessment->general.order)) {
                print_order_under(assessment, kind);
                break;
            }
        }
    }
}

static void print_general_measures(const sg_assessment *assessment) {
    for (sg_measure_kind kind = SG_LEM; kind <= SG_OMELYAN; kind++) {
        if (isnan(assessment->measures[kind])) {
            continue;
        }
        label(kind == SG_LEM ? "LEM" : sg_measure_names[kind]);
        printf("%.6g", assessment->measures[kind]);
        if (kind == SG_OMELYAN) {
            printf(" (efficiency %.5g)", assessment->efficiency);
        }
        putchar('\n');
    }
    for (sg_structure_kind kind = 0; kind < SG_STRUCTURE_KINDS; kind++) {
        const sg_order *found = &assessment->under[kind].found;
        if (sg_table_may_assume(assessment->table, kind) &&
            found->order == assessment->found.order) {
            label(sg_kind_traits(kind)->measure_label);
            printf("%.6g\n", found->lem);
        }
    }
}

static void print_own_measure(const sg_assessment *assessment) {
    const sg_structure *own = &assessment->table->structure;
    const sg_traits traits = sg_structure_traits(own);
    label(traits.measure_label);
    printf("%.6g",
           traits.has_order_list ? assessment->under[own->kind].found.lem : assessment->found.lem);
    if (strcasecmp(traits.measure_label, sg_measure_names[traits.measure]) != 0) {
        printf(" (%s)", sg_measure_names[traits.measure]);
    }
    putchar('\n');
}

static void print_measures(const sg_assessment *assessment, const sg_measure *measure,
                           double objective) {
    const sg_structure *structure = &assessment->table->structure;
    if (sg_structure_is_plain(structure)) {
        print_general_measures(assessment);
    } else {
        print_own_measure(assessment);
    }
    if (!isnan(assessment->next_term)) {
        label("next error term");
        printf("%.6g (degree %d)\n", assessment->next_term, assessment->next_degree);
    }
    if (isinf(objective) && measure->kind == SG_ENERGY) {
        label("objective");
        printf("none: step %g is not below the stability limit (energy)\n", measure->step);
    } else if (measure->step > 0 && !isnan(objective)) {
        label("objective");
        printf("%.6g (%s at step %g)\n", objective, sg_measure_names[measure->kind], measure->step);
    } else if (!sg_structure_is_plain(structure) &&
               (structure->small > 0 || measure->kind != sg_structure_measure(structure))) {
        label("objective");
        printf("%.6g (%s)\n", objective, sg_measure_names[measure->kind]);
    }
}

/* Ties go to the earlier word. */
static bool is_among_largest(const sg_error_term *term, int index) {
    const double size = cabs(term->coefficients[index]);
    int larger = 0;
    for (int i = 0; i < term->forms.count && larger < MOST_TERMS; i++) {
        const double other = cabs(term->coefficients[i]);
        larger += other > size || (other == size && i < index);
    }
    return larger < MOST_TERMS;
}

static void print_error_term(const sg_assessment *assessment) {
    const sg_error_term *term = &assessment->term;
    const int degree = assessment->general.order + 1;
    printf("\nS(h) - exp(h(%.*s)) = h^%d E + O(h^%d), where E is the sum of\n",
           2 * assessment->table->operators - 1, "A+B+C+D", degree, degree + 1);
    int left_out = 0;
    for (int i = 0; i < term->forms.count; i++) {
        const sg_complex coefficient = term->coefficients[i];
        if (coefficient == 0 || !is_among_largest(term, i)) {
            left_out += coefficient != 0;
            continue;
        }
        sg_text bracket = {0};
        sg_lyndon_format(&bracket, &term->forms.items[i].word);
        if (sg_table_is_real(assessment->table)) {
            printf("  %+.6e %s\n", creal(coefficient), bracket.bytes);
        } else {
            printf("  (%+.6e%+.6ei) %s\n", creal(coefficient), cimag(coefficient), bracket.bytes);
        }
        sg_text_clear(&bracket);
    }
    if (left_out > 0) {
        printf("  and %d smaller terms, which --json lists\n", left_out);
    }
}

static void print_pair(const sg_check *check) {
    const sg_pair_facts *pair = &check->pair;
    putchar('\n');
    label("associated scheme");
    printf("%s pair\n", sg_pair_kind_names[check->scheme->pair_kind - 1]);
    if (pair->fault) {
        label("fault");
        puts(pair->fault);
    }
    label("shared");
    printf("%d exponentials; %d more give the estimate\n", pair->shared,
           FLINT_MAX(sg_table_exponentials(&check->scheme->pair) - pair->shared, 0));
    if (pair->is_proportional) {
        label("g");
        print_complex(pair->g);
        putchar('\n');
        label("kappa");
        print_complex(pair->kappa);
        putchar('\n');
    }
}

void cli_check_print(const sg_check *check) {
    print_users_text("name", check->scheme->name);
    print_users_text("credit", check->scheme->credit);
    print_reading(check->provenance);
    for (int i = 0; i < check->tables; i++) {
        const sg_assessment *assessment = &check->assessments[i];
        if (i > 0) {
            print_pair(check);
        }
        print_order(assessment);
        if (sg_scheme_has_processor(check->scheme)) {
            label("processor");
            printf("%d stages; the whole product has order %d and error %.6g\n",
                   check->scheme->processor.stages, check->whole.found.order, check->whole.error);
        }
        print_other_orders(assessment);
        print_shape(assessment);
        /* Without an order, the error is that of the typo and says nothing about the method. */
        if (assessment->found.order > 0) {
            print_measures(assessment, &check->measure, check->objectives[i]);
        }
        if (assessment->found.order > 0 && sg_structure_is_plain(&assessment->table->structure)) {
            print_error_term(assessment);
        }
    }
}
