{{^complex}}
typedef {{part}} {{type}};

static inline {{type}} {{type}}_constant(double value) {
    return ({{type}}){0} + value;
}

static inline {{type}} {{type}}_add_scaled({{type}} sum, double weight, {{type}} value) {
    return sum + weight * value;
}

static inline {{type}} {{type}}_product({{type}} x, {{type}} y, double weight) {
    return x * (y * weight);
}
{{/complex}}
{{#complex}}
typedef struct MAY_ALIAS {
    {{part}} re, im;
} {{type}};

static inline {{type}} {{type}}_constant(double value) {
    return ({{type}}){({{part}}){0} + value, ({{part}}){0}};
}

static inline {{type}} {{type}}_add_scaled({{type}} sum, double weight, {{type}} value) {
    return ({{type}}){sum.re + weight * value.re, sum.im + weight * value.im};
}

static inline {{type}} {{type}}_product({{type}} x, {{type}} y, double weight) {
    y = ({{type}}){y.re * weight, y.im * weight};
    return ({{type}}){x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}
{{/complex}}

static void {{type}}_expand(const {{type}} *x, {{type}} *coefficients) {
    for (int i = 0; i < COEFFICIENTS; i++) {
{{^complex}}
        {{type}} sum = {{type}}_constant(ansatz[i].offset);
{{/complex}}
{{#complex}}
        {{type}} sum = {{type}}_constant(ansatz[i].offset[0]);
        sum.im += ansatz[i].offset[1];
{{/complex}}
        for (int k = 0; k < ansatz[i].count; k++) {
            sum = {{type}}_add_scaled(sum, ansatz[i].weight[k], x[ansatz[i].unknown[k]]);
        }
        coefficients[i] = sum;
    }
}

