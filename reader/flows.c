/* A sequence of flows, as a trace, a splitting string or a run of calls gives it, becomes the rows
 * of a draft. */
#include "reader/draft.h"

#include "base/memory.h"
#include "reader/name.h"

#include <string.h>

typedef struct {
    const char *names[SG_MAX_OPERATORS + 1];
    int count; /* stops one past the limit */
} operator_list;

static int find_operator(const operator_list *operators, const char *name) {
    int row = 0;
    while (row < operators->count && strcmp(operators->names[row], name) != 0) {
        row++;
    }
    return row;
}

/* Returns whether the operators a and b, at least, are there. */
static bool sort_by_letter(operator_list *operators) {
    operator_list sorted = {0};
    for (sg_row_role role = SG_ROLE_A; role == SG_ROLE_A + (unsigned)sorted.count; role++) {
        for (int i = 0; i < operators->count && role == SG_ROLE_A + (unsigned)sorted.count; i++) {
            if (sg_name_role(sg_name_tail(operators->names[i]), SG_ROLE_A, SG_ROLE_D) == role) {
                sorted.names[sorted.count++] = operators->names[i];
            }
        }
    }
    if (sorted.count < 2) {
        return false;
    }
    for (int i = 0; i < operators->count; i++) {
        if (find_operator(&sorted, operators->names[i]) == sorted.count) {
            sorted.names[sorted.count++] = operators->names[i];
        }
    }
    *operators = sorted;
    return true;
}

static void add_entry(sg_row *row, int stage, const sg_row *flows, int index) {
    for (int version = 0; version < SG_NUMBER_VERSIONS; version++) {
        sg_number *sum = &row->versions[version][stage];
        const sg_number *term = &flows->versions[version][index];
        fmpq_add(sum->re, sum->re, term->re);
        fmpq_add(sum->im, sum->im, term->im);
        sum->digits = FLINT_MAX(sum->digits, term->digits);
    }
}

/* Returns the place of each flow in the list a1, b1, a2, ..., for sg_free. */
static int *place_flows(const operator_list *operators, const char *const *names, int count) {
    int *places = SG_NEW(int, count);
    for (int i = 0, place = 0; i < count; i++) {
        while (place % operators->count != find_operator(operators, names[i])) {
            place++;
        }
        places[i] = place;
    }
    return places;
}

static void lay_out(sg_draft *draft, const operator_list *operators, const char *const *names) {
    sg_row steps = draft->rows[0];
    sg_row gradients = draft->gradient;
    int *places = place_flows(operators, names, steps.count);
    const int rows = operators->count;
    const int last = places[steps.count - 1];
    const int kicks = draft->drift_row != 1;
    draft->count = 0;
    for (int row = 0; row < rows; row++) {
        sg_draft_add_row(draft, operators->names[row], (last - row + rows) / rows);
    }
    if (gradients.name) {
        sg_row_init(&draft->gradient, "gradient", draft->rows[kicks].count);
    }
    for (int i = 0; i < steps.count; i++) {
        add_entry(&draft->rows[places[i] % rows], places[i] / rows, &steps, i);
        if (!gradients.name || sg_number_is_zero(&gradients.versions[SG_MEANT][i])) {
            continue;
        }
        if (rows == 2 && places[i] % rows == kicks) {
            add_entry(&draft->gradient, places[i] / rows, &gradients, i);
        } else {
            sg_draft_fail(draft, draft->first_line,
                          "a gradient term needs two operators, and goes with the kick");
        }
    }
    sg_free(places);
    sg_row_clear(&steps);
    sg_row_clear(&gradients);
}

void sg_draft_arrange_flows(sg_draft *draft, const char *const *names) {
    operator_list operators = {0};
    for (int i = 0; i < draft->rows[0].count && operators.count <= SG_MAX_OPERATORS; i++) {
        if (find_operator(&operators, names[i]) == operators.count) {
            operators.names[operators.count++] = names[i];
        }
    }
    if (operators.count > SG_MAX_OPERATORS) {
        sg_draft_fail(draft, draft->first_line, "%.60s is a fifth flow; the limit is %d operators",
                      operators.names[SG_MAX_OPERATORS], SG_MAX_OPERATORS);
    }
    draft->is_sequence = true;
    if (draft->fault || operators.count < 2) {
        return;
    }
    draft->naming = SG_IN_ORDER;
    draft->a_row = sort_by_letter(&operators) ? 0 : -1;
    draft->drift_row =
        operators.count == 2 ? sg_names_drift_row(operators.names[0], operators.names[1]) : -1;
    lay_out(draft, &operators, names);
}
