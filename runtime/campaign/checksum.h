/* Tells whether a stream's numbers are those that were saved. The blobs have checksums of their
 * own. */
#ifndef SG_RUNTIME_CAMPAIGN_CHECKSUM_H
#define SG_RUNTIME_CAMPAIGN_CHECKSUM_H

#include "runtime/campaign/campaign.h"

typedef struct {
    char text[64];
} sg_checksum;

/* The program's version, "+" and a checksum. It stands where release 0.1.0 puts its bare version,
 * so that release still reads and extends the campaign, and leaves no stale checksum when it does.
 */
sg_checksum sg_checksum_of(const sg_stream *stream, const sg_campaign_spec *spec);

/* Under a bare version, the numbers are checked against each other, as far as they allow. */
bool sg_checksum_agrees(const char *stored, const sg_stream *stream, const sg_campaign_spec *spec);

#endif
