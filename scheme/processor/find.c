#include "scheme/processor/find.h"

#include "algebra/measure/measure_matrix.h"
#include "algebra/measure/norm.h"
#include "algebra/words/series.h"
#include "base/memory.h"
#include "scheme/analysis/rounding.h"
#include "scheme/processor/fit.h"
#include "scheme/scheme.h"
#include "scheme/shape.h"

#include <complex.h>
#include <float.h>
#include <string.h>

/* The change of variables that a processor imitates. */
/* The part of Z that cancels most of a product's error past an order. A new array. */
static sg_complex *new_generator(const sg_series *product, const sg_structure *structure, int order,
                                 sg_measure_kind measure) {
    sg_norms norms;
    sg_norms_init(&norms, &(sg_measure){measure, 0}, &(sg_error_kind){structure, 2, order, true});
    const sg_forms *forms = &norms.leading.forms;
    sg_complex *generator = SG_NEW(sg_complex, 1 << order);
    double *words = SG_NEW(double, 1 << order);
    double *values = SG_NEW(double, forms->count);
    for (int is_imaginary = 0; is_imaginary < 2; is_imaginary++) {
        for (int i = 0; i < forms->count; i++) {
            const sg_complex residual = sg_series_form(product, &forms->items[i]) - 1;
            values[i] = is_imaginary ? cimag(residual) : creal(residual);
        }
        sg_norm_remove(words, &norms.leading, values);
        for (int i = 0; i < 1 << order; i++) {
            generator[i] += is_imaginary ? words[i] * (sg_complex)I : words[i];
        }
    }
    sg_free(values);
    sg_free(words);
    sg_norms_clear(&norms);
    return generator;
}

/* Initializes exp(Z) through one degree past the order, for a core that has this effective
 * order. Of its leading error, that leaves the least in the measure, which must be defined. */
static void ideal_processor_init(sg_series *ideal, const sg_table *core, int order,
                                 sg_measure_kind measure) {
    sg_complex *entries = SG_NEW(sg_complex, sg_table_entries(core));
    for (int i = 0; i < sg_table_entries(core); i++) {
        entries[i] = sg_number_value(&core->coefficients[i]);
    }
    sg_series product;
    sg_series_init_product(&product, order + 1, entries, sg_table_frame(core));
    sg_free(entries);
    sg_series_init_one(ideal, order + 1);
    const sg_structure structure = {.kind = core->structure.kind, .is_processed = true};
    for (int length = 2; length <= order; length += 2) {
        sg_complex *generator = new_generator(&product, &structure, length, measure);
        sg_series_exp(&product, generator, length, -1, false);
        sg_series_exp(&product, generator, length, 1, true);
        sg_series_exp(ideal, generator, length, 1, true);
        sg_free(generator);
    }
    sg_series_clear(&product);
}

enum { LENGTHS = 4, MOST_FAILURES = 12, MANY_CONDITIONS = 30 };

/* A longer processor is tried while the steps are larger. */
static const double small_step = 0.75;

typedef struct {
    sg_complex steps[SG_MAX_COEFFICIENTS];
    int stages;
    double objective;
} candidate;

static sg_status goal_init(sg_fit_goal *goal, const sg_table *core, int order,
                           sg_measure_kind measure, sg_error *error) {
    const sg_structure plain = {.kind = core->structure.kind};
    *goal = (sg_fit_goal){.degree = order + 1,
                          .complex_rows = ~sg_shape_find(NULL, core, 0).real_rows & 3U};
    SG_TRY(sg_measure_matrix(&goal->norm, &(sg_measure){sg_structure_measure(&plain), 0},
                             &(sg_error_kind){&plain, 2, order, false}, error));
    sg_order_conditions(&goal->forms, &plain, 2, 0, order);
    goal->conditions = goal->forms.count;
    sg_error_forms(&goal->forms, &plain, 2, order, 1);
    sg_series ideal;
    ideal_processor_init(&ideal, core, order, measure);
    goal->targets = SG_NEW(sg_complex, goal->forms.count);
    for (int i = 0; i < goal->forms.count; i++) {
        goal->targets[i] = sg_series_form(&ideal, &goal->forms.items[i]);
    }
    sg_series_clear(&ideal);
    return SG_OK;
}

