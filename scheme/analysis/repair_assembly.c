#include "scheme/analysis/repair.h"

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
    sg_text_add(&faulty->diagnosis->message,
                "b acts first, before a in each stage: so read (`--reading b-first`), ");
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
