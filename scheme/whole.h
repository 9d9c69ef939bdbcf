/* A processed scheme as one table (docs/processing.md). */
#ifndef SG_SCHEME_WHOLE_H
#define SG_SCHEME_WHOLE_H

#include "scheme/scheme.h"

/* The processor, the table and the processor's inverse, one after another and with nothing merged.
 * Its order is the processed scheme's. */
void sg_table_init_whole(sg_table *whole, const sg_table *core, const sg_table *processor);

/* That of a scheme with a processor; else a copy of its table. */
void sg_scheme_init_product(sg_table *product, const sg_scheme *scheme);

/* The parts of the whole product. */
typedef enum { SG_IN_PROCESSOR, SG_IN_CORE, SG_IN_INVERSE } sg_whole_part;

/* Where an entry of the core or of the processor stands in it, for two operators. The inverse has
 * it negated. */
int sg_whole_entry(sg_frame core, sg_frame processor, sg_whole_part part, int entry);

#endif
