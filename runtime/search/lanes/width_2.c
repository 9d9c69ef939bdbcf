#define LANES 2
#include "runtime/search/lanes/vector_step.h"

const sg_lane_code sg_lane_code_2 = {evaluate, assess, step};
