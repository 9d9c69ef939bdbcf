/* Fisher's equation with step sizes chosen by a pair.
 *
 *     splitgen export emb-3-2-a-complex --format c --name method -o method.h
 *     cc adaptive.c -lm
 */
#include "fisher.h"

#include <stdio.h>

int main(void) {
    double complex reference[POINTS];
    solve(reference, 2000);
    puts("steps      error  tolerance");
    for (int digits = 3; digits <= 7; digits++) {
        const double tolerance = pow(10, -digits);
        double complex u[POINTS];
        double complex roots[POINTS];
        double complex work[2 * POINTS];
        double t = 0;
        double h = 0;
        start(u, roots);
        const long steps =
            method_adaptive(diffuse, react, &t, T_END, &h, tolerance, POINTS, u, work, roots);
        if (steps < 0) {
            fprintf(stderr, "the tolerance %g is out of reach at t = %g\n", tolerance, t);
            return 1;
        }
        printf("%5ld  %.3e  %9.0e\n", steps, distance(u, reference), tolerance);
    }
    return 0;
}
