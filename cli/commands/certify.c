#include "cli/command.h"
#include "cli/report/report.h"
#include "cli/scheme_io.h"
#include "jobs/options/scheme.h"
#include "jobs/reports/reports.h"

static void print_certificate(const sg_certificate *certificate) {
    const sg_structure *structures = certificate->structures;
    const sg_phrase order =
        sg_order_phrase(&structures[SG_OF_SCHEME], certificate->orders[SG_OF_SCHEME]);
    if (certificate->radius == 0) {
        printf("certified: the table has %s exactly, as it stands (radius 0)\n", order.text);
    } else {
        printf("certified: an exact scheme of %s lies within radius %.1e of the table\n",
               order.text, certificate->radius);
    }
    if (sg_structure_assumption(structures) != NULL) {
        printf("assuming:  %s\n", sg_structure_assumption(structures));
    }
    sg_text shape = {0};
    sg_shape_format(&shape, &certificate->shape);
    printf("structure: %s\n", shape.bytes);
    sg_text_clear(&shape);
    if (certificate->has_processor) {
        puts("processor: one that gives the whole product this order lies within the same radius");
    }
    if (certificate->pair_kind != SG_PAIR_NONE) {
        printf("pair:      %s, of %s, within the same radius\n",
               sg_pair_kind_names[certificate->pair_kind - 1],
               sg_order_phrase(&structures[SG_OF_PAIR], certificate->orders[SG_OF_PAIR]).text);
    }
    if (certificate->has_kappa) {
        printf("kappa:     the exact pair's is within %.1e of the file's\n",
               certificate->kappa_radius);
    }
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    sg_required_order required;
    sg_scheme scheme = {0};
    SG_TRY(sg_required_order_read(&required, settings, error));
    SG_TRY(cli_scheme_operand(&scheme, settings, error));
    sg_certificate certificate;
    const sg_status status = sg_certify(&certificate, &scheme, &required, error);
    if (sg_status_is_answer(status) && sg_setting_is_given(settings, "json")) {
        cli_print_json(sg_certificate_to_json(&certificate));
    } else if (status == SG_OK) {
        print_certificate(&certificate);
    }
    sg_scheme_clear(&scheme);
    return status;
}

const cli_command cli_certify_command = {
    .name = "certify",
    .usage = "SCHEME [--order P]",
    .summary = "prove that an exact scheme lies beside a table",
    .description =
        "Proves in interval arithmetic that a scheme exists which meets every condition of the "
        "order exactly, and whose coefficients each differ from the table's by at most the stated "
        "radius. The proof covers a pair too.\n\n"
        "Without a proof it says why and exits with status 1. A table that fails `splitgen check` "
        "gets none.",
    .example = "splitgen certify blanes-moan-6\nsplitgen certify table.csv --order 4 --json",
    .options = {SG_REQUIRED_ORDER_OPTIONS, sg_reading_options, cli_json_options},
    .min_operands = 1,
    .max_operands = 1,
    .run = run};
