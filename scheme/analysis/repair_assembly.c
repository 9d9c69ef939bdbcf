#include "scheme/analysis/repair.h"

#include "scheme/shape.h"

/* Under another structure where the table assumes nothing and that alone gives the order. Takes
 * over the trial. */
static bool try_any_structure(const sg_faulty_table *faulty, sg_table *trial, const char *cause) {
    sg_table copy;
    sg_table_init_copy(&copy, trial);
    bool is_repaired = sg_repair_try(faulty, &copy, cause);
    for (sg_structure_kind kind = 0; kind < SG_STRUCTURE_KINDS && !is_repaired; kind++) {
        if (sg_table_may_assume(trial, kind)) {
            sg_table_init_copy(&copy, trial);
            copy.structure.kind = kind;
            is_repaired = sg_repair_try(faulty, &copy, cause);
            snprintf(faulty->diagnosis->option.text, sizeof(sg_phrase), "%s",
                     is_repaired ? sg_kind_traits(kind)->option : "");
        }
    }
    sg_table_clear(trial);
    return is_repaired;
}

static void describe_orders(const sg_faulty_table *faulty) {
    sg_diagnosis *diagnosis = faulty->diagnosis;
    const sg_table general = sg_table_view(&diagnosis->repaired, SG_ANY_OPERATORS);
    if (diagnosis->option.text[0] != '\0') {
        sg_text_printf(&diagnosis->message, "the table has order %d, and %d for %s (`%s`)",
                       sg_table_order_up_to(&general, faulty->order, faulty->tolerance).order,
                       faulty->order, sg_kind_traits(diagnosis->repaired.structure.kind)->title,
                       diagnosis->option.text);
    } else {
        sg_text_add(&diagnosis->message, "the order is reached");
    }
}

bool sg_repair_kick_first(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    if (table->operators != 2 || table->stages == SG_MAX_STAGES) {
        return false;
    }
    sg_table trial;
    sg_table_init_under(&trial, 2, table->stages + 1, &table->structure);
    for (int stage = 0; stage < table->stages; stage++) {
        sg_number_set(&trial.coefficients[2 * stage + 1], &table->coefficients[2 * stage + 1]);
        sg_number_set(&trial.coefficients[2 * stage + 2], &table->coefficients[2 * stage]);
        if (table->structure.has_gradient) {
            sg_number_set(&sg_table_gradients(&trial)[stage], &sg_table_gradients(table)[stage]);
        }
    }
    if (!try_any_structure(faulty, &trial, "kick-first")) {
        return false;
    }
    sg_text_add(&faulty->diagnosis->message, "b acts first, before a in each stage: so read, ");
    faulty->diagnosis->is_b_first = true;
    describe_orders(faulty);
    return true;
}

/* The same steps in the same order, with the operators exchanged. That matters only where they play
 * different parts. */
bool sg_repair_roles(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    if (table->operators != 2 || table->stages == SG_MAX_STAGES || table->structure.has_gradient) {
        return false;
    }
    sg_table trial;
    sg_table_init_under(&trial, 2, table->stages + 1, &table->structure);
    for (int i = 0; i < sg_table_size(table); i++) {
        sg_number_set(&trial.coefficients[i + 1], &table->coefficients[i]);
    }
    if (!try_any_structure(faulty, &trial, "kick-first")) {
        return false;
    }
    sg_text_add(&faulty->diagnosis->message, "the numbers are sound if the steps in a are the "
                                             "kicks and those in b the drifts: so read, ");
    describe_orders(faulty);
    return true;
}

static void add_signed(sg_number *sum, const sg_number *term, int sign) {
    (sign > 0 ? fmpq_add : fmpq_sub)(sum->re, sum->re, term->re);
    (sign > 0 ? fmpq_add : fmpq_sub)(sum->im, sum->im, term->im);
    sum->digits = sg_number_is_zero(sum) ? 0 : FLINT_MAX(sum->digits, term->digits);
}

/* The steps of a method and its adjoint with weights w are w1, w1 + w2, w2 + w3, ..., wn.
 * Exchanging each pair leaves the sums within pairs, and changes those across them. */
bool sg_repair_adjoint(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int first = sg_number_is_zero(table->coefficients);
    const int last = sg_table_size(table) - 1 - !first;
    if (table->operators != 2 || last - first < 4 || faulty->order < 3 ||
        (!first && !sg_number_is_zero(&table->coefficients[last + 1]))) {
        return false;
    }
    const int count = last - first;
    sg_number *weights = sg_numbers_new(count);
    sg_table trial;
    sg_table_init_copy(&trial, table);
    for (int i = 0; i < count; i++) {
        sg_number_set(&weights[i], &table->coefficients[first + i]);
        if (i > 0) {
            add_signed(&weights[i], &weights[i - 1], -1);
        }
    }
    for (int i = 0; i <= count; i += 2) {
        sg_number *step = &trial.coefficients[first + i];
        add_signed(step, &table->coefficients[first + i], -1);
        for (int k = FLINT_MAX(i - 1, 0); k <= i && k < count; k++) {
            add_signed(step, &weights[k ^ 1], 1);
        }
    }
    sg_numbers_free(weights, count);
    if (!try_any_structure(faulty, &trial, "adjoint")) {
        return false;
    }
    sg_text *message = &faulty->diagnosis->message;
    sg_text_printf(message,
                   "the weights of the method and of its adjoint are exchanged in every pair; %c "
                   "is right, and with ",
                   'b' - first);
    sg_repair_describe_row(faulty, first);
    sg_text_add(message, " ");
    describe_orders(faulty);
    return true;
}

