#include "jobs/tune/variants.h"

#include "base/memory.h"
#include "jobs/load.h"
#include "scheme/analysis/order.h"
#include "scheme/catalog.h"
#include "scheme/cost.h"
#include "scheme/lift.h"
#include "scheme/shape.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

/* Tables that differ by less are one scheme under two names. */
static const double same_table = 1e-9;

/* A rounded table has its symmetries to this. */
static const double shape_tolerance = 1e-9;

static sg_permutation permutation_of(const sg_variant *variant) {
    return sg_permutation_at(variant->arrangement, variant->adapted->scheme.table.operators);
}

static const char *broken_restriction(const sg_table *table, sg_permutation permutation,
                                      const sg_tune_request *request) {
    const sg_restrictions *wanted = &request->wanted.restrictions;
    for (int i = 0; i < sg_table_entries(table); i++) {
        const unsigned row = 1U << permutation.to[sg_frame_row(sg_table_frame(table), i)];
        const sg_number *entry = &table->coefficients[i];
        if (!sg_number_is_real(entry) &&
            (!request->problem.is_complex || (wanted->real_rows & row) != 0)) {
            return "it has complex steps";
        }
        if (i < sg_table_size(table) && (wanted->positive_rows & row) != 0 &&
            fmpq_sgn(entry->re) < 0) {
            return "it has negative steps";
        }
    }
    return NULL;
}

static const char *obstacle_of(const sg_scheme *scheme, sg_permutation permutation,
                               const sg_tune_request *request) {
    const char *obstacle = broken_restriction(&scheme->table, permutation, request);
    return obstacle != NULL ? obstacle
                            : broken_restriction(&scheme->processor, permutation, request);
}

bool sg_table_exceeds(const sg_table *table, double bound) {
    for (int i = 0; bound > 0 && i < sg_table_entries(table); i++) {
        const sg_number *entry = &table->coefficients[i];
        if (fmax(fabs(sg_number_re(entry)), fabs(sg_number_im(entry))) > bound) {
            return true;
        }
    }
    return false;
}

static bool has_roles(const sg_structure *structure) {
    return sg_kind_traits(structure->kind)->has_roles;
}

/* A scheme for a structure runs on any operators, with a lower order. */
static void drop_structure(sg_scheme *scheme, int general_order) {
    if (has_roles(&scheme->table.structure)) {
        scheme->table.structure = (sg_structure){0};
        scheme->order = general_order;
    }
}

static bool can_drop_structure(const sg_structure *structure) {
    return !has_roles(structure) || !(structure->has_gradient || structure->is_processed);
}

/* Gives the scheme the simulator's operators. Returns why it cannot be run, or NULL. */
static const char *adapt(sg_adapted_scheme *adapted, const sg_problem *problem) {
    sg_scheme *scheme = &adapted->scheme;
    const sg_structure own = scheme->table.structure;
    const sg_table general = sg_table_view(&scheme->table, SG_ANY_OPERATORS);
    sg_error ignored;
    sg_scheme_drop_pair(scheme);
    if (own.is_processed && (!problem->structure.is_processed || sg_scheme_is_bare_core(scheme))) {
        return "it needs a processor";
    }
    if (own.has_gradient && !problem->structure.has_gradient) {
        return "it has gradients";
    }
    if (own.kind != problem->structure.kind && !can_drop_structure(&own)) {
        return "it needs --structure rkn";
    }
    adapted->own_order = scheme->order;
    adapted->general_order =
        has_roles(&own) ? sg_table_order_up_to(&general, scheme->order, 0).order : scheme->order;
    if (own.kind != problem->structure.kind) {
        drop_structure(scheme, adapted->general_order);
    }
    if (scheme->table.operators != problem->operators &&
        (scheme->table.operators != 2 ||
         sg_scheme_lift(scheme, problem->operators, &ignored) != SG_OK)) {
        return "it is for another number of operators";
    }
    return NULL;
}

bool sg_variant_meets_order(const sg_variant *variant, const sg_problem *problem) {
    const sg_structure *structure =
        variant->arrangement == 0 ? &variant->adapted->scheme.table.structure : &(sg_structure){0};
    bool meets = true;
    for (int kicks = 1; kicks <= SG_MAX_ORDER; kicks++) {
        meets = meets && sg_structure_reach(structure, variant->order, kicks) >=
                             sg_structure_reach(&problem->structure, problem->order, kicks);
    }
    return meets;
}

