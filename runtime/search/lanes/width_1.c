#define LANES 1
#include "runtime/search/lanes/vector_step.h"

const sg_lane_code sg_lane_code_1 = {evaluate, assess, step};
