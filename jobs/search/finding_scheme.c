#include "jobs/search/finding_scheme.h"

#include "base/memory.h"
#include "jobs/refine.h"
#include "jobs/search/naming.h"
#include "scheme/analysis/large_steps.h"
#include "scheme/analysis/order.h"
#include "scheme/processor/find.h"

#include <math.h>

/* The solver leaves a part within rounding of the zero or the bound that it rests on. Where the
 * conditions are singular, it gets only within a root of that; and it is content with a higher
 * order once the error is below the model's zero. */
static const double usual_rounding = 1e-13;
static const double singular_roundings[] = {1e-6, 3e-5, 1e-3};

static double snapped(double part, double bound, double rounding) {
    if (fabs(part) < rounding) {
        return 0;
    }
    return bound > 0 && fabs(part) > bound - rounding ? copysign(bound, part) : part;
}

static void init_table(sg_table *table, const sg_finding *finding, const sg_task *task,
                       double rounding) {
    const sg_problem *problem = &task->system.problem;
    const double bound = task->criteria.restrictions.bound;
    sg_structure structure = problem->structure;
    structure.small = 0;
    sg_table_init_under(table, problem->operators, problem->stages, &structure);
    for (int i = 0; i < sg_table_entries(table); i++) {
        if (sg_system_unknowns_in(&task->system, i) == 0) {
            sg_number_set(&table->coefficients[i], &task->system.offsets[i]);
        } else {
            sg_number_set_double(&table->coefficients[i],
                                 snapped(finding->coefficients[2 * i], bound, rounding),
                                 snapped(finding->coefficients[2 * i + 1], bound, rounding));
        }
    }
}

void sg_pair_label(sg_scheme *scheme) {
    const char *kind = sg_pair_kind_names[scheme->pair_kind - 1];
    char *name = sg_format("%s-%s", scheme->name != NULL ? scheme->name : "pair", kind);
    sg_free(scheme->name);
    scheme->name = name;
    if (scheme->credit != NULL && scheme->pair_kind != SG_PAIR_ADJOINT) {
        char *credit = sg_format("%s" SG_PAIR_CREDIT " found with splitgen", scheme->credit);
        sg_free(scheme->credit);
        scheme->credit = credit;
    }
}

static void init_scheme(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                        double rounding) {
    if (task->criteria.pair_kind == SG_PAIR_NONE) {
        sg_text name = {0};
        sg_name_problem(&name, &task->system.problem, &task->criteria);
        if (rank > 0) {
            sg_text_printf(&name, "-no%d", rank + 1);
        }
        *scheme = (sg_scheme){.name = sg_text_take(&name),
                              .credit = sg_strdup("found with splitgen"),
                              .order = task->system.problem.order};
        init_table(&scheme->table, finding, task, rounding);
        return;
    }
    sg_scheme_init_copy(scheme, &task->parent);
    scheme->pair_kind = task->criteria.pair_kind;
    scheme->pair_order = task->system.problem.order;
    init_table(&scheme->pair, finding, task, rounding);
    if (scheme->table.structure.has_gradient) {
        sg_table_set_structure(&scheme->pair, &scheme->table.structure);
    }
    sg_pair_label(scheme);
}

/* A bare core gets a processor for the order that it has, which can be above the one that it
 * claims; failing that, for the latter. */
static sg_status add_processor(sg_scheme *scheme, const sg_task *task, int starts,
                               sg_error *error) {
    const int claimed = scheme->order;
    if (!sg_scheme_is_bare_core(scheme) || claimed > SG_MAX_EFFECTIVE_ORDER) {
        return SG_OK;
    }
    const sg_processor_request criteria = {task->criteria.measure.kind, starts};
    scheme->order = sg_table_order_up_to(&scheme->table, SG_MAX_ORDER, 0).order;
    const bool is_found =
        scheme->order > claimed && sg_processor_find(scheme, &criteria, error) == SG_OK;
    scheme->order = claimed;
    return is_found ? SG_OK : sg_processor_find(scheme, &criteria, error);
}

/* A partner that has reached a higher order, or the scheme's own error, may estimate nothing. */
static sg_status check_estimate(const sg_scheme *scheme, sg_error *error) {
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return SG_OK;
    }
    sg_orders orders;
    SG_TRY(sg_required_order_check(&orders, scheme, &(sg_required_order){0}, error));
    return sg_required_order_check_pair(&orders, scheme, &(sg_required_order){0}, error);
}

/* The search looks at a coarser grid of step sizes than `check` does, and refinement may lose a
 * double root. */
static sg_status check_energy(const sg_table *table, const sg_finding *finding,
                              const sg_measure *measure, sg_error *error) {
    const double rounding = 1e-20;
    if (measure->kind == SG_ENERGY &&
        !(sg_table_energy_error(table, measure->step) < 1.01 * finding->objective + rounding)) {
        return SG_FAIL(error, SG_NEGATIVE, "with more digits, its energy error is larger");
    }
    return SG_OK;
}

