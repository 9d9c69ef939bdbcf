/* How the runs that --runs allows are shared among the phases of a tuning. */
#ifndef SG_RUNTIME_TUNE_BUDGET_H
#define SG_RUNTIME_TUNE_BUDGET_H

#include <stdbool.h>

typedef enum {
    SG_PHASE_ESSENTIAL, /* runs without which there is no result */
    SG_PHASE_CHECKING,  /* the simulator and the reference */
    SG_PHASE_SURVEYING, /* a first look at the catalog, on the fitted cases */
    SG_PHASE_HOLDING_OUT,
    SG_PHASE_RANKING,
    SG_PHASE_PROBING,
    SG_PHASE_FITTING,
    SG_PHASE_DIRECT_FITTING,
    SG_PHASE_VALIDATING,
    SG_PHASES
} sg_tune_phase;

/* A stored run counts like a new one, so that a resumed tuning takes the same path. */
typedef struct {
    bool has_tolerance;
    bool is_given; /* the limit is the user's */
    int limit;
    int each; /* the runs that judge one scheme on the fitted cases */
    int kept; /* for the validation */
    int used;
    int ceiling; /* of the present phase */
} sg_budget;

/* `step_count` is that of --steps, and 0 under --tolerance. The least --runs that can work. */
int sg_budget_least(int cases, int step_count);

/* `runs` is 0 if the user gave none. The first phase is the essential one. */
void sg_budget_init(sg_budget *budget, int runs, int cases, int step_count);

/* Lowers a limit that is not the user's, if the runs' values would fill too much memory. */
void sg_budget_fit_values(sg_budget *budget, int values);

void sg_budget_begin(sg_budget *budget, sg_tune_phase phase);

/* Takes one run of the present phase, if there is one. */
bool sg_budget_take(sg_budget *budget);

/* The same from any phase's share, for a run that must be made again. */
bool sg_budget_take_extra(sg_budget *budget);

/* How many more schemes the present phase can run on all the fitted cases. */
static inline int sg_budget_schemes_left(const sg_budget *budget) {
    return budget->ceiling > budget->used ? (budget->ceiling - budget->used) / budget->each : 0;
}

static inline bool sg_budget_is_spent(const sg_budget *budget) {
    return budget->used >= budget->limit;
}

/* Whether only the validation's runs, or little more, are left. */
static inline bool sg_budget_is_short(const sg_budget *budget) {
    return budget->limit - budget->kept - budget->used < 8 * budget->each;
}

/* Whether the validation has only the runs for its ratios. */
bool sg_budget_is_scarce(const sg_budget *budget);

/* How many cases may be held out. */
int sg_budget_held_out_cases(const sg_budget *budget);

/* The runs that may still come, if so many more are planned before the validation. */
int sg_budget_expected(const sg_budget *budget, int planned);

enum { SG_MOST_HELD_OUT_CASES = 8 };

#endif
