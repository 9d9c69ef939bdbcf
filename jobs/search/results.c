#include "jobs/search/results.h"

#include "base/file.h"
#include "base/memory.h"
#include "jobs/refine.h"
#include "jobs/search/naming.h"
#include "runtime/campaign/store.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/pair_facts.h"
#include "scheme/processor/find.h"
#include "scheme/scheme_json.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <math.h>
#include <string.h>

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
    const double bound = task->wish.restrictions.bound;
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
    if (task->wish.pair_kind == SG_PAIR_NONE) {
        sg_text name = {0};
        sg_name_problem(&name, &task->system.problem, &task->wish);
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
    scheme->pair_kind = task->wish.pair_kind;
    scheme->pair_order = task->system.problem.order;
    init_table(&scheme->pair, finding, task, rounding);
    if (scheme->table.structure.has_gradient) {
        sg_table_set_structure(&scheme->pair, &scheme->table.structure);
    }
    sg_pair_label(scheme);
}

int sg_result_cost(const sg_result *result) {
    const sg_scheme *scheme = &result->scheme;
    if (scheme->pair_kind == SG_PAIR_NONE) {
        return sg_table_merged_cost(&scheme->table);
    }
    int cost = 0;
    for (int i = sg_table_shared(&scheme->table, &scheme->pair); i < sg_table_size(&scheme->pair);
         i++) {
        cost += !sg_number_is_zero(&scheme->pair.coefficients[i]);
    }
    return cost;
}

/* A dearer partner with less error is nearer to the scheme itself, and no better an estimator. */
bool sg_result_is_better(const sg_result *result, const sg_result *other) {
    if (result->scheme.pair_kind != SG_PAIR_NONE &&
        sg_result_cost(result) != sg_result_cost(other)) {
        return sg_result_cost(result) < sg_result_cost(other);
    }
    return result->objective < other->objective * (1 - 1e-6);
}

const sg_table *sg_result_table(const sg_result *result) {
    return result->scheme.pair_kind != SG_PAIR_NONE ? &result->scheme.pair : &result->scheme.table;
}

void sg_result_measure(sg_result *result) {
    const sg_table *table = sg_result_table(result);
    const sg_order reached = sg_table_order(table, 0);
    result->order = reached.order;
    result->lem = reached.lem;
    result->next_term = sg_table_next_term(table, reached.order);
    *(table == &result->scheme.pair ? &result->scheme.pair_order : &result->scheme.order) =
        reached.order;
    for (int i = 0; i < sg_table_size(table); i++) {
        const sg_number *step = &table->coefficients[i];
        result->largest_step =
            fmax(result->largest_step, hypot(sg_number_re(step), sg_number_im(step)));
    }
}

/* Refinement does this better, for the schemes that get it. */
static void set_kappa(sg_scheme *scheme) {
    if (scheme->pair_kind == SG_PAIR_MILNE && scheme->kappa == NULL) {
        const sg_pair_facts facts = sg_pair_examine(scheme, scheme->order, scheme->pair_order, 0);
        if (facts.fault == NULL) {
            scheme->kappa = sg_numbers_new(1);
            sg_number_set_double(scheme->kappa, creal(facts.kappa), cimag(facts.kappa));
        }
    }
}

static bool has_higher_order(const sg_finding *finding, const sg_task *task) {
    return task->wish.pair_kind == SG_PAIR_NONE && finding->objective == 0;
}

/* For the order that the scheme claims, if it is a bare kernel. */
static sg_status add_processor(sg_scheme *scheme, const sg_task *task, int starts,
                               sg_error *error) {
    const sg_processor_wish wish = {task->wish.measure.kind, starts};
    return sg_scheme_is_bare_kernel(scheme) && scheme->order <= SG_MAX_EFFECTIVE_ORDER
               ? sg_processor_find(scheme, &wish, error)
               : SG_OK;
}

/* Replaces the scheme if that succeeds. */
static bool refine_from(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                        double rounding, int order, sg_error *reason) {
    const sg_refinement wanted = {.digits = SG_RESULT_DIGITS,
                                  .gate = {order, rounding > usual_rounding ? 10 * rounding : 0},
                                  .bound = task->wish.restrictions.bound};
    sg_scheme tried;
    init_scheme(&tried, finding, task, rank, rounding);
    tried.order = order > 0 ? order : tried.order;
    if (add_processor(&tried, task, SG_PROCESSOR_STARTS, reason) != SG_OK ||
        sg_scheme_refine(&tried, &wanted, NULL, reason) != SG_OK) {
        sg_scheme_clear(&tried);
        return false;
    }
    sg_scheme_clear(scheme);
    *scheme = tried;
    return true;
}