/* Replaces the scheme if that succeeds. */
static bool refine_from(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                        double rounding, sg_required_order required, sg_error *reason) {
    const sg_refinement wanted = {.digits = SG_RESULT_DIGITS,
                                  .required = required,
                                  .bound = task->criteria.restrictions.bound};
    sg_scheme tried;
    init_scheme(&tried, finding, task, rank, rounding);
    tried.order = required.order > 0 ? required.order : tried.order;
    if (add_processor(&tried, task, SG_PROCESSOR_STARTS, reason) != SG_OK ||
        sg_scheme_refine(&tried, &wanted, NULL, reason) != SG_OK ||
        check_estimate(&tried, reason) != SG_OK ||
        check_energy(&tried.table, finding, &task->criteria.measure, reason) != SG_OK) {
        sg_scheme_clear(&tried);
        return false;
    }
    sg_scheme_clear(scheme);
    *scheme = tried;
    return true;
}

static bool refine_to_order(sg_scheme *scheme, const sg_finding *finding, const sg_task *task,
                            int rank, int order, sg_error *reason) {
    bool is_refined = refine_from(scheme, finding, task, rank, usual_rounding,
                                  (sg_required_order){order, 0}, reason);
    for (int i = 0; !is_refined && i < SG_COUNT(singular_roundings); i++) {
        sg_error ignored;
        is_refined = refine_from(scheme, finding, task, rank, singular_roundings[i],
                                 (sg_required_order){order, 10 * singular_roundings[i]}, &ignored);
    }
    return is_refined;
}

void sg_finding_table(sg_table *table, const sg_finding *finding, const sg_task *task) {
    init_table(table, finding, task, usual_rounding);
}

/* Ill-conditioned conditions can leave a scheme with too few digits to show its order. */
static bool refine_near_miss(sg_scheme *scheme, const sg_finding *finding, const sg_task *task,
                             int rank) {
    const double nearly = 1e-6;
    sg_error ignored;
    return scheme->pair_kind == SG_PAIR_NONE && !scheme->table.structure.is_processed &&
           sg_scheme_order_up_to(scheme, scheme->order) < scheme->order &&
           sg_table_order_up_to(&scheme->table, scheme->order, nearly).order == scheme->order &&
           refine_from(scheme, finding, task, rank, usual_rounding, (sg_required_order){0, nearly},
                       &ignored);
}

bool sg_finding_passes_check(const sg_finding *finding, const sg_task *task) {
    sg_scheme scheme;
    init_scheme(&scheme, finding, task, 0, usual_rounding);
    sg_error ignored;
    const bool passes =
        scheme.pair_kind == SG_PAIR_NONE
            ? sg_scheme_order_up_to(&scheme, scheme.order) == scheme.order &&
                  check_energy(&scheme.table, finding, &task->criteria.measure, &ignored) == SG_OK
            : check_estimate(&scheme, &ignored) == SG_OK;
    const bool is_sound = passes || refine_near_miss(&scheme, finding, task, 0);
    sg_scheme_clear(&scheme);
    return is_sound;
}

bool sg_finding_refine(sg_scheme *scheme, const sg_finding *finding, const sg_task *task) {
    sg_error ignored;
    return refine_to_order(scheme, finding, task, 0, 0, &ignored);
}

/* A norm of zero shows a higher order than was asked for. */
static bool refine_best(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                        sg_error *reason) {
    const sg_problem *problem = &task->system.problem;
    if (task->criteria.pair_kind == SG_PAIR_NONE && finding->objective == 0 &&
        task->criteria.measure.kind != SG_ENERGY) {
        const int next = problem->order + (sg_problem_is_symmetric(problem) ? 2 : 1);
        const int found = sg_table_order(&scheme->table, 0).order;
        if (refine_to_order(scheme, finding, task, rank, found > next ? found : next, reason)) {
            return true;
        }
    }
    return refine_to_order(scheme, finding, task, rank, 0, reason);
}

void sg_finding_scheme(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                       sg_error *caveat) {
    init_scheme(scheme, finding, task, rank, usual_rounding);
    sg_error reason;
    if (!refine_near_miss(scheme, finding, task, rank) && caveat != NULL &&
        !refine_best(scheme, finding, task, rank, &reason)) {
        sg_error_set(
            caveat,
            "The best scheme has only the digits of a double, and may be no exact solution: %s",
            reason.message);
    }
    if (add_processor(scheme, task, 1, &reason) != SG_OK && caveat != NULL) {
        *caveat = reason;
    }
    /* A processor magnifies what its core misses, so doubles may be too few for the product. */
    if (sg_scheme_has_processor(scheme) &&
        sg_scheme_order_up_to(scheme, scheme->order) < scheme->order &&
        !refine_to_order(scheme, finding, task, rank, 0, &reason)) {
        sg_table_clear(&scheme->processor);
    }
}
