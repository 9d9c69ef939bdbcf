/* A campaign in memory: one problem, and all the work done on it. */
#ifndef SG_RUNTIME_CAMPAIGN_CAMPAIGN_H
#define SG_RUNTIME_CAMPAIGN_CAMPAIGN_H

#include "runtime/search/island.h"

/* What is searched for. Two campaigns can be joined only if their specifications agree. */
typedef struct {
    char *problem; /* the PROBLEM options */
    char *options; /* those that change the objective or restrict the coefficients */
    char *parent;  /* for a pair, the given scheme as JSON; else empty */
    int coefficients;
    int variables;
    int version; /* of the oldest campaign format that holds it */
} sg_campaign_spec;

void sg_campaign_spec_clear(sg_campaign_spec *spec);
bool sg_campaign_spec_equal(const sg_campaign_spec *first, const sg_campaign_spec *second);

/* One numbered sequence of starts. Each seed, shard and starting scheme has its own, and their
 * work never overlaps. */
typedef struct {
    char *name; /* the options that select it; they also seed its random numbers */
    int64_t starts;
    int64_t improved_at; /* the number of starts when its best last changed */
    int64_t next_island; /* those before it are complete, or open */
    sg_island **open;
    int open_count;
    sg_findings findings;
} sg_stream;

void sg_stream_init(sg_stream *stream, const char *name, const sg_campaign_spec *spec);
void sg_stream_init_copy(sg_stream *stream, const sg_stream *original,
                         const sg_campaign_spec *spec);
void sg_stream_clear(sg_stream *stream);

/* Adds an open island with no work done. */
sg_island *sg_stream_open_island(sg_stream *stream, int64_t number, const sg_campaign_spec *spec);

/* `sg_campaign campaign = {0}` is empty. */
typedef struct {
    sg_campaign_spec spec;
    sg_stream *streams;
    int stream_count;
} sg_campaign;

void sg_campaign_clear(sg_campaign *campaign);

/* Adds the stream if it is new, which moves the others. */
sg_stream *sg_campaign_stream(sg_campaign *campaign, const char *name);

int64_t sg_campaign_starts(const sg_campaign *campaign);

/* How many islands have been begun. */
int64_t sg_campaign_islands(const sg_campaign *campaign);

/* Initializes the distinct findings of all streams, best first. */
void sg_campaign_findings(sg_findings *findings, const sg_campaign *campaign);

/* Takes in a campaign on the same specification. Of a stream that both have, the copy with more
 * work counts, so merging again changes nothing. */
void sg_campaign_merge(sg_campaign *campaign, const sg_campaign *other);

#endif
