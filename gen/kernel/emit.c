#include "gen/kernel/emit.h"

#include "base/embedded.h"
#include "base/memory.h"
#include "gen/kernel/program.h"
#include "gen/kernel/search_rows.h"

#include <splitgen/kernel.h>

#include <ctype.h>
#include <string.h>

/* Past this, the rows for --step would slow every build of `solver`; it then compiles them on
 * demand. */
enum { MOST_NEXT_TERM_ROWS = 200, LINE_WIDTH = 80 };

/* Adds an item to a list whose lines are separated by `line_break`. */
static void add_wrapped(sg_text *list, const char *separator, const char *item,
                        const char *line_break) {
    if (list->length > 0) {
        const char *line = strrchr(list->bytes, '\n');
        const size_t column = line != NULL ? strlen(line) : list->length + strlen(line_break);
        sg_text_add(list, separator);
        sg_text_add(list, column + strlen(item) > LINE_WIDTH ? line_break : " ");
    }
    sg_text_add(list, item);
}

#define COMMENT_BREAK "\n *             "

static void describe_forms(sg_template *values, const char *key, const sg_forms *forms) {
    sg_text list = {0};
    for (int i = 0; i < forms->count; i++) {
        add_wrapped(&list, "", sg_form_name(&forms->items[i]), COMMENT_BREAK);
    }
    sg_template_move(values, key, &list);
}

static void describe_names(sg_template *values, const sg_system *system, const char *prefix) {
    sg_text text = {0};
    for (int i = 0; i < system->unknowns; i++) {
        add_wrapped(&text, "", system->names[i].text, COMMENT_BREAK);
    }
    sg_template_move(values, "unknown_names", &text);
    describe_forms(values, "condition_words", &system->conditions);
    describe_forms(values, "leading_words", &system->leading);

    for (const char *letter = prefix; *letter != '\0'; letter++) {
        sg_text_printf(&text, "%c", toupper((unsigned char)*letter));
    }
    sg_template_move(values, "PREFIX", &text);
    sg_template_set(values, "prefix", "%s", prefix);

    sg_problem_format(&text, &system->problem);
    const bool is_default = strcmp(prefix, SG_DEFAULT_PREFIX) == 0;
    sg_template_set(values, "command", "splitgen generate %s%s%s", text.bytes,
                    is_default ? "" : " --prefix ", is_default ? "" : prefix);
    sg_template_move(values, "problem", &text);
}

static void describe(sg_template *values, const sg_system *system, const char *prefix) {
    describe_names(values, system, prefix);
    sg_program_describe_ansatz(values, system);
    sg_template_flag(values, "processed", system->problem.structure.is_processed);
    const sg_traits *traits = sg_kind_traits(system->problem.structure.kind);
    sg_template_set(values, "assumption", "%s",
                    traits->assumption != NULL ? traits->assumption : "");
    sg_template_flag(values, "trees", traits->has_trees);
    sg_template_set(values, "number", "double%s", system->problem.is_complex ? " _Complex" : "");
    sg_template_set(values, "operators", "%d", system->problem.operators);
    sg_template_set(values, "stages", "%d", system->problem.stages);
    sg_template_set(values, "coefficients", "%d", system->coefficients);
    sg_template_set(values, "unknowns", "%d", system->unknowns);
    sg_template_set(values, "conditions", "%d", system->conditions.count);
    sg_template_set(values, "leading", "%d", system->leading.count);
    sg_template_set(values, "descriptor_version", "%d", SPLITGEN_KERNEL_VERSION);
}

static sg_status add_file(sg_sources *sources, const char *name, const char *template_path,
                          const sg_template *values, sg_error *error) {
    sg_source_file *file = &sources->files[sources->count++];
    file->name = name;
    return sg_template_render(&file->content, template_path, values, error);
}

static sg_status emit_public_programs(sg_text *text, sg_template *values, const sg_system *system,
                                      const sg_forms *batch_rows, sg_error *error) {
    SG_TRY(sg_program_emit_type(text, values, false, error));
    SG_TRY(sg_program_emit(text, values, "conditions", &system->conditions, system, error));
    SG_TRY(sg_program_emit(text, values, "leading", &system->leading, system, error));
    SG_TRY(sg_program_emit_type(text, values, true, error));
    return sg_program_emit(text, values, "batch", batch_rows, system, error);
}

static sg_status add_kernel(sg_sources *sources, sg_template *values, const sg_system *system,
                            sg_error *error) {
    sg_forms rows = {0};
    sg_forms_extend(&rows, &system->conditions);
    sg_forms_extend(&rows, &system->leading);
    sg_text programs = {0};
    const sg_status status = emit_public_programs(&programs, values, system, &rows, error);
    sg_template_move(values, "programs", &programs);
    sg_forms_clear(&rows);
    return status == SG_OK ? add_file(sources, "kernel.c", "kernel/kernel.c", values, error)
                           : status;
}

typedef struct {
    const char *name;
    const sg_forms *rows;
    bool is_linked; /* kernel.c's batch function has just these rows */
} search_program;

static sg_status emit_entry(sg_text *text, sg_template *values, const search_program *program,
                            const sg_system *system, sg_error *error) {
    if (!program->is_linked) {
        SG_TRY(sg_program_emit(text, values, program->name, program->rows, system, error));
    }
    sg_text words = {0};
    for (int i = 0; i < program->rows->count; i++) {
        char *quoted = sg_format("\"%s\"", sg_form_name(&program->rows->items[i]));
        add_wrapped(&words, ",", quoted, "\n    ");
        sg_free(quoted);
    }
    sg_template_move(values, "words", &words);
    sg_template_set(values, "name", "%s", program->name);
    sg_template_flag(values, "linked", program->is_linked);
    return sg_template_render(text, "kernel/entry.c", values, error);
}

