#include "runtime/search/model.h"

#include "base/dense.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

static double weight_of(const sg_system *system, int coefficient, int unknown) {
    return fmpq_get_d(fmpq_mat_entry(system->weights, coefficient, unknown));
}

static double offset_of(const sg_system *system, int coefficient, int part) {
    const sg_number *offset = &system->offsets[coefficient];
    return part == 0 ? sg_number_re(offset) : sg_number_im(offset);
}

static bool row_is_in(unsigned rows, const sg_system *system, int coefficient) {
    return (rows >> sg_frame_row(sg_problem_frame(&system->problem), coefficient) & 1U) != 0;
}

static bool is_step(const sg_system *system, int entry) {
    return entry < sg_frame_steps(sg_problem_frame(&system->problem));
}

static void choose_variables(sg_model *model) {
    const sg_system *system = model->system;
    model->slots = SG_NEW(int, system->unknowns * model->parts);
    for (int unknown = 0; unknown < system->unknowns; unknown++) {
        int parts = model->parts;
        for (int i = 0; i < system->coefficients; i++) {
            if (row_is_in(model->restrictions.real_rows, system, i) &&
                weight_of(system, i, unknown) != 0) {
                parts = 1;
            }
        }
        for (int part = 0; part < parts; part++) {
            model->slots[model->variables++] = unknown * model->parts + part;
        }
        model->step_variables += is_step(system, system->representatives[unknown]) ? parts : 0;
    }
}

static void link_entries(sg_model *model) {
    const sg_system *system = model->system;
    model->offsets = SG_NEW(double, 2 * system->coefficients);
    for (int i = 0; i < system->coefficients; i++) {
        model->offsets[2 * i] = offset_of(system, i, 0);
        model->offsets[2 * i + 1] = offset_of(system, i, 1);
        model->links = SG_RESIZE(sg_link, model->links, model->link_count + model->variables + 1);
        for (int variable = 0; variable < model->variables; variable++) {
            const int slot = model->slots[variable];
            const double weight = weight_of(system, i, slot / model->parts);
            if (weight != 0) {
                model->links[model->link_count++] =
                    (sg_link){2 * i + slot % model->parts, variable, weight};
            }
        }
    }
}

static bool is_same_bound(const sg_bound *first, const sg_bound *second) {
    bool is_same = first->term_count == second->term_count && first->offset == second->offset &&
                   first->low == second->low && first->high == second->high;
    for (int i = 0; is_same && i < first->term_count; i++) {
        is_same =
            first->variables[i] == second->variables[i] && first->weights[i] == second->weights[i];
    }
    return is_same;
}

static sg_bound bound_new(const sg_model *model, int coefficient, int part) {
    const sg_system *system = model->system;
    const double size = model->restrictions.bound > 0 ? model->restrictions.bound : INFINITY;
    const bool is_positive = part == 0 && is_step(system, coefficient) &&
                             row_is_in(model->restrictions.positive_rows, system, coefficient);
    sg_bound bound = {.low = is_positive ? 0 : -size,
                      .high = size,
                      .offset = offset_of(system, coefficient, part),
                      .variables = SG_NEW(int, system->unknowns),
                      .weights = SG_NEW(double, system->unknowns)};
    for (int variable = 0; variable < model->variables; variable++) {
        const int slot = model->slots[variable];
        const double weight = weight_of(system, coefficient, slot / model->parts);
        if (slot % model->parts == part && weight != 0) {
            bound.variables[bound.term_count] = variable;
            bound.weights[bound.term_count++] = weight;
        }
    }
    return bound;
}

static void bound_free(sg_bound *bound) {
    sg_free(bound->variables);
    sg_free(bound->weights);
}

