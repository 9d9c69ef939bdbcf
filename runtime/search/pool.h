/* The best distinct points that an island has seen, best first. */
#ifndef SG_RUNTIME_SEARCH_POOL_H
#define SG_RUNTIME_SEARCH_POOL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SG_POOL_CAPACITY = 32 };

/* In place of a key: a point that misses the conditions, and one that meets them but was not taken
 * to its minimum. */
enum { SG_NEAR_MISS = 0, SG_UNFINISHED = 1 };

typedef struct {
    double value;
    int64_t key; /* of the scheme that it was finished to */
    double point[];
} sg_member;

static inline bool sg_member_is_finished(const sg_member *member) {
    return member->key != SG_NEAR_MISS && member->key != SG_UNFINISHED;
}

/* One block without pointers, so that it can be stored and sent as it is. */
typedef struct {
    int32_t variables;
    int32_t count;
    double members[];
} sg_pool;

size_t sg_pool_bytes(int variables);
sg_member *sg_pool_member(const sg_pool *pool, int rank);

/* The value that a point must beat to get in. */
double sg_pool_cutoff(const sg_pool *pool);

/* The rank that a value would take. */
int sg_pool_rank(const sg_pool *pool, double value);

/* The rank of the member that is the same minimum as the point, or -1. `scale` is the model's. */
int sg_pool_find(const sg_pool *pool, const double *point, double value, double scale);

/* The rank of a finished member that the point is too near to for another minimum, or -1. */
int sg_pool_find_scheme(const sg_pool *pool, const double *point, double scale);

void sg_pool_insert(sg_pool *pool, const double *point, double value, int64_t key);
void sg_pool_remove(sg_pool *pool, int rank);

#endif
