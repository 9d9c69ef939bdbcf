#include "cli/campaign_scheme.h"

sg_status cli_campaign_scheme(sg_scheme *scheme, const char *directory, int rank, sg_error *error) {
    (void)scheme;
    (void)rank;
    return SG_FAIL(error, SG_INVALID, "%s holds no campaign", directory);
}
