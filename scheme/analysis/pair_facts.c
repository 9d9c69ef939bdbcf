#include "scheme/analysis/pair_facts.h"

#include "base/memory.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <math.h>

/* Residuals move by about this many times the entries. */
static const double sensitivity = 100;

/* How far the entries of the two tables may be off, all together. */
static double uncertainty(const sg_scheme *scheme, double tolerance) {
    const sg_table *tables[] = {&scheme->table, &scheme->pair};
    double sum = SG_DEFAULT_TOLERANCE;
    for (int k = 0; k < SG_COUNT(tables); k++) {
        double units[SG_MAX_COEFFICIENTS];
        sg_table_units(units, tables[k]);
        for (int i = 0; i < sg_table_entries(tables[k]); i++) {
            sum += units[i];
        }
    }
    return tolerance > 0 ? tolerance : sum;
}

static const char *examine_milne(sg_pair_facts *facts, const sg_scheme *scheme, int order,
                                 double slack) {
    sg_error_term first;
    sg_error_term second;
    sg_error_term_init(&first, &scheme->table, order);
    sg_table partner = scheme->pair;
    partner.structure = scheme->table.structure; /* so that both terms have the same forms */
    sg_error_term_init(&second, &partner, order);
    const int count = first.forms.count;
    const double size = sg_vector_norm(first.residuals, count);
    for (int i = 0; i < count; i++) {
        facts->g += conj(first.residuals[i] / size) * second.residuals[i] / size;
    }
    for (int i = 0; i < count; i++) {
        second.residuals[i] -= facts->g * first.residuals[i];
    }
    const double allowed = sensitivity * slack * (1 + cabs(facts->g));
    const bool is_multiple = sg_vector_norm(second.residuals, count) <= allowed;
    sg_error_term_clear(&first);
    sg_error_term_clear(&second);
    if (!is_multiple) {
        return "the leading error terms are not proportional, so this is no Milne pair";
    }
    if (cabs(1 - facts->g) * size <= slack) {
        return "the leading error terms are equal (g = 1), so their difference estimates nothing";
    }
    facts->is_proportional = true;
    facts->kappa = 1 / (1 - facts->g);
    if (!scheme->kappa) {
        return NULL;
    }
    const int digits = scheme->kappa->digits;
    const double rounding = digits >= SG_LEAST_ROUNDED_DIGITS ? pow(10, 1 - digits) : 0;
    const double miss = cabs(sg_number_value(scheme->kappa) / facts->kappa - 1);
    return miss <= rounding + allowed * cabs(facts->kappa) / size
               ? NULL
               : "the file's kappa is not 1/(1 - g); `splitgen refine` sets it";
}

static bool is_adjoint(const sg_scheme *scheme, double slack) {
    sg_table expected;
    sg_table reversed;
    sg_table given;
    sg_table_init_adjoint(&expected, &scheme->table);
    /* Reversed twice, so that both have their zeros in the same places. */
    sg_table_init_adjoint(&reversed, &scheme->pair);
    sg_table_init_adjoint(&given, &reversed);
    bool is_same = given.stages == expected.stages;
    for (int i = 0; is_same && i < sg_table_entries(&given); i++) {
        is_same = cabs(sg_number_value(&given.coefficients[i]) -
                       sg_number_value(&expected.coefficients[i])) <= slack;
    }
    sg_table_clear(&expected);
    sg_table_clear(&reversed);
    sg_table_clear(&given);
    return is_same;
}

int sg_pair_least_order(const sg_scheme *scheme, int asked) {
    const int implied = scheme->pair_kind == SG_PAIR_EMBEDDED && asked > 1 ? asked - 1 : asked;
    return scheme->pair_order > 0 ? scheme->pair_order : implied;
}

bool sg_adjoint_estimates(const sg_structure *structure, int order) {
    int orders[SG_MAX_ORDER + 1];
    bool is_odd = true;
    for (int i = sg_structure_orders(orders, structure, order) - 1; i >= 0; i--) {
        is_odd &= orders[i] % 2 != 0;
    }
    return is_odd;
}

static const char *examine_adjoint(const sg_scheme *scheme, int order, double slack) {
    if (!is_adjoint(scheme, slack)) {
        return "the pair's rows are not the scheme's adjoint";
    }
    if (sg_adjoint_estimates(&scheme->table.structure, order)) {
        return NULL;
    }
    return order % 2 == 0
               ? "an adjoint pair needs an odd order"
               : "an adjoint pair needs an odd order, in every entry of a generalized one";
}

sg_pair_facts sg_pair_examine(const sg_scheme *scheme, int order, int pair_order,
                              double tolerance) {
    sg_pair_facts facts = {0};
    const int shared = sg_table_shared(&scheme->table, &scheme->pair);
    for (int i = 0; i < shared; i++) {
        facts.shared += !sg_number_is_zero(&scheme->table.coefficients[i]) ||
                        sg_table_gradient_at(&scheme->table, i) != NULL;
    }
    const double slack = uncertainty(scheme, tolerance);
    if (scheme->pair_kind == SG_PAIR_MILNE) {
        facts.fault = order == pair_order ? examine_milne(&facts, scheme, order, slack)
                                          : "a Milne pair needs two schemes of one order";
    } else if (scheme->pair_kind == SG_PAIR_ADJOINT) {
        facts.fault = examine_adjoint(scheme, order, slack);
    } else if (order == pair_order) {
        facts.fault = "an embedded pair needs two schemes of different orders; if this is a Milne "
                      "pair, name it so";
    }
    return facts;
}
