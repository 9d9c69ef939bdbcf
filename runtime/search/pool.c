#include "runtime/search/pool.h"

#include <math.h>
#include <string.h>

/* Descents stop short of full convergence; within this, two have found the same minimum. */
static const double same_point = 0.06;
static const double same_value = 0.0007;

static size_t member_bytes(int variables) {
    return sizeof(sg_member) + (size_t)variables * sizeof(double);
}

size_t sg_pool_bytes(int variables) {
    return sizeof(sg_pool) + SG_POOL_CAPACITY * member_bytes(variables);
}

sg_member *sg_pool_member(const sg_pool *pool, int rank) {
    return (sg_member *)((char *)pool->members + (size_t)rank * member_bytes(pool->variables));
}

double sg_pool_cutoff(const sg_pool *pool) {
    return pool->count < SG_POOL_CAPACITY ? INFINITY : sg_pool_member(pool, pool->count - 1)->value;
}

int sg_pool_rank(const sg_pool *pool, double value) {
    int rank = 0;
    while (rank < pool->count && sg_pool_member(pool, rank)->value <= value) {
        rank++;
    }
    return rank;
}

static bool is_near(const double *first, const double *second, int variables, double distance) {
    for (int i = 0; i < variables; i++) {
        if (fabs(first[i] - second[i]) > distance) {
            return false;
        }
    }
    return true;
}

/* Equal values also catch the mirror images and conjugates of a minimum. */
int sg_pool_find(const sg_pool *pool, const double *point, double value, double scale) {
    for (int rank = 0; rank < pool->count; rank++) {
        const sg_member *member = sg_pool_member(pool, rank);
        if (fabs(member->value - value) < same_value * value ||
            is_near(member->point, point, pool->variables, scale * same_point)) {
            return rank;
        }
    }
    return -1;
}

int sg_pool_find_scheme(const sg_pool *pool, const double *point, double scale) {
    for (int rank = 0; rank < pool->count; rank++) {
        const sg_member *member = sg_pool_member(pool, rank);
        if (sg_member_is_finished(member) &&
            is_near(member->point, point, pool->variables, scale * same_point / 2)) {
            return rank;
        }
    }
    return -1;
}

void sg_pool_insert(sg_pool *pool, const double *point, double value, int64_t key) {
    const int rank = sg_pool_rank(pool, value);
    if (rank == SG_POOL_CAPACITY) {
        return;
    }
    pool->count += pool->count < SG_POOL_CAPACITY;
    sg_member *member = sg_pool_member(pool, rank);
    memmove(sg_pool_member(pool, rank + 1), member,
            (size_t)(pool->count - 1 - rank) * member_bytes(pool->variables));
    member->value = value;
    member->key = key;
    memcpy(member->point, point, (size_t)pool->variables * sizeof(double));
}

void sg_pool_remove(sg_pool *pool, int rank) {
    pool->count--;
    memmove(sg_pool_member(pool, rank), sg_pool_member(pool, rank + 1),
            (size_t)(pool->count - rank) * member_bytes(pool->variables));
}
