/* Fills in the files under templates/.
 *   {{key}}                  the value, which is never searched for tags itself
 *   {{#key}} ... {{/key}}    kept if the value is not empty
 *   {{^key}} ... {{/key}}    kept if it is empty
 *   {{>path}}                another template, with the same values
 * A section or include tag that stands alone on its line takes the line with it. */
#ifndef SG_GEN_TEMPLATE_H
#define SG_GEN_TEMPLATE_H

#include "base/text.h"

#include <stdbool.h>

typedef struct {
    const char *key;
    sg_text value;
} sg_template_value;

/* `sg_template values = {0}` is empty. */
typedef struct {
    sg_template_value *values;
    int count;
} sg_template;

void sg_template_clear(sg_template *values);

/* Sets or replaces a value. The key must outlive the values. */
void sg_template_set(sg_template *values, const char *key, const char *format, ...) SG_PRINTF(3);
void sg_template_flag(sg_template *values, const char *key, bool is_set);

/* Empty for an unknown key. */
const char *sg_template_get(const sg_template *values, const char *key);

/* Sets a value and leaves `value` empty. */
void sg_template_move(sg_template *values, const char *key, sg_text *value);

/* Appends templates/PATH. An unknown path or key is an error. */
sg_status sg_template_render(sg_text *text, const char *path, const sg_template *values,
                             sg_error *error);

#endif
