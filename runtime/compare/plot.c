#include "runtime/compare/plot.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In pixels. A panel is a frame and the margins that hold its labels. */
enum {
    FRAME_WIDTH = 250,
    FRAME_HEIGHT = 230,
    LEFT = 66,
    TOP = 34,
    PANEL_WIDTH = LEFT + FRAME_WIDTH + 18,
    PANEL_HEIGHT = TOP + FRAME_HEIGHT + 50,
    LEGEND_LINE = 22,
    LEGEND_SAMPLE = 48,
    LETTER_WIDTH = 8
};

/* The curves of hybrid Monte Carlo have too many runs to mark each. */
enum { MARKER_STRIDE = 5 };

/* Okabe and Ito's colours. Marker and dashes alone tell any two schemes apart, for print in grey.
 */
static const char *const colours[] = {"#000000", "#D55E00", "#0072B2",
                                      "#009E73", "#CC79A7", "#E69F00"};
static const char *const dashes[] = {"none", "7 3", "2 2.5", "8 3 2 3", "12 4"};
static const char *const markers[] = {"m-3.2 0a3.2 3.2 0 0 0 6.4 0a3.2 3.2 0 0 0-6.4 0z",
                                      "m-3-3h6v6h-6z", "m0-4l4 7h-8z",
                                      "m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z"};

/* The two ends, as logarithms to base 10 unless the axis is linear. */
typedef struct {
    double low;
    double high;
} axis;

/* The errors have logarithmic axes, and the others linear ones. */
typedef enum { STATE_ERROR, ENERGY_ERROR, ACCEPTANCE, RATE } quantity;

/* One quantity against the cost. */
typedef struct {
    const sg_trial *trial;
    quantity shown;
    int column;
    int row;
} panel;

/* In the units of the axes. */
typedef struct {
    double cost;
    double value;
} mark;

static bool is_linear(const panel *view) {
    return view->shown == ACCEPTANCE || view->shown == RATE;
}

/* Hybrid Monte Carlo still accepts some trajectories at errors above 1. */
static double most_error(const sg_trial *trial) {
    return sg_trial_is_monte_carlo(trial) ? 100 : 1;
}

/* NAN for a run that the panel leaves out. */
static double value_at(const panel *view, sg_work_point point) {
    if (is_linear(view)) {
        return view->shown == RATE ? 1000 * sg_trial_rate(view->trial, point)
                                   : point.errors.acceptance;
    }
    const double error = view->shown == ENERGY_ERROR ? point.errors.energy : point.errors.state;
    return error > 0 && error < most_error(view->trial) ? log10(error) : NAN;
}

/* Returns how many of a scheme's runs the panel shows. */
static int read_marks(mark *marks, const panel *view, int scheme) {
    const sg_outcome *outcome = &view->trial->outcomes[scheme];
    int count = 0;
    for (const sg_work_point *at = outcome->curve; at < outcome->curve + outcome->curve_count;
         at++) {
        marks[count] = (mark){log10(sg_trial_in_unit(view->trial, at->cost)), value_at(view, *at)};
        count += !isnan(marks[count].value);
    }
    return count;
}

static double share(const axis *range, double value) {
    return (value - range->low) / (range->high - range->low);
}

static void include(axis *range, double value) {
    *range = (axis){fmin(range->low, value), fmax(range->high, value)};
}

static void add_line(sg_text *svg, int scheme, const char *points) {
    sg_text_printf(svg,
                   "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\" "
                   "stroke-dasharray=\"%s\"/>\n",
                   points, colours[scheme % SG_COUNT(colours)], dashes[scheme % SG_COUNT(dashes)]);
}

static void add_marker(sg_text *svg, int scheme, double x, double y) {
    const char *colour = colours[scheme % SG_COUNT(colours)];
    const bool is_open = (scheme + scheme / SG_COUNT(markers)) % 2 == 1;
    sg_text_printf(svg, "<path d=\"M%.1f %.1f%s\" fill=\"%s\" stroke=\"%s\"/>\n", x, y,
                   markers[scheme % SG_COUNT(markers)], is_open ? "white" : colour, colour);
}

