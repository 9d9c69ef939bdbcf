#include "runtime/search/island.h"

#include "base/memory.h"
#include "runtime/search/balance.h"
#include "runtime/search/finish.h"
#include "runtime/search/propose.h"

#include <string.h>

/* Finishing costs as much as many starts, so only an island's best few get it. */
enum { FINISHED_RANKS = 4 };

/* A point that finishing finds no scheme at may still be a good parent, but is not as good as it
 * looked. */
static const double failure_factor = 3;

/* The parents are the pool as it stood when the generation began. */
enum { LIVE, PARENTS, POOLS };

static sg_pool *pool_of(const sg_island *island, int which, int variables) {
    return (sg_pool *)((char *)island->pools + (size_t)which * sg_pool_bytes(variables));
}

size_t sg_island_bytes(int variables) {
    return sizeof(sg_island) + POOLS * sg_pool_bytes(variables);
}

void sg_island_init(sg_island *island, int64_t number, int variables) {
    memset(island, 0, sg_island_bytes(variables));
    island->number = number;
    for (int which = 0; which < POOLS; which++) {
        pool_of(island, which, variables)->variables = variables;
    }
}

bool sg_island_is_valid(const sg_island *island, int variables) {
    bool is_valid = island->number >= 0 && island->number < SG_MOST_ISLANDS && island->done >= 0 &&
                    island->done <= sg_island_length(island->number);
    for (int which = 0; is_valid && which < POOLS; which++) {
        const sg_pool *pool = pool_of(island, which, variables);
        is_valid =
            pool->variables == variables && pool->count >= 0 && pool->count <= SG_POOL_CAPACITY;
    }
    return is_valid;
}

/* Easy problems are best served by many short evolutions and hard ones by long ones, so the lengths
 * go round. */
static const int64_t lengths[] = {1024, 2048, 1024, 4096, 1024, 2048, 1024, 8192};

int64_t sg_island_length(int64_t number) {
    return lengths[number % SG_COUNT(lengths)];
}

int64_t sg_island_first_start(int64_t number) {
    int64_t first = 0;
    for (int i = 0; i < SG_COUNT(lengths); i++) {
        first += lengths[i] * (number / SG_COUNT(lengths) + (i < number % SG_COUNT(lengths)));
    }
    return first;
}

void sg_explorer_init(sg_explorer *explorer, const sg_model *model, uint64_t seed,
                      const double *origin, const atomic_bool *stop) {
    *explorer = (sg_explorer){
        .balanced = *model, .balanced_island = -1, .random = {seed}, .origin = origin};
    explorer->balanced.mix = NULL;
    explorer->balanced.panel_starts = NULL;
    explorer->descent = sg_lanes_new(&explorer->balanced);
    sg_surface_init(&explorer->surface, sg_lanes_new(model), stop);
    explorer->finding = sg_alloc(1, sg_finding_bytes(model->system->coefficients));
    for (int i = 0; i < SG_GENERATION; i++) {
        explorer->starts[i].point = SG_NEW(double, model->variables);
    }
}

void sg_explorer_clear(sg_explorer *explorer) {
    sg_free(explorer->balanced.mix);
    sg_free(explorer->balanced.panel_starts);
    sg_lanes_free(explorer->descent);
    sg_lanes_free(explorer->surface.lanes);
    sg_surface_clear(&explorer->surface);
    sg_free(explorer->finding);
    for (int i = 0; i < SG_GENERATION; i++) {
        sg_free(explorer->starts[i].point);
    }
}

static sg_finding *describe(sg_explorer *explorer, const double *point, double objective) {
    const sg_model *model = explorer->surface.model;
    sg_finding *finding = explorer->finding;
    objective = objective < model->zero ? 0 : objective;
    *finding = (sg_finding){.first_start = INT64_MAX, .hits = 1, .objective = objective};
    sg_model_expand(finding->coefficients, model, point);
    finding->key = sg_finding_key(objective, finding->coefficients, model->system->coefficients);
    return finding;
}

static int find_key(const sg_pool *pool, int64_t key) {
    for (int rank = 0; rank < pool->count; rank++) {
        if (sg_keys_agree(sg_pool_member(pool, rank)->key, key)) {
            return rank;
        }
    }
    return -1;
}

