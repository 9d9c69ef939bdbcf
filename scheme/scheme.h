#ifndef SG_SCHEME_SCHEME_H
#define SG_SCHEME_SCHEME_H

#include "algebra/limits.h"
#include "base/number.h"

#include <jansson.h>

enum { SG_MAX_TABLE_BYTES = 1 << 20 };

/* The coefficients of one method. `sg_table table = {0}` is empty. */
typedef struct {
    int operators;
    int stages;
    sg_number *coefficients; /* a1, b1, a2, b2, ...: the order in which they act */
} sg_table;

typedef enum { SG_PAIR_NONE, SG_PAIR_EMBEDDED, SG_PAIR_MILNE, SG_PAIR_ADJOINT } sg_pair_kind;

/* "embedded", "milne", "adjoint", NULL: index i names kind i + 1. */
extern const char *const sg_pair_kind_names[];

/* What a scheme file holds. `sg_scheme scheme = {0}` is empty. */
typedef struct {
    char *name; /* these three may be NULL, and are users' text */
    char *credit;
    char *source;
    int order; /* as claimed; 0 if none is */
    sg_table table;
    json_t *extra; /* keys that splitgen does not know, or NULL */

    sg_pair_kind pair_kind;
    int pair_order;
    sg_table pair;
    sg_number *kappa; /* of a Milne pair, from sg_numbers_new(1); or NULL */
    json_t *pair_extra;
} sg_scheme;

/* All zero. */
void sg_table_init(sg_table *table, int operators, int stages);
void sg_table_clear(sg_table *table);
void sg_table_init_copy(sg_table *table, const sg_table *original);

/* The same exponentials in reverse order, in as few stages as hold them. */
void sg_table_init_adjoint(sg_table *table, const sg_table *original);

static inline int sg_table_size(const sg_table *table) {
    return table->operators * table->stages;
}

bool sg_table_is_real(const sg_table *table);

/* How many leading coefficients two tables have in common. */
int sg_table_shared(const sg_table *first, const sg_table *second);

bool sg_table_equal(const sg_table *first, const sg_table *second);

/* A new vector of sg_table_size entries, for _acb_vec_clear. */
acb_ptr sg_table_to_acb(const sg_table *table, slong precision);

void sg_scheme_clear(sg_scheme *scheme);

/* Also drops the part of the credit that begins with SG_PAIR_CREDIT. */
#define SG_PAIR_CREDIT "; associated scheme"
void sg_scheme_drop_pair(sg_scheme *scheme);

void sg_scheme_init_copy(sg_scheme *scheme, const sg_scheme *original);

#endif
