#include "jobs/options/search.h"

#include "runtime/parallel/workers.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const sg_option sg_effort_options[] = {
    {.name = "time", .value = "SECONDS", .help = "stop after this much wall time"},
    {.name = "starts", .value = "N", .help = "stop when the campaign holds N starts in all"},
    {.name = "target", .value = "X", .help = "stop when the objective is at most X"},
    {.name = "seed", .value = "N", .help = "of the random starts; 1 by default"},
    {.name = "threads", .value = "N", .help = "by default, as many as OpenMP offers"},
    {.name = "shard", .value = "I/N", .help = "do the I-th of N disjoint parts, for job arrays"},
    {.name = "from",
     .value = "SCHEME",
     .help = "start from this scheme, which may have fewer stages"},
    {.name = "output",
     .letter = 'o',
     .value = "DIR",
     .help = "the campaign's folder; by default under out/, named after the problem"},
    {0}};

const sg_option sg_top_options[] = {
    {.name = "top", .value = "N", .help = "show the N best schemes; 10 by default"}, {0}};

const sg_option sg_partner_options[] = {
    {.name = "stages", .letter = 's', .value = "S", .help = "the stages of the partner"},
    {.name = "share",
     .value = "N",
     .help = "the partner begins with the scheme's first N coefficients"},
    {.name = "complex", .help = "a complex partner for a real scheme"},
    {0}};

static sg_status read_shard(sg_effort *effort, const char *text, sg_error *error) {
    enum { MOST_SHARDS = 1000000 };
    if (text == NULL) {
        return SG_OK;
    }
    char *end = NULL;
    const long shard = strtol(text, &end, 10);
    const long shards = *end == '/' ? strtol(end + 1, &end, 10) : 0;
    if (*end != '\0' || shard < 1 || shard > shards || shards > MOST_SHARDS) {
        return SG_FAIL(error, SG_INVALID,
                       "--shard takes I/N with 1 <= I <= N <= %d, as in 2/8; not '%.60s'",
                       MOST_SHARDS, text);
    }
    effort->shard = (int)shard;
    effort->shards = (int)shards;
    return SG_OK;
}

sg_status sg_top_read(int *top, const sg_settings *settings, sg_error *error) {
    *top = 10;
    return sg_setting_int(top, settings, "top", 1, INT_MAX, error);
}

sg_status sg_effort_read(sg_effort *effort, const sg_settings *settings, sg_error *error) {
    *effort = (sg_effort){.seed = 1,
                          .shard = 1,
                          .shards = 1,

                          .from = sg_setting_text(settings, "from"),
                          .directory = sg_setting_text(settings, "output")};
    SG_TRY(sg_setting_positive(&effort->seconds, settings, "time", error));
    SG_TRY(sg_setting_long(&effort->starts, settings, "starts", 1, 100000000000000, error));
    SG_TRY(sg_setting_positive(&effort->target, settings, "target", error));
    SG_TRY(sg_setting_long(&effort->seed, settings, "seed", 0, LONG_MAX, error));
    SG_TRY(sg_setting_int(&effort->threads, settings, "threads", 1, SG_MAX_THREADS, error));
    SG_TRY(sg_top_read(&effort->top, settings, error));
    if (effort->directory != NULL && *effort->directory == '\0') {
        return SG_FAIL(error, SG_INVALID, "-o needs the name of a folder");
    }
    return read_shard(effort, sg_setting_text(settings, "shard"), error);
}

/* Reads a required option such as "4", "4,6" or "5..12,15", of numbers from 1 to `most`. */
static sg_status read_range(sg_range *range, const sg_settings *settings, const char *name,
                            int most, sg_error *error) {
    SG_TRY(sg_setting_require(settings, name, error));
    const char *text = sg_setting_text(settings, name);
    bool is_chosen[SG_MAX_STAGES] = {false};
    if (!sg_parse_set(is_chosen, most, text)) {
        return SG_FAIL(error, SG_INVALID,
                       "--%s takes a whole number from 1 to %d, or several as in 4,6 or 5..8; "
                       "not '%.60s'",
                       name, most, text);
    }

    range->count = 0;
    for (int value = 1; value <= most; value++) {
        if (is_chosen[value - 1]) {
            range->values[range->count++] = value;
        }
    }
    return SG_OK;
}

sg_status sg_search_read(sg_search_request *request, const sg_settings *settings, sg_error *error) {
    *request = (sg_search_request){0};
    SG_TRY(sg_effort_read(&request->effort, settings, error));
    const bool is_generalized = sg_setting_is_given(settings, "generalized-order");
    if (!is_generalized) {
        SG_TRY(read_range(&request->orders, settings, "order", SG_MAX_ORDER, error));
    } else {
        SG_TRY(sg_setting_int(&request->problem.order, settings, "order", 1, SG_MAX_ORDER, error));
    }
    SG_TRY(read_range(&request->stages, settings, "stages", SG_MAX_STAGES, error));
    request->problem.stages = request->stages.values[request->stages.count - 1];
    SG_TRY(sg_family_read(&request->problem, settings, error));
    if (is_generalized) {
        request->orders = (sg_range){{request->problem.order}, 1};
    }
    return sg_criteria_read(&request->criteria, settings, request->problem.operators,
                            &request->problem.structure, error);
}

sg_status sg_search_read_for(sg_search_request *request, const char *problem,
                             const sg_settings *settings, sg_error *error) {
    *request = (sg_search_request){0};
    SG_TRY(sg_effort_read(&request->effort, settings, error));
    SG_TRY(sg_problem_parse(&request->problem, problem, error));
    request->orders = (sg_range){{request->problem.order}, 1};
    request->stages = (sg_range){{request->problem.stages}, 1};
    return sg_criteria_read(&request->criteria, settings, request->problem.operators,
                            &request->problem.structure, error);
}

sg_status sg_pair_read(sg_pair_request *request, const sg_scheme *parent, const char *source,
                       const sg_settings *settings, sg_error *error) {
    *request =
        (sg_pair_request){.partner = {.parent = parent,
                                      .share = -1,
                                      .is_complex = sg_setting_is_given(settings, "complex")},
                          .source = source};
    SG_TRY(sg_effort_read(&request->effort, settings, error));
    SG_TRY(sg_setting_require(settings, "kind", error));
    SG_TRY(sg_setting_int(&request->partner.stages, settings, "stages", 1, SG_MAX_STAGES, error));
    SG_TRY(
        sg_setting_int(&request->partner.share, settings, "share", 0, SG_MAX_COEFFICIENTS, error));
    SG_TRY(sg_criteria_read(&request->criteria, settings, parent->table.operators,
                            &parent->table.structure, error));
    request->partner.kind = request->criteria.pair_kind;
    return SG_OK;
}

const sg_option sg_merge_options[] = {{.name = "output",
                                       .letter = 'o',
                                       .value = "DIR",
                                       .help = "the campaign to merge into; created if need be"},
                                      {0}};

sg_status sg_merge_read(sg_merge_request *request, const char *const *sources, int count,
                        const sg_settings *settings, sg_error *error) {
    *request = (sg_merge_request){
        .sources = sources, .count = count, .directory = sg_setting_text(settings, "output")};
    if (count < 1) {
        return SG_FAIL(error, SG_INVALID, "there is nothing to merge; name the campaigns' folders");
    }
    SG_TRY(sg_setting_require(settings, "output", error));
    return sg_top_read(&request->top, settings, error);
}
