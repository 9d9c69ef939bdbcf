#include "runtime/campaign/records.h"

#include "base/dense.h"
#include "base/memory.h"
#include "runtime/campaign/checksum.h"

#include <math.h>
#include <string.h>

/* No count is this large, so sums of counts cannot overflow. */
static const int64_t most_count = (int64_t)1 << 48;

static int64_t checksum(const void *bytes, size_t length) {
    return (int64_t)(sg_hash(bytes, length) >> 1);
}

static size_t coefficient_bytes(const sg_campaign_spec *spec) {
    return sg_finding_bytes(spec->coefficients) - sizeof(sg_finding);
}

static const char *column_text(sqlite3_stmt *row, int column) {
    const unsigned char *text = sqlite3_column_text(row, column);
    return text != NULL ? (const char *)text : "";
}

static bool read_count(int64_t *count, sqlite3_stmt *row, int column) {
    *count = sqlite3_column_int64(row, column);
    return *count >= 0 && *count < most_count;
}

/* The next column holds the checksum. */
static bool read_blob(void *bytes, size_t length, sqlite3_stmt *row, int column) {
    const void *stored = sqlite3_column_blob(row, column);
    if (stored == NULL || (size_t)sqlite3_column_bytes(row, column) != length) {
        return false;
    }
    memcpy(bytes, stored, length);
    return checksum(bytes, length) == sqlite3_column_int64(row, column + 1);
}

static bool read_spec(sg_campaign *campaign, sqlite3_stmt *row) {
    sg_campaign_spec *spec = &campaign->spec;
    if (spec->problem != NULL) {
        return false;
    }
    *spec = (sg_campaign_spec){sg_strdup(column_text(row, 0)), sg_strdup(column_text(row, 1)),
                               sg_strdup(column_text(row, 2)), sqlite3_column_int(row, 3),
                               sqlite3_column_int(row, 4),     sqlite3_column_int(row, 5)};
    return spec->coefficients >= 1 && spec->coefficients <= SG_MAX_COEFFICIENTS &&
           spec->variables >= 1 && spec->variables <= SG_MAX_VARIABLES;
}

static bool read_stream(sg_campaign *campaign, sqlite3_stmt *row) {
    sg_stream *stream = sg_campaign_stream(campaign, column_text(row, 0));
    return read_count(&stream->starts, row, 1) && read_count(&stream->improved_at, row, 2) &&
           read_count(&stream->next_island, row, 3) && stream->next_island < SG_MOST_ISLANDS;
}

/* NULL for a row whose stream is not among the streams. */
static sg_stream *stream_of(sg_campaign *campaign, sqlite3_stmt *row) {
    const int known = campaign->stream_count;
    sg_stream *stream = sg_campaign_stream(campaign, column_text(row, 0));
    return campaign->stream_count == known ? stream : NULL;
}

static bool read_checksum(sg_campaign *campaign, sqlite3_stmt *row) {
    const sg_stream *stream = stream_of(campaign, row);
    return stream != NULL && sg_checksum_agrees(column_text(row, 1), stream, &campaign->spec);
}

static bool read_island(sg_campaign *campaign, sqlite3_stmt *row) {
    const int variables = campaign->spec.variables;
    sg_stream *stream = stream_of(campaign, row);
    if (stream == NULL) {
        return false;
    }
    sg_island *island = sg_stream_open_island(stream, 0, &campaign->spec);
    return read_blob(island, sg_island_bytes(variables), row, 1) &&
           sg_island_is_valid(island, variables) && island->number < stream->next_island;
}

static bool read_scheme(sg_campaign *campaign, sqlite3_stmt *row) {
    const sg_campaign_spec *spec = &campaign->spec;
    sg_finding *finding = sg_alloc(1, sg_finding_bytes(spec->coefficients));
    finding->key = sqlite3_column_int64(row, 1);
    finding->first_start = sqlite3_column_int64(row, 2);
    finding->objective = sqlite3_column_double(row, 5);
    sg_stream *stream = stream_of(campaign, row);
    const bool is_valid = stream != NULL && finding->key > -most_count &&
                          finding->key < most_count && read_count(&finding->hits, row, 3) &&
                          read_count(&finding->islands, row, 4) && finding->objective >= 0 &&
                          isfinite(finding->objective) &&
                          read_blob(finding->coefficients, coefficient_bytes(spec), row, 6) &&
                          sg_max_norm(finding->coefficients, 2 * spec->coefficients) < 1e9;
    if (is_valid) {
        sg_findings_add(&stream->findings, finding);
    }
    sg_free(finding);
    return is_valid;
}

