#include "gen/conditions/page.h"

#include "base/memory.h"
#include "gen/conditions/block.h"
#include "gen/template.h"

enum { GRADIENT_DEGREE = 3 };

/* The unknowns that occur in the conditions: at a low order, no gradient does. */
static int count_bound_unknowns(const sg_system *system) {
    const int steps = sg_frame_steps(sg_problem_frame(&system->problem));
    int count = 0;
    for (int u = 0; u < system->unknowns; u++) {
        count += system->representatives[u] < steps || system->problem.order >= GRADIENT_DEGREE;
    }
    return count;
}

static void set_optional(sg_template *values, const char *key, const char *value) {
    sg_template_set(values, key, "%s", value != NULL ? value : "");
}

static void describe_structure(sg_template *values, const sg_problem *problem) {
    const sg_structure *structure = &problem->structure;
    const sg_traits *traits = sg_kind_traits(structure->kind);
    const sg_phrase orders = sg_order_list(structure, problem->order);
    set_optional(values, "assumption", traits->assumption);
    set_optional(values, "generalized_order", traits->has_order_list ? orders.text : NULL);
    sg_template_set(values, "order", "%s", sg_order_phrase(structure, problem->order).text);
    set_optional(values, "structure_name", traits->option[0] != '\0' ? traits->name : NULL);
    sg_template_flag(values, "trees", traits->has_trees);
    sg_template_flag(values, "gradient", structure->has_gradient);
}

static void describe_system(sg_template *values, const sg_system *system,
                            const sg_notation *notation) {
    sg_text unknowns = {0};
    sg_notation_format_unknowns(&unknowns, notation, system);
    sg_template_move(values, "unknowns", &unknowns);
    const int bound = count_bound_unknowns(system);
    sg_template_set(values, "unknown_count", "%d", system->unknowns);
    sg_template_set(values, "bound_count", "%d", bound);
    sg_template_set(values, "condition_count", "%d", system->conditions.count);
    sg_template_flag(values, "is_square", system->conditions.count == bound);
    sg_template_flag(values, "has_conditions", system->conditions.count > 0);
    sg_template_flag(values, "is_complex", system->problem.is_complex);
}

sg_status sg_page_render(sg_text *page, const sg_expansion *expansion, sg_conditions_format format,
                         sg_error *error) {
    const sg_system *system = expansion->system;
    const sg_notation *notation = &sg_notations[format];
    const char *name = sg_conditions_format_names[format];
    sg_template values = {0};
    sg_text command = {0};
    sg_text_add(&command, "splitgen conditions ");
    sg_problem_format(&command, &system->problem);
    sg_text_printf(&command, "%s --format %s", expansion->has_leading ? " --leading" : "", name);
    sg_template_move(&values, "command", &command);
    set_optional(&values, "open", notation->comment.open);
    set_optional(&values, "close", notation->comment.close);
    describe_structure(&values, &system->problem);
    describe_system(&values, system, notation);
    sg_template_set(&values, "conditions", SG_LIST_MARK);
    set_optional(&values, "leading", expansion->has_leading ? SG_LIST_MARK : NULL);

    char *path = sg_format("conditions/%s", name);
    const sg_status status = sg_template_render(page, path, &values, error);
    sg_free(path);
    sg_template_clear(&values);
    return status;
}
