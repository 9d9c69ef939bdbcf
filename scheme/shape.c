#include "scheme/shape.h"

#include "scheme/analysis/rounding.h"
#include "scheme/sequence.h"

#include <math.h>
#include <string.h>

/* Tables are often computed to fewer digits than they print; then the residual tells. */
double sg_shape_tolerance(const sg_table *table, double max_residual) {
    double units[SG_MAX_COEFFICIENTS];
    sg_table_units(units, table);
    double tolerance = fmin(1000 * max_residual, SG_DEFAULT_TOLERANCE);
    for (int i = 0; i < sg_table_entries(table); i++) {
        tolerance = fmax(tolerance, units[i]);
    }
    return sg_table_digits(table) > 0 ? fmax(tolerance, 1e-290) : tolerance;
}

typedef struct {
    const sg_table *table;
    double tolerance;
    sg_relations *relations;
    int accepted; /* the relations after these are on trial */
} finder;

/* Keeps the relations on trial if their pattern fits and the table meets them. */
static bool accept(finder *trial, bool pattern_fits) {
    const bool holds =
        pattern_fits && sg_relations_hold(trial->relations, trial->accepted,
                                          trial->table->coefficients, trial->tolerance);
    if (holds) {
        trial->accepted = trial->relations->count;
    }
    sg_relations_truncate(trial->relations, trial->accepted);
    return holds;
}

static bool part_vanishes(const finder *trial, int part) {
    return sg_part_vanishes(sg_part(trial->table->coefficients, part), trial->tolerance);
}

static void find_zeros(sg_shape *shape, finder *trial, bool frees_parts) {
    const sg_frame frame = sg_table_frame(trial->table);
    shape->real_rows = SG_ALL_ROWS;
    for (int i = 0; i < sg_frame_entries(frame); i++) {
        if (!part_vanishes(trial, 2 * i + 1)) {
            shape->real_rows &= ~(1U << sg_frame_row(frame, i));
        }
    }
    for (int i = 0; i < sg_frame_entries(frame); i++) {
        const bool is_zero = part_vanishes(trial, 2 * i) && part_vanishes(trial, 2 * i + 1);
        const bool is_in_real_row = (shape->real_rows >> sg_frame_row(frame, i) & 1U) != 0;
        for (int part = 2 * i; part < 2 * i + 2; part++) {
            if (part_vanishes(trial, part) && (is_zero || is_in_real_row || !frees_parts)) {
                sg_relations_add_value(trial->relations, part, NULL);
            }
        }
        shape->zeros += is_zero;
    }
    trial->accepted = trial->relations->count;
}

/* False unless the first exponentials take each operator once. */
static bool read_sweep(int *sweep, const sg_sequence *sequence) {
    unsigned seen = 0;
    for (int i = 0; i < sequence->frame.operators && i < sequence->count; i++) {
        sweep[i] = sequence->items[i].row;
        seen |= 1U << sweep[i];
    }
    return seen + 1 == 1U << sequence->frame.operators;
}

static bool starts_sweep(const sg_sequence *sequence, int start, const int *sweep) {
    const int last = sequence->frame.operators - 1;
    bool forward = start + last < sequence->count;
    bool backward = forward;
    for (int k = 0; k <= last; k++) {
        forward = forward && sequence->items[start + k].row == sweep[k];
        backward = backward && sequence->items[start + k].row == sweep[last - k];
    }
    return forward || backward;
}

/* weight * (step `item`) = the sum of the steps `left` and `right`, where -1 is none. */
static void add_sum(sg_relations *relations, const sg_sequence *sequence, int item, int weight,
                    int left, int right) {
    for (int imaginary = 0; imaginary < 2; imaginary++) {
        sg_relation *relation = sg_relations_add(relations);
        sg_sequence_add_step(relation, sequence, item, imaginary, weight);
        if (left >= 0) {
            sg_sequence_add_step(relation, sequence, left, imaginary, -1);
        }
        if (right >= 0) {
            sg_sequence_add_step(relation, sequence, right, imaginary, -1);
        }
    }
}

/* Each sweep through three or more operators takes one step size. Where the next sweep turns back,
 * the two share an exponential. */
static bool add_sweeps(sg_relations *relations, const sg_sequence *sequence, const int *sweep) {
    const int last = sequence->frame.operators - 1;
    int shared = -1; /* a middle exponential of the sweep that ended where this one starts */
    for (int start = 0; start < sequence->count;) {
        if (!starts_sweep(sequence, start, sweep)) {
            return false;
        }
        add_sum(relations, sequence, start, 1, shared, start + 1);
        for (int k = 2; k < last; k++) {
            add_sum(relations, sequence, start + k, 1, start + 1, -1);
        }
        const bool turns = starts_sweep(sequence, start + last, sweep);
        if (!turns) {
            add_sum(relations, sequence, start + last, 1, start + 1, -1);
        }
        shared = turns ? start + 1 : -1;
        start += turns ? last : last + 1;
    }
    return true;
}

