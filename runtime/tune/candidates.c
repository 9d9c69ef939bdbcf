#include "runtime/tune/candidates.h"

#include "base/memory.h"
#include "scheme/cost.h"

void sg_tune_candidates_clear(sg_tune_candidates *candidates) {
    for (int i = 0; i < candidates->count; i++) {
        sg_scheme_clear(&candidates->items[i]->scheme);
        sg_free(candidates->items[i]);
    }
    sg_free(candidates->items);
    candidates->items = NULL;
    candidates->count = 0;
}

/* A function that simulates reads that row from every scheme. */
static void add_gradient_row(sg_table *table) {
    if (table->stages > 0 && !table->structure.has_gradient) {
        sg_table_set_structure(table,
                               &(sg_structure){.kind = SG_RKN,
                                               .has_gradient = true,
                                               .is_processed = table->structure.is_processed});
    }
}

sg_tune_candidate *sg_tune_candidates_add(sg_tune_candidates *candidates, const sg_scheme *scheme) {
    const uint64_t key = sg_scheme_key(scheme, candidates->form);
    for (int i = 0; i < candidates->count; i++) {
        if (candidates->items[i]->key == key) {
            return candidates->items[i];
        }
    }
    sg_tune_candidate *candidate = SG_NEW(sg_tune_candidate, 1);
    *candidate =
        (sg_tune_candidate){.key = key,
                            .step_cost = sg_table_cost(&scheme->table, &candidates->costs),
                            .processing_cost = sg_processing_cost(scheme, &candidates->costs)};
    sg_scheme_init_copy(&candidate->scheme, scheme);
    if (candidates->form.has_gradient) {
        add_gradient_row(&candidate->scheme.table);
        add_gradient_row(&candidate->scheme.processor);
    }
    candidates->items = sg_resize(candidates->items, (size_t)candidates->count + 1, sizeof(void *));
    candidates->items[candidates->count++] = candidate;
    return candidate;
}
