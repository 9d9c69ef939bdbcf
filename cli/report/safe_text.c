#include "cli/report/safe_text.h"

#include <stdbool.h>
#include <stdio.h>

void cli_print_safely(const char *text) {
    for (const unsigned char *at = (const unsigned char *)text; *at; at++) {
        const bool is_wide_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        putchar(is_wide_control || *at < ' ' || *at == 0x7f ? '?' : *at);
        at += is_wide_control;
    }
}
