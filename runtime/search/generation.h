/* The terms on which one generation of an island searches: its effort, its balance, and what a near
 * miss is worth beside a scheme. They follow from the island's random numbers and the generation's
 * parents alone, so nothing of them is stored. */
#ifndef SG_RUNTIME_SEARCH_GENERATION_H
#define SG_RUNTIME_SEARCH_GENERATION_H

#include "runtime/search/balance.h"
#include "runtime/search/equalities.h"
#include "runtime/search/pool.h"

/* The most descents in a generation. */
enum { SG_GENERATION = 64 };

typedef struct {
    bool is_shortening; /* the starts are those of composition.h, and no descents */
    int generation;     /* in starts */
    int descents;       /* of a start, of which the best counts */
    int candidates;     /* for each descent */
    int finished;       /* how many of an island's best schemes */

    sg_equalities equalities; /* for half the islands of a large overdetermined search */
    sg_model balanced;
    int64_t balanced_island; /* whose random balance that is, or -1 */
    sg_lanes *lanes;         /* of `balanced` */
    double miss_weight;
    sg_pool *parents; /* ranked on these terms */
} sg_generation_settings;

void sg_generation_settings_init(sg_generation_settings *settings, const sg_model *model);
void sg_generation_settings_clear(sg_generation_settings *settings);

/* `random` is the island's. The result is of no use if `stop` was raised. */
void sg_generation_settings_set(sg_generation_settings *settings, const sg_pool *parents,
                                int64_t island, sg_random random, sg_lanes *plain,
                                const atomic_bool *stop);

#endif
