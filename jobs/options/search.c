#include "jobs/options/search.h"

#include "runtime/parallel/workers.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

const cli_option cli_restriction_options[] = {
    {.name = "bound", .value = "B", .help = "keep every real and imaginary part within [-B, B]"},
    {.name = "positive",
     .value = "ROWS",
     .value_is_optional = true,
     .help = "keep real parts at least 0: of all rows, or of those named, as in --positive=a"},
    {.name = "real",
     .value = "ROWS",
     .help = "with --complex: keep these rows real, as in --real a"},
    {0}};

const cli_option cli_effort_options[] = {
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

const cli_option cli_listing_options[] = {
    {.name = "top", .value = "N", .help = "show the N best schemes; 10 by default"},
    {.name = "json", .help = "print one JSON object"},
    {0}};

static sg_status read_rows(unsigned *rows, const cli_arguments *arguments, const char *name,
                           int operators, sg_error *error) {
    const char *text = cli_value(arguments, name);
    *rows = text != NULL && *text == '\0' ? (1U << operators) - 1 : 0;
    for (const char *letter = text; letter != NULL && *letter != '\0'; letter++) {
        const int row = tolower((unsigned char)*letter) - 'a';
        if (row >= 0 && row < operators) {
            *rows |= 1U << row;
        } else if (*letter != ',' || letter == text) {
            return SG_FAIL(error, SG_INVALID,
                           "--%s takes rows from a to %c, as in --%s=a; not '%.60s'", name,
                           'a' + operators - 1, name, text);
        }
    }
    return SG_OK;
}

static sg_status check_restrictions(const sg_restrictions *wanted, const sg_problem *problem,
                                    sg_error *error) {
    if (wanted->real_rows != 0 && !problem->is_complex) {
        return SG_FAIL(error, SG_INVALID, "--real picks rows of a complex scheme; add --complex");
    }
    /* Goldman and Kaper 1996: from order 3 on, each row of a real scheme has a negative entry. */
    const bool is_real = !problem->is_complex || wanted->real_rows + 1 == 1U << problem->operators;
    if (is_real && wanted->positive_rows != 0 && problem->order >= 3) {
        return SG_FAIL(error, SG_INVALID,
                       "no real scheme of order 3 or more has a row without negative "
                       "coefficients; with --complex%s the real parts can be positive",
                       problem->is_complex ? " and fewer rows in --real" : "");
    }
    if (wanted->bound > 0 && wanted->bound * problem->stages < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "%d coefficients within --bound %g cannot sum to 1; raise the bound or -s",
                       problem->stages, wanted->bound);
    }
    return SG_OK;
}

sg_status cli_wish_read(cli_wish *wish, const cli_arguments *arguments, const sg_problem *problem,
                        sg_error *error) {
    *wish = (cli_wish){.pair_kind = (sg_pair_kind)(cli_choice(arguments, "kind", -1) + 1)};
    sg_restrictions *wanted = &wish->restrictions;
    SG_TRY(cli_measure_read(&wish->measure, arguments, error));
    SG_TRY(cli_positive(&wanted->bound, arguments, "bound", error));
    SG_TRY(read_rows(&wanted->positive_rows, arguments, "positive", problem->operators, error));
    SG_TRY(read_rows(&wanted->real_rows, arguments, "real", problem->operators, error));
    return check_restrictions(wanted, problem, error);
}

static void format_rows(sg_text *text, const char *option, unsigned rows) {
    sg_text_add(text, rows != 0 ? option : "");
    for (int row = 0; row < SG_MAX_OPERATORS; row++) {
        if ((rows >> row & 1U) != 0) {
            sg_text_printf(text, "%c", 'a' + row);
        }
    }
}

/* With as few digits as read back to the same double. */
static void format_size(sg_text *text, const char *option, double value) {
    char digits[32];
    for (int count = 15; value > 0; count++) {
        snprintf(digits, sizeof digits, "%.*g", count, value);
        if (strtod(digits, NULL) == value) {
            sg_text_printf(text, "%s%s", option, digits);
            return;
        }
    }
}

void cli_wish_format(sg_text *text, const cli_wish *wish) {
    sg_text_printf(text, "--objective %s", sg_measure_names[wish->measure.kind]);
    format_size(text, " --step ", wish->measure.step);
    format_size(text, " --bound ", wish->restrictions.bound);
    format_rows(text, " --positive=", wish->restrictions.positive_rows);
    format_rows(text, " --real ", wish->restrictions.real_rows);
    if (wish->pair_kind != SG_PAIR_NONE) {
        sg_text_printf(text, " --kind %s", sg_pair_kind_names[wish->pair_kind - 1]);
    }
}

sg_status cli_wish_parse(cli_wish *wish, const char *options, const sg_problem *problem,
                         sg_error *error) {
    static const cli_option kind[] = {
        {.name = "kind", .value = "KIND", .choices = sg_pair_kind_names}, {0}};
    static const cli_command table = {
        .name = "wish",
        .usage = "",
        .options = {cli_measure_options, cli_restriction_options, kind}};
    cli_arguments arguments;
    sg_status status = cli_arguments_split(&arguments, &table, options, error);
    if (status == SG_OK) {
        status = cli_wish_read(wish, &arguments, problem, error);
    }
    cli_arguments_clear(&arguments);
    return status;
}

static sg_status read_shard(cli_effort *effort, const char *text, sg_error *error) {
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

sg_status cli_top_read(int *top, const cli_arguments *arguments, sg_error *error) {
    *top = CLI_DEFAULT_TOP;
    return cli_int(top, arguments, "top", 1, INT_MAX, error);
}

sg_status cli_effort_read(cli_effort *effort, const cli_arguments *arguments, sg_error *error) {
    *effort = (cli_effort){.seed = 1,
                           .shard = 1,
                           .shards = 1,
                           .is_json = cli_has(arguments, "json"),
                           .from = cli_value(arguments, "from"),
                           .directory = cli_value(arguments, "output")};
    SG_TRY(cli_positive(&effort->seconds, arguments, "time", error));
    SG_TRY(cli_long(&effort->starts, arguments, "starts", 1, 100000000000000, error));
    SG_TRY(cli_positive(&effort->target, arguments, "target", error));
    SG_TRY(cli_long(&effort->seed, arguments, "seed", 0, LONG_MAX, error));
    SG_TRY(cli_int(&effort->threads, arguments, "threads", 1, SG_MAX_THREADS, error));
    SG_TRY(cli_top_read(&effort->top, arguments, error));
    if (effort->directory != NULL && *effort->directory == '\0') {
        return SG_FAIL(error, SG_INVALID, "-o needs the name of a folder");
    }
    return read_shard(effort, cli_value(arguments, "shard"), error);
}
