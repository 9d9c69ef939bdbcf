#include "runtime/campaign/checksum.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static uint64_t hash_of_texts(const sg_stream *stream, const sg_campaign_spec *spec) {
    sg_text text = {0};
    sg_text_printf(&text, "%s\n%s\n%s\n%d %d\n%s\n%" PRId64 " %" PRId64 " %" PRId64, spec->problem,
                   spec->options, spec->parent, spec->coefficients, spec->variables, stream->name,
                   stream->starts, stream->improved_at, stream->next_island);
    const uint64_t hash = sg_hash(text.bytes, text.length);
    sg_text_clear(&text);
    return hash;
}

/* A sum, so that the order of the rows does not matter. */
static uint64_t checksum(const sg_stream *stream, const sg_campaign_spec *spec) {
    uint64_t sum = hash_of_texts(stream, spec);
    for (int i = 0; i < stream->open_count; i++) {
        const int64_t numbers[] = {stream->open[i]->number, stream->open[i]->done};
        sum += sg_hash(numbers, sizeof numbers);
    }
    for (int rank = 0; rank < stream->findings.count; rank++) {
        const sg_finding *finding = sg_findings_at(&stream->findings, rank);
        int64_t numbers[] = {0, finding->key, finding->first_start, finding->hits,
                             finding->islands};
        memcpy(numbers, &finding->objective, sizeof finding->objective);
        sum += sg_hash(numbers, sizeof numbers);
    }
    return sum;
}

sg_checksum sg_checksum_of(const sg_stream *stream, const sg_campaign_spec *spec) {
    sg_checksum sum;
    snprintf(sum.text, sizeof sum.text, SG_VERSION "+%016" PRIx64, checksum(stream, spec));
    return sum;
}

static bool finding_is_consistent(const sg_finding *finding, const sg_stream *stream) {
    const int64_t key =
        sg_finding_key(finding->objective, finding->coefficients, stream->findings.coefficients);
    /* A key below zero comes from a sum, which another machine may round otherwise. */
    return (key < 0 ? sg_keys_agree(key, finding->key) : key == finding->key) &&
           finding->first_start >= 0 && finding->islands <= finding->hits && finding->hits >= 1 &&
           finding->hits <= stream->starts;
}

static bool is_consistent(const sg_stream *stream) {
    int64_t starts = sg_island_first_start(stream->next_island);
    for (int i = 0; i < stream->open_count; i++) {
        starts -= sg_island_length(stream->open[i]->number) - stream->open[i]->done;
    }
    bool agrees = starts == stream->starts && stream->improved_at <= starts;
    for (int rank = 0; agrees && rank < stream->findings.count; rank++) {
        agrees = finding_is_consistent(sg_findings_at(&stream->findings, rank), stream);
    }
    return agrees;
}

bool sg_checksum_agrees(const char *stored, const sg_stream *stream, const sg_campaign_spec *spec) {
    const char *mark = strchr(stored, '+');
    if (mark != NULL) {
        const sg_checksum expected = sg_checksum_of(stream, spec);
        return strcmp(mark, strchr(expected.text, '+')) == 0;
    }
    return stored[0] != '\0' && stored[strspn(stored, "0123456789.")] == '\0' &&
           is_consistent(stream);
}
