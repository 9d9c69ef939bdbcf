/* Loads the SCHEME argument of a command, which may name a file, a scheme of the catalog or a
 * result of a campaign. */
#ifndef SG_JOBS_LOAD_H
#define SG_JOBS_LOAD_H

#include "reader/read.h"
#include "runtime/observer.h"

/* Loads a SCHEME argument into an empty scheme and an empty provenance: a file, FILE:TABLE, "-", a
 * catalog name, DIR or DIR:N. The options are for files; their path is set here. */
sg_status sg_scheme_load_as(sg_scheme *scheme, sg_provenance *provenance, const char *argument,
                            const sg_read_options *options, sg_error *error);

/* The same without options, and without a word on how it was read. */
sg_status sg_scheme_load(sg_scheme *scheme, const char *argument, sg_error *error);

/* Tells how a scheme was read: as warnings, if it was guessed or differs from what was meant. */
void sg_provenance_tell(const sg_provenance *provenance, sg_observer *observer);

/* Of a scheme that was taken from a program: shows its rows, and says that a result holds for these
 * alone. */
void sg_provenance_show_table(const sg_provenance *provenance, const sg_table *table,
                              sg_observer *observer);

#endif