static bool has_ansatz(const sg_table *table, sg_ansatz ansatz) {
    const sg_shape shape = sg_shape_find(NULL, table, shape_tolerance);
    const bool has[] = {[SG_GENERAL] = true,
                        [SG_SYMMETRIC] = shape.symmetric,
                        [SG_PALINDROMIC] = shape.palindromic,
                        [SG_COMPOSITION] = shape.symmetric && shape.composition};
    return has[ansatz];
}

static bool is_allowed(const sg_variant *variant, const sg_tune_request *request) {
    const sg_shape_limits *limits = &request->limits;
    const sg_problem *problem = &request->problem;
    const sg_table *table = &variant->adapted->scheme.table;
    int first = 0;
    while (sg_number_is_zero(&table->coefficients[first])) {
        first++;
    }
    return sg_variant_meets_order(variant, problem) &&
           sg_limits_allow_length(limits, sg_permuted_stages(table, permutation_of(variant))) &&
           (!limits->has_outer ||
            permutation_of(variant).to[first % table->operators] == problem->outer_b) &&
           (!limits->has_ansatz || has_ansatz(table, problem->ansatz)) &&
           !sg_table_exceeds(table, request->wanted.restrictions.bound);
}

static void add_variants(sg_variants *variants, sg_adapted_scheme *adapted, int arrangements,
                         bool is_baseline) {
    const sg_tune_request *request = variants->request;
    const sg_scheme *scheme = &adapted->scheme;
    for (int arrangement = 0; arrangement < arrangements; arrangement++) {
        sg_variant variant = {.adapted = adapted,
                              .arrangement = arrangement,
                              .order = arrangement == 0 ? scheme->order : adapted->general_order,
                              .is_baseline = is_baseline,
                              .error_constant = NAN};
        const sg_permutation permutation = permutation_of(&variant);
        if (obstacle_of(scheme, permutation, request) != NULL ||
            sg_permuted_stages(&scheme->table, permutation) > SG_MAX_STAGES ||
            (arrangement > 0 && !can_drop_structure(&scheme->table.structure))) {
            continue;
        }
        /* On a simulator that has its structure after all, it would not be of the problem's order.
         */
        variant.is_baseline &=
            request->tolerance > 0 || adapted->index < 0 || variant.order == adapted->own_order;
        sg_costs costs;
        for (int k = 0; k < SG_MAX_OPERATORS; k++) {
            costs.of[k] = request->costs.of[permutation.to[k]];
        }
        variant.step_cost = sg_table_cost(&scheme->table, &costs);
        variant.is_allowed =
            adapted->index < 0 || request->tolerance == 0 || is_allowed(&variant, request);
        variants->items[variants->count++] = variant;
    }
}

static bool is_known(const sg_variants *variants, const sg_scheme *scheme) {
    for (int i = 0; i < variants->adapted_count; i++) {
        const sg_adapted_scheme *other = &variants->adapted[i];
        if (other->scheme.table.stages == scheme->table.stages &&
            other->scheme.order == scheme->order &&
            sg_table_distance(&other->scheme.table, &scheme->table) < same_table) {
            return true;
        }
    }
    return false;
}

static sg_status add_given(sg_variants *variants, const char *source, sg_error *error) {
    sg_adapted_scheme *adapted = &variants->adapted[variants->adapted_count++];
    *adapted = (sg_adapted_scheme){.index = -1, .error_constant = NAN};
    sg_scheme *scheme = &adapted->scheme;
    SG_TRY(sg_scheme_load(scheme, source, error));
    scheme->name = scheme->name != NULL ? scheme->name : sg_strdup(source);
    scheme->order = sg_scheme_order_up_to(scheme, sg_max_order(scheme->table.operators));
    const char *obstacle = scheme->order == 0 ? "its rows do not sum to 1"
                                              : adapt(adapted, &variants->request->problem);
    if (obstacle == NULL) {
        obstacle = obstacle_of(scheme, sg_identity_permutation(), variants->request);
    }
    if (obstacle != NULL) {
        return SG_FAIL(
            error, SG_INVALID,
            "the simulator of this problem cannot run %.200s: %s; choose another --baseline",
            source, obstacle);
    }
    add_variants(variants, adapted, 1, true);
    return SG_OK;
}

