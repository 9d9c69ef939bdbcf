/* An island is a short evolution of its own: generations of starts, each drawn from the best points
 * of those before. One pool can collapse onto one basin; many independent islands do not. Every
 * fourth is a seeded island, which begins with the best schemes of some earlier islands and crosses
 * them. What an island finds depends only on the seed and its number, however its work is cut or
 * handed on. */
#ifndef SG_RUNTIME_SEARCH_ISLAND_H
#define SG_RUNTIME_SEARCH_ISLAND_H

#include "base/random.h"
#include "runtime/search/composition.h"
#include "runtime/search/descent.h"
#include "runtime/search/findings.h"
#include "runtime/search/generation.h"
#include "runtime/search/surface.h"

#define SG_MOST_ISLANDS ((int64_t)1 << 36)

/* One block without pointers, so that it can be stored and sent as it is. */
typedef struct {
    int64_t number;
    int64_t done; /* starts */
    double pools[];
} sg_island;

size_t sg_island_bytes(int variables);
void sg_island_init(sg_island *island, int64_t number, int variables);

/* Whether stored bytes can be an island of this problem. */
bool sg_island_is_valid(const sg_island *island, int variables);

/* The starts of all islands before this one. */
int64_t sg_island_first_start(int64_t number);
int64_t sg_island_length(int64_t number);

/* The later island that this one seeds. */
int64_t sg_island_seeded_by(int64_t number);

/* A seeded island that is not yet begun takes in the schemes of a complete island. */
void sg_island_seed(sg_island *seeded, const sg_island *complete, int variables);

/* What one thread needs to work on islands. It stays where it was initialized. */
typedef struct {
    sg_lanes *plain;      /* of the model as it is */
    sg_composer composer; /* where the settings ask for shortening */
    sg_surface surface;   /* in the composer's rows, if there is one */
    sg_generation_settings settings;
    sg_random random;
    const double *origin; /* a point that islands start from, or NULL */
    sg_start starts[SG_GENERATION];
    sg_finding *finding;
} sg_island_worker;

void sg_island_worker_init(sg_island_worker *worker, const sg_model *model, uint64_t seed,
                           const double *origin, const atomic_bool *stop);
void sg_island_worker_clear(sg_island_worker *worker);

/* Does the rest of the current generation, but at most until `limit` starts are done. If the stop
 * flag is raised it does fewer; island and findings then agree on what was done. */
void sg_island_advance(sg_island *island, sg_findings *findings, sg_island_worker *worker,
                       int64_t limit);

#endif
