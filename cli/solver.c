#include <splitgen/solver.h>

#include "cli/driver.h"
#include "cli/process.h"

#include <pthread.h>

/* A command's `run` takes no context. */
static const splitgen_kernel *linked;

/* A kernel of version 1 keeps up to 4 MB on the stack. OpenMP's threads follow the default too. */
static void make_room_for_old_kernel(void) {
    const size_t wanted = (size_t)16 << 20;
    size_t bytes = 0;
    pthread_attr_t attributes;
    if (pthread_getattr_default_np(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &bytes);
        pthread_attr_setstacksize(&attributes, bytes > wanted ? bytes : wanted);
        pthread_setattr_default_np(&attributes);
        pthread_attr_destroy(&attributes);
    }
}

static sg_status run(const sg_settings *settings, sg_error *error) {
    if (linked->version > SPLITGEN_KERNEL_VERSION) {
        return SG_FAIL(error, SG_INVALID,
                       "the kernel has version %d, but splitgen " SG_VERSION
                       " runs up to version %d; link it with the splitgen that generated it",
                       linked->version, SPLITGEN_KERNEL_VERSION);
    }
    if (linked->version < 2) {
        make_room_for_old_kernel();
    }
    return cli_driver_run(settings, linked, cli_search_schemes, error);
}

static const cli_command solver = {
    .name = "solver",
    .usage = "[OPTIONS] [-o DIR]",
    .description = "Searches for the problem that this program was generated for, as `splitgen "
                   "search` does. Its campaigns are those of splitgen, which can list, merge and "
                   "resume them. Under mpirun, all ranks share the work.",
    .example = "solver --time 60 -o campaign",
    .options = {SG_SOLVER_OPTIONS, cli_json_options},
    .run = run};

int splitgen_solver_main(const splitgen_kernel *kernel, int argc, char **argv) {
    linked = kernel;
    return cli_process_run(&solver, "solver", argc, argv);
}
