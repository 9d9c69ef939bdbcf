/* Reads a trace: the lines NAME SIZE or NAME SIZE TIME that the flows of a running program have
 * printed (docs/running.md). */
#ifndef SG_READER_SHEET_TRACE_H
#define SG_READER_SHEET_TRACE_H

#include "reader/draft.h"

/* Adds one draft, whose steps are shares of the trace's span. Where a flow is told a wrong time,
 * appends a sentence on that to `wrong_time`. */
sg_status sg_trace_read(sg_drafts *drafts, sg_text *wrong_time, const char *text, sg_error *error);

#endif
