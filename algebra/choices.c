#include "algebra/choices.h"

#include <stddef.h>

const char *const sg_measure_names[] = {"lem", "words", "random", "omelyan", "trees", NULL};
