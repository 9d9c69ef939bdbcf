/* Any bytes, in any language, are refused with a message, or give a scheme that survives being
 * written and read. The rows of a guessed one sum to 1. */
#include "reader/read.h"
#include "reader/syntax/language.h"
#include "scheme/scheme_json.h"

#include <stdlib.h>

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* A first line such as "@3" names the language, and "@3 7" also the line of the table. */
static size_t take_options(sg_read_options *options, char *table, const uint8_t *data,
                           size_t size) {
    if (size < 4 || data[0] != '@' || data[1] < '0' || data[1] > '9') {
        return 0;
    }
    options->language = sg_language_names[data[1] - '0'];
    table[0] = (char)data[3];
    options->table = data[2] == ' ' && data[3] != '\0' ? table : NULL;
    return data[2] == ' ' ? 4 : 2;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    sg_read_options options = {0};
    char table[2] = "";
    const size_t skipped = take_options(&options, table, data, size);
    sg_scheme scheme = {0};
    sg_provenance provenance = {0};
    sg_error error = {{0}};
    if (sg_scheme_read(&scheme, &provenance, (const char *)data + skipped, size - skipped, &options,
                       &error) != SG_OK) {
        require(error.message[0] != '\0' && scheme.table.coefficients == NULL);
        return 0;
    }
    require(scheme.table.operators >= 2 && scheme.table.operators <= SG_MAX_OPERATORS);
    require(scheme.table.stages >= 1 && scheme.table.stages <= SG_MAX_STAGES);
    require(!provenance.is_guessed || provenance.pitfalls.length > 0 ||
            sg_table_bad_sums(NULL, &scheme.table) == 0);
    json_decref(sg_provenance_to_json(&provenance));

    json_t *object = sg_scheme_to_json(&scheme);
    sg_scheme again = {0};
    require(sg_scheme_from_json(&again, object, &error) == SG_OK);
    require(sg_table_equal(&scheme.table, &again.table) &&
            sg_table_equal(&scheme.pair, &again.pair));
    sg_scheme_clear(&again);
    json_decref(object);
    sg_provenance_clear(&provenance);
    sg_scheme_clear(&scheme);
    return 0;
}
