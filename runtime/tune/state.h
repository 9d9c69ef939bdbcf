/* The state of one tuning: the schemes that take part, their runs, and the runs that are left. */
#ifndef SG_RUNTIME_TUNE_STATE_H
#define SG_RUNTIME_TUNE_STATE_H

#include "runtime/search/model.h"
#include "runtime/tune/journal.h"
#include "runtime/tune/runner.h"

enum { SG_MOST_STEP_COUNTS = 2, SG_MOST_STEPS = 10000000, SG_MOST_CASES = 64 };

typedef struct {
    long steps[SG_MOST_STEP_COUNTS]; /* ascending */
    int step_count;
    int cases;
    int runs;             /* 0 for no limit */
    double timeout;       /* 0 for none */
    const char *baseline; /* a SCHEME; NULL for the best published one */
    const char *command;  /* NULL if the simulator is a function */
} sg_tune_settings;

static inline long sg_most_steps(const sg_tune_settings *settings) {
    return settings->steps[settings->step_count - 1];
}

/* How a scheme of the problem came to be run. A published one, or one of another problem in the
 * same folder, is external. A proposal is a minimum of the surrogate. */
typedef enum { SG_EXTERNAL, SG_PROBE, SG_PROPOSAL, SG_UNTUNED } sg_tune_candidate_kind;

/* A scheme that takes part. */
typedef struct {
    sg_scheme scheme;
    uint64_t key;
    int cost; /* of a step */
    sg_tune_candidate_kind kind;
    int64_t hits; /* in the search that found it, as is the next */
    int64_t islands;

    bool is_examined;   /* the next two are set */
    double *features;   /* NULL if it lacks the problem's order */
    bool is_comparable; /* the features tell all of its two leading terms */
} sg_tune_candidate;

/* `sg_tune_candidates candidates = {0}` is empty. */
typedef struct {
    sg_tune_candidate **items;
    int count;
} sg_tune_candidates;

void sg_tune_candidates_add(sg_tune_candidates *candidates, sg_tune_candidate *candidate);

/* For the time that is left. */
typedef struct {
    int runs; /* these two are still expected */
    double searches;
    double run_seconds; /* these four are sums so far */
    double run_work;
    double search_seconds;
    double searches_done;
    double spoke_at;
} sg_tune_timing;

typedef struct {
    const sg_tune_settings *settings; /* the caller sets these six */
    const sg_problem *problem;
    const sg_restrictions *restrictions;
    const sg_runner *runner;
    sg_observer *observer;
    char *title; /* the problem and its restrictions; owned */

    sg_journal journal;
    char *purpose; /* the title with the steps and cases */
    int cost;      /* of a step of the problem's schemes */
    int cases;     /* that are fitted: 1 if the simulator ignores CASE */
    bool ignores_case;

    sg_tune_candidates candidates; /* owns them */
    sg_tune_candidates published;  /* that may become the baseline, the most promising first */
    int published_distance;        /* of the last of them from the order that is wanted */
    sg_tune_candidate *baseline;
    sg_tune_candidate *published_reference; /* the first choice; may be NULL */
    sg_tune_candidate *reference;
    long reference_steps;
    double reference_error;
    double noise; /* between two equal runs, or from too few digits */

    sg_simulation **queue; /* runs that are about to be made */
    int queued;
    int under_way;
    sg_simulation *repeat; /* the last run that the journal had already */
    int failures;          /* of the latest runs in a row */
    int spent;             /* of --runs, also before a resumption */
    int reserved;          /* of --runs, for the validation */
    int started;
    int checks;     /* of those, the ones that --runs does not count */
    int64_t starts; /* of all searches, as is the next */
    int64_t islands;
    sg_tune_timing timing;
} sg_tune_state;

/* Opens the folder, which may be NULL, and loads its runs. Clear the state whatever the outcome. */
sg_status sg_state_open(sg_tune_state *state, const sg_system *system, const char *directory,
                        sg_error *error);
void sg_state_clear(sg_tune_state *state);

/* The flows in a step; under rkn the kicks, of which a gradient is one. */
int sg_state_cost_of(const sg_tune_state *state, const sg_table *table);

/* Copies the scheme. One that was added before stays as it is. */
sg_tune_candidate *sg_state_add(sg_tune_state *state, const sg_scheme *scheme);

/* The one whose table has this key; NULL if there is none. Every run has one. */
sg_tune_candidate *sg_state_candidate(const sg_tune_state *state, uint64_t key);

/* Notes that the candidate is a scheme of the problem, unless it has a higher kind already. */
void sg_state_set_kind(sg_tune_state *state, sg_tune_candidate *candidate,
                       sg_tune_candidate_kind kind, int64_t hits, int64_t islands);

/* Of those that were run on all the fitted cases. */
int sg_state_count_kind(const sg_tune_state *state, sg_tune_candidate_kind kind);

/* NULL if it was not made. */
const sg_simulation *sg_state_find(const sg_tune_state *state, const sg_tune_candidate *candidate,
                                   long steps, int case_number);

/* Whether the first runs have shown, now or in an earlier call, that the simulator can be tuned. */
static inline bool sg_state_is_checked(const sg_tune_state *state) {
    return json_is_true(json_object_get(state->journal.notes, "vetted"));
}

/* The runs that judge one scheme on the fitted cases. */
static inline int sg_state_runs_each(const sg_tune_state *state) {
    return state->cases * state->settings->step_count;
}

/* --timeout, and more for a run that is longer than those of the problem's schemes. */
double sg_state_timeout(const sg_tune_state *state, const sg_table *table, long steps);

#endif
