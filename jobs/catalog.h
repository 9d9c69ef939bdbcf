/* The job `catalog`. */
#ifndef SG_JOBS_CATALOG_H
#define SG_JOBS_CATALOG_H

#include "algebra/choices.h"
#include "scheme/scheme.h"

/* For what a scheme is made. Those with gradients are for rkn too; processed ones stand apart,
 * whatever their structure. */
typedef enum {
    SG_FOR_GENERAL,
    SG_FOR_RKN,
    SG_FOR_GRADIENT,
    SG_FOR_GENERALIZED,
    SG_FOR_PROCESSING,
    SG_FOR_ANY
} sg_catalog_class;

/* Indexed by sg_catalog_class, NULL-terminated. */
extern const char *const sg_catalog_class_names[];

/* The figures by which a listing can be sorted, best first. */
typedef enum {
    SG_BY_OBJECTIVE,
    SG_BY_STABILITY_LIMIT,
    SG_BY_STABILITY_LIMIT_PER_KICK,
    SG_BY_CLASS
} sg_catalog_sort;

/* Indexed by sg_catalog_sort, NULL-terminated. */
extern const char *const sg_catalog_sort_names[];

typedef struct {
    /* Only the schemes that have these figures are listed. */
    sg_catalog_sort sort;
    bool has_measure;
    sg_measure measure;

    sg_catalog_class class;
    /* 0 stands for any. */
    int order;
    int operators;
    int kicks;
} sg_catalog_filter;

typedef struct {
    sg_scheme scheme;
    int index;
    bool is_published;
    sg_catalog_class class;
    double own_measure; /* of its structure */
    const char *symmetry;
    double measures[SG_OMELYAN]; /* for general operators, at the order that it has for those */
    double stability_limit;      /* NAN unless the table is real and has two operators */
    double objective;            /* in the filter's measure; INFINITY at an unstable step */
    double sort_keys[3];
} sg_catalog_entry;

typedef struct {
    sg_catalog_entry *entries;
    int count;
    sg_catalog_filter filter;
} sg_listing;

/* An empty listing is SG_NEGATIVE. Clear it whatever the outcome. */
sg_status sg_catalog_list(sg_listing *listing, const sg_catalog_filter *filter, sg_error *error);
void sg_listing_clear(sg_listing *listing);

#endif
