/* Holds the table and the values of one run, and measures them. */
#include "runtime/tune/simulation.h"

#include "base/memory.h"
#include "runtime/tune/printout.h"
#include "scheme/sequence.h"

#include <complex.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Squares of larger values would overflow. */
static const double largest_value = 1e140;

/* A stored run has only the text of its failure, so this also marks the kind. */
static const char blow_up_words[] = "as its number";

const char *const sg_error_norm_names[] = {"rms", "l2", "max", NULL};

sg_simulation *sg_simulation_new(const sg_scheme *scheme, sg_run_key key) {
    sg_simulation *run = SG_NEW(sg_simulation, 1);
    run->key = key;
    sg_scheme_init_copy(&run->scheme, scheme);
    return run;
}

void sg_simulation_free(sg_simulation *run) {
    if (run != NULL) {
        sg_scheme_clear(&run->scheme);
        sg_free(run->values);
        sg_free(run->failure);
        sg_free(run->said);
        sg_free(run);
    }
}

sg_phrase sg_run_name(sg_run_key key) {
    sg_phrase name;
    snprintf(name.text, sizeof name.text, "%016" PRIx64 "-%ld-%d", key.table, key.steps,
             key.case_number);
    return name;
}

double sg_table_distance(const sg_table *first, const sg_table *second) {
    sg_flows flows[2];
    sg_flows_read(&flows[0], first);
    sg_flows_read(&flows[1], second);
    double distance = flows[0].count == flows[1].count ? 0 : INFINITY;
    for (int i = 0; i < flows[0].count && isfinite(distance); i++) {
        distance = flows[0].operators[i] != flows[1].operators[i]
                       ? INFINITY
                       : fmax(distance, cabs(flows[0].times[i] - flows[1].times[i]) +
                                            cabs(flows[0].gradients[i] - flows[1].gradients[i]));
    }
    return distance;
}

/* A table without a gradient row gets zeros where the form has one. */
static void format_table(sg_text *text, const sg_table *table, sg_table_form form) {
    const sg_frame frame = {form.operators, table->stages, form.has_gradient};
    sg_text_printf(text, "%d", table->stages);
    for (int place = 0; place < sg_frame_entries(frame); place++) {
        const int entry = sg_frame_entry(frame, place);
        const sg_complex value =
            entry < sg_table_entries(table) ? sg_number_value(&table->coefficients[entry]) : 0;
        sg_text_printf(text, "%c%.17g", place % sg_frame_letters(frame) == 0 ? '\n' : ' ',
                       creal(value));
        if (form.is_complex) {
            sg_text_printf(text, " %.17g", cimag(value));
        }
    }
    sg_text_add(text, "\n");
}

void sg_scheme_format_columns(sg_text *text, const sg_scheme *scheme, sg_table_form form) {
    format_table(text, &scheme->table, form);
    if (form.has_processor) {
        format_table(text, &scheme->processor, form);
    }
}

uint64_t sg_scheme_key(const sg_scheme *scheme, sg_table_form form) {
    sg_text text = {0};
    sg_scheme_format_columns(&text, scheme, form);
    const uint64_t key = sg_hash(text.bytes, text.length);
    sg_text_clear(&text);
    return key;
}

void sg_simulation_fail(sg_simulation *run, sg_simulation_end end, const char *format, ...) {
    sg_text failure = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&failure, format, values);
    va_end(values);
    run->end = end;
    run->failure = sg_text_take(&failure);
}

void sg_simulation_take(sg_simulation *run, const double *values, long count) {
    if (count > SG_MOST_VALUES) {
        sg_simulation_fail(run, SG_SIMULATION_TOO_LARGE,
                           "gave more than the limit of %d numbers; a sample of them will do",
                           SG_MOST_VALUES);
        return;
    }
    if (count == 0) {
        sg_simulation_fail(run, SG_SIMULATION_UNREADABLE, "gave no numbers");
        return;
    }
    for (long i = 0; i < count; i++) {
        if (!(fabs(values[i]) < largest_value)) {
            sg_simulation_fail(run, SG_SIMULATION_FAILED, "gave %s %s %ld",
                               isnan(values[i]) ? "NaN" : "an overflow", blow_up_words, i + 1);
            return;
        }
    }
    run->count = (int)count;
    run->values = memcpy(SG_NEW(double, count), values, (size_t)count * sizeof(double));
}

bool sg_simulation_blew_up(const sg_simulation *run) {
    return run->end == SG_SIMULATION_FAILED && strstr(run->failure, blow_up_words) != NULL;
}

void sg_simulation_read(sg_simulation *run, const sg_text *output) {
    sg_printout printout;
    sg_error fault;
    if (sg_printout_read(&printout, output, SG_MOST_VALUES + 1, &fault) == SG_OK) {
        sg_simulation_take(run, printout.values, printout.count);
    } else {
        sg_simulation_fail(run, SG_SIMULATION_UNREADABLE, "%s", fault.message);
    }
    sg_free(printout.values);
}

double sg_simulation_difference(const sg_simulation *first, const sg_simulation *second,
                                sg_error_norm norm) {
    if (first->values == NULL || second->values == NULL || first->count != second->count) {
        return INFINITY;
    }
    double sum = 0;
    double largest = 0;
    for (int i = 0; i < first->count; i++) {
        const double difference = fabs(first->values[i] - second->values[i]);
        sum += difference * difference;
        largest = difference > largest ? difference : largest;
    }
    return norm == SG_NORM_MAX ? largest : sqrt(norm == SG_NORM_L2 ? sum : sum / first->count);
}

double sg_simulation_size(const sg_simulation *run) {
    double sum = 0;
    for (int i = 0; i < run->count; i++) {
        sum += run->values[i] * run->values[i];
    }
    return sqrt(sum / run->count);
}

static bool survives(double value, int digits) {
    char text[40];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL) == value;
}

double sg_simulation_coarseness(const sg_simulation *run) {
    enum { SAMPLES = 500 };
    int digits = 1;
    bool is_single = true;
    for (int i = 0; i < run->count; i += 1 + run->count / SAMPLES) {
        const double value = run->values[i];
        while (digits < DBL_DECIMAL_DIG && !survives(value, digits)) {
            digits++;
        }
        is_single = is_single && fabs(value) <= FLT_MAX && (double)(float)value == value;
    }
    return sg_simulation_size(run) * fmax(pow(10, -digits), is_single ? FLT_EPSILON / 4 : 0);
}
