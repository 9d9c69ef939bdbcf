/* ---- {{name}}: {{rows}} residuals; with their Jacobian, {{operations}} multiply-adds a point ---- */

{{sweeps}}/* power[k] = x^k / k! */
static inline void {{name}}_powers({{type}} *power, {{type}} x) {
    power[1] = x;
{{powers}}}

/* The coefficients of the suffixes in what has acted before and after each of the latest stages. */
enum {
    {{name}}_fitting = HISTORY_BYTES / sizeof({{type}}[{{suffixes}}]),
    {{name}}_kept = {{name}}_fitting > STAGES ? STAGES + 1 : {{name}}_fitting + 2
};
typedef {{type}} {{name}}_history[{{name}}_kept][{{suffixes}}];

static void {{name}}_record({{name}}_history history, const {{type}} *coefficients, int stages) {
    {{type}} power[{{power_count}}];
    memset(history[0], 0, sizeof history[0]);
    for (int stage = 0; stage < stages; stage++) {
        for (int letter = 0; letter < OPERATORS; letter++) {
            {{name}}_powers(power, coefficients[stage * OPERATORS + letter]);
            {{name}}_suffixes[letter](history[(stage + 1) % {{name}}_kept],
                history[stage % {{name}}_kept], power);
        }
    }
}

/* Adds the derivatives by one coefficient to the columns of the unknowns that it depends on. */
static void {{name}}_differentiate({{type}} *jacobian, int stage, int letter,
    const {{type}} *prefix, {{name}}_history history) {
    const struct dependence *on = &ansatz[stage * OPERATORS + letter];
    const {{type}} *before = history[stage % {{name}}_kept];
    const {{type}} *after = history[(stage + 1) % {{name}}_kept];
{{#direct}}
    {{name}}_derivatives[letter](jacobian + on->unknown[0], prefix, after, before, on->weight[0]);
{{/direct}}
{{^direct}}
    {{type}} column[{{rows}}];
    memset(column, 0, sizeof column);
    {{name}}_derivatives[letter](column, prefix, after, before, 1.0);
    for (int k = 0; k < on->count; k++) {
        {{type}} *entry = jacobian + on->unknown[k];
        for (int row = 0; row < {{rows}}; row++) {
            entry[row * UNKNOWNS] = {{type}}_add_scaled(entry[row * UNKNOWNS], on->weight[k], column[row]);
        }
    }
{{/direct}}
}

static void {{name}}_evaluate(const {{type}} *x, {{type}} *r, {{type}} *jacobian) {
    static const struct {
        int prefix;
        double factorial;
    } rows[{{rows}}] = {
{{row_table}}    };
    {{type}} coefficients[COEFFICIENTS];
    {{type}} power[{{power_count}}];
    {{type}} prefix[{{prefixes}}]; /* the coefficients of the prefixes in what acts from here on */
    {{name}}_history history;

    {{type}}_expand(x, coefficients);
    memset(prefix, 0, sizeof prefix);
    if (jacobian != NULL) {
        memset(jacobian, 0, sizeof({{type}}[{{rows}}][UNKNOWNS]));
    }
    for (int stage = STAGES - 1; stage >= 0; stage--) {
        if (jacobian != NULL && (STAGES - 1 - stage) % ({{name}}_kept - 1) == 0) {
            {{name}}_record(history, coefficients, stage + 1);
        }
        for (int letter = OPERATORS - 1; letter >= 0; letter--) {
            const int i = stage * OPERATORS + letter;
            if (ansatz[i].count == 0 && {{^complex}}ansatz[i].offset == 0{{/complex}}{{#complex}}ansatz[i].offset[0] == 0 && ansatz[i].offset[1] == 0{{/complex}}) {
                continue;
            }
            {{name}}_powers(power, coefficients[i]);
            {{name}}_prefixes[letter](prefix, power);
            if (jacobian != NULL && ansatz[i].count > 0) {
                {{name}}_differentiate(jacobian, stage, letter, prefix, history);
            }
        }
    }
    for (int row = 0; row < {{rows}}; row++) {
        r[row] = {{type}}_add_scaled({{type}}_constant(-1), rows[row].factorial, prefix[rows[row].prefix]);
    }
}

