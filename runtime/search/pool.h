/* The best distinct points that an island has seen, best first. */
#ifndef SG_RUNTIME_SEARCH_POOL_H
#define SG_RUNTIME_SEARCH_POOL_H

#include <stddef.h>
#include <stdint.h>

enum { SG_POOL_CAPACITY = 32 };

typedef struct {
    double value;
    int64_t key; /* of the scheme that it was finished to; or 0 */
    double point[];
} sg_member;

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

/* The rank of the member that is the same minimum as the point, or -1. */
int sg_pool_find(const sg_pool *pool, const double *point, double value);

void sg_pool_insert(sg_pool *pool, const double *point, double value, int64_t key);
void sg_pool_remove(sg_pool *pool, int rank);

#endif
