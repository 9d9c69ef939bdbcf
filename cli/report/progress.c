#include "cli/report/report.h"

#include "base/text.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <unistd.h>

#define ERASE_LINE "\r\033[K"

static const double seconds_between_redraws = 0.2;

static atomic_bool is_interrupted;

static void interrupt(int signal_number) {
    (void)signal_number;
    atomic_store(&is_interrupted, true);
}

void cli_catch_signals(void) {
    const struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

typedef struct {
    bool is_drawn;
    double drawn_at;
} live_line;

static void redraw(live_line *line, const splitgen_progress *progress) {
    if (line->is_drawn ? progress->seconds - line->drawn_at < seconds_between_redraws
                       : isatty(STDERR_FILENO) != 1) {
        return;
    }
    char state[128] = "compiling the kernel";
    if (progress->phase == SPLITGEN_SEARCHING && isfinite(progress->best)) {
        snprintf(state, sizeof state, "%lld starts, best %.6g on %lld island%s", progress->starts,
                 progress->best, progress->best_islands, progress->best_islands == 1 ? "" : "s");
    } else if (progress->phase == SPLITGEN_SEARCHING) {
        snprintf(state, sizeof state, "%lld starts, no scheme yet", progress->starts);
    } else if (progress->phase == SPLITGEN_TUNING) {
        char best[40] = "";
        if (isfinite(progress->best)) {
            snprintf(best, sizeof best,
                     progress->best_cost > 0 ? "best cost %g, " : "best ratio %.3g, ",
                     progress->best);
        }
        snprintf(state, sizeof state, "%s%lld of about %lld runs done, %s left", best,
                 progress->runs, progress->runs_expected, sg_duration(progress->seconds_left).text);
    }
    fprintf(stderr, ERASE_LINE "%.0f s, %s; Ctrl-C stops", progress->seconds, state);
    *line = (live_line){true, progress->seconds};
}

static int show(const splitgen_progress *progress, void *context) {
    live_line *line = context;
    if (progress->notice != NULL) {
        fprintf(stderr, "%s%s\n", line->is_drawn ? ERASE_LINE : "", progress->notice);
        line->is_drawn = false;
    } else if (progress->phase == SPLITGEN_COMPILING) {
        cli_catch_signals();
        if (progress->seconds > seconds_between_redraws) {
            redraw(line, progress);
        }
    } else if (progress->phase == SPLITGEN_SEARCHING || progress->phase == SPLITGEN_TUNING) {
        redraw(line, progress);
    } else if (line->is_drawn) {
        fputs(ERASE_LINE, stderr);
        line->is_drawn = false;
    }
    return atomic_load(&is_interrupted);
}

sg_observer *cli_observer(void) {
    static live_line line;
    static sg_observer observer = {.callback = show, .context = &line};
    return &observer;
}
