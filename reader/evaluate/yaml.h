/* Evaluates YAML, which has nested keys and lists in place of statements. */
#ifndef SG_READER_EVALUATE_YAML_H
#define SG_READER_EVALUATE_YAML_H

#include "reader/evaluate/environment.h"

/* Reads nested keys and lists as values without a name. */
void sg_yaml_read(sg_environment *env);

#endif