/* In two operators: each outer step is the mean of the inner ones beside it. */
static bool add_strang_steps(sg_relations *relations, const sg_sequence *core) {
    for (int i = 0; i < core->count; i += 2) {
        add_sum(relations, core, i, 2, i - 1, i + 1 < core->count ? i + 1 : -1);
    }
    return core->count % 2 == 1;
}

static void find_steps(sg_shape *shape, finder *trial, const sg_sequence *sequence) {
    const int operators = sequence->frame.operators;
    int sweep[SG_MAX_OPERATORS] = {0};
    if (!read_sweep(sweep, sequence)) {
        return;
    }
    if (operators > 2) {
        shape->lifted = accept(trial, add_sweeps(trial->relations, sequence, sweep));
        if (!shape->lifted) {
            return;
        }
    }
    sg_sequence core;
    sg_sequence_read(&core, trial->table, 0, 1U << sweep[0] | 1U << sweep[operators - 1],
                     trial->tolerance);
    shape->composition = accept(trial, add_strang_steps(trial->relations, &core));
    shape->strang_steps = shape->composition ? core.count / 2 : 0;
    if (shape->lifted || shape->composition) {
        memcpy(shape->sweep, sweep, (size_t)operators * sizeof(int));
    }
}

static bool is_own_mirror(finder *trial, const sg_sequence *sequence, const int *renamed,
                          bool conjugate) {
    return accept(trial,
                  sg_sequence_mirror(trial->relations, sequence, sequence, renamed, conjugate));
}

static sg_shape find(sg_relations *relations, const sg_table *table, double tolerance,
                     bool frees_parts) {
    sg_relations unwanted = {0};
    finder trial = {table, tolerance, relations != NULL ? relations : &unwanted, 0};
    sg_shape shape = {.sweep = {0, 1, 2, 3}};
    find_zeros(&shape, &trial, frees_parts);
    sg_sequence sequence;
    sg_sequence_read(&sequence, table, 0, SG_ALL_ROWS, tolerance);
    if (!table->structure.has_gradient) {
        find_steps(&shape, &trial, &sequence);
    }

    int reversed[SG_MAX_OPERATORS];
    for (int k = 0; k < table->operators; k++) {
        reversed[shape.sweep[k]] = shape.sweep[table->operators - 1 - k];
    }
    shape.symmetric = is_own_mirror(&trial, &sequence, NULL, false);
    if (!shape.symmetric) {
        shape.palindromic = !sg_kind_traits(table->structure.kind)->has_roles &&
                            is_own_mirror(&trial, &sequence, reversed, false);
        shape.conjugate = is_own_mirror(&trial, &sequence, NULL, true);
    }
    sg_relations_clear(&unwanted);
    return shape;
}

sg_shape sg_shape_find(sg_relations *relations, const sg_table *table, double tolerance) {
    return find(relations, table, tolerance, false);
}

sg_shape sg_shape_find_freeing_parts(sg_relations *relations, const sg_table *table,
                                     double tolerance) {
    return find(relations, table, tolerance, true);
}

sg_shape sg_shape_meet(const sg_shape *first, const sg_shape *second) {
    const bool same_sweep = memcmp(first->sweep, second->sweep, sizeof first->sweep) == 0;
    sg_shape both = {
        .symmetric = first->symmetric && second->symmetric,
        .palindromic = first->palindromic && second->palindromic && same_sweep,
        .conjugate = first->conjugate && second->conjugate,
        .composition = first->composition && second->composition && same_sweep,
        .lifted = first->lifted && second->lifted && same_sweep,
        .real_rows = first->real_rows & second->real_rows,
    };
    memcpy(both.sweep, first->sweep, sizeof both.sweep);
    return both;
}

const char *sg_shape_symmetry(const sg_shape *shape) {
    return shape->symmetric     ? "symmetric"
           : shape->conjugate   ? "symmetric-conjugate"
           : shape->palindromic ? "palindromic"
                                : "none";
}

void sg_shape_format(sg_text *text, const sg_shape *shape) {
    const bool has_symmetry = shape->symmetric || shape->conjugate || shape->palindromic;
    const bool has_steps = shape->composition || shape->lifted;
    if (has_symmetry) {
        sg_text_printf(text, "%s%s", sg_shape_symmetry(shape), has_steps ? " " : "");
    }
    if (shape->composition) {
        sg_text_printf(text, "composition of %d Strang step%s", shape->strang_steps,
                       shape->strang_steps == 1 ? "" : "s");
    } else if (shape->lifted) {
        sg_text_add(text, "composition of Lie-Trotter steps and their adjoints");
    } else if (!has_symmetry) {
        sg_text_add(text, "general");
    }
}