/* Reverses the `count` entries from `first` on, `stride` apart, and their mirror images. */
static void reverse_halves(sg_table *trial, const sg_table *table, int first, int last, int stride,
                           int count) {
    for (int i = 0; i < count; i++) {
        const int other = stride * (count - 1 - i);
        sg_number_set(&trial->coefficients[first + stride * i],
                      &table->coefficients[first + other]);
        sg_number_set(&trial->coefficients[last - stride * i], &table->coefficients[last - other]);
    }
}

/* Makes the steps between the weights of Strang steps their means. */
static void set_outer_steps(sg_table *trial, int first, int last) {
    for (int i = first; i <= last; i += 2) {
        sg_number *step = &trial->coefficients[i];
        add_signed(step, step, -1);
        for (int k = i > first ? i - 1 : i + 1; k <= i + 1 && k < last; k += 2) {
            add_signed(step, &trial->coefficients[k], 1);
        }
        fmpq_div_2exp(step->re, step->re, 1);
        fmpq_div_2exp(step->im, step->im, 1);
    }
}

/* Papers list half of a symmetric scheme from its middle or from its end, with or without the
 * middle. The half may be one of Strang steps, or of each row. */
bool sg_repair_reversed_half(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const int first = sg_number_is_zero(table->coefficients);
    int last = sg_table_size(table) - 1;
    while (last > first && sg_number_is_zero(&table->coefficients[last])) {
        last--;
    }
    const int inner = (last - first) / 2; /* the steps of the operator that does not begin */
    const bool is_open = table->operators == 2 && !table->structure.has_gradient &&
                         faulty->order >= 3 && (last - first) % 2 == 0 && inner >= 4;
    const sg_shape shape =
        sg_shape_find(NULL, table, sg_shape_tolerance(table, faulty->found.max_residual));
    for (int is_weights = shape.composition; is_open && shape.symmetric && is_weights >= 0;
         is_weights--) {
        sg_table trial;
        sg_table_init_copy(&trial, table);
        reverse_halves(&trial, table, first + 1, last - 1, 2, inner / 2);
        if (is_weights) {
            set_outer_steps(&trial, first, last);
        } else {
            reverse_halves(&trial, table, first, last, 2, (inner + 1) / 2);
        }
        if (try_any_structure(faulty, &trial, "half-reversed")) {
            sg_text *message = &faulty->diagnosis->message;
            sg_text_printf(message, "each half of the %s is listed from the wrong end: with ",
                           is_weights ? "weights of the Strang steps" : "rows");
            for (int row = is_weights && first == 0; row <= !(is_weights && first == 1); row++) {
                sg_repair_describe_row(faulty, row);
                sg_text_add(message, row == 0 && !is_weights ? " and " : ", ");
            }
            describe_orders(faulty);
            return true;
        }
    }
    return false;
}

/* One entry in two halves, with the rest of its row a stage later. */
static void init_split(sg_table *trial, const sg_table *table, int place) {
    const int operators = table->operators;
    const bool has_room = sg_number_is_zero(
        &table->coefficients[sg_table_size(table) - operators + place % operators]);
    sg_table_init_under(trial, operators, table->stages + !has_room, &table->structure);
    for (int i = 0; i < sg_table_size(table); i++) {
        const int target = i + (i > place && (i - place) % operators == 0 ? operators : 0);
        if (target < sg_table_size(trial)) {
            sg_number_set(&trial->coefficients[target], &table->coefficients[i]);
        }
    }
    sg_number *half = &trial->coefficients[place];
    fmpq_div_2exp(half->re, half->re, 1);
    fmpq_div_2exp(half->im, half->im, 1);
    sg_number_set(half + operators, half);
}

bool sg_repair_merger(const sg_faulty_table *faulty) {
    const sg_table *table = &faulty->table;
    const bool is_open = faulty->order >= 3 && faulty->off_rows == 0 &&
                         table->stages < SG_MAX_STAGES && !table->structure.has_gradient;
    for (int place = 0; is_open && place < sg_table_size(table); place++) {
        if (sg_number_is_zero(&table->coefficients[place])) {
            continue;
        }
        sg_table trial;
        init_split(&trial, table, place);
        if (try_any_structure(faulty, &trial, "merged")) {
            sg_text *message = &faulty->diagnosis->message;
            const sg_frame frame = sg_table_frame(&faulty->diagnosis->repaired);
            sg_text_printf(message,
                           "two equal steps are merged in %s, and a stage is lost: with half of it "
                           "as both %s and %s, ",
                           sg_entry_name(frame, place).text, sg_entry_name(frame, place).text,
                           sg_entry_name(frame, place + table->operators).text);
            for (int row = 0; row < table->operators; row++) {
                sg_repair_describe_row(faulty, row);
                sg_text_add(message, row + 1 < table->operators ? " and " : ", ");
            }
            describe_orders(faulty);
            return true;
        }
    }
    return false;
}
