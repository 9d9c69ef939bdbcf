#include "gen/export/export.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"
#include "gen/export/content.h"
#include "scheme/scheme_json.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* The name that emitted identifiers start with. */
/* Leaves room for suffixes of 15 within Fortran's 63 characters. */
enum { MAX_LENGTH = 48 };

static bool is_reserved(const char *name, const char *reserved) {
    char *word = sg_format(" %s ", name);
    const bool is_listed = strcasestr(reserved, word) != NULL;
    sg_free(word);
    return is_listed;
}

/* `reserved` lists, in lower case and each between spaces, the words that a format cannot take. */
static sg_status identifier_check(const char *name, const char *reserved, sg_error *error) {
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_') {
        length++;
    }
    if (!isalpha((unsigned char)name[0]) || name[length] != '\0' || length > MAX_LENGTH) {
        return SG_FAIL(error, SG_INVALID,
                       "--name must be a letter followed by letters, digits and underscores, %d "
                       "characters at most",
                       MAX_LENGTH);
    }
    if (is_reserved(name, reserved)) {
        return SG_FAIL(error, SG_INVALID,
                       "--name %s has another meaning in this format; try %s_scheme", name, name);
    }
    return SG_OK;
}

/* A new string, for sg_free, that passes the check: "blanes_moan_4". `title` may be NULL. */
static char *identifier_derive(const char *title, const char *reserved) {
    sg_text text = {0};
    bool follows_gap = false;
    for (const char *at = title != NULL ? title : ""; *at != '\0'; at++) {
        const bool is_kept = isalnum((unsigned char)*at);
        if (is_kept && text.length + 1 < MAX_LENGTH) {
            const char *gap = follows_gap ? "_" : "";
            const char *start = isdigit((unsigned char)*at) ? "scheme_" : "";
            sg_text_printf(&text, "%s%c", text.length > 0 ? gap : start,
                           tolower((unsigned char)*at));
        }
        follows_gap = !is_kept;
    }
    if (text.length == 0) {
        sg_text_add(&text, "scheme");
    } else if (is_reserved(text.bytes, reserved)) {
        sg_text_add(&text, "_scheme");
    }
    return sg_text_take(&text);
}

const char *const sg_export_format_names[] = {"c",   "fortran", "sundials", "python",
                                              "csv", "latex",   "json",     NULL};
const char *const sg_precision_names[] = {"double", "quad", NULL};

typedef struct {
    const char *template; /* NULL for the scheme file, which has its own writer */
    void (*fill)(sg_template *values, const sg_export_content *content);
    sg_comment_style comment;
    const char *reserved; /* words that cannot be the --name, or NULL */
    const char *fixed_name;
    bool has_stepper;
    bool lacks_complex;
    bool lacks_quad;
    bool lacks_gradient;
    bool lacks_processor;
} format;

/* A Fortran module cannot share its name with an intrinsic that it calls, or with its own `wp` and
 * `apply`; all else that it declares outside a routine begins with NAME_, and so cannot collide.
 * The list also decides default names, which programs rely on: no word may come or go. */
static const char FORTRAN_WORDS[] =
    " a abs accepted all apply b c catch_up d dt error factor first flow_a flow_b flow_c flow_d h "
    "huge i is_last iso_fortran_env last max maxval merge min mod n noise pair_a pair_b pair_c "
    "pair_d pair_table ratio real128 real64 reshape shared sign size span step steps t t_end "
    "t_next table time tolerance trial u waiting wp ";

static const char PYTHON_WORDS[] =
    " false none true and as assert async await break class continue def del elif else except "
    "finally for from global if import in is lambda nonlocal not or pass raise return try while "
    "with yield ";

static const format formats[SG_EXPORT_FORMATS] = {
    [SG_EXPORT_C] = {.template = "export/header.h.in",
                     .fill = sg_export_fill_c,
                     .comment.prefix = " *",
                     .has_stepper = true},
    [SG_EXPORT_FORTRAN] = {.template = "export/module.f90.in",
                           .fill = sg_export_fill_fortran,
                           .comment.prefix = "!",
                           .reserved = FORTRAN_WORDS,
                           .has_stepper = true},
    [SG_EXPORT_SUNDIALS] = {.template = "export/sundials.h.in",
                            .fill = sg_export_fill_sundials,
                            .comment.prefix = " *",
                            .lacks_complex = true,
                            .lacks_quad = true,
                            .lacks_gradient = true,
                            .lacks_processor = true},
    [SG_EXPORT_PYTHON] = {.template = "export/table.py.in",
                          .fill = sg_export_fill_python,
                          .comment.prefix = "#",
                          .reserved = PYTHON_WORDS,
                          .fixed_name = "alpha",
                          .lacks_quad = true},
    [SG_EXPORT_CSV] = {.template = "export/table.csv.in",
                       .fill = sg_export_fill_csv,
                       .comment.prefix = "#",
                       .comment.is_cell = true,
                       .lacks_processor = true},
    [SG_EXPORT_LATEX] = {.template = "export/table.tex.in",
                         .fill = sg_export_fill_latex,
                         .comment.prefix = "%"},
    [SG_EXPORT_JSON] = {.template = NULL},
};

