#define LANES 4
#include "runtime/search/lanes/vector_step.h"

const sg_lane_code sg_lane_code_4 = {evaluate, assess, step};
