#define LANES 8
#include "runtime/search/lanes/vector_step.h"

const sg_lane_code sg_lane_code_8 = {evaluate, assess, step};