static const char *reserved_words(const format *chosen) {
    return chosen->reserved != NULL ? chosen->reserved : "";
}

static sg_status check_range(const sg_table *table, sg_error *error) {
    for (int i = 0; i < sg_table_entries(table); i++) {
        const sg_number *number = &table->coefficients[i];
        if ((!fmpq_is_zero(number->re) && !isnormal(sg_number_re(number))) ||
            (!fmpq_is_zero(number->im) && !isnormal(sg_number_im(number)))) {
            return SG_FAIL(error, SG_INVALID,
                           "%s is too large or too small for floating point; correct the table",
                           sg_entry_name(sg_table_frame(table), i).text);
        }
    }
    return SG_OK;
}

sg_status sg_export_check(const sg_scheme *scheme, const sg_export_options *options,
                          sg_error *error) {
    const format *chosen = &formats[options->format];
    const char *name = sg_export_format_names[options->format];
    if (options->name != NULL) {
        SG_TRY(identifier_check(options->name, reserved_words(chosen), error));
    }
    if (options->complex_state && !chosen->has_stepper) {
        return SG_FAIL(error, SG_INVALID, "--complex applies to the formats c and fortran only");
    }
    if (chosen->lacks_complex && !sg_export_is_real(scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "the format %s cannot hold complex coefficients; use c, fortran or python",
                       name);
    }
    if (chosen->lacks_quad && options->precision == SG_QUAD) {
        return SG_FAIL(error, SG_INVALID,
                       "the format %s cannot hold quad precision; use c or fortran", name);
    }
    if (chosen->lacks_processor && sg_scheme_has_processor(scheme)) {
        return SG_FAIL(error, SG_INVALID,
                       "the format %s has no place for a processor, without which the scheme "
                       "loses its order; use c, fortran, python, latex or json",
                       name);
    }
    if (chosen->lacks_gradient && scheme->table.structure.has_gradient) {
        return SG_FAIL(error, SG_INVALID,
                       "the format %s has no place for a gradient, without which the scheme loses "
                       "its order; use c, fortran, python, csv, latex or json",
                       name);
    }
    SG_TRY(check_range(&scheme->table, error));
    SG_TRY(check_range(&scheme->processor, error));
    return check_range(&scheme->pair, error);
}

static void fill_shape(sg_template *values, const sg_export_content *content) {
    const sg_scheme *scheme = content->scheme;
    const int operators = scheme->table.operators;
    sg_template_set(values, "operators", "%d", operators);
    sg_template_set(values, "flows", "%.*s", 8 * operators - 2, "flow_a, flow_b, flow_c, flow_d");
    sg_template_flag(values, "three", operators >= 3);
    sg_template_flag(values, "four", operators >= 4);
    sg_template_flag(values, "complex", content->is_complex);
    sg_template_flag(values, "quad", content->options->precision == SG_QUAD);
    sg_template_flag(values, "has_gradient", scheme->table.structure.has_gradient);
    sg_template_flag(values, "pair", scheme->pair_kind != SG_PAIR_NONE);
    sg_template_flag(values, "processor", sg_scheme_has_processor(scheme));
    sg_template_set(values, "lacks_sweeps", "%s",
                    content->lacks_sweeps != NULL ? content->lacks_sweeps : "");
    for (int part = 0; part < SG_PARTS; part++) {
        sg_template_set(values, sg_export_keys[part].stages, "%d", content->parts[part].stages);
    }
}

static sg_status render(sg_text *text, const sg_export_content *content, sg_error *error) {
    const sg_scheme *scheme = content->scheme;
    const format *chosen = &formats[content->options->format];
    const char *given =
        content->options->name != NULL ? content->options->name : chosen->fixed_name;
    char *name =
        given != NULL ? sg_strdup(given) : identifier_derive(scheme->name, reserved_words(chosen));
    sg_template values = {0};
    sg_template_set(&values, "name", "%s", name);
    fill_shape(&values, content);
    sg_template_set(&values, "order", "%d", scheme->order);
    sg_template_set(&values, "general_order", "%d", content->facts->general_order);
    sg_template_set(&values, "pair_order", "%d", scheme->pair_order);
    sg_template_set(&values, "shared", "%d", content->estimate.shared);
    sg_template_set(&values, "estimate_order", "%d", content->estimate.order);
    sg_template_set(&values, "estimated", content->estimate.is_of_partner ? "partner" : "scheme");
    sg_export_fill_preamble(&values, content, &chosen->comment);
    chosen->fill(&values, content);
    const sg_status status = sg_template_render(text, chosen->template, &values, error);
    sg_template_clear(&values);
    sg_free(name);
    return status;
}

sg_status sg_export(sg_text *text, const sg_scheme *scheme, const sg_export_facts *facts,
                    const sg_export_options *options, sg_error *error) {
    if (formats[options->format].template == NULL) {
        json_t *object = sg_scheme_to_json(scheme);
        sg_json_format(text, object);
        json_decref(object);
        return SG_OK;
    }
    sg_export_content content;
    sg_status status = sg_export_content_init(&content, scheme, facts, options, error);
    if (status == SG_OK) {
        status = render(text, &content, error);
    }
    sg_export_content_clear(&content);
    return status;
}
