/* The coefficients of the suffixes in what has acted before and after each of the latest stages. */
enum {
    {{name}}_fitting = {{#tabulated}}4 * {{/tabulated}}HISTORY_BYTES / sizeof({{type}}[{{suffixes}}]),
    {{name}}_kept = {{name}}_fitting > STAGES ? STAGES + 1 : {{name}}_fitting + 2
};
typedef {{type}} {{name}}_history[{{name}}_kept][{{suffixes}}];

struct {{name}}_workspace {
    {{type}} coefficients[COEFFICIENTS];
    {{type}} prefix[{{prefixes}}]; /* the coefficients of the prefixes in what acts from here on */
{{^direct}}
    {{type}} column[{{rows}}];
{{/direct}}
    {{name}}_history history;
};

static void {{name}}_record({{name}}_history history, const {{type}} *coefficients, int stages) {
    {{type}} power[{{power_count}}];
    memset(history[0], 0, sizeof history[0]);
    for (int stage = 0; stage < stages; stage++) {
        UNROLL
        for (int letter = 0; letter < OPERATORS; letter++) {
            {{name}}_powers(power, coefficients[stage * OPERATORS + letter]);
            {{name}}_suffixes[letter](history[(stage + 1) % {{name}}_kept],
                history[stage % {{name}}_kept], power);
        }
    }
}

/* Adds the derivatives by one coefficient to the columns of the unknowns that it depends on. */
static void {{name}}_differentiate({{type}} *restrict jacobian, int stage, int letter,
    struct {{name}}_workspace *restrict work) {
    const struct dependence *on = &ansatz[stage * OPERATORS + letter];
    const {{type}} *before = work->history[stage % {{name}}_kept];
    const {{type}} *after = work->history[(stage + 1) % {{name}}_kept];
{{#direct}}
    {{name}}_derivatives[letter](jacobian + on->unknown[0], work->prefix, after, before);
{{/direct}}
{{^direct}}
    {{type}} *column = work->column;
    {{name}}_derivatives[letter](column, work->prefix, after, before);
    for (int k = 0; k < on->count; k++) {
        {{type}} *entry = jacobian + on->unknown[k];
        const double weight = on->weight[k];
        UNROLL
        for (int row = 0; row < {{rows}}; row++) {
            entry[row * UNKNOWNS] = {{type}}_add_scaled(entry[row * UNKNOWNS], weight, column[row]);
        }
    }
{{/direct}}
}

