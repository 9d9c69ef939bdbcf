/* Finds a scheme of order 6 with libsplitgen, and prints its scheme file. */
#include <splitgen/splitgen.h>
#include <stdio.h>

int main(void) {
    splitgen_job *job = splitgen_job_new();
    splitgen_set(job, "order", "6");
    splitgen_set(job, "stages", "11");
    splitgen_set(job, "ansatz", "symmetric");
    splitgen_scheme *best;
    const splitgen_status status = splitgen_search(&best, job);
    if (status == SPLITGEN_OK) {
        fputs(splitgen_scheme_json(best), stdout);
    } else {
        fprintf(stderr, "%s\n", splitgen_message(job));
    }
    splitgen_scheme_free(best);
    splitgen_job_free(job);
    return (int)status;
}
