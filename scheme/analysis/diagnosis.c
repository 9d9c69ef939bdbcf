#include "scheme/analysis/repair.h"

#include "base/memory.h"
#include "scheme/analysis/digits.h"
#include "scheme/analysis/evaluate.h"
#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"

#include <complex.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_DOUBTED_DIGITS = 14 };

/* Returns how many rows are off by more than the tolerance or their rounding. */
static int examine_sums(sg_text *message, sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    double units[SG_MAX_COEFFICIENTS];
    sg_table_units(units, table);
    int count = 0;
    for (int row = 0; row < table->operators; row++) {
        double rounding = 0;
        for (int i = row; i < sg_table_size(table); i += table->operators) {
            rounding += units[i];
        }
        const double miss = cabs(sg_number_value(&faulty->deficits[row]));
        faulty->roundings[row] = rounding / 4;
        faulty->off_rows |= (unsigned)(miss > faulty->roundings[row]) << row;
        if (miss >
            (faulty->tolerance > 0 ? faulty->tolerance : fmax(rounding, SG_DEFAULT_TOLERANCE))) {
            sg_text_printf(message, "%c does not sum to 1 (off by %.2g); ", 'a' + row, miss);
            count++;
        }
    }
    return count;
}

static bool diagnose_digits(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int printed = sg_table_digits(table);
    const int most = faulty->tolerance > 0 ? printed : FLINT_MIN(printed - 1, MOST_DOUBTED_DIGITS);
    int digits = most;
    while (digits >= SG_LEAST_ROUNDED_DIGITS &&
           sg_table_order_at_digits(table, faulty->order, digits) < faulty->order) {
        digits = FLINT_MIN(digits - 1, MOST_DOUBTED_DIGITS);
    }
    if (digits < SG_LEAST_ROUNDED_DIGITS) {
        return false;
    }
    const bool is_single = digits <= FLT_DECIMAL_DIG && sg_table_is_single_precision(table);
    digits = is_single ? FLINT_MIN(digits, FLT_DIG + 1) : digits;
    const double residual = sg_table_order_up_to(table, faulty->order, INFINITY).max_residual;
    sg_text *message = &faulty->diagnosis->message;
    sg_text_clear(message);
    if (digits == most && faulty->tolerance > 0) {
        sg_text_printf(message, "the conditions hold to %.1e, which is above the tolerance",
                       residual);
    } else {
        sg_text_printf(message, "%d digits are printed, but the conditions hold to about %d%s",
                       printed, digits,
                       is_single ? ": the values are single-precision numbers" : "");
    }
    sg_text_printf(message, "; `splitgen refine %s --tolerance %.0e --digits N` restores the rest",
                   sg_order_options(&table->structure, faulty->order).text,
                   pow(10, ceil(log10(2 * residual))));
    faulty->diagnosis->kind = is_single ? "single-precision" : "digits";
    faulty->diagnosis->true_digits = digits == most && faulty->tolerance > 0 ? 0 : digits;
    return true;
}

static bool name_structure(const sg_faulty_table *faulty, const sg_structure *structure, int order,
                           const char *way) {
    sg_diagnosis *diagnosis = faulty->diagnosis;
    diagnosis->kind = "structure";
    diagnosis->option = sg_structure_options_for(structure, order);
    sg_text_printf(&diagnosis->message,
                   "the table has %s, and passes with `%s`%s; that holds only where %s",
                   sg_order_phrase(structure, order).text, diagnosis->option.text, way,
                   sg_structure_assumption(structure));
    return true;
}

static bool diagnose_kind(const sg_faulty_table *faulty, sg_structure_kind kind) {
    const sg_table view = sg_table_view(&faulty->table, kind);
    return sg_table_may_assume(&faulty->table, kind) &&
           sg_table_order_up_to(&view, faulty->order, faulty->tolerance).order == faulty->order &&
           name_structure(faulty, &view.structure, faulty->order, "");
}

