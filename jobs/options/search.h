/* The SEARCH options. */
#ifndef SG_JOBS_OPTIONS_SEARCH_H
#define SG_JOBS_OPTIONS_SEARCH_H

#include "base/options.h"
#include "jobs/options/measure.h"
#include "runtime/search/model.h"

/* --bound, --positive and --real */
extern const cli_option cli_restriction_options[];

/* When to stop, which starts to make, and where to keep them. */
extern const cli_option cli_effort_options[];

/* --top and --json */
extern const cli_option cli_listing_options[];

enum { CLI_DEFAULT_TOP = 10 };

/* What the options say about which schemes are wanted. It is part of a campaign's subject. */
typedef struct {
    sg_measure measure;
    sg_restrictions restrictions;
    sg_pair_kind pair_kind;
} cli_wish;

sg_status cli_wish_read(cli_wish *wish, const cli_arguments *arguments, const sg_problem *problem,
                        sg_error *error);

/* The wish as options, in one canonical form, and back. */
void cli_wish_format(sg_text *text, const cli_wish *wish);
sg_status cli_wish_parse(cli_wish *wish, const char *options, const sg_problem *problem,
                         sg_error *error);

typedef struct {
    double seconds; /* these three are 0 if not given */
    long starts;
    double target;
    long seed;
    int shard;
    int shards;
    int threads;
    int top;
    bool is_json;
    const char *from;      /* or NULL */
    const char *directory; /* or NULL */
} cli_effort;

sg_status cli_effort_read(cli_effort *effort, const cli_arguments *arguments, sg_error *error);
sg_status cli_top_read(int *top, const cli_arguments *arguments, sg_error *error);

#endif
