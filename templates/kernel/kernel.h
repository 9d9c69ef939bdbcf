/* Made by: {{command}}
 *
 * Residuals of the order conditions and of the leading error term, with exact Jacobians. One step
 * is S = ... exp(b1 h B) exp(a1 h A): a1 acts first, and in a word the leftmost letter acts last.
 * The residual of a word of length q is q! * (its coefficient in S at h = 1) - 1.
 *
{{#assumption}}
 * They hold where {{assumption}}.
{{#trees}}
 * A tree's residual is the mean of those of the words that it spells, with parents first.
{{/trees}}
{{#gradient}}
 * A kick is exp(b h B + g h^3 C), with C = [B,[A,B]].
{{/gradient}}
 *
{{/assumption}}
{{#processed}}
 * These are the residuals of the kernel alone. For --processed, the solver combines them into
 * the fewer effective ones.
 *
{{/processed}}
 * unknowns:   {{unknown_names}}
 * conditions: {{condition_words}}
 * leading:    {{leading_words}}
 *
 * The functions keep no state, and take under 48 KB of stack. Where they need more room they borrow
 * it from the heap, and if that fails, all their results are NaN. */
#ifndef {{PREFIX}}_H_INCLUDED
#define {{PREFIX}}_H_INCLUDED

#include <stddef.h>

#define {{PREFIX}}_OPERATORS {{operators}}
#define {{PREFIX}}_STAGES {{stages}}
#define {{PREFIX}}_UNKNOWNS {{unknowns}}
#define {{PREFIX}}_CONDITIONS {{conditions}}
#define {{PREFIX}}_LEADING {{leading}}

/* The width follows the compiler's flags, so compile {{prefix}}_batch and its callers alike. */
#if !defined(__GNUC__)
#define {{PREFIX}}_LANES 1
#elif defined(__AVX512F__)
#define {{PREFIX}}_LANES 8
#elif defined(__AVX2__)
#define {{PREFIX}}_LANES 4
#else
#define {{PREFIX}}_LANES 2 /* SSE2, NEON */
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* {{PREFIX}}_LANES as kernel.c was compiled. */
int {{prefix}}_lanes(void);

/* All {{coefficients}} coefficients, in the order in which they act: a1, b1, {{#gradient}}g1, a2, {{/gradient}}... */
void {{prefix}}_expand(const {{number}} *x, {{number}} *coefficients);

/* The Jacobian is row-major, jacobian[row][unknown], and may be NULL. */
void {{prefix}}_conditions(const {{number}} *x, {{number}} *r, {{number}} *jacobian);
void {{prefix}}_leading(const {{number}} *x, {{number}} *r, {{number}} *jacobian);

/* {{PREFIX}}_LANES points at once: the conditions, then the leading terms. The arrays are aligned to
{{^complex}}
 * 64 bytes: x[unknown][lane], r[row][lane], jacobian[row][unknown][lane] or NULL. */
{{/complex}}
{{#complex}}
 * 64 bytes: x[unknown][part][lane], r[row][part][lane], jacobian[row][unknown][part][lane] or NULL.
 * Part 0 is the real part and part 1 the imaginary part. */
{{/complex}}
void {{prefix}}_batch(const double *x, double *r, double *jacobian);

/* The same without the heap, in a workspace of so many bytes that is aligned alike. */
size_t {{prefix}}_workspace_bytes(void);
void {{prefix}}_batch_in(const double *x, double *r, double *jacobian, void *workspace);

#ifdef __cplusplus
}
#endif

#endif
