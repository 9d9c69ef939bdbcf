#include "scheme/analysis/repair.h"

#include "scheme/analysis/order.h"
#include "scheme/analysis/rounding.h"

/* No tolerance that a double can state needs more digits, and thousands would slow each trial. */
enum { WORKING_DIGITS = 330, WORKING_BITS = 4 * WORKING_DIGITS };

static void round_number(sg_number *number, int digits) {
    acb_t value;
    acb_init(value);
    sg_number_get_acb(value, number, WORKING_BITS);
    sg_number_set_acb(number, value, digits);
    acb_clear(value);
}

bool sg_repair_try(const sg_faulty_table *faulty, sg_table *trial, const char *kind) {
    if (sg_table_equal(trial, &faulty->table) ||
        sg_table_order_up_to(trial, faulty->order, faulty->tolerance).order < faulty->order) {
        sg_table_clear(trial);
        return false;
    }
    faulty->diagnosis->kind = kind;
    faulty->diagnosis->repaired = *trial;
    return true;
}

static void add_number(sg_text *message, const sg_number *number, int digits) {
    sg_number *shown = sg_numbers_new(1);
    sg_number_set(shown, number);
    if (digits > 0 && number->digits > 0) {
        round_number(shown, digits);
    }
    shown->digits = FLINT_MIN(shown->digits, 1); /* no zeros to fill up */
    sg_number_format(message, shown);
    sg_numbers_free(shown, 1);
}

void sg_repair_describe(const sg_faulty_table *faulty, int digits) {
    sg_text *message = &faulty->diagnosis->message;
    const sg_table *repaired = &faulty->diagnosis->repaired;
    const bool is_alike = sg_table_entries(repaired) == sg_table_entries(&faulty->table);
    int count = 0;
    for (int i = 0; i < sg_table_entries(repaired); i++) {
        if (!is_alike ||
            !sg_number_equal(&repaired->coefficients[i], &faulty->table.coefficients[i])) {
            sg_text_printf(message, "%s%s = ", count++ > 0 ? ", " : "",
                           sg_entry_name(sg_table_frame(repaired), i).text);
            add_number(message, &repaired->coefficients[i], digits);
        }
    }
    sg_text_add(message, count > 1 ? " restore the order" : " restores the order");
}

void sg_repair_describe_row(const sg_faulty_table *faulty, int row) {
    sg_text *message = &faulty->diagnosis->message;
    const sg_table *repaired = &faulty->diagnosis->repaired;
    sg_text_printf(message, "%c =", 'a' + row);
    for (int i = row; i < sg_table_size(repaired); i += repaired->operators) {
        sg_text_add(message, i > row ? ", " : " ");
        add_number(message, &repaired->coefficients[i], sg_table_digits(&faulty->table));
    }
}

void sg_faulty_table_init(sg_faulty_table *faulty, const sg_table *table) {
    sg_table_init_copy(&faulty->table, table);
    faulty->deficits = sg_numbers_new(table->operators);
    int digits = 0;
    for (int i = 0; i < sg_table_size(table); i++) {
        sg_number *entry = &faulty->table.coefficients[i];
        if (FLINT_MAX(fmpq_height_bits(entry->re), fmpq_height_bits(entry->im)) > WORKING_BITS) {
            round_number(entry, entry->digits > 0 ? FLINT_MIN(entry->digits, WORKING_DIGITS)
                                                  : WORKING_DIGITS);
        }
        sg_number *deficit = &faulty->deficits[i % table->operators];
        fmpq_sub(deficit->re, deficit->re, entry->re);
        fmpq_sub(deficit->im, deficit->im, entry->im);
        digits = FLINT_MAX(digits, entry->digits);
    }
    for (int row = 0; row < table->operators; row++) {
        sg_number *deficit = &faulty->deficits[row];
        fmpq_add_si(deficit->re, deficit->re, 1);
        deficit->digits = digits;
    }
}

void sg_faulty_table_clear(sg_faulty_table *faulty) {
    sg_numbers_free(faulty->deficits, faulty->table.operators);
    sg_table_clear(&faulty->table);
}
