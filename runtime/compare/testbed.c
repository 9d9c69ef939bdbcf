#include "runtime/compare/testbed.h"

#include "base/memory.h"

#include <string.h>

const sg_testbed *const sg_testbeds[SG_TESTBEDS] = {
    &sg_hermitian_testbed,    &sg_heisenberg_testbed,       &sg_kepler_testbed,
    &sg_pendulum_testbed,     &sg_henon_heiles_testbed,     &sg_toda_testbed,
    &sg_schroedinger_testbed, &sg_perturbed_kepler_testbed, &sg_lattice_testbed,
    &sg_gaussian_testbed};

static const double MIN_TIME = 1e-3;
static const double MAX_TIME = 1e4;

sg_status sg_testbed_find(const sg_testbed **testbed, const char *name, sg_error *error) {
    char *word = sg_format(" %s ", name);
    sg_text names = {0};
    *testbed = NULL;
    for (int i = 0; i < SG_TESTBEDS; i++) {
        if (strcasecmp(name, sg_testbeds[i]->name) == 0 ||
            (strchr(name, ' ') == NULL && strcasestr(sg_testbeds[i]->aliases, word) != NULL)) {
            *testbed = sg_testbeds[i];
        }
        sg_text_printf(&names, "%s%s", i > 0 ? ", " : "", sg_testbeds[i]->name);
    }
    if (*testbed == NULL) {
        sg_error_set(error, "there is no problem '%.40s'; choose from %s", name, names.bytes);
    }
    sg_text_clear(&names);
    sg_free(word);
    return *testbed != NULL ? SG_OK : SG_INVALID;
}

sg_status sg_testbed_check(const sg_testbed *testbed, const sg_demands *demands, sg_error *error) {
    if (demands->operators > testbed->max_operators) {
        return SG_FAIL(error, SG_INVALID, "%s splits into %d operators, and %s is for %d",
                       testbed->name, testbed->max_operators, demands->name, demands->operators);
    }
    const char *parts = sg_kind_traits(demands->structure)->parts;
    if (parts != NULL && demands->structure != testbed->structure) {
        return SG_FAIL(error, SG_INVALID, "%s does not split into %s, as %s assumes", testbed->name,
                       parts, demands->name);
    }
    if (demands->is_complex && !testbed->takes_complex) {
        return SG_FAIL(error, SG_INVALID, "%s needs real time steps, and %s is complex",
                       testbed->name, demands->name);
    }
    return SG_OK;
}

sg_status sg_testbed_check_time(double t_end, sg_error *error) {
    if (!(t_end >= MIN_TIME && t_end <= MAX_TIME)) {
        return SG_FAIL(error, SG_INVALID, "--t-end must lie between %g and %g", MIN_TIME, MAX_TIME);
    }
    return SG_OK;
}

void sg_method_read(sg_method *method, const sg_scheme *scheme) {
    sg_flows_read(&method->step, &scheme->table);
    method->processor.count = 0;
    if (sg_scheme_has_processor(scheme)) {
        sg_flows_read(&method->processor, &scheme->processor);
    }
}

void sg_simulator_init(sg_simulator *self, const sg_testbed *testbed, int operators, uint64_t seed,
                       int number) {
    const sg_random first = {seed};
    sg_draw draw = {operators, number,
                    number == 1 ? first : sg_random_branch(first, (uint64_t)number)};
    self->testbed = testbed;
    self->start = SG_NEW(double, testbed->size);
    self->data = testbed->create(self->start, &draw);
}

void sg_simulator_clear(sg_simulator *self) {
    self->testbed->dynamics->destroy(self->data);
    sg_free(self->start);
}

static void copy_state(double *copy, const double *u, const sg_simulator *self) {
    memcpy(copy, u, sizeof *u * (size_t)self->testbed->size);
}

static void advance(double *u, const sg_simulator *self, const sg_flows *flows, double h,
                    long steps) {
    if (flows->count > 0 && steps > 0) {
        self->testbed->dynamics->advance(u, self->data, flows, h, steps);
    }
}

/* With the step size negated, which negates the gradients too, these undo the flows. */
static void reverse(sg_flows *reversed, const sg_flows *flows) {
    reversed->count = flows->count;
    for (int i = 0, from = flows->count - 1; from >= 0; i++, from--) {
        reversed->operators[i] = flows->operators[from];
        reversed->times[i] = flows->times[from];
        reversed->gradients[i] = flows->gradients[from];
    }
}

static void write_output(double *output, const double *u, const sg_simulator *self) {
    const sg_testbed *testbed = self->testbed;
    if (testbed->trajectories == 0) {
        copy_state(output, u, self);
    }
    for (int i = 0; i < testbed->trajectories; i++) {
        const int first = i * (testbed->size / testbed->trajectories);
        output[i] =
            testbed->dynamics->energy(u + first) - testbed->dynamics->energy(self->start + first);
    }
}

void sg_simulator_run(double *output, const sg_simulator *self, const sg_method *method,
                      sg_time_span span, long steps) {
    const double h = span.t_end / (double)steps;
    sg_flows backwards;
    reverse(&backwards, &method->processor);
    double *u = SG_NEW(double, 2 * self->testbed->size);
    double *seen = u + self->testbed->size;
    copy_state(u, self->start, self);
    advance(u, self, &method->processor, h, 1);
    const int length = sg_output_length(self->testbed, span) / span.outputs;
    long taken = 0;
    for (int k = 1; k <= span.outputs; k++, output += length) {
        const long whole = k * steps / span.outputs;
        const double rest = h * (double)(k * steps % span.outputs) / span.outputs;
        advance(u, self, &method->step, h, whole - taken);
        taken = whole;
        copy_state(seen, u, self);
        advance(seen, self, &backwards, -h, 1);
        if (rest > 0) {
            advance(seen, self, &method->processor, rest, 1);
            advance(seen, self, &method->step, rest, 1);
            advance(seen, self, &backwards, -rest, 1);
        }
        write_output(output, seen, self);
    }
    sg_free(u);
}

void sg_simulator_solve(double *output, const sg_simulator *self, sg_time_span span) {
    if (self->testbed->trajectories > 0) { /* the exact flow keeps the energy */
        memset(output, 0, sizeof *output * (size_t)sg_output_length(self->testbed, span));
        return;
    }
    const double interval = span.t_end / span.outputs;
    const double *last = self->start;
    for (int k = 0; k < span.outputs; k++, output += self->testbed->size) {
        copy_state(output, last, self);
        self->testbed->dynamics->solve(output, self->data, k * interval, (k + 1) * interval);
        last = output;
    }
}