static bool refine_to_order(sg_scheme *scheme, const sg_finding *finding, const sg_task *task,
                            int rank, int order, sg_error *reason) {
    bool is_refined = refine_from(scheme, finding, task, rank, usual_rounding, order, reason);
    for (int i = 0; !is_refined && i < SG_COUNT(singular_roundings); i++) {
        sg_error ignored;
        is_refined =
            refine_from(scheme, finding, task, rank, singular_roundings[i], order, &ignored);
    }
    return is_refined;
}

void sg_finding_table(sg_table *table, const sg_finding *finding, const sg_task *task) {
    init_table(table, finding, task, usual_rounding);
}

bool sg_finding_refine(sg_scheme *scheme, const sg_finding *finding, const sg_task *task) {
    sg_error ignored;
    return refine_to_order(scheme, finding, task, 0, 0, &ignored);
}

static void refine(sg_results *results, sg_scheme *scheme, const sg_finding *finding,
                   const sg_task *task, int rank) {
    const sg_problem *problem = &task->system.problem;
    sg_error reason;
    if (has_higher_order(finding, task)) {
        const int next = problem->order + (sg_problem_is_symmetric(problem) ? 2 : 1);
        const int found = sg_table_order(&scheme->table, 0).order;
        if (refine_to_order(scheme, finding, task, rank, found > next ? found : next, &reason)) {
            return;
        }
    }
    if (!refine_to_order(scheme, finding, task, rank, 0, &reason)) {
        sg_error_set(
            &results->caveat,
            "The best scheme has only the digits of a double, and may be no exact solution: %s",
            reason.message);
    }
}

/* The search judges by the independent conditions alone. Where those are nearly singular, a point
 * can pass that misses the others and lies near no exact scheme. */
static bool has_order(const sg_table *table, const sg_finding *finding, const sg_task *task) {
    (void)finding;
    const int order = task->system.problem.order;
    return sg_table_order_up_to(table, order, 0).order == order;
}

/* A kernel that has the next order, or nearly, with no unknown to spare. Its error is huge. */
static bool is_no_accident(const sg_table *table, const sg_finding *finding, const sg_task *task) {
    return sg_table_next_term(table, task->system.problem.order) <
           fmax(1e4 * finding->objective, 10);
}

typedef bool finding_test(const sg_table *table, const sg_finding *finding, const sg_task *task);

/* Looks at enough to keep `wanted`. The findings stay as they are if the result is 0. */
static int keep_passing(sg_findings *findings, finding_test *passes, const sg_task *task,
                        int64_t wanted) {
    int kept = 0;
    for (int rank = 0; rank < findings->count; rank++) {
        const sg_finding *finding = sg_findings_at(findings, rank);
        sg_table table = {0};
        if (kept < wanted) {
            init_table(&table, finding, task, usual_rounding);
        }
        if (kept >= wanted || passes(&table, finding, task)) {
            memmove(sg_findings_at(findings, kept++), finding,
                    sg_finding_bytes(findings->coefficients));
        }
        sg_table_clear(&table);
    }
    return kept;
}

static void drop_impostors(sg_findings *findings, const sg_task *task, int64_t wanted) {
    if (task->system.problem.structure.is_processed && task->wish.measure.step == 0) {
        const int kept = keep_passing(findings, is_no_accident, task, wanted);
        findings->count = kept > 0 ? kept : findings->count;
    }
    findings->count = keep_passing(findings, has_order, task, wanted);
}

/* Refining a singular point moves it, so the LEM is that of the table as it is shown. */
static double objective_of(const sg_result *result, const sg_finding *finding,
                           const sg_task *task) {
    const sg_wish *wish = &task->wish;
    if (wish->measure.step > 0 || wish->pair_kind == SG_PAIR_MILNE) {
        return finding->objective;
    }
    if (result->order > task->system.problem.order) {
        return 0;
    }
    const sg_structure *structure = &task->system.problem.structure;
    return wish->measure.kind == sg_structure_measure(structure) && structure->small == 0
               ? result->lem
               : finding->objective;
}

