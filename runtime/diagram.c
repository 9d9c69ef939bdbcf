#include "runtime/diagram.h"

#include "base/flint.h"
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

void sg_panel_init(sg_panel *panel, int curves, int marks) {
    *panel = (sg_panel){.marker_stride = 1, .curves = SG_NEW(sg_curve, curves)};
    for (int i = 0; i < curves; i++) {
        panel->curves[i].marks = SG_NEW(sg_mark, marks);
    }
}

void sg_panel_clear(sg_panel *panel, int curves) {
    for (int i = 0; i < curves; i++) {
        sg_free(panel->curves[i].marks);
    }
    sg_free(panel->curves);
}

static void add_escaped(sg_text *svg, const char *text) {
    for (; *text != '\0'; text++) {
        sg_text_printf(svg, strchr("<>&", *text) != NULL ? "&#%d;" : "%c", *text);
    }
}

static double on_axis(const sg_panel *panel, double value) {
    return panel->is_linear ? value : log10(value);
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

static void add_dot(sg_text *svg, double x, double y) {
    sg_text_printf(svg, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"1.8\" fill=\"#aaa\"/>\n", x, y);
}

static void add_cost_axis(sg_text *svg, const axis *costs, const char *label) {
    const double width = costs->high - costs->low;
    for (int decade = (int)floor(costs->low); decade <= costs->high; decade++) {
        for (int digit = 1; digit < 10; digit++) {
            const double x = FRAME_WIDTH * share(costs, decade + log10(digit));
            if (x < 0 || x > FRAME_WIDTH) {
                continue;
            }
            sg_text_printf(svg, "<path d=\"M%.1f %dv-4\" stroke=\"black\"/>\n", x, FRAME_HEIGHT);
            if (digit == 1 ||
                (width > 1.4 ? digit == 3 && width < 2.6 : digit == 2 || digit == 5)) {
                sg_text_printf(svg,
                               "<path d=\"M%.1f 0v%d\" stroke=\"#ddd\"/>\n"
                               "<text x=\"%.1f\" y=\"%d\">%g</text>\n",
                               x, FRAME_HEIGHT - 4, x, FRAME_HEIGHT + 18, digit * pow(10, decade));
            }
        }
    }
    sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">%s</text>\n", FRAME_WIDTH / 2, FRAME_HEIGHT + 37,
                   label);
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
static void add_value_axis(sg_text *svg, axis *values, const sg_panel *panel) {
    (panel->is_linear ? add_linear_axis : add_logarithmic_axis)(svg, values);
    sg_text_printf(svg, "<text transform=\"translate(-49 %d) rotate(-90)\">%s</text>\n",
                   FRAME_HEIGHT / 2, panel->value_label);
    if (panel->level > 0) {
        sg_text_printf(svg, "<path d=\"M0 %.1fh%d\" stroke=\"#777\" stroke-width=\"1.4\"/>\n",
                       FRAME_HEIGHT * (1 - share(values, on_axis(panel, panel->level))),
                       FRAME_WIDTH);
    }
}

static void add_curve(sg_text *svg, int scheme, const sg_panel *panel, const axis *costs,
                      const axis *values) {
    const sg_curve *curve = &panel->curves[scheme];
    sg_text points = {0};
    sg_text symbols = {0};
    for (int i = 0; i < curve->count; i++) {
        const double x = FRAME_WIDTH * share(costs, log10(curve->marks[i].cost));
        const double y = FRAME_HEIGHT * (1 - share(values, on_axis(panel, curve->marks[i].value)));
        sg_text_printf(&points, "%s%.1f,%.1f", i > 0 ? " " : "", x, y);
        if (curve->is_scattered) {
            add_dot(&symbols, x, y);
        } else if ((i + scheme) % panel->marker_stride == 0) {
            add_marker(&symbols, scheme, x, y);
        }
    }
    if (!curve->is_scattered) {
        add_line(svg, scheme, sg_text_string(&points));
    }
    sg_text_add(svg, sg_text_string(&symbols));
    sg_text_clear(&symbols);
    sg_text_clear(&points);
}

static void add_panel(sg_text *svg, const sg_panel *panel, int schemes) {
    axis costs = panel->most_cost > 0 ? (axis){log10(panel->least_cost), log10(panel->most_cost)}
                                      : (axis){INFINITY, -INFINITY};
    axis values = {INFINITY, -INFINITY};
    for (const sg_curve *curve = panel->curves; curve < panel->curves + schemes; curve++) {
        for (int i = 0; i < curve->count; i++) {
            include(&costs, log10(curve->marks[i].cost));
            include(&values, on_axis(panel, curve->marks[i].value));
        }
    }
    sg_text_printf(svg,
                   "<g transform=\"translate(%d %d)\" text-anchor=\"middle\">\n"
                   "<text x=\"%d\" y=\"-14\">",
                   panel->column * PANEL_WIDTH + LEFT, panel->row * PANEL_HEIGHT + TOP,
                   FRAME_WIDTH / 2);
    add_escaped(svg, panel->title);
    sg_text_add(svg, "</text>\n");
    if (values.low <= values.high) {
        costs = (axis){costs.low - 0.08, costs.high + 0.08};
        if (panel->level > 0) {
            include(&values, on_axis(panel, panel->level));
        }
        add_value_axis(svg, &values, panel);
        add_cost_axis(svg, &costs, panel->cost_label);
        for (int i = 0; i < 2 * schemes; i++) { /* the scattered ones lie underneath */
            if (panel->curves[i % schemes].is_scattered == (i < schemes)) {
                add_curve(svg, i % schemes, panel, &costs, &values);
            }
        }
    } else {
        sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">%s</text>\n", FRAME_WIDTH / 2,
                       FRAME_HEIGHT / 2, panel->if_empty);
    }
    sg_text_printf(svg, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"black\"/>\n</g>\n",
                   FRAME_WIDTH, FRAME_HEIGHT);
}

