#include "runtime/search/island.h"

#include "base/memory.h"
#include "runtime/search/finish.h"
#include "runtime/search/propose.h"

#include <string.h>

/* The parents are the pool as it stood when the generation began, before it was ranked anew. */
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

/* The seeded islands form a binary tree, as the sums of Fenwick's do: island 2^k - 1 descends from
 * all before it, by way of fewer than k others. So many workers can be busy at once. */
int64_t sg_island_seeded_by(int64_t number) {
    const int64_t count = number + 1;
    return count % 4 != 0 ? number | 3 : number + (count & -count);
}

void sg_island_seed(sg_island *seeded, const sg_island *complete, int variables) {
    sg_pool *pool = pool_of(seeded, LIVE, variables);
    const sg_pool *source = pool_of(complete, LIVE, variables);
    for (int rank = 0; rank < source->count; rank++) {
        const sg_member *member = sg_pool_member(source, rank);
        if (member->key == SG_NEAR_MISS) {
            continue;
        }
        const int twin = sg_pool_find(pool, member->point, member->value, 1);
        if (twin >= 0 && sg_pool_member(pool, twin)->value <= member->value) {
            continue;
        }
        if (twin >= 0) {
            sg_pool_remove(pool, twin);
        }
        sg_pool_insert(pool, member->point, member->value, member->key);
    }
}

void sg_island_worker_init(sg_island_worker *worker, const sg_model *model, uint64_t seed,
                           const double *origin, const atomic_bool *stop) {
    *worker = (sg_island_worker){.random = {seed}, .origin = origin};
    sg_generation_settings_init(&worker->settings, model);
    worker->plain = sg_lanes_new(model);
    if (worker->settings.is_shortening) {
        sg_composer_init(&worker->composer, model, stop);
    }
    sg_surface_init(&worker->surface,
                    worker->settings.is_shortening ? sg_lanes_new(&worker->composer.model)
                                                   : worker->plain,
                    stop);
    worker->finding = sg_alloc(1, sg_finding_bytes(model->system->coefficients));
    for (int i = 0; i < SG_GENERATION; i++) {
        worker->starts[i].point = SG_NEW(double, model->variables);
    }
}

void sg_island_worker_clear(sg_island_worker *worker) {
    sg_generation_settings_clear(&worker->settings);
    if (worker->settings.is_shortening) {
        sg_lanes_free(worker->surface.lanes);
        sg_composer_clear(&worker->composer);
    }
    sg_lanes_free(worker->plain);
    sg_surface_clear(&worker->surface);
    sg_free(worker->finding);
    for (int i = 0; i < SG_GENERATION; i++) {
        sg_free(worker->starts[i].point);
    }
}

