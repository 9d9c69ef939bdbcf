#include "runtime/search/composition.h"

#include "base/memory.h"
#include "runtime/search/finish.h"
#include "runtime/search/shortening.h"

#include <string.h>

/* Few between two cuts, since a scheme at its minimum has no weight near zero. */
enum { RELAXING_STEPS = 6, LAST_RELAXING_STEPS = 25 };

/* A lower order keeps so many weights beyond its conditions, or up to twice that. With fewer, its
 * weights grow large, and the next order inherits them. */
enum { FEWEST_SPARE = 4 };

enum { EXCHANGES = 50 /* at each lower order */, MOST_DETOURS = 30, MOST_LENGTHENINGS = 2 };
static const double pair_share = 0.4;

/* The weights of the first half of the steps, and of the central one if their number is odd. */
typedef struct {
    int order;
    int count;
    bool has_center;
    double weights[SG_MAX_VARIABLES];
} half_scheme;

static int steps_of(const half_scheme *scheme) {
    return 2 * scheme->count - scheme->has_center;
}

/* The surface for one order and length. */
typedef struct {
    sg_model model;
    sg_surface surface;
} stage;

static int order_of(const sg_composer *composer) {
    return composer->model.system->problem.order;
}

static bool wants_center(const sg_composer *composer) {
    return composer->model.strang_steps % 2 == 1;
}

void sg_composer_init(sg_composer *composer, const sg_model *model, const atomic_bool *stop) {
    const sg_problem *problem = &model->system->problem;
    *composer = (sg_composer){.stop = stop, .model = *model};
    for (int order = 2; order <= problem->order; order += 2) {
        sg_strang_rows_init(&composer->conditions[order / 2], order, false);
    }
    sg_strang_rows_init(&composer->with_errors, problem->order, true);
    sg_model *own = &composer->model;
    own->strang = &composer->with_errors;
    own->strang_steps = (problem->stages - 1) / (problem->operators - 1);
    own->lanes = 1;
    own->mix = NULL;
    own->panel_starts = NULL;
    sg_matrix mix;
    sg_mix_init(&mix, own->conditions, &model->strang_errors);
    sg_model_set_mix(own, &mix);
    sg_matrix_clear(&mix);
}

void sg_composer_clear(sg_composer *composer) {
    for (int order = 2; order <= order_of(composer); order += 2) {
        sg_strang_rows_clear(&composer->conditions[order / 2]);
    }
    sg_strang_rows_clear(&composer->with_errors);
    sg_free(composer->model.mix);
    sg_free(composer->model.panel_starts);
}

/* Unless the errors are the model's, they are the squares of the weights. Small weights keep the
 * surface flat and the error small, and cost far less to evaluate. */
static void stage_init(stage *at, const sg_composer *composer, const half_scheme *scheme,
                       bool with_errors) {
    sg_model *model = &at->model;
    *model = composer->model;
    model->variables = scheme->count;
    model->strang_steps = steps_of(scheme);
    model->bound_count = 0;
    if (!with_errors) {
        model->strang = &composer->conditions[scheme->order / 2];
        model->conditions = model->strang->conditions;
        model->rows = model->sources = model->conditions + scheme->count;
        model->mixed_rows = model->source_rows = 0;
    }
    sg_surface_init(&at->surface, sg_lanes_new(model), composer->stop);
}

static void stage_clear(stage *at) {
    sg_lanes_free(at->surface.lanes);
    sg_surface_clear(&at->surface);
}

static bool relax(half_scheme *scheme, const sg_composer *composer, bool with_errors, int steps) {
    stage at;
    stage judged;
    stage_init(&at, composer, scheme, false);
    if (with_errors) {
        stage_init(&judged, composer, scheme, true);
    }
    const bool is_feasible =
        sg_relax(&at.surface, with_errors ? &judged.surface : &at.surface, scheme->weights, steps);
    if (with_errors) {
        stage_clear(&judged);
    }
    stage_clear(&at);
    return is_feasible;
}

static void insert(half_scheme *scheme, int place, double weight) {
    memmove(scheme->weights + place + 1, scheme->weights + place,
            (size_t)(scheme->count++ - place) * sizeof(double));
    scheme->weights[place] = weight;
}

/* Drives one of the weights from `first` to `last` to zero, and takes it out. */
static bool drop_step(half_scheme *scheme, const sg_composer *composer, int first, int last,
                      sg_random *random) {
    stage at;
    stage_init(&at, composer, scheme, false);
    const int step = sg_zero_a_variable(&at.surface, scheme->weights, first, last, random);
    stage_clear(&at);
    if (step >= 0) {
        memmove(scheme->weights + step, scheme->weights + step + 1,
                (size_t)(--scheme->count - step) * sizeof(double));
    }
    return step >= 0;
}

/* By a step of weight zero, or by two that cancel. */
static void lengthen(half_scheme *scheme, sg_random *random) {
    const int place = sg_random_below(random, scheme->count + !scheme->has_center);
    if (sg_random_uniform(random) < pair_share) {
        const double typical = scheme->weights[sg_random_below(random, scheme->count)];
        const double weight = typical * sg_random_log_uniform(random, 0.5, 1);
        insert(scheme, place, weight);
        insert(scheme, place, -weight);
    } else {
        insert(scheme, place, 0);
    }
}