static sg_status add_bound(sg_model *model, int coefficient, int part, sg_error *error) {
    const sg_system *system = model->system;
    sg_bound bound = bound_new(model, coefficient, part);
    bool is_needed = bound.term_count > 0 && isfinite(bound.low);
    for (int i = 0; i < model->bound_count; i++) {
        is_needed = is_needed && !is_same_bound(&bound, &model->bounds[i]);
    }
    const char *broken = NULL;
    if (part == 1 && bound.offset != 0 &&
        row_is_in(model->restrictions.real_rows, system, coefficient)) {
        broken = "--real";
    } else if (bound.term_count == 0 && (bound.offset < bound.low || bound.offset > bound.high)) {
        broken = fabs(bound.offset) > bound.high ? "--bound" : "--positive";
    }
    if (is_needed) {
        model->bounds[model->bound_count++] = bound;
    } else {
        bound_free(&bound);
    }
    if (broken != NULL) {
        return SG_FAIL(error, SG_INVALID, "the fixed value of %s contradicts %s; drop one of them",
                       sg_entry_name(sg_problem_frame(&system->problem), coefficient).text, broken);
    }
    return SG_OK;
}

void sg_mix_init(sg_matrix *mix, int conditions, const sg_matrix *errors) {
    sg_matrix_init(mix, conditions + errors->rows, conditions + errors->columns);
    for (int row = 0; row < conditions; row++) {
        sg_matrix_row(mix, row)[row] = 1;
    }
    for (int i = 0; i < errors->rows; i++) {
        memcpy(sg_matrix_row(mix, conditions + i) + conditions, sg_matrix_row(errors, i),
               (size_t)errors->columns * sizeof(double));
    }
}

void sg_model_get_mix(sg_matrix *mix, const sg_model *model) {
    sg_matrix_init(mix, model->rows, model->sources);
    for (int row = 0; row < model->mixed_rows; row++) {
        const int *starts = &model->panel_starts[row / SG_PANEL];
        for (int k = starts[0]; k < starts[1]; k++) {
            sg_matrix_row(mix, row)[model->mix[k].source] = model->mix[k].weights[row % SG_PANEL];
        }
    }
    for (int row = model->mixed_rows; row < model->rows; row++) {
        sg_matrix_row(mix, row)[row] = 1;
    }
}

static bool is_own_source(const sg_matrix *mix, int row) {
    bool is_own = row < mix->columns;
    for (int source = 0; is_own && source < mix->columns; source++) {
        is_own = sg_matrix_row(mix, row)[source] == (source == row);
    }
    return is_own;
}

void sg_model_set_mix(sg_model *model, const sg_matrix *mix) {
    model->rows = mix->rows;
    model->sources = mix->columns;
    model->kernel_rows =
        mix->columns - model->products.count * model->parts - model->own.error_count;
    model->mixed_rows = mix->rows;
    while (model->mixed_rows > 0 && is_own_source(mix, model->mixed_rows - 1)) {
        model->mixed_rows--;
    }
    const int panels = (model->mixed_rows + SG_PANEL - 1) / SG_PANEL;
    model->panel_starts = SG_RESIZE(int, model->panel_starts, panels + 1);
    model->mix = SG_RESIZE(sg_mix_term, model->mix, panels * model->sources + 1);
    model->source_rows = 0;
    int count = 0;
    for (int first = 0; first < model->mixed_rows; first += SG_PANEL) {
        model->panel_starts[first / SG_PANEL] = count;
        for (int source = 0; source < model->sources; source++) {
            sg_mix_term term = {.source = source};
            for (int i = 0; i < SG_PANEL && first + i < model->mixed_rows; i++) {
                term.weights[i] = sg_matrix_row(mix, first + i)[source];
            }
            if (sg_max_norm(term.weights, SG_PANEL) > 0) {
                model->mix[count++] = term;
                model->source_rows = source < model->source_rows ? model->source_rows : source + 1;
            }
        }
    }
    model->panel_starts[panels] = count;
}