/* Unfinished members do not count: they may be no solutions, and must not keep any out. */
static int schemes_below(const sg_pool *pool, double value) {
    int count = 0;
    for (int rank = sg_pool_rank(pool, value) - 1; rank >= 0; rank--) {
        count += sg_pool_member(pool, rank)->key != 0;
    }
    return count;
}

static void count_hit(sg_findings *findings, sg_explorer *explorer, const sg_member *member) {
    sg_findings_add(findings, describe(explorer, member->point, member->value));
}

static void keep_scheme(sg_pool *pool, sg_findings *findings, sg_explorer *explorer,
                        const double *point, double objective, int64_t start_number) {
    sg_finding *finding = describe(explorer, point, objective);
    const int same = find_key(pool, finding->key);
    if (same >= 0) {
        count_hit(findings, explorer, sg_pool_member(pool, same));
        return;
    }
    finding->first_start = start_number;
    finding->islands = 1;
    sg_findings_add(findings, finding);
    sg_pool_insert(pool, point, objective, finding->key);
}

/* Returns false if it was stopped, and has then changed nothing. */
static bool absorb(sg_pool *pool, sg_findings *findings, sg_explorer *explorer,
                   const sg_start *start, int64_t number) {
    if (!(start->value < sg_pool_cutoff(pool))) {
        return true;
    }
    const int twin = sg_pool_find(pool, start->point, start->value);
    const sg_member *known = twin >= 0 ? sg_pool_member(pool, twin) : NULL;
    if (known != NULL && start->value > known->value * 0.999) {
        if (known->key != 0 && start->value < known->value * 1.01) {
            count_hit(findings, explorer, known);
        }
        return true;
    }
    const bool is_finished =
        start->is_nearly_feasible && schemes_below(pool, start->value) < FINISHED_RANKS;
    double point[SG_MAX_VARIABLES];
    memcpy(point, start->point, (size_t)pool->variables * sizeof(double));
    const double objective = is_finished ? sg_finish(&explorer->surface, point) : INFINITY;
    if (atomic_load(explorer->surface.stop)) {
        return false;
    }
    if (known != NULL && known->key == 0) {
        sg_pool_remove(pool, twin);
    }
    if (isfinite(objective)) {
        keep_scheme(pool, findings, explorer, point, objective, number);
    } else {
        sg_pool_insert(pool, start->point, start->value * (is_finished ? failure_factor : 1), 0);
    }
    return true;
}

void sg_island_advance(sg_island *island, sg_findings *findings, sg_explorer *explorer,
                       int64_t limit) {
    const sg_model *model = explorer->surface.model;
    sg_pool *pool = pool_of(island, LIVE, model->variables);
    sg_pool *parents = pool_of(island, PARENTS, model->variables);
    if (explorer->balanced_island != island->number) {
        explorer->balanced_island = island->number;
        sg_balance(&explorer->balanced, explorer->surface.lanes,
                   sg_random_branch(explorer->random, ~(uint64_t)island->number),
                   explorer->surface.stop);
    }
    /* A generation is the unit of saved work, so it is short where each start takes long. */
    const int generation = model->variables <= 48 ? SG_GENERATION : SG_MAX_LANES;
    if (island->done % generation == 0) {
        memcpy(parents, pool, sg_pool_bytes(model->variables));
    }
    const bool is_at_origin = island->done == 0 && explorer->origin != NULL;
    if (is_at_origin) {
        sg_pool_insert(parents, explorer->origin, INFINITY, 0);
    }
    const int64_t first = sg_island_first_start(island->number) + island->done;
    int count = generation - (int)(island->done % generation);
    count = limit - island->done < count ? (int)(limit - island->done) : count;
    for (int i = 0; i < count; i++) {
        sg_propose(&explorer->starts[i], model, parents,
                   sg_random_branch(explorer->random, (uint64_t)(first + i)));
    }
    if (is_at_origin) { /* as it is, so that the search does at least as well */
        memcpy(explorer->starts[0].point, explorer->origin,
               (size_t)model->variables * sizeof(double));
        explorer->starts[0].weight = 1e-12;
        explorer->starts[0].reach = INFINITY;
    }
    if (!sg_descend(explorer->starts, count, sg_pool_cutoff(parents), explorer->descent,
                    explorer->surface.stop)) {
        return;
    }
    for (int i = 0; i < count && absorb(pool, findings, explorer, &explorer->starts[i], first + i);
         i++) {
        island->done++;
    }
}
