#include "algebra/problem/ansatz.h"

#include "base/memory.h"

/* A(BCB A)^m has m cycles. */
static int cycle_count(const sg_problem *problem) {
    return (problem->stages - 1) / (problem->operators - 1);
}

static int cycle_length(const sg_problem *problem) {
    return 2 * (problem->operators - 1);
}

/* Finds the coefficient of each exponential of the symmetric pattern; returns their number. */
static int place_pattern(int *places, const sg_problem *problem) {
    const int cycle = cycle_length(problem);
    const int length = cycle * cycle_count(problem) + 1;
    int coefficient = 0;
    for (int i = 0; i < length; i++) {
        const int depth = i % cycle < problem->operators ? i % cycle : cycle - i % cycle;
        const int letter = problem->outer_b ? 1 - depth : depth;
        while (coefficient % problem->operators != letter) {
            coefficient++;
        }
        places[i] = coefficient++;
    }
    return length;
}

static void init_arrays(sg_system *system, int unknowns) {
    system->coefficients = sg_frame_entries(sg_problem_frame(&system->problem));
    system->unknowns = unknowns;
    fmpq_mat_init(system->weights, system->coefficients, unknowns);
    system->offsets = sg_numbers_new(system->coefficients);
    system->names = SG_NEW(sg_name, unknowns);
    system->representatives = SG_NEW(int, unknowns);
}

/* The unknown is this coefficient, whose name it takes, and its twin. */
static void bind_unknown(sg_system *system, int unknown, int coefficient, int twin) {
    fmpq_one(fmpq_mat_entry(system->weights, coefficient, unknown));
    fmpq_one(fmpq_mat_entry(system->weights, twin, unknown));
    system->names[unknown] = sg_entry_name(sg_problem_frame(&system->problem), coefficient);
    system->representatives[unknown] = coefficient;
}

static bool wants_gradient(const sg_problem *problem, int coefficient) {
    return sg_frame_gradient_of(sg_problem_frame(problem), coefficient) >= 0 &&
           (problem->has_gradient_at[coefficient / problem->operators] ||
            !sg_problem_names_gradients(problem));
}

/* An unknown for each coefficient with its twin, and after those one for each of their gradients.
 */
static void bind_twins(sg_system *system, const int *representatives, const int *twins, int count) {
    const sg_problem *problem = &system->problem;
    const sg_frame frame = sg_problem_frame(problem);
    int kicks[SG_MAX_STAGES];
    int gradients = 0;
    for (int i = 0; i < count; i++) {
        if (wants_gradient(problem, representatives[i]) || wants_gradient(problem, twins[i])) {
            kicks[gradients++] = i;
        }
    }
    init_arrays(system, count + gradients);
    for (int i = 0; i < count; i++) {
        bind_unknown(system, i, representatives[i], twins[i]);
    }
    for (int i = 0; i < gradients; i++) {
        bind_unknown(system, count + i, sg_frame_gradient_of(frame, representatives[kicks[i]]),
                     sg_frame_gradient_of(frame, twins[kicks[i]]));
    }
}

static void init_general(sg_system *system) {
    int places[SG_MAX_COEFFICIENTS] = {0};
    const int count = system->problem.operators * system->problem.stages;
    for (int i = 0; i < count; i++) {
        places[i] = i;
    }
    bind_twins(system, places, places, count);
}

static void init_symmetric(sg_system *system) {
    int places[SG_MAX_COEFFICIENTS] = {0};
    int twins[SG_MAX_COEFFICIENTS] = {0};
    const int length = place_pattern(places, &system->problem);
    for (int i = 0; i < length; i++) {
        twins[i] = places[length - 1 - i];
    }
    bind_twins(system, places, twins, (length + 1) / 2);
}

static void init_palindromic(sg_system *system) {
    init_arrays(system, (system->problem.operators * system->problem.stages + 1) / 2);
    for (int i = 0; i < system->unknowns; i++) {
        bind_unknown(system, i, i, system->coefficients - 1 - i);
    }
}

