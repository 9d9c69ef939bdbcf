/* The scheme file format. */
#ifndef SG_SCHEME_SCHEME_JSON_H
#define SG_SCHEME_SCHEME_JSON_H

#include "scheme/scheme.h"

/* A scheme is written in the oldest version that holds it. */
enum { SG_SCHEME_FORMAT_VERSION = 2 };

extern const char sg_scheme_format_name[];

/* Fills an empty scheme, and leaves it empty on failure. Refuses a newer format version. */
sg_status sg_scheme_from_json(sg_scheme *scheme, const json_t *object, sg_error *error);

/* New references. */
json_t *sg_number_to_json(const sg_number *number);
json_t *sg_orders_to_json(const sg_structure *structure, int order); /* a number, or a list */
json_t *sg_scheme_to_json(const sg_scheme *scheme);

/* Sets "structure" or "generalized_order", if the order needs one. */
void sg_json_add_structure(json_t *object, const sg_structure *structure, int order);

/* Removes a key, in any letter case, from a copy whose original still holds the value. Returns that
 * value; NULL if it is missing or null. */
json_t *sg_json_take(json_t *rest, const char *name);

/* Appends the value, indented, and a line end. */
void sg_json_format(sg_text *text, const json_t *value);

/* A new reference: the number, or null where it is not finite. */
json_t *sg_json_figure(double value);

/* Reads a scheme file, or the best scheme of what `search --json` prints. Valid JSON that is
 * neither sets `is_foreign`, unless that is NULL. */
sg_status sg_scheme_parse_json(sg_scheme *scheme, bool *is_foreign, const char *text,
                               sg_error *error);

#endif
