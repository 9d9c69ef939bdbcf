/* simulator MODE TABLE STEPS CASE: orbits of Henon and Heiles, with the fault that MODE names.
 * Each start adds a line to runs.log: STEPS, CASE and the table's numbers. */
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *mode;
static int stages;
static double a[128], b[128];

static int is(const char *name) {
    return strcmp(mode, name) == 0;
}

static int log_start(const char *steps, const char *number) {
    FILE *log = fopen("runs.log", "a+");
    int starts = 1;
    for (int letter; (letter = fgetc(log)) != EOF;) {
        starts += letter == '\n';
    }
    fprintf(log, "%s %s", steps, number);
    for (int i = 0; i < stages; i++) {
        fprintf(log, " %.17g %.17g", a[i], b[i]);
    }
    fprintf(log, "\n");
    fclose(log);
    return starts;
}

/* With a child in a session of its own, and both leave their ids in hung.log. */
static void hang(void) {
    if (fork() == 0) {
        setsid();
    }
    FILE *log = fopen("hung.log", "a");
    fprintf(log, "%d\n", (int)getpid());
    fclose(log);
    sleep(100);
    exit(0);
}

static void fail(const char *how) {
    if (strcmp(how, "hang") == 0) {
        hang();
    }
    puts(how);
    exit(strcmp(how, "crash") == 0 ? 3 : 0);
}

/* The file `faults` has lines "FIRST LAST CASE HOW". The tables of the starts FIRST to LAST fail
 * whenever they come on that case, or on any if it is 0. With a LAST of 0, only start FIRST fails.
 */
static void obey_faults(int starts, int number) {
    static char tables[400][8192];
    FILE *faults = fopen("faults", "r");
    FILE *log = fopen("runs.log", "r");
    for (int i = 1; faults != NULL && i <= starts && i < 400; i++) {
        fscanf(log, "%*d %*d %8191[^\n]", tables[i]);
    }
    int first, last, where;
    char how[40];
    while (faults != NULL && fscanf(faults, "%d %d %d %39s", &first, &last, &where, how) == 4) {
        int is_hit = last == 0 && starts == first;
        for (int i = first; i <= last && i <= starts; i++) {
            is_hit |= strcmp(tables[i], tables[starts]) == 0 && (where == 0 || where == number);
        }
        if (is_hit) {
            fail(how);
        }
    }
}

static void misbehave(int starts) {
    if (is("hang-at-10") && starts == 10) {
        hang();
    }
    if (is("crash")) {
        exit(3);
    }
    if (is("breaks-down") && starts >= 8 && access("repaired", F_OK) != 0) {
        exit(3);
    }
    if (is("killed-at-8") && starts == 8) {
        raise(SIGKILL);
    }
    if (is("short-arrays") && stages > 10) {
        stages = 10;
    }
    if (is("silent")) {
        exit(0);
    }
    while (is("flood")) {
        printf("%1000s\n", "1.5");
    }
    for (int i = 0; is("many") && i < 250000; i++) {
        puts("1.5");
    }
    if (is("words")) {
        puts("energy:");
    }
    if (is("growing")) {
        for (int i = 0; i < stages; i++) {
            puts("0");
        }
    }
    if (is("no-table")) {
        stages = 1;
        a[0] = b[0] = 1;
    }
}

static void orbit(double angle, long steps, double noise) {
    const long asked = steps;
    steps -= is("thirds") ? steps % 3 : 0; /* as with three outputs, each after steps / 3 */
    const double h = (is("chaos") ? 3000 : is("changed") ? 10.001 : 10) / (double)asked;
    double x = 0, y = 0, px = 0.56 * cos(angle), py = 0.56 * sin(angle);
    for (long step = 1; step <= steps; step++) {
        for (int i = 0; i < stages; i++) {
            x += a[i] * h * px;
            y += a[i] * h * py;
            px -= b[i] * h * (x + 2 * x * y);
            py -= b[i] * h * (y + x * x - y * y);
        }
        /* Steps that are no multiple of 2 miss the first time. */
        const long late = step + is("off-time");
        if (is("one-number") || is("thirds") ? step == steps : late == steps / 2 || step == steps) {
            printf(is("few-digits") ? "%.3g\n" : "%.17g\n", x * (1 + noise * (drand48() - 0.5)));
            if (!is("one-number") && !is("few-digits")) {
                printf("%.17g %.17g %.17g\n", y, px, py);
            }
        }
    }
}

int main(int argc, char **argv) {
    FILE *table = argc == 5 ? fopen(argv[2], "r") : NULL;
    if (table == NULL || fscanf(table, "%d", &stages) != 1) {
        return 2;
    }
    for (int i = 0; i < stages; i++) {
        if (fscanf(table, "%lf %lf", &a[i], &b[i]) != 2) {
            return 2;
        }
    }
    mode = argv[1];
    fprintf(stderr, "a word from the simulator\n");
    const int starts = log_start(argv[3], argv[4]);
    misbehave(starts);
    obey_faults(starts, atoi(argv[4]));
    const int number = is("no-case") ? 1 : atoi(argv[4]);
    const int is_moved = strncmp(mode, "moved-", 6) == 0 && atoi(mode + 6) == number;
    srand48(starts);
    const double noise = is("noisy") ? 1e-2 : is("last-bits") ? 2e-15 : 0;
    for (int k = 0; k < (is("one-number") ? 1 : 4); k++) {
        orbit(2.4 * (4 * number + k) + 0.01 * is_moved, is("no-steps") ? 40 : atol(argv[3]), noise);
    }
}
