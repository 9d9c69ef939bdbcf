#include "reader/read.h"

#include "base/memory.h"
#include "reader/decode.h"
#include "reader/extract/source.h"
#include "reader/extract/splitting_string.h"
#include "reader/interpret/selection.h"
#include "reader/name.h"
#include "reader/sheet/layout.h"
#include "reader/sheet/sheet.h"
#include "reader/sheet/trace.h"
#include "scheme/scheme_json.h"

#include <string.h>

/* What one way of taking the text gives. */
typedef struct {
    sg_scheme scheme;
    sg_provenance provenance;
    sg_status status;
    sg_error error;
    int drafts;
    bool is_faultless;  /* all drafts have their rows */
    bool is_understood; /* as source text: there is a table, whatever else is wrong with it */
    bool is_doubtful;   /* as a sheet: it may be source text */
    int numbers;        /* as a sheet: the cells that were decimals */
} read_attempt;

/* Clears the drafts. */
static void interpret(read_attempt *result, sg_drafts *drafts, const sg_read_options *options) {
    result->drafts = result->status == SG_OK ? drafts->count : 0;
    result->is_faultless = result->drafts > 0;
    for (int i = 0; i < result->drafts; i++) {
        const sg_draft *draft = drafts->items[i];
        result->is_faultless &= !draft->fault;
        result->is_understood |=
            !draft->is_syntax_error && (draft->has_long_numbers || draft->fault ||
                                        (draft->has_telling_names && draft->has_fractions));
    }
    if (result->drafts > 0) {
        result->status = sg_drafts_to_scheme(&result->scheme, &result->provenance, drafts,
                                             options->table, &options->hints, &result->error);
    }
    sg_drafts_clear(drafts);
}

static void try_sheet(read_attempt *result, const char *text, bool decimal_comma,
                      const sg_read_options *options) {
    sg_sheet sheet = {0};
    sg_drafts drafts = {0};
    result->status = sg_sheet_scan(&sheet, text, decimal_comma, &result->error);
    if (result->status == SG_OK) {
        result->status = sg_layout_read(&drafts, &sheet, &result->error);
    }
    result->is_doubtful = result->status != SG_OK || sg_layout_may_be_program(&sheet);
    for (int i = 0; i < sheet.count; i++) {
        for (int k = 0; k < sheet.records[i].count; k++) {
            const sg_cell *cell = &sheet.records[i].cells[k];
            result->numbers += cell->kind == SG_CELL_NUMBER && strchr(cell->text, '.');
        }
    }
    sg_sheet_clear(&sheet);
    interpret(result, &drafts, options);
}

/* The first line with a comma between two digits, or 0. */
static int comma_line(const char *text) {
    int line = 1;
    for (; *text; text++) {
        line += *text == '\n';
        if (sg_is_digit(text[0]) && text[1] == ',' && sg_is_digit(text[2])) {
            return line;
        }
    }
    return 0;
}

/* Returns the attempt whose scheme, or whose error, stands. */
static read_attempt *choose_comma(read_attempt *separating, read_attempt *decimal, int line) {
    const sg_table *first = &separating->scheme.table;
    const sg_table *second = &decimal->scheme.table;
    if (separating->status != SG_OK && decimal->status != SG_OK) {
        if (!separating->is_faultless || !decimal->is_faultless || separating->numbers > 0) {
            return decimal->numbers > separating->numbers ? decimal : separating;
        }
    } else if (separating->status != SG_OK || decimal->status != SG_OK) {
        return separating->status == SG_OK ? separating : decimal;
    } else if (sg_table_equal(first, second) &&
               sg_table_equal(&separating->scheme.pair, &decimal->scheme.pair)) {
        return separating;
    } else if ((sg_table_bad_sums(NULL, first) == 0) != (sg_table_bad_sums(NULL, second) == 0)) {
        return sg_table_bad_sums(NULL, first) == 0 ? separating : decimal;
    }
    separating->status =
        SG_FAIL_AT(&separating->error, line,
                   "a comma between digits may be a decimal sign or separate two numbers; use "
                   "decimal points, or put a space after each comma that separates numbers");
    return separating;
}

