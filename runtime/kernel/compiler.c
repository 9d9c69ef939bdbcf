#include "runtime/kernel/compiler.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/process.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#if defined(__x86_64__)
#define NATIVE_FLAGS "-march=native"
#else
#define NATIVE_FLAGS "" /* NEON is part of the baseline */
#endif

/* Most kernels take less, and a short --time would otherwise never get one into the cache. */
static const double least_seconds = 3;

static const double silent_seconds = 2;

static void add_word(sg_compiler *compiler, char *word) {
    compiler->words = SG_RESIZE(char *, compiler->words, compiler->count + 2);
    compiler->words[compiler->count++] = word;
    compiler->words[compiler->count] = NULL;
}

static void add_words(sg_compiler *compiler, const char *text) {
    for (text += strspn(text, " \t"); *text != '\0'; text += strspn(text, " \t")) {
        const int length = (int)strcspn(text, " \t");
        add_word(compiler, sg_format("%.*s", length, text));
        text += length;
    }
}

sg_status sg_compiler_find(sg_compiler *compiler, sg_error *error) {
    *compiler = (sg_compiler){0};
    const char *named = getenv("CC");
    char *whole = named != NULL ? sg_program_locate(named) : NULL;
    if (whole != NULL) {
        add_word(compiler, whole); /* a path may hold spaces */
    } else if (named != NULL) {
        add_words(compiler, named);
    }
    if (compiler->count == 0) {
        add_word(compiler, sg_strdup("cc"));
    }
    char *program = sg_program_locate(compiler->words[0]);
    if (program == NULL) {
        sg_error_set(error,
                     "the C compiler '%.200s' was not found, and the search compiles its kernel; "
                     "install gcc or clang, or name a compiler in CC",
                     compiler->words[0]);
        sg_compiler_clear(compiler);
        return SG_ENVIRONMENT;
    }
    sg_free(compiler->words[0]);
    compiler->words[0] = program;

    const char *flags = getenv("SPLITGEN_KERNEL_FLAGS");
    add_words(compiler, "-std=c11 -O2 -fPIC -shared");
    add_words(compiler, flags != NULL ? flags : NATIVE_FLAGS);
    return SG_OK;
}

void sg_compiler_clear(sg_compiler *compiler) {
    for (int i = 0; i < compiler->count; i++) {
        sg_free(compiler->words[i]);
    }
    sg_free(compiler->words);
    *compiler = (sg_compiler){0};
}

/* Machines of a cluster share a home folder, and so a cache, but not always a CPU. */
static void describe_cpu(sg_text *text) {
    FILE *file = fopen("/proc/cpuinfo", "re");
    char line[8192];
    while (file != NULL && fgets(line, sizeof line, file) != NULL && line[0] != '\n') {
        if (strncmp(line, "model", 5) == 0 || strncmp(line, "flags", 5) == 0 ||
            strncmp(line, "Features", 8) == 0 || strncmp(line, "CPU ", 4) == 0) {
            sg_text_add(text, line);
        }
    }
    if (file != NULL) {
        fclose(file);
    }
}

void sg_compiler_describe(sg_text *text, const sg_compiler *compiler) {
    for (int i = 0; i < compiler->count; i++) {
        sg_text_printf(text, "%s\n", compiler->words[i]);
        char *program =
            sg_program_locate(compiler->words[i]); /* any word: CC may be "ccache gcc" */
        struct stat file;
        if (program != NULL && stat(program, &file) == 0) {
            sg_text_printf(text, "%ld %ld\n", (long)file.st_size, (long)file.st_mtime);
        }
        sg_free(program);
    }
    describe_cpu(text);
}

static sg_status watch(sg_process *compiler, double deadline, sg_observer *observer,
                       sg_error *error) {
    const double began = sg_seconds();
    bool is_announced = false;
    while (sg_process_wait(compiler, 1, 0.02) < 0) {
        const double now = sg_seconds();
        if (!is_announced && now - began > silent_seconds) {
            sg_observer_notice(observer,
                               "Compiling the kernel, which later runs take from the cache.");
            is_announced = true;
        }
        if (sg_observer_tell(observer, SPLITGEN_COMPILING)) {
            return SG_FAIL(error, SG_NEGATIVE, "stopped before the kernel was compiled");
        }
        if (now > fmax(deadline, began + least_seconds)) {
            return SG_FAIL(
                error, SG_NEGATIVE,
                "the time was up after %.0f s of compiling the kernel, before any start; "
                "raise --time, or let a run with --starts 1 compile it for all later ones",
                now - began);
        }
    }
    return SG_OK;
}

static sg_status explain_failure(const sg_process *compiler, const char *name, sg_error *error) {
    const sg_text *said =
        compiler->errors.text.length > 0 ? &compiler->errors.text : &compiler->output.text;
    sg_text end = {0};
    sg_process_describe_end(&end, compiler);
    sg_error_set(
        error, "the C compiler %s failed on the kernel: it %s; check %s%s%s", name, end.bytes,
        compiler->signal != 0 ? "the limits on memory and time" : "CC and SPLITGEN_KERNEL_FLAGS",
        said->length > 0 ? ". It said:\n" : "", sg_text_string(said));
    sg_text_clear(&end);
    return SG_ENVIRONMENT;
}

static sg_status run(char *const *words, double deadline, sg_observer *observer, sg_error *error) {
    sg_process compiler;
    if (sg_process_start(&compiler, words, 1000, error) != SG_OK) {
        sg_error_prefix(error, "the C compiler");
        return SG_ENVIRONMENT;
    }
    sg_status status = watch(&compiler, deadline, observer, error);
    if (status == SG_OK && compiler.exit_status != 0) {
        status = explain_failure(&compiler, words[0], error);
    }
    sg_process_clear(&compiler);
    sg_observer_tell(observer, SPLITGEN_WORKING);
    return status;
}

sg_status sg_compiler_build(const sg_compiler *compiler, const char *directory, double deadline,
                            sg_observer *observer, sg_error *error) {
    sg_compiler command = {0};
    for (int i = 0; i < compiler->count; i++) {
        add_word(&command, sg_strdup(compiler->words[i]));
    }
    add_word(&command, sg_format("-I%s", directory));
    add_word(&command, sg_format("%s/descriptor.c", directory));
    add_word(&command, sg_strdup("-o"));
    add_word(&command, sg_format("%s/kernel.so", directory));
    const sg_status status = run(command.words, deadline, observer, error);
    sg_compiler_clear(&command);
    return status;
}
