/* What a tuning remembers beside its runs: the content of DIR/tuning.json. */
#ifndef SG_RUNTIME_TUNE_NOTES_H
#define SG_RUNTIME_TUNE_NOTES_H

#include "algebra/structure/structure.h"
#include "base/error.h"

#include <jansson.h>
#include <stdint.h>

/* How a scheme of the problem came to be run. A published one, or one of another problem in the
 * same folder, is external. A proposal is a minimum of the surrogate. */
typedef enum { SG_EXTERNAL, SG_DIRECTLY_FITTED, SG_PROBE, SG_PROPOSAL, SG_UNTUNED } sg_origin_kind;

typedef struct {
    sg_origin_kind kind;
    int64_t hits; /* in the search that found it, as is the next */
    int64_t islands;
} sg_scheme_origin;

typedef struct {
    char *problem; /* with its restrictions, as options */
    uint64_t key;
    sg_scheme_origin origin;
} sg_origin_note;

/* A fit that has come to its end, and what its searches took. */
typedef struct {
    char *options;
    int64_t starts;
    int64_t islands;
} sg_fit_note;

typedef struct {
    sg_phrase columns;   /* of TABLE */
    bool is_checked;     /* the first runs have shown that the simulator can be tuned */
    sg_phrase first_run; /* the name of the one whose repeat gave the noise */
    double noise;        /* these two are root mean squares, and NAN until they are known */
    double first_error;

    sg_origin_note *origins;
    int origin_count;
    sg_fit_note *fits;
    int fit_count;
} sg_notes;

void sg_notes_init(sg_notes *notes, const char *columns);
void sg_notes_clear(sg_notes *notes);

/* Drops what was learnt from runs. */
void sg_notes_forget_runs(sg_notes *notes);

/* Fills notes that are new. Refuses another format, a newer version and other columns. `object`
 * may be NULL. */
sg_status sg_notes_from_json(sg_notes *notes, json_t *object, const char *directory,
                             sg_error *error);
json_t *sg_notes_to_json(const sg_notes *notes);

/* Under this problem, or under any if that is NULL. */
sg_scheme_origin sg_notes_origin(const sg_notes *notes, const char *problem, uint64_t key);

/* Unless the scheme has a later kind already. */
void sg_notes_set_origin(sg_notes *notes, const char *problem, uint64_t key,
                         sg_scheme_origin origin);

/* NULL if that fit has not ended. */
const sg_fit_note *sg_notes_fit(const sg_notes *notes, const char *options);
void sg_notes_add_fit(sg_notes *notes, const char *options, int64_t starts, int64_t islands);

#endif
