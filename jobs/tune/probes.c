#include "jobs/tune/probes.h"

#include "base/memory.h"
#include "base/random.h"
#include "jobs/search/results.h"
#include "jobs/tune/pace.h"
#include "runtime/tune/design.h"
#include "runtime/tune/errors.h"
#include "runtime/tune/fit.h"
#include "runtime/tune/queue.h"

#include <math.h>
#include <string.h>

enum { NORMS = 24, KEPT_OF_EACH = 6, POOL = NORMS * KEPT_OF_EACH };
enum { MOST_HEAVY_ROWS = 6, SPARE_PROBES = 4, MOST_PROBES = 80 };

/* The searches of all norms together, in rounds. */
static const double effort = 2;

/* A probe with a large error mostly shows the degrees that the fit lacks. */
static const double most_size = 8; /* over the median of the norms' best */

static const double least_leverage = 2;

typedef struct {
    sg_finding *finding;
    double *features;
    double size;
    bool is_taken;
} prospect;

typedef struct {
    prospect items[POOL];
    int count;
    double largest; /* that may be run */
} prospects;

int sg_probes_most(const sg_scout *scout) {
    return FLINT_MIN(scout->features + SPARE_PROBES, MOST_PROBES);
}

/* As a real problem's: a few combinations of the features matter much, and the rest a little. */
static void init_random_norm(sg_matrix *norm, const sg_scout *scout, sg_random random) {
    const int count = scout->features;
    const int heavy = 1 + sg_random_below(&random, MOST_HEAVY_ROWS);
    const double next_weight = sg_random_log_uniform(&random, 0.03, 3);
    const double rest = sg_random_log_uniform(&random, 0.01, 0.5);
    sg_matrix_init(norm, heavy + count, count);
    for (int k = 0; k < count; k++) {
        const double weight = k < scout->leading ? 1 : next_weight;
        for (int row = 0; row < heavy; row++) {
            sg_matrix_row(norm, row)[k] = weight * sg_random_normal(&random);
        }
        sg_matrix_row(norm, heavy + k)[k] = weight * rest * exp(sg_random_normal(&random));
    }
}

static void add_prospect(prospects *pool, const sg_scout *scout, const sg_finding *finding) {
    const size_t bytes = sg_finding_bytes(scout->task.system.coefficients);
    sg_table table;
    sg_finding_table(&table, finding, &scout->task);
    double *features = sg_scout_features(scout, &table);
    pool->items[pool->count++] =
        (prospect){.finding = memcpy(sg_alloc(1, bytes), finding, bytes),
                   .features = features,
                   .size = sqrt(sg_dot(features, features, scout->features))};
    sg_table_clear(&table);
}

static sg_status gather(prospects *pool, sg_scout *scout, const sg_table *known, sg_error *error) {
    const sg_random random = {(uint64_t)scout->lab->request->effort.seed};
    double sizes[NORMS];
    int count = 0;
    sg_status status = SG_OK;
    for (int i = 0; i < NORMS && status == SG_OK; i++) {
        sg_matrix norm;
        init_random_norm(&norm, scout, sg_random_branch(random, (uint64_t)i));
        char name[32];
        snprintf(name, sizeof name, "norm %d", i);
        sg_findings findings;
        const sg_quest quest = {&norm, name, effort / NORMS, i % 2 == 0 ? known : NULL, false};
        status = sg_scout_search(&findings, scout, &quest, error);
        for (int rank = 0; status == SG_OK && rank < findings.count && rank < KEPT_OF_EACH;
             rank++) {
            add_prospect(pool, scout, sg_findings_at(&findings, rank));
            if (rank == 0) {
                sizes[count++] = pool->items[pool->count - 1].size;
            }
        }
        sg_findings_clear(&findings);
        sg_matrix_clear(&norm);
    }
    pool->largest = count > 0 ? most_size * sg_median(sizes, count) : 0;
    return status;
}

static void init_design(sg_design *design, sg_scout *scout) {
    const sg_lab *lab = scout->lab;
    sg_design_init(design, scout->features);
    for (int i = 0; i < lab->entrants.count; i++) {
        sg_entrant *entrant = lab->entrants.items[i];
        bool is_run = true;
        for (int k = 0; k < lab->request->step_count; k++) {
            is_run = is_run && isfinite(sg_plain_error(lab, entrant, sg_fitted_course(lab, k)));
        }
        if (is_run) {
            sg_scout_examine(scout, entrant);
        }
        if (is_run && entrant->is_comparable) {
            sg_design_add(design, entrant->features);
        }
    }
}

/* Of two that teach as much, the one with the smaller error teaches it more exactly. */
static prospect *most_telling(prospects *pool, const sg_design *design) {
    prospect *best = NULL;
    double most = 0;
    for (prospect *item = pool->items; item < pool->items + pool->count; item++) {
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

/* Returns how many it has ordered. */
static int order_probes(prospects *pool, sg_scout *scout, int most) {
    sg_lab *lab = scout->lab;
    sg_design design;
    init_design(&design, scout);
    int count = 0;
    for (prospect *item = NULL;
         count < most && !sg_pace_tell(lab) && (item = most_telling(pool, &design)) != NULL;) {
        item->is_taken = true;
        const sg_entrant *probe = sg_scout_enter(scout, item->finding, SG_PROBE);
        if (probe != NULL && isnan(sg_fitted_ratio(lab, probe))) {
            sg_order_fitted(lab, probe, false);
            sg_design_add(&design, item->features);
            count++;
        }
    }
    sg_design_clear(&design);
    return count;
}

/* Where runs are short, about half are kept for the rounds, which probe where it matters. */
static int affordable(const sg_scout *scout) {
    const sg_lab *lab = scout->lab;
    const int done = sg_lab_count_role(lab, SG_PROBE);
    const int schemes =
        done + sg_lab_count_role(lab, SG_CANDIDATE) + sg_orders_left(lab) / sg_lab_runs_each(lab);
    const int share = FLINT_MAX(schemes / 2, schemes - 10);
    return FLINT_MIN(FLINT_MIN(share, sg_probes_most(scout)) - done,
                     sg_orders_left(lab) / sg_lab_runs_each(lab));
}

/* A probe that fails leaves a gap, which the next batch fills. */
static sg_status run_batches(prospects *pool, sg_scout *scout, sg_error *error) {
    sg_lab *lab = scout->lab;
    for (int count = 0; (count = order_probes(pool, scout, affordable(scout))) > 0;) {
        sg_pace_expect(lab, (count + 6) * sg_lab_runs_each(lab), 4);
        sg_pace_say(lab, "Running %d probe%s", count, count == 1 ? "" : "s");
        SG_TRY(sg_orders_fill(lab, error));
    }
    return SG_OK;
}

sg_status sg_probes_run(sg_scout *scout, sg_error *error) {
    if (affordable(scout) <= 0) {
        return SG_OK;
    }
    const sg_entrant *best = sg_best_own(scout->lab);
    prospects pool = {0};
    sg_status status = gather(&pool, scout, best != NULL ? &best->scheme.table : NULL, error);
    if (status == SG_OK) {
        status = run_batches(&pool, scout, error);
    }
    for (int i = 0; i < pool.count; i++) {
        sg_free(pool.items[i].finding);
        sg_free(pool.items[i].features);
    }
    return status;
}
