#include "algebra/problem/problem.h"

#include "base/memory.h"

#include <string.h>

void sg_problem_clear(sg_problem *problem) {
    for (int i = 0; i < problem->fix_count; i++) {
        sg_number_clear(&problem->fixes[i].value);
    }
    sg_free(problem->fixes);
    *problem = (sg_problem){0};
}

void sg_problem_init_copy(sg_problem *problem, const sg_problem *original) {
    *problem = *original;
    problem->fixes = NULL;
    problem->fix_count = 0;
    for (int i = 0; i < original->fix_count; i++) {
        sg_problem_add_fix(problem, original->fixes[i].coefficient, original->fixes[i].of_gradient,
                           &original->fixes[i].value);
    }
}

/* Fixes stay sorted, so that one problem has one text however it was typed. */
void sg_problem_add_fix(sg_problem *problem, int coefficient, bool of_gradient,
                        const sg_number *value) {
    problem->fixes = SG_RESIZE(sg_fix, problem->fixes, problem->fix_count + 1);
    int place = problem->fix_count++;
    for (; place > 0 &&
           2 * problem->fixes[place - 1].coefficient + problem->fixes[place - 1].of_gradient >
               2 * coefficient + of_gradient;
         place--) {
        problem->fixes[place] = problem->fixes[place - 1];
    }
    problem->fixes[place] = (sg_fix){.coefficient = coefficient, .of_gradient = of_gradient};
    sg_number_init(&problem->fixes[place].value);
    sg_number_set(&problem->fixes[place].value, value);
    problem->fixes[place].value.digits = 0;
}

bool sg_problem_is_symmetric(const sg_problem *problem) {
    return problem->ansatz == SG_SYMMETRIC || problem->ansatz == SG_COMPOSITION;
}

int sg_problem_fixed_steps(const sg_problem *problem) {
    int count = 0;
    for (int i = 0; i < problem->fix_count; i++) {
        count += !problem->fixes[i].of_gradient;
    }
    return count;
}

sg_name sg_fix_name(const sg_fix *fix, int operators) {
    const sg_frame frame = {operators, SG_MAX_STAGES, fix->of_gradient};
    return sg_entry_name(frame, fix->of_gradient ? sg_frame_gradient_of(frame, fix->coefficient)
                                                 : fix->coefficient);
}

bool sg_problem_names_gradients(const sg_problem *problem) {
    return memchr(problem->has_gradient_at, true, sizeof problem->has_gradient_at) != NULL;
}

void sg_problem_format_gradients(sg_text *text, const sg_problem *problem) {
    const size_t start = text->length;
    for (int stage = 0; stage < SG_MAX_STAGES; stage++) {
        if (problem->has_gradient_at[stage]) {
            sg_text_printf(text, "%s%d", text->length > start ? "," : "", stage + 1);
        }
    }
    sg_text_add(text, text->length > start ? "" : "all");
}

static void format_order(sg_text *text, const sg_problem *problem) {
    const sg_structure *structure = &problem->structure;
    const sg_traits traits = sg_structure_traits(structure);
    if (traits.prefix.option != NULL) {
        sg_text_printf(text, "%s ", traits.prefix.option);
    }
    if (structure->has_gradient) {
        sg_text_add(text, "--gradient ");
        sg_problem_format_gradients(text, problem);
        sg_text_add(text, " ");
    } else if (traits.option[0] != '\0') {
        sg_text_printf(text, "%s ", traits.option);
    }
    sg_text_printf(text, "%s %s", traits.has_order_list ? traits.order_option : "-p",
                   sg_order_list(structure, problem->order).text);
    sg_text_add_size(text, " --small ", structure->small);
}

void sg_problem_format(sg_text *text, const sg_problem *problem) {
    format_order(text, problem);
    sg_text_printf(text, " -s %d", problem->stages);
    if (problem->operators != 2) {
        sg_text_printf(text, " --operators %d", problem->operators);
    }
    if (problem->ansatz != SG_GENERAL) {
        sg_text_printf(text, " --ansatz %s", sg_ansatz_names[problem->ansatz]);
    }
    sg_text_add(text, problem->outer_b ? " --outer B" : "");
    sg_text_add(text, problem->is_complex ? " --complex" : "");
    for (int i = 0; i < problem->fix_count; i++) {
        const sg_fix *fix = &problem->fixes[i];
        sg_text_printf(text, "%s%s=", i == 0 ? " --fix " : ",",
                       sg_fix_name(fix, problem->operators).text);
        sg_number_format(text, &fix->value);
    }
}
