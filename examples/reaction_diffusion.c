/* Fisher's equation with ever smaller steps. Even the largest is stable.
 *
 *     splitgen export ha-10-6-complex --format c --name method -o method.h
 *     cc reaction_diffusion.c -lm
 */
#include "fisher.h"

#include <stdio.h>

int main(void) {
    double complex reference[POINTS];
    double complex u[POINTS];
    solve(reference, 64);
    solve(u, 1);
    puts("steps      error  order");
    for (long steps = 2; steps <= 16; steps *= 2) {
        const double last_error = distance(u, reference);
        solve(u, steps);
        const double error = distance(u, reference);
        printf("%5ld  %.3e  %5.2f\n", steps, error, log2(last_error / error));
    }
    return 0;
}
