#include "runtime/kernel/compiler.h"

#include "base/file.h"
#include "base/memory.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__x86_64__)
#define NATIVE_FLAGS "-march=native"
#else
#define NATIVE_FLAGS "" /* NEON is part of the baseline */
#endif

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

static bool is_program(const char *path) {
    return access(path, X_OK) == 0 && !sg_is_directory(path);
}

/* A new string, or NULL. */
static char *locate(const char *name) {
    if (strchr(name, '/') != NULL) {
        return is_program(name) ? sg_strdup(name) : NULL;
    }
    const char *folders = getenv("PATH");
    for (folders = folders != NULL ? folders : "/usr/bin:/bin"; *folders != '\0';) {
        const int length = (int)strcspn(folders, ":");
        char *path = sg_format("%.*s/%s", length, folders, name);
        if (is_program(path)) {
            return path;
        }
        sg_free(path);
        folders += length + (folders[length] == ':');
    }
    return NULL;
}

sg_status sg_compiler_find(sg_compiler *compiler, sg_error *error) {
    *compiler = (sg_compiler){0};
    const char *named = getenv("CC");
    if (named != NULL && strchr(named, '/') != NULL && is_program(named)) {
        add_word(compiler, sg_strdup(named)); /* a path, which may hold spaces */
    } else if (named != NULL) {
        add_words(compiler, named);
    }
    if (compiler->count == 0) {
        add_word(compiler, sg_strdup("cc"));
    }
    char *program = locate(compiler->words[0]);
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
        char *program = locate(compiler->words[i]); /* any word: CC may be "ccache gcc" */
        struct stat file;
        if (program != NULL && stat(program, &file) == 0) {
            sg_text_printf(text, "%ld %ld\n", (long)file.st_size, (long)file.st_mtime);
        }
        sg_free(program);
    }
    describe_cpu(text);
}

/* In a process group of its own, so that its subprocesses can be ended with it. */
static int start(pid_t *child, char *const *words, const char *log) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log, O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int cause = posix_spawn(child, words[0], &actions, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

static sg_status run(char *const *words, const char *log, sg_observer *observer, sg_error *error) {
    pid_t child = 0;
    const int cause = start(&child, words, log);
    if (cause != 0) {
        return SG_FAIL(error, SG_ENVIRONMENT, "cannot start the C compiler %s: %s", words[0],
                       strerror(cause));
    }
    int outcome = 0;
    while (waitpid(child, &outcome, WNOHANG) == 0) {
        if (sg_observer_tell(observer, SPLITGEN_COMPILING)) {
            kill(-child, SIGTERM);
        }
        usleep(1000);
    }
    if (WIFEXITED(outcome) && WEXITSTATUS(outcome) == 0) {
        return SG_OK;
    }
    if (observer->is_stopped) {
        return SG_FAIL(error, SG_NEGATIVE, "stopped before the kernel was compiled");
    }
    sg_text output = {0};
    sg_file_read(&output, log, 1024, error);
    sg_error_set(
        error,
        "the C compiler %s failed on the kernel; check CC and SPLITGEN_KERNEL_FLAGS%s%.1000s",
        words[0], output.length > 0 ? ". It said:\n" : "", sg_text_string(&output));
    sg_text_clear(&output);
    return SG_ENVIRONMENT;
}

sg_status sg_compiler_build(const sg_compiler *compiler, const char *directory,
                            sg_observer *observer, sg_error *error) {
    sg_compiler command = {0};
    for (int i = 0; i < compiler->count; i++) {
        add_word(&command, sg_strdup(compiler->words[i]));
    }
    add_word(&command, sg_format("-I%s", directory));
    add_word(&command, sg_format("%s/descriptor.c", directory));
    add_word(&command, sg_strdup("-o"));
    add_word(&command, sg_format("%s/kernel.so", directory));
    char *log = sg_format("%s/compiler.log", directory);
    const sg_status status = run(command.words, log, observer, error);
    sg_free(log);
    sg_compiler_clear(&command);
    return status;
}
