#include "gen/kernel/program.h"

#include "base/memory.h"
#include "gen/kernel/mirror.h"
#include "gen/kernel/print_sums.h"

static void print_slots(sg_text *text, const int *slots, int count) {
    for (int i = 0; i < count; i++) {
        sg_text_add(text, i > 0 ? ", " : "");
        sg_text_printf(text, slots[i] == SG_NO_SLOT ? "NULL" : "series[%d]", slots[i]);
    }
}

static sg_name name_of(const sg_mirror_call *call, const sg_sum_style *style) {
    return sg_entry_name((sg_frame){style->operators, SG_MAX_STAGES, false}, call->coefficient);
}

static void print_call(sg_text *text, const char *name, const sg_mirror_call *call,
                       const sg_sum_style *style) {
    sg_text_printf(text, "    %s(", name);
    if (call->kind == SG_WHOLE_COLUMN) {
        sg_text_printf(text, "jacobian + %d, ", call->unknown);
        print_slots(text, call->slots, 4);
        sg_text_add(text, ");\n");
        return;
    }
    print_slots(text, call->slots, 2);
    sg_text_printf(text, call->unknown < 0 ? ", NULL" : ", power[%d]", call->unknown);
    sg_text_printf(text, "); /* %s */\n", name_of(call, style).text);
}

/* Appends one function for each distinct call to `functions`, and the calls to `calls`. */
static void print_mirror(sg_text *functions, sg_text *calls, const sg_mirror *mirror,
                         const sg_sum_style *style) {
    for (int i = 0; i < mirror->call_count; i++) {
        const sg_mirror_call *call = &mirror->calls[i];
        const sg_mirror_call *first = mirror->calls;
        while (first->kind != call->kind || !sg_sums_equal(&first->sums, &call->sums)) {
            first++;
        }
        /* Named after the exponential that needs it first. */
        char *name = sg_format("%s_%s_%s", style->name,
                               call->kind == SG_WHOLE_COLUMN ? "column_at" : "sweep_as",
                               name_of(first, style).text);
        if (first == call) {
            sg_print_sums(functions, name, call->kind, &call->sums, style);
        }
        print_call(calls, name, call, style);
        sg_free(name);
    }
}

/* Past this, statements take over 15 s to compile, and run no faster than a loop over tables: both
 * wait for memory. */
enum { MOST_WRITTEN_PRODUCTS = 60000 };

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
                   sg_entry_name(sg_problem_frame(&system->problem), coefficient).text);
    sg_text_clear(&unknowns);
    sg_text_clear(&weights);
}

/* Whether each coefficient is a constant, or one unknown plus a constant. Its derivatives can then
 * be added straight to the Jacobian. */
static bool is_direct(const sg_system *system) {
    for (int i = 0; i < system->coefficients; i++) {
        for (int unknown = 0; unknown < system->unknowns; unknown++) {
            const fmpq *weight = fmpq_mat_entry(system->weights, i, unknown);
            if (!fmpq_is_zero(weight) &&
                (!fmpq_is_one(weight) || sg_system_unknowns_in(system, i) > 1)) {
                return false;
            }
        }
    }
    return true;
}

void sg_program_describe_ansatz(sg_template *values, const sg_system *system) {
    sg_text rows = {0};
    int most = 1;
    for (int place = 0; place < system->coefficients; place++) {
        const int i = sg_frame_entry(sg_problem_frame(&system->problem), place);
        print_dependence(&rows, system, i);
        const int count = sg_system_unknowns_in(system, i);
        most = count > most ? count : most;
    }
    sg_template_move(values, "ansatz_rows", &rows);
    sg_template_set(values, "most_unknowns", "%d", most);
    sg_template_flag(values, "gradient", system->problem.structure.has_gradient);
    sg_template_flag(values, "direct", is_direct(system));
    sg_template_flag(values, "complex", system->problem.is_complex);
}

