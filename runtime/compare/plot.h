#ifndef SG_RUNTIME_COMPARE_PLOT_H
#define SG_RUNTIME_COMPARE_PLOT_H

#include "runtime/compare/compare.h"

/* Appends a work-precision diagram as SVG, a panel for each trial. The trials have their curves,
 * and are ordered by problem, then by time. */
void sg_comparison_plot(sg_text *svg, const sg_comparison *comparison, const sg_trial *trials,
                        int trial_count);

#endif
