#include "reader/provenance.h"

#include "base/memory.h"
#include "base/text.h"

#include <limits.h>
#include <string.h>

void sg_provenance_clear(sg_provenance *provenance) {
    sg_free(provenance->table);
    sg_text_clear(&provenance->notes);
    sg_text_clear(&provenance->pitfalls);
    sg_text_clear(&provenance->wrong_time);
    sg_table_clear(&provenance->meant);
    *provenance = (sg_provenance){0};
}

json_t *sg_provenance_remarks(const sg_provenance *provenance) {
    json_t *remarks = json_array();
    char *all = sg_format("%s%s", sg_text_string(&provenance->notes),
                          sg_text_string(&provenance->pitfalls));
    for (char *rest = all; rest && *rest;) {
        char *line = sg_plain_text(strsep(&rest, "\n"), INT_MAX);
        json_array_append_new(remarks, json_string(line));
        sg_free(line);
    }
    sg_free(all);
    return remarks;
}

json_t *sg_provenance_to_json(const sg_provenance *provenance) {
    if (!provenance || provenance->notes.length + provenance->pitfalls.length == 0) {
        return NULL;
    }
    char *table = sg_plain_text(provenance->table, INT_MAX);
    json_t *object =
        json_pack("{s:s?, s:s?, s:s, s:[i, i], s:s, s:b, s:o}", "language", provenance->language,
                  "language_from", provenance->language_from, "table", table, "lines",
                  provenance->first_line, provenance->last_line, "words", provenance->reading.text,
                  "guessed", provenance->is_guessed, "notes", sg_provenance_remarks(provenance));
    sg_free(table);
    return object;
}