sg_status sg_program_emit_type(sg_text *text, sg_template *values, bool has_lanes,
                               sg_error *error) {
    sg_template_set(values, "type", "%s", has_lanes ? "lanes" : "scalar");
    sg_template_flag(values, "has_lanes", has_lanes);
    sg_template_set(values, "part", "%s", has_lanes ? "vector" : "double");
    return sg_template_render(text, "kernel/arithmetic.c", values, error);
}

static long count_operations(const sg_sweeps *sweeps, const sg_system *system) {
    long operations = 0;
    const sg_frame frame = sg_problem_frame(&system->problem);
    for (int place = 0; place < system->coefficients; place++) {
        const int i = sg_frame_entry(frame, place);
        const int letter = place % sg_frame_letters(frame);

        operations += sg_sums_operations(&sweeps->sums[SG_SUFFIX_SWEEP][letter]);
        if (!sg_system_is_zero(system, i)) {
            operations += sg_sums_operations(&sweeps->sums[SG_PREFIX_SWEEP][letter]);
        }
        if (sg_system_unknowns_in(system, i) > 0) {
            operations += sg_sums_operations(&sweeps->sums[SG_DERIVATIVE][letter]);
        }
    }
    return operations;
}

static void describe_powers(sg_template *values, int longest_run, const sg_sum_style *style) {
    sg_text text = {0};
    /* From two halves rather than from the last power: the chain of products is shorter. */
    for (int k = 2; k <= longest_run; k++) {
        sg_text_printf(&text, "    power[%d] = %s_product(power[%d], power[%d], 1.0 / %ld);\n", k,
                       style->type, k - k / 2, k / 2,
                       sg_factorial(k) / sg_factorial(k / 2) / sg_factorial(k - k / 2));
    }
    sg_template_move(values, "powers", &text);
    sg_template_set(values, "power_count", "%d", longest_run + 1);
}

/* In a symmetric step the unknowns of the outer operator recur with this period, from the first on.
 */
static int outer_period(const sg_problem *problem) {
    return problem->ansatz == SG_SYMMETRIC ? 2 * (problem->operators - 1) : 1;
}

/* The word's degree in those unknowns; 0 under another ansatz. */
static int count_outer(const sg_word *word, const sg_problem *problem) {
    return outer_period(problem) > 1 ? sg_word_count(word, problem->outer_b ? 'B' : 'A') : 0;
}

/* Nothing where each row is one word. */
static void describe_terms(sg_template *values, const sg_sweeps *sweeps, const sg_forms *rows) {
    sg_text text = {0};
    const int count = sg_forms_are_words(rows) ? 0 : rows->count;
    for (int row = 0; row < count; row++) {
        const sg_form *form = &rows->items[row];
        for (int term = 0; term < form->count; term++) {
            const sg_word word = sg_form_term_at(form, term).word;
            sg_text_printf(&text, "    {%d, %d, ", row, sg_words_find(&sweeps->prefixes, &word));
            sg_print_factor(&text, sg_term_scale(form, term));
            sg_text_printf(&text, "}, /* %s in %s */\n", word.letters, sg_form_name(form));
        }
    }
    sg_template_move(values, "term_table", &text);
}

static void describe_sweeps(sg_template *values, const sg_sweeps *sweeps, const sg_forms *rows,
                            const sg_problem *problem, bool with_jacobian,
                            const sg_sum_style *style) {
    sg_text text = {0};
    for (sg_sweep_kind kind = SG_SUFFIX_SWEEP; kind <= SG_DERIVATIVE; kind++) {
        if (with_jacobian || kind == SG_PREFIX_SWEEP) {
            sg_print_sweeps(&text, sweeps, kind, style);
        }
    }
    sg_template_move(values, "sweeps", &text);

    for (int row = 0; row < rows->count; row++) {
        const sg_word *word = &rows->items[row].word;
        const int outer = count_outer(word, problem);
        sg_text_printf(&text, "    {%d, %ld.0, %d, 1.0 / %d}, /* %s */\n",
                       sg_words_find(&sweeps->prefixes, word), sg_factorial(sg_word_length(word)),
                       outer > 0, outer > 0 ? outer : sg_word_length(word),
                       sg_form_name(&rows->items[row]));
    }
    sg_template_move(values, "row_table", &text);
    sg_template_flag(values, "has_row_table", !with_jacobian || sg_forms_are_words(rows));
    describe_terms(values, sweeps, rows);
    sg_template_set(values, "name", "%s", style->name);
    sg_template_set(values, "rows", "%d", rows->count);
    sg_template_set(values, "prefixes", "%d", sweeps->prefixes.count);
    sg_template_set(values, "suffixes", "%d", sweeps->suffixes.count);
}

