#include "jobs/required_order.h"

#include "scheme/analysis/diagnosis.h"
#include "scheme/analysis/pair_facts.h"
#include "scheme/whole.h"

#include <float.h>
#include <math.h>

/* Single precision leaves residuals below this, and hardly any scheme has so small an error. */
static const double near_miss = 1e-5;

static sg_status refuse_miss(const sg_table *table, const sg_order *found, int least,
                             double tolerance, sg_error *error) {
    const sg_phrase wanted = sg_order_phrase(&table->structure, least);
    const sg_phrase options = sg_order_options(&table->structure, least);
    const double miss = sg_table_order_up_to(table, least, DBL_MAX).max_residual;
    if (miss < 100 * near_miss || found->is_undecided) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the conditions of %s hold only to %.1e; if that comes from too few "
                       "true digits, `splitgen refine %s --tolerance %.0e` restores them",
                       wanted.text, miss, options.text, pow(10, ceil(log10(2 * miss))));
    }
    return SG_FAIL(error, SG_NEGATIVE,
                   "the table has %s, not %s; `splitgen check %s` looks for the cause",
                   sg_table_order_phrase(table, found->order, tolerance).text,
                   sg_order_list(&table->structure, least).text, options.text);
}

/* A damaged table often keeps a low order, which is not what its owner means to have proved. */
static sg_status check_unclaimed(const sg_table *table, const sg_order *found, double tolerance,
                                 sg_error *error) {
    const int nearly = sg_table_order_up_to(table, sg_max_order(table->operators), near_miss).order;
    if (tolerance == 0 && nearly > found->order) {
        return refuse_miss(table, found, nearly, tolerance, error);
    }
    if (found->order == 0) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "a row does not sum to 1, so the table has no order; `splitgen check "
                       "--order P` looks for the cause");
    }
    const int exchanged = sg_diagnose_exchanged_order(table, found->order, tolerance);
    if (exchanged > found->order) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the table has order %d, but order %d with its columns exchanged; exchange "
                       "them, or give --order %d if it is meant as it stands",
                       found->order, exchanged, found->order);
    }
    if (found->is_undecided) {
        return SG_FAIL(error, SG_NEGATIVE,
                       "the table has too few digits to tell whether its order is above %d; give "
                       "--order, and for a higher one also --tolerance",
                       found->order);
    }
    return SG_OK;
}

static sg_status pass_table(sg_order *found, const sg_table *table, int least, bool stops_there,
                            double tolerance, sg_error *error) {
    const int most = sg_max_order(table->operators);
    if (least > most) {
        return SG_FAIL(error, SG_INVALID, "for %d operators the order is at most %d, not %d",
                       table->operators, most, least);
    }
    *found = sg_table_order_up_to(table, stops_there && least > 0 ? least : most, tolerance);
    if (least == 0) {
        return check_unclaimed(table, found, tolerance, error);
    }
    return found->order >= least ? SG_OK : refuse_miss(table, found, least, tolerance, error);
}

sg_status sg_required_order_check(sg_orders *orders, const sg_scheme *scheme,
                                  const sg_required_order *required, sg_error *error) {
    const int stated = required->order > 0 ? required->order : scheme->order;
    *orders = (sg_orders){0};
    sg_table product;
    sg_scheme_init_product(&product, scheme);
    sg_status status =
        pass_table(&orders->found[0], &product, stated, false, required->tolerance, error);
    sg_table_clear(&product);
    if (status != SG_OK && sg_scheme_has_processor(scheme)) {
        sg_error_prefix(error, "with its processor");
    }
    orders->least = stated > 0 ? stated : orders->found[0].order;
    if (status == SG_OK && scheme->pair_kind != SG_PAIR_NONE) {
        status = pass_table(&orders->found[1], &scheme->pair, scheme->pair_order, true,
                            required->tolerance, error);
        if (status != SG_OK) {
            sg_error_prefix(error, "pair");
        }
    }
    return status;
}

sg_status sg_required_order_check_pair(sg_orders *orders, const sg_scheme *scheme,
                                       const sg_required_order *required, sg_error *error) {
    const int least = sg_pair_least_order(scheme, required->order);
    const sg_status status =
        pass_table(&orders->found[1], &scheme->pair, least, false, required->tolerance, error);
    if (status != SG_OK) {
        sg_error_prefix(error, "pair");
        return status;
    }
    const sg_pair_facts facts = sg_pair_examine(scheme, orders->found[0].order,
                                                orders->found[1].order, required->tolerance);
    return facts.fault == NULL ? SG_OK : SG_FAIL(error, SG_NEGATIVE, "%s", facts.fault);
}
