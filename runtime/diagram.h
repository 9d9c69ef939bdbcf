/* Draws quantities against cost as SVG, in a grid of panels with one legend. */
#ifndef SG_RUNTIME_DIAGRAM_H
#define SG_RUNTIME_DIAGRAM_H

#include "base/text.h"

#include <stdbool.h>

/* The cost is positive, and so is the value unless its axis is linear. */
typedef struct {
    double cost;
    double value;
} sg_mark;

typedef struct {
    sg_mark *marks;
    int count;
    bool is_scattered; /* no line joins them */
} sg_curve;

typedef struct {
    int column;
    int row;
    char title[160];
    char cost_label[80];
    char value_label[80];
    char if_empty[80];
    bool is_linear;
    double least_cost; /* the axis takes these two in, unless they are 0 */
    double most_cost;
    double level;      /* a value that gets a line of its own; 0 for none */
    int marker_stride; /* one in so many marks gets a marker */
    sg_curve *curves;  /* one for each name */
} sg_panel;

/* Gives it empty curves with room for so many marks each, and a marker for every mark. */
void sg_panel_init(sg_panel *panel, int curves, int marks);
void sg_panel_clear(sg_panel *panel, int curves);

/* Titles, labels and names are plain text. */
void sg_diagram_format(sg_text *svg, const sg_panel *panels, int panel_count,
                       const char *const *names, int name_count);

#endif
