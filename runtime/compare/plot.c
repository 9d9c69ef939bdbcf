#include "runtime/compare/plot.h"

#include "base/memory.h"

#include <math.h>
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

/* Okabe and Ito's colours. Marker and dashes alone tell any two schemes apart, for print in grey.
 */
static const char *const colours[] = {"#000000", "#D55E00", "#0072B2",
                                      "#009E73", "#CC79A7", "#E69F00"};
static const char *const dashes[] = {"none", "7 3", "2 2.5", "8 3 2 3", "12 4"};
static const char *const markers[] = {"m-3.2 0a3.2 3.2 0 0 0 6.4 0a3.2 3.2 0 0 0-6.4 0z",
                                      "m-3-3h6v6h-6z", "m0-4l4 7h-8z",
                                      "m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z"};

/* Logarithms to base 10 of the two ends. */
typedef struct {
    double low;
    double high;
} axis;

/* The error of the state or of the energy against the cost. */
typedef struct {
    const sg_trial *trial;
    bool shows_energy;
    int column;
    int row;
} panel;

typedef struct {
    double cost;
    double error;
} mark;

/* Returns how many of a scheme's runs the panel shows. */
static int read_marks(mark *marks, const panel *view, int scheme) {
    const sg_outcome *outcome = &view->trial->outcomes[scheme];
    int count = 0;
    for (const sg_work_point *at = outcome->curve; at < outcome->curve + outcome->curve_count;
         at++) {
        const double error = view->shows_energy ? at->errors.energy : at->errors.state;
        if (error > 0 && error < 1) {
            marks[count++] = (mark){sg_trial_in_unit(view->trial, at->cost), error};
        }
    }
    return count;
}

static double share(const axis *range, double logarithm) {
    return (logarithm - range->low) / (range->high - range->low);
}

static void include(axis *range, double value) {
    *range = (axis){fmin(range->low, log10(value)), fmax(range->high, log10(value))};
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
            if (digit == 1 || digit == 3) {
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

static void add_error_axis(sg_text *svg, const axis *errors, const char *label) {
    const int stride = 1 + (int)(errors->high - errors->low) / 9;
    for (int decade = (int)errors->low; decade <= errors->high; decade++) {
        const double y = FRAME_HEIGHT * (1 - share(errors, decade));
        sg_text_printf(svg, "<path d=\"M0 %.1fh%d\" stroke=\"#ddd\"/>\n", y, FRAME_WIDTH);
        if (decade % stride == 0) {
            sg_text_printf(svg,
                           "<text x=\"-5\" y=\"%.1f\" text-anchor=\"end\">10<tspan dy=\"-6\" "
                           "font-size=\"10\">%s%d</tspan></text>\n",
                           y + 5, decade < 0 ? "&#8722;" : "", -decade);
        }
    }
    sg_text_printf(svg, "<text transform=\"translate(-49 %d) rotate(-90)\">%s</text>\n",
                   FRAME_HEIGHT / 2, label);
}

static void add_curve(sg_text *svg, int scheme, const panel *view, const axis *costs,
                      const axis *errors) {
    mark marks[SG_CURVE_POINTS];
    const int count = read_marks(marks, view, scheme);
    sg_text points = {0};
    sg_text symbols = {0};
    for (int i = 0; i < count; i++) {
        const double x = FRAME_WIDTH * share(costs, log10(marks[i].cost));
        const double y = FRAME_HEIGHT * (1 - share(errors, log10(marks[i].error)));
        sg_text_printf(&points, "%s%.1f,%.1f", i > 0 ? " " : "", x, y);
        add_marker(&symbols, scheme, x, y);
    }
    add_line(svg, scheme, sg_text_string(&points));
    sg_text_add(svg, sg_text_string(&symbols));
    sg_text_clear(&symbols);
    sg_text_clear(&points);
}

static void add_panel(sg_text *svg, const panel *view, int schemes) {
    const sg_trial *trial = view->trial;
    const double cost = sg_trial_in_unit(trial, trial->cost);
    axis costs = {log10(cost / 4), log10(cost * 8)};
    axis errors = {INFINITY, -INFINITY};
    for (int scheme = 0; scheme < schemes; scheme++) {
        mark marks[SG_CURVE_POINTS];
        const int count = read_marks(marks, view, scheme);
        for (int i = 0; i < count; i++) {
            include(&costs, marks[i].cost);
            include(&errors, marks[i].error);
        }
    }
    sg_text_printf(svg,
                   "<g transform=\"translate(%d %d)\" text-anchor=\"middle\">\n"
                   "<text x=\"%d\" y=\"-14\">%s, t = %g</text>\n",
                   view->column * PANEL_WIDTH + LEFT, view->row * PANEL_HEIGHT + TOP,
                   FRAME_WIDTH / 2, trial->testbed->title, trial->t_end);
    if (errors.low <= errors.high) {
        costs = (axis){costs.low - 0.08, costs.high + 0.08};
        errors = (axis){ceil(errors.low) - 1, ceil(errors.high)};
        add_error_axis(svg, &errors, view->shows_energy ? "relative energy error" : "error");
        add_cost_axis(svg, &costs, sg_trial_unit(trial));
        for (int scheme = 0; scheme < schemes; scheme++) {
            add_curve(svg, scheme, view, &costs, &errors);
        }
    } else {
        sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">no error between rounding and 1</text>\n",
                       FRAME_WIDTH / 2, FRAME_HEIGHT / 2);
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

/* A row for each problem: the error at each time, and then the energy error at the last. */
static int lay_out(panel *panels, const sg_trial *trials, int trial_count) {
    int count = 0;
    for (int i = 0, column = 0, row = 0; i < trial_count; i++) {
        panels[count++] = (panel){&trials[i], false, column++, row};
        if (i + 1 == trial_count || trials[i + 1].testbed != trials[i].testbed) {
            panels[count++] = (panel){&trials[i], true, column, row++};
            column = 0;
        }
    }
    return count;
}

void sg_comparison_plot(sg_text *svg, const sg_comparison *comparison, const sg_trial *trials,
                        int trial_count) {
    const int schemes = comparison->scheme_count;
    panel panels[SG_TESTBEDS * (SG_MAX_TIMES + 1)];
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
