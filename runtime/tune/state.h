/* The state of one tuning: the schemes that take part, their runs, and the runs that are left. */
#ifndef SG_RUNTIME_TUNE_STATE_H
#define SG_RUNTIME_TUNE_STATE_H

#include "jobs/tune/request.h"
#include "runtime/tune/journal.h"

/* How a scheme of the problem came to be run. Any other is a stranger. */
typedef enum { SG_STRANGER, SG_PROBE, SG_CANDIDATE, SG_UNTUNED } sg_role;

typedef struct {
    sg_scheme scheme;
    uint64_t key;
    int cost; /* of a step */
    sg_role role;
    int64_t hits; /* in the search that found it, as is the next */
    int64_t islands;

    bool is_examined;   /* the next two are set */
    double *features;   /* NULL if it lacks the problem's order */
    bool is_comparable; /* the features tell all of its two leading terms */
} sg_entrant;

/* `sg_entrants entrants = {0}` is empty. */
typedef struct {
    sg_entrant **items;
    int count;
} sg_entrants;

void sg_entrants_add(sg_entrants *entrants, sg_entrant *entrant);

/* For the time that is left. */
typedef struct {
    int runs; /* these two are still expected */
    double searches;
    double run_seconds; /* these four are sums so far */
    double run_work;
    double search_seconds;
    double searches_done;
    double spoke_at;
} sg_pace;

typedef struct {
    const sg_tune_request *request;
    const sg_runner *runner;
    sg_observer *observer;
    sg_journal journal;
    char *title;   /* the problem and its restrictions */
    char *purpose; /* with the steps and cases */
    int cost;      /* of a step of the problem's schemes */
    int cases;     /* that are fitted: 1 if the simulator ignores CASE */
    bool ignores_case;

    sg_entrants entrants;   /* owns them */
    sg_entrants contenders; /* for the baseline, the most promising first */
    int contender_distance; /* of the last of them from the order that is wanted */
    sg_entrant *baseline;
    sg_entrant *published_reference; /* the first choice; may be NULL */
    sg_entrant *reference;
    long reference_steps;
    double reference_error;
    double noise; /* between two equal runs, or from too few digits */

    sg_simulation **orders; /* runs that are about to be made */
    int order_count;
    int under_way;
    sg_simulation *repeat; /* the last run that the journal had already */
    int failures;          /* of the latest runs in a row */
    int spent;             /* of --runs, also before a resumption */
    int reserved;          /* of --runs, for the verdict */
    int started;
    int checks;     /* of those, the ones that --runs does not count */
    int64_t starts; /* of all searches, as is the next */
    int64_t islands;
    sg_pace pace;
} sg_lab;

/* Clear the lab whatever the outcome. */
sg_status sg_lab_init(sg_lab *lab, const sg_tune_request *request, const sg_system *system,
                      const sg_runner *runner, const char *directory, sg_observer *observer,
                      sg_error *error);
void sg_lab_clear(sg_lab *lab);

/* The flows in a step; under rkn the kicks, of which a gradient is one. */
int sg_lab_cost_of(const sg_lab *lab, const sg_table *table);

/* Takes over the scheme. One that has entered before stays as it is. */
sg_entrant *sg_lab_enter(sg_lab *lab, sg_scheme *scheme);

/* Notes that the entrant is a scheme of the problem, unless it has a higher role already. */
void sg_lab_cast(sg_lab *lab, sg_entrant *entrant, sg_role role, int64_t hits, int64_t islands);
int sg_lab_count_role(const sg_lab *lab, sg_role role);

/* NULL if it was not made. */
const sg_simulation *sg_lab_find(const sg_lab *lab, const sg_entrant *entrant, long steps,
                                 int case_number);

/* Whether the first runs have shown, now or in an earlier call, that the simulator can be tuned. */
static inline bool sg_lab_is_vetted(const sg_lab *lab) {
    return json_is_true(json_object_get(lab->journal.notes, "vetted"));
}

/* The runs that judge one scheme on the fitted cases. */
static inline int sg_lab_runs_each(const sg_lab *lab) {
    return lab->cases * lab->request->step_count;
}

/* --timeout, and more for a run that is longer than those of the problem's schemes. */
double sg_lab_timeout(const sg_lab *lab, const sg_table *table, long steps);

#endif