static void goal_clear(sg_fit_goal *goal) {
    sg_forms_clear(&goal->forms);
    sg_free(goal->targets);
    sg_matrix_clear(&goal->norm);
}

/* A quarter more unknowns than conditions leaves room to make the steps small. */
static int first_length(const sg_fit_goal *goal) {
    return goal->conditions * 5 / (sg_fit_has_one_real_row(goal) ? 6 : 8) + 1;
}

static void try_length(candidate *best, int stages, const sg_fit_goal *goal, int starts) {
    const sg_random random = {(uint64_t)stages};
    for (int start = 0, found = 0; found < starts && start - found < MOST_FAILURES; start++) {
        candidate tried = {.stages = stages};
        tried.objective =
            sg_fit_product(tried.steps, stages, goal, sg_random_branch(random, (uint64_t)start));
        found += isfinite(tried.objective) != 0;
        *best = tried.objective < best->objective ? tried : *best;
    }
}

static bool is_good(const candidate *found) {
    double largest = 0;
    for (int i = 0; i < 2 * found->stages; i++) {
        largest = fmax(largest, cabs(found->steps[i]));
    }
    return found->stages > 0 && largest <= small_step;
}

/* With more digits than a coarse core, it would make that look finer than it is. */
static void set_processor(sg_scheme *scheme, const candidate *found) {
    sg_structure structure = scheme->table.structure;
    structure.is_processed = false;
    sg_table_init_under(&scheme->processor, 2, found->stages, &structure);
    const int digits = sg_table_digits(&scheme->table);
    acb_t step;
    acb_init(step);
    for (int i = 0; i < 2 * found->stages; i++) {
        acb_set_d_d(step, creal(found->steps[i]), cimag(found->steps[i]));
        sg_number_set_acb(&scheme->processor.coefficients[i], step,
                          digits > 0 ? FLINT_MIN(digits, DBL_DECIMAL_DIG) : DBL_DECIMAL_DIG);
    }
    acb_clear(step);
}

static int room_beside(int core_stages) {
    return (SG_MAX_STAGES - sg_whole_stages(core_stages, 0)) / 2;
}

sg_status sg_processor_check_room(int core_stages, sg_structure_kind kind, int order,
                                  sg_error *error) {
    sg_forms conditions = {0};
    sg_order_conditions(&conditions, &(sg_structure){.kind = kind}, 2, 0, order);
    const int least = (conditions.count + 1) / 2;
    sg_forms_clear(&conditions);
    if (room_beside(core_stages) < least) {
        return SG_FAIL(
            error, SG_INVALID,
            "at effective order %d a processor needs at least %d stages, and with it and "
            "its inverse a scheme may have %d; take a kernel of at most %d stages",
            order, least, SG_MAX_STAGES, SG_MAX_STAGES - sg_whole_stages(0, least));
    }
    return SG_OK;
}

sg_status sg_processor_find(sg_scheme *scheme, const sg_processor_request *request,
                            sg_error *error) {
    const sg_table *core = &scheme->table;
    if (scheme->order < 2) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "a processor is found only for an effective order of 2 or more");
    }
    SG_TRY(sg_processor_check_room(core->stages, core->structure.kind, scheme->order, error));
    sg_fit_goal goal;
    SG_TRY(goal_init(&goal, core, scheme->order, request->measure, error));
    const int room = room_beside(core->stages);
    candidate best = {.objective = INFINITY};
    const int starts =
        goal.conditions > MANY_CONDITIONS ? (request->starts + 2) / 3 : request->starts;
    int stages = FLINT_MIN(first_length(&goal), room);
    for (int i = 0; i < LENGTHS && stages <= room && !is_good(&best); i++) {
        try_length(&best, stages, &goal, starts);
        stages += 1 + stages / 8;
    }
    goal_clear(&goal);
    if (best.stages == 0) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "no processor was found for this kernel, which leaves room for one of %d "
                       "stages; one that is shorter or has smaller steps is easier to process",
                       room);
    }
    set_processor(scheme, &best);
    return SG_OK;
}
