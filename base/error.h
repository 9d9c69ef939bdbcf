#ifndef SG_BASE_ERROR_H
#define SG_BASE_ERROR_H

#include <stdbool.h>

/* The values are the program's exit statuses. */
typedef enum {
    SG_OK = 0,
    SG_NEGATIVE = 1,   /* a well-formed question whose answer is no */
    SG_INVALID = 2,    /* bad usage or input */
    SG_ENVIRONMENT = 3 /* no compiler, full disk */
} sg_status;

/* Yes or no, as against a question that could not be put. */
static inline bool sg_status_is_answer(sg_status status) {
    return status == SG_OK || status == SG_NEGATIVE;
}

typedef struct {
    char message[4096];
} sg_error;

#define SG_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void sg_error_set(sg_error *error, const char *format, ...) SG_PRINTF(2);

/* Puts "context: " in front of the message. */
void sg_error_prefix(sg_error *error, const char *format, ...) SG_PRINTF(2);

/* `return SG_FAIL(error, SG_INVALID, "cause; way out")`. A macro, so analyzers see the status. */
#define SG_FAIL(error, status, ...) (sg_error_set(error, __VA_ARGS__), (sg_status)(status))

/* For functions that hold nothing to release. */
#define SG_TRY(call)                                                                               \
    do {                                                                                           \
        const sg_status sg_tried = (call);                                                         \
        if (sg_tried != SG_OK) {                                                                   \
            return sg_tried;                                                                       \
        }                                                                                          \
    } while (0)

#endif