void sg_results_init(sg_results *results, const sg_campaign *campaign, const sg_task *task,
                     int first, int count) {
    sg_findings findings;
    sg_campaign_findings(&findings, campaign);
    drop_impostors(&findings, task, (int64_t)first + count);
    count = count < findings.count - first ? count : findings.count - first;
    *results = (sg_results){.title = sg_name_title(&task->system.problem, &task->wish),
                            .measure = task->wish.measure,
                            .starts = sg_campaign_starts(campaign),
                            .islands = sg_campaign_islands(campaign),
                            .distinct = findings.count,
                            .count = count > 0 ? count : 0};
    results->items = SG_NEW(sg_result, results->count);
    for (int i = 0; i < results->count; i++) {
        const sg_finding *finding = sg_findings_at(&findings, first + i);
        sg_result *result = &results->items[i];
        init_scheme(&result->scheme, finding, task, first + i, usual_rounding);
        if (i == 0) {
            refine(results, &result->scheme, finding, task, first);
        }
        sg_error reason;
        if (add_processor(&result->scheme, task, 1, &reason) != SG_OK && i == 0) {
            results->caveat = reason;
        }
        sg_result_measure(result);
        set_kappa(&result->scheme);
        result->objective = objective_of(result, finding, task);
        result->hits = finding->hits;
        result->islands = finding->islands < results->islands ? finding->islands : results->islands;
    }
    sg_findings_clear(&findings);
}

sg_status sg_results_of_stored(sg_results *results, const sg_campaign *campaign,
                               const char *directory, int first, int count, sg_error *error) {
    const sg_subject *subject = &campaign->subject;
    sg_task task;
    sg_status status =
        sg_task_init(&task, subject->problem, subject->options, subject->parent, error);
    if (status == SG_OK) {
        if (task.subject.coefficients == subject->coefficients) {
            sg_results_init(results, campaign, &task, first, count);
        } else {
            status = SG_FAIL(error, SG_INVALID, "its schemes do not fit its problem");
        }
        sg_task_clear(&task);
    }
    if (status != SG_OK) {
        sg_error_prefix(error, "%s/campaign.db is damaged", directory);
    }
    return status;
}

sg_status sg_results_read(sg_results *results, const char *directory, int first, int count,
                          sg_error *error) {
    sg_campaign campaign = {0};
    SG_TRY(sg_store_read(&campaign, directory, error));
    const sg_status status =
        sg_results_of_stored(results, &campaign, directory, first, count, error);
    sg_campaign_clear(&campaign);
    return status;
}

void sg_results_clear(sg_results *results) {
    for (int i = 0; i < results->count; i++) {
        sg_scheme_clear(&results->items[i].scheme);
    }
    sg_free(results->items);
    sg_free(results->title);
    *results = (sg_results){0};
}

/* As in `check`, "lem" is for general operators, and a structure's own measure has its own key. */
static void add_measures(json_t *object, const sg_table *table, double own) {
    const sg_table general = sg_table_view(table, SG_ANY_OPERATORS);
    if (table->structure.kind != SG_ANY_OPERATORS || table->structure.is_processed) {
        json_object_set_new(object, "lem", sg_json_figure(sg_table_order(&general, 0).lem));
    }
    json_object_set_new(object, sg_structure_measure_key(&table->structure), sg_json_figure(own));
}

json_t *sg_result_to_file(const sg_result *result) {
    json_t *object = sg_scheme_to_json(&result->scheme);
    json_t *pair = json_object_get(object, "pair");
    if (pair != NULL) {
        add_measures(object, &result->scheme.table, sg_table_order(&result->scheme.table, 0).lem);
        json_object_set_new(pair, "objective", sg_json_figure(result->objective));
    }
    add_measures(pair != NULL ? pair : object, sg_result_table(result), result->lem);
    json_object_set_new(object, "objective", sg_json_figure(result->objective));
    return object;
}

sg_status sg_result_write_best(const char *directory, const sg_result *result, sg_error *error) {
    json_t *object = sg_result_to_file(result);
    sg_text content = {0};
    sg_json_format(&content, object);
    char *path = sg_format("%s/best.json", directory);
    const sg_status status = sg_file_write(path, &content, error);
    sg_free(path);
    sg_text_clear(&content);
    json_decref(object);
    return status;
}

int sg_result_mock_gradient(const sg_result *result) {
    const sg_table *table = &result->scheme.table;
    const bool may_imitate =
        table->structure.kind == SG_RKN && result->scheme.pair_kind == SG_PAIR_NONE;
    for (int i = SG_KICK_ROW; may_imitate && i + 2 < sg_table_size(table); i += 2) {
        const sg_complex first = sg_number_value(&table->coefficients[i]);
        const sg_complex second = sg_number_value(&table->coefficients[i + 2]);
        const double size = fmin(cabs(first), cabs(second));
        const bool is_tiny = cabs(sg_number_value(&table->coefficients[i + 1])) < 0.05 * size;
        if (size > 1 && is_tiny && cabs(first + second) < size) {
            return i;
        }
    }
    return -1;
}