static void add_cost_axis(sg_text *svg, const axis *costs, const char *unit) {
    for (int decade = (int)floor(costs->low); decade <= costs->high; decade++) {
        for (int digit = 1; digit < 10; digit++) {
            const double x = FRAME_WIDTH * share(costs, decade + log10(digit));
            if (x < 0 || x > FRAME_WIDTH) {
                continue;
            }
            sg_text_printf(svg, "<path d=\"M%.1f %dv-4\" stroke=\"black\"/>\n", x, FRAME_HEIGHT);
            if (digit == 1 ||
                (costs->high - costs->low > 1.4 ? digit == 3 : digit == 2 || digit == 5)) {
                sg_text_printf(svg,
                               "<path d=\"M%.1f 0v%d\" stroke=\"#ddd\"/>\n"
                               "<text x=\"%.1f\" y=\"%d\">%g</text>\n",
                               x, FRAME_HEIGHT - 4, x, FRAME_HEIGHT + 18, digit * pow(10, decade));
            }
        }
    }
    sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">%s per unit time</text>\n", FRAME_WIDTH / 2,
                   FRAME_HEIGHT + 37, unit);
}

static void add_linear_axis(sg_text *svg, axis *values) {
    const double top = values->high > 0 ? values->high : 1;
    const double decade = pow(10, ceil(log10(top)) - 1);
    const double spacing = decade * (top > 5 * decade ? 2 : top > 2 * decade ? 1 : 0.5);
    const int lines = (int)ceil(top / spacing);
    *values = (axis){0, lines * spacing};
    for (int line = 0; line <= lines; line++) {
        const double y = FRAME_HEIGHT * (1 - (double)line / lines);
        sg_text_printf(svg,
                       "<path d=\"M0 %.1fh%d\" stroke=\"#ddd\"/>\n"
                       "<text x=\"-5\" y=\"%.1f\" text-anchor=\"end\">%g</text>\n",
                       y, FRAME_WIDTH, y + 5, line * spacing);
    }
}

static void add_logarithmic_axis(sg_text *svg, axis *errors) {
    *errors = (axis){ceil(errors->low) - 1, ceil(errors->high)};
    const int stride = 1 + (int)(errors->high - errors->low) / 9;
    for (int decade = (int)errors->low; decade <= errors->high; decade++) {
        const double y = FRAME_HEIGHT * (1 - share(errors, decade));
        sg_text_printf(svg, "<path d=\"M0 %.1fh%d\" stroke=\"#ddd\"/>\n", y, FRAME_WIDTH);
        if (decade % stride == 0) {
            sg_text_printf(svg,
                           "<text x=\"-5\" y=\"%.1f\" text-anchor=\"end\">10<tspan dy=\"-6\" "
                           "font-size=\"10\">%s%d</tspan></text>\n",
                           y + 5, decade < 0 ? "&#8722;" : "", abs(decade));
        }
    }
}

/* Widens the axis to its outermost lines. */
static void add_value_axis(sg_text *svg, axis *values, const panel *view) {
    (is_linear(view) ? add_linear_axis : add_logarithmic_axis)(svg, values);
    const bool is_monte_carlo = sg_trial_is_monte_carlo(view->trial);
    const char *const labels[] = {[STATE_ERROR] = "error",
                                  [ENERGY_ERROR] =
                                      is_monte_carlo ? "energy error" : "relative energy error",
                                  [ACCEPTANCE] = "acceptance",
                                  [RATE] = "accepted per 1000 "};
    sg_text_printf(svg, "<text transform=\"translate(-49 %d) rotate(-90)\">%s%s</text>\n",
                   FRAME_HEIGHT / 2, labels[view->shown],
                   view->shown == RATE ? sg_trial_unit(view->trial) : "");
}

static void add_curve(sg_text *svg, int scheme, const panel *view, const axis *costs,
                      const axis *values) {
    mark marks[SG_CURVE_POINTS];
    const int count = read_marks(marks, view, scheme);
    sg_text points = {0};
    sg_text symbols = {0};
    for (int i = 0; i < count; i++) {
        const double x = FRAME_WIDTH * share(costs, marks[i].cost);
        const double y = FRAME_HEIGHT * (1 - share(values, marks[i].value));
        sg_text_printf(&points, "%s%.1f,%.1f", i > 0 ? " " : "", x, y);
        if (!sg_trial_is_monte_carlo(view->trial) || (i + scheme) % MARKER_STRIDE == 0) {
            add_marker(&symbols, scheme, x, y);
        }
    }
    add_line(svg, scheme, sg_text_string(&points));
    sg_text_add(svg, sg_text_string(&symbols));
    sg_text_clear(&symbols);
    sg_text_clear(&points);
}

