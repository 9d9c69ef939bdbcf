#include "cli/report/safe_text.h"

#include "base/memory.h"
#include "base/plain_text.h"

#include <limits.h>
#include <stdio.h>

void cli_print_safely(const char *text) {
    char *plain = sg_plain_text(text, INT_MAX);
    fputs(plain, stdout);
    sg_free(plain);
}
