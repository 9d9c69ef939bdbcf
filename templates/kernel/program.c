/* ---- {{name}}: {{rows}} residuals; with their Jacobian, {{operations}} multiply-adds a point ---- */

{{#tabulated}}
{{>kernel/tables.c}}
{{/tabulated}}
{{sweeps}}/* power[k] = x^k / k! */
static inline void {{name}}_powers({{type}} *power, {{type}} x) {
    power[1] = x;
{{powers}}}

{{#has_row_table}}
static const struct row {{name}}_row_table[{{rows}}] = {
{{row_table}}};

{{/has_row_table}}
{{#term_table}}
/* A row is -1 plus a weighted sum of the coefficients of its words. */
static const struct {
    int row;
    int prefix;
    double weight;
} {{name}}_terms[] = {
{{term_table}}};

{{/term_table}}
{{#mirrored}}
{{>kernel/mirror.c}}
{{/mirrored}}
{{^mirrored}}
{{>kernel/jacobian.c}}
{{/mirrored}}
static void {{name}}_compute(const {{type}} *x, {{type}} *r, {{type}} *jacobian,
    struct {{name}}_workspace *restrict work) {
    {{type}} *coefficients = work->coefficients;
    {{type}} *prefix = work->prefix;
    {{type}} power[{{power_count}}];

{{#mirrored}}
    if (jacobian != NULL) {
        {{name}}_with_jacobian(x, r, jacobian, work);
        return;
    }
{{/mirrored}}
    {{type}}_expand(x, coefficients);
    memset(prefix, 0, sizeof work->prefix);
{{^mirrored}}
    if (jacobian != NULL) {
        memset(jacobian, 0, sizeof({{type}}[{{rows}}][UNKNOWNS]));
    }
{{/mirrored}}
    for (int stage = STAGES - 1; stage >= 0; stage--) {
{{^mirrored}}
        if (jacobian != NULL && (STAGES - 1 - stage) % ({{name}}_kept - 1) == 0) {
            {{name}}_record(work->history, coefficients, stage + 1);
        }
{{/mirrored}}
        UNROLL
        for (int letter = OPERATORS - 1; letter >= 0; letter--) {
            const int i = stage * OPERATORS + letter;
            if (ansatz[i].count == 0 && {{^complex}}ansatz[i].offset == 0{{/complex}}{{#complex}}ansatz[i].offset[0] == 0 && ansatz[i].offset[1] == 0{{/complex}}) {
                continue;
            }
            {{name}}_powers(power, coefficients[i]);
            {{name}}_prefixes[letter](prefix, power);
{{^mirrored}}
            if (jacobian != NULL && ansatz[i].count > 0) {
                {{name}}_differentiate(jacobian, stage, letter, work);
            }
{{/mirrored}}
        }
    }
{{#term_table}}
    for (int row = 0; row < {{rows}}; row++) {
        r[row] = {{type}}_constant(-1);
    }
    for (size_t i = 0; i < sizeof {{name}}_terms / sizeof {{name}}_terms[0]; i++) {
        {{type}} *sum = &r[{{name}}_terms[i].row];
        *sum = {{type}}_add_scaled(*sum, {{name}}_terms[i].weight, prefix[{{name}}_terms[i].prefix]);
    }
{{/term_table}}
{{^term_table}}
    for (int row = 0; row < {{rows}}; row++) {
        const struct row *of = &{{name}}_row_table[row];
        r[row] = {{type}}_add_scaled({{type}}_constant(-1), of->factorial, prefix[of->prefix]);
    }
{{/term_table}}
}

{{>kernel/call.c}}
