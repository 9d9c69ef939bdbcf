/* The job `catalog`. */
#ifndef SG_JOBS_CATALOG_H
#define SG_JOBS_CATALOG_H

#include "algebra/measure.h"
#include "scheme/scheme.h"

/* 0 stands for any. */
typedef struct {
    int order;
    int operators;
} sg_catalog_filter;

typedef struct {
    sg_scheme scheme;
    bool is_published;
    const char *symmetry;
    double measures[SG_OMELYAN]; /* those that every scheme has */
} sg_catalog_entry;

typedef struct {
    sg_catalog_entry *entries;
    int count;
} sg_listing;

/* An empty listing is SG_NEGATIVE. Clear it whatever the outcome. */
sg_status sg_catalog_list(sg_listing *listing, const sg_catalog_filter *filter, sg_error *error);
void sg_listing_clear(sg_listing *listing);

#endif
