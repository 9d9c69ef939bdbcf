/* The distinct schemes that a search has found. Adding is commutative, so the set does not depend
 * on the order in which threads and ranks report. */
#ifndef SG_RUNTIME_SEARCH_FINDINGS_H
#define SG_RUNTIME_SEARCH_FINDINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SG_MOST_FINDINGS = 1000 };

typedef struct {
    int64_t key;
    int64_t first_start;   /* the earliest start that was finished to it, and gave the numbers */
    int64_t hits;          /* starts that ended here */
    int64_t islands;       /* independent islands that found it */
    double objective;      /* 0 if it is only rounding */
    double coefficients[]; /* real and imaginary part of a1, b1, ... */
} sg_finding;

typedef struct {
    int coefficients;
    int count;
    int capacity;
    char *records; /* sorted by key, which is best first */
} sg_findings;

/* Minima with one objective, to seven digits, are copies of each other: the same point, or its
 * image under a symmetry that keeps the objective. Schemes whose objective is zero are told apart
 * and ranked by the size of their coefficients instead. A key is never 0. */
int64_t sg_finding_key(double objective, const double *coefficients, int count);

/* Rounding can put one minimum on either side of the edge between two keys. */
bool sg_keys_agree(int64_t first, int64_t second);

size_t sg_finding_bytes(int coefficients);

void sg_findings_init(sg_findings *findings, int coefficients);
void sg_findings_clear(sg_findings *findings);
sg_finding *sg_findings_at(const sg_findings *findings, int rank);

/* NULL if there is none. */
sg_finding *sg_findings_find(const sg_findings *findings, int64_t key);

/* Sums the counts if the key is known. Keeps the best SG_MOST_FINDINGS. */
void sg_findings_add(sg_findings *findings, const sg_finding *finding);

void sg_findings_add_all(sg_findings *findings, const sg_findings *more);

/* Whether the best of `fresh` is better than all of `known`, and no copy of one. */
bool sg_findings_improve(const sg_findings *fresh, const sg_findings *known);

/* How many islands found the best, or a copy of it. */
int64_t sg_findings_best_islands(const sg_findings *findings);

/* Joins findings whose keys agree or whose coefficients nearly do. For showing, not storing. */
void sg_findings_join_copies(sg_findings *findings);

#endif