static bool diagnose_processing(const sg_faulty_table *faulty, sg_structure_kind kind) {
    const sg_structure *own = &faulty->table.structure;
    if (own->kind == kind ? own->is_processed : !sg_table_may_assume(&faulty->table, kind)) {
        return false;
    }
    sg_table view = sg_table_view(&faulty->table, kind);
    const int order = sg_table_order_up_to(&view, faulty->order, faulty->tolerance).order;
    if (sg_table_order_as_core(&view, order, faulty->tolerance).order < faulty->order) {
        return false;
    }
    view.structure.is_processed = true;
    sg_diagnosis *diagnosis = faulty->diagnosis;
    diagnosis->kind = "structure";
    diagnosis->option = own->kind == kind ? (sg_phrase){"--processed"}
                                          : sg_structure_options_for(&view.structure, order);
    sg_text_printf(&diagnosis->message,
                   "the table is a kernel of %s, and passes with `%s`; it needs a processor, which "
                   "`splitgen refine` adds",
                   sg_order_phrase(&view.structure, faulty->order).text, diagnosis->option.text);
    return true;
}

static bool diagnose_perturbation(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const sg_traits *own = sg_kind_traits(table->structure.kind);
    if ((own->assumption != NULL && !own->has_order_list) || table->operators != 2) {
        return false;
    }
    sg_structure structure;
    const int order = sg_table_generalized_order(&structure, table, faulty->tolerance);
    return structure.higher_count > 0 && structure.higher[0] >= faulty->order &&
           name_structure(faulty, &structure, order, " instead");
}

/* A sound table under the wrong structure is not to be bent until it fits. */
static bool diagnose_structure(const sg_faulty_table *faulty) {
    for (sg_structure_kind kind = 0; kind < SG_STRUCTURE_KINDS; kind++) {
        if (diagnose_kind(faulty, kind)) {
            return true;
        }
    }
    for (sg_structure_kind kind = 0; kind < SG_STRUCTURE_KINDS; kind++) {
        if (diagnose_processing(faulty, kind)) {
            return true;
        }
    }
    return false;
}

/* A generalized order asks so little that a table with a typo may keep one, so this comes after the
 * search for one wrong entry. A table that claims one and has a lower one is first taken for
 * damaged in any way. */
static bool diagnose_unclaimed_perturbation(const sg_faulty_table *faulty) {
    return sg_structure_assumption(&faulty->table.structure) == NULL &&
           diagnose_perturbation(faulty);
}

static void describe_miss(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const sg_order found = faulty->found;
    sg_text *message = &faulty->diagnosis->message;
    faulty->diagnosis->kind = "unknown";
    if (found.is_undecided) {
        sg_text_printf(message, "%d digits are too few to tell whether the order is above %d",
                       sg_table_digits(table), found.order);
        faulty->diagnosis->kind = "undecided";
        return;
    }
    sg_forms forms = {0};
    sg_order_conditions(&forms, &table->structure, table->operators, found.order, found.order + 1);
    sg_complex *residuals = sg_table_residuals(table, &forms);
    int worst = 0;
    for (int i = 0; i < forms.count; i++) {
        worst = cabs(residuals[i]) > cabs(residuals[worst]) ? i : worst;
    }
    sg_text_printf(message,
                   "the conditions of degree %d fail, by up to %.2g (%s), and no single typo "
                   "explains it",
                   sg_form_degree(&forms.items[worst]), cabs(residuals[worst]),
                   sg_form_name(&forms.items[worst]));
    if (sg_table_digits(table) == 0 && faulty->deficits[0].digits > 0) {
        sg_text_printf(message,
                       "; a table of fewer than %d digits counts as exact, unless "
                       "--tolerance is given",
                       SG_LEAST_ROUNDED_DIGITS);
    }
    sg_free(residuals);
    sg_forms_clear(&forms);
}

