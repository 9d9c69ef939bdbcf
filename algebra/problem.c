#include "algebra/problem.h"

#include "base/memory.h"

const char *const sg_ansatz_names[] = {"general", "symmetric", "palindromic", "composition", NULL};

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
        sg_problem_add_fix(problem, original->fixes[i].coefficient, &original->fixes[i].value);
    }
}

/* Fixes stay sorted, so that one problem has one text however it was typed. */
void sg_problem_add_fix(sg_problem *problem, int coefficient, const sg_number *value) {
    problem->fixes = SG_RESIZE(sg_fix, problem->fixes, problem->fix_count + 1);
    int place = problem->fix_count++;
    for (; place > 0 && problem->fixes[place - 1].coefficient > coefficient; place--) {
        problem->fixes[place] = problem->fixes[place - 1];
    }
    problem->fixes[place].coefficient = coefficient;
    sg_number_init(&problem->fixes[place].value);
    sg_number_set(&problem->fixes[place].value, value);
    problem->fixes[place].value.digits = 0;
}

bool sg_problem_is_symmetric(const sg_problem *problem) {
    return problem->ansatz == SG_SYMMETRIC || problem->ansatz == SG_COMPOSITION;
}

void sg_problem_format(sg_text *text, const sg_problem *problem) {
    sg_text_printf(text, "-p %d -s %d", problem->order, problem->stages);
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
                       sg_coefficient_name(fix->coefficient, problem->operators).text);
        sg_number_format(text, &fix->value);
    }
}

sg_name sg_coefficient_name(int coefficient, int operators) {
    sg_name name;
    snprintf(name.text, sizeof name.text, "%c%d", 'a' + coefficient % operators,
             coefficient / operators + 1);
    return name;
}
