#include "reader/syntax/language.h"

#include "base/memory.h"
#include "base/text.h"

#include <regex.h>
#include <string.h>

enum { SAMPLED_BYTES = 1 << 16, LONGEST_ENDING = 8 };

const char *const sg_language_names[] = {"text",   "c",    "c++",  "fortran", "python", "julia",
                                         "matlab", "rust", "yaml", "trace",   NULL};

#define LINE "^[ \t]*"
#define NAME "[A-Za-z_][A-Za-z_0-9]*"

#define C_TRAITS                                                                                   \
    .comments = "//", .block_comment = {"/*", "*/"}, .continuation = "\\", .quotes = "\"",         \
    .exponents = "eE", .operators = "-> :: ++ --",                                                 \
    .openers = "if else for while do switch struct class namespace union enum try catch extern"

static const sg_language languages[] = {
    {.id = SG_PLAIN_TEXT,
     .title = "plain text",
     .comments = "# // % !",
     .block_comment = {"/*", "*/"},
     .continuation = "& ... \\",
     .quotes = "\"'",
     .exponents = "eEdDqQ",
     .operators = "** := ->",
     .powers = "** ^",
     .first_index = 1},
    {.id = SG_C,
     .title = "C",
     .endings = "c h",
     .pattern = LINE "(# *(define|include|ifndef) |(static |const )+" NAME " +" NAME
                     "[^:=]*=.*[;{,]|(long )?(double|float) +" NAME
                     " *[=;,([])|\\[0\\] *=.*;|->" NAME "\\[",
     C_TRAITS},
    {.id = SG_CPP,
     .title = "C++",
     .endings = "cc cpp cxx c++ hh hpp hxx cu cuh ipp tpp",
     .pattern = "std::" NAME "[<(]|static_cast<|" LINE "((static |inline )*constexpr |template *<)",
     C_TRAITS},
    {.id = SG_FORTRAN,
     .title = "Fortran",
     .endings = "f for ftn f77 f90 f95 f03 f08 f18 fpp",
     .pattern =
         LINE "((real|REAL|integer|INTEGER|complex|COMPLEX)([(*][^=:]*(=[^=:]*)?| *,[^=:]*| *)::|"
              "(real|REAL)\\*[0-9]+ |(double precision|DOUBLE PRECISION)[ ,:][^ ]*[(,:=]|"
              "(data|DATA) +" NAME "[()0-9]* */[ &\n]*[-+(]?[0-9*]*\\.|"
              "(subroutine|SUBROUTINE|call|CALL) +" NAME " *\\(|"
              "(parameter|PARAMETER) *\\(" NAME " *=)|\\(/[ &]*[-+(0-9.]",
     .comments = "!",
     .continuation = "&",
     .quotes = "\"'",
     .exponents = "eEdDqQ",
     .operators = "** :: (/ /)",
     .powers = "**",
     .openers = "module program subroutine function interface block associate select do if where "
                "forall type",
     .first_index = 1},
    {.id = SG_PYTHON,
     .title = "Python",
     .endings = "py pyx pyi sage",
     .pattern =
         LINE "(def " NAME "\\(|class " NAME "[(:]|import [a-z_.]+( as [a-z]+)?$|from [a-z_.]+ "
              "import |elif )|(np|numpy|math|torch|self)\\.[a-z_]+ *[(=]|\\[::-1\\]|"
              "=.*" NAME "\\[(0|-1)\\][^;]*$",
     .comments = "#",
     .continuation = "\\",
     .quotes = "\"'",
     .exponents = "eE",
     .operators = "** // -> **= //= :=",
     .powers = "**",
     .floor_divisions = "//",
     .openers = "def class if elif else for while try except finally with match case"},
    {.id = SG_JULIA,
     .title = "Julia",
     .endings = "jl",
     .pattern = "[0-9]//[0-9]|convert\\(T|big\"|Float64|BigFloat|" LINE "(function " NAME
                "!?\\(|using [A-Z][A-Za-z, ]*$|const " NAME " *=[^;]*$)",
     .comments = "#",
     .block_comment = {"#=", "=#"},
     .quotes = "\"",
     .exponents = "eEf",
     .operators = "// :: -> ... .* ./ .^ .+ .- .= .*= ./= .+= .-= \u00f7",
     .powers = "^",
     .floor_divisions = "\u00f7",
     .openers = "module struct function macro let begin try if for while quote do",
     .first_index = 1},
    {.id = SG_MATLAB,
     .title = "MATLAB",
     .endings = "m",
     .pattern = "[]) ]\\.[*/^]|fliplr\\(|\\(end[-:)]|,? \\.\\.\\.$|" LINE "function [^(]*=",
     .comments = "% #",
     .block_comment = {"%{", "%}"},
     .continuation = "...",
     .quotes = "\"'",
     .exponents = "eEdD",
     .operators = ".* ./ .^ .' ~=",
     .powers = "^",
     .openers = "classdef properties methods function switch try if for parfor while",
     .first_index = 1},
    {.id = SG_RUST,
     .title = "Rust",
     .endings = "rs",
     .pattern = LINE "((pub )?(fn " NAME "[(<]|(const|static) " NAME " *:)|let (mut )?" NAME
                     " *[:=].*;)|vec!\\[|[0-9_[]f64",
     .comments = "//",
     .block_comment = {"/*", "*/"},
     .quotes = "\"",
     .exponents = "eE",
     .operators = ":: -> ..",
     .openers = "fn impl trait mod struct enum match if else for while loop"},
    {.id = SG_YAML,
     .title = "YAML",
     .endings = "yaml yml",
     .pattern = ": *\n *- [^ ]|^ +" NAME ": *\\[",
     .comments = "#",
     .quotes = "\"'",
     .exponents = "eEdD",
     .operators = "**",
     .powers = "** ^"}};

