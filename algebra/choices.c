#include "algebra/choices.h"

#include <stddef.h>

const char *const sg_measure_names[] = {"lem",   "words",  "random", "omelyan",
                                        "trees", "energy", NULL};
const char *const sg_ansatz_names[] = {"general", "symmetric", "palindromic", "composition", NULL};