static sg_status add_descriptor(sg_sources *sources, sg_template *values, const sg_system *system,
                                const search_program *programs, int count, sg_error *error) {
    sg_text text = {0};
    sg_text table = {0};
    sg_text hosted = {0};
    const bool has_sweeps = !programs[count - 1].is_linked;
    sg_status status = has_sweeps ? sg_program_emit_type(&text, values, true, error) : SG_OK;
    for (int i = 0; i < count && status == SG_OK; i++) {
        status = emit_entry(&text, values, &programs[i], system, error);
        const bool is_linked = programs[i].is_linked;
        const char *owner = is_linked ? sg_template_get(values, "prefix") : programs[i].name;
        const char *function = is_linked ? "batch" : "rows";
        sg_text_printf(&table, "    {%s_%s, %s_words},\n", owner, function, programs[i].name);
        sg_text_printf(&hosted, "    {%s_%s_in, %s_%s},\n", owner, function, owner,
                       is_linked ? "workspace_bytes" : "rows_bytes");
    }
    sg_template_move(values, "programs", &text);
    sg_template_move(values, "program_table", &table);
    sg_template_move(values, "hosted_table", &hosted);
    sg_template_flag(values, "has_sweeps", has_sweeps);
    return status == SG_OK ? add_file(sources, "descriptor.c", "kernel/descriptor.c", values, error)
                           : status;
}

static sg_status add_solver_descriptor(sg_sources *sources, sg_template *values,
                                       const sg_system *system, sg_error *error) {
    sg_forms plain = {0};
    sg_forms stepped = {0};
    sg_search_rows(&plain, NULL, system, false);
    const bool has_step = sg_next_term_rows(&system->problem) <= MOST_NEXT_TERM_ROWS;
    if (has_step) {
        sg_search_rows(&stepped, NULL, system, true);
    }
    const search_program programs[] = {
        {"search", &plain, plain.count == system->conditions.count + system->leading.count},
        {"step", &stepped, false}};
    const sg_status status =
        add_descriptor(sources, values, system, programs, has_step ? 2 : 1, error);
    sg_forms_clear(&plain);
    sg_forms_clear(&stepped);
    return status;
}

/* As quoted arguments of CMake. */
static void describe_hints(sg_template *values, const char *const *hints) {
    sg_text text = {0};
    for (; *hints != NULL; hints++) {
        sg_text_add(&text, "\n  \"");
        for (const char *letter = *hints; *letter != '\0'; letter++) {
            sg_text_printf(&text, strchr("\\\"$;", *letter) != NULL ? "\\%c" : "%c", *letter);
        }
        sg_text_add(&text, "\"");
    }
    sg_template_move(values, "package_hints", &text);
}

static sg_status check_prefix(const char *prefix, sg_error *error) {
    /* NAME_expand and NAME_batch would collide with the emitted code's own names. */
    static const char *const reserved[] = {"scalar", "lanes", "splitgen", "sg"};
    bool is_valid = isalpha((unsigned char)prefix[0]) && strlen(prefix) <= 40;
    for (const char *letter = prefix; *letter != '\0'; letter++) {
        is_valid = is_valid && (isalnum((unsigned char)*letter) || *letter == '_');
    }
    if (!is_valid) {
        return SG_FAIL(error, SG_INVALID,
                       "--prefix takes up to 40 letters, digits and underscores that start with a "
                       "letter, not '%.60s'",
                       prefix);
    }
    for (int i = 0; i < SG_COUNT(reserved); i++) {
        if (strcmp(prefix, reserved[i]) == 0) {
            return SG_FAIL(error, SG_INVALID, "the prefix '%s' is in use; choose another", prefix);
        }
    }
    return SG_OK;
}

static sg_status add_folder(sg_sources *sources, sg_template *values, const sg_system *system,
                            sg_error *error) {
    SG_TRY(add_file(sources, "kernel.h", "kernel/kernel.h", values, error));
    SG_TRY(add_kernel(sources, values, system, error));
    SG_TRY(add_solver_descriptor(sources, values, system, error));
    SG_TRY(add_file(sources, "solver.c", "kernel/solver.c", values, error));
    return add_file(sources, "CMakeLists.txt", "kernel/CMakeLists.txt.in", values, error);
}

sg_status sg_kernel_emit_folder(sg_sources *sources, const sg_system *system, const char *prefix,
                                const char *const *package_hints, sg_error *error) {
    SG_TRY(check_prefix(prefix, error));
    sg_template values = {0};
    describe(&values, system, prefix);
    describe_hints(&values, package_hints);
    const sg_status status = add_folder(sources, &values, system, error);
    sg_template_clear(&values);
    return status;
}

sg_status sg_kernel_emit_loadable(sg_sources *sources, const sg_system *system,
                                  const sg_forms *rows, sg_error *error) {
    sg_source_file *header = &sources->files[sources->count++];
    header->name = "splitgen/kernel.h";
    sg_text_add(&header->content, sg_embedded_find(sg_embedded_include, header->name));

    sg_template values = {0};
    describe(&values, system, SG_DEFAULT_PREFIX);
    sg_status status = add_file(sources, "kernel.h", "kernel/kernel.h", &values, error);
    if (status == SG_OK) {
        const search_program program = {"search", rows, false};
        status = add_descriptor(sources, &values, system, &program, 1, error);
    }
    sg_template_clear(&values);
    return status;
}