/* Returns the number of multiply-adds. */
static long describe_mirror(sg_template *values, const sg_mirror *mirror, const sg_forms *rows,
                            const sg_system *system, const sg_sum_style *style) {
    sg_text functions = {0};
    sg_text calls = {0};
    print_mirror(&functions, &calls, mirror, style);
    sg_template_move(values, "mirror_functions", &functions);
    sg_template_move(values, "mirror_calls", &calls);
    sg_template_set(values, "slots", "%d", mirror->slot_count);
    sg_template_set(values, "series_words", "%d", mirror->words.count);

    const int period = outer_period(&system->problem);
    sg_template_set(values, "outer_period", "%d", period);
    long operations = 0;
    for (int row = 0; row < rows->count; row++) {
        const int stride = count_outer(&rows->items[row].word, &system->problem) > 0 ? period : 1;
        operations += (system->unknowns + stride - 1) / stride;
    }
    for (int i = 0; i < mirror->call_count; i++) {
        operations += sg_sums_operations(&mirror->calls[i].sums);
    }
    return operations;
}

/* The multiplications in the source, if each sum is a statement. */
static long count_statements(const sg_sweeps *sweeps, const sg_sum_style *style) {
    long products = 0;
    for (sg_sweep_kind kind = SG_SUFFIX_SWEEP; kind <= SG_DERIVATIVE; kind++) {
        for (int letter = 0; letter < style->operators; letter++) {
            products += sg_sums_operations(&sweeps->sums[kind][letter]);
        }
    }
    return products * (style->is_complex ? 4 : 1);
}

sg_status sg_program_emit(sg_text *text, sg_template *values, const char *name,
                          const sg_forms *rows, const sg_system *system, sg_error *error) {
    sg_sum_style style = {.name = name,
                          .type = sg_template_get(values, "type"),
                          .operators = sg_frame_letters(sg_problem_frame(&system->problem)),
                          .has_lanes = *sg_template_get(values, "has_lanes") != '\0',
                          .is_complex = system->problem.is_complex};
    sg_sweeps sweeps;
    sg_sweeps_init(&sweeps, rows, style.operators, is_direct(system));
    style.is_tabulated = count_statements(&sweeps, &style) > MOST_WRITTEN_PRODUCTS;
    sg_template_flag(values, "tabulated", style.is_tabulated);
    /* It takes longer to compile, so only the code that carries a search gets it. */
    sg_mirror mirror = {0};
    const bool is_mirrored = style.has_lanes && sg_mirror_init(&mirror, rows, system);
    describe_sweeps(values, &sweeps, rows, &system->problem, !is_mirrored, &style);
    describe_powers(values, FLINT_MAX(sweeps.longest_run, mirror.longest_run), &style);
    const long operations = is_mirrored ? describe_mirror(values, &mirror, rows, system, &style)
                                        : count_operations(&sweeps, system);
    sg_template_set(values, "operations", "%ld", operations * (style.is_complex ? 4 : 1));
    sg_template_flag(values, "mirrored", is_mirrored);
    if (is_mirrored) {
        sg_mirror_clear(&mirror);
    }
    sg_sweeps_clear(&sweeps);
    return sg_template_render(text, "kernel/program.c", values, error);
}
