#include "jobs/reports/reports.h"

#include "scheme/catalog.h"
#include "scheme/cost.h"
#include "scheme/scheme_json.h"

static void add_large_steps(json_t *object, const sg_catalog_entry *entry) {
    const sg_table *table = &entry->scheme.table;
    const int kicks = sg_table_kicks(table);
    if (table->operators == 2) {
        json_object_set_new(object, "kicks", json_integer(kicks));
    }
    json_object_set_new(object, "stability_limit", sg_json_figure(entry->stability_limit));
    json_object_set_new(object, "stability_limit_per_kick",
                        sg_json_figure(entry->stability_limit / kicks));
}

/* A script that picks from "schemes" must not get one whose order needs a structure unasked. */
json_t *sg_listing_to_json(const sg_listing *listing) {
    json_t *schemes = json_array();
    json_t *structured = json_array();
    for (const sg_catalog_entry *entry = listing->entries;
         entry < listing->entries + listing->count; entry++) {
        const sg_table *table = &entry->scheme.table;
        json_t *object = sg_scheme_to_json(&entry->scheme);
        json_object_update_new(object,
                               json_pack("{s:s, s:i, s:i, s:i, s:b, s:s}", "origin",
                                         entry->is_published ? "published" : "found", "operators",
                                         table->operators, "stages", table->stages, "cost",
                                         sg_table_exponentials(table), "complex",
                                         !sg_table_is_real(table), "symmetry", entry->symmetry));
        for (sg_measure_kind kind = SG_LEM; kind < SG_OMELYAN; kind++) {
            json_object_set_new(object, sg_measure_names[kind], json_real(entry->measures[kind]));
        }
        json_t *aliases = json_array();
        for (int rank = 0; sg_catalog_alias(entry->index, rank) != NULL; rank++) {
            json_array_append_new(aliases, json_string(sg_catalog_alias(entry->index, rank)));
        }
        json_object_update_new(object,
                               json_pack("{s:s, s:o}", "class",
                                         sg_catalog_class_names[entry->class], "aliases", aliases));
        if (entry->class != SG_FOR_GENERAL) {
            json_object_set_new(object, sg_structure_traits(&table->structure).measure_key,
                                json_real(entry->own_measure));
        }
        add_large_steps(object, entry);
        if (listing->filter.has_measure) {
            json_object_set_new(object, "objective", sg_json_figure(entry->objective));
        }
        const bool is_asked_for =
            listing->filter.class != SG_FOR_ANY || entry->class == SG_FOR_GENERAL;
        json_array_append_new(is_asked_for ? schemes : structured, object);
    }
    return json_pack("{s:o, s:o}", "schemes", schemes, "structured", structured);
}