sg_status sg_model_init(sg_model *model, const sg_system *system, const sg_goal *goal,
                        const sg_restrictions *restrictions, sg_error *error) {
    *model = (sg_model){.system = system,
                        .restrictions = *restrictions,
                        .parts = system->problem.is_complex ? 2 : 1,
                        .conditions = goal->conditions,
                        .first_error_offset = goal->first_error_offset,
                        .exclusions = goal->exclusions,
                        .own = goal->own,
                        .zero = goal->zero,
                        .scale = goal->scale,
                        .bounds = SG_NEW(sg_bound, 2 * system->coefficients)};
    choose_variables(model);
    link_entries(model);
    model->products = (sg_products){SG_NEW(sg_product, goal->products.count), goal->products.count};
    for (int i = 0; i < goal->products.count; i++) {
        model->products.items[i] = goal->products.items[i];
    }
    sg_model_set_mix(model, &goal->mix);
    const sg_matrix *errors = &goal->strang_errors;
    sg_matrix_init(&model->strang_errors, errors->rows, errors->columns);
    sg_add_scaled(model->strang_errors.entries, 1, errors->entries, errors->rows * errors->columns);
    for (int i = 0; i < system->coefficients * model->parts; i++) {
        const sg_status status = add_bound(model, i / model->parts, i % model->parts, error);
        if (status != SG_OK) {
            sg_model_clear(model);
            return status;
        }
    }
    return SG_OK;
}

void sg_goal_clear(sg_goal *goal) {
    sg_matrix_clear(&goal->mix);
    sg_matrix_clear(&goal->strang_errors);
    sg_free(goal->products.items);
}

void sg_model_clear(sg_model *model) {
    for (int i = 0; i < model->bound_count; i++) {
        bound_free(&model->bounds[i]);
    }
    sg_free(model->bounds);
    sg_free(model->slots);
    sg_free(model->offsets);
    sg_free(model->links);
    sg_free(model->products.items);
    sg_free(model->panel_starts);
    sg_free(model->mix);
    sg_matrix_clear(&model->strang_errors);
    *model = (sg_model){0};
}

double sg_bound_value(const sg_bound *bound, const double *point) {
    double value = bound->offset;
    for (int i = 0; i < bound->term_count; i++) {
        value += bound->weights[i] * point[bound->variables[i]];
    }
    return value;
}

bool sg_model_excludes(const sg_model *model, const double *errors, int stride) {
    const sg_exclusions *excluded = &model->exclusions;
    for (int ball = 0; ball < excluded->count; ball++) {
        double distance = errors[0] - excluded->balls[ball].center;
        for (int row = 1; row < excluded->rows; row++) {
            distance = hypot(distance, errors[row * stride]);
        }
        if (fabs(distance) < excluded->balls[ball].radius) {
            return true;
        }
    }
    return false;
}

void sg_model_expand(double *coefficients, const sg_model *model, const double *point) {
    memcpy(coefficients, model->offsets, 2 * (size_t)model->system->coefficients * sizeof(double));
    for (const sg_link *link = model->links; link < model->links + model->link_count; link++) {
        coefficients[link->part] += link->weight * point[link->variable];
    }
}

size_t sg_model_own_scratch(const sg_model *model) {
    const size_t entries = (size_t)model->system->coefficients;
    return model->own.most_rows > 0 ? ((size_t)model->own.most_rows + 1) * (entries + 1) : 0;
}

int sg_model_own_rows(double *rows, double *jacobian, int stride, const sg_model *model,
                      sg_own_function *function, const double *point, double *scratch) {
    const int size = model->system->coefficients;
    const sg_link *const end = model->links + model->link_count;
    double *entries = scratch;
    double *values = entries + size;
    double *by_entries = values + model->own.most_rows;
    for (int i = 0; i < size; i++) {
        entries[i] = model->offsets[2 * i];
    }
    for (const sg_link *link = model->links; link < end; link++) {
        entries[link->part / 2] += link->weight * point[link->variable * stride];
    }
    const int count = function(values, jacobian != NULL ? by_entries : NULL, &model->own, entries);
    for (int row = 0; row < count; row++) {
        rows[row * stride] = values[row];
    }
    for (int row = 0; jacobian != NULL && row < count; row++) {
        double *by_variables = jacobian + row * model->variables * stride;
        for (int i = 0; i < model->variables; i++) {
            by_variables[i * stride] = 0;
        }
        for (const sg_link *link = model->links; link < end; link++) {
            by_variables[link->variable * stride] +=
                link->weight * by_entries[row * size + link->part / 2];
        }
    }
    return count;
}

double sg_model_objective(const sg_model *model, double size) {
    if (size < model->zero) {
        return 0;
    }
    return model->own.objective != NULL ? model->own.objective(size) : size;
}
