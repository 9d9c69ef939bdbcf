/* Run by the build: splitgen_manual MAN_PAGE COMPLETION */
#include "base/embedded.h"
#include "base/file.h"
#include "cli/manual/manual.h"
#include "cli/process.h"
#include "gen/template.h"

#include <string.h>

static void format_catalog(sg_text *text) {
    for (const sg_embedded_file *file = sg_embedded_catalog; file->path != NULL; file++) {
        const char *folder_end = strrchr(file->path, '/');
        const char *name = folder_end != NULL ? folder_end + 1 : file->path;
        sg_text_printf(text, "\n        %.*s", (int)(strlen(name) - strlen(".json")), name);
    }
}

static sg_status write_page(const char *path, const char *template,
                            void (*format)(sg_text *, const cli_command *), sg_error *error) {
    sg_text names = {0};
    sg_text commands = {0};
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        sg_text_printf(&names, "%s ", (*command)->name);
        format(&commands, *command);
    }
    sg_template values = {0};
    sg_template_move(&values, "names", &names);
    sg_template_move(&values, "commands", &commands);
    sg_text catalog = {0};
    format_catalog(&catalog);
    sg_template_move(&values, "catalog", &catalog);
    sg_template_set(&values, "version", "%s", SG_VERSION);

    sg_text page = {0};
    sg_status status = sg_template_render(&page, template, &values, error);
    if (status == SG_OK) {
        status = sg_file_write(path, &page, error);
    }
    sg_text_clear(&page);
    sg_template_clear(&values);
    return status;
}

static sg_status write_pages(int argc, char **argv, sg_error *error) {
    if (argc != 3) {
        return SG_FAIL(error, SG_INVALID, "name the files for the man page and the completion");
    }
    SG_TRY(write_page(argv[1], "manual/splitgen.1", manual_format_man, error));
    return write_page(argv[2], "manual/splitgen.bash", manual_format_completion, error);
}

int main(int argc, char **argv) {
    sg_error error = {{0}};
    return cli_process_finish(write_pages(argc, argv, &error), "splitgen_manual", &error);
}
