#include "runtime/campaign/campaign.h"

#include "base/memory.h"

#include <string.h>

void sg_campaign_spec_clear(sg_campaign_spec *spec) {
    sg_free(spec->problem);
    sg_free(spec->options);
    sg_free(spec->parent);
    *spec = (sg_campaign_spec){0};
}

bool sg_campaign_spec_equal(const sg_campaign_spec *first, const sg_campaign_spec *second) {
    return strcmp(first->problem, second->problem) == 0 &&
           strcmp(first->options, second->options) == 0 &&
           strcmp(first->parent, second->parent) == 0 &&
           first->coefficients == second->coefficients && first->variables == second->variables;
}

void sg_stream_init(sg_stream *stream, const char *name, const sg_campaign_spec *spec) {
    *stream = (sg_stream){.name = sg_strdup(name)};
    sg_findings_init(&stream->findings, spec->coefficients);
}

void sg_stream_init_copy(sg_stream *stream, const sg_stream *original,
                         const sg_campaign_spec *spec) {
    sg_stream_init(stream, original->name, spec);
    stream->starts = original->starts;
    stream->improved_at = original->improved_at;
    stream->next_island = original->next_island;
    for (int i = 0; i < original->open_count; i++) {
        memcpy(sg_stream_open_island(stream, 0, spec), original->open[i],
               sg_island_bytes(spec->variables));
    }
    sg_findings_add_all(&stream->findings, &original->findings);
}

void sg_stream_clear(sg_stream *stream) {
    for (int i = 0; i < stream->open_count; i++) {
        sg_free(stream->open[i]);
    }
    sg_free(stream->open);
    sg_free(stream->name);
    sg_findings_clear(&stream->findings);
    *stream = (sg_stream){0};
}

sg_island *sg_stream_open_island(sg_stream *stream, int64_t number, const sg_campaign_spec *spec) {
    sg_island *island = sg_alloc(1, sg_island_bytes(spec->variables));
    sg_island_init(island, number, spec->variables);
    stream->open = sg_resize(stream->open, (size_t)stream->open_count + 1, sizeof(void *));
    stream->open[stream->open_count++] = island;
    return island;
}

void sg_campaign_clear(sg_campaign *campaign) {
    for (int i = 0; i < campaign->stream_count; i++) {
        sg_stream_clear(&campaign->streams[i]);
    }
    sg_free(campaign->streams);
    sg_campaign_spec_clear(&campaign->spec);
    *campaign = (sg_campaign){0};
}

/* Streams are sorted by name, so that the order of merging does not show in the results. */
sg_stream *sg_campaign_stream(sg_campaign *campaign, const char *name) {
    int place = 0;
    while (place < campaign->stream_count && strcmp(campaign->streams[place].name, name) < 0) {
        place++;
    }
    if (place == campaign->stream_count || strcmp(campaign->streams[place].name, name) != 0) {
        campaign->streams = SG_RESIZE(sg_stream, campaign->streams, campaign->stream_count + 1);
        memmove(&campaign->streams[place + 1], &campaign->streams[place],
                (size_t)(campaign->stream_count++ - place) * sizeof(sg_stream));
        sg_stream_init(&campaign->streams[place], name, &campaign->spec);
    }
    return &campaign->streams[place];
}

int64_t sg_campaign_starts(const sg_campaign *campaign) {
    int64_t starts = 0;
    for (int i = 0; i < campaign->stream_count; i++) {
        starts += campaign->streams[i].starts;
    }
    return starts;
}

int64_t sg_campaign_islands(const sg_campaign *campaign) {
    int64_t islands = 0;
    for (int i = 0; i < campaign->stream_count; i++) {
        const sg_stream *stream = &campaign->streams[i];
        islands += stream->next_island;
        for (int k = 0; k < stream->open_count; k++) {
            islands -= stream->open[k]->done == 0;
        }
    }
    return islands;
}

void sg_campaign_findings(sg_findings *findings, const sg_campaign *campaign) {
    sg_findings_init(findings, campaign->spec.coefficients);
    for (int i = 0; i < campaign->stream_count; i++) {
        sg_findings_add_all(findings, &campaign->streams[i].findings);
    }
    sg_findings_join_copies(findings);
}

/* Two runs of one stream may each be ahead on another island. No scheme is dropped for that. */
static void add_missing(sg_findings *findings, const sg_findings *others) {
    for (int rank = 0; rank < others->count; rank++) {
        const sg_finding *finding = sg_findings_at(others, rank);
        if (sg_findings_find(findings, finding->key) == NULL) {
            sg_findings_add(findings, finding);
        }
    }
}

void sg_campaign_merge(sg_campaign *campaign, const sg_campaign *other) {
    for (int i = 0; i < other->stream_count; i++) {
        const sg_stream *theirs = &other->streams[i];
        sg_stream *ours = sg_campaign_stream(campaign, theirs->name);
        if (theirs->starts <= ours->starts) {
            add_missing(&ours->findings, &theirs->findings);
            continue;
        }
        sg_stream behind = *ours;
        sg_stream_init_copy(ours, theirs, &campaign->spec);
        add_missing(&ours->findings, &behind.findings);
        sg_stream_clear(&behind);
    }
}
