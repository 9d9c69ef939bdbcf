/* Under --tolerance: adds the held-out cases, on which every result must hold too. */
#ifndef SG_JOBS_TUNE_TOLERANCE_HELD_OUT_H
#define SG_JOBS_TUNE_TOLERANCE_HELD_OUT_H

#include "jobs/tune/tolerance/cheapest.h"

/* Chooses their number by how the best scheme's error varies, and gives them their references. The
 * result has all the cases and no scheme yet. `reference` is the evaluator's. */
sg_cheapest sg_hold_out(sg_reference_runs *reference, const sg_cheapest *fitted,
                        const sg_variants *variants);

/* Runs on them the schemes that were best on the fitted cases, until one is confirmed, and a
 * baseline. The others count as untried again. */
void sg_confirm_first(sg_cheapest *cheapest, const sg_cheapest *fitted,
                      const sg_variants *variants);

#endif
