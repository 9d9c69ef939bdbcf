#include "gen/conditions/write.h"

#include "base/memory.h"
#include "gen/conditions/block.h"
#include "gen/conditions/expansion.h"
#include "gen/conditions/formats.h"
#include "gen/template.h"

#include <errno.h>
#include <omp.h>
#include <stdatomic.h>
#include <string.h>

/* The text around the polynomials: templates/conditions/, filled in. */
/* Stands where a list of polynomials goes. */
#define SG_LIST_MARK "\f"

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

static sg_status page_render(sg_text *page, const sg_expansion *expansion,
                             sg_conditions_format format, sg_error *error) {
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

/* Monomials in a block; and blocks in a round, after which a failed write ends the work. */
enum { BLOCK_SIZE = 2048, ROUND_SIZE = 1 << 16 };

enum { STOPPED = -1 };

typedef struct {
    FILE *stream;
    const sg_expansion *expansion;
    const sg_notation *notation;
    sg_stop_check stop;
    bool has_terms;     /* some of the current polynomial are written */
    atomic_int failure; /* errno of the first failed write, or STOPPED */
} writer;

typedef struct {
    int form;
    uint64_t skip;
} block_start;

static void put(writer *out, const char *bytes, size_t length) {
    if (length > 0 && out->failure == 0 && fwrite(bytes, 1, length, out->stream) != length) {
        out->failure = errno != 0 ? errno : EIO;
    }
}

static bool is_last_block(const writer *out, block_start start) {
    return start.skip + BLOCK_SIZE >= out->expansion->monomials[start.form];
}

static void put_block(writer *out, const sg_block *block, block_start start, int first_form) {
    const sg_notation *notation = out->notation;
    sg_text before = {0};
    sg_text after = {0};
    if (start.skip == 0) {
        sg_notation_add(&before, start.form > first_form ? notation->between : NULL);
        if (notation->label.open != NULL) {
            sg_text_printf(&before, "%s%s%s", notation->label.open,
                           sg_form_name(&out->expansion->forms.items[start.form]),
                           notation->label.close);
        }
        sg_notation_add(&before, notation->polynomial.open);
        out->has_terms = false;
    }
    if (block->text.length > 0) {
        sg_block_format_joint(&before, block, !out->has_terms);
        out->has_terms = true;
    }
    if (is_last_block(out, start)) {
        sg_notation_add(&after, out->has_terms ? NULL : notation->zero);
        sg_notation_add(&after, notation->polynomial.close);
    }
    put(out, before.bytes, before.length);
    put(out, block->text.bytes, block->text.length);
    put(out, after.bytes, after.length);
    sg_text_clear(&before);
    sg_text_clear(&after);
}

/* Called by every thread of a team. */
static void put_round(writer *out, const block_start *starts, int count, int first_form) {
    const sg_expansion *expansion = out->expansion;
    sg_block block;
    sg_block_init(&block, expansion->system, out->notation);
    sg_polynomial polynomial = {0};
    int form = -1;
#pragma omp for ordered schedule(dynamic)
    for (int i = 0; i < count; i++) {
        if (out->failure == 0 && omp_get_thread_num() == 0 &&
            out->stop.is_wanted(out->stop.context)) {
            out->failure = STOPPED;
        }
        if (out->failure != 0) {
            continue;
        }
        if (form != starts[i].form) {
            form = starts[i].form;
            sg_polynomial_clear(&polynomial);
            sg_polynomial_init(&polynomial, &expansion->factors, &expansion->forms.items[form]);
        }
        sg_block_reset(&block);
        const sg_term_range range = {starts[i].skip, BLOCK_SIZE, sg_block_add, &block};
        sg_polynomial_terms(&range, &polynomial);
#pragma omp ordered
        put_block(out, &block, starts[i], first_form);
    }
    sg_polynomial_clear(&polynomial);
    sg_block_clear(&block);
}

static void put_polynomials(writer *out, int first_form, int end_form) {
    block_start *starts = SG_NEW(block_start, ROUND_SIZE);
    block_start next = {first_form, 0};
    while (next.form < end_form && out->failure == 0) {
        int count = 0;
        for (; count < ROUND_SIZE && next.form < end_form; count++) {
            starts[count] = next;
            next = is_last_block(out, next) ? (block_start){next.form + 1, 0}
                                            : (block_start){next.form, next.skip + BLOCK_SIZE};
        }
#pragma omp parallel
        {
            put_round(out, starts, count, first_form);
            /* FLINT keeps a store of big integers for each thread. */
            if (omp_get_thread_num() != 0) {
                flint_cleanup();
            }
        }
    }
    sg_free(starts);
}

sg_status sg_expansion_write(FILE *stream, const sg_expansion *expansion,
                             sg_conditions_format format, sg_stop_check stop, sg_error *error) {
    sg_text page = {0};
    sg_status status = page_render(&page, expansion, format, error);
    writer out = {
        .stream = stream, .expansion = expansion, .notation = &sg_notations[format], .stop = stop};
    const int bounds[] = {0, expansion->system->conditions.count, expansion->forms.count};
    const char *rest = sg_text_string(&page);
    for (int list = 0; status == SG_OK && list < 1 + expansion->has_leading; list++) {
        const size_t length = strcspn(rest, SG_LIST_MARK);
        put(&out, rest, length);
        put_polynomials(&out, bounds[list], bounds[list + 1]);
        rest += length + strspn(rest + length, SG_LIST_MARK);
    }
    if (status == SG_OK) {
        put(&out, rest, strlen(rest));
    }
    if (out.failure == STOPPED) {
        status = SG_FAIL(error, SG_NEGATIVE, "stopped before all conditions were written");
    } else if (out.failure != 0) {
        status = SG_FAIL(error, SG_ENVIRONMENT, "cannot write the conditions: %s",
                         strerror(out.failure));
    }
    sg_text_clear(&page);
    return status;
}
