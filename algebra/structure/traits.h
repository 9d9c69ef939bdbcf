/* A structure is what is known of the operators (docs/structures.md). All that the rest of splitgen
 * asks about one stands in its traits, which a file of this folder defines. */
#ifndef SG_ALGEBRA_STRUCTURE_TRAITS_H
#define SG_ALGEBRA_STRUCTURE_TRAITS_H

#include "algebra/choices.h"
#include "algebra/words/form.h"
#include "base/error.h"

/* The kinds that --structure names come first. */
typedef enum { SG_ANY_OPERATORS, SG_RKN, SG_PERTURBED, SG_STRUCTURE_KINDS } sg_structure_kind;

/* `sg_structure structure = {0}` assumes nothing. */
typedef struct {
    sg_structure_kind kind;
    bool has_gradient;
    bool is_processed; /* the table is the core of a processed scheme; its order is effective */

    /* A generalized order without its last entry, which is the order itself. */
    int higher[SG_MAX_ORDER];
    int higher_count;
    double small; /* the weight of each letter B but the first in the objective; 0 stands for 1 */
} sg_structure;

/* What one flow of each operator costs. */
typedef struct {
    double of[SG_MAX_OPERATORS];
} sg_costs;

/* The jobs that a structure can rule out. */
typedef enum { SG_FOR_PAIRS, SG_FOR_EXPANSION, SG_USES } sg_use;

typedef struct {
    /* Appends all forms of one degree. On Lie elements they are independent, and vanish together
     * only where the structure makes the element zero. */
    void (*add_forms)(sg_forms *forms, const sg_structure *structure, int operators, int degree);
    int most_degree;
    int most_order;       /* the highest that is told apart from the next */
    bool has_trees;       /* the forms are trees, and not single words */
    bool has_order_list;  /* an order is a generalized one */
    bool has_roles;       /* there are two operators, which cannot change places; B is a kick */
    bool takes_gradients; /* a kick may have a force gradient */
    bool takes_processor;

    /* Refuses an ansatz that cannot have the order. May be NULL. */
    sg_status (*check_ansatz)(const sg_structure *structure, sg_ansatz ansatz, int order,
                              sg_error *error);
    const char *refusals[SG_USES]; /* why not, and the way out; NULL where the use is allowed */

    sg_measure_kind measure;            /* the structure's own, and the default objective */
    sg_measure_kind simulation_measure; /* the one that tracks the real error best */
    unsigned measures;                  /* bit k is set if the norm k is defined */
    const char *measure_refusal;        /* follows "the measure NAME" for the others */
    const char *energy_refusal; /* follows "the measure energy"; NULL where that is defined */
    sg_costs costs;             /* unless the user knows better */

    /* The words of options, file names and JSON, on which programs rely. */
    const char *name;
    const char *option;       /* that selects it beside an order; may be empty */
    const char *order_option; /* that states an order */
    const char *order_key;    /* NULL where the order is the plain "order" */
    const char *measure_key;

    /* The words of reports. */
    const char *assumption;    /* "A is a drift ..."; NULL if nothing is assumed */
    const char *parts;         /* what a problem must split into */
    const char *title;         /* follows "for" in a label */
    const char *order_noun;    /* stands before the number */
    const char *order_suffix;  /* and this after it */
    const char *measure_label; /* of the structure's own measure */

    /* What processing puts before an order in a phrase, in options and in a file name. */
    struct {
        const char *adjective;
        const char *option;
        const char *tag;
    } prefix;
} sg_traits;

extern const sg_traits sg_general_traits;
extern const sg_traits sg_rkn_traits;
extern const sg_traits sg_perturbed_traits;

/* Turns the traits of a kind into those of its processed schemes. */
void sg_traits_process(sg_traits *traits);

/* The forms of general operators. */
void sg_add_lyndon_forms(sg_forms *forms, const sg_structure *structure, int operators, int degree);

/* Sets the structure and the order from a generalized order, or refuses it. */
sg_status sg_structure_set_orders(sg_structure *structure, int *order, const int *orders, int count,
                                  sg_error *error);

#endif
