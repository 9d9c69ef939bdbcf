#include "jobs/options/ranges.h"

#include <stdlib.h>
#include <string.h>

sg_status cli_range_read(cli_range *range, const cli_arguments *arguments, const char *name,
                         int most, sg_error *error) {
    SG_TRY(cli_require(arguments, name, error));
    const char *text = cli_value(arguments, name);
    bool is_chosen[SG_MAX_STAGES + 1] = {false};
    char *end = NULL;
    do {
        const long first = strtol(end != NULL ? end + 1 : text, &end, 10);
        const long last = strncmp(end, "..", 2) == 0 ? strtol(end + 2, &end, 10) : first;
        if (first < 1 || last < first || last > most || (*end != ',' && *end != '\0')) {
            return SG_FAIL(error, SG_INVALID,
                           "--%s takes a whole number from 1 to %d, or several as in 4,6 or 5..8; "
                           "not '%.60s'",
                           name, most, text);
        }
        for (long value = first; value <= last; value++) {
            is_chosen[value] = true;
        }
    } while (*end == ',');

    range->count = 0;
    for (int value = 1; value <= most; value++) {
        if (is_chosen[value]) {
            range->values[range->count++] = value;
        }
    }
    return SG_OK;
}
