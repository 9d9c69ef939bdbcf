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

typedef struct {
    sg_catalog_class class;
    /* 0 stands for any. */
    int order;
    int operators;
} sg_catalog_filter;

typedef struct {
    sg_scheme scheme;
    int index;
    bool is_published;
    sg_catalog_class class;
    double own_measure; /* of its structure */
    const char *symmetry;
    double measures[SG_OMELYAN]; /* for general operators, at the order that it has for those */
} sg_catalog_entry;

typedef struct {
    sg_catalog_entry *entries;
    int count;
    bool is_of_one_class;
} sg_listing;

/* An empty listing is SG_NEGATIVE. Clear it whatever the outcome. */
sg_status sg_catalog_list(sg_listing *listing, const sg_catalog_filter *filter, sg_error *error);
void sg_listing_clear(sg_listing *listing);

#endif
