#include "jobs/search/pairs.h"

static const cli_option options[] = {
    {.name = "kind", .value = "KIND", .help = "of the pair", .choices = sg_pair_kind_names},
    {.name = "stages", .letter = 's', .value = "S", .help = "the stages of the partner"},
    {.name = "share",
     .value = "N",
     .help = "the partner begins with the scheme's first N coefficients"},
    {.name = "complex", .help = "a complex partner for a real scheme"},
    {0}};

static sg_status run(const cli_arguments *arguments, sg_error *error) {
    return cli_driver_run(arguments, NULL, cli_search_pairs, error);
}

const cli_command cli_pair_command = {
    .name = "pair",
    .usage = "SCHEME --kind embedded|milne|adjoint [-s S] [--share N] [OPTIONS] [-o DIR]",
    .summary = "give a scheme a partner that estimates its error",
    .description =
        "Writes the scheme and its partner as one scheme file, DIR/best.json, from which "
        "`splitgen export` makes an adaptive integrator.\n\n"
        "An embedded partner has one order less and shares the first exponentials; the one with "
        "the least error is best. A Milne partner has the same order and g times the leading "
        "error; the one with g nearest to -1 is best. The adjoint needs an odd order and no "
        "search.\n\n"
        "Where -s or --share is left open, the sensible choices are searched, and a table shows "
        "extra cost against error. They share the --time, and the best of the cheapest is written.",
    .example = "splitgen pair blanes-moan-4 --kind embedded\n"
               "splitgen pair blanes-moan-4 --kind embedded -s 4 --share 3 -o pair",
    .options = {options, cli_measure_options, cli_restriction_options, cli_effort_options,
                cli_listing_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