/* `both` has room for each meaning of the comma. */
static read_attempt *read_sheet(read_attempt *both, const char *plain,
                                const sg_read_options *options) {
    sg_drafts strings = {0};
    sg_drafts_of_strings(&strings, plain);
    if (strings.count > 0) {
        interpret(both, &strings, options);
        return both;
    }
    try_sheet(&both[0], plain, false, options);
    const int line = comma_line(plain);
    if (line == 0) {
        return both;
    }
    try_sheet(&both[1], plain, true, options);
    return choose_comma(&both[0], &both[1], line);
}

typedef struct {
    int index;
    const char *from;
} language_choice;

static language_choice choose_language(const char *text, const sg_read_options *options) {
    for (int i = 0; options->language && sg_language_names[i]; i++) {
        if (strcmp(options->language, sg_language_names[i]) == 0) {
            return (language_choice){i, "option"};
        }
    }
    const int by_name = sg_language_of_file(options->path);
    return by_name > 0 ? (language_choice){by_name, "file name"}
                       : (language_choice){sg_language_of_text(text), "text"};
}

static void read_source(read_attempt *result, const char *text, language_choice choice,
                        const sg_read_options *options) {
    const sg_language *language = sg_language_at(choice.index);
    sg_drafts drafts = {0};
    result->provenance.language = sg_language_names[choice.index];
    result->provenance.language_from = choice.from;
    sg_remark(&result->provenance.notes, "%s, %s", language->title,
              *choice.from == 'o'   ? "as --language says"
              : *choice.from == 'f' ? "by the file's name"
              : choice.index > 0
                  ? "judging by the text; use --language if that is wrong"
                  : "with exact arithmetic; use --language if it is a programming language");
    sg_text advice = {0};
    const sg_source source = {text, options->path, language, *choice.from == 't'};
    result->status = sg_source_read(&drafts, &advice, &source, options->table, &result->error);
    result->is_understood = result->status != SG_OK && choice.index > 0;
    sg_read_options judged = *options;
    judged.hints.is_language_doubtful = source.is_guessed && sg_file_is_foreign(options->path);
    interpret(result, &drafts, &judged);
    if (result->status == SG_OK && result->drafts == 0) {
        result->status = SG_FAIL(
            &result->error, SG_INVALID, "there is no table in this %s text; %s", language->title,
            advice.length > 0 ? advice.bytes
                              : "expected arrays, constants a1, b1, ..., a sequence of drifts and "
                                "kicks, or a splitting string");
    }
    if (result->status != SG_OK && choice.index > 0 && language->id != SG_YAML) {
        sg_error_set(&result->error,
                     "%.3800s\nOr check the running program: `splitgen check FILE.trace` reads the "
                     "calls that it prints, and `splitgen observe` measures its order",
                     result->error.message);
    }
    sg_text_clear(&advice);
}

/* A text may be a sheet whatever its name or look, and a sheet may have formulas. */
static read_attempt *read_text(read_attempt *attempts, const char *typeset,
                               const sg_read_options *options) {
    read_attempt *source = attempts;
    sg_text signs = {0};
    sg_text plain = {0};
    sg_decode_signs(&signs, typeset);
    sg_decode_typography(&plain, typeset);
    const language_choice choice = choose_language(sg_text_string(&signs), options);
    read_attempt *chosen = source;
    if (choice.index > 0) {
        read_source(source, sg_text_string(&signs), choice, options);
        if (source->status != SG_OK && !source->is_understood) {
            read_attempt *sheet = read_sheet(attempts + 1, sg_text_string(&plain), options);
            const bool is_only_guessed = source->drafts == 0 && *choice.from == 't';
            chosen =
                is_only_guessed || (sheet->status == SG_OK && !sheet->is_doubtful) ? sheet : source;
        }
    } else {
        chosen = read_sheet(attempts + 1, sg_text_string(&plain), options);
        if (chosen->is_doubtful || (options->table && strchr(options->table, ','))) {
            read_source(source, sg_text_string(&plain), choice, options);
            chosen = source->status == SG_OK || source->is_understood ? source : chosen;
        }
    }
    sg_text_clear(&plain);
    sg_text_clear(&signs);
    return chosen;
}

/* If the text is JSON, blanks the comment lines before it and the Markdown fence around it. Braces
 * also hold lists of numbers in C and Mathematica. */
