#include "scheme/lift.h"

#include "scheme/sequence.h"

/* The steps of A and B in turn, and between each two the step of the operators that are new. */
typedef struct {
    int count;
    int first_row;
    sg_number *steps;
    sg_number *between;
} chain;

/* Adds or subtracts. The digits stay those of the terms, so that no rounding is hidden. */
static void accumulate(sg_number *sum, const sg_number *term,
                       void (*operation)(fmpq_t, const fmpq_t, const fmpq_t)) {
    operation(sum->re, sum->re, term->re);
    operation(sum->im, sum->im, term->im);
    sum->digits = FLINT_MAX(sum->digits, term->digits);
}

/* A step is the sum of the two beside it. `direction` says from which end that is solved. */
static void solve_between(chain *links, int place, int direction) {
    sg_number *between = &links->between[place];
    sg_number_set(between, &links->steps[direction > 0 ? place : place + 1]);
    const int known = place - direction;
    if (known >= 0 && known < links->count - 1) {
        accumulate(between, &links->between[known], fmpq_sub);
    }
}

/* The mean of what the two ends give. */
static void solve_middle(chain *links) {
    const int place = links->count / 2 - 1;
    sg_number *middle = &links->between[place];
    sg_number from_left;
    sg_number_init(&from_left);
    solve_between(links, place, 1);
    sg_number_set(&from_left, middle);
    solve_between(links, place, -1);
    accumulate(middle, &from_left, fmpq_add);
    fmpq_div_2exp(middle->re, middle->re, 1);
    fmpq_div_2exp(middle->im, middle->im, 1);
    sg_number_clear(&from_left);
}

/* Rounded rows have slightly different sums. Working from both ends leaves that defect in the
 * middle, where it breaks no symmetry. */
static void chain_init(chain *links, const sg_table *table) {
    sg_sequence sequence;
    sg_sequence_read(&sequence, table, 0, SG_ALL_ROWS, 0);
    *links = (chain){sequence.count, sequence.count > 0 ? sequence.items[0].row : 0,
                     sg_numbers_new(sequence.count), sg_numbers_new(sequence.count)};
    for (int i = 0; i < links->count; i++) {
        for (int k = sequence.items[i].first; k <= sequence.items[i].last; k += table->operators) {
            accumulate(&links->steps[i], &table->coefficients[k], fmpq_add);
        }
    }
    for (int place = 0; place < (links->count - 1) / 2; place++) {
        solve_between(links, place, 1);
        solve_between(links, links->count - 2 - place, -1);
    }
    if (links->count > 0 && links->count % 2 == 0) {
        solve_middle(links);
    }
}

static void chain_clear(chain *links) {
    sg_numbers_free(links->steps, links->count);
    sg_numbers_free(links->between, links->count);
}

/* What the pair has in common with the scheme stays in common to the last digit. */
static void share(chain *pair, const chain *scheme) {
    const int most =
        pair->first_row == scheme->first_row ? FLINT_MIN(pair->count, scheme->count) : 0;
    for (int i = 0; i < most - 1 && sg_number_equal(&pair->steps[i], &scheme->steps[i]); i++) {
        sg_number_set(&pair->between[i], &scheme->between[i]);
    }
}

/* Puts a step in the next place of its row. A table without coefficients only counts places. */
static void put(sg_table *table, int *place, int row, const sg_number *step) {
    while (*place % table->operators != row) {
        ++*place;
    }
    if (table->coefficients != NULL) {
        sg_number_set(&table->coefficients[*place], step);
    }
    ++*place;
}

/* Returns the stages. */
static int lay_out(sg_table *table, const chain *links) {
    const int last = table->operators - 1;
    int place = 0;
    for (int i = 0; i < links->count; i++) {
        const bool is_outer = (links->first_row + i) % 2 == 0;
        put(table, &place, is_outer ? 0 : last, &links->steps[i]);
        for (int k = 1; k < last && i + 1 < links->count; k++) {
            put(table, &place, is_outer ? k : last - k, &links->between[i]);
        }
    }
    return (place + last) / table->operators;
}

static sg_status init_lifted(sg_table *table, const chain *links, int operators, sg_error *error) {
    const int stages = lay_out(&(sg_table){.operators = operators}, links);
    if (stages > SG_MAX_STAGES) {
        return SG_FAIL(error, SG_INVALID,
                       "for %d operators the scheme would have %d stages, and the limit is %d; "
                       "lift a shorter one",
                       operators, stages, SG_MAX_STAGES);
    }
    sg_table_init(table, operators, stages);
    lay_out(table, links);
    return SG_OK;
}

void sg_table_init_sweeps(sg_table *sweeps, const sg_table *table) {
    chain links;
    chain_init(&links, table);
    sg_table_init(sweeps, 4, FLINT_MAX((links.first_row + links.count + 1) / 2, 1));
    for (int i = 0; i < links.count; i++) {
        sg_number *place = &sweeps->coefficients[2 * (links.first_row + i)];
        sg_number_set(place, &links.steps[i]);
        sg_number_set(place + 1, &links.between[i]);
    }
    chain_clear(&links);
}

static void exchange(sg_table *first, sg_table *second) {
    const sg_table kept = *first;
    *first = *second;
    *second = kept;
}

static sg_status init_lifted_processor(sg_table *processor, const sg_scheme *scheme,
                                       const sg_table *core, sg_error *error) {
    chain links;
    chain_init(&links, &scheme->processor);
    sg_status status = init_lifted(processor, &links, core->operators, error);
    chain_clear(&links);
    if (status == SG_OK && sg_whole_check_stages(core, processor, error) != SG_OK) {
        return SG_FAIL(error, SG_INVALID,
                       "for %d operators, %s. The step_many of an export and Python's sequence "
                       "have no such limit",
                       core->operators, error->message);
    }
    return status;
}

sg_status sg_scheme_lift(sg_scheme *scheme, int operators, sg_error *error) {
    sg_table table = {0};
    sg_table pair = {0};
    sg_table processor = {0};
    chain links;
    chain_init(&links, &scheme->table);
    sg_status status = init_lifted(&table, &links, operators, error);
    if (status == SG_OK && scheme->pair_kind != SG_PAIR_NONE) {
        chain pair_links;
        chain_init(&pair_links, &scheme->pair);
        share(&pair_links, &links);
        status = init_lifted(&pair, &pair_links, operators, error);
        chain_clear(&pair_links);
    }
    if (status == SG_OK && sg_scheme_has_processor(scheme)) {
        status = init_lifted_processor(&processor, scheme, &table, error);
        table.structure.is_processed = processor.stages > 0;
    }
    if (status == SG_OK) {
        exchange(&scheme->table, &table);
        exchange(&scheme->pair, &pair);
        exchange(&scheme->processor, &processor);
    }
    chain_clear(&links);
    sg_table_clear(&table);
    sg_table_clear(&pair);
    sg_table_clear(&processor);
    return status;
}
