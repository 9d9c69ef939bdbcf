{{mirror_functions}}static inline {{type}} {{name}}_dot(const {{type}} *x, const {{type}} *gradient, int stride) {
    {{type}} sum = {{type}}_product(x[0], gradient[0], 1.0);
    UNROLL
    for (int i = stride; i < UNKNOWNS; i += stride) {
{{^complex}}
        sum += x[i] * gradient[i];
{{/complex}}
{{#complex}}
        sum = {{type}}_add_scaled(sum, 1.0, {{type}}_product(x[i], gradient[i], 1.0));
{{/complex}}
    }
    return sum;
}

struct {{name}}_workspace {
    union {
        struct { /* for the residuals alone */
            {{type}} coefficients[COEFFICIENTS];
            {{type}} prefix[{{prefixes}}]; /* the coefficients of the prefixes in what acts from here on */
        };
        struct {
            {{type}} power[UNKNOWNS][{{power_count}}];
            {{type}} series[{{slots}}][{{series_words}}]; /* after a stage, for as long as it is needed */
        };
    };
};

/* What acts after an exponential is the mirror image of what acts before its twin. So one series
 * serves as both suffixes and prefixes, and at the later twin their unknown's column is complete. */
static NOINLINE void {{name}}_with_jacobian(const {{type}} *restrict x, {{type}} *restrict r,
    {{type}} *restrict jacobian, struct {{name}}_workspace *restrict work) {
    {{type}} (*power)[{{power_count}}] = work->power;
    {{type}} (*series)[{{series_words}}] = work->series;
    for (int unknown = 0; unknown < UNKNOWNS; unknown++) {
        {{name}}_powers(power[unknown], x[unknown]);
    }
{{mirror_calls}}
    /* Euler: where a polynomial is homogeneous in some unknowns, x . gradient over those is its
     * degree in them times its value. */
    for (int row = 0; row < {{rows}}; row++, jacobian += UNKNOWNS) {
        const struct row *of = &{{name}}_row_table[row];
        const {{type}} sum = of->is_sparse ? {{name}}_dot(x, jacobian, {{outer_period}}) : {{name}}_dot(x, jacobian, 1);
        r[row] = {{type}}_add_scaled({{type}}_constant(-1), of->inverse_degree, sum);
    }
}

