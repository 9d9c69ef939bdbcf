#include "gen/conditions/formats.h"

#include <stddef.h>

const char *const sg_conditions_format_names[SG_CONDITIONS_FORMATS + 1] = {
    [SG_CONDITIONS_TEXT] = "text",   [SG_CONDITIONS_JSON] = "json",
    [SG_CONDITIONS_MAPLE] = "maple", [SG_CONDITIONS_MATHEMATICA] = "mathematica",
    [SG_CONDITIONS_SYMPY] = "sympy", [SG_CONDITIONS_SINGULAR] = "singular",
    [SG_CONDITIONS_PHC] = "phc",     [SG_CONDITIONS_LATEX] = "latex"};

#define PLAIN_SUM .zero = "0", .times = "*", .exponent = {"^", NULL}, .over = "/"

const sg_notation sg_notations[SG_CONDITIONS_FORMATS] = {
    [SG_CONDITIONS_TEXT] = {PLAIN_SUM, .comment = {"# ", NULL}, .label = {"", ": "},
                            .between = "\n", .imaginary_unit = "*i"},
    [SG_CONDITIONS_JSON] = {.label = {"    {\"word\": \"", "\", "},
                            .polynomial = {"\"terms\": [\n      ", "]}"},
                            .between = ",\n",
                            .is_list = true,
                            .is_table = true,
                            .line_break = "\n      ",
                            .over = "/",
                            .imaginary_unit = "i"},
    [SG_CONDITIONS_MAPLE] = {PLAIN_SUM, .comment = {"# ", NULL}, .label = {"  # ", "\n  "},
                             .between = ",\n", .line_break = "\n    ", .index = {"[", "]"},
                             .imaginary_unit = "*I"},
    [SG_CONDITIONS_MATHEMATICA] = {PLAIN_SUM, .comment = {"(* ", " *)"},
                                   .label = {"  (* ", " *)\n  "}, .between = ",\n",
                                   .line_break = "\n    ", .imaginary_unit = "*I"},
    /* Python compiles a long sum by recursion, and SymPy adds it up in quadratic time. */
    [SG_CONDITIONS_SYMPY] = {.comment = {"# ", NULL},
                             .label = {"    # ", "\n    "},
                             .polynomial = {"Add(", ")"},
                             .between = ",\n",
                             .is_list = true,
                             .line_break = "\n        ",
                             .times = "*",
                             .exponent = {"**", NULL},
                             .fraction = {"Rational(", ")"},
                             .over = ", ",
                             .imaginary_unit = "*I"},
    /* Singular adds term by term, in quadratic time; brackets keep most of the sums short. */
    [SG_CONDITIONS_SINGULAR] = {PLAIN_SUM, .comment = {"// ", NULL}, .label = {"  // ", "\n  "},
                                .polynomial = {"(", ")"}, .between = ",\n", .line_break = "\n    ",
                                .block_break = ")\n  + (0 ", .imaginary_unit = "*I"},
    /* PHCpack drops the digits of an integer past the 18th, without a word. */
    [SG_CONDITIONS_PHC] = {PLAIN_SUM, .longest_integer = 18, .polynomial = {" ", ";"},
                           .between = "\n", .line_break = "\n   ", .imaginary_unit = "*i"},
    /* TeX breaks the lines of a formula in running text, but holds a whole paragraph in memory. */
    [SG_CONDITIONS_LATEX] = {.comment = {"% ", NULL},
                             .label = {"$P_{\\mathtt{", "}} = "},
                             .polynomial = {NULL, "$\\par"},
                             .between = "\n",
                             .zero = "0",
                             .line_break = "\n  ",
                             .block_break = "$\\par\\noindent\n  ${}",
                             .times = " ",
                             .index = {"_{", "}"},
                             .exponent = {"^{", "}"},
                             .fraction = {"\\frac{", "}"},
                             .over = "}{",
                             .imaginary_unit = "\\,\\mathrm{i}"}};