static void init_composition(sg_system *system) {
    int places[SG_MAX_COEFFICIENTS] = {0};
    place_pattern(places, &system->problem);
    const int steps = cycle_count(&system->problem);
    const int cycle = cycle_length(&system->problem);
    init_arrays(system, (steps + 1) / 2);

    fmpq_t share;
    fmpq_init(share);
    for (int step = 0; step < steps; step++) {
        const int unknown = step < system->unknowns ? step : steps - 1 - step;
        for (int i = 0; i <= cycle; i++) {
            fmpq *weight = fmpq_mat_entry(system->weights, places[cycle * step + i], unknown);
            fmpq_set_si(share, 1, 2 * i == cycle ? 1 : 2);
            fmpq_add(weight, weight, share);
        }
    }
    fmpq_clear(share);
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        snprintf(system->names[unknown].text, sizeof(sg_name), "g%d", unknown + 1);
        system->representatives[unknown] = places[cycle * unknown + cycle / 2];
    }
}

void sg_ansatz_init_unknowns(sg_system *system) {
    static void (*const initializers[])(sg_system *) = {[SG_GENERAL] = init_general,
                                                        [SG_SYMMETRIC] = init_symmetric,
                                                        [SG_PALINDROMIC] = init_palindromic,
                                                        [SG_COMPOSITION] = init_composition};
    initializers[system->problem.ansatz](system);
}

static sg_status check_pattern(const sg_problem *problem, sg_error *error) {
    const int period = problem->operators - 1;
    const int below = cycle_count(problem) * period + 1;
    const int above = below + period;
    if (problem->stages == below && below > 1) {
        return SG_OK;
    }
    sg_error_set(error,
                 "the %s ansatz for %d operators has %dm + 1 stages with m >= 1, so not %d; the "
                 "nearest is -s %d",
                 sg_ansatz_names[problem->ansatz], problem->operators, period, problem->stages,
                 below > 1 ? below : above);
    if (below > 1 && above <= SG_MAX_STAGES) {
        sg_error_set(error, "%s or -s %d", error->message, above);
    }
    return SG_INVALID;
}

static sg_status check_gradients(const sg_problem *problem, sg_error *error) {
    if (problem->ansatz == SG_COMPOSITION) {
        return SG_FAIL(error, SG_INVALID,
                       "a kick with a gradient is no part of a Strang step; use --ansatz symmetric "
                       "with --gradient");
    }
    const bool ends_with_drift = problem->ansatz == SG_SYMMETRIC && !problem->outer_b;
    const int kicks = problem->stages - ends_with_drift;
    for (int stage = kicks; stage < SG_MAX_STAGES; stage++) {
        if (problem->has_gradient_at[stage]) {
            return SG_FAIL(error, SG_INVALID,
                           "--gradient %d names no kick; the stages 1 to %d have one%s", stage + 1,
                           kicks,
                           stage < problem->stages ? ", and with --outer B the last too" : "");
        }
    }
    return SG_OK;
}

static sg_status check_structure(const sg_problem *problem, sg_error *error) {
    const sg_structure *structure = &problem->structure;
    const sg_traits traits = sg_structure_traits(structure);
    if (traits.has_roles && problem->ansatz == SG_PALINDROMIC) {
        return SG_FAIL(error, SG_INVALID,
                       "the palindromic ansatz exchanges A and B, and for %s they differ; use "
                       "--ansatz symmetric or general",
                       sg_order_phrase(structure, problem->order).text);
    }
    SG_TRY(structure->has_gradient ? check_gradients(problem, error) : SG_OK);
    return traits.check_ansatz != NULL
               ? traits.check_ansatz(structure, problem->ansatz, problem->order, error)
               : SG_OK;
}

sg_status sg_ansatz_check(const sg_problem *problem, sg_error *error) {
    SG_TRY(check_structure(problem, error));
    const bool is_symmetric = sg_problem_is_symmetric(problem);
    if (problem->outer_b && (!is_symmetric || problem->operators != 2)) {
        return SG_FAIL(error, SG_INVALID,
                       "--outer B needs two operators and --ansatz symmetric or composition");
    }
    if (is_symmetric && problem->order % 2 != 0) {
        return SG_FAIL(error, SG_INVALID,
                       "a symmetric scheme has even order; use -p %d, or --ansatz palindromic or "
                       "general for order %d",
                       problem->order + 1, problem->order);
    }
    return is_symmetric ? check_pattern(problem, error) : SG_OK;
}