sg_status sg_variants_init(sg_variants *variants, const sg_tune_request *request,
                           sg_tune_candidates *candidates, sg_error *error) {
    const int arrangements = (int)sg_factorial(request->problem.operators);
    *variants = (sg_variants){.request = request,
                              .candidates = candidates,
                              .adapted = SG_NEW(sg_adapted_scheme, sg_catalog_count() + 1),
                              .items = SG_NEW(sg_variant, sg_catalog_count() * arrangements + 1)};
    /* The published ones go first, so that they keep their names. */
    for (int i = 0; i < 2 * sg_catalog_count(); i++) {
        const int index = i % sg_catalog_count();
        const bool is_published = sg_catalog_is_published(index);
        sg_adapted_scheme adapted = {.index = index, .error_constant = NAN};
        sg_error ignored;
        if (is_published == (i == index) &&
            sg_catalog_load(&adapted.scheme, index, &ignored) == SG_OK &&
            adapt(&adapted, &request->problem) == NULL && !is_known(variants, &adapted.scheme)) {
            variants->adapted[variants->adapted_count] = adapted;
            add_variants(variants, &variants->adapted[variants->adapted_count++], arrangements,
                         is_published && request->baseline == NULL);
        } else {
            sg_scheme_clear(&adapted.scheme);
        }
    }
    return request->baseline != NULL ? add_given(variants, request->baseline, error) : SG_OK;
}

void sg_variants_clear(sg_variants *variants) {
    for (int i = 0; i < variants->adapted_count; i++) {
        sg_scheme_clear(&variants->adapted[i].scheme);
    }
    sg_free(variants->adapted);
    sg_free(variants->items);
}

static void init_scheme(sg_scheme *scheme, const sg_variant *variant) {
    sg_scheme_init_copy(scheme, &variant->adapted->scheme);
    if (variant->arrangement == 0) {
        return;
    }
    drop_structure(scheme, variant->order);
    sg_table_permute(&scheme->table, permutation_of(variant));
    sg_table_permute(&scheme->processor, permutation_of(variant));
    sg_name suffix = sg_permutation_name(permutation_of(variant), scheme->table.operators);
    for (char *letter = suffix.text; *letter != '\0'; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    char *name = sg_format("%s-%s", scheme->name, suffix.text);
    sg_free(scheme->name);
    scheme->name = name;
    json_decref(scheme->extra); /* its figures are for the other order */
    scheme->extra = NULL;
}

const sg_tune_candidate *sg_variant_candidate(const sg_variants *variants, sg_variant *variant) {
    if (variant->candidate == NULL) {
        sg_scheme scheme;
        init_scheme(&scheme, variant);
        variant->candidate = sg_tune_candidates_add(variants->candidates, &scheme);
        sg_scheme_clear(&scheme);
    }
    return variant->candidate;
}

bool sg_variant_is_strang(const sg_variant *variant) {
    return variant->adapted->index == sg_catalog_find("strang");
}

sg_variant *sg_strang_variant(const sg_variants *variants) {
    sg_variant *variant = variants->items;
    while (!sg_variant_is_strang(variant)) {
        variant++;
    }
    return variant;
}

sg_variant *sg_variants_find(const sg_variants *variants, const sg_tune_candidate *candidate) {
    sg_variant *found = NULL;
    for (sg_variant *item = variants->items; item < variants->items + variants->count; item++) {
        if (item->candidate == candidate &&
            (found == NULL || item->is_baseline > found->is_baseline)) {
            found = item;
        }
    }
    return candidate != NULL ? found : NULL;
}

sg_scheme_standing sg_variant_standing(const sg_variants *variants, const sg_variant *variant) {
    enum { NAME_LIMIT = 200 };
    const sg_adapted_scheme *adapted = variant->adapted;
    return (sg_scheme_standing){
        .name = sg_plain_text(adapted->scheme.name, NAME_LIMIT),
        .operators =
            sg_permutation_name(permutation_of(variant), variants->request->problem.operators),
        .is_published = adapted->index >= 0 && sg_catalog_is_published(adapted->index),
        .order = variant->order,
        .steps = NAN,
        .cost = NAN,
        .error = NAN};
}

sg_standing_text sg_variant_label(const sg_variants *variants, const sg_variant *variant) {
    const sg_scheme_standing standing = sg_variant_standing(variants, variant);
    const sg_standing_text label = sg_standing_label(&standing);
    sg_free(standing.name);
    return label;
}