static bool unwrap_json(char *text) {
    char *start = text + strspn(text, " \t\n");
    while (*start && strchr("`/#", *start)) {
        start += strcspn(start, "\n");
        start += strspn(start, " \t\n");
    }
    if (*start != '{' || !(strchr(start, ':') || start[1] == '}')) {
        return false;
    }
    for (; text < start; text++) {
        *text = *text == '\n' ? '\n' : ' ';
    }
    char *fence = strstr(start, "\n```");
    if (fence && !strchr(fence, '{')) {
        *fence = '\0';
    }
    return true;
}

/* JSON of another shape is YAML, and a dictionary in a program's file is that program's. */
static read_attempt *read_json(read_attempt *attempts, const char *text,
                               const sg_read_options *options) {
    read_attempt *file = attempts;
    bool is_foreign = false;
    file->status = sg_scheme_parse_json(&file->scheme, &is_foreign, text, &file->error);
    if (file->status == SG_OK && options->hints.words != 0) {
        file->status = SG_FAIL(&file->error, SG_INVALID,
                               "a scheme file has only one reading; leave out --reading");
    }
    const bool is_program = options->language || sg_language_of_file(options->path) > 0;
    if (file->status == SG_OK || !(is_foreign || is_program)) {
        return file;
    }
    read_attempt *source = attempts + 1;
    read_source(source, text,
                is_program ? choose_language(text, options)
                           : (language_choice){sg_language_of_file(".yaml"), "text"},
                options);
    return source->status == SG_OK || source->is_understood ? source : file;
}

static bool is_trace(const sg_read_options *options) {
    const char *dot = options->path ? strrchr(options->path, '.') : NULL;
    return options->language ? strcmp(options->language, "trace") == 0
                             : dot && strcasecmp(dot, ".trace") == 0;
}

/* A trace has one reading: the calls as they were made. */
static read_attempt *read_trace(read_attempt *result, const char *text,
                                const sg_read_options *options) {
    sg_read_options as_made = {.hints = options->hints};
    as_made.hints.words = SG_AS_STEPS | SG_WHOLE;
    result->provenance.language = "trace";
    result->provenance.language_from = options->language ? "option" : "file name";
    sg_remark(&result->provenance.notes, "a trace, %s",
              options->language ? "as --language says" : "by the file's name");
    sg_drafts drafts = {0};
    sg_text signs = {0};
    sg_decode_signs(&signs, text);
    result->status =
        options->table || options->hints.words != 0
            ? SG_FAIL(&result->error, SG_INVALID,
                      "a trace is one table with one reading; leave out --table and --reading")
            : sg_trace_read(&drafts, &result->provenance.wrong_time, sg_text_string(&signs),
                            &result->error);
    sg_text_clear(&signs);
    interpret(result, &drafts, &as_made);
    return result;
}

sg_status sg_scheme_read(sg_scheme *scheme, sg_provenance *provenance, const char *bytes,
                         size_t length, const sg_read_options *options, sg_error *error) {
    enum { ATTEMPTS = 3 };
    if (length > SG_MAX_TABLE_BYTES) {
        return SG_FAIL(error, SG_INVALID, "the table is larger than the limit of 1 MB");
    }
    sg_text decoded = {0};
    sg_status status = sg_decode_bytes(&decoded, bytes, length, error);
    if (status == SG_OK) {
        sg_text_add(&decoded, "");
        read_attempt *attempts = SG_NEW(read_attempt, ATTEMPTS);
        read_attempt *chosen =
            (is_trace(options)            ? read_trace
             : unwrap_json(decoded.bytes) ? read_json
                                          : read_text)(attempts, decoded.bytes, options);
        status = chosen->status;
        if (status == SG_OK) {
            *scheme = chosen->scheme;
            *provenance = chosen->provenance;
            *chosen = (read_attempt){0};
        } else {
            *error = chosen->error;
        }
        for (int i = 0; i < ATTEMPTS; i++) {
            sg_scheme_clear(&attempts[i].scheme);
            sg_provenance_clear(&attempts[i].provenance);
        }
        sg_free(attempts);
    }
    sg_text_clear(&decoded);
    return status;
}

sg_status sg_scheme_parse(sg_scheme *scheme, const char *bytes, size_t length, sg_error *error) {
    sg_provenance provenance = {0};
    const sg_status status =
        sg_scheme_read(scheme, &provenance, bytes, length, &(sg_read_options){0}, error);
    sg_provenance_clear(&provenance);
    return status;
}