/* Returns whether it gets down to `count` weights. The scheme keeps its order either way. */
static bool shorten(half_scheme *scheme, const sg_composer *composer, int count, bool with_errors,
                    sg_random *random) {
    bool goes_on = true;
    while (goes_on && scheme->count > count) {
        goes_on = relax(scheme, composer, with_errors, RELAXING_STEPS) &&
                  drop_step(scheme, composer, 0, scheme->count - 1 - scheme->has_center, random);
    }
    return goes_on;
}

static double sum_of_fourth_powers(const half_scheme *scheme) {
    double sum = 0;
    for (int i = 0; i < scheme->count; i++) {
        sum += pow(scheme->weights[i], 4);
    }
    return sum;
}

/* Lengthens the scheme and shortens it again, towards `count` weights. The result replaces it if it
 * is shorter, or as long with smaller weights. */
static void exchange_steps(half_scheme *scheme, const sg_composer *composer, int count,
                           sg_random *random) {
    half_scheme tried = *scheme;
    lengthen(&tried, random);
    shorten(&tried, composer, count, false, random);
    if (tried.count <= scheme->count && relax(&tried, composer, false, RELAXING_STEPS) &&
        (tried.count < scheme->count ||
         sum_of_fourth_powers(&tried) < sum_of_fourth_powers(scheme))) {
        *scheme = tried;
    }
}

static bool match_center(half_scheme *scheme, const sg_composer *composer, sg_random *random) {
    if (wants_center(composer) && !scheme->has_center) {
        insert(scheme, scheme->count, 0);
        scheme->has_center = true;
    }
    for (int i = 0; i < MOST_DETOURS && scheme->has_center && !wants_center(composer); i++) {
        scheme->has_center =
            !drop_step(scheme, composer, scheme->count - 1, scheme->count - 1, random);
        lengthen(scheme, random);
        relax(scheme, composer, false, RELAXING_STEPS);
    }
    return scheme->has_center == wants_center(composer);
}

static bool conclude(double *point, half_scheme *scheme, const sg_composer *composer) {
    if (scheme->count != composer->model.variables ||
        !relax(scheme, composer, true, LAST_RELAXING_STEPS)) {
        return false;
    }
    memcpy(point, scheme->weights, (size_t)scheme->count * sizeof(double));
    return true;
}

static bool fit_to_model(double *point, half_scheme *scheme, const sg_composer *composer,
                         sg_random *random) {
    const int count = composer->model.variables;
    if (!match_center(scheme, composer, random)) {
        return false;
    }
    while (scheme->count < count) {
        insert(scheme, sg_random_below(random, scheme->count), 0);
    }
    shorten(scheme, composer, count, false, random);
    for (int i = 0; i < MOST_DETOURS && scheme->count > count; i++) {
        exchange_steps(scheme, composer, count, random);
    }
    return conclude(point, scheme, composer);
}

static void triple_jump(half_scheme *scheme) {
    const half_scheme old = *scheme;
    const int steps = steps_of(&old);
    const double root = pow(2, 1.0 / (old.order + 1));
    scheme->order += 2;
    scheme->count += steps;
    for (int i = 0; i < scheme->count; i++) {
        const int step = i % steps;
        scheme->weights[i] = old.weights[step < old.count ? step : steps - 1 - step] *
                             (i < steps ? 1 : -root) / (2 - root);
    }
}

bool sg_compose_afresh(double *point, const sg_composer *composer, sg_random random) {
    const bool has_center = wants_center(composer);
    half_scheme scheme = {
        .order = 2, .count = 1, .has_center = has_center, .weights = {has_center ? 1 : 0.5}};
    for (triple_jump(&scheme); scheme.order < order_of(composer); triple_jump(&scheme)) {
        const int count = composer->conditions[scheme.order / 2].conditions + FEWEST_SPARE +
                          sg_random_below(&random, FEWEST_SPARE);
        while (scheme.count < count) {
            insert(&scheme, sg_random_below(&random, scheme.count), 0);
        }
        shorten(&scheme, composer, count, false, &random);
        for (int i = 0; i < EXCHANGES; i++) {
            exchange_steps(&scheme, composer, count, &random);
        }
        if (scheme.count > 2 * count) {
            return false;
        }
    }
    return fit_to_model(point, &scheme, composer, &random);
}

static void read_half(half_scheme *scheme, const sg_composer *composer, const double *weights,
                      int steps) {
    *scheme = (half_scheme){
        .order = order_of(composer), .count = (steps + 1) / 2, .has_center = steps % 2 == 1};
    memcpy(scheme->weights, weights, (size_t)scheme->count * sizeof(double));
}

bool sg_compose_from_parent(double *point, const sg_composer *composer, const double *parent,
                            sg_random random) {
    half_scheme scheme;
    read_half(&scheme, composer, parent, composer->model.strang_steps);
    for (int added = 1 + sg_random_below(&random, MOST_LENGTHENINGS); added > 0; added--) {
        lengthen(&scheme, &random);
    }
    shorten(&scheme, composer, composer->model.variables, true, &random);
    return conclude(point, &scheme, composer);
}

bool sg_compose_from_longer(double *point, const sg_composer *composer, const double *weights,
                            int steps, sg_random random) {
    half_scheme scheme;
    read_half(&scheme, composer, weights, steps);
    return relax(&scheme, composer, false, 0) && fit_to_model(point, &scheme, composer, &random);
}
