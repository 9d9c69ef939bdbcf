#include "cli/process.h"

#include "base/flint.h"
#include "base/options.h"
#include "cli/help.h"

#include <errno.h>
#include <jansson.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *block, size_t size) {
    if (block == NULL && size > 0) {
        fputs("splitgen: out of memory; raise the limit or pose a smaller problem\n", stderr);
        _Exit(SG_ENVIRONMENT);
    }
    return block;
}

static void *checked_malloc(size_t size) {
    return checked(malloc(size), size);
}

static void *checked_calloc(size_t count, size_t size) {
    return checked(calloc(count, size), count > 0 ? size : 0);
}

static void *checked_realloc(void *block, size_t size) {
    return checked(realloc(block, size), size);
}

static void *checked_gmp_realloc(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return checked_realloc(block, size);
}

static void prepare_process(void) {
    __flint_set_memory_functions(checked_malloc, checked_calloc, checked_realloc, free);
    mp_set_memory_functions(checked_malloc, checked_gmp_realloc, NULL);
    json_set_alloc_funcs(checked_malloc, free);
    /* A file size limit then fails the write, which is reported, instead of killing. */
    signal(SIGXFSZ, SIG_IGN);
}

int cli_process_finish(sg_status status, const char *program, const sg_error *error) {
    const bool is_written = fflush(stdout) == 0 && !ferror(stdout);
    const int cause = errno != 0 ? errno : EIO;
    if (status != SG_OK && error->message[0] != '\0') {
        fprintf(stderr, "%s: ", program);
        /* Messages quote users' text, which must not drive the terminal. */
        for (const char *letter = error->message; *letter != '\0'; letter++) {
            const bool is_control = (unsigned char)*letter < ' ' && *letter != '\n';
            fputc(is_control ? '?' : *letter, stderr);
        }
        fputc('\n', stderr);
    }
    if (!is_written && status != SG_ENVIRONMENT) {
        fprintf(stderr, "%s: cannot write standard output: %s\n", program, strerror(cause));
        return SG_ENVIRONMENT;
    }
    return (int)status;
}

int cli_process_run(const cli_command *command, const char *program, int argc, char **argv) {
    prepare_process();
    sg_error error = {{0}};
    sg_settings settings;
    sg_status status = cli_command_parse(&settings, command, argc, argv, &error);
    if (status != SG_OK) {
        sg_error_set(&error, "%s\nSee `%s --help`.", error.message, program);
    } else if (settings.wants_help) {
        cli_help_command(command, program);
    } else {
        status = command->run(&settings, &error);
    }
    sg_settings_clear(&settings);
    flint_cleanup_master();
    return cli_process_finish(status, program, &error);
}
