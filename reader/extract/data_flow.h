/* Steps in a row are a splitting method only if each works on the result of those before it, with
 * a force that is up to date. */
#ifndef SG_READER_EXTRACT_DATA_FLOW_H
#define SG_READER_EXTRACT_DATA_FLOW_H

#include "reader/extract/flow_calls.h"

/* Gives the draft a fault unless the statements of these flows show that. */
void sg_data_flow_check(sg_draft *draft, sg_environment *env, const sg_flow_calls *flows);

#endif
