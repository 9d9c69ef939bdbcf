#include "jobs/tune/steps/probes.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "jobs/search/finding_scheme.h"

#include <math.h>
#include <string.h>

enum { NORMS = 24, KEPT_OF_EACH = 6, POOL = NORMS * KEPT_OF_EACH };
enum { MOST_HEAVY_ROWS = 6, SPARE_PROBES = 4, MOST_PROBES = 80 };

/* The searches of all norms together, in rounds. */
static const double probe_effort = 2;

/* A probe with a large error mostly shows the degrees that the fit lacks. */
static const double most_size = 8; /* over the median of the norms' best */

static const double least_leverage = 2;

typedef struct {
    sg_finding *finding;
    double *features;
    double size;
    bool is_taken;
} probe_choice;

typedef struct {
    probe_choice items[POOL];
    int count;
    double largest; /* that may be run */
} probe_pool;

int sg_probes_most(const sg_surrogate_search *search) {
    return FLINT_MIN(search->map.count + SPARE_PROBES, MOST_PROBES);
}

/* As a real problem's: a few combinations of the features matter much, and the rest a little. */
static void init_random_norm(sg_matrix *norm, const sg_surrogate_search *search, sg_random random) {
    const int count = search->map.count;
    const int heavy = 1 + sg_random_below(&random, MOST_HEAVY_ROWS);
    const double next_weight = sg_random_log_uniform(&random, 0.03, 3);
    const double rest = sg_random_log_uniform(&random, 0.01, 0.5);
    sg_matrix_init(norm, heavy + count, count);
    for (int k = 0; k < count; k++) {
        const double weight = k < search->map.leading ? 1 : next_weight;
        for (int row = 0; row < heavy; row++) {
            sg_matrix_row(norm, row)[k] = weight * sg_random_normal(&random);
        }
        sg_matrix_row(norm, heavy + k)[k] = weight * rest * exp(sg_random_normal(&random));
    }
}

static void add_to_pool(probe_pool *pool, const sg_surrogate_search *search,
                        const sg_finding *finding) {
    const size_t bytes = sg_finding_bytes(search->task.system.coefficients);
    sg_table table;
    sg_finding_table(&table, finding, &search->task);
    double *features = sg_features_of(&search->map, &table);
    pool->items[pool->count++] =
        (probe_choice){.finding = memcpy(sg_alloc(1, bytes), finding, bytes),
                       .features = features,
                       .size = sqrt(sg_dot(features, features, search->map.count))};
    sg_table_clear(&table);
}

static void gather(probe_pool *pool, sg_surrogate_search *search, const sg_table *known) {
    const sg_random random = {(uint64_t)search->request->effort.seed};
    double sizes[NORMS];
    int count = 0;
    for (int i = 0; i < NORMS && sg_queue_is_open(search->queue); i++) {
        sg_matrix norm;
        init_random_norm(&norm, search, sg_random_branch(random, (uint64_t)i));
        char name[32];
        snprintf(name, sizeof name, "norm %d", i);
        sg_findings findings;
        const sg_norm_request request = {&norm, name, probe_effort / NORMS,
                                         i % 2 == 0 ? known : NULL, false};
        sg_surrogate_search_run(&findings, search, &request);
        for (int rank = 0; rank < findings.count && rank < KEPT_OF_EACH; rank++) {
            add_to_pool(pool, search, sg_findings_at(&findings, rank));
            if (rank == 0) {
                sizes[count++] = pool->items[pool->count - 1].size;
            }
        }
        sg_findings_clear(&findings);
        sg_matrix_clear(&norm);
    }
    pool->largest = count > 0 ? most_size * sg_median(sizes, count) : 0;
}

static void init_design(sg_matrix *design, sg_surrogate_search *search,
                        const sg_workload *workload) {
    sg_matrix_init_identity(design, search->map.count);
    for (int i = 0; i < search->candidates->count; i++) {
        const sg_tune_candidate *candidate = search->candidates->items[i];
        bool is_run = true;
        for (int k = 0; k < workload->step_count; k++) {
            is_run = is_run && isfinite(sg_error_known(workload->evaluator, candidate,
                                                       workload->steps[k], workload->cases));
        }
        if (is_run && sg_features_examine(&search->map, candidate).is_comparable) {
            sg_design_add(design, sg_features_examine(&search->map, candidate).features);
        }
    }
}

/* Of two that teach as much, the one with the smaller error teaches it more exactly. */
static probe_choice *most_informative(probe_pool *pool, const sg_matrix *design) {
    probe_choice *best = NULL;
    double most = 0;
    for (probe_choice *item = pool->items; item < pool->items + pool->count; item++) {
        if (item->is_taken || item->size > pool->largest) {
            continue;
        }
        const double leverage = sg_design_leverage(design, item->features);
        if (leverage > least_leverage && leverage / item->size > most) {
            most = leverage / item->size;
            best = item;
        }
    }
    return best;
}

static int affordable(const sg_surrogate_search *search, const sg_workload *workload) {
    int done = 0;
    for (int i = 0; i < search->candidates->count; i++) {
        const sg_tune_candidate *candidate = search->candidates->items[i];
        done += candidate->origin.kind == SG_PROBE &&
                !isnan(sg_workload_mean_error(workload, candidate));
    }
    return FLINT_MIN(sg_probes_most(search) - done, sg_budget_schemes_left(search->queue->budget));
}

/* Returns how many it has queued. */
static int queue_probes(probe_pool *pool, sg_surrogate_search *search,
                        const sg_workload *workload) {
    const int most = affordable(search, workload);
    sg_matrix design;
    init_design(&design, search, workload);
    int count = 0;
    for (probe_choice *item = NULL; count < most && !sg_progress_tell(search->queue->progress) &&
                                    (item = most_informative(pool, &design)) != NULL;) {
        item->is_taken = true;
        const sg_tune_candidate *probe = sg_surrogate_search_add(search, item->finding, SG_PROBE);
        if (probe != NULL && isnan(sg_workload_mean_error(workload, probe))) {
            sg_workload_request(workload, probe, false);
            sg_design_add(&design, item->features);
            count++;
        }
    }
    sg_matrix_clear(&design);
    return count;
}

void sg_probes_run(sg_surrogate_search *search, const sg_workload *workload,
                   const sg_tune_candidate *known) {
    sg_queue *queue = search->queue;
    probe_pool pool = {0};
    if (affordable(search, workload) > 0) {
        gather(&pool, search, known != NULL ? &known->scheme.table : NULL);
    }
    /* A probe that fails leaves a gap, which the next batch fills. */
    for (int count = 0;
         sg_queue_is_open(queue) && (count = queue_probes(&pool, search, workload)) > 0;) {
        sg_progress_expect(queue->progress, (count + 6) * queue->budget->each, 4);
        sg_progress_say(queue->progress, "Running %d probe%s", count, count == 1 ? "" : "s");
        sg_queue_flush(queue);
    }
    for (int i = 0; i < pool.count; i++) {
        sg_free(pool.items[i].finding);
        sg_free(pool.items[i].features);
    }
}
