#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void sg_error_set(sg_error *error, const char *format, ...) {
    /* Through a copy: an argument may be the old message. */
    sg_error fresh;
    va_list values;
    va_start(values, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, values);
    va_end(values);
    *error = fresh;
}

void sg_error_prefix(sg_error *error, const char *format, ...) {
    char context[sizeof error->message / 2];
    va_list values;
    va_start(values, format);
    vsnprintf(context, sizeof context, format, values);
    va_end(values);
    sg_error_set(error, "%s: %s", context, error->message);
}
