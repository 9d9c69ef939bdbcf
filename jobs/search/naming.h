/* Names for the folders and schemes of a search. */
#ifndef SG_JOBS_SEARCH_NAMING_H
#define SG_JOBS_SEARCH_NAMING_H

#include "jobs/search/driver.h"

/* Appends "p6-s11-symmetric-complex-positive" or the like. Different specifications get different
 * names.
 */
void sg_name_problem(sg_text *name, const sg_problem *problem, const sg_criteria *criteria);

/* The same without order and stages, and with a dash in front of each part. */
void sg_name_family(sg_text *name, const sg_problem *problem, const sg_criteria *criteria);

/* Appends what is harmless in a file name of a user's text. */
void sg_name_text(sg_text *name, const char *text);

/* -o DIR, or else out/NAME with the seed and shard. A new string. */
char *sg_name_directory(const char *name, const sg_effort *effort);

/* The specification as options. A new string. */
char *sg_name_title(const sg_problem *problem, const sg_criteria *criteria);

#endif
