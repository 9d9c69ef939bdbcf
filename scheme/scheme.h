#ifndef SG_SCHEME_SCHEME_H
#define SG_SCHEME_SCHEME_H

#include "algebra/structure/structure.h"
#include "algebra/words/frame.h"
#include "base/number.h"

#include <jansson.h>

enum { SG_MAX_TABLE_BYTES = 1 << 20 };

/* The coefficients of one method. `sg_table table = {0}` is empty. */
typedef struct {
    int operators;
    int stages;
    sg_number *coefficients; /* a1, b1, a2, b2, ...: the order in which they act; then gradients */
    sg_structure structure;  /* under which its order is meant */
} sg_table;

typedef enum { SG_PAIR_NONE, SG_PAIR_EMBEDDED, SG_PAIR_MILNE, SG_PAIR_ADJOINT } sg_pair_kind;

/* "embedded", "milne", "adjoint", NULL: index i names kind i + 1. */
extern const char *const sg_pair_kind_names[];

/* What a scheme file holds. `sg_scheme scheme = {0}` is empty. */
typedef struct {
    char *name; /* these three may be NULL, and are users' text */
    char *credit;
    char *source;
    int order; /* as claimed, under the table's structure; 0 if none is */
    sg_table table;
    json_t *extra; /* keys that splitgen does not know, or NULL */

    /* Applied once before the first step, and undone for output; no stages if there is none. It is
     * under the table's structure, but for `is_processed`. `order` is then that of the whole
     * product. */
    sg_table processor;
    json_t *processor_extra;

    sg_pair_kind pair_kind;
    int pair_order;
    sg_table pair;    /* under rkn if the table is, and with a gradient row if that has one */
    sg_number *kappa; /* of a Milne pair, from sg_numbers_new(1); or NULL */
    json_t *pair_extra;
} sg_scheme;

/* All zero. */
void sg_table_init(sg_table *table, int operators, int stages);
void sg_table_init_under(sg_table *table, int operators, int stages, const sg_structure *structure);
void sg_table_clear(sg_table *table);
void sg_table_init_copy(sg_table *table, const sg_table *original);

/* The same exponentials in reverse order, in as few stages as hold them. */
void sg_table_init_adjoint(sg_table *table, const sg_table *original);

/* The adjoint with all entries negated, which undoes the table. */
void sg_table_init_inverse(sg_table *table, const sg_table *original);

static inline sg_frame sg_table_frame(const sg_table *table) {
    return (sg_frame){table->operators, table->stages, table->structure.has_gradient};
}

/* The number of steps, and of those together with the gradients. */
static inline int sg_table_size(const sg_table *table) {
    return sg_frame_steps(sg_table_frame(table));
}

static inline int sg_table_entries(const sg_table *table) {
    return sg_frame_entries(sg_table_frame(table));
}

/* One number a stage: its kick also takes g h^3 [B,[A,B]]. NULL if there is no such row. */
static inline sg_number *sg_table_gradients(const sg_table *table) {
    return table->structure.has_gradient ? table->coefficients + sg_table_size(table) : NULL;
}

/* The gradient that goes with a coefficient; NULL if there is none, or it is zero. */
const sg_number *sg_table_gradient_at(const sg_table *table, int coefficient);

/* Puts the table under a structure. A gradient row that this adds is zero. */
void sg_table_set_structure(sg_table *table, const sg_structure *structure);

/* The same numbers under another kind of structure, without the gradients unless that takes them.
 * It is a view: it is not cleared. */
sg_table sg_table_view(const sg_table *table, sg_structure_kind kind);

/* Whether a table that assumes nothing could be meant for a kind that --structure names. */
static inline bool sg_table_may_assume(const sg_table *table, sg_structure_kind kind) {
    return sg_structure_assumption(&table->structure) == NULL && table->operators == 2 &&
           sg_kind_traits(kind)->option[0] != '\0';
}

bool sg_table_is_real(const sg_table *table);

/* How many leading coefficients two tables have in common, with their gradients. */
int sg_table_shared(const sg_table *first, const sg_table *second);

bool sg_table_equal(const sg_table *first, const sg_table *second);

/* A new vector of sg_table_entries balls, for _acb_vec_clear. */
acb_ptr sg_table_to_acb(const sg_table *table, slong precision);

void sg_scheme_clear(sg_scheme *scheme);

static inline bool sg_scheme_has_processor(const sg_scheme *scheme) {
    return scheme->processor.stages > 0;
}

/* For more than two operators nothing is known of a core alone: only the whole product is judged.
 */
static inline bool sg_scheme_has_lifted_processor(const sg_scheme *scheme) {
    return sg_scheme_has_processor(scheme) && scheme->table.operators > 2;
}

/* Whether `tune` has fitted it directly. It then misses higher conditions on purpose, if only by
 * little, and must not be moved onto them. */
static inline bool sg_scheme_is_fitted(const sg_scheme *scheme) {
    return json_is_true(json_object_get(json_object_get(scheme->extra, "tuned_for"), "direct"));
}

static inline bool sg_scheme_is_bare_core(const sg_scheme *scheme) {
    return scheme->table.structure.is_processed && !sg_scheme_has_processor(scheme);
}

/* Of the processor, the table and the processor's inverse together, for two operators. */
static inline int sg_whole_stages(int core_stages, int processor_stages) {
    return core_stages + 2 * processor_stages + 1;
}

/* Refuses a scheme whose whole product has more stages than a table may have. */
sg_status sg_whole_check_stages(const sg_table *core, const sg_table *processor, sg_error *error);

/* Also drops the part of the credit that begins with SG_PAIR_CREDIT. */
#define SG_PAIR_CREDIT "; associated scheme"
void sg_scheme_drop_pair(sg_scheme *scheme);

void sg_scheme_init_copy(sg_scheme *scheme, const sg_scheme *original);

/* Puts a scheme, and its pair or processor, under a structure. A generalized order comes with its
 * last entry as `order`, which the scheme then claims. Refuses what the scheme cannot be under. */
sg_status sg_scheme_assume(sg_scheme *scheme, const sg_structure *structure, int order,
                           sg_error *error);

#endif