void sg_diagnose(sg_diagnosis *diagnosis, const sg_table *table, int order, double tolerance) {
    /* The simplest causes first. Two free values could also absorb a general lack of digits. */
    static bool (*const repairs[])(const sg_faulty_table *) = {
        sg_repair_columns,    sg_repair_adjoint,
        diagnose_structure,   sg_repair_kick_first,
        sg_repair_roles,      sg_repair_reversed_half,
        sg_repair_entry,      diagnose_unclaimed_perturbation,
        sg_repair_row,        sg_repair_stage,
        sg_repair_swap,       sg_repair_merger,
        diagnose_digits,      sg_repair_jumps,
        sg_repair_gradient,   sg_repair_two_values,
        diagnose_perturbation};
    sg_faulty_table faulty = {.order = order, .tolerance = tolerance, .diagnosis = diagnosis};
    sg_faulty_table_init(&faulty, table);
    faulty.found = sg_table_order_up_to(&faulty.table, order, tolerance);
    const int wrong_sums = examine_sums(&diagnosis->message, &faulty);
    if (sg_structure_reach(&table->structure, order, 1) == 1 && wrong_sums > 0) {
        diagnosis->kind = "sum";
        sg_text_add(&diagnosis->message, "only a higher --order can tell which entry is wrong");
    }
    if (!diagnosis->kind && sg_table_is_single_precision(table)) {
        diagnose_digits(&faulty);
    }
    for (int i = 0; i < SG_COUNT(repairs) && !diagnosis->kind; i++) {
        repairs[i](&faulty);
    }
    if (!diagnosis->kind) {
        describe_miss(&faulty);
        if (!faulty.found.is_undecided && !sg_repair_from_catalog(&faulty)) {
            sg_repair_nearest(&faulty);
        }
    }
    sg_faulty_table_clear(&faulty);
}

bool sg_diagnose_finds_typo(const sg_table *table, int order, double tolerance, bool is_computed) {
    sg_diagnosis diagnosis = {0};
    sg_faulty_table faulty = {.order = order, .tolerance = tolerance, .diagnosis = &diagnosis};
    sg_faulty_table_init(&faulty, table);
    faulty.found = sg_table_order_up_to(&faulty.table, order, tolerance);
    examine_sums(&diagnosis.message, &faulty);
    const bool is_found = sg_repair_entry(&faulty) || diagnose_digits(&faulty) ||
                          sg_repair_gradient(&faulty) ||
                          (is_computed && sg_repair_two_values(&faulty));
    sg_faulty_table_clear(&faulty);
    sg_diagnosis_clear(&diagnosis);
    return is_found;
}

bool sg_diagnose_language(sg_diagnosis *diagnosis, const sg_table *seen, const sg_table *meant,
                          int order, double tolerance, const char *causes) {
    const sg_faulty_table faulty = {
        .table = *seen, .order = order, .tolerance = tolerance, .diagnosis = diagnosis};
    sg_table trial;
    sg_table_init_copy(&trial, meant);
    if (!sg_repair_try(&faulty, &trial, "language")) {
        return false;
    }
    for (size_t length; *causes; causes += length + 1) {
        length = strcspn(causes, "\n");
        sg_text_printf(&diagnosis->message, "%.*s; ", (int)length, causes);
    }
    sg_repair_describe(&faulty, DBL_DECIMAL_DIG - 1);
    return true;
}

int sg_diagnose_exchanged_order(const sg_table *table, int order, double tolerance) {
    sg_diagnosis diagnosis = {0};
    const sg_faulty_table faulty = {
        .table = *table, .order = order + 1, .tolerance = tolerance, .diagnosis = &diagnosis};
    const int most = sg_max_order(table->operators);
    if (order < most && sg_repair_columns(&faulty)) {
        order = sg_table_order_up_to(&diagnosis.repaired, most, tolerance).order;
    }
    sg_diagnosis_clear(&diagnosis);
    return order;
}

void sg_diagnosis_clear(sg_diagnosis *diagnosis) {
    sg_text_clear(&diagnosis->message);
    sg_table_clear(&diagnosis->repaired);
}
