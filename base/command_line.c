#include "base/command_line.h"

#include "base/memory.h"
#include "base/text.h"

#include <string.h>

static const char blanks[] = " \t\r\n";

/* Moves `at` past one word. Returns the quote that is still open, or 0. */
static char read_word(sg_text *word, const char **at) {
    char quote = 0;
    const char *letter = *at;
    for (; *letter != '\0' && (quote != 0 || strchr(blanks, *letter) == NULL); letter++) {
        const bool escapes = *letter == '\\' && letter[1] != '\0' && quote != '\'' &&
                             (quote == 0 || strchr("\"\\$`\n", letter[1]) != NULL);
        if (escapes) {
            letter++;
            sg_text_append(word, letter, *letter != '\n');
        } else if (*letter == quote) {
            quote = 0;
        } else if (quote == 0 && (*letter == '\'' || *letter == '"')) {
            quote = *letter;
        } else {
            sg_text_append(word, letter, 1);
        }
    }
    *at = letter;
    return quote;
}

sg_status sg_command_line_split(sg_command_line *line, const char *text, sg_error *error) {
    *line = (sg_command_line){0};
    for (text += strspn(text, blanks); *text != '\0'; text += strspn(text, blanks)) {
        if (strncmp(text, "\\\n", 2) == 0) {
            text += 2;
            continue;
        }
        sg_text word = {0};
        const char quote = read_word(&word, &text);
        line->words = SG_RESIZE(char *, line->words, line->count + 1);
        line->words[line->count++] = sg_strdup(sg_text_string(&word));
        sg_text_clear(&word);
        if (quote != 0) {
            return SG_FAIL(error, SG_INVALID, "the command opens a %c and does not close it",
                           quote);
        }
    }
    return line->count > 0 ? SG_OK : SG_FAIL(error, SG_INVALID, "the command is empty");
}

void sg_command_line_clear(sg_command_line *line) {
    for (int i = 0; i < line->count; i++) {
        sg_free(line->words[i]);
    }
    sg_free(line->words);
    *line = (sg_command_line){0};
}
