#include "runtime/search/generation.h"

#include "base/memory.h"
#include "runtime/search/composition.h"
#include "runtime/search/descent.h"

/* Up to so many variables, a short evolution under one balance finds the best. */
enum { MOST_SMALL = 16 };

/* Beyond so many, each descent takes long; and a generation is the unit of saved work. */
enum { MOST_QUICK = 48 };

/* From this order on, descents find no composition. Below it, shortening is no faster than they. */
enum { SHORTENING_ORDER = 12 };

/* Judged at the strict weight, near misses rank by their violation alone, and behind all schemes. A
 * milder one would fill a young pool with smooth shapes that no scheme has. But under the balance
 * of a pool's schemes those shapes stand out, and the misses that remain are short cuts between
 * schemes.
 */
static const double strict_weight = 1e-17;
static const double mild_weight = 2e-7;
enum { FEWEST_SCHEMES = 6 };
static const double mild_grading = 0.85;

/* Of a random balance. Large searches come to their first schemes sooner from smaller samples, and
 * with less weight on high degrees. */
static const double least_spread = 1.2;
static const double most_spread = 3.5;
static const double most_large_spread = 2.2;
static const double least_large_grading = 0.45;

static bool is_large(const sg_model *model) {
    return model->variables > MOST_SMALL;
}

/* Of every four islands, the first and the seeded one stay free, for schemes that are no
 * compositions. */
static bool has_equalities(const sg_model *model, int64_t island) {
    return is_large(model) && (island % 4 == 1 || island % 4 == 2);
}

void sg_generation_settings_init(sg_generation_settings *settings, const sg_model *model) {
    const bool is_slow = model->variables > MOST_QUICK;
    const int descents = is_large(model) && !is_slow ? 4 : 1;
    const bool is_shortening =
        model->system->problem.order >= SHORTENING_ORDER && sg_model_is_composable(model);
    *settings =
        (sg_generation_settings){.is_shortening = is_shortening,
                                 .generation = is_slow ? SG_MAX_LANES : SG_GENERATION / descents,
                                 .descents = descents,
                                 .candidates = is_large(model) ? SG_MAX_LANES : 1,
                                 .finished = is_shortening  ? 1
                                             : descents > 1 ? 12
                                                            : 4,
                                 .balanced = *model,
                                 .balanced_island = -1,
                                 .parents = sg_alloc(1, sg_pool_bytes(model->variables))};
    settings->balanced.mix = NULL;
    settings->balanced.panel_starts = NULL;
    sg_equalities_init(&settings->equalities, model);
    settings->balanced.bounds = settings->equalities.bounds;
    settings->balanced.bound_count = settings->equalities.count;
    settings->lanes = sg_lanes_new(&settings->balanced);
    settings->parents->variables = model->variables;
}

void sg_generation_settings_clear(sg_generation_settings *settings) {
    sg_free(settings->balanced.mix);
    sg_free(settings->balanced.panel_starts);
    sg_equalities_clear(&settings->equalities);
    sg_lanes_free(settings->lanes);
    sg_free(settings->parents);
}

static int gather_schemes(const double **points, const sg_pool *pool) {
    int count = 0;
    for (int rank = 0; rank < pool->count && count < SG_SAMPLES; rank++) {
        const sg_member *member = sg_pool_member(pool, rank);
        if (member->key != SG_NEAR_MISS) {
            points[count++] = member->point;
        }
    }
    return count;
}

/* Random points hide the combinations of conditions that hardly respond near good schemes, and that
 * near misses fail in. So a large search is balanced at its own schemes once it has some. */
static void set_terms(sg_generation_settings *settings, const sg_pool *parents, int64_t island,
                      sg_random random, sg_lanes *plain, const atomic_bool *stop) {
    const bool is_hard = is_large(plain->model);
    settings->balanced.bound_count = has_equalities(plain->model, island)
                                         ? settings->equalities.count
                                         : plain->model->bound_count;
    const double *points[SG_SAMPLES];
    const int count = is_hard ? gather_schemes(points, parents) : 0;
    settings->miss_weight = count >= FEWEST_SCHEMES ? mild_weight : strict_weight;
    if (count >= FEWEST_SCHEMES) {
        sg_balance_at(&settings->balanced, plain, points, count, mild_grading);
        settings->balanced_island = -1;
    } else if (settings->balanced_island != island) {
        const double spread =
            sg_random_log_uniform(&random, least_spread, is_hard ? most_large_spread : most_spread);
        const double grading = is_hard ? sg_random_log_uniform(&random, least_large_grading, 1) : 1;
        sg_balance_at_random(&settings->balanced, plain, spread, grading, random, stop);
        settings->balanced_island = island;
    }
}

static void value_as_misses(double *values, const sg_pool *pool, sg_lanes *lanes, double weight) {
    const int width = lanes->model->lanes;
    for (int first = 0; first < pool->count; first += width) {
        const int count = pool->count - first < width ? pool->count - first : width;
        for (int lane = 0; lane < count; lane++) {
            sg_lane_set(lanes->points, sg_pool_member(pool, first + lane)->point, pool->variables,
                        lane, width);
        }
        lanes->code->assess(lanes);
        for (int lane = 0; lane < count; lane++) {
            values[first + lane] =
                sg_value_of_miss(lanes->merit.violation[lane], lanes->merit.error[lane], weight);
        }
    }
}

void sg_generation_settings_set(sg_generation_settings *settings, const sg_pool *parents,
                                int64_t island, sg_random random, sg_lanes *plain,
                                const atomic_bool *stop) {
    set_terms(settings, parents, island, random, plain, stop);
    double as_misses[SG_POOL_CAPACITY] = {0};
    value_as_misses(as_misses, parents, settings->lanes, settings->miss_weight);
    settings->parents->count = 0;
    for (int rank = 0; rank < parents->count; rank++) {
        const sg_member *member = sg_pool_member(parents, rank);
        const double value = member->key != SG_NEAR_MISS ? member->value : as_misses[rank];
        if (isfinite(value)) {
            sg_pool_insert(settings->parents, member->point, value, member->key);
        }
    }
}
