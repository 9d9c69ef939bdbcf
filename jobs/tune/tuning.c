#include "jobs/tune/tuning.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

void sg_tuning_clear(sg_tuning *tuning) {
    for (int i = 0; i < tuning->doubt_count; i++) {
        sg_free(tuning->doubts[i].message);
    }
    for (int i = 0; i < tuning->ranking_count; i++) {
        sg_free(tuning->ranking[i].name);
    }
    sg_results_clear(&tuning->results);
    sg_text_clear(&tuning->diagram);
    sg_free(tuning->ranking);
    sg_free(tuning->result.name);
    sg_free(tuning->baseline.name);
    sg_free(tuning->strang.name);
    sg_free(tuning->order_witness.name);
    sg_free(tuning->directory);
    sg_free(tuning->simulator);
    sg_free(tuning->reference);
    *tuning = (sg_tuning){0};
}

void sg_tuning_doubt(sg_tuning *tuning, const char *kind, bool is_grave, const char *format, ...) {
    sg_text message = {0};
    va_list values;
    va_start(values, format);
    sg_text_vprintf(&message, format, values);
    va_end(values);
    tuning->doubts[tuning->doubt_count++] = (sg_doubt){kind, is_grave, sg_text_take(&message)};
}

bool sg_tuning_is_trusted(const sg_tuning *tuning) {
    bool is_trusted = tuning->cause == NULL;
    for (int i = 0; i < tuning->doubt_count; i++) {
        is_trusted = is_trusted && !tuning->doubts[i].is_grave;
    }
    return is_trusted;
}

void sg_tuning_warn(const sg_tuning *tuning, sg_observer *observer) {
    for (const sg_doubt *doubt = tuning->doubts; doubt < tuning->doubts + tuning->doubt_count;
         doubt++) {
        sg_observer_warn(observer, "%s%s",
                         doubt->is_grave ? "The figures are not to be believed. " : "",
                         doubt->message);
    }
    if (tuning->is_baseline_best && tuning->step_count > 0) {
        sg_observer_warn(observer, "The baseline wins, so %s is returned.",
                         sg_standing_label(&tuning->baseline).text);
    }
}

sg_standing_text sg_standing_label(const sg_scheme_standing *standing) {
    const char *operators = standing->operators.text;
    sg_standing_text label;
    if (strncmp(operators, "ABCD", strlen(operators)) == 0) {
        snprintf(label.text, sizeof label.text, "%.200s", standing->name);
    } else if (strlen(operators) == 2) {
        snprintf(label.text, sizeof label.text, "%.200s (A and B exchanged)", standing->name);
    } else {
        snprintf(label.text, sizeof label.text, "%.200s (operators in the order %s)",
                 standing->name, operators);
    }
    return label;
}
