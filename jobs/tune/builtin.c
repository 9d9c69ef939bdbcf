#include "jobs/tune/builtin.h"

#include "base/memory.h"

/* That of `compare`, so that case 1 is what that measures. */
enum { PROBLEM_SEED = 1 };

/* Of one run, which nothing can stop. */
static const double most_flows = 1e6;

sg_status sg_builtin_init(sg_builtin *builtin, const sg_tune_request *request, sg_error *error) {
    const sg_problem *problem = &request->problem;
    const sg_demands demands = {
        "the scheme to be tuned", problem->operators, problem->is_complex,
        sg_structure_needed_kind(&problem->structure,
                                 request->tolerance > 0 ? SG_MAX_ORDER : problem->order)};
    *builtin =
        (sg_builtin){.request = request,
                     .count = (request->cases + SG_MOST_HELD_OUT_CASES) * request->testbed->cases};
    builtin->starts = SG_NEW(sg_simulator, builtin->count);
    SG_TRY(sg_testbed_check(request->testbed, &demands, error));
    const double flows = (double)FLINT_MAX(request->steps[0], request->steps[1]) * problem->stages *
                         problem->operators;
    if (flows > most_flows) {
        return SG_FAIL(
            error, SG_INVALID,
            "a run would take %.3g flows, and the limit for --problem is %.0f; lower --steps",
            flows, most_flows);
    }
    return sg_testbed_check_time(request->t_end, error);
}

void sg_builtin_clear(sg_builtin *builtin) {
    for (int i = 0; i < builtin->count; i++) {
        if (builtin->starts[i].testbed != NULL) {
            sg_simulator_clear(&builtin->starts[i]);
        }
    }
    sg_free(builtin->starts);
}

long sg_builtin_simulate(double *values, const sg_scheme *scheme, long steps, int case_number,
                         void *context) {
    const sg_builtin *builtin = context;
    const sg_testbed *testbed = builtin->request->testbed;
    const int first = (case_number - 1) * testbed->cases;
    const sg_time_span span = {builtin->request->t_end, testbed->outputs};
    const int length = sg_output_length(testbed, span);
    if (first < 0 || first >= builtin->count) {
        return SPLITGEN_RUN_FAILED;
    }
    sg_method *method = SG_NEW(sg_method, 1);
    sg_method_read(method, scheme);
    for (int i = 0; i < testbed->cases; i++) {
        sg_simulator *start = &builtin->starts[first + i];
        if (start->testbed == NULL) {
            sg_simulator_init(start, testbed, scheme->table.operators, PROBLEM_SEED, first + i + 1);
        }
        sg_simulator_run(values + i * length, start, method, span, steps);
    }
    sg_free(method);
    return (long)testbed->cases * length;
}
