#include "jobs/search/criteria.h"

#include "algebra/measure/norm.h"

static sg_status check_energy(const sg_criteria *criteria, const sg_problem *problem,
                              sg_error *error) {
    if (criteria->pair_kind != SG_PAIR_NONE) {
        return SG_FAIL(error, SG_INVALID,
                       "a partner estimates the leading error term, and the measure energy is not "
                       "about that; use another --objective");
    }
    if (problem->is_complex) {
        return SG_FAIL(error, SG_INVALID,
                       "the measure energy is defined for real schemes; leave out --complex");
    }
    const sg_error_kind kind = {&problem->structure, problem->operators, problem->order,
                                sg_problem_is_symmetric(problem)};
    SG_TRY(sg_measure_check(&criteria->measure, &kind, error));
    /* Half the trace is 1 - h^2 / 2 + ..., of a degree in h^2 that counts the kicks and gradients.
     * Markov's inequality then bounds the stability limit. */
    const int kicks = problem->stages - 1;
    const int most = 2 * kicks * (1 + problem->structure.has_gradient);
    if (criteria->measure.step >= most) {
        return SG_FAIL(
            error, SG_INVALID,
            "no scheme with %d kick%s%s is stable at --step %g, since the limit is 2 for "
            "each; lower --step below %d, or raise -s",
            kicks, kicks == 1 ? "" : "s",
            problem->structure.has_gradient ? " and their gradients" : "", criteria->measure.step,
            most);
    }
    return SG_OK;
}

sg_status sg_criteria_check(const sg_criteria *criteria, const sg_problem *problem,
                            sg_error *error) {
    SG_TRY(criteria->measure.kind == SG_ENERGY ? check_energy(criteria, problem, error) : SG_OK);
    const sg_restrictions *wanted = &criteria->restrictions;
    if (wanted->real_rows != 0 && !problem->is_complex) {
        return SG_FAIL(error, SG_INVALID, "--real picks rows of a complex scheme; add --complex");
    }
    /* Goldman and Kaper 1996: from order 3 on, each row of a real scheme has a negative entry. */
    const bool is_real = !problem->is_complex || wanted->real_rows + 1 == 1U << problem->operators;
    if (is_real && wanted->positive_rows != 0 && problem->order >= 3 &&
        !problem->structure.has_gradient) {
        return SG_FAIL(error, SG_INVALID,
                       "no real scheme of order 3 or more has a row without negative "
                       "coefficients; with --complex%s the real parts can be positive%s",
                       problem->is_complex ? " and fewer rows in --real" : "",
                       sg_kind_traits(problem->structure.kind)->takes_gradients
                           ? ", and with --gradient the steps themselves at order 4"
                           : "");
    }
    if (wanted->bound > 0 && wanted->bound * problem->stages < 1) {
        return SG_FAIL(error, SG_INVALID,
                       "%d coefficients within --bound %g cannot sum to 1; raise the bound or -s",
                       problem->stages, wanted->bound);
    }
    return SG_OK;
}

static void format_rows(sg_text *text, const char *option, unsigned rows) {
    sg_text_add(text, rows != 0 ? option : "");
    for (int row = 0; row < SG_MAX_OPERATORS; row++) {
        if ((rows >> row & 1U) != 0) {
            sg_text_printf(text, "%c", 'a' + row);
        }
    }
}

void sg_criteria_format(sg_text *text, const sg_criteria *criteria) {
    sg_text_printf(text, "--objective %s", sg_measure_names[criteria->measure.kind]);
    sg_text_add_size(text, " --step ", criteria->measure.step);
    sg_text_add_size(text, " --bound ", criteria->restrictions.bound);
    format_rows(text, " --positive=", criteria->restrictions.positive_rows);
    format_rows(text, " --real ", criteria->restrictions.real_rows);
    if (criteria->pair_kind != SG_PAIR_NONE) {
        sg_text_printf(text, " --kind %s", sg_pair_kind_names[criteria->pair_kind - 1]);
    }
}
