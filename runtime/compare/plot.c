#include "runtime/compare/plot.h"

#include "base/memory.h"
#include "runtime/diagram.h"

#include <math.h>
#include <stdio.h>

/* The curves of hybrid Monte Carlo have too many runs to mark each. */
enum { MARKER_STRIDE = 5 };

/* The errors have logarithmic axes, and the others linear ones. */
typedef enum { STATE_ERROR, ENERGY_ERROR, ACCEPTANCE, RATE } quantity;

/* Hybrid Monte Carlo still accepts some trajectories at errors above 1. */
static double most_error(const sg_trial *trial) {
    return sg_trial_is_monte_carlo(trial) ? 100 : 1;
}

/* NAN for a run that the panel leaves out. */
static double value_at(const sg_trial *trial, quantity shown, sg_work_point point) {
    if (shown == ACCEPTANCE || shown == RATE) {
        return shown == RATE ? 1000 * sg_trial_rate(trial, point) : point.errors.acceptance;
    }
    const double error = shown == ENERGY_ERROR ? point.errors.energy : point.errors.state;
    return error > 0 && error < most_error(trial) ? error : NAN;
}

static void label_panel(sg_panel *panel, const sg_trial *trial, quantity shown) {
    const char *const labels[] = {
        [STATE_ERROR] = "error",
        [ENERGY_ERROR] = sg_trial_is_monte_carlo(trial) ? "energy error" : "relative energy error",
        [ACCEPTANCE] = "acceptance",
        [RATE] = "accepted per 1000 "};
    snprintf(panel->title, sizeof panel->title, "%s, t = %g", trial->testbed->title, trial->t_end);
    snprintf(panel->cost_label, sizeof panel->cost_label, "%s per unit time", sg_trial_unit(trial));
    snprintf(panel->value_label, sizeof panel->value_label, "%s%s", labels[shown],
             shown == RATE ? sg_trial_unit(trial) : "");
    snprintf(panel->if_empty, sizeof panel->if_empty, "no error between rounding and %g",
             most_error(trial));
}

static void init_panel(sg_panel *panel, const sg_trial *trial, int schemes, quantity shown,
                       int column, int row) {
    sg_panel_init(panel, schemes, SG_CURVE_POINTS);
    label_panel(panel, trial, shown);
    panel->column = column;
    panel->row = row;
    panel->is_linear = shown == ACCEPTANCE || shown == RATE;
    if (sg_trial_is_monte_carlo(trial)) {
        panel->marker_stride = MARKER_STRIDE;
    } else {
        panel->least_cost = sg_trial_in_unit(trial, trial->cost) / 4;
        panel->most_cost = sg_trial_in_unit(trial, trial->cost) * 8;
    }
    for (int scheme = 0; scheme < schemes; scheme++) {
        const sg_outcome *outcome = &trial->outcomes[scheme];
        sg_curve *curve = &panel->curves[scheme];
        for (const sg_work_point *at = outcome->curve; at < outcome->curve + outcome->curve_count;
             at++) {
            curve->marks[curve->count] =
                (sg_mark){sg_trial_in_unit(trial, at->cost), value_at(trial, shown, *at)};
            curve->count += !isnan(curve->marks[curve->count].value);
        }
    }
}

/* A row for each problem: the error at each time, and then the energy error at the last. Hybrid
 * Monte Carlo has a row for each time. */
static int lay_out(sg_panel *panels, const sg_trial *trials, int trial_count, int schemes) {
    int count = 0;
    for (int i = 0, column = 0, row = 0; i < trial_count; i++) {
        if (sg_trial_is_monte_carlo(&trials[i])) {
            for (quantity shown = ENERGY_ERROR; shown <= RATE; shown++) {
                init_panel(&panels[count++], &trials[i], schemes, shown, (int)shown - ENERGY_ERROR,
                           row);
            }
            row++;
            continue;
        }
        init_panel(&panels[count++], &trials[i], schemes, STATE_ERROR, column++, row);
        if (i + 1 == trial_count || trials[i + 1].testbed != trials[i].testbed) {
            init_panel(&panels[count++], &trials[i], schemes, ENERGY_ERROR, column, row++);
            column = 0;
        }
    }
    return count;
}

void sg_comparison_plot(sg_text *svg, const sg_comparison *comparison, const sg_trial *trials,
                        int trial_count) {
    const int schemes = comparison->scheme_count;
    sg_panel *panels = SG_NEW(sg_panel, 3 * trial_count);
    const char **names = sg_alloc((size_t)schemes, sizeof(char *));
    for (int i = 0; i < schemes; i++) {
        names[i] = comparison->schemes[i].name;
    }
    const int panel_count = lay_out(panels, trials, trial_count, schemes);
    sg_diagram_format(svg, panels, panel_count, names, schemes);
    for (int i = 0; i < panel_count; i++) {
        sg_panel_clear(&panels[i], schemes);
    }
    sg_free(names);
    sg_free(panels);
}
