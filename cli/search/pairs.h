#ifndef SG_CLI_SEARCH_PAIRS_H
#define SG_CLI_SEARCH_PAIRS_H

#include "cli/search/session.h"

/* Gives the scheme that the session's operand names a partner, and prints the results. */
sg_status cli_search_pairs(cli_session *session, sg_error *error);

#endif