const sg_language *sg_language_at(int index) {
    return &languages[index];
}

static bool has_ending(const char *path, const char *endings) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    char ending[LONGEST_ENDING];
    sg_copy_lower(ending, sizeof ending, dot ? dot + 1 : "", LONGEST_ENDING);
    return sg_word_in(ending, endings);
}

bool sg_file_is_prose(const char *path) {
    return has_ending(path, "txt text md rst tex csv tsv dat out log");
}

bool sg_file_is_foreign(const char *path) {
    return has_ending(
        path, "lua mad go java js ts cs r hs ml scala kt swift zig nim d pl rb sh wl nb mpl");
}

bool sg_file_is_free_form(const char *path) {
    return has_ending(path, "f90 f95 f03 f08 f18");
}

int sg_language_of_file(const char *path) {
    for (int i = 0; i < SG_COUNT(languages); i++) {
        if (has_ending(path, languages[i].endings)) {
            return i;
        }
    }
    return 0;
}

static int count_matches(const char *pattern, const char *text) {
    enum { ENOUGH = 50 };
    regex_t compiled;
    if (regcomp(&compiled, pattern, REG_EXTENDED | REG_NEWLINE) != 0) {
        return 0;
    }
    int count = 0;
    for (regmatch_t match; text && count < ENOUGH && regexec(&compiled, text, 1, &match, 0) == 0;) {
        count++;
        text = strchr(text + match.rm_eo - 1, '\n');
        text = text ? text + 1 : NULL;
    }
    regfree(&compiled);
    return count;
}

/* The start of the text, with long lines shortened: a search may take the square of a line's
 * length. */
static char *sample(const char *text) {
    enum { LONGEST_LINE = 240 };
    sg_text start = {0};
    while (*text && start.length < SAMPLED_BYTES) {
        const size_t length = strcspn(text, "\n");
        sg_text_append(&start, text, length < LONGEST_LINE ? length : LONGEST_LINE);
        sg_text_add(&start, length < LONGEST_LINE ? "\n" : ";\n");
        text += length + (text[length] == '\n');
    }
    return sg_text_take(&start);
}

int sg_language_of_text(const char *text) {
    if (!strpbrk(text, "=(#:/")) {
        return 0;
    }
    char *start = sample(text);
    int best = 0;
    int most = 0;
    for (int i = 1; i < SG_COUNT(languages); i++) {
        const int count = count_matches(languages[i].pattern, start);
        /* A tie goes to Fortran, whose pattern is surest, or else to the later language. */
        if (count > most || (count > 0 && count == most && languages[best].id != SG_FORTRAN)) {
            best = i;
            most = count;
        }
    }
    sg_free(start);
    return best;
}
