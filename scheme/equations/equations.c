#include "scheme/equations/equations.h"

#include "base/memory.h"

void sg_equations_clear(sg_equations *equations) {
    sg_numbers_free(equations->given, equations->count);
    sg_relations_clear(&equations->relations);
    sg_free(equations->conditions);
    *equations = (sg_equations){0};
}
