#ifndef SG_READER_INTERPRET_REFUSAL_H
#define SG_READER_INTERPRET_REFUSAL_H

#include "reader/interpret/field.h"

/* Says why no reading is taken, and lists those from which the user can pick. */
sg_status sg_field_refuse(const sg_field *all, sg_error *error);

#endif
