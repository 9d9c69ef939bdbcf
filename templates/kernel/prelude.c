#include <stdlib.h>
#include <string.h>

#if defined(__GNUC__)
#if !defined(__clang__)
/* In strict ISO mode gcc would not fuse a product with its sum. */
#pragma GCC optimize("fp-contract=fast")
#endif
#define NOINLINE __attribute__((noinline))
#define UNROLL _Pragma("GCC unroll 16")
#define MAY_ALIAS __attribute__((may_alias))
/* One AVX-512, AVX2, SSE2 or NEON register. */
typedef double vector __attribute__((vector_size({{PREFIX}}_LANES * sizeof(double)), may_alias));
#else
#define NOINLINE
#define UNROLL
#define MAY_ALIAS
typedef double vector;
#endif

enum {
    OPERATORS = {{PREFIX}}_OPERATORS{{#gradient}} + 1{{/gradient}},{{#gradient}} /* the gradient C acts as a third */{{/gradient}}
    STAGES = {{PREFIX}}_STAGES,
    UNKNOWNS = {{PREFIX}}_UNKNOWNS,
    COEFFICIENTS = OPERATORS * STAGES,
    STRIDE = {{#direct}}UNKNOWNS{{/direct}}{{^direct}}1{{/direct}}, /* between the rows of a column of derivatives */
    HISTORY_BYTES = 1 << 20, /* for the suffixes; what does not fit is computed again */
    STACK_BYTES = 1 << 15,   /* a larger workspace comes from the heap */
    ALIGNMENT = 64,
    NAN_BYTE = 0xff
};

struct row {
    int prefix;       /* where its word is among the prefixes */
    double factorial; /* of the word's length */
    int is_sparse;    /* its degree counts the unknowns of the outer operator alone */
    double inverse_degree;
};

/* A coefficient is its offset plus a weighted sum of `count` unknowns. */
static const struct dependence {
    double offset{{#complex}}[2]{{/complex}};
    int count;
    int unknown[{{most_unknowns}}];
    double weight[{{most_unknowns}}];
} ansatz[COEFFICIENTS] = {
{{ansatz_rows}}};

