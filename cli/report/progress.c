#include "cli/report/progress.h"

#include "base/clock.h"

#include <inttypes.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

void cli_progress_begin(cli_progress_line *line, const char *directory, double began,
                        int64_t earlier_starts) {
    *line = (cli_progress_line){directory, began, earlier_starts, isatty(STDERR_FILENO) == 1};
    if (earlier_starts > 0) {
        fprintf(stderr, "Resuming %s at %" PRId64 " starts.\n", directory, earlier_starts);
    }
}

void cli_progress_show(const sg_progress *progress, void *context) {
    const cli_progress_line *line = context;
    if (!line->is_live) {
        return;
    }
    char best[64] = "no scheme yet";
    if (isfinite(progress->best)) {
        snprintf(best, sizeof best, "best %.6g on %" PRId64 " island%s", progress->best,
                 progress->best_islands, progress->best_islands == 1 ? "" : "s");
    }
    fprintf(stderr, ERASE_LINE "%.0f s, %" PRId64 " starts, %s; Ctrl-C stops",
            sg_seconds() - line->began, progress->starts, best);
}

void cli_progress_end(const cli_progress_line *line, sg_ending ending, int64_t starts) {
    static const char *const reasons[] = {
        [SG_ENDED_BY_TIME] = "the time is up",
        [SG_ENDED_BY_STARTS] = "the starts are done",
        [SG_ENDED_BY_TARGET] = "the target is reached",
        [SG_ENDED_SETTLED] = "nothing improves any more (--time searches on)",
        [SG_ENDED_BY_SIGNAL] = "interrupted and saved (the same command resumes)",
        [SG_ENDED_BY_FAILURE] = "stopped"};
    fprintf(stderr, "%s%s: %" PRId64 " starts in %.1f s; %s.\n", line->is_live ? ERASE_LINE : "",
            line->directory, starts - line->earlier_starts, sg_seconds() - line->began,
            reasons[ending]);
}