static void add_legend_entry(sg_text *svg, int scheme, const char *name, bool is_scattered, int x,
                             int y) {
    const double middle = x + (LEGEND_SAMPLE - 8) / 2.0;
    if (is_scattered) {
        add_dot(svg, middle, y);
    } else {
        char *points = sg_format("%d,%d %d,%d", x, y, x + LEGEND_SAMPLE - 8, y);
        add_line(svg, scheme, points);
        sg_free(points);
        add_marker(svg, scheme, middle, y);
    }
    sg_text_printf(svg, "<text x=\"%d\" y=\"%d\">", x + LEGEND_SAMPLE, y + 5);
    add_escaped(svg, name);
    sg_text_add(svg, "</text>\n");
}

void sg_diagram_format(sg_text *svg, const sg_panel *panels, int panel_count,
                       const char *const *names, int name_count) {
    int rows = 0;
    int columns = 0;
    for (int i = 0; i < panel_count; i++) {
        rows = FLINT_MAX(rows, panels[i].row + 1);
        columns = FLINT_MAX(columns, panels[i].column + 1);
    }
    int entry_width = LEGEND_SAMPLE;
    for (int i = 0; i < name_count; i++) {
        const int letters = (int)strlen(names[i]);
        entry_width = FLINT_MAX(entry_width, LEGEND_SAMPLE + LETTER_WIDTH * (letters + 2));
    }
    const int width = FLINT_MAX(columns * PANEL_WIDTH, LEFT + entry_width);
    const int per_line = FLINT_MAX((width - LEFT) / entry_width, 1);
    const int legend_top = rows * PANEL_HEIGHT + LEGEND_LINE / 2;
    const int height = legend_top + (name_count + per_line - 1) / per_line * LEGEND_LINE;

    sg_text_printf(svg,
                   "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                   "viewBox=\"0 0 %d %d\" font-family=\"Helvetica, Arial, sans-serif\" "
                   "font-size=\"14\">\n<title>Work-precision diagram</title>\n"
                   "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
                   width, height, width, height);
    for (int i = 0; i < panel_count; i++) {
        add_panel(svg, &panels[i], name_count);
    }
    for (int i = 0; i < name_count; i++) {
        add_legend_entry(svg, i, names[i], panels->curves[i].is_scattered,
                         LEFT + i % per_line * entry_width,
                         legend_top + i / per_line * LEGEND_LINE);
    }
    sg_text_add(svg, "</svg>\n");
}
