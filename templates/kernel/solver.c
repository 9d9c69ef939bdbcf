/* Made by: {{command}} */
#include <splitgen/solver.h>

extern const splitgen_kernel {{prefix}}_descriptor;

int main(int argc, char **argv) {
    return splitgen_solver_main(&{{prefix}}_descriptor, argc, argv);
}