static sg_finding *describe(sg_island_worker *worker, const double *point, double objective) {
    const sg_model *model = worker->surface.model;
    sg_finding *finding = worker->finding;
    objective = sg_model_objective(model, objective);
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

/* Unfinished members do not count, so that they keep no scheme from being finished. */
static int schemes_below(const sg_pool *pool, double value) {
    int count = 0;
    for (int rank = sg_pool_rank(pool, value) - 1; rank >= 0; rank--) {
        count += sg_member_is_finished(sg_pool_member(pool, rank));
    }
    return count;
}

static void count_hit(sg_findings *findings, sg_island_worker *worker, const sg_member *member) {
    sg_findings_add(findings, describe(worker, member->point, member->value));
}

static void keep_scheme(sg_pool *pool, sg_findings *findings, sg_island_worker *worker,
                        const double *point, double objective, int64_t start_number) {
    sg_finding *finding = describe(worker, point, objective);
    const int same = find_key(pool, finding->key);
    if (same >= 0) {
        count_hit(findings, worker, sg_pool_member(pool, same));
        return;
    }
    finding->first_start = start_number;
    finding->islands = 1;
    sg_findings_add(findings, finding);
    sg_pool_insert(pool, point, objective, finding->key);
}

/* A start that ends at a member, and no lower, adds a hit at most. */
static bool is_nothing_new(sg_findings *findings, sg_island_worker *worker, const sg_member *known,
                           const sg_start *start) {
    if (start->value <= known->value * 0.999 ||
        (known->key == SG_NEAR_MISS && start->is_nearly_feasible)) {
        return false;
    }
    if (sg_member_is_finished(known) && start->value < known->value * 1.01) {
        count_hit(findings, worker, known);
    }
    return true;
}

/* Returns false if it was stopped, and has then changed nothing. */
static bool absorb(sg_pool *pool, sg_findings *findings, sg_island_worker *worker,
                   const sg_start *start, int64_t number) {
    if (start->twin != NULL) {
        count_hit(findings, worker, start->twin);
    }
    if (!(start->value < sg_pool_cutoff(pool))) {
        return true;
    }
    const int twin = sg_pool_find(pool, start->point, start->value, worker->surface.model->scale);
    const sg_member *known = twin >= 0 ? sg_pool_member(pool, twin) : NULL;
    if (known != NULL && is_nothing_new(findings, worker, known, start)) {
        return true;
    }
    /* Finishing costs as much as many starts, so only an island's best few get it. */
    const bool is_finished = schemes_below(pool, start->value) < worker->settings.finished;
    double point[SG_MAX_VARIABLES];
    memcpy(point, start->point, (size_t)pool->variables * sizeof(double));
    double objective = !start->is_nearly_feasible ? INFINITY
                       : is_finished              ? sg_finish(&worker->surface, point)
                                                  : sg_settle(&worker->surface, point);
    if (atomic_load(worker->surface.stop)) {
        return false;
    }
    if (start->is_scheme && !(objective <= start->value)) {
        memcpy(point, start->point, (size_t)pool->variables * sizeof(double));
        objective = start->value;
    }
    if (!isfinite(objective) && known != NULL && known->value <= start->value_as_miss) {
        return true;
    }
    if (known != NULL && !sg_member_is_finished(known)) {
        sg_pool_remove(pool, twin);
    }
    if (!isfinite(objective)) {
        sg_pool_insert(pool, start->point, start->value_as_miss, SG_NEAR_MISS);
    } else if (is_finished) {
        keep_scheme(pool, findings, worker, point, objective, number);
    } else {
        sg_pool_insert(pool, point, objective, SG_UNFINISHED);
    }
    return true;
}

/* Of a start's descents, the one that counts. */
static const sg_start *best_of(const sg_start *descents, int count) {
    const sg_start *best = descents;
    for (int i = 1; i < count; i++) {
        if (descents[i].value < best->value || (isinf(best->value) && descents[i].twin != NULL)) {
            best = &descents[i];
        }
    }
    return best;
}

static void propose(sg_island_worker *worker, const sg_island *island, int count) {
    sg_generation_settings *settings = &worker->settings;
    const bool has_origin = worker->origin != NULL && island->done < settings->generation;
    if (has_origin) {
        sg_pool_insert(settings->parents, worker->origin, INFINITY, SG_NEAR_MISS);
    }
    const int64_t first =
        (sg_island_first_start(island->number) + island->done) * settings->descents;
    for (int i = 0; i < count * settings->descents; i++) {
        sg_propose(&worker->starts[i], settings->lanes, settings->parents, settings->candidates,
                   sg_random_branch(worker->random, (uint64_t)(first + i)));
    }
    /* As it is, so that the search does at least as well. */
    for (int i = 0; has_origin && island->done == 0 && i < settings->descents; i++) {
        memcpy(worker->starts[i].point, worker->origin,
               (size_t)settings->balanced.variables * sizeof(double));
        worker->starts[i].weight = 1e-12;
        worker->starts[i].reach = INFINITY;
    }
}

/* Makes a start of its point's projection, if that exists. */
static void settle_start(sg_start *start, sg_surface *surface) {
    const double value = sg_settle(surface, start->point);
    *start = (sg_start){.point = start->point,
                        .value = value,
                        .value_as_miss = value,
                        .is_nearly_feasible = true,
                        .is_scheme = isfinite(value)};
}

/* A descent can lose an origin that meets ill-conditioned conditions, so that one needs none. */
static void keep_origin(sg_island_worker *worker) {
    const int variables = worker->surface.model->variables;
    const size_t bytes = (size_t)variables * sizeof(double);
    double point[SG_MAX_VARIABLES];
    memcpy(point, worker->origin, bytes);
    sg_start settled = {.point = point};
    settle_start(&settled, &worker->surface);
    bool is_near = settled.is_scheme;
    for (int i = 0; i < variables; i++) {
        is_near = is_near && fabs(point[i] - worker->origin[i]) < 1e-3;
    }
    for (int i = 0; is_near && i < worker->settings.descents; i++) {
        settled.point = memcpy(worker->starts[i].point, point, bytes);
        worker->starts[i] = settled;
    }
}

/* The first start of a generation also ranks the pool anew, and sets its parents aside. */
static bool absorb_first(sg_island *island, sg_findings *findings, sg_island_worker *worker,
                         const sg_start *start, int64_t number) {
    const int variables = worker->settings.balanced.variables;
    const size_t bytes = sg_pool_bytes(variables);
    sg_pool *pool = pool_of(island, LIVE, variables);
    sg_pool *parents = pool_of(island, PARENTS, variables);
    memcpy(parents, pool, bytes);
    const sg_pool *ranked = worker->settings.parents;
    pool->count = 0;
    for (int rank = 0; rank < ranked->count; rank++) {
        const sg_member *member = sg_pool_member(ranked, rank);
        if (isfinite(member->value)) {
            sg_pool_insert(pool, member->point, member->value, member->key);
        }
    }
    if (!absorb(pool, findings, worker, start, number)) {
        memcpy(pool, parents, bytes);
        return false;
    }
    return true;
}

static bool compose(double *point, const sg_island_worker *worker, const sg_island *island,
                    sg_random random) {
    enum { FRESH_STARTS = 4 };
    const double parent_bias = 5; /* towards the best */
    const int variables = worker->composer.model.variables;
    const sg_pool *pool = pool_of(island, LIVE, variables);
    if (worker->origin != NULL && island->done == 0) {
        memcpy(point, worker->origin, (size_t)variables * sizeof(double));
        return true;
    }
    if (pool->count == 0 || (worker->origin == NULL && island->done < FRESH_STARTS)) {
        return sg_compose_afresh(point, &worker->composer, random);
    }
    const int rank = (int)(pow(sg_random_uniform(&random), parent_bias) * pool->count);
    const sg_member *parent = sg_pool_member(pool, rank);
    return parent->key == SG_NEAR_MISS
               ? sg_compose_afresh(point, &worker->composer, random)
               : sg_compose_from_parent(point, &worker->composer, parent->point, random);
}

/* Such a start takes as long as a generation of descents, and is a generation of its own. */
static void advance_by_shortening(sg_island *island, sg_findings *findings,
                                  sg_island_worker *worker) {
    const int64_t number = sg_island_first_start(island->number) + island->done;
    sg_start start = {.point = worker->starts[0].point, .value = INFINITY};
    if (compose(start.point, worker, island, sg_random_branch(worker->random, (uint64_t)number))) {
        settle_start(&start, &worker->surface);
    }
    sg_pool *pool = pool_of(island, LIVE, worker->composer.model.variables);
    if (!atomic_load(worker->surface.stop) && absorb(pool, findings, worker, &start, number)) {
        island->done++;
    }
}

void sg_island_advance(sg_island *island, sg_findings *findings, sg_island_worker *worker,
                       int64_t limit) {
    if (worker->settings.is_shortening) {
        advance_by_shortening(island, findings, worker);
        return;
    }
    sg_generation_settings *settings = &worker->settings;
    sg_pool *pool = pool_of(island, LIVE, settings->balanced.variables);
    const int begun = (int)(island->done % settings->generation);
    sg_generation_settings_set(
        settings, begun == 0 ? pool : pool_of(island, PARENTS, pool->variables), island->number,
        sg_random_branch(worker->random, ~(uint64_t)island->number), worker->plain,
        worker->surface.stop);

    const int64_t left = limit - island->done;
    const int count =
        left < settings->generation - begun ? (int)left : settings->generation - begun;
    propose(worker, island, count);
    if (!sg_descend(worker->starts, count * settings->descents, settings->parents,
                    settings->miss_weight, settings->lanes, worker->surface.stop)) {
        return;
    }
    if (worker->origin != NULL && island->done == 0) {
        keep_origin(worker);
    }
    for (int i = 0; i < count; i++, island->done++) {
        const sg_start *start =
            best_of(worker->starts + i * settings->descents, settings->descents);
        const int64_t number = sg_island_first_start(island->number) + island->done;
        if (!(begun + i == 0 ? absorb_first(island, findings, worker, start, number)
                             : absorb(pool, findings, worker, start, number))) {
            return;
        }
    }
}