int sg_records_read(sg_campaign *campaign, sqlite3 *database) {
    static const struct {
        const char *query;
        bool (*read)(sg_campaign *, sqlite3_stmt *);
    } tables[] = {
        {"SELECT problem, options, parent, coefficients, variables, user_version"
         " FROM campaign, pragma_user_version",
         read_spec},
        {"SELECT name, starts, improved_at, next_island FROM streams", read_stream},
        {"SELECT stream, state, checksum FROM islands ORDER BY stream, number", read_island},
        {"SELECT stream, key, first_start, hits, islands, objective, coefficients, checksum"
         " FROM schemes ORDER BY stream, key",
         read_scheme},
        {"SELECT name, program_version FROM streams", read_checksum}};
    for (int i = 0; i < SG_COUNT(tables); i++) {
        sqlite3_stmt *row = NULL;
        int code = sqlite3_prepare_v2(database, tables[i].query, -1, &row, NULL);
        while (code == SQLITE_OK && (code = sqlite3_step(row)) == SQLITE_ROW) {
            code = tables[i].read(campaign, row) ? SQLITE_OK : SQLITE_CORRUPT;
        }
        sqlite3_finalize(row);
        if (code != SQLITE_DONE) {
            return code;
        }
        if (campaign->spec.problem == NULL) {
            return SQLITE_CORRUPT;
        }
    }
    return SQLITE_OK;
}

static void bind_blob(sqlite3_stmt *row, int place, const void *bytes, size_t length) {
    sqlite3_bind_blob64(row, place, bytes, length, NULL);
    sqlite3_bind_int64(row, place + 1, checksum(bytes, length));
}

static void bind_stream(sqlite3_stmt *row, const sg_stream *stream, int index,
                        const sg_campaign_spec *spec) {
    (void)index;
    const sg_checksum sum = sg_checksum_of(stream, spec);
    sqlite3_bind_int64(row, 2, stream->starts);
    sqlite3_bind_int64(row, 3, stream->improved_at);
    sqlite3_bind_int64(row, 4, stream->next_island);
    sqlite3_bind_text(row, 5, sum.text, -1, SQLITE_TRANSIENT);
}

static void bind_island(sqlite3_stmt *row, const sg_stream *stream, int index,
                        const sg_campaign_spec *spec) {
    sqlite3_bind_int64(row, 2, stream->open[index]->number);
    bind_blob(row, 3, stream->open[index], sg_island_bytes(spec->variables));
}

static void bind_scheme(sqlite3_stmt *row, const sg_stream *stream, int index,
                        const sg_campaign_spec *spec) {
    const sg_finding *finding = sg_findings_at(&stream->findings, index);
    sqlite3_bind_int64(row, 2, finding->key);
    sqlite3_bind_int64(row, 3, finding->first_start);
    sqlite3_bind_int64(row, 4, finding->hits);
    sqlite3_bind_int64(row, 5, finding->islands);
    sqlite3_bind_double(row, 6, finding->objective);
    bind_blob(row, 7, finding->coefficients, coefficient_bytes(spec));
}

int sg_records_write(sqlite3 *database, const sg_stream *stream, const sg_campaign_spec *spec) {
    const struct {
        const char *statement; /* its first parameter is the stream's name */
        int count;
        void (*bind)(sqlite3_stmt *, const sg_stream *, int, const sg_campaign_spec *);
    } steps[] = {{"DELETE FROM islands WHERE stream = ?", 1, NULL},
                 {"DELETE FROM schemes WHERE stream = ?", 1, NULL},
                 {"REPLACE INTO streams VALUES(?, ?, ?, ?, ?)", 1, bind_stream},
                 {"INSERT INTO islands VALUES(?, ?, ?, ?)", stream->open_count, bind_island},
                 {"INSERT INTO schemes VALUES(?, ?, ?, ?, ?, ?, ?, ?)", stream->findings.count,
                  bind_scheme}};
    int code = SQLITE_OK;
    for (int i = 0; i < SG_COUNT(steps) && code == SQLITE_OK; i++) {
        sqlite3_stmt *row = NULL;
        code = sqlite3_prepare_v2(database, steps[i].statement, -1, &row, NULL);
        for (int index = 0; index < steps[i].count && code == SQLITE_OK; index++) {
            sqlite3_bind_text(row, 1, stream->name, -1, NULL);
            if (steps[i].bind != NULL) {
                steps[i].bind(row, stream, index, spec);
            }
            sqlite3_step(row);
            code = sqlite3_reset(row);
        }
        sqlite3_finalize(row);
    }
    return code;
}