static void add_panel(sg_text *svg, const panel *view, int schemes) {
    const sg_trial *trial = view->trial;
    const double cost = sg_trial_in_unit(trial, trial->cost);
    axis costs = sg_trial_is_monte_carlo(trial) ? (axis){INFINITY, -INFINITY}
                                                : (axis){log10(cost / 4), log10(cost * 8)};
    axis values = {INFINITY, -INFINITY};
    for (int scheme = 0; scheme < schemes; scheme++) {
        mark marks[SG_CURVE_POINTS];
        const int count = read_marks(marks, view, scheme);
        for (int i = 0; i < count; i++) {
            include(&costs, marks[i].cost);
            include(&values, marks[i].value);
        }
    }
    sg_text_printf(svg,
                   "<g transform=\"translate(%d %d)\" text-anchor=\"middle\">\n"
                   "<text x=\"%d\" y=\"-14\">%s, t = %g</text>\n",
                   view->column * PANEL_WIDTH + LEFT, view->row * PANEL_HEIGHT + TOP,
                   FRAME_WIDTH / 2, trial->testbed->title, trial->t_end);
    if (values.low <= values.high) {
        costs = (axis){costs.low - 0.08, costs.high + 0.08};
        add_value_axis(svg, &values, view);
        add_cost_axis(svg, &costs, sg_trial_unit(trial));
        for (int scheme = 0; scheme < schemes; scheme++) {
            add_curve(svg, scheme, view, &costs, &values);
        }
    } else {
        sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">no error between rounding and %g</text>\n",
                       FRAME_WIDTH / 2, FRAME_HEIGHT / 2, most_error(trial));
    }
    sg_text_printf(svg, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"black\"/>\n</g>\n",
                   FRAME_WIDTH, FRAME_HEIGHT);
}

static void add_legend_entry(sg_text *svg, int scheme, const char *name, int x, int y) {
    char *points = sg_format("%d,%d %d,%d", x, y, x + LEGEND_SAMPLE - 8, y);
    add_line(svg, scheme, points);
    sg_free(points);
    add_marker(svg, scheme, x + (LEGEND_SAMPLE - 8) / 2.0, y);
    sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">", x + LEGEND_SAMPLE, y + 5);
    for (; *name != '\0'; name++) {
        sg_text_printf(svg, strchr("<>&", *name) != NULL ? "&#%d;" : "%c", *name);
    }
    sg_text_add(svg, "</text>\n");
}

/* A row for each problem: the error at each time, and then the energy error at the last. Hybrid
 * Monte Carlo has a row for each time. */
static int lay_out(panel *panels, const sg_trial *trials, int trial_count) {
    int count = 0;
    for (int i = 0, column = 0, row = 0; i < trial_count; i++) {
        if (sg_trial_is_monte_carlo(&trials[i])) {
            for (quantity shown = ENERGY_ERROR; shown <= RATE; shown++) {
                panels[count++] = (panel){&trials[i], shown, (int)shown - ENERGY_ERROR, row};
            }
            row++;
            continue;
        }
        panels[count++] = (panel){&trials[i], STATE_ERROR, column++, row};
        if (i + 1 == trial_count || trials[i + 1].testbed != trials[i].testbed) {
            panels[count++] = (panel){&trials[i], ENERGY_ERROR, column, row++};
            column = 0;
        }
    }
    return count;
}

void sg_comparison_plot(sg_text *svg, const sg_comparison *comparison, const sg_trial *trials,
                        int trial_count) {
    const int schemes = comparison->scheme_count;
    panel panels[3 * SG_TESTBEDS * SG_MAX_TIMES];
    const int panel_count = lay_out(panels, trials, trial_count);
    int rows = 0;
    int columns = 0;
    for (int i = 0; i < panel_count; i++) {
        rows = FLINT_MAX(rows, panels[i].row + 1);
        columns = FLINT_MAX(columns, panels[i].column + 1);
    }
    int entry_width = LEGEND_SAMPLE;
    for (int i = 0; i < schemes; i++) {
        const int letters = (int)strlen(comparison->schemes[i].name);
        entry_width = FLINT_MAX(entry_width, LEGEND_SAMPLE + LETTER_WIDTH * (letters + 2));
    }
    const int width = FLINT_MAX(columns * PANEL_WIDTH, LEFT + entry_width);
    const int per_line = FLINT_MAX((width - LEFT) / entry_width, 1);
    const int legend_top = rows * PANEL_HEIGHT + LEGEND_LINE / 2;
    const int height = legend_top + (schemes + per_line - 1) / per_line * LEGEND_LINE;

    sg_text_printf(svg,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
                   "font-size=\"14\">\n<title>Work-precision diagram</title>\n"
                   "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                   width, height, width, height);
    for (int i = 0; i < panel_count; i++) {
        add_panel(svg, &panels[i], schemes);
    }
    for (int i = 0; i < schemes; i++) {
        add_legend_entry(svg, i, comparison->schemes[i].name, LEFT + i % per_line * entry_width,
                         legend_top + i / per_line * LEGEND_LINE);
    }
    sg_text_add(svg, "</svg>\n");
}
