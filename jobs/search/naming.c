#include "jobs/search/naming.h"

#include "base/memory.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_TEXT = 60 };

void sg_name_text(sg_text *name, const char *text) {
    for (int i = 0; i < LONGEST_TEXT && text[i] != '\0'; i++) {
        const bool is_harmless = isalnum((unsigned char)text[i]) || (text[i] == '.' && i > 0);
        sg_text_printf(name, "%c", is_harmless ? text[i] : '-');
    }
}

/* Without what goes without saying. */
static char *short_criteria(const sg_criteria *criteria, const sg_problem *problem) {
    sg_text text = {0};
    sg_text_add(&text, " ");
    sg_criteria_format(&text, criteria);
    const bool is_usual = criteria->measure.kind == sg_structure_measure(&problem->structure);
    const size_t objective =
        strlen(" --objective ") + strlen(sg_measure_names[criteria->measure.kind]);
    char *options = sg_strdup(text.bytes + (is_usual ? objective : 0));
    sg_text_clear(&text);
    return options;
}

static void name_fixes(sg_text *name, const sg_problem *problem) {
    sg_text text = {0};
    for (int i = 0; i < problem->fix_count; i++) {
        sg_text_printf(&text, ",%s%d=", problem->fixes[i].of_gradient ? "g" : "",
                       problem->fixes[i].coefficient);
        sg_number_format(&text, &problem->fixes[i].value);
    }
    if (text.length > 0) {
        sg_text_printf(name, "-fix%06x", (unsigned)(sg_hash(text.bytes, text.length) >> 40));
    }
    sg_text_clear(&text);
}

static void name_structure(sg_text *name, const sg_problem *problem) {
    const sg_structure *structure = &problem->structure;
    const sg_traits traits = sg_structure_traits(structure);
    sg_text text = {0};
    if (traits.prefix.tag != NULL) {
        sg_text_printf(&text, "-%s", traits.prefix.tag);
    }
    if (structure->has_gradient) {
        sg_text_add(&text, "-gradient-");
        sg_problem_format_gradients(&text, problem);
    } else if (traits.assumption != NULL) {
        sg_text_printf(&text, "-%s", traits.name);
    }
    if (traits.has_order_list) {
        sg_text_printf(&text, "-%s", sg_order_list(structure, problem->order).text);
    }
    sg_text_add_size(&text, "-small-", structure->small);
    sg_name_text(name, sg_text_string(&text));
    if (text.length > LONGEST_TEXT) {
        sg_text_printf(name, "-%06x", (unsigned)(sg_hash(text.bytes, text.length) >> 40));
    }
    sg_text_clear(&text);
}

void sg_name_family(sg_text *name, const sg_problem *problem, const sg_criteria *criteria) {
    name_structure(name, problem);
    if (problem->operators != 2) {
        sg_text_printf(name, "-%.*s", problem->operators, "abcd");
    }
    if (problem->ansatz != SG_GENERAL) {
        sg_text_printf(name, "-%s", sg_ansatz_names[problem->ansatz]);
    }
    sg_text_add(name, problem->outer_b ? "-outer-b" : "");
    sg_text_add(name, problem->is_complex ? "-complex" : "");
    name_fixes(name, problem);

    char *options = short_criteria(criteria, problem);
    char *rest = NULL;
    for (char *word = strtok_r(options, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (strcmp(word, "--objective") != 0 && strcmp(word, "--kind") != 0) {
            sg_text_add(name, "-");
            sg_name_text(name, word + strspn(word, "-"));
        }
    }
    sg_free(options);
}

void sg_name_problem(sg_text *name, const sg_problem *problem, const sg_criteria *criteria) {
    sg_text_printf(name, "p%d-s%d", problem->order, problem->stages);
    sg_name_family(name, problem, criteria);
}

char *sg_name_directory(const char *name, const sg_effort *effort) {
    if (effort->directory != NULL) {
        return sg_strdup(effort->directory);
    }
    sg_text path = {0};
    sg_text_printf(&path, "out/%s", name);
    if (effort->from != NULL) {
        const char *slash = strrchr(effort->from, '/');
        sg_text_add(&path, "-from-");
        sg_name_text(&path, slash != NULL && slash[1] != '\0' ? slash + 1 : effort->from);
    }
    if (effort->seed != 1) {
        sg_text_printf(&path, "-seed%ld", effort->seed);
    }
    if (effort->shards > 1) {
        sg_text_printf(&path, "-shard%dof%d", effort->shard, effort->shards);
    }
    return sg_text_take(&path);
}

char *sg_name_title(const sg_problem *problem, const sg_criteria *criteria) {
    sg_text title = {0};
    sg_problem shown = *problem;
    if (criteria->pair_kind != SG_PAIR_NONE) {
        shown.fix_count = 0;
    }
    sg_problem_format(&title, &shown);
    char *options = short_criteria(criteria, problem);
    sg_text_add(&title, options);
    sg_free(options);
    if (shown.fix_count != problem->fix_count) {
        sg_text_printf(&title, " --share %d", sg_problem_fixed_steps(problem));
    }
    return sg_text_take(&title);
}
