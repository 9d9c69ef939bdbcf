#include "gen/kernel/program.h"

#include "gen/kernel/print_sums.h"

static void print_dependence(sg_text *text, const sg_system *system, int coefficient) {
    const sg_number *offset = &system->offsets[coefficient];
    if (system->problem.is_complex) {
        sg_text_printf(text, "    {{%.17g, %.17g}", sg_number_re(offset), sg_number_im(offset));
    } else {
        sg_text_printf(text, "    {%.17g", sg_number_re(offset));
    }
    sg_text unknowns = {0};
    sg_text weights = {0};
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        const fmpq *weight = fmpq_mat_entry(system->weights, coefficient, unknown);
        if (!fmpq_is_zero(weight)) {
            const char *comma = unknowns.length > 0 ? ", " : "";
            sg_text_printf(&unknowns, "%s%d", comma, unknown);
            sg_text_printf(&weights, "%s%.17g", comma, fmpq_get_d(weight));
        }
    }
    const int count = sg_system_unknowns_in(system, coefficient);
    sg_text_printf(text, ", %d, {%s}, {%s}}, /* %s */\n", count, count > 0 ? unknowns.bytes : "0",
                   count > 0 ? weights.bytes : "0",
                   sg_coefficient_name(coefficient, system->problem.operators).text);
    sg_text_clear(&unknowns);
    sg_text_clear(&weights);
}

void sg_program_describe_ansatz(sg_template *values, const sg_system *system) {
    sg_text rows = {0};
    int most = 1;
    for (int i = 0; i < system->coefficients; i++) {
        print_dependence(&rows, system, i);
        const int count = sg_system_unknowns_in(system, i);
        most = count > most ? count : most;
    }
    sg_template_move(values, "ansatz_rows", &rows);
    sg_template_set(values, "most_unknowns", "%d", most);
    sg_template_flag(values, "direct", most == 1);
    sg_template_flag(values, "complex", system->problem.is_complex);
}

sg_status sg_program_emit_type(sg_text *text, sg_template *values, bool has_lanes,
                               sg_error *error) {
    sg_template_set(values, "type", "%s", has_lanes ? "lanes" : "scalar");
    sg_template_set(values, "part", "%s", has_lanes ? "vector" : "double");
    return sg_template_render(text, "kernel/arithmetic.c", values, error);
}

static long count_operations(const sg_sweeps *sweeps, const sg_system *system) {
    long operations = 0;
    for (int i = 0; i < system->coefficients; i++) {
        const int letter = i % system->problem.operators;
        const bool is_unknown = sg_system_unknowns_in(system, i) > 0;
        operations += sg_sums_operations(&sweeps->sums[SG_SUFFIX_SWEEP][letter]);
        if (is_unknown || !sg_number_is_zero(&system->offsets[i])) {
            operations += sg_sums_operations(&sweeps->sums[SG_PREFIX_SWEEP][letter]);
        }
        if (is_unknown) {
            operations += sg_sums_operations(&sweeps->sums[SG_DERIVATIVE][letter]);
        }
    }
    return operations * (system->problem.is_complex ? 4 : 1);
}

static void describe_sweeps(sg_template *values, const sg_sweeps *sweeps, const sg_words *rows,
                            const sg_sum_style *style) {
    sg_text text = {0};
    sg_print_sweeps(&text, sweeps, style);
    sg_template_move(values, "sweeps", &text);

    /* From two halves rather than from the last power: the chain of products is shorter. */
    for (int k = 2; k <= sweeps->longest_run; k++) {
        sg_text_printf(&text, "    power[%d] = %s_product(power[%d], power[%d], 1.0 / %ld);\n", k,
                       style->type, k - k / 2, k / 2,
                       sg_factorial(k) / sg_factorial(k / 2) / sg_factorial(k - k / 2));
    }
    sg_template_move(values, "powers", &text);

    for (int row = 0; row < rows->count; row++) {
        const sg_word *word = &rows->items[row];
        sg_text_printf(&text, "        {%d, %ld.0}, /* %s */\n",
                       sg_words_find(&sweeps->prefixes, word), sg_factorial(sg_word_length(word)),
                       word->letters);
    }
    sg_template_move(values, "row_table", &text);
    sg_template_set(values, "name", "%s", style->name);
    sg_template_set(values, "rows", "%d", rows->count);
    sg_template_set(values, "prefixes", "%d", sweeps->prefixes.count);
    sg_template_set(values, "suffixes", "%d", sweeps->suffixes.count);
    sg_template_set(values, "power_count", "%d", sweeps->longest_run + 1);
}

sg_status sg_program_emit(sg_text *text, sg_template *values, const char *name,
                          const sg_words *rows, const sg_system *system, sg_error *error) {
    const sg_sum_style style = {name, sg_template_get(values, "type"), system->problem.operators,
                                system->problem.is_complex};
    sg_sweeps sweeps;
    sg_sweeps_init(&sweeps, rows, style.operators);
    describe_sweeps(values, &sweeps, rows, &style);
    sg_template_set(values, "operations", "%ld", count_operations(&sweeps, system));
    sg_sweeps_clear(&sweeps);
    return sg_template_render(text, "kernel/program.c", values, error);
}
