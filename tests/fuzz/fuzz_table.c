/* Any bytes are refused with a message, or give a scheme that survives being written and read. */
#include "scheme/scheme_json.h"
#include "scheme/tables/read.h"

#include <stdlib.h>

static void require(bool holds) {
    if (!holds) {
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    sg_scheme scheme = {0};
    sg_error error = {{0}};
    if (sg_scheme_parse(&scheme, (const char *)data, size, &error) != SG_OK) {
        require(error.message[0] != '\0' && scheme.table.coefficients == NULL);
        return 0;
    }
    require(scheme.table.operators >= 2 && scheme.table.operators <= SG_MAX_OPERATORS);
    require(scheme.table.stages >= 1 && scheme.table.stages <= SG_MAX_STAGES);

    json_t *object = sg_scheme_to_json(&scheme);
    sg_scheme again = {0};
    require(sg_scheme_from_json(&again, object, &error) == SG_OK);
    require(sg_table_equal(&scheme.table, &again.table) &&
            sg_table_equal(&scheme.pair, &again.pair));
    sg_scheme_clear(&again);
    json_decref(object);
    sg_scheme_clear(&scheme);
    return 0;
}
